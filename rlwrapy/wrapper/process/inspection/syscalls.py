"""This module tells whether a Linux thread waits for a tty, from the system call that it is in."""

import os
import re
import select
import struct
import sys
from collections.abc import Iterable
from enum import Enum, auto

from .procfs import read, stat_fields

# These map the numbers of system calls to the kind of wait. A call that was resumed after a stop
# does not say which it is, and so is "?".
_GENERIC = {
    63: "read", 65: "read", 72: "select", 73: "poll", 22: "epoll", 441: "epoll",
    95: "wait", 260: "wait", 128: "?",
}  # fmt: skip
_X86_64 = {
    0: "read", 19: "read", 23: "select", 270: "select", 7: "poll", 271: "poll",
    232: "epoll", 281: "epoll", 441: "epoll", 61: "wait", 247: "wait", 219: "?",
}  # fmt: skip
_CALLS = {"x86_64": _X86_64, "aarch64": _GENERIC, "riscv64": _GENERIC}.get(os.uname().machine)
_DEV_TTY = os.makedev(5, 0)
_MOST_DESCRIPTORS = 1024


class ThreadWait(Enum):
    """This says what a thread is waiting for."""

    NONE = auto()  # The thread is running.
    READING_THE_TTY = auto()
    POLLING_THE_TTY = auto()
    FOR_A_CHILD = auto()
    FOR_SOMETHING_ELSE = auto()
    UNKNOWN = auto()


def wait_of(thread: str, tty: int) -> ThreadWait:
    """Return what a thread is waiting for, and in particular whether that is input from `tty`."""
    fields = (read(thread, "syscall") or b"").split()
    if fields == [b"running"]:
        return ThreadWait.NONE
    # The thread is another user's or has just ended, or we do not know this architecture.
    if not fields or _CALLS is None:
        state = b"".join(stat_fields(thread)[:1])
        return {b"S": ThreadWait.UNKNOWN, b"R": ThreadWait.NONE}.get(
            state, ThreadWait.FOR_SOMETHING_ELSE
        )
    call = _CALLS.get(int(fields[0]))
    if call is None or call in ("wait", "?"):
        return {
            "wait": ThreadWait.FOR_A_CHILD,
            "?": ThreadWait.UNKNOWN,
            None: ThreadWait.FOR_SOMETHING_ELSE,
        }[call]
    device = os.fstat(tty).st_rdev
    try:
        awaited = _awaited(thread, call, int(fields[1], 16), int(fields[2], 16))
        is_ours = any(_leads_to(device, thread, fd) for fd in awaited)
    except PermissionError:
        return ThreadWait.UNKNOWN
    except (OSError, OverflowError):
        return ThreadWait.NONE  # The thread has moved on while we were inspecting it.
    if not is_ours:
        return ThreadWait.FOR_SOMETHING_ELSE
    return ThreadWait.READING_THE_TTY if call == "read" else ThreadWait.POLLING_THE_TTY


def has_blocked_reader(tty: int) -> bool:
    """Return True if some process is blocked in a read of `tty`.

    Such a reader holds the tty's lock, so that a non-blocking read of zero bytes fails.
    """
    try:
        if not os.get_blocking(tty):
            os.read(tty, 0)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def _awaited(thread: str, call: str, first: int, second: int) -> Iterable[int]:
    """Return the descriptors on which a system call awaits input, given its first two arguments."""
    if call == "select":
        count = min(first & 0xFFFFFFFF, _MOST_DESCRIPTORS) if second else 0
        bits = int.from_bytes(_memory(thread, second, -(-count // 8)), sys.byteorder)
        return [fd for fd in range(count) if bits >> fd & 1]
    if call == "poll":
        entry = struct.Struct("ihh")
        entries = _memory(thread, first, min(second, _MOST_DESCRIPTORS) * entry.size)
        watched = entry.iter_unpack(entries[: len(entries) - len(entries) % entry.size])
        return [fd for fd, events, _ in watched if fd >= 0 and events & select.POLLIN]
    return [first & 0xFFFFFFFF]


def _leads_to(device: int, thread: str, fd: int) -> bool:
    """Return True if a thread's descriptor is the tty `device`, or an epoll that watches it."""
    status = os.stat(f"/proc/{thread}/fd/{fd}")
    if status.st_rdev:
        return status.st_rdev in (device, _DEV_TTY)
    watched = re.findall(rb"tfd: +(\d+) events: +(\w+)", read(thread, f"fdinfo/{fd}") or b"")
    inputs = [int(each) for each, events in watched if int(events, 16) & select.POLLIN]
    return any(_leads_to(device, thread, each) for each in inputs[:_MOST_DESCRIPTORS])


def _memory(thread: str, address: int, size: int) -> bytes:
    """Return `size` bytes of a thread's memory, starting at `address`."""
    if not size:
        return b""
    fd = os.open(f"/proc/{thread}/mem", os.O_RDONLY)
    try:
        return os.pread(fd, size, address)
    finally:
        os.close(fd)
