"""This module asks the user for the name of a file, with completion."""

import os
from contextlib import suppress

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.view import View, no_colours, replace_text, with_last_line
from ..render.styles import Styles
from ..terminal.capabilities import is_dumb
from ..text import common_start, visible
from .list_keys import ListKeys, edited, list_height, read_action


class FilePrompt:
    """A FilePrompt reads a file's name in place of the line.

    The name is relative to `folder`. An empty name stands for `default`. A new name that has no
    extension is given that of `default`. What would be added is shown faintly after the cursor.
    """

    def __init__(
        self, editor: Editor, styles: Styles, question: str, folder: str, default: str
    ) -> None:
        self._editor = editor
        self._styles = styles
        self._question = question
        self._folder = folder
        self._default = default
        self._text = ""
        self._matches: list[str] = []

    def run(self) -> Reading[str | None]:
        """Return the name that the user enters, or None if they cancel."""
        editor = self._editor
        keys_of_list = ListKeys()
        keys_of_list["\t"] = "complete"
        with editor.showing(self._show):
            while True:
                keys, action = yield from read_action(editor, keys_of_list)
                self._matches = []
                if action == "cancel":
                    return None
                if action == "choose":
                    return self._text + self._addition()
                if action == "complete":
                    self._complete()
                elif action == "right":
                    self._text += self._addition()
                elif (text := (yield from edited(editor, self._text, keys, action))) is not None:
                    self._text = text.replace("\0", "").rstrip("\n")

    def path_of(self, name: str) -> str:
        """Return the path that `name` stands for."""
        return os.path.join(self._folder, os.path.expanduser(name))

    def _addition(self) -> str:
        """Return what is added to the typed text to make the name."""
        name = os.path.basename(self._text)
        if not self._text:
            return self._default
        if not name:
            return os.path.basename(self._default)
        if "." in name or os.path.lexists(self.path_of(self._text)):
            return ""
        return os.path.splitext(self._default)[1]

    def _complete(self) -> None:
        """Add what the matching file names have in common, and list them if there are several."""
        typed = os.path.basename(self._text)
        start = self._text.removesuffix(typed)
        names = []
        with suppress(OSError), os.scandir(self.path_of(start)) as found:
            names = sorted(
                each.name + ("/" if os.path.isdir(each) else "")
                for each in found
                if each.name.startswith(typed) and (typed or not each.name.startswith("."))
            )
        if not names:
            self._editor.ring_bell()
            return
        self._text = start + common_start(names)
        self._matches = names if len(names) > 1 else []

    def _show(self, editor: Editor, view: View) -> None:
        view.prompt = with_last_line(editor.prompt, self._question)
        replace_text(view, self._text)
        view.colours_of = no_colours
        view.below = []
        if is_dumb(editor.environ):
            view.text += f" [{self._text + added}]" if (added := self._addition()) else ""
            return
        view.hint = self._styles.unsent, self._addition()
        shown = self._matches[: list_height(editor)]
        if len(shown) < len(self._matches):
            shown[-1] = f"({len(self._matches) - len(shown) + 1:,} more)"
        view.below = [[(self._styles.faint, f"  {visible(name)}")] for name in shown]
