"""The queue to the child: never blocking, and at the pace of someone typing line by line.

A line waits until the child has dealt with the one before, so that prompts and echoes alternate on
screen, and so that a line is framed for the mode that the child will read it in.
"""

import time
from collections import deque

from ..terminal.modes import special_key
from ..text import encode
from .child import Child
from .clues import Clues
from .framing import for_line_discipline, for_raw_reader
from .options import Options
from .policy import echoes, is_canonical
from .secrets import SecretEcho

_LINE, _KEYS, _END_OF_FILE = range(3)
_MANY_LINES = 64  # more than anyone would read as they go by
_PATIENCE, _PATIENCE_WITH_AN_EDITOR = 0.05, 2.0
_GUESSED_IDLE_AFTER = 0.02
_FIRST_LOOK, _SLOWEST_LOOK = 0.0003, 0.1


class Sender:
    def __init__(self, options: Options, child: Child, clues: Clues) -> None:
        self._options, self._child, self._clues = options, child, clues
        self._queue: deque[tuple[int, bytes]] = deque()
        self._outgoing = memoryview(b"")
        self._sent_at: float | None = None  # of the last line, until the child has dealt with it
        self._was_raw = False
        self.secret_echo = SecretEcho()
        self._secrets: set[bytes] = set()
        self.bound_keys = b""  # printable ones, which the child's Readline would act on as we do
        self.is_hurried = False  # a long paste is under way

    def send_entry(self, text: str, is_secret: bool = False) -> None:
        lines = encode(text).split(b"\n")
        self._queue.extend((_LINE, line) for line in lines)
        if is_secret:
            self._secrets.update(lines)

    def send_keys(self, data: bytes) -> None:
        self._queue.append((_KEYS, data))

    def send_end_of_file(self) -> None:
        self._queue.append((_END_OF_FILE, b""))

    def discard(self) -> None:
        """Drop all input that the child has not read."""
        self._queue.clear()
        self._secrets.clear()
        self._outgoing, self._sent_at = memoryview(b""), None
        self.secret_echo.expect(None)
        self._child.discard_input()

    @property
    def is_blocked(self) -> bool:
        """Whether we wait for the pty to have room."""
        return bool(self._outgoing)

    @property
    def has_queue(self) -> bool:
        return bool(self._queue)

    @property
    def next_look(self) -> float:
        """Seconds until it is worth asking again whether the child is ready."""
        waited = time.monotonic() - (self._sent_at or 0)
        return min(max(waited / 2, _FIRST_LOOK), _SLOWEST_LOOK)

    def is_child_ready(self) -> bool:
        if self._sent_at is not None and self._is_done_after(time.monotonic() - self._sent_at):
            self._sent_at = None
        return self._sent_at is None

    def _is_done_after(self, waited: float) -> bool:
        # A child with its own editor is canonical while it works, and would echo a line twice.
        if self._was_raw and is_canonical(self._child.modes()):
            is_due = waited > _PATIENCE_WITH_AN_EDITOR
        else:
            is_rushed = self._is_bulk() and not self._was_raw
            is_due = waited > _PATIENCE or is_rushed or self._clues.has_prompted
        if is_due:
            return True
        is_idle = self._child.is_idle()
        return waited > _GUESSED_IDLE_AFTER if is_idle is None else is_idle

    def _is_bulk(self) -> bool:
        return self.is_hurried or len(self._queue) > _MANY_LINES

    def pump(self) -> None:
        """Write what can be written now."""
        while True:
            if self._outgoing:
                self._outgoing = self._outgoing[self._child.write(self._outgoing) :]
            if self._outgoing or not self._queue:
                return
            kind = self._queue[0][0]
            if kind != _KEYS and not self.is_child_ready():
                return
            if kind == _LINE:
                data = self._take_lines()
            else:
                data = self._queue.popleft()[1] or special_key(self._child.modes(), "VEOF")
            self._outgoing = memoryview(data)

    def _take_lines(self) -> bytes:
        modes, clues = self._child.modes(), self._clues
        is_raw = not is_canonical(modes)
        has_no_editor = not is_raw or (self._was_raw and not clues.has_prompted)
        takes_all = has_no_editor and self._is_bulk() and not self._secrets
        lines = [self._queue.popleft()[1]]
        while takes_all and self._queue and self._queue[0][0] == _LINE:
            lines.append(self._queue.popleft()[1])
        if lines[0] in self._secrets:
            self.secret_echo.expect(lines[0] if is_raw or echoes(modes) else None, not is_raw)
            self._secrets = self._secrets if self._queue else set()
        self._sent_at, self._was_raw = time.monotonic(), is_raw
        clues.expect_answer()
        if is_raw:
            self_editing = self._options.self_editing
            return for_raw_reader(lines, clues.wants_paste, self_editing, self.bound_keys)
        return for_line_discipline(lines, modes)
