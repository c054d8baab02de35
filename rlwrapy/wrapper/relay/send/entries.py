"""Takes an accepted entry through the hooks and the history, and splits it into lines.

A typed entry is stored at once. One with pasted lines is remembered when its last line has gone,
and is stored as far as the verdicts of `secret_policy` on those lines allow.

A line that is entered at a prompt of --continue-prompt is sent like any entry, but in the history
it joins the entry before it. The joined entry is stored only if all of its lines may be.
"""

from collections import deque
from collections.abc import Callable, Collection, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple, Protocol

from ...extensions.hooks import SessionHooks, rewritten
from ..observers import Observers
from ..secret_policy import ASKED_A_QUESTION, NEVER_KEPT, Verdict
from ..transcript import RunEntry, Transcript

# A statement of more lines is split in the history, because each line stores all of it anew.
_MOST_JOINED = 1000


class EntryRole(Enum):
    """Says how an entry relates to the entries before it."""

    START = auto()  # It starts a statement.
    CONTINUATION = auto()  # It goes on with the statement before it.
    # It is no part of a statement, and is not remembered: it answers a pager or a password prompt,
    # or comes from --send.
    ASIDE = auto()


class EntrySink(Protocol):
    """Keeps entries in the history list, the history file and the log. See `EntryRecorder`."""

    def remember(self, entry: str, whole: str) -> str: ...
    def leave_out(self) -> None: ...
    def remember_more(self, line: str, whole: str | None) -> str: ...
    def store(self, entries: Sequence[str]) -> None: ...
    def leave_unstored(self, entries: Sequence[str], reason: str) -> None: ...
    def is_unstored(self, entry: str) -> bool: ...
    def note_sending(self, text: str) -> None: ...
    def note_line_sent(self, line: str, verdict: Verdict) -> None: ...
    def release_log(self, is_dropped: bool) -> None: ...


class EntryRecord:
    """Holds an entry that is not yet in the history, and the verdict on each line sent."""

    def __init__(self, entry: str | None, role: EntryRole) -> None:
        self.entry = entry  # This is None if the entry is not to be remembered.
        self.role = role
        self.run_entry: RunEntry | None = None
        self.line_count = 0
        self.verdicts: list[Verdict] = []
        self.drop_reason = ASKED_A_QUESTION
        # This is what the history hooks made of the entry, if they have run.
        self.for_history: str | None = None


class QueuedLine(NamedTuple):
    """Holds a line that is waiting to be sent to the child."""

    text: str
    record: EntryRecord | None = None  # It is set only if the entry has pasted lines.
    is_pasted: bool = False
    is_secret: bool = False
    is_code: bool = False  # True if it continues a statement, and so answers no question.
    is_users: bool = True  # False if a plugin or a filter has sent it.


