"""This module defines the subclass of `Editor` to which the features are added."""

from collections.abc import Callable, Mapping

from ..editor.editor import Editor
from .multiline.syntax import Syntax


class EntryEditor(Editor):
    """This editor treats its text as an entry of several lines in a known language.

    With `is_plain` it treats the text as Readline does: as one line, with no language.
    """

    def __init__(
        self, name: str, environ: Mapping[str, str], syntax: Syntax, is_plain: bool
    ) -> None:
        super().__init__(name, environ=environ)
        self._syntax = syntax
        self._is_plain = is_plain
        self.edits_by_line = not is_plain
        # The features run these checks at Enter, and one that returns False keeps the entry in the
        # editor. `hooks.accept` is left to users' plugins.
        self.accept_checks: list[Callable[[Editor], bool]] = []

    def masked_code(self, text: str) -> str | None:
        """Return `text` with spaces in place of its strings and comments, or None in plain mode."""
        return None if self._is_plain else self._syntax.masked_code(text)

    def accept(self) -> None:
        """Accept the entry, unless one of `accept_checks` refuses it."""
        if all(check(self) for check in self.accept_checks):
            super().accept()
