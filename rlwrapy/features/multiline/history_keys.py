"""Up and Down move inside an entry of several lines before they move through the history."""

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command
from ...text import graphemes, line_span, step

_ARROWS = {"\x1b[A": -1, "\x1bOA": -1, "\x1b[B": 1, "\x1bOB": 1}
_PAGE_KEYS = ("\x1b[5~", "\x1b[6~")
# Commands that step through the history, and which way; and others that an arrow may be bound to.
_STEPS = {
    "previous-history": -1, "history-search-backward": -1, "history-substring-search-backward": -1,
    "next-history": 1, "history-search-forward": 1, "history-substring-search-forward": 1,
}  # fmt: skip
_JUMPS = """
    beginning-of-history end-of-history reverse-search-history forward-search-history
    non-incremental-reverse-search-history non-incremental-forward-search-history
    non-incremental-reverse-search-history-again non-incremental-forward-search-history-again
"""


class _Walk:
    is_on = False  # the last step was through the history, and not inside an entry


def share_history_keys(editor: Editor) -> None:
    directions = dict.fromkeys(_JUMPS.split(), 0) | _STEPS
    if "fuzzy-search-history" in editor.commands.added:
        directions["fuzzy-search-history"] = 0
    for name, direction in directions.items():
        editor.add_command(name, _within_entry_first(editor.commands[name], direction))


def _within_entry_first(history_move: Command, usual_direction: int) -> Command:
    def move(editor: Editor, call: Call) -> Reading[None]:
        walk, line = editor.memory(_Walk), editor.line
        text, is_walking = line.text, walk.is_on and editor.last_command in _STEPS
        direction = _ARROWS.get(call.keys, usual_direction)
        start, end = line_span(text, line.point)
        neighbour = end + 1 if direction > 0 else start - 1
        is_plain_step = direction and call.count == 1 and call.keys not in _PAGE_KEYS
        if is_plain_step and not is_walking and 0 <= neighbour <= len(text):
            column = sum(1 for _ in graphemes(text[start : line.point]))
            start, end = line_span(text, neighbour)
            line.point, walk.is_on = min(step(text, start, column), end), False
            return
        was_in_history = editor.recall.in_history
        yield from history_move(editor, call) or ()
        is_back = was_in_history and not editor.recall.in_history
        walk.is_on = (is_walking or editor.line.text != text) and not is_back

    return move
