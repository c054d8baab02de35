"""Encodes a line so that it arrives through the pty unchanged, whatever the tty's mode."""

import re
import sys
import termios
from collections.abc import Callable

from ....render.prompt import shown_text
from ....terminal.modes import LFLAG, special_key
from ....text import PASTE_END, PASTE_START, decode, encode
from ...config.options import Options
from ..child_state import ChildState
from ..output.scanner import OutputScanner

LONGEST_CANONICAL_LINE = 4095 if sys.platform == "linux" else 1000

_SPECIAL_ROLES = (
    "VINTR", "VQUIT", "VSUSP", "VDSUSP", "VSTATUS", "VSTART", "VSTOP", "VDISCARD",
    "VERASE", "VERASE2", "VWERASE", "VKILL", "VREPRINT", "VLNEXT", "VEOF", "VEOL", "VEOL2",
)  # fmt: skip
_START = encode(PASTE_START)
_END = encode(PASTE_END)
_CTRL_D = b"\x04"
_KILL_LINE = b"\x15"
_QUOTE = b"\x16"
_LONGEST_QUOTED_LINE = 2000  # Readline redraws the whole line after each quoted key.


def can_be_typed_ahead(line: str) -> bool:
    """Return True if `line` arrives unchanged without quoting, in every mode of the tty."""
    return len(encode(line)) < LONGEST_CANONICAL_LINE and not re.search(r"[\x00-\x1f\x7f]", line)


class Framer:
    """Turns a line into the bytes to write to the pty, with any quoting and the line's end.

    The quoting depends on whether the child's tty is canonical or raw, and on its own editor.
    """

    def __init__(
        self,
        options: Options,
        child_state: ChildState,
        scanner: OutputScanner,
        prompt: Callable[[], str],
    ) -> None:
        self._child_state = child_state
        self._scanner = scanner
        self._prompt = prompt
        self._self_editing = options.self_editing
        self._is_quoting_asked_for = options.is_on_by_user(Options.self_editing)
        self._line_ending = encode(options.line_ending or "")
        self._bound_keys = ""
        # This caches the tty's special keys: the modes that they came from, and their bytes.
        self._special: tuple[list[object], bytes] = [], b""

    def beware_of(self, bound_keys: str) -> None:
        """Record the printable keys that the inputrc binds, so that they are quoted when sent.

        The child's own editor may read the same inputrc.
        """
        self._bound_keys = bound_keys

    def frame(self, line: str, is_prompted: bool, is_one_of_many: bool) -> list[bytes]:
        """Return the bytes for a line and its end, in the mode that the child is in now.

        A line that is too long for a canonical tty comes in several pieces. Each but the last must
        be pushed to the reader before the next is written.
        """
        if not self._child_state.is_raw:
            *pieces, last = self._for_line_discipline(encode(line))
            return [*pieces, last + b"\n"]
        if not is_prompted and can_be_typed_ahead(line):
            # Readline has the tty leave CR alone, and whoever reads after it would see no line end.
            line_end = b"\n" if self._child_state.uses_readline else b"\r"
            return [encode(line) + (self._line_ending or line_end)]
        start = _KILL_LINE if self.childs_indentation() else b""
        return [start + self.as_text(line, is_one_of_many) + (self._line_ending or b"\r")]

    def end_of_file(self) -> bytes:
        """Return the key that means end of file. libedit disables the tty's, but reads Ctrl-D."""
        key = special_key(self._child_state.modes, "VEOF")
        return key or (_CTRL_D if self._child_state.is_raw else b"")

    def childs_indentation(self) -> int:
        """Return the number of spaces that the child's own editor has put after its prompt.

        Python's editor indents a new line by itself. We remove that, since our line has its own.
        """
        if not self._scanner.wants_paste or self._child_state.uses_readline:
            return 0
        prompt = shown_text(self._prompt())
        return max(len(prompt) - len(prompt.rstrip(" ")) - 1, 0)

    def as_text(self, text: str, is_one_of_many: bool = False) -> bytes:
        """Return the bytes that make a child in raw mode insert `text`, and run no command."""
        is_readline = self._child_state.uses_readline
        is_short = len(text) <= _LONGEST_QUOTED_LINE
        may_paste = self._scanner.wants_paste and "\r" not in text and PASTE_END not in text
        if may_paste and text:
            # Quoting gives the cleaner echo. A paste is quicker, and gdb needs it beyond ASCII.
            # Readline draws a paste twice, and garbles one that is taller than the screen.
            is_quick_enough = not is_one_of_many if is_short else text.isprintable()
            suits_quoting = text.isascii() and is_quick_enough
            if not (suits_quoting if is_readline else self._is_inert(text)):
                return _START + encode(text) + _END
        if not is_readline and not self._has_quoting_key():
            return encode(text)
        quotes_all = is_readline and is_short  # The inputrc may have bound any key.
        pattern = "(?s).+" if quotes_all else rf"[^ -~]+|[\0{re.escape(self._bound_keys)}]"
        return encode(re.sub(pattern, self._quoted, text))

    def _has_quoting_key(self) -> bool:
        """Return True if the child's editor, though not Readline or libedit, quotes with Ctrl-V.

        A profile cannot know how its program was built. linenoise, which would take Ctrl-V for
        text, is told apart by its turning the signal keys off.
        """
        has_signals = bool(self._child_state.modes[LFLAG] & termios.ISIG)
        return self._is_quoting_asked_for or (self._self_editing and has_signals)

    def _quoted(self, keys: re.Match[str]) -> str:
        """Return the matched text with Ctrl-V before each key, as the child's editor needs it.

        Readline quotes one byte at a time, and may take an unquoted high byte for Meta. libedit may
        drop a character that its locale lacks and then quote the next Ctrl-V, so only ASCII is
        quoted for it.
        """
        if self._child_state.uses_gnu_readline:
            return "".join(decode(_QUOTE + bytes([byte])) for byte in encode(keys[0]))
        return "".join(decode(_QUOTE) + key if key.isascii() else key for key in keys[0])

    def _is_inert(self, text: str) -> bool:
        """Return True if `text` has only letters, digits and spaces, none of which is bound."""
        is_bound = any(key in text for key in self._bound_keys)
        return text.isascii() and text.replace(" ", "x").isalnum() and not is_bound

    def _for_line_discipline(self, line: bytes) -> list[bytes]:
        """Return `line` in pieces that fit a canonical tty, with its special keys quoted.

        Otherwise the kernel would act on keys such as erase, and would cut a long line short.
        """
        modes = self._child_state.modes
        size = LONGEST_CANONICAL_LINE
        if modes != self._special[0]:
            self._special = modes, b"\r" + b"".join(special_key(modes, r) for r in _SPECIAL_ROLES)
        special = self._special[1]
        if len(line) <= size and len(line.translate(None, special)) == len(line):
            return [line]
        quote = special_key(modes, "VLNEXT") if modes[LFLAG] & termios.IEXTEN else b""
        needs_quote = re.compile(b"[" + re.escape(special) + b"]")
        pieces = (line[start : start + size] for start in range(0, len(line), size))
        return [needs_quote.sub(lambda key: quote + key[0], piece) for piece in pieces]
