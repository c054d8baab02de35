"""What the child's output tells about its state."""

from ..text import PASTE_MODE, decode, encode, without_escapes

_RECENT = 1024
_LONGEST_SWITCH = 8
_ALTERNATE_SCREEN = b"\x1b[?1049h", b"\x1b[?1049l"
_PASTE_MODE = encode(PASTE_MODE[0]), encode(PASTE_MODE[1])


class Clues:
    def __init__(self) -> None:
        self._recent = b""  # the end of the output since the last line was sent
        self._has_line_ended = False
        self.batches = 0
        self.wants_paste = self.is_on_alternate_screen = False

    def hear(self, data: bytes) -> None:
        self.batches += 1
        self._has_line_ended |= b"\n" in data
        if b"\x1b" in (joined := self._recent[-_LONGEST_SWITCH:] + data):
            self.wants_paste = paste_mode_after(joined, self.wants_paste)
            was_on = self.is_on_alternate_screen
            self.is_on_alternate_screen = _state_after(joined, *_ALTERNATE_SCREEN, was_on)
        self._recent = (self._recent + data[-_RECENT:])[-_RECENT:]

    def expect_answer(self) -> None:
        self._recent, self._has_line_ended = b"", False

    @property
    def has_prompted(self) -> bool:
        """Whether a line has ended, and another visibly begun, since `expect_answer`."""
        last_line = self._recent.rpartition(b"\n")[2]
        return self._has_line_ended and bool(without_escapes(decode(last_line)).strip())

    def ends_with(self, prompt: str) -> bool:
        """Whether that was the last thing that the child said, blanks and newlines aside."""
        return without_escapes(decode(self._recent)).rstrip().endswith(prompt.strip())


def paste_mode_after(data: bytes, was_on: bool) -> bool:
    return _state_after(data, *_PASTE_MODE, was_on)


def _state_after(data: bytes, on: bytes, off: bytes, was_on: bool) -> bool:
    last_on, last_off = data.rfind(on), data.rfind(off)
    return was_on if last_on == last_off else last_on > last_off
