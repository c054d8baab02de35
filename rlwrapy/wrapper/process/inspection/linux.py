"""This module inspects processes through Linux's /proc."""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ...relay.events import Activity
from .portable import ProcessInspector
from .procfs import children, read, stat_fields, status_field, threads
from .syscalls import ThreadWait, has_blocked_reader, wait_of

_WAITING_FOR_A_CHILD = (b"do_wait", b"wait4", b"pipe", b"sigsuspend")
_MOST_THREADS = 32  # Inspecting more threads would cause a noticeable delay.


class LinuxInspector(ProcessInspector):
    """This inspector reads /proc, where it can see what each thread is waiting for."""

    can_mirror_arguments = True

    def __init__(self) -> None:
        # If the last call of `activity` found all threads asleep, this holds how often each had
        # gone to sleep.
        self._sleep_counts: dict[str, bytes] = {}

    def activity(self, pid: int, tty: int) -> Activity:
        counts = self._sleep_counts
        self._sleep_counts = {}
        waits = {}
        for thread in islice(_foreground_threads(pid), _MOST_THREADS):
            waits[thread] = wait_of(thread, tty)
            if waits[thread] is ThreadWait.POLLING_THE_TTY:
                return Activity.WATCHING
        kinds = set(waits.values()) - {ThreadWait.FOR_A_CHILD}
        has_seen_all = len(waits) < _MOST_THREADS
        if kinds == {ThreadWait.READING_THE_TTY} and has_seen_all:
            return Activity.READING
        if ThreadWait.READING_THE_TTY in kinds or has_blocked_reader(tty):
            return Activity.WATCHING
        if ThreadWait.NONE in kinds:
            return Activity.COMPUTING
        if ThreadWait.UNKNOWN in kinds or not waits or not has_seen_all:
            return Activity.UNKNOWN
        self._sleep_counts = {t: status_field(t, b"voluntary_ctxt_switches") for t in waits}
        has_woken = counts.keys() == waits.keys() and counts != self._sleep_counts
        return Activity.UNKNOWN if has_woken else Activity.ASLEEP

    def waits_for_a_child(self, pid: int) -> bool | None:
        if not (found := children(f"{pid}/task/{pid}")):
            return None if found is None else False
        # Either the process is running, or the kernel does not say where it waits.
        if (place := read(pid, "wchan") or b"0") == b"0":
            return False if stat_fields(pid)[:1] == [b"R"] else None
        return any(word in place for word in _WAITING_FOR_A_CHILD)

    def current_directory(self, pid: int) -> str:
        link = f"/proc/{pid}/cwd"
        return os.path.realpath(link) if os.path.isdir(link) else os.curdir

    def _first_environment(self) -> dict[bytes, bytes] | None:
        entries = (read("self", "environ") or b"").split(b"\0")
        return dict(entry.partition(b"=")[::2] for entry in entries if entry) or None

    def mirror_arguments(self, pid: int) -> None:
        theirs = read(pid, "cmdline")
        fields = stat_fields("self")
        if not theirs or len(fields) < 47:
            return
        start = int(fields[45])
        end = int(fields[46])
        with suppress(OSError), open("/proc/self/mem", "r+b", buffering=0) as memory:
            memory.seek(start)
            memory.write((b"rlwrapy\0" + theirs)[: end - start - 1].ljust(end - start, b"\0"))


def _foreground_threads(pid: int) -> Iterator[str]:
    """Yield the threads of a process and its descendants, except stopped and background ones."""
    waiting = [pid]
    while waiting:
        fields = stat_fields(pid := waiting.pop())
        is_counted = len(fields) > 5 and fields[0] not in b"TtZ" and fields[2] == fields[5]
        for thread in threads(pid)[:_MOST_THREADS]:
            if is_counted:
                yield thread
            waiting += children(thread) or ()
