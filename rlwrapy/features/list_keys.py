"""This module holds the keys and the height that the pickers and the completion menu share."""

from ..editor.dispatch import read_binding
from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.keymap import Binding, Keymap
from ..editor.keyreading import read_paste
from ..text import PASTE_START, backspace_start

# A list shows at most this many rows.
_TALLEST = 8
# Wait this many seconds after ESC, because a slow connection may split an arrow key's bytes.
_ESCAPE_TIMEOUT = 0.25
_ACTIONS = {
    "next": ("\t", "\x0e", "\x1b[B", "\x1bOB"),
    "previous": ("\x1b[Z", "\x10", "\x1b[A", "\x1bOA"),
    "right": ("\x1b[C", "\x1bOC"),
    "left": ("\x1b[D", "\x1bOD"),
    "choose": ("\r", "\n"),
    "cancel": ("\x07", "\x1b"),
    "erase": ("\x7f", "\b"),
    "clear": ("\x15",),
    "erase-word": ("\x17",),
    "paste": (PASTE_START,),
}


class ListKeys(Keymap):
    """This keymap binds keys to the actions of a list under the line, such as "choose"."""

    def __init__(self) -> None:
        bindings = {keys: action for action, every in _ACTIONS.items() for keys in every}
        super().__init__(bindings, inserts_text=True)


def read_action(editor: Editor, keys: ListKeys) -> Reading[tuple[str, Binding | None]]:
    """Read one key sequence, and return it with the list action that it is bound to.

    The action is a name from `_ACTIONS`, "self-insert" for text, or None for an unbound key.
    """
    return read_binding(editor, keys, _ESCAPE_TIMEOUT)


def edited(editor: Editor, text: str, keys: str, action: Binding | None) -> Reading[str | None]:
    """Return `text` as an action of `read_action` edits it, or None if that is no edit."""
    if action == "self-insert":
        return text + keys
    if action == "paste":
        return text + (yield from read_paste(editor.keyboard))
    if action == "erase":
        return text[: backspace_start(text, len(text))]
    if action == "erase-word":
        return text[: text.rstrip().rfind(" ") + 1]
    return "" if action == "clear" else None


def list_height(editor: Editor) -> int:
    """Return the most rows that a list under the line may take in the editor's window."""
    return max(min(_TALLEST, editor.rows - 2), 1)
