"""What -l keeps of the child's output: all but the echo of lines that may hold a password."""

import re
from collections.abc import Callable

from ...text import decode, encode, without_escapes
from .passwords import PasswordWatch

_WIDEST_PROMPT = 200
_SHORTEST_PASSWORD = 4


class Log:
    def __init__(self, append: Callable[[bytes], None]) -> None:
        self._append = append
        self._unwritten = bytearray()
        self._concealed: set[str] = set()  # without blanks, which an editor adds where it wraps
        self._is_held = False

    def conceal(self, entry: str) -> None:
        """Leave out every echo of its lines: the tty's, and any that the child adds."""
        self._concealed.update(filter(None, map(_squeezed, entry.split("\n"))))

    def reveal(self, entry: str) -> None:
        self._concealed.difference_update(map(_squeezed, entry.split("\n")))

    def conceal_passwords(self, watch: PasswordWatch, entry: str) -> str:
        if watch.finds_one_in(entry):
            self.conceal(entry)
        return entry

    def hold(self, is_held: bool) -> None:
        """Write nothing until it is known which lines to conceal."""
        self._is_held = is_held
        self.write(b"")

    def write(self, data: bytes) -> None:
        self._unwritten += data
        if self._is_held:
            return
        end = self._unwritten.rfind(b"\n") + 1 if self._concealed else len(self._unwritten)
        data, self._unwritten = bytes(self._unwritten[:end]), self._unwritten[end:]
        if self._concealed:
            data = b"\n".join(map(self._without_echo, data.split(b"\n")))
        self._append(data)

    def finish(self) -> None:
        if self._unwritten:
            self.write(b"\n")

    def _without_echo(self, row: bytes) -> bytes:
        """All of the row goes, but for a prompt in plain text."""
        shown = without_escapes(decode(row))
        text = _squeezed(shown)
        for start in range(min(len(text), _WIDEST_PROMPT)):
            if (line := text[start:]) in self._concealed:
                if len(line) < _SHORTEST_PASSWORD:
                    self._concealed.remove(line)  # too many other rows would end so
                prompt = re.match(rf"\s*(?:\S\s*){{{start}}}", shown)
                return encode(prompt[0] + "\r") if prompt and b"\x1b" not in row else b"\r"
        return row


def _squeezed(text: str) -> str:
    return "".join(text.split())
