"""This module reads a `Console`'s lines from a pipe or a file."""

import threading
from collections import deque
from collections.abc import Callable

from ..text import decode, encode
from ..textfile import write_all
from .input_reader import read_waiting


class PlainReader:
    """This reads lines, without editing, from an input that is not a terminal.

    With `is_finished`, it joins lines into one entry until that function returns True for the text.
    """

    def __init__(
        self, input_fd: int, output_fd: int, is_finished: Callable[[str], bool] | None = None
    ) -> None:
        self._is_finished = is_finished
        self._entry: str | None = None  # These are the lines so far of an unfinished entry.
        self._input_fd = input_fd
        self._output_fd = output_fd
        self._lines: deque[bytes] = deque()
        self._unfinished = bytearray()
        self._output_lock = threading.RLock()

    @property
    def timeout(self) -> float | None:
        """Return 0 if a line is ready for `feed` to return, and otherwise None for no timeout."""
        return 0 if self._lines else None

    def begin(self, prompt: str, text: str, prompt_shown: bool) -> None:
        """Print the prompt unless it is already shown. The initial `text` is ignored."""
        if not prompt_shown:
            self.print(prompt.replace("\x01", "").replace("\x02", ""))

    def feed(self, data: bytes | None) -> str | None:
        """Take `data` or the waiting input, and return the next whole line or entry, if any.

        Raises EOFError at the end of input.
        """
        if data is None:
            data = b"" if self._lines else read_waiting(self._input_fd)
        if data is None and not self._unfinished:
            if self._entry is None:
                raise EOFError
            return self._take_entry()
        *ends, rest = (b"\n" if data is None else data).split(b"\n")
        for end in ends:
            self._lines.append(bytes(self._unfinished) + end)
            self._unfinished.clear()
        self._unfinished += rest
        while self._lines:
            line = decode(self._lines.popleft())
            self._entry = line if self._entry is None else f"{self._entry}\n{line}"
            if data is None or self._is_finished is None or self._is_finished(self._entry):
                return self._take_entry()
        return None

    def _take_entry(self) -> str | None:
        entry = self._entry
        self._entry = None
        return entry

    def print(self, text: str) -> None:
        """Write `text` to the output. Any thread may call this."""
        with self._output_lock:
            write_all(self._output_fd, encode(text))
