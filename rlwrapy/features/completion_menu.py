"""This module shows completions in a grid under the line, to choose with TAB and the arrows."""

from ..editor.commands.completing import complete, find_matches, put_common_prefix, put_match
from ..editor.commands.listing import short_name
from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call, CommandRefused
from ..editor.view import Span, View
from ..render.styles import SELECTED, Styles
from ..terminal.capabilities import is_dumb
from ..text import backspace_start, visible, width
from .list_keys import ListKeys, list_height, read_action

_GAP = 2
_LONGEST_NOTE = 24


class _Menu:
    """A menu holds the matches for the word at the cursor, and which of them is selected."""

    def __init__(self, editor: Editor, key: str, styles: Styles) -> None:
        self._styles = styles
        self._keys = ListKeys()
        self._editor = editor
        self._key = key
        self._gather()

    def _gather(self) -> None:
        """Find the matches for the word at the cursor, measure them, and clear the selection."""
        self.completion, self.matches = find_matches(self._editor, "menu", self._key)
        self._names = [visible(short_name(self.completion, match)) for match in self.matches]
        described = self.completion.descriptions
        self._notes = [visible(described.get(match, ""))[:_LONGEST_NOTE] for match in self.matches]
        self._widest = self._name_width = max(map(width, self._names))
        if any(self._notes):
            self._widest += 1 + max(map(width, self._notes))
        self._selected: int | None = None

    def _row_count(self) -> int:
        """Return how many rows the grid needs for all the matches at the window's width."""
        columns = max((self._editor.columns - 1 + _GAP) // (self._widest + _GAP), 1)
        return -(-len(self.matches) // columns)

    def run(self) -> Reading[None]:
        """Handle keys until the user chooses a match, cancels, or presses a key the menu lacks."""
        editor = self._editor
        line = self._editor.line
        typed = line.text[self.completion.start : line.point]
        while True:
            keys, action = yield from read_action(editor, self._keys)
            rows = self._row_count()
            if step := {"next": 1, "previous": -1, "right": rows, "left": -rows}.get(str(action)):
                put_match(editor, self.completion, self._move(step), is_whole=False)
            elif action == "choose" and self._selected is not None:
                put_match(editor, self.completion, self.matches[self._selected], is_whole=True)
                return
            elif action == "cancel":
                line.replace(self.completion.start, line.point, typed)
                return
            elif action == "self-insert" or (action == "erase" and typed):
                if action == "erase":
                    line.delete(backspace_start(line.text, line.point), line.point)
                else:
                    line.insert(keys)
                if not self._narrow():
                    return
                typed = self.completion.word
            else:
                editor.keyboard.unread(keys)
                return

    def _move(self, step: int) -> str:
        """Move the selection by `step` matches, wrapping round, and return the selected match."""
        if self._selected is None:
            self._selected = 0 if step > 0 else len(self.matches) - 1
        else:
            self._selected = (self._selected + step) % len(self.matches)
        return self.matches[self._selected]

    def _narrow(self) -> bool:
        """Find the matches again after an edit. Return False if none remain or the word ended."""
        start = self.completion.start
        try:
            self._gather()
        except CommandRefused:
            return False
        return self.completion.start <= start

    def show(self, editor: Editor, view: View) -> None:
        """Add the visible rows of the menu to `view`, under the line."""
        rows = self._row_count()
        height = list_height(editor)
        top = max((self._selected or 0) % rows - height + 1, 0)
        view.hint = "", ""
        view.below = [self._row(row, rows) for row in range(top, min(top + height, rows))]
        if rows > height:
            view.below.append([(self._styles.faint, f"rows {top + 1}-{top + height} of {rows}")])

    def _row(self, row: int, rows: int) -> list[Span]:
        """Return the spans of one row of the grid. Matches run down columns of `rows` rows."""
        spans = []
        for index in range(row, len(self._names), rows):
            name = self._names[index]
            note = self._notes[index]
            spans.append((SELECTED if index == self._selected else "", name))
            if note:
                note = " " * (self._name_width + 1 - width(name)) + note
            spans.append((self._styles.faint, note))
            spans.append(("", " " * (self._widest + _GAP - width(name + note))))
        return spans[:-1]


def completion_menu(styles: Styles, editor: Editor, call: Call) -> Reading[None]:
    """Complete the word and, if several matches remain, offer them in a menu."""
    if is_dumb(editor.environ) or editor.rows == 1 or editor.settings.disable_completion:
        yield from complete(editor, call)
        return
    menu = _Menu(editor, call.key, styles)
    put_common_prefix(editor, menu.completion, menu.matches)
    if len(menu.matches) > 1:
        with editor.showing(menu.show), editor.line.undo_group():
            yield from menu.run()
