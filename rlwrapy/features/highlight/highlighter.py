"""This module adds syntax colours to the editor's view.

Pygments is slow to import, so nothing is coloured until `Highlighter.load` has been called.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from ...editor.editor import Editor
from ...editor.view import Style, View
from ...terminal.capabilities import TerminalAnswers
from ..entry_editor import EntryEditor

if TYPE_CHECKING:
    from .lexer import Colourer

# Entries with more characters are not coloured. Lexing this many causes a just noticeable delay.
_LONGEST = 12_000
# Many palettes have a cyan and a green that are too pale for a light background.
_ON_LIGHT = {"\x1b[36m": "\x1b[34m", "\x1b[32m": "\x1b[38;5;28m"}


class Highlighter:
    """This feature colours the entry, and the echo of its lines.

    `language` and `style` name a Pygments lexer and style. With no style, the terminal's own
    palette is used. `is_code` returns False when the entry is not code, and so must not be
    coloured.
    """

    def __init__(
        self,
        language: str,
        style: str | None,
        environ: Mapping[str, str],
        answers: TerminalAnswers,
        is_code: Callable[[], bool],
    ) -> None:
        self._is_code = is_code
        self._language = language
        self._style = style
        self._has_true_colour = environ.get("COLORTERM") in ("truecolor", "24bit")
        self._colourer: Colourer | None = None
        self._answers = answers
        self._entry = ""
        self._lexed = ""
        self._colours = list[Style]()

    def load(self) -> None:
        """Load the lexer and the style. Raise ValueError if either does not exist.

        This takes tens of milliseconds, and may run in a thread.
        """
        from .lexer import Colourer

        self._colourer = Colourer(self._language, self._style, self._has_true_colour)

    def install(self, editor: EntryEditor) -> None:
        """Make `editor` colour its text, and keep each accepted entry for colouring its echo."""
        editor.hooks.redisplay.insert(0, self._show)
        editor.accept_checks.append(self._note_entry)

    def colours_of_line(self, line: str) -> Sequence[Style]:
        """Return the colours for one echoed line.

        A line of the last entry keeps the colours that it had there. Any other is lexed alone.
        """
        start = f"\n{self._entry}\n".find(f"\n{line}\n")
        if start < 0:
            return self._colours_of(line)
        end = start + len(line)
        return [
            (max(low, start) - start, min(high, end) - start, codes)
            for low, high, codes in self._colours_of(self._entry)
            if low < end and high > start
        ]

    def _show(self, editor: Editor, view: View) -> None:
        view.colours_of = self._colours_of

    def _note_entry(self, editor: Editor) -> bool:
        """Remember the entry that is being accepted, and return True so that it is sent."""
        self._entry = editor.line.text
        return True

    def _colours_of(self, text: str) -> Sequence[Style]:
        """Return the coloured ranges of `text`, or none if it is too long or is not code."""
        if self._colourer is None or not 0 < len(text) <= _LONGEST or not self._is_code():
            return ()
        if text != self._lexed:
            self._colours = self._colourer.colours(text)
            self._lexed = text
        if self._answers.is_light and self._style is None:
            return [
                (start, end, _ON_LIGHT.get(codes, codes)) for start, end, codes in self._colours
            ]
        return self._colours
