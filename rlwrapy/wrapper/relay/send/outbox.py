"""Queues the lines that wait for the child, and sends each when `Pacer` allows it."""

from collections import deque
from collections.abc import Callable, Collection, Iterable
from itertools import islice

from ..child_state import ChildState, InputMode
from ..output.line_echo import LineEcho
from ..prompt_detection import PromptDetector
from ..secret_policy import SecretPolicy, Verdict
from .entries import EntryPipeline, EntryRole, QueuedLine
from .framing import Framer, can_be_typed_ahead
from .pacing import MANY_LINES, LineKind, Pacer

# These stand for an end of file, and are compared by identity. The first is the user's Ctrl-D.
# The second is that of --one-shot, which leaves no prompt behind.
END_OF_FILE = QueuedLine("")
END_OF_ONE_SHOT = QueuedLine("", is_users=False)


class Outbox:
    """Holds a queue of lines. Each is judged, framed and sent once the child is ready for it."""

    def __init__(
        self,
        child_state: ChildState,
        prompts: PromptDetector,
        pacer: Pacer,
        framer: Framer,
        secrets: SecretPolicy,
        entries: EntryPipeline,
        line_echo: LineEcho,
        send: Callable[[QueuedLine, list[bytes]], None],
    ) -> None:
        """Make an empty queue. `send` is called with each line and the bytes to write for it."""
        self._child_state = child_state
        self._prompts = prompts
        self._pacer = pacer
        self._framer = framer
        self._secrets = secrets
        self._entries = entries
        self._line_echo = line_echo
        self._send = send
        self._lines: deque[QueuedLine] = deque()
        # This is kept so that a bug in sending does not lose the line.
        self._line_being_sent: QueuedLine | None = None
        self.opening: deque[str] = deque()  # These are the lines of --send, which go first.

    def __len__(self) -> int:
        return len(self._lines) + (len(self.opening) if self._is_opening else 0)

    def __bool__(self) -> bool:
        return bool(self._lines or (self.opening and self._is_opening))

    @property
    def _is_opening(self) -> bool:
        """True if the next line to send is one of --send.

        It is False while the child asks for a password, since the user must answer that.
        """
        return bool(self.opening) and self._child_state.mode is not InputMode.SECRET

    def enter(self, entry: str, pasted_rows: Collection[int], is_forgotten: bool = False) -> bool:
        """Queue the lines of an entry. Return False if a hook has dropped it."""
        if not self and not pasted_rows:
            self._secrets.note_typed_line()
        role = EntryRole.START
        if not self and "\n" not in entry and self._secrets.is_at_password_prompt:
            # Treating it as pasted has it judged, which keeps it out of the log too.
            pasted_rows = [0]
            role = EntryRole.ASIDE
        elif not self and "\n" not in entry and self._prompts.is_at_named_question:
            role = EntryRole.ASIDE
        elif self._prompts.continues_entry:
            role = EntryRole.CONTINUATION
        self.add(lines := self._entries.accept(entry, role, pasted_rows, is_forgotten))
        return bool(lines)

    def add(self, lines: Iterable[QueuedLine]) -> None:
        self._lines.extend(lines)

    def discard(self) -> None:
        self._entries.abandon(self._lines)
        self._lines.clear()
        self.opening.clear()

    def discard_typed(self) -> None:
        """Drop the waiting lines that were typed, and keep those that were pasted."""
        self._lines = deque(line for line in self._lines if line.record)

    def withhold(self) -> list[str]:
        """Remove the user's waiting lines from the queue, and return their texts."""
        withheld = [line for line in self._lines if line.is_users]
        self._lines = deque(line for line in self._lines if not line.is_users)
        self._entries.abandon(withheld)
        return [line.text for line in withheld if not is_end(line) and not line.is_secret]

    def unsent_lines(self) -> list[str]:
        lines = filter(None, [self._line_being_sent, *self._lines])
        return [line.text for line in lines if not is_end(line)]

    def typed_lines(self, most: int) -> list[str]:
        """Return the texts of the first `most` waiting lines, apart from any that may be secret."""
        lines = (line for line in islice(self._lines, most) if not is_end(line))
        return [line.text for line in lines if not line.record and not line.is_secret]

    def send_next(self, now: float, lines_to_come: int) -> bool:
        """Send a line if one may go now, and return whether one did."""
        if self._is_opening:
            if not self._pacer.allows(LineKind.TEXT if self._lines else LineKind.OPENING):
                return False
            for line in self._entries.accept(self.opening.popleft(), EntryRole.ASIDE):
                self._send_line(line, now, is_one_of_many=False)
        elif self._lines and self._pacer.allows(self._kind_of(self._lines[0])):
            is_one_of_many = len(self._lines) + lines_to_come > MANY_LINES
            self._line_being_sent = self._lines.popleft()
            self._send_line(self._line_being_sent, now, is_one_of_many)
            self._line_being_sent = None
        else:
            return False
        return True

    def _kind_of(self, line: QueuedLine) -> LineKind:
        if self._child_state.has_editor and (is_end(line) or not can_be_typed_ahead(line.text)):
            return LineKind.CONTROLS
        kind = self._pacer.kind_of_text(is_pasted=line.record is not None)
        is_quick = line.is_code or line is END_OF_ONE_SHOT
        return LineKind.FOLLOW_UP if is_quick and kind is LineKind.TEXT else kind

    def _send_line(self, line: QueuedLine, now: float, is_one_of_many: bool) -> None:
        if line is END_OF_FILE:
            self._line_echo.keep_prompt()
        if is_end(line):
            self._pacer.note_line_sent(may_be_data=False)
            self._send(line, [self._framer.end_of_file()])
            return
        is_secret = line.is_secret or self._child_state.mode is InputMode.SECRET
        self._entries.note_sent(line, self._judge(line, now))
        self._secrets.note_line_sent()
        if is_secret:
            self._entries.note_secret()
        framed = self._framer.frame(line.text, self._pacer.is_in_step, is_one_of_many)
        self._line_echo.prepare(line.text, is_secret, is_one_of_many)
        self._pacer.note_line_sent(is_one_of_many and not line.is_code, is_follow_up=line.is_code)
        self._send(line, framed)

    def _judge(self, line: QueuedLine, now: float) -> Verdict:
        if line.is_secret or self._child_state.mode is InputMode.SECRET:
            self._secrets.note_secret_sent(self._pacer.evidence, now)
            return Verdict.HIDDEN
        if not (line.record and line.is_pasted):
            return Verdict.STORE
        continues_stored = line.is_code and line.record.verdicts[-1:] in ([], [Verdict.STORE])
        return self._secrets.judge(line.text, self._pacer.evidence, continues_stored, now)


def is_end(line: QueuedLine) -> bool:
    """Return True if `line` stands for an end of file."""
    return line is END_OF_FILE or line is END_OF_ONE_SHOT
