"""This module shows a list of entries under the line, and narrows it as the user types.

The history picker and the list of this run's entries are both made from it.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple, Protocol

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.view import Span, View, no_colours, replace_text, with_last_line
from ..render.styles import MARKED, SELECTED, Styles
from ..terminal.capabilities import is_dumb
from ..text import visible
from .fuzzy_match import matched_positions
from .list_keys import ListKeys, edited, list_height, read_action

_STEPS = {"next": 1, "previous": -1}
_KEYS_NOTE = "({:,} marked *; TAB marks or unmarks one, C-a all; Enter saves, C-g cancels)"


class Choice(NamedTuple):
    """A Choice is one entry of a picker. Its `number` tells it from others with the same text."""

    text: str
    number: int = 0


class Choices(Protocol):
    """Choices are the entries that a picker lists."""

    def matching(self, query: str) -> Iterator[list[Choice]]:
        """Yield the entries that match `query`, best first, in batches that are quick to find."""

    def read_ahead(self) -> bool:
        """Do a little work that speeds up later searches. Return False if none was left."""

    def can_mark(self, choice: Choice) -> bool:
        """Return True if the user may mark this entry."""


class Picker:
    """A picker holds the query, the entries found for it, the selected one and the marked ones.

    `title` is shown in place of the prompt. `other_keys` maps more keys to the names of actions,
    which `run` leaves to its caller. Only a picker that `has_marks` lets TAB mark an entry.
    """

    def __init__(
        self,
        editor: Editor,
        styles: Styles,
        choices: Choices,
        title: str,
        other_keys: dict[str, str],
        has_marks: bool,
    ) -> None:
        self._editor = editor
        self._styles = styles
        self._choices = choices
        self._title = title
        self._other_actions = set(other_keys.values())
        self._keys = ListKeys()
        self._keys.update({"\x12": "next", **other_keys})
        if has_marks:
            self._keys.update({"\t": "mark", "\x01": "mark-all"})
        self.marked: set[Choice] = set()
        self.explains_marks = False  # Once this is True, a line under the list names the keys.
        self._set_query("")

    def selection(self) -> Choice | None:
        """Return the selected entry, or None if nothing matches."""
        self._select(self._selected)
        return self._matches[self._selected] if self._matches else None

    def refresh(self) -> None:
        """Search again, because the entries have changed. The selection keeps its place."""
        selected = self._selected
        self._set_query(self._query)
        self._select(selected)

    def run(self) -> Reading[str]:
        """Handle keys until one asks for "choose", "cancel" or one of `other_keys`. Return that."""
        editor = self._editor
        with editor.showing(self._show):
            while True:
                yield from self._search_until_key()
                keys, action = yield from read_action(editor, self._keys)
                if action in ("choose", "cancel", *self._other_actions):
                    return str(action)
                if action in _STEPS:
                    self._select(self._selected + _STEPS[str(action)])
                elif action == "mark":
                    self._toggle_selected()
                elif action == "mark-all":
                    self._toggle_all()
                elif (query := (yield from edited(editor, self._query, keys, action))) is not None:
                    self._set_query(query)

    def _search_until_key(self) -> Reading[None]:
        """Search until the list is full or a key comes. The host redraws between the batches."""
        editor = self._editor
        while not editor.keyboard.pending and (
            self._search(self._selected + list_height(editor)) or self._choices.read_ahead()
        ):
            yield from editor.pause(0)

    def _set_query(self, query: str) -> None:
        """Start a new search for `query`, and select its first match."""
        self._query = query
        self._selected = 0
        self._matches: list[Choice] = []
        self._batches: Iterator[list[Choice]] | None = self._choices.matching(query)

    def _search(self, wanted: float) -> bool:
        """Search one more batch. Return False instead if `wanted` matches, or all, are known."""
        if self._batches is None or len(self._matches) >= wanted:
            return False
        batch = next(self._batches, None)
        if batch is None:
            self._batches = None
        self._matches += batch or []
        return True

    def _select(self, index: int) -> None:
        """Select the match at `index`, or the nearest that exists, and search further if needed."""
        while self._search(index + 1):
            pass
        self._selected = max(0, min(index, len(self._matches) - 1))

    def _toggle_selected(self) -> None:
        """Mark or unmark the selected entry, and select the next."""
        if (choice := self.selection()) and self._choices.can_mark(choice):
            self.marked ^= {choice}
        else:
            self._editor.ring_bell()
        self._select(self._selected + 1)

    def _toggle_all(self) -> None:
        """Unmark all the entries that match or, if none of them is marked, mark them."""
        while self._search(float("inf")):
            pass
        matches = set(filter(self._choices.can_mark, self._matches))
        self.marked = self.marked - matches if self.marked & matches else self.marked | matches

    def _show(self, editor: Editor, view: View) -> None:
        """Change `view` to show the query in place of the line, with the matches under it."""
        view.prompt = with_last_line(editor.prompt, f"({self._title}) ")
        replace_text(view, self._query)
        view.colours_of = no_colours
        if is_dumb(editor.environ) or editor.rows == 1:
            for choice in self._matches[self._selected : self._selected + 1]:
                view.text += "  -> " + ("* " if choice in self.marked else "") + choice.text
            return
        self.explains_marks |= bool(self.marked)
        note = (
            _KEYS_NOTE.format(len(self.marked)) if self.explains_marks and editor.rows > 3 else ""
        )
        height = min(list_height(editor), editor.rows - 3) if note else list_height(editor)
        top = max(self._selected - height + 1, 0)
        shown = enumerate(self._matches[top : top + height], top)
        view.below = [self._row(choice, index == self._selected) for index, choice in shown]
        if not view.below and self._batches is None:
            view.below = [[(self._styles.faint, "  no match")]]
        if note:
            view.below.append([(self._styles.faint, note)])

    def _row(self, choice: Choice, is_selected: bool) -> list[Span]:
        """Return the spans of one row of the list, with the characters that match highlighted."""
        line = choice.text[: self._editor.columns].replace("\n", " ")
        base = SELECTED if is_selected else ""
        positions = matched_positions(line, self._query)
        row = [(base, (">" if is_selected else " ") + ("*" if choice in self.marked else " "))]
        for is_match, run in groupby(enumerate(line), lambda cell: cell[0] in positions):
            text = "".join(character for _, character in run)
            row.append((base + MARKED if is_match else base, visible(text)))
        return row
