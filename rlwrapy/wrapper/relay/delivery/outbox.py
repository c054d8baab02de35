"""The lines that wait for the child, and sending each when `pacing` allows."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import islice

from ....terminal.modes import special_key
from ..output.transcript import Transcript
from ..picture import Picture, State
from .entries import Entries, Line
from .framing import Framer
from .pacing import Pacing

# Ends of file, known by their identity: the user's, and that of -o, which leaves no prompt behind.
END_OF_FILE, END_OF_ONE_SHOT = Line(""), Line("")

MANY_LINES = 64  # more than anyone would read as they go by


class Outbox:
    def __init__(
        self,
        picture: Picture,
        pacing: Pacing,
        framer: Framer,
        entries: Entries,
        transcript: Transcript,
        send: Callable[[str, bytes], None],
    ) -> None:
        self._picture, self._pacing, self._framer = picture, pacing, framer
        self._entries, self._transcript, self._send = entries, transcript, send
        self._lines: deque[Line] = deque()
        self._opening: deque[Line] = deque()  # those of --send, which go first

    def __len__(self) -> int:
        return len(self._lines) + len(self._opening) * self._is_opening

    @property
    def _is_opening(self) -> bool:
        """A password that the child asks for on the way is the user's to give."""
        return bool(self._opening) and self._picture.state is not State.SECRET

    def open_with(self, text: str) -> None:
        self._opening.extend(self._entries.accept_pasted(text, is_forgotten=True))

    def add(self, lines: Iterable[Line]) -> None:
        self._lines.extend(lines)

    def discard(self) -> None:
        self._lines.clear()
        self._opening.clear()
        self._entries.abandon()

    def typed_lines(self, most: int) -> list[str]:
        """The first lines that wait, if they may be shown."""
        lines = (line for line in islice(self._lines, most) if not _is_end(line))
        return [line.text for line in lines if not line.is_pasted and not line.is_secret]

    def send_next(self, lines_to_come: int = 0) -> bool:
        """False if nothing could be done."""
        lines = self._opening if self._is_opening else self._lines
        if not lines or (lines is self._opening and not self._pacing.seems_ready):
            return False
        line, is_one_of_many = lines[0], len(lines) + lines_to_come > MANY_LINES
        framed = self._framer.frame(line.text, is_one_of_many)
        is_plain = self._framer.is_plain(line.text, framed)
        if not self._pacing.allows(
            line.text, is_pasted=line.is_pasted, is_plain=is_plain, is_one_of_many=is_one_of_many
        ):
            return False
        lines.popleft()
        if line is END_OF_FILE:
            self._transcript.keep_prompt()
        if _is_end(line):
            self._send("", special_key(self._picture.modes, "VEOF"))
        elif not self._is_rewritten(line, lines):
            is_secret = line.is_secret or self._picture.state is State.SECRET
            if is_secret:
                self._entries.announce_secret()
            self._transcript.prepare(line.text, is_secret, is_one_of_many)
            self._send(line.text, framed)
        return True

    def _is_rewritten(self, line: Line, queue: deque[Line]) -> bool:
        """Show a pasted line to the hooks, if they may see it. True if others take its place."""
        if line.record is None:
            return False
        if not self._picture.rules.remembers_lines:
            self._entries.withhold(line.record)
            return False
        lines = self._entries.disclose(line.text, line.record)
        if len(lines) == 1 and lines[0].text == line.text:
            return False
        if not lines:
            self._transcript.show_dropped(line.text)
        queue.extendleft(reversed(lines))
        return True


def _is_end(line: Line) -> bool:
    return line is END_OF_FILE or line is END_OF_ONE_SHOT