class EntryPipeline:
    """Runs the hooks on each entry, splits it into lines, and hands it to the recorder."""

    def __init__(
        self,
        hooks: SessionHooks,
        observers: Observers,
        newline_substitute: str | None,
        recorder: EntrySink,
        transcript: Transcript,
        split: Callable[[str], list[tuple[str, bool]]],
    ) -> None:
        self._hooks = hooks
        self._observers = observers
        self._newline_substitute = newline_substitute
        self._recorder = recorder
        self._transcript = transcript
        self._split = split
        self._records: deque[EntryRecord] = deque()
        self._pending_entries: list[str] = []
        # This is the latest entry to be remembered, and has the verdicts on its whole statement.
        self._statement: EntryRecord | None = None
        self._run_entry: RunEntry | None = None  # This is the latest statement to be accepted.

    def accept(
        self,
        entry: str,
        role: EntryRole,
        pasted_rows: Collection[int] = (),
        is_forgotten: bool = False,
    ) -> list[QueuedLine]:
        """Take an entry from the editor, and return the lines to send: none if a hook drops it.

        `pasted_rows` numbers the lines that were pasted. If `is_forgotten`, it is not remembered.
        """
        row_count = entry.count("\n") + 1
        if self._recorder.is_unstored(entry):  # It has been recalled, and is judged anew.
            pasted_rows = range(row_count)
        record = EntryRecord(None if is_forgotten or role is EntryRole.ASIDE else entry, role)
        self._records.append(record)
        self._begin_run_entry(record)
        if not pasted_rows:
            self._remember_finished()  # Filters expect the history hooks to run first.
        elif record.entry and row_count == 1:  # No part of it can be left out as a secret.
            record.for_history = rewritten(self._hooks.history, entry) or ""
        for observer in self._observers.entry:
            observer(self._with_newlines(entry))
        result = rewritten(self._hooks.input, self._with_newlines(entry))
        if result is not None:
            self._recorder.note_sending(result)
            if record.run_entry:
                record.run_entry.sent.append(result)
        texts = [] if result is None else self._split(result)
        if not pasted_rows:
            return [QueuedLine(text, is_code=is_code) for text, is_code in texts]
        record.line_count = len(texts)
        self._remember_finished()
        is_rewritten = len(texts) != row_count
        return [
            QueuedLine(text, record, is_pasted=is_rewritten or row in pasted_rows, is_code=is_code)
            for row, (text, is_code) in enumerate(texts)
        ]

    def _begin_run_entry(self, record: EntryRecord) -> None:
        """Give the record its entry in the transcript: a new one, or the one that it continues."""
        latest = self._run_entry
        if record.role is EntryRole.START and record.entry == "":
            record.role = EntryRole.ASIDE  # An empty line starts nothing.
            record.run_entry = self._transcript.open_entry()
        elif record.role is not EntryRole.ASIDE:
            if record.role is EntryRole.START or not latest or len(latest.sent) >= _MOST_JOINED:
                record.role = EntryRole.START
                latest = self._transcript.open_entry() or self._transcript.begin()
            record.run_entry = self._run_entry = latest

    def note_sent(self, line: QueuedLine, verdict: Verdict) -> None:
        self._recorder.note_line_sent(line.text, verdict)
        if verdict is not Verdict.HIDDEN:
            self._transcript.note_line_sent(line.text)
        if line.record:
            line.record.verdicts.append(verdict)
            self._remember_finished()

    def note_secret(self) -> None:
        for hook in self._hooks.secret:
            hook()

    def settle(self, drop_reason: str | None) -> None:
        """Store all the pending lines, or drop them if `drop_reason` is given."""
        verdict = Verdict.STORE if drop_reason is None else Verdict.DROP
        for record in filter(None, [self._statement, *self._records]):
            if Verdict.PENDING in record.verdicts:
                record.verdicts = [verdict if v is Verdict.PENDING else v for v in record.verdicts]
                record.drop_reason = drop_reason or record.drop_reason
        entries = self._pending_entries
        self._pending_entries = []
        if drop_reason is None:
            self._recorder.store(entries)
        else:
            self._recorder.leave_unstored(entries, drop_reason)
        self._recorder.release_log(is_dropped=drop_reason is not None)

    def abandon(self, unsent: Collection[QueuedLine]) -> None:
        """Record that these lines will never be sent.

        An entry with such a line is not stored if the line was pasted and may be a password.
        """
        if unsent and self._run_entry:
            self._run_entry.has_failed = True
        for line in unsent:
            if line.record:
                may_be_secret = line.is_pasted and not line.is_code and line.text.strip()
                line.record.verdicts.append(Verdict.DROP if may_be_secret else Verdict.STORE)
                line.record.drop_reason = "not all was sent"
        self._remember_finished()

    def _remember_finished(self) -> None:
        while self._records and len(self._records[0].verdicts) >= self._records[0].line_count:
            record = self._records.popleft()
            if record.role is EntryRole.ASIDE:
                continue
            if record.role is EntryRole.CONTINUATION and self._statement:
                entries = [self._join(self._statement, record)]
            else:
                entries = self._remember(record)
            self._statement = record
            if Verdict.DROP in record.verdicts:
                self._recorder.leave_unstored(entries, record.drop_reason)
            elif Verdict.PENDING in record.verdicts:
                self._pending_entries += entries
            else:
                self._recorder.store(entries)

    def _remember(self, record: EntryRecord) -> list[str]:
        """Put a new entry in the history list, or its parts if it has secret lines. Return them."""
        entries = []
        for text in filter(None, _parts_around_secrets(record)):
            entry = self._after_history_hooks(record, text)
            entries.append(self._recorder.remember(entry, self._with_newlines(text)))
        if record.run_entry:
            record.run_entry.in_history += entries or [""]
            record.run_entry.is_censored |= entries != [record.entry]
        if not entries:
            self._recorder.leave_out()
        return entries

    def _join(self, earlier: EntryRecord, record: EntryRecord) -> str:
        """Join an entry to the one before it in the history list, and return the result."""
        text = record.entry
        line = self._after_history_hooks(record, text) if text else ""
        if text is None or (text and not line) or set(NEVER_KEPT).intersection(record.verdicts):
            joined = self._recorder.remember_more("", None)
        else:
            joined = self._recorder.remember_more(line, self._with_newlines(text))
        if Verdict.DROP in earlier.verdicts:
            record.drop_reason = earlier.drop_reason
        record.verdicts = list({*earlier.verdicts, *record.verdicts})
        if record.run_entry:
            record.run_entry.in_history[-1:] = [joined]
            record.run_entry.is_censored |= line != text
        return joined

    def _after_history_hooks(self, record: EntryRecord, text: str) -> str:
        if record.for_history is not None:
            return record.for_history
        return rewritten(self._hooks.history, text) or ""

    def _with_newlines(self, text: str) -> str:
        return text.replace(self._newline_substitute, "\n") if self._newline_substitute else text


def _parts_around_secrets(record: EntryRecord) -> list[str]:
    """Return the runs of lines in an entry that remain when its secret lines are cut out."""
    if record.entry is None:
        return []
    if not any(verdict in NEVER_KEPT for verdict in record.verdicts):
        return [record.entry]
    lines = record.entry.split("\n")
    if len(lines) != record.line_count:
        return []  # It has been rewritten, so any line may be the secret.
    pairs = zip(lines, record.verdicts, strict=True)
    runs = groupby(pairs, lambda pair: pair[1] in NEVER_KEPT)
    return ["\n".join(line for line, _ in run) for is_secret, run in runs if not is_secret]
