"""The rest of the newest entry that starts with the line, offered after the cursor."""

from .. import Call, Editor, View
from ..editor.keyboard import Reading
from ..terminal.abilities import is_dumb
from .styles import DIM


class _Suggester:
    def __init__(self) -> None:
        self._prefix = ""
        self._index: int | None = None
        self._history_state: tuple[int, int, list[str]] | None = None

    def suggestion(self, editor: Editor) -> str:
        line, history = editor.line, editor.history
        prefix = line.text
        if not prefix or not line.at_end or editor.in_vi_command_mode or editor.message:
            return ""
        state = history.base, len(history), history[-1:]
        if state != self._history_state or not prefix.startswith(self._prefix):
            self._index = history.find(prefix, prefix=True)
        elif self._index is not None:
            # A longer prefix can only match the same entry or an older one.
            self._index = history.find(prefix, self._index, prefix=True)
        self._prefix, self._history_state = prefix, state
        return "" if self._index is None else history[self._index][len(prefix) :]

    def show(self, editor: Editor, view: View) -> None:
        view.hint = DIM, self.suggestion(editor)


def accept_suggestion(editor: Editor, call: Call) -> None:
    """Insert the suggestion."""
    if text := editor.memory(_Suggester).suggestion(editor):
        editor.line.insert(text)
    else:
        editor.ring_bell()


def install(editor: Editor) -> None:
    if is_dumb(editor.environ):
        return  # it could not be told from what was typed
    suggester, forward_char = editor.memory(_Suggester), editor.commands["forward-char"]

    def forward_or_accept(editor: Editor, call: Call) -> Reading[None] | None:
        is_typed = not editor.keyboard.depth  # a macro's author saw no suggestion
        if call.count > 0 and is_typed and suggester.suggestion(editor):
            return editor.run("accept-suggestion", call)
        return forward_char(editor, call)

    editor.hooks.redisplay.append(suggester.show)
    editor.add_command("accept-suggestion", accept_suggestion)
    editor.add_command("forward-char", forward_or_accept)
