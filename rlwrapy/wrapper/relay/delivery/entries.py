"""From an accepted entry to its lines, by way of the hooks, the history and the word list.

A typed entry takes that way at once. Any line of a pasted one may turn out to be a password, so
each is kept from everyone until the child is about to read it.
"""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from ...extensions.hooks import Hooks, rewritten


class Record:
    """What is to be remembered of one entry."""

    __slots__ = ("is_forgotten", "lines", "unsent")

    def __init__(self, lines: list[str], unsent: int, is_forgotten: bool) -> None:
        self.lines, self.unsent, self.is_forgotten = lines, unsent, is_forgotten


class Keeper(NamedTuple):
    """Where entries are kept."""

    remember: Callable[[str], None]
    learn_words: Callable[[str], None] | None = None
    censor: Callable[[str], str] | None = None  # given every entry, in order


class Line(NamedTuple):
    text: str
    is_pasted: bool = False
    is_secret: bool = False
    record: Record | None = None  # set until the hooks have seen the line


class Entries:
    def __init__(self, hooks: Hooks, newline_substitute: str | None, keeper: Keeper) -> None:
        self._hooks, self._newline_substitute, self._keeper = hooks, newline_substitute, keeper
        self._records: deque[Record] = deque()

    def accept_typed(self, entry: str, is_forgotten: bool) -> list[Line]:
        """The lines to send; none if a hook drops the entry."""
        self._records.append(Record([entry], 0, is_forgotten))
        self._store_finished()
        return self._rewrite(entry, is_pasted=False)

    def accept_pasted(self, entry: str, is_forgotten: bool) -> list[Line]:
        """Lines that must each go through `disclose` or `withhold`."""
        texts = entry.split("\n")
        self._records.append(record := Record([], len(texts), is_forgotten))
        return [Line(text, True, False, record) for text in texts]

    def disclose(self, text: str, record: Record) -> list[Line]:
        """A pasted line is no secret. Returns the lines to send for it."""
        record.lines.append(text)
        self.withhold(record)
        return self._rewrite(text, is_pasted=True)

    def withhold(self, record: Record) -> None:
        """A pasted line goes to the child and nowhere else."""
        record.unsent -= 1
        if not record.unsent:
            self._store_finished()

    def announce_secret(self) -> None:
        for hook in self._hooks.secret:
            hook()

    def abandon(self) -> None:
        """The lines that wait will never be read, so nobody can say that they are no secrets."""
        for record in self._records:
            record.unsent = 0
        self._store_finished()

    def _store_finished(self) -> None:
        while self._records and not self._records[0].unsent:
            record, keeper = self._records.popleft(), self._keeper
            text = "\n".join(record.lines)
            whole = self._with_newlines(text)
            kept = keeper.censor(whole) if keeper.censor else whole
            if record.is_forgotten or (whole and not kept):
                continue
            text = text if kept == whole else kept
            if entry := rewritten(self._hooks.history, text):
                keeper.remember(entry)
            if keeper.learn_words:
                keeper.learn_words(kept)

    def _rewrite(self, text: str, is_pasted: bool) -> list[Line]:
        result = rewritten(self._hooks.input, self._with_newlines(text))
        return [] if result is None else [Line(each, is_pasted) for each in result.split("\n")]

    def _with_newlines(self, text: str) -> str:
        return text.replace(self._newline_substitute, "\n") if self._newline_substitute else text
