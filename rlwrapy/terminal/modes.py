"""Reading a tty's modes, as termios gives them. Nothing here touches a device."""

import signal
import termios
from typing import Any

Modes = list[Any]
IFLAG, OFLAG, CFLAG, LFLAG, CC = 0, 1, 2, 3, 6

SIGNAL_KEYS: dict[int, str] = {
    signal.SIGINT: "VINTR",
    signal.SIGQUIT: "VQUIT",
    signal.SIGTSTP: "VSUSP",
}


def special_key(modes: Modes, name: str) -> bytes:
    """The key for a role such as "VINTR", or nothing if the terminal has none."""
    key = modes[CC][getattr(termios, name)] if hasattr(termios, name) else b""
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
