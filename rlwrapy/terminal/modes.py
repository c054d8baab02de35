"""This module inspects a tty's modes, as termios gives them. It never touches a device."""

import signal
import sys
import termios
from typing import Any

Modes = list[Any]
# These are indexes into the list that `termios.tcgetattr` returns.
IFLAG = 0
OFLAG = 1
CFLAG = 2
LFLAG = 3
CC = 6

SIGNAL_KEYS: dict[int, str] = {
    signal.SIGINT: "VINTR",
    signal.SIGQUIT: "VQUIT",
    signal.SIGTSTP: "VSUSP",
}


def unnamed_places(platform: str) -> dict[str, int]:
    """Return the indexes of the BSDs' special keys that Python's termios may have no name for."""
    places = {}
    if platform == "darwin" or "bsd" in platform or platform.startswith("dragonfly"):
        places = {"VDSUSP": 11, "VSTATUS": 18}
    if platform.startswith(("freebsd", "dragonfly")):
        places["VERASE2"] = 7
    return places


_UNNAMED_PLACES = unnamed_places(sys.platform)


def special_key(modes: Modes, name: str) -> bytes:
    """Return the key that `modes` gives a role such as "VINTR", or b"" if there is none."""
    place = getattr(termios, name, _UNNAMED_PLACES.get(name))
    key = b"" if place is None else modes[CC][place]
    return key if isinstance(key, bytes) and key not in (b"\0", b"\xff") else b""


def is_canonical(modes: Modes) -> bool:
    """Return True if the tty is in canonical mode, where the kernel reads a line at a time."""
    return bool(modes[LFLAG] & termios.ICANON)


def echoes(modes: Modes) -> bool:
    """Return True if the tty echoes what is typed."""
    return bool(modes[LFLAG] & termios.ECHO)


def differ_only_in(local_flags: int, first: Modes, second: Modes) -> bool:
    """Return True if two sets of modes are the same apart from the flags in `local_flags`.

    PENDIN is ignored too, because BSD kernels set it when a tty returns to canonical mode.
    """
    ignored = local_flags | getattr(termios, "PENDIN", 0)
    is_rest_same = first[:LFLAG] == second[:LFLAG] and first[LFLAG + 1 :] == second[LFLAG + 1 :]
    return is_rest_same and first[LFLAG] | ignored == second[LFLAG] | ignored
