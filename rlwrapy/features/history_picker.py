"""This module shows a list of history entries under the line, and narrows it as the user types."""

from collections.abc import Iterator
from itertools import groupby

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.keyreading import read_paste
from ..editor.registry import Call
from ..editor.view import Span, View, no_colours, replace_text, with_last_line
from ..render.styles import MARKED, SELECTED, Styles
from ..terminal.capabilities import is_dumb
from ..text import previous_boundary, visible
from .forget_entry import EntryRemover
from .fuzzy_match import Ranker, matched_positions
from .list_keys import ListKeys, list_height, read_action

_STEPS = {"next": 1, "previous": -1}


class _Picker:
    """A picker holds the query, the entries found for it so far, and which of them is selected."""

    def __init__(self, editor: Editor, styles: Styles, remover: EntryRemover) -> None:
        self._styles = styles
        self._remover = remover
        self._editor = editor
        self._keys = ListKeys()
        self._keys.update(dict.fromkeys(editor.keymap.keys_for("forget-history-entry"), "forget"))
        self._ranker = Ranker(reversed(editor.history))
        self._set_query("")

    def _set_query(self, query: str) -> None:
        """Start a new search for `query`, and select its first match."""
        self._query = query
        self._selected = 0
        self._matches: list[str] = []
        self._batches: Iterator[list[str]] | None = self._ranker.rank(query)

    def _search(self, wanted: int) -> bool:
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

    def run(self) -> Reading[str | None]:
        """Handle keys until the user chooses or cancels, and return the chosen entry or None."""
        editor = self._editor
        while True:
            # The host redraws between batches of the search, and a key interrupts the search.
            while not editor.keyboard.pending and (
                self._search(self._selected + list_height(editor)) or self._ranker.read_ahead()
            ):
                yield from editor.pause(0)
            keys, action = yield from read_action(editor, self._keys)
            if action == "cancel":
                return None
            if action == "choose":
                self._select(self._selected)
                return self._matches[self._selected] if self._matches else None
            if action in _STEPS or keys == "\x12":
                self._select(self._selected + _STEPS.get(str(action), 1))
            elif action == "self-insert":
                self._set_query(self._query + keys)
            elif action == "paste":
                self._set_query(self._query + (yield from read_paste(editor.keyboard)))
            elif action == "erase":
                self._set_query(self._query[: previous_boundary(self._query, len(self._query))])
            elif action == "erase-word":
                self._set_query(self._query[: self._query.rstrip().rfind(" ") + 1])
            elif action == "clear":
                self._set_query("")
            elif action == "forget":
                self._forget_selected()

    def _forget_selected(self) -> None:
        """Remove the selected entry from the history, and search again with the same query."""
        editor = self._editor
        self._select(selected := self._selected)
        if self._matches:
            self._remover.forget(editor, self._matches[self._selected])
            self._ranker = Ranker(reversed(editor.history))
            self._set_query(self._query)
            self._select(selected)

    def show(self, editor: Editor, view: View) -> None:
        """Change `view` to show the query in place of the line, with the matches under it."""
        query = self._query
        height = list_height(editor)
        view.prompt = with_last_line(editor.prompt, "(history) ")
        replace_text(view, query)
        view.colours_of = no_colours
        if is_dumb(editor.environ) or editor.rows == 1:
            view.text += "  -> " + "".join(self._matches[self._selected : self._selected + 1])
            return
        top = max(self._selected - height + 1, 0)
        shown = enumerate(self._matches[top : top + height], top)
        view.below = [self._row(line, index == self._selected) for index, line in shown]
        if not view.below and self._batches is None:
            view.below = [[(self._styles.faint, "  no match")]]

    def _row(self, line: str, is_selected: bool) -> list[Span]:
        """Return the spans of one row of the list, with the characters that match highlighted."""
        line = line[: self._editor.columns].replace("\n", " ")
        base = SELECTED if is_selected else ""
        positions = matched_positions(line, self._query)
        row = [(base, "> " if is_selected else "  ")]
        for is_match, run in groupby(enumerate(line), lambda cell: cell[0] in positions):
            text = "".join(character for _, character in run)
            row.append((base + MARKED if is_match else base, visible(text)))
        return row


def fuzzy_search_history(
    styles: Styles, remover: EntryRemover, editor: Editor, call: Call
) -> Reading[None]:
    """Pick a history entry by typing any parts of it, in any order."""
    picker = _Picker(editor, styles, remover)
    with editor.showing(picker.show):
        chosen = yield from picker.run()
    if chosen is not None:
        editor.line.text = chosen
