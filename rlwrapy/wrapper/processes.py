"""Questions about processes that POSIX cannot answer. All use of Linux's /proc is here.

Elsewhere each answer comes from a standard tool, or is a safe guess.
"""

import os
import sys

HAS_PROC = os.path.exists("/proc/self/stat")
_WAITING_FOR_A_CHILD = (b"do_wait", b"wait4", b"pipe", b"sigsuspend")
_COERCED_LOCALES = (b"C.UTF-8", b"C.utf8", b"UTF-8")

LONGEST_CANONICAL_LINE = 4095 if sys.platform == "linux" else 1000


def _read(pid: int | str, name: str) -> bytes | None:
    try:
        with open(f"/proc/{pid}/{name}", "rb", buffering=0) as file:
            return file.readall() if HAS_PROC else None
    except OSError:
        return None


def _stat_fields(pid: int | str) -> list[bytes]:
    """The fields of /proc/PID/stat from the third on."""
    return (_read(pid, "stat") or b"").rpartition(b")")[2].split()


def _ask(*command: str) -> str:
    import subprocess

    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=2)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return os.fsdecode(done.stdout)


def original_environment() -> dict[bytes, bytes]:
    """The environment as we were given it: under LANG=C, Python sets LC_CTYPE for itself."""
    environment = dict(os.environb)
    if environment.get(b"LC_CTYPE") not in _COERCED_LOCALES:
        return environment
    initial = _read("self", "environ")
    if initial is not None or sys.flags.utf8_mode:
        del environment[b"LC_CTYPE"]
    for entry in (initial or b"").split(b"\0"):
        if entry.startswith(b"LC_CTYPE="):
            environment[b"LC_CTYPE"] = entry.partition(b"=")[2]
    return environment


def current_directory(pid: int) -> str:
    if HAS_PROC:
        link = f"/proc/{pid}/cwd"
        return os.path.realpath(link) if os.path.isdir(link) else os.curdir
    rows = _ask("lsof", "-a", "-p", str(pid), "-d", "cwd", "-Fn").split("\n")
    return next((row[1:] for row in rows if row.startswith("n/")), os.curdir)


def is_asleep(pid: int) -> bool | None:
    """Whether the process and all its descendants wait for something; None if we cannot tell."""

    def sleeps() -> bool:
        return _stat_fields(pid)[:1] not in ([], [b"R"], [b"D"])

    if not HAS_PROC:
        return None
    # Asked twice, because a child that has just exited has woken its parent.
    return sleeps() and all(map(is_asleep, _children(pid) or ())) and sleeps()


def _children(pid: int) -> list[int] | None:
    listed = _read(pid, f"task/{pid}/children")
    return None if listed is None else list(map(int, listed.split()))


def waits_for_a_child(pid: int) -> bool:
    children = _children(pid)
    if children is None:
        return bool(_ask("pgrep", "-P", str(pid)))
    if not children:
        return False
    place = _read(pid, "wchan") or b"0"  # 0: it is running, or the kernel does not say
    return place == b"0" or any(word in place for word in _WAITING_FOR_A_CHILD)


def catches(pid: int, number: int) -> bool:
    """Whether the process has a handler for a signal."""
    mask = (_read(pid, "status") or b"").partition(b"SigCgt:")[2].split()[:1]
    return bool(mask and int(mask[0], 16) >> (number - 1) & 1)


def mirror_arguments(pid: int) -> None:
    """Overwrite the command line that `ps` shows for us with the one that it shows for `pid`."""
    theirs, fields = _read(pid, "cmdline"), _stat_fields("self")
    if not theirs or len(fields) < 47:
        return
    start, end = int(fields[45]), int(fields[46])
    with open("/proc/self/mem", "r+b", buffering=0) as memory:
        memory.seek(start)
        memory.write((b"rlwrapy\0" + theirs)[: end - start - 1].ljust(end - start, b"\0"))
