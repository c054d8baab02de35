"""This module holds the commands that open and join lines, and those for an entry as a whole."""

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, CommandRefused
from ...text import line_span
from .indentation import Indenter


def insert_newline(indenter: Indenter, editor: Editor, call: Call) -> None:
    """Break the line at the cursor, without sending the entry."""
    for _ in range(call.count):
        indenter.break_line(editor)


def vi_open_line(indenter: Indenter, editor: Editor, call: Call) -> Reading[None]:
    """Open a new line below the cursor, or above it for an upper-case key, and start inserting."""
    line = editor.line
    start, end = line_span(line.text, line.point)
    line.point = start if call.key.isupper() else end
    yield from editor.run("vi-insertion-mode")
    line.insert("\n")
    if call.key.isupper():
        line.point = start
    indenter.indent(editor)


def vi_join_lines(editor: Editor, call: Call) -> None:
    """Join the next line to the cursor's line, with one space between them."""
    line = editor.line
    with line.undo_group():
        for _ in range(max(call.count - 1, 1)):
            end = line_span(line.text, line.point)[1]
            if end == len(line):
                raise CommandRefused
            rest = line.text[end + 1 :].lstrip(" \t")
            needs_space = line.text[end - 1 : end].strip() and rest[:1].strip(")\n")
            line.replace(end, len(line) - len(rest), " " if needs_space else "")
            line.point = end


def beginning_of_entry(editor: Editor, call: Call) -> None:
    """Move to the start of the entry's first line."""
    editor.line.point = 0


def end_of_entry(editor: Editor, call: Call) -> None:
    """Move to the end of the entry's last line."""
    editor.line.point = len(editor.line)


def kill_to_end_of_entry(editor: Editor, call: Call) -> None:
    """Kill from the cursor to the end of the entry's last line."""
    if not editor.line.at_end:
        editor.kill(editor.line.point, len(editor.line))


def kill_to_beginning_of_entry(editor: Editor, call: Call) -> None:
    """Kill from the cursor back to the start of the entry's first line."""
    if editor.line.point:
        editor.kill(editor.line.point, 0)


def kill_entry(editor: Editor, call: Call) -> None:
    """Kill all the lines of the entry."""
    if editor.line.text:
        editor.kill(0, len(editor.line))
