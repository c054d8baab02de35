"""Reading a tty's modes, as termios gives them. Nothing here touches a device."""

import signal
import sys
import termios
from typing import Any

Modes = list[Any]
IFLAG, OFLAG, CFLAG, LFLAG, CC = 0, 1, 2, 3, 6

SIGNAL_KEYS: dict[int, str] = {
    signal.SIGINT: "VINTR",
    signal.SIGQUIT: "VQUIT",
    signal.SIGTSTP: "VSUSP",
}


def unnamed_places(platform: str) -> dict[str, int]:
    """Where the BSDs' modes have the keys that Python's termios may not name."""
    places = {}
    if platform == "darwin" or "bsd" in platform or platform.startswith("dragonfly"):
        places = {"VDSUSP": 11, "VSTATUS": 18}
    if platform.startswith(("freebsd", "dragonfly")):
        places["VERASE2"] = 7
    return places


_UNNAMED_PLACES = unnamed_places(sys.platform)


def special_key(modes: Modes, name: str) -> bytes:
    """The key for a role such as "VINTR", or nothing if the terminal has none."""
    place = getattr(termios, name, _UNNAMED_PLACES.get(name))
    key = b"" if place is None else modes[CC][place]
    return key if isinstance(key, bytes) and key not in (b"\0", b"\xff") else b""


def is_canonical(modes: Modes) -> bool:
    return bool(modes[LFLAG] & termios.ICANON)


def echoes(modes: Modes) -> bool:
    return bool(modes[LFLAG] & termios.ECHO)


def differ_only_in(local_flags: int, first: Modes, second: Modes) -> bool:
    """The BSDs' kernels set PENDIN by themselves when a tty returns to canonical mode."""
    ignored = local_flags | getattr(termios, "PENDIN", 0)
    is_rest_same = first[:LFLAG] == second[:LFLAG] and first[LFLAG + 1 :] == second[LFLAG + 1 :]
    return is_rest_same and first[LFLAG] | ignored == second[LFLAG] | ignored
