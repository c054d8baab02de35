"""This module makes the editor for passwords, which shows stars and stores nothing."""

from ....editor.editor import Editor
from ....editor.keymap import Keymap
from ....editor.view import View

_COMMANDS = {
    "accept-line", "backward-char", "backward-delete-char", "beginning-of-line",
    "bracketed-paste-begin", "delete-char", "end-of-line", "forward-char", "quoted-insert",
    "unix-line-discard", "unix-word-rubout",
}  # fmt: skip


def secret_editor(like: Editor) -> Editor:
    """Return a new editor for a password, with little more editing than a tty offers.

    It takes its basic keys and settings from `like`, but shares no history, kill ring, macros or
    hooks with it.
    """
    editor = Editor(environ=like.environ)
    bindings = {**editor.keymap, **like.keymaps["emacs"]}
    kept = {keys: name for keys, name in bindings.items() if name in _COMMANDS}
    editor.keymap = Keymap({**kept, "\r": "accept-line", "\t": "self-insert"}, inserts_text=True)
    editor.eof_key = like.eof_key
    editor.settings.bell_style = like.settings.bell_style
    editor.settings.enable_bracketed_paste = like.settings.enable_bracketed_paste
    editor.settings.enable_active_region = False
    editor.hooks.redisplay.append(_mask)
    return editor


def _mask(editor: Editor, view: View) -> None:
    """Replace each character in the view with a star."""
    view.text = "*" * len(view.text)
