"""What -l keeps of the child's output: all but the echo of pasted lines that are in doubt."""

from collections.abc import Callable

from ...text import encode

_WIDEST_PROMPT = 200
_SHORTEST_PASSWORD = 4


class Log:
    def __init__(self, append: Callable[[bytes], None]) -> None:
        self._append = append
        self._unwritten = bytearray()
        self._concealed: set[bytes] = set()
        self._is_held = False

    def conceal(self, line: str) -> None:
        """Leave out every echo of a line: the tty's, and any that the child adds."""
        if line:
            self._concealed.add(encode(line))

    def reveal(self, entry: str) -> None:
        self._concealed.difference_update(encode(entry).split(b"\n"))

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
        self._is_held = False
        if self._unwritten:
            self.write(b"\n")

    def _without_echo(self, row: bytes) -> bytes:
        text = row.rstrip(b"\r")
        for start in range(min(len(text), _WIDEST_PROMPT)):
            if (line := text[start:]) in self._concealed:
                if len(line) < _SHORTEST_PASSWORD:
                    self._concealed.remove(line)  # too many other rows would end so
                return text[:start] + row[len(text) :]
        return row
