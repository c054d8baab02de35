"""This module tracks which history entry is being edited, and the edits made to entries."""

from functools import partial

from ..history.entries import History
from ..text import fold_case
from .buffer import Buffer


class HistoryCursor:
    """A history cursor moves through a history, and gives each entry it visits its own buffer.

    `line` is the current buffer. Edits stay in the buffers; the history itself is never changed.
    """

    def __init__(self, history: History) -> None:
        self.history = history
        # This maps an entry's number to its original text and its buffer.
        self._edits: dict[int, tuple[str, Buffer]] = {}
        self._number: int | None = None
        self._new_line = self.line = Buffer()
        # This is the entry on which the next line starts: its number, and a list that holds its
        # text if the entry exists.
        self._next: tuple[int, list[str]] | None = None

    @property
    def position(self) -> int:
        """Return the index of the entry being edited, or the history's length for a new line."""
        size = len(self.history)
        return size if self._number is None else max(0, min(self._number - self.history.base, size))

    @property
    def in_history(self) -> bool:
        """Return True if a history entry is being edited, and False for a new line."""
        return self._number is not None

    def start(self, revert_all: bool) -> None:
        """Begin a new line, and drop the edits to the current entry (or to all: `revert_all`)."""
        if revert_all:
            self._edits.clear()
        elif self._number is not None:
            self._edits.pop(self._number, None)
        self._number = None
        self._new_line = self.line = Buffer()
        if self._next is not None:
            (number, text) = self._next
            self._next = None
            position = max(number - self.history.base, 0)
            # Adding the last line to the history may have removed earlier copies of it and moved
            # the entry down, so look for the entry by its text.
            nearest = (p for p in range(position, -1, -1) if self.history[p : p + 1] == text)
            self.go_to(next(nearest, position) if text else position)

    def start_next_on(self, number: int) -> None:
        """Make the next line start on the entry that currently has this number."""
        position = max(number - self.history.base, 0)
        self._next = number, self.history[position : position + 1]

    def go_to(self, position: int) -> None:
        """Make the entry at `position` the current line. Past the last entry is the new line."""
        previous = self.line
        self._edits = {number: e for number, e in self._edits.items() if e[1].modified}
        if position >= len(self.history):
            self._number = None
            self.line = self._new_line
        else:
            self._number = self.history.base + position
            original = self.history[position]
            edited = self._edited(position)
            self.line = Buffer(original) if edited is None else edited
            self._edits[self._number] = original, self.line
        self.line.mark = previous.mark
        self.line.mark_active = False

    def text_at(self, position: int) -> str:
        """Return the text of the entry at `position`, including any edits made to it."""
        if position >= len(self.history):
            return self._new_line.text
        edited = self._edited(position)
        return self.history[position] if edited is None else edited.text

    def find(
        self, text: str, start: int, forward: bool, prefix: bool = False, ignore_case: bool = False
    ) -> int | None:
        """Return the index of the nearest entry that holds `text`, or None if there is none.

        This is like `History.find`, but it searches the edited text of entries that were edited.
        """
        history = self.history
        step = 1 if forward else -1
        fold = fold_case if ignore_case else str
        find = partial(history.find, text, forward=forward, prefix=prefix, ignore_case=ignore_case)

        def matches(position: int) -> bool:
            line = fold(self.text_at(position))
            return line.startswith(fold(text)) if prefix else fold(text) in line

        found = find(start)
        while found is not None and not matches(found):
            found = find(found + step)
        edited = (number - history.base for number in self._edits)
        ahead = [p for p in edited if 0 <= p < len(history) and (p - start) * step >= 0]
        candidates = [*filter(matches, ahead), *([] if found is None else [found])]
        return min(candidates, key=lambda position: position * step, default=None)

    def _edited(self, position: int) -> Buffer | None:
        """Return the buffer that holds edits to the entry at `position`, or None."""
        original, buffer = self._edits.get(self.history.base + position, (None, None))
        # Removing entries renumbers those after them, and an edit must not move to a neighbour.
        return buffer if original == self.history[position] else None
