"""The bytes that make a line arrive through a pty exactly as it is."""

import re
import termios

from ..terminal.modes import LFLAG, Modes, special_key
from ..text import PASTE_END, PASTE_START, encode
from . import processes

_SPECIAL_ROLES = (
    "VINTR", "VQUIT", "VSUSP", "VDSUSP", "VSTATUS", "VSTART", "VSTOP", "VDISCARD",
    "VERASE", "VWERASE", "VKILL", "VREPRINT", "VLNEXT", "VEOF", "VEOL", "VEOL2",
)  # fmt: skip
_PASTE = encode(PASTE_START), encode(PASTE_END)


def for_line_discipline(lines: list[bytes], modes: Modes) -> bytes:
    """For a child in canonical mode, where the kernel would edit lines and cut long ones."""
    special = b"\r" + b"".join(special_key(modes, role) for role in _SPECIAL_ROLES)
    quote = special_key(modes, "VLNEXT") if modes[LFLAG] & termios.IEXTEN else b""
    needs_quote = re.compile(b"[" + re.escape(special) + b"]")
    # End-of-file after some text hands that text over without ending the line.
    push, size = special_key(modes, "VEOF"), processes.LONGEST_CANONICAL_LINE

    def framed(line: bytes) -> bytes:
        pieces = (line[start : start + size] for start in range(0, len(line), size))
        return push.join(needs_quote.sub(lambda key: quote + key[0], piece) for piece in pieces)

    return b"".join(framed(line) + b"\n" for line in lines)


def for_raw_reader(
    lines: list[bytes], takes_pastes: bool, self_editing: bool, bound_keys: bytes
) -> bytes:
    """For a child that reads keys. If it has an editor, no key may be taken for a command."""
    command_key = re.compile(rb"[\x00-\x1f\x7f%s]" % re.escape(bound_keys))

    def framed(line: bytes) -> bytes:
        is_plain = line.isascii() and not command_key.search(line)
        if takes_pastes and not is_plain and b"\r" not in line and _PASTE[1] not in line:
            return line.join(_PASTE)
        return command_key.sub(b"\x16\\g<0>", line) if self_editing else line

    enter = b"\r" if self_editing else b"\n"
    return b"".join(framed(line) + enter for line in lines)
