"""This module provides accept-or-continue, an Enter that adds a line to an unfinished entry."""

from collections.abc import Callable
from functools import partial

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command
from ...editor.view import View
from ...languages.language import TokenKind
from ...render.styles import Styles
from .indentation import Indenter
from .pairs import Pairs
from .syntax import Syntax


class Continuation:
    """This feature makes Enter open a new line while the entry is unfinished."""

    def __init__(
        self,
        syntax: Syntax,
        indenter: Indenter,
        pairs: Pairs,
        styles: Styles,
        expand: Callable[[Editor], bool],
        is_wanted: Callable[[], bool],
    ) -> None:
        """Take the collaborators and two callbacks.

        `expand` runs first at Enter, and returns False to keep the entry in the editor. `is_wanted`
        returns False when Enter is to send the entry even if it is unfinished.
        """
        self._syntax = syntax
        self._indenter = indenter
        self._pairs = pairs
        self._styles = styles
        self._expand = expand
        self._is_wanted = is_wanted

    def install(self, editor: Editor) -> None:
        """Bind Enter to accept-or-continue, and add continuation marks and indentation."""
        editor.add_command("accept-or-continue", self.accept_or_continue, r"\r")
        for name in "delete-char", "vi-eof-maybe":
            editor.add_command(name, partial(self._end_input_or_run, name, editor.commands[name]))
        editor.hooks.redisplay.append(self._mark_further_lines)
        self._indenter.install(editor)

    def accept_or_continue(self, editor: Editor, call: Call) -> Reading[None]:
        """Send the entry if it is finished; otherwise open a new line."""
        if not self._expand(editor):
            return
        if not self._is_wanted() or not self._needs_another_line(editor):
            self._indenter.end_line(editor)
            yield from editor.run("accept-line", call)
            return
        if editor.in_vi_command_mode:
            editor.line.point = len(editor.line)
            yield from editor.run("vi-append-eol")
        self._indenter.break_line(editor)

    def _end_input_or_run(
        self, name: str, command: Command, editor: Editor, call: Call
    ) -> Reading[None] | None:
        """Send the entry and end the input at Ctrl-D on an unfinished entry's empty last line.

        In any other case, run `command`. This imitates a bare terminal, where the earlier lines
        have been sent and the key ends the input. It does not apply right after deleting, since a
        key that is held down must not run half a statement.
        """
        line = editor.line
        lines, newline, last_line = line.text.rpartition("\n")
        is_on_empty_line = newline and line.at_end and not last_line.strip()
        if call.keys != editor.eof_key or not is_on_empty_line or editor.last_command == name:
            return command(editor, call)
        if not self._syntax.applies_to(lines) or self._syntax.read(lines).is_finished:
            return command(editor, call)
        line.text = lines
        editor.accept()
        editor.push(call.keys)
        return None

    def _needs_another_line(self, editor: Editor) -> bool:
        """Return True if Enter is to open a new line, and False if it is to send the entry.

        Enter typed on an empty last line sends even an unfinished entry, except inside a string.
        """
        line = editor.line
        if not self._syntax.applies_to(line.text):
            return False
        source = self._syntax.read(line.text)
        if source.is_finished:
            return self._pairs.surround_cursor(editor)
        last_row = source.row_count - 1
        start = source.start_of(last_row)
        is_on_empty_line = line.point >= start and not line.text[start:].strip()
        is_typed = not (editor.keyboard.is_burst or editor.keyboard.is_clump)
        is_in_string = source.state_before(last_row).kind is TokenKind.STRING
        return is_in_string or not (is_on_empty_line and is_typed)

    def _mark_further_lines(self, editor: Editor, view: View) -> None:
        """Make `view` align the lines after the first, and show a continuation mark before each."""
        view.is_aligned = True
        view.continuation_style = self._styles.faint
