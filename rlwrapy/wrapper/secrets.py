"""Keeping passwords off the screen, and away from all that could store them."""

from .. import Editor, Keymap, View

_COMMANDS = {
    "accept-line", "backward-char", "backward-delete-char", "beginning-of-line",
    "bracketed-paste-begin", "delete-char", "end-of-line", "forward-char", "quoted-insert",
    "unix-line-discard", "unix-word-rubout",
}  # fmt: skip


def secret_editor(like: Editor) -> Editor:
    """An editor as bare as a tty, with no history, macros or hooks of anyone else's."""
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
    view.text = "*" * len(view.text)


class SecretEcho:
    """Under -aPROMPT the child may echo a secret. This takes it out of the output."""

    def __init__(self) -> None:
        self._secret: bytes | None = None
        self._is_from_tty = False

    def expect(self, secret: bytes | None, from_tty: bool = False) -> None:
        self._secret, self._is_from_tty = secret, from_tty

    def removed_from(self, output: bytes) -> bytes:
        secret = self._secret
        if secret is None:
            return output
        echo, newline, rest = output.partition(b"\n")
        if newline:
            self._secret = None
        if self._is_from_tty:
            return b"\r\n" + rest if newline else b""
        # A raw child may echo nothing, or stars, or answer at once: only the secret itself goes.
        if secret in echo:
            self._secret = None
            return echo.replace(secret, b"", 1) + newline + rest
        if not newline and secret.startswith(echo):
            self._secret = secret[len(echo) :]
            return b""
        return output
