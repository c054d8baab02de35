"""This module implements rlwrap's bindable commands.

The methods are named without the prefix: `call_editor` is rlwrap-call-editor.
"""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager

from ...editor.dispatch import read_binding
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.keyreading import read_paste
from ...editor.registry import Call
from ...editor.view import View
from ...text import encode
from ..config.options import Options
from ..extensions.hooks import SessionHooks

# A filter's message is shown for this many seconds.
_MESSAGE_TIME = 3.0
_NUMBER = r"\s*[0-9]{1,9}\s*"


class RlwrapCommands:
    """RlwrapCommands has one method for each of rlwrap's commands that an inputrc can bind."""

    def __init__(
        self,
        options: Options,
        hooks: SessionHooks,
        *,
        forget_line: Callable[[], None],
        send_keys: Callable[[bytes], None],
        replace_history: Callable[[list[str]], None],
        terminal_lent: Callable[[], AbstractContextManager[int]],
    ) -> None:
        self._options = options
        self._hooks = hooks
        self._forget_line = forget_line
        self._send_keys = send_keys
        self._replace_history = replace_history
        self._terminal_lent = terminal_lent

    def accept_line(self, editor: Editor, call: Call) -> None:
        """Send the line."""
        editor.accept()

    def accept_line_and_forget(self, editor: Editor, call: Call) -> None:
        """Send the line, and keep it out of the history."""
        self._forget_line()  # This holds even if the line is first shown for review.
        editor.accept()

    def direct_keypress(self, editor: Editor, call: Call) -> None:
        """Send the key that was pressed straight to the wrapped command."""
        self._send_keys(encode(call.keys))

    def direct_prefix(self, editor: Editor, call: Call) -> Reading[None]:
        """Send this key and the next one straight to the wrapped command."""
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
        """Pass the key, the line and perhaps the history to the filter, and apply its answer.

        If the filter ends the line with a newline, the line is accepted. Otherwise any message from
        the filter is shown under the line for a moment.
        """
        text = editor.line.text
        point = editor.line.point
        history = "".join(f"{entry}\n" for entry in editor.history) if with_history else ""
        old_position = str(editor.recall.position)
        fields = [call.keys, text[:point], text[point:], history, old_position]
        for hook in self._hooks.hotkey:
            fields = hook(fields)
        message, before, after, new_history, position = fields
        if with_history and new_history.removesuffix("\n") != history.removesuffix("\n"):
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
        from .external_editor import edit_externally

        edit_externally(editor, self._options, self._terminal_lent)


def _entries(joined: str, editor: Editor) -> list[str]:
    """Split the history that a filter has returned into entries, one for each line.

    A multi-line entry that the filter left unchanged stays one entry.
    """
    joined = f"\n{joined}\n"
    for entry in sorted({e for e in editor.history if "\n" in e}, key=len, reverse=True):
        joined = joined.replace(f"\n{entry}\n", "\n" + entry.replace("\n", "\0") + "\n")
    return [line.replace("\0", "\n") for line in joined.split("\n") if line]
