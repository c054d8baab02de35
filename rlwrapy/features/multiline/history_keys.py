"""This module makes Up and Down move between an entry's lines before they move in the history."""

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command
from ...text import graphemes, line_span, step

_ARROWS = {"\x1b[A": -1, "\x1bOA": -1, "\x1b[B": 1, "\x1bOB": 1}
_PAGE_KEYS = ("\x1b[5~", "\x1b[6~")
# These commands step through the history: -1 is towards older entries, and 1 towards newer ones.
_STEPS = {
    "previous-history": -1, "history-search-backward": -1, "history-substring-search-backward": -1,
    "next-history": 1, "history-search-forward": 1, "history-substring-search-forward": 1,
}  # fmt: skip
# These history commands have no such direction, but an arrow key may be bound to them.
_JUMPS = """
    beginning-of-history end-of-history reverse-search-history forward-search-history
    non-incremental-reverse-search-history non-incremental-forward-search-history
    non-incremental-reverse-search-history-again non-incremental-forward-search-history-again
"""


class _Walk:
    """This records whether the user is stepping through the history, between commands."""

    # True if the last step went to another history entry, and not to a line within an entry.
    is_on = False


def share_history_keys(editor: Editor) -> None:
    """Wrap the editor's history commands so that they first move between the lines of an entry."""
    directions = dict.fromkeys(_JUMPS.split(), 0) | _STEPS
    if "fuzzy-search-history" in editor.commands.added:
        directions["fuzzy-search-history"] = 0
    for name, direction in directions.items():
        editor.add_command(name, _within_entry_first(editor.commands[name], direction))


def _within_entry_first(history_move: Command, usual_direction: int) -> Command:
    """Return a command that moves one line up or down, or else runs `history_move`.

    `history_move` runs if there is no such line, or if the user is already stepping through the
    history. `usual_direction` is -1 for up, 1 for down or 0 for neither. An arrow key overrides it.
    """

    def move(editor: Editor, call: Call) -> Reading[None]:
        walk = editor.memory(_Walk)
        line = editor.line
        text = line.text
        is_walking = walk.is_on and editor.last_command in _STEPS
        direction = _ARROWS.get(call.keys, usual_direction)
        start, end = line_span(text, line.point)
        neighbour = end + 1 if direction > 0 else start - 1
        is_plain_step = direction and call.count == 1 and call.keys not in _PAGE_KEYS
        if is_plain_step and not is_walking and 0 <= neighbour <= len(text):
            column = sum(1 for _ in graphemes(text[start : line.point]))
            start, end = line_span(text, neighbour)
            line.point = min(step(text, start, column), end)
            walk.is_on = False
            return
        was_in_history = editor.recall.in_history
        yield from history_move(editor, call) or ()
        is_back = was_in_history and not editor.recall.in_history
        walk.is_on = (is_walking or editor.line.text != text) and not is_back

    return move
