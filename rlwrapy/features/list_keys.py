"""What the picker and the menu share: the keys that walk a list under the line."""

from ..editor.dispatch import read_binding
from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.keymap import Binding, Keymap
from ..text import PASTE_START

_TALLEST = 8
_ESCAPE_TIMEOUT = 0.25  # a slow link may split an arrow key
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
    def __init__(self) -> None:
        bindings = {keys: action for action, every in _ACTIONS.items() for keys in every}
        super().__init__(bindings, inserts_text=True)


def read_action(editor: Editor, keys: ListKeys) -> Reading[tuple[str, Binding | None]]:
    """The next keys, and their meaning: one of `_ACTIONS`, "self-insert" or None."""
    return read_binding(editor, keys, _ESCAPE_TIMEOUT)


def list_height(editor: Editor) -> int:
    return max(min(_TALLEST, editor.rows - 2), 1)
