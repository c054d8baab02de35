"""This module implements --live, which queries a helper that runs inside the REPL.

The queries use a file descriptor of their own. A query is three lines: `complete` or `explain`, a
qualifier, and a name or its start. The answer is some symbol records, followed by EOT. The helper
only compares the text with names; it never evaluates it.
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
    """A client sends queries to the helper inside the REPL. Any thread may use it."""

    def __init__(self, fd: int) -> None:
        self._fd = fd
        self._lock = threading.Lock()
        self._is_answer_pending = False

    def complete(self, qualifier: str, start: str) -> list[Symbol]:
        """Return the symbols under `qualifier` whose names begin with `start`."""
        return self._ask("complete", qualifier, start)

    def explain(self, qualifier: str, name: str) -> list[Symbol]:
        """Return what the REPL knows of `name`, such as its signature and documentation."""
        return self._ask("explain", qualifier, name)

    def _ask(self, question: str, qualifier: str, text: str) -> list[Symbol]:
        """Send one query, and return the symbols in its answer, or [] if that is late."""
        if not (qualifier + text).isprintable() or len(qualifier + text) > _LONGEST_TEXT:
            return []
        with self._lock, suppress(OSError):
            if self._is_answer_pending:
                self._read(0)  # This is the late answer to an earlier query, so drop it.
            if not self._is_answer_pending:
                os.write(self._fd, f"{question}\n{qualifier}\n{text}\n".encode())
                self._is_answer_pending = True
                return list(parse(self._read(_TIMEOUT).decode(errors="replace")))
        return []

    def _read(self, timeout: float) -> bytes:
        """Read one whole answer. Return b"" if it is not complete within `timeout` seconds."""
        answer = b""
        deadline = time.monotonic() + timeout
        while is_readable(self._fd, max(deadline - time.monotonic(), 0)):
            if not (data := os.read(self._fd, 1 << 16)):
                break
            answer += data
            if data.endswith(_END):
                self._is_answer_pending = False
                return answer
        return b""
