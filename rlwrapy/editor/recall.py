"""Where in the history the editor is, and the edits that were made to entries on the way."""

from ..history.entries import History
from .buffer import Buffer


class Recall:
    """Each visited entry gets a buffer of its own; the history itself is never changed."""

    def __init__(self, history: History) -> None:
        self.history = history
        self._edits: dict[int, tuple[str, Buffer]] = {}  # by entry number: original, and buffer
        self._number: int | None = None
        self._new_line = self.line = Buffer()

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

    def show_new_line(self) -> None:
        """Edit a copy of the line that was being typed, without leaving this place in history."""
        if self.in_history:
            self.line = Buffer(self._new_line.text)

    def text_at(self, position: int) -> str:
        if position >= len(self.history):
            return self._new_line.text
        edited = self._edited(position)
        return self.history[position] if edited is None else edited.text

    def find(self, text: str, start: int, forward: bool, prefix: bool = False) -> int | None:
        """As `History.find`, but entries are taken as they have been edited."""

        def matches(position: int) -> bool:
            line = self.text_at(position)
            return line.startswith(text) if prefix else text in line

        step, history = 1 if forward else -1, self.history
        found = history.find(text, start, forward=forward, prefix=prefix)
        while found is not None and not matches(found):
            found = history.find(text, found + step, forward=forward, prefix=prefix)
        edited = (number - history.base for number in self._edits)
        ahead = [p for p in edited if 0 <= p < len(history) and (p - start) * step >= 0]
        candidates = [*filter(matches, ahead), *([] if found is None else [found])]
        return min(candidates, key=lambda position: position * step, default=None)

    def _edited(self, position: int) -> Buffer | None:
        original, buffer = self._edits.get(self.history.base + position, (None, None))
        # Removing entries renumbers those after them, and an edit must not move to a neighbour.
        return buffer if original == self.history[position] else None
