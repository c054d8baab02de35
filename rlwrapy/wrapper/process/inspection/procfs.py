"""This module reads Linux's /proc. A process may end at any moment, so nothing here raises."""

import os

_BLOCK = 4096


def read(process: int | str, name: str) -> bytes | None:
    """Return the contents of the file /proc/`process`/`name`, or None if it cannot be read.

    `process` is a process ID, "self", or a thread as `threads` names it.
    """
    try:
        fd = os.open(f"/proc/{process}/{name}", os.O_RDONLY)
        try:
            data = os.read(fd, _BLOCK)
            while len(data) >= _BLOCK // 2 and (more := os.read(fd, _BLOCK)):
                data += more
            return data
        finally:
            os.close(fd)
    except OSError:
        return None


def stat_fields(process: int | str) -> list[bytes]:
    """Return the fields of a process's `stat` file, starting with the third, which is its state."""
    return (read(process, "stat") or b"").rpartition(b")")[2].split()


def status_field(process: int | str, name: bytes) -> bytes:
    """Return the value of a field in a process's `status` file, or b"" if it is missing."""
    after = (read(process, "status") or b"").partition(b"\n" + name + b":")[2]
    return after.partition(b"\n")[0].strip()


def threads(pid: int) -> list[str]:
    """Return the threads of a process, each as its path below /proc."""
    try:
        return [f"{pid}/task/{number}" for number in os.listdir(f"/proc/{pid}/task")]
    except OSError:
        return []


def children(thread: str) -> list[int] | None:
    """Return the process IDs of a thread's children, or None if the kernel does not list them."""
    listed = read(thread, "children")
    return None if listed is None else list(map(int, listed.split()))
