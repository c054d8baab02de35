"""From an accepted entry to its lines, by way of the hooks, the history and the word list.

A typed entry is remembered at once. A pasted one is when its last line has gone, as far as
`doubts` trusts its lines.
"""

from collections import deque
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple, Protocol

from ...extensions.hooks import Hooks, rewritten
from .doubts import Trust


class Keeper(Protocol):
    """Where entries are kept: in memory, and on disk."""

    def remember(self, entry: str, whole: str) -> None: ...
    def store(self, entry: str) -> None: ...
    def is_unstored(self, entry: str) -> bool: ...
    def conceal(self, line: str) -> None: ...
    def suspect(self, text: str) -> None: ...
    def clear_suspects(self) -> None: ...
    def hold_log(self, is_held: bool) -> None: ...


class Record:
    """An entry that is yet to be remembered, with the trust in each line that has gone."""

    def __init__(self, entry: str) -> None:
        self.entry, self.line_count, self.trusts = entry, 0, list[Trust]()
        self.for_history: str | None = None  # if the hooks have had their turn


class Line(NamedTuple):
    text: str
    record: Record | None = None  # if it was pasted
    is_secret: bool = False
    is_code: bool = False  # it goes on from the line before, so that it can answer no question


class Entries:
    def __init__(self, hooks: Hooks, newline_substitute: str | None, keeper: Keeper) -> None:
        self._hooks, self._newline_substitute, self._keeper = hooks, newline_substitute, keeper
        self._records: deque[Record] = deque()
        self._unjudged_lines: list[str] = []
        self._unjudged_entries: list[str] = []
        self.split: Callable[[str], list[tuple[str, bool]]] = _plain_lines  # each with `is_code`

    def accept(self, entry: str, is_pasted: bool, is_forgotten: bool = False) -> list[Line]:
        """The lines to send; none if a hook drops the entry."""
        is_pasted = is_pasted or ("\n" in entry and self._keeper.is_unstored(entry))
        self._records.append(record := Record("" if is_forgotten else entry))
        if not is_pasted:
            self._remember_finished()  # filters count on the history's turn coming first
        elif record.entry and "\n" not in entry:  # it has no line to be left out as a secret
            record.for_history = rewritten(self._hooks.history, entry) or ""
        result = rewritten(self._hooks.input, self._with_newlines(entry))
        texts = [] if result is None else self.split(result)
        if is_pasted:
            record.line_count = len(texts) or 1
            record.trusts = [] if texts else [Trust.CLEAR]
            self._remember_finished()
        return [
            Line(text, record if is_pasted else None, is_code=is_code) for text, is_code in texts
        ]

    def note_sent(self, text: str, record: Record, trust: Trust) -> None:
        record.trusts.append(trust)
        if trust >= Trust.DOUBTFUL:
            self._keeper.conceal(text)
        elif trust is Trust.ON_PROBATION:
            self._unjudged_lines.append(text)
            self._keeper.hold_log(True)
        self._remember_finished()

    def note_secret(self, text: str) -> None:
        self._keeper.conceal(text)
        for hook in self._hooks.secret:
            hook()

    def settle(self, verdict: Trust) -> None:
        """The verdict on all the lines that are on probation."""
        for record in self._records:
            record.trusts = [verdict if t is Trust.ON_PROBATION else t for t in record.trusts]
        if verdict is Trust.CLEAR:
            for entry in self._unjudged_entries:
                self._keeper.store(entry)
        else:
            for text in self._unjudged_lines:
                self._keeper.conceal(text)
        self._unjudged_lines, self._unjudged_entries = [], []
        self._keeper.hold_log(False)

    def abandon(self) -> None:
        """The lines that wait will never be read, so nobody can say that they are no secrets."""
        for record in self._records:
            record.trusts += [Trust.DOUBTFUL] * (record.line_count - len(record.trusts))
        self._remember_finished()

    def _remember_finished(self) -> None:
        while self._records and len(self._records[0].trusts) == self._records[0].line_count:
            record = self._records.popleft()
            trust = max((t for t in record.trusts if t is not Trust.SECRET), default=Trust.CLEAR)
            for text in filter(None, _parts_around_secrets(record)):
                if (entry := record.for_history) is None:
                    entry = rewritten(self._hooks.history, text) or ""
                self._keeper.remember(entry, self._with_newlines(text))
                if trust is Trust.CLEAR:
                    self._keeper.store(entry)
                elif trust is Trust.ON_PROBATION:
                    self._unjudged_entries.append(entry)

    def _with_newlines(self, text: str) -> str:
        return text.replace(self._newline_substitute, "\n") if self._newline_substitute else text


def _plain_lines(entry: str) -> list[tuple[str, bool]]:
    return [(line, False) for line in entry.split("\n")]


def _parts_around_secrets(record: Record) -> list[str]:
    if Trust.SECRET not in record.trusts:
        return [record.entry]
    lines = record.entry.split("\n")
    if len(lines) != record.line_count:
        return []  # it has been rewritten, so any line may be the secret
    runs = groupby(zip(lines, record.trusts, strict=True), lambda pair: pair[1] is Trust.SECRET)
    return ["\n".join(line for line, _ in run) for is_secret, run in runs if not is_secret]
