"""The lines that wait for the child, and sending each when `pacing` allows."""

from collections import deque
from collections.abc import Callable, Iterable
from itertools import islice

from ....terminal.modes import special_key
from ..output.transcript import Transcript
from ..picture import Picture, State
from .doubts import Doubts, Trust
from .entries import Entries, Line
from .framing import Framer, can_be_typed_ahead
from .pacing import MANY_LINES, Cargo, Pacing

# Ends of file, known by their identity: the user's, and that of -o, which leaves no prompt behind.
END_OF_FILE, END_OF_ONE_SHOT = Line(""), Line("")


class Outbox:
    def __init__(
        self,
        picture: Picture,
        pacing: Pacing,
        framer: Framer,
        doubts: Doubts,
        entries: Entries,
        transcript: Transcript,
        send: Callable[[bytes], None],
    ) -> None:
        self._picture, self._pacing, self._framer = picture, pacing, framer
        self._doubts, self._entries = doubts, entries
        self._transcript, self._send = transcript, send
        self._lines: deque[Line] = deque()
        self._line_being_sent: Line | None = None  # kept so that a bug in sending does not lose it
        self.opening: deque[str] = deque()  # the lines of --send, which go first

    def __len__(self) -> int:
        return len(self._lines) + (len(self.opening) if self._is_opening else 0)

    def __bool__(self) -> bool:
        return bool(self._lines or (self.opening and self._is_opening))

    @property
    def _is_opening(self) -> bool:
        """A password that the child asks for on the way is the user's to give."""
        return bool(self.opening) and self._picture.state is not State.SECRET

    def enter(self, entry: str, is_pasted: bool, is_forgotten: bool = False) -> bool:
        """False if a hook has dropped the entry."""
        self.add(lines := self._entries.accept(entry, is_pasted, is_forgotten))
        return bool(lines)

    def add(self, lines: Iterable[Line]) -> None:
        self._lines.extend(lines)

    def discard(self) -> None:
        self._lines.clear()
        self.opening.clear()
        self._entries.abandon()

    def discard_typed(self) -> None:
        self._lines = deque(line for line in self._lines if line.record)

    def unsent_lines(self) -> list[str]:
        lines = filter(None, [self._line_being_sent, *self._lines])
        return [*self.opening, *(line.text for line in lines if not _is_end(line))]

    def typed_lines(self, most: int) -> list[str]:
        """The first lines that wait, if they may be shown."""
        lines = (line for line in islice(self._lines, most) if not _is_end(line))
        return [line.text for line in lines if not line.record and not line.is_secret]

    def send_next(self, now: float, lines_to_come: int) -> bool:
        """False if nothing could be done."""
        if self._is_opening:
            if not self._pacing.allows(Cargo.TEXT if self._lines else Cargo.OPENING):
                return False
            lines = self._entries.accept(self.opening.popleft(), False, is_forgotten=True)
            for line in lines:
                self._send_line(line, now, is_one_of_many=False)
        elif self._lines and self._pacing.allows(self._cargo_of(self._lines[0])):
            is_one_of_many = len(self._lines) + lines_to_come > MANY_LINES
            self._line_being_sent = self._lines.popleft()
            self._send_line(self._line_being_sent, now, is_one_of_many)
            self._line_being_sent = None
        else:
            return False
        return True

    def _cargo_of(self, line: Line) -> Cargo:
        if self._picture.has_editor and (_is_end(line) or not can_be_typed_ahead(line.text)):
            return Cargo.CONTROLS
        return self._pacing.cargo_of_text(is_pasted=line.record is not None)

    def _send_line(self, line: Line, now: float, is_one_of_many: bool) -> None:
        if line is END_OF_FILE:
            self._transcript.keep_prompt()
        if _is_end(line):
            self._hand_over(line, special_key(self._picture.modes, "VEOF"), may_be_data=False)
            return
        if line.record:
            is_code = line.is_code and line.record.trusts[-1:] in ([], [Trust.CLEAR])
            trust = self._doubts.judge(self._pacing.evidence, now, is_code)
            self._entries.note_sent(line.text, line.record, trust)
        elif line.is_secret:
            self._doubts.judge(self._pacing.evidence, now, is_code=False)
        is_secret = line.is_secret or self._picture.state is State.SECRET
        if is_secret:
            self._entries.note_secret(line.text)
        framed = self._framer.frame(line.text, self._pacing.is_in_step, is_one_of_many)
        self._transcript.prepare(line.text, is_secret, is_one_of_many)
        self._hand_over(line, framed, may_be_data=is_one_of_many and not line.is_code)

    def _hand_over(self, line: Line, framed: bytes, may_be_data: bool) -> None:
        self._pacing.note_line_sent(may_be_data)
        self._picture.note_line_sent(line.text, is_blank=not framed.strip())
        self._send(framed)


def _is_end(line: Line) -> bool:
    return line is END_OF_FILE or line is END_OF_ONE_SHOT
