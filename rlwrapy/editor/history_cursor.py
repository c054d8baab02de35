"""Where in the history the editor is, and the edits that were made to entries on the way."""

from functools import partial

from ..history.entries import History
from ..text import fold_case
from .buffer import Buffer


class HistoryCursor:
    """Each visited entry gets a buffer of its own; the history itself is never changed."""

    def __init__(self, history: History) -> None:
        self.history = history
        self._edits: dict[int, tuple[str, Buffer]] = {}  # by entry number: original, and buffer
        self._number: int | None = None
        self._new_line = self.line = Buffer()
        self._next: tuple[int, list[str]] | None = None  # an entry's number and, if any, its text

    @property
    def position(self) -> int:
        """The index of the entry being edited; the length of the history for a new line."""
        size = len(self.history)
        return size if self._number is None else max(0, min(self._number - self.history.base, size))

    @property
    def in_history(self) -> bool:
        return self._number is not None

    def start(self, revert_all: bool) -> None:
        """Begin a new line. The entry that was being edited goes back to what it was."""
        if revert_all:
            self._edits.clear()
        elif self._number is not None:
            self._edits.pop(self._number, None)
        self._number = None
        self._new_line = self.line = Buffer()
        if self._next is not None:
            (number, text), self._next = self._next, None
            position = max(number - self.history.base, 0)
            # Remembering the last line may have removed earlier copies of it.
            nearest = (p for p in range(position, -1, -1) if self.history[p : p + 1] == text)
            self.go_to(next(nearest, position) if text else position)

    def start_next_on(self, number: int) -> None:
        """Have the next line start on the entry that has this number now."""
        position = max(number - self.history.base, 0)
        self._next = number, self.history[position : position + 1]

    def go_to(self, position: int) -> None:
        previous = self.line
        self._edits = {number: e for number, e in self._edits.items() if e[1].modified}
        if position >= len(self.history):
            self._number, self.line = None, self._new_line
        else:
            self._number, original = self.history.base + position, self.history[position]
            edited = self._edited(position)
            self.line = Buffer(original) if edited is None else edited
            self._edits[self._number] = original, self.line
        self.line.mark, self.line.mark_active = previous.mark, False

    def text_at(self, position: int) -> str:
        if position >= len(self.history):
            return self._new_line.text
        edited = self._edited(position)
        return self.history[position] if edited is None else edited.text

    def find(
        self, text: str, start: int, forward: bool, prefix: bool = False, ignore_case: bool = False
    ) -> int | None:
        """As `History.find`, but entries are taken as they have been edited."""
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
        original, buffer = self._edits.get(self.history.base + position, (None, None))
        # Removing entries renumbers those after them, and an edit must not move to a neighbour.
        return buffer if original == self.history[position] else None
