"""This module asks the user for a short string, such as a search string or a command's name."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from ...text import ESC, backspace_start
from ..keyboard import Pasted, Reading
from ..view import View, replace_text, with_last_line

if TYPE_CHECKING:
    from ..editor import Editor


def read_string(
    editor: Editor, sign: str, complete: Callable[[str], Reading[str]] | None = None
) -> Reading[str | None]:
    """Read a string that is typed after the prompt and `sign`. Return None if it is cancelled.

    If `complete` is given, TAB and space call it to extend the string.
    """
    text = ""

    def show(editor: Editor, view: View) -> None:
        view.prompt = with_last_line(editor.prompt, editor.prompt.rpartition("\n")[2] + sign)
        replace_text(view, text)

    with editor.showing(show):
        while True:
            key = yield from editor.read_key()
            is_backspace = key in ("\b", "\x7f")
            if isinstance(key, Pasted):
                text += key
            elif key in ("\r", "\n"):
                return text
            elif key in ("\x03", "\x07", ESC) or (is_backspace and not text):
                return None
            elif is_backspace:
                text = text[: backspace_start(text, len(text))]
            elif key == "\x17":
                text = re.sub(r"(?s)(.*[ \t])?.*", r"\1", text.rstrip(" \t"), count=1)
            elif key == "\x15":
                text = ""
            elif key in ("\x11", "\x16"):
                text += yield from editor.read_key(literal=True)
            elif key in ("\t", " ") and complete:
                text = yield from complete(text)
            elif not key.startswith(ESC):
                text += key
