"""Entries of several lines: opening a line, and moving between lines."""

from .. import Call, Editor
from ..editor.keyboard import Reading
from ..editor.registry import Command
from ..text import graphemes, step

_UP, _DOWN = ("\x1b[A", "\x1bOA"), ("\x1b[B", "\x1bOB")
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


def _line_span(text: str, index: int) -> tuple[int, int]:
    end = text.find("\n", index)
    return text.rfind("\n", 0, index) + 1, len(text) if end < 0 else end


def insert_newline(editor: Editor, call: Call) -> None:
    """Break the line at the cursor, without sending it."""
    editor.line.insert("\n" * call.count)


def vi_open_line(editor: Editor, call: Call) -> Reading[None]:
    """Open a line under the cursor's, and insert."""
    editor.line.point = _line_span(editor.line.text, editor.line.point)[1]
    yield from editor.run("vi-insertion-mode")
    editor.line.insert("\n")


def _within_entry_first(history_move: Command, usual_direction: int) -> Command:
    def move(editor: Editor, call: Call) -> Reading[None] | None:
        text, point = editor.line.text, editor.line.point
        start, end = _line_span(text, point)
        direction = (call.keys in _DOWN) - (call.keys in _UP) or usual_direction
        neighbour = end + 1 if direction > 0 else start - 1
        is_plain_step = direction and call.count == 1 and call.keys not in _PAGE_KEYS
        if not is_plain_step or not 0 <= neighbour <= len(text):
            return history_move(editor, call)
        column = sum(1 for _ in graphemes(text[start:point]))
        start, end = _line_span(text, neighbour)
        editor.line.point = min(step(text, start, column), end)
        return None

    return move


def install(editor: Editor) -> None:
    editor.add_command("insert-newline", insert_newline)
    editor.add_command("vi-open-line", vi_open_line)
    editor.bind_extra(r"\e\r", "insert-newline", "emacs")
    editor.bind_extra(r"\e[13;2u", "insert-newline")  # Shift-Enter
    editor.bind_extra(r"\e[13;5u", "insert-newline")  # Ctrl-Enter
    editor.bind_extra("o", "vi-open-line", "vi-command")
    others = [*_JUMPS.split(), *{"fuzzy-search-history"} & editor.commands.added.keys()]
    for name, direction in (dict.fromkeys(others, 0) | _STEPS).items():
        editor.add_command(name, _within_entry_first(editor.commands.later(name), direction))
