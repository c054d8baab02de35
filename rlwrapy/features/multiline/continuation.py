"""accept-or-continue: an Enter that opens a new line while the entry is unfinished."""

from collections.abc import Callable

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command
from ...editor.view import View
from ...languages.language import TokenKind
from ...render.styles import faint
from .indentation import Indenter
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
    for name in "delete-char", "vi-eof-maybe":
        editor.add_command(name, _ending_input_first(name, editor.commands[name]))
    editor.hooks.redisplay.append(_mark_further_lines)
    editor.memory(Indenter).install(editor)


def _ending_input_first(name: str, command: Command) -> Command:
    """Make Ctrl-D on the empty last line of an unfinished entry act as on a bare terminal.

    There the earlier lines have been sent, and the key ends the input. It does not do so right
    after deleting, since a key that is held down must not run half a statement.
    """

    def end_input_or_run(editor: Editor, call: Call) -> Reading[None] | None:
        line, syntax = editor.line, editor.memory(Syntax)
        lines, newline, last_line = line.text.rpartition("\n")
        is_on_empty_line = newline and line.at_end and not last_line.strip()
        if call.keys != editor.eof_key or not is_on_empty_line or editor.last_command == name:
            return command(editor, call)
        if not syntax.applies_to(lines) or syntax.read(lines).is_finished:
            return command(editor, call)
        line.text = lines
        editor.accept()
        editor.push(call.keys)
        return None

    return end_input_or_run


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
    is_in_string = source.state_before(last_row).kind is TokenKind.STRING
    return is_in_string or not (is_on_empty_line and is_typed)


def _mark_further_lines(editor: Editor, view: View) -> None:
    view.is_aligned, view.continuation_style = True, faint(editor)
