"""accept-or-continue: an Enter that opens a new line while the entry is unfinished."""

from collections.abc import Callable

from .. import Call, Editor, View
from ..editor.keyboard import Reading
from ..languages.language import Kind
from ..terminal.styles import faint
from .indenting import Indenter
from .pairs import Pairs
from .syntax import Syntax


def install(
    editor: Editor, expand: Callable[[Editor], bool], is_wanted: Callable[[], bool]
) -> None:
    """`expand` has its turn before the entry is judged, and may keep it in the editor."""

    def accept_or_continue(editor: Editor, call: Call) -> Reading[None]:
        """Send the entry if it is finished; otherwise open a new line."""
        if not expand(editor):
            return
        line, indenter = editor.line, editor.memory(Indenter)
        if not is_wanted() or not _goes_on(editor):
            indenter.end_line(editor)
            yield from editor.run("accept-line", call)
            return
        if editor.in_vi_command_mode:
            line.point = len(line)
            yield from editor.run("vi-append-eol")
        indenter.break_line(editor)

    editor.add_command("accept-or-continue", accept_or_continue, r"\r")
    editor.hooks.redisplay.append(_mark_further_lines)
    editor.memory(Indenter).install(editor)


def _goes_on(editor: Editor) -> bool:
    syntax, line, keyboard = editor.memory(Syntax), editor.line, editor.keyboard
    if not syntax.applies_to(line.text):
        return False
    source = syntax.read(line.text)
    if source.is_finished:
        return editor.memory(Pairs).surround_cursor(editor)
    last_row = source.row_count - 1
    start = source.start_of(last_row)
    is_on_empty_line = line.point >= start and not line.text[start:].strip()
    is_typed = not (keyboard.is_burst or keyboard.is_clump)
    is_in_string = source.state_before(last_row).kind is Kind.STRING
    return is_in_string or not (is_on_empty_line and is_typed)


def _mark_further_lines(editor: Editor, view: View) -> None:
    view.is_aligned, view.continuation_style = True, faint(editor)
