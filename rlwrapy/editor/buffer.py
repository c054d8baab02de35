"""This module holds the text being edited, with its cursor, its mark and its undo list."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from .. import limits
from ..text import encode

_TYPED_BYTES_PER_UNDO = 20  # This is the same as in Readline.
# More characters than this at once are taken for a paste, and are undone in one step.
_PASTE_THRESHOLD = 1000


class Edit(NamedTuple):
    """An edit records that the text `removed` was replaced by `inserted` at position `start`."""

    start: int
    removed: str
    inserted: str


class _Group(list[Edit]):
    """A group is a list of edits that are undone in one step. Later typing is never added to it."""


class Buffer:
    """A buffer holds the text being edited, and can undo and redo changes to it.

    `point` is the cursor, and `mark` is a saved position. Positions count characters and always lie
    within the text. `mark_active` is True while the region between the two is highlighted. `pasted`
    lists the (start, end) spans of the text that were pasted and not typed.
    """

    def __init__(self, text: str = "") -> None:
        self._text = str(text)
        self._point = len(text)
        self._mark = 0
        self._undo: list[list[Edit]] = []
        self._redo: list[list[Edit]] = []
        self._group_depth = 0
        self._may_extend = False  # This is True if typing can be added to the last edit.
        self.mark_active = False
        self.pasted: list[tuple[int, int]] = []

    @property
    def text(self) -> str:
        return self._text

    @text.setter
    def text(self, text: str) -> None:
        self.replace(0, len(self._text), text)

    @property
    def point(self) -> int:
        return self._point

    @point.setter
    def point(self, point: int) -> None:
        self._point = max(0, min(point, len(self._text)))

    @property
    def mark(self) -> int:
        return min(self._mark, len(self._text))

    @mark.setter
    def mark(self, mark: int) -> None:
        self._mark = max(0, mark)

    @property
    def region(self) -> tuple[int, int]:
        """Return the start and end of the text between the mark and the cursor."""
        return min(self.mark, self._point), max(self.mark, self._point)

    @property
    def modified(self) -> bool:
        """Return True if the buffer has an edit that can be undone."""
        return any(self._undo)

    def __len__(self) -> int:
        return len(self._text)

    @property
    def at_end(self) -> bool:
        return self._point == len(self._text)

    def select(self, mark: int, point: int) -> None:
        """Set the mark and the cursor, and highlight the region until the next command."""
        self.mark = mark
        self.point = point
        self.mark_active = True

    def insert(self, text: str) -> None:
        self.replace(self._point, self._point, text)

    def paste(self, text: str) -> None:
        """Insert `text` at the cursor, and record its span in `pasted`."""
        start = self._point
        self.insert(text)
        if not text:
            return
        if self.pasted and self.pasted[-1][1] == start:
            start = self.pasted.pop()[0]
        self.pasted.append((start, self._point))

    def type(self, text: str) -> None:
        """Insert `text` as if typed key by key. Undo removes about twenty keys at a time."""
        if len(text) > _PASTE_THRESHOLD:
            self.insert(text)
            return
        start = self._point
        self._splice(start, start, text)
        index = 0
        if text:
            self._redo.clear()
        while index < len(text):
            last = self._undo[-1][-1] if self._may_extend else None
            if last and last.start + len(last.inserted) == start + index:
                room = max(_TYPED_BYTES_PER_UNDO - len(encode(last.inserted)), 0)
                if more := _leading_ascii(text[index : index + room]):
                    self._undo[-1][-1] = Edit(last.start, "", last.inserted + more)
                    index += len(more)
                    continue
            self._record(Edit(start + index, "", text[index]))
            index += 1

    def delete(self, start: int, end: int) -> str:
        """Remove and return the text between two positions, which may be given in either order."""
        start, end = sorted((max(start, 0), max(end, 0)))
        removed = self._text[start:end]
        point = self._point
        mark = self._mark
        self.replace(start, end, "")
        self.point = point if point < start else max(start, point - len(removed))
        self._mark = min(mark, len(self._text))
        return removed

    def replace(self, start: int, end: int, text: str) -> None:
        """Replace a span with `text`, as one undo step, and leave the cursor after the new text."""
        start = max(0, min(start, len(self._text)))
        end = max(start, end)
        removed = self._text[start:end]
        self._splice(start, end, text)
        if removed or text:
            self._record(Edit(start, removed, text))

    def begin_group(self) -> None:
        """Start collecting edits into one undo step, until `end_group`. Groups may be nested."""
        if not self._group_depth:
            self._undo.append(_Group())
        self._group_depth += 1
        self._may_extend = False

    def end_group(self) -> None:
        """Close the group that `begin_group` opened. An empty group leaves no undo step."""
        if self._group_depth:
            self._group_depth -= 1
            if not self._group_depth and not self._undo[-1]:
                self._undo.pop()
        self._may_extend = False

    @contextmanager
    def undo_group(self) -> Iterator[None]:
        """Make all the edits inside a `with` block one undo step."""
        self.begin_group()
        try:
            yield
        finally:
            self.end_group()

    def undo(self) -> bool:
        """Undo the last step. Return False if there is nothing to undo."""
        while self._group_depth:
            self.end_group()
        if not self._undo:
            return False
        self._redo.append(self._undo.pop())
        for start, removed, inserted in reversed(self._redo[-1]):
            self._splice(start, start + len(inserted), removed)
        self._mark = self.mark
        last = self._undo[-1] if self._undo else _Group()
        self._may_extend = not isinstance(last, _Group) and not last[0].removed
        return True

    def redo(self) -> bool:
        """Redo the step that was undone last. Return False if there is nothing to redo."""
        if not self._redo or self._group_depth:
            return False
        self._undo.append(self._redo.pop())
        for start, removed, inserted in self._undo[-1]:
            self._splice(start, start + len(removed), inserted)
        self._may_extend = False
        return True

    def clear_undo(self) -> None:
        self._undo = []
        self._redo = []
        self._group_depth = 0
        self._may_extend = False

    def _splice(self, start: int, end: int, text: str) -> None:
        """Replace a span with `text` and update the cursor and `pasted`, without recording undo."""
        if text:
            limits.check_line_length(len(self._text) - (end - start) + len(text))
        if start == len(self._text):
            whole = self._text
            self._text = ""
            whole += text  # With no other reference to it, CPython extends the string in place.
            self._text = whole
        else:
            self._text = self._text[:start] + text + self._text[end:]
        self._point = start + len(text)
        if self.pasted:
            shift = self._point - end
            before = [(low, min(high, start)) for low, high in self.pasted if low < start]
            after = [
                (max(low, end) + shift, high + shift) for low, high in self.pasted if high > end
            ]
            self.pasted = before + after

    def _record(self, edit: Edit) -> None:
        if self._group_depth:
            self._undo[-1].append(edit)
        else:
            self._undo.append([edit])
        self._redo.clear()
        self._may_extend = not edit.removed


def _leading_ascii(text: str) -> str:
    if text.isascii():
        return text
    return text[: next(index for index, character in enumerate(text) if not character.isascii())]
