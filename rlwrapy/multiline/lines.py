"""Entries of several lines: opening a line, moving between lines, and the entry as a whole."""

from .. import Call, Editor
from ..editor.keyboard import Reading
from ..editor.registry import Command, Refusal
from ..text import graphemes, step
from .indenting import Indenter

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


def _line_span(text: str, index: int) -> tuple[int, int]:
    end = text.find("\n", index)
    return text.rfind("\n", 0, index) + 1, len(text) if end < 0 else end


def insert_newline(editor: Editor, call: Call) -> None:
    """Break the line at the cursor, without sending it."""
    for _ in range(call.count):
        editor.memory(Indenter).break_line(editor)


def vi_open_line(editor: Editor, call: Call) -> Reading[None]:
    """Open a line under the cursor's or, on a capital key, above it, and insert."""
    line, indenter = editor.line, editor.memory(Indenter)
    start, end = _line_span(line.text, line.point)
    line.point = start if call.key.isupper() else end
    yield from editor.run("vi-insertion-mode")
    line.insert("\n")
    if call.key.isupper():
        line.point = start
    indenter.indent(editor)


def vi_join_lines(editor: Editor, call: Call) -> None:
    """Join the next line to the cursor's, with one blank between them."""
    line = editor.line
    with line.undo_group():
        for _ in range(max(call.count - 1, 1)):
            end = _line_span(line.text, line.point)[1]
            if end == len(line):
                raise Refusal
            rest = line.text[end + 1 :].lstrip(" \t")
            needs_blank = line.text[end - 1 : end].strip() and rest[:1].strip(")\n")
            line.replace(end, len(line) - len(rest), " " if needs_blank else "")
            line.point = end


def beginning_of_entry(editor: Editor, call: Call) -> None:
    editor.line.point = 0


def end_of_entry(editor: Editor, call: Call) -> None:
    editor.line.point = len(editor.line)


def kill_to_end_of_entry(editor: Editor, call: Call) -> None:
    if not editor.line.at_end:
        editor.kill(editor.line.point, len(editor.line))


def kill_to_beginning_of_entry(editor: Editor, call: Call) -> None:
    if editor.line.point:
        editor.kill(editor.line.point, 0)


def kill_entry(editor: Editor, call: Call) -> None:
    if editor.line.text:
        editor.kill(0, len(editor.line))


def _within_entry_first(history_move: Command, usual_direction: int) -> Command:
    def move(editor: Editor, call: Call) -> Reading[None]:
        walk, line = editor.memory(_Walk), editor.line
        text, is_walking = line.text, walk.is_on and editor.last_command in _STEPS
        direction = _ARROWS.get(call.keys, usual_direction)
        start, end = _line_span(text, line.point)
        neighbour = end + 1 if direction > 0 else start - 1
        is_plain_step = direction and call.count == 1 and call.keys not in _PAGE_KEYS
        if is_plain_step and not is_walking and 0 <= neighbour <= len(text):
            column = sum(1 for _ in graphemes(text[start : line.point]))
            start, end = _line_span(text, neighbour)
            line.point, walk.is_on = min(step(text, start, column), end), False
            return
        was_in_history = editor.recall.in_history
        yield from history_move(editor, call) or ()
        is_back = was_in_history and not editor.recall.in_history
        walk.is_on = (is_walking or editor.line.text != text) and not is_back

    return move


def install(editor: Editor) -> None:
    editor.add_command("insert-newline", insert_newline)
    editor.add_command("vi-open-line", vi_open_line)
    editor.bind_extra(r"\e\r", "insert-newline", "emacs")
    editor.bind_extra(r"\C-x\r", "insert-newline")  # which no terminal keeps for itself
    editor.bind_extra(r"\e[13;2u", "insert-newline")  # Shift-Enter
    editor.bind_extra(r"\e[13;5u", "insert-newline")  # Ctrl-Enter
    editor.bind_extra("o", "vi-open-line", "vi-command")
    others = [*_JUMPS.split(), *{"fuzzy-search-history"} & editor.commands.added.keys()]
    for name, direction in (dict.fromkeys(others, 0) | _STEPS).items():
        editor.add_command(name, _within_entry_first(editor.commands.later(name), direction))


def install_line_keys(editor: Editor) -> None:
    """Have the keys for a line act on the cursor's, and give the whole entry keys of its own."""
    editor.edits_by_line = True
    for command in (
        beginning_of_entry,
        end_of_entry,
        kill_to_beginning_of_entry,
        kill_to_end_of_entry,
        kill_entry,
        vi_join_lines,
    ):
        editor.add_command(command.__name__.replace("_", "-"), command)
    editor.bind_extra(r"\e[1;5H", "beginning-of-entry")  # Ctrl-Home
    editor.bind_extra(r"\e[1;5F", "end-of-entry")  # Ctrl-End
    editor.bind_extra(r"\e\C-a", "beginning-of-entry", "emacs")
    editor.bind_extra(r"\e\C-e", "end-of-entry", "emacs")
    editor.bind_extra(r"\C-x\C-?", "kill-to-beginning-of-entry")
    editor.bind_extra(r"\C-x\C-k", "kill-to-end-of-entry")
    editor.bind_extra(r"\ek", "kill-entry", "emacs")
    for keys, name in (
        ("gg", "beginning-of-entry"),
        ("g$", "end-of-entry"),
        ("J", "vi-join-lines"),
        ("O", "vi-open-line"),
    ):
        editor.bind_extra(keys, name, "vi-command")
