"""This module suggests the rest of the line from the history, as faint text after the cursor."""

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call
from ..editor.view import View
from ..history.entries import History
from ..render.styles import Styles
from ..terminal.capabilities import is_dumb
from .multiline.syntax import Syntax


class Autosuggest:
    """This feature shows the rest of the newest history entry that starts with the line."""

    def __init__(self, syntax: Syntax, styles: Styles) -> None:
        self._syntax = syntax
        self._styles = styles
        # These cache the last search: its prefix, the entry found and the history's revision.
        self._prefix = ""
        self._index: int | None = None
        self._entry = ""
        self._revision = -1

    def suggestion(self, editor: Editor) -> str:
        """Return the text to suggest after the cursor, or an empty string if there is none."""
        line = editor.line
        history = editor.history
        prefix = line.text
        if not prefix or not line.at_end or editor.in_vi_command_mode or editor.message:
            return ""
        if history.revision != self._revision or not prefix.startswith(self._prefix):
            self._search(history, prefix, len(history))
        elif self._index is not None and not self._entry.startswith(prefix):
            # A longer prefix cannot match a newer entry, so the search resumes where it stopped.
            self._search(history, prefix, self._index)
        is_offered = self._entry.startswith(prefix) and self._syntax.is_at_prompt()
        return self._entry[len(prefix) :] if is_offered else ""

    def _search(self, history: History, prefix: str, start: int) -> None:
        """Find and cache the newest entry that begins with `prefix`, from index `start` back."""
        self._index = history.find(prefix, start, prefix=True)
        self._entry = "" if self._index is None else history[self._index]
        self._prefix = prefix
        self._revision = history.revision

    def show(self, editor: Editor, view: View) -> None:
        """Add the suggestion, if there is one, to `view` as its hint."""
        if suggestion := self.suggestion(editor):
            view.hint = self._styles.unsent, suggestion

    def suggested_entry(self, editor: Editor) -> str | None:
        """Return the whole history entry that is being suggested, or None if there is none."""
        rest = self.show in editor.hooks.redisplay and self.suggestion(editor)
        return editor.line.text + rest if rest else None

    def accept_suggestion(self, editor: Editor, call: Call) -> None:
        """Insert the text that is suggested from the history."""
        if text := self.suggestion(editor):
            editor.line.insert(text)
        else:
            editor.ring_bell()

    def install(self, editor: Editor) -> None:
        """Make `editor` show suggestions, and make forward-char accept them."""
        if is_dumb(editor.environ):
            return  # Without styles, a suggestion would look like typed text.
        forward_char = editor.commands["forward-char"]

        def forward_or_accept(editor: Editor, call: Call) -> Reading[None] | None:
            # A macro does not accept a suggestion, because its author did not see one.
            is_typed = not editor.in_macro
            if call.count > 0 and is_typed and self.suggestion(editor):
                return editor.run("accept-suggestion", call)
            return forward_char(editor, call)

        editor.hooks.redisplay.append(self.show)
        editor.add_command("accept-suggestion", self.accept_suggestion)
        editor.add_command("forward-char", forward_or_accept)
