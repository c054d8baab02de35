"""rlwrap's bindable commands, without their prefix: `call_editor` is rlwrap-call-editor."""

import os
import re
from collections.abc import Callable
from contextlib import AbstractContextManager

from ... import Call, Editor, View
from ...editor.dispatch import read_binding
from ...editor.keyboard import Reading
from ...editor.keyreading import read_paste
from ...text import decode, encode
from ..extensions.hooks import Hooks
from ..settings.options import Options

_DEFAULT_EDITOR = "vi +%L"
_MESSAGE_TIME = 3.0
_NUMBER = r"\s*[0-9]{1,9}\s*"


class RlwrapCommands:
    def __init__(
        self,
        options: Options,
        hooks: Hooks,
        *,
        forget_line: Callable[[], None],
        send_keys: Callable[[bytes], None],
        replace_history: Callable[[list[str]], None],
        terminal_lent: Callable[[], AbstractContextManager[int]],
    ) -> None:
        self._options, self._hooks = options, hooks
        self._forget_line, self._send_keys = forget_line, send_keys
        self._replace_history, self._terminal_lent = replace_history, terminal_lent

    def accept_line(self, editor: Editor, call: Call) -> None:
        """Send the line."""
        editor.accept()

    def accept_line_and_forget(self, editor: Editor, call: Call) -> None:
        """Send the line, and keep it out of the history."""
        self._forget_line()  # even if it is first shown for review
        editor.accept()

    def direct_keypress(self, editor: Editor, call: Call) -> None:
        """Send the keys that are bound to this straight to the command."""
        self._send_keys(encode(call.keys))

    def direct_prefix(self, editor: Editor, call: Call) -> Reading[None]:
        """Begin a direct keypress: send these keys and the next to the command."""
        keys, binding = yield from read_binding(editor, editor.keymap)
        if binding == "bracketed-paste-begin":
            keys = yield from read_paste(editor.keyboard)
        self._send_keys(encode(call.keys + keys))

    def hotkey(self, editor: Editor, call: Call) -> Reading[None]:
        """Let the filter rewrite the line and the history."""
        return self._hotkey(editor, call, with_history=True)

    def hotkey_without_history(self, editor: Editor, call: Call) -> Reading[None]:
        """Let the filter rewrite the line."""
        return self._hotkey(editor, call, with_history=False)

    def _hotkey(self, editor: Editor, call: Call, with_history: bool) -> Reading[None]:
        text, point = editor.line.text, editor.line.point
        history = "\n".join(editor.history) if with_history else ""
        old_position = str(editor.recall.position)
        fields = [call.keys, text[:point], text[point:], history, old_position]
        for hook in self._hooks.hotkey:
            fields = hook(fields)
        message, before, after, new_history, position = fields
        if with_history and new_history != history:
            self._replace_history(_entries(new_history, editor))
        if with_history and position != old_position and re.fullmatch(_NUMBER, position):
            editor.recall.go_to(int(position))
        if (new_text := (before + after).removesuffix("\n")) != editor.line.text:
            editor.line.text = new_text
        editor.line.point = len(before)
        if (before + after).endswith("\n") and before + after != text:
            editor.accept()
        elif message not in ("", call.keys):

            def show(_: Editor, view: View) -> None:
                view.below = [[("", message)]]

            with editor.showing(show):
                yield from editor.pause(_MESSAGE_TIME)

    def call_editor(self, editor: Editor, call: Call) -> None:
        """Edit the line in $RLWRAP_EDITOR, $EDITOR or $VISUAL."""
        import tempfile

        options, line = self._options, editor.line
        substitute = options.multi_line or "\n"
        text, before = (t.replace(substitute, "\n") for t in (line.text, line.text[: line.point]))
        try:
            # A folder of its own also hides the swap and backup files that editors make.
            with tempfile.TemporaryDirectory(prefix="rlwrapy-") as folder:
                path = os.path.join(folder, "line" + options.multi_line_ext)
                with open(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "wb") as file:
                    file.write(encode(text + "\n"))
                status = self._run_editor(path, before)
                with open(path, "rb") as file:
                    edited = decode(file.read()).replace("\r\n", "\n").removesuffix("\n")
        except OSError as error:
            editor.print(f"rlwrapy: cannot edit the line: {error.strerror}")
            return
        if status:
            editor.print(f"rlwrapy: the editor ended with status {status}; the line is unchanged")
        else:
            line.text = edited.replace("\n", substitute)

    def _run_editor(self, path: str, before_cursor: str) -> int:
        import shlex
        import subprocess

        names = ("RLWRAP_EDITOR", "EDITOR", "VISUAL")
        template = next(filter(None, map(os.environ.get, names)), _DEFAULT_EDITOR)
        rows = before_cursor.split("\n")
        values = {"%L": str(len(rows)), "%C": str(len(rows[-1]) + 1), "%F": shlex.quote(path)}
        if "%F" not in template:
            template += " %F"
        command = re.sub("%[LCF]", lambda code: values[code[0]], template)
        with self._terminal_lent() as fd:
            return subprocess.call(command, shell=True, stdout=fd, stderr=fd)


def _entries(joined: str, editor: Editor) -> list[str]:
    """Split a filter's history, keeping whole the multi-line entries that it left as they were."""
    joined = f"\n{joined}\n"
    for entry in sorted({e for e in editor.history if "\n" in e}, key=len, reverse=True):
        joined = joined.replace(f"\n{entry}\n", "\n" + entry.replace("\n", "\0") + "\n")
    return [line.replace("\0", "\n") for line in joined.split("\n") if line]
