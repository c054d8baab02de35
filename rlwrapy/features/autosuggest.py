"""The rest of the newest entry that starts with the line, offered after the cursor."""

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call
from ..editor.view import View
from ..history.entries import History
from ..render.styles import Styles
from ..terminal.capabilities import is_dumb
from .multiline.syntax import Syntax


class Autosuggest:
    """Shows the rest of the newest history entry that starts with the line."""

    def __init__(self, syntax: Syntax, styles: Styles) -> None:
        self._syntax = syntax
        self._styles = styles
        self._prefix = ""
        self._index: int | None = None
        self._entry = ""
        self._revision = -1

    def suggestion(self, editor: Editor) -> str:
        line, history = editor.line, editor.history
        prefix = line.text
        if not prefix or not line.at_end or editor.in_vi_command_mode or editor.message:
            return ""
        if history.revision != self._revision or not prefix.startswith(self._prefix):
            self._search(history, prefix, len(history))
        elif self._index is not None and not self._entry.startswith(prefix):
            self._search(history, prefix, self._index)  # a longer prefix matches nothing newer
        is_offered = self._entry.startswith(prefix) and self._syntax.is_at_prompt()
        return self._entry[len(prefix) :] if is_offered else ""

    def _search(self, history: History, prefix: str, start: int) -> None:
        self._index = history.find(prefix, start, prefix=True)
        self._entry = "" if self._index is None else history[self._index]
        self._prefix, self._revision = prefix, history.revision

    def show(self, editor: Editor, view: View) -> None:
        if suggestion := self.suggestion(editor):
            view.hint = self._styles.unsent, suggestion

    def suggested_entry(self, editor: Editor) -> str | None:
        """Return the entry whose rest is on show, if any."""
        rest = self.show in editor.hooks.redisplay and self.suggestion(editor)
        return editor.line.text + rest if rest else None

    def accept_suggestion(self, editor: Editor, call: Call) -> None:
        """Insert the suggestion."""
        if text := self.suggestion(editor):
            editor.line.insert(text)
        else:
            editor.ring_bell()

    def install(self, editor: Editor) -> None:
        if is_dumb(editor.environ):
            return  # a suggestion could not be told from what was typed
        forward_char = editor.commands["forward-char"]

        def forward_or_accept(editor: Editor, call: Call) -> Reading[None] | None:
            is_typed = not editor.in_macro  # a macro's author saw no suggestion
            if call.count > 0 and is_typed and self.suggestion(editor):
                return editor.run("accept-suggestion", call)
            return forward_char(editor, call)

        editor.hooks.redisplay.append(self.show)
        editor.add_command("accept-suggestion", self.accept_suggestion)
        editor.add_command("forward-char", forward_or_accept)
