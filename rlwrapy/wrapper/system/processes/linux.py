"""The answers from Linux's /proc."""

import os
from collections.abc import Iterator
from contextlib import suppress

from ...relay.events import Activity
from .portable import Processes
from .procfs import children, read, stat_fields, status_field, threads

_WAITING_FOR_A_CHILD = (b"do_wait", b"wait4", b"pipe", b"sigsuspend")


class LinuxProcesses(Processes):
    can_mirror_arguments = True

    def __init__(self) -> None:
        self._last_reader = ""  # the thread that was last found reading, which is asked first
        self._sleep_counts: dict[str, bytes] = {}

    def activity(self, pid: int, tty: int) -> Activity:
        from .syscalls import Wait, has_blocked_reader, wait_of

        waits, looked_at = set(), []
        for thread in self._threads_under(pid):
            looked_at.append(thread)
            waits.add(wait := wait_of(thread, tty))
            if wait is Wait.FOR_THE_TTY:
                self._last_reader = thread
                return Activity.READING
        if Wait.NONE in waits:
            return Activity.BUSY
        if has_blocked_reader(tty):  # one that we may not look into, or that is no descendant
            return Activity.READING
        if Wait.UNKNOWN in waits:
            return Activity.ASLEEP
        before = self._sleep_counts
        self._sleep_counts = {t: status_field(t, b"voluntary_ctxt_switches") for t in looked_at}
        return Activity.BUSY if before in ({}, self._sleep_counts) else Activity.NAPPING

    def _threads_under(self, pid: int) -> Iterator[str]:
        if self._last_reader:
            yield self._last_reader
        waiting = [pid]
        while waiting:
            for thread in threads(waiting.pop()):
                yield thread
                waiting += children(thread) or ()

    def waits_for_a_child(self, pid: int) -> bool | None:
        if not (found := children(f"{pid}/task/{pid}")):
            return None if found is None else False
        place = read(pid, "wchan") or b"0"  # 0: it is running, or the kernel does not say
        return place == b"0" or any(word in place for word in _WAITING_FOR_A_CHILD)

    def current_directory(self, pid: int) -> str:
        link = f"/proc/{pid}/cwd"
        return os.path.realpath(link) if os.path.isdir(link) else os.curdir

    def may_catch(self, pid: int, number: int) -> bool:
        return bool(int(status_field(pid, b"SigCgt") or b"0", 16) >> (number - 1) & 1)

    def _first_environment(self) -> dict[bytes, bytes] | None:
        entries = (read("self", "environ") or b"").split(b"\0")
        return dict(entry.partition(b"=")[::2] for entry in entries if entry) or None

    def mirror_arguments(self, pid: int) -> None:
        theirs, fields = read(pid, "cmdline"), stat_fields("self")
        if not theirs or len(fields) < 47:
            return
        start, end = int(fields[45]), int(fields[46])
        with suppress(OSError), open("/proc/self/mem", "r+b", buffering=0) as memory:
            memory.seek(start)
            memory.write((b"rlwrapy\0" + theirs)[: end - start - 1].ljust(end - start, b"\0"))
