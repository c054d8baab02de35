"""--live: questions to a helper inside the REPL, on a descriptor of their own.

A question is three lines: `complete` or `explain`, a qualifier, and a name or its start. The answer
is some records, and then EOT. The helper only compares the text with names.
"""

import os
import threading
import time
from contextlib import suppress

from ..languages.symbol import Symbol, parse
from ..terminal.polling import is_readable

_TIMEOUT = 0.25
_LONGEST_TEXT = 200
_END = b"\x04"


class LiveClient:
    """Any thread may ask."""

    def __init__(self, fd: int) -> None:
        self._fd, self._lock = fd, threading.Lock()
        self._is_owed_an_answer = False

    def complete(self, qualifier: str, start: str) -> list[Symbol]:
        return self._ask("complete", qualifier, start)

    def explain(self, qualifier: str, name: str) -> list[Symbol]:
        return self._ask("explain", qualifier, name)

    def _ask(self, question: str, qualifier: str, text: str) -> list[Symbol]:
        if not (qualifier + text).isprintable() or len(qualifier + text) > _LONGEST_TEXT:
            return []
        with self._lock, suppress(OSError):
            if self._is_owed_an_answer:
                self._read(0)  # it is late, and is dropped
            if not self._is_owed_an_answer:
                os.write(self._fd, f"{question}\n{qualifier}\n{text}\n".encode())
                self._is_owed_an_answer = True
                return list(parse(self._read(_TIMEOUT).decode(errors="replace")))
        return []

    def _read(self, timeout: float) -> bytes:
        """A whole answer, or nothing."""
        answer, deadline = b"", time.monotonic() + timeout
        while is_readable(self._fd, max(deadline - time.monotonic(), 0)):
            if not (data := os.read(self._fd, 1 << 16)):
                break
            answer += data
            if data.endswith(_END):
                self._is_owed_an_answer = False
                return answer
        return b""
