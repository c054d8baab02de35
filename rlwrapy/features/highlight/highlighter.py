"""Colouring the line with a Pygments lexer. Until `load` has been called, nothing is coloured."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from ...editor.editor import Editor
from ...editor.view import Style, View
from ...terminal.capabilities import TerminalAnswers
from ..entry_editor import EntryEditor

if TYPE_CHECKING:
    from .lexer import Colourer

_LONGEST = 12_000  # characters; lexing all of as many can just be felt
# Many palettes have a cyan and a green that are too pale for a light background.
_ON_LIGHT = {"\x1b[36m": "\x1b[34m", "\x1b[32m": "\x1b[38;5;28m"}


class Highlighter:
    """Colours the entry, and the echo of its lines."""

    def __init__(
        self,
        language: str,
        style: str | None,
        environ: Mapping[str, str],
        answers: TerminalAnswers,
        is_code: Callable[[], bool],
    ) -> None:
        self._is_code = is_code
        self._language, self._style = language, style
        self._has_true_colour = environ.get("COLORTERM") in ("truecolor", "24bit")
        self._colourer: Colourer | None = None
        self._answers = answers
        self._entry, self._lexed, self._colours = "", "", list[Style]()

    def load(self) -> None:
        """This takes tens of milliseconds, and may run in a thread. Raises ValueError."""
        from .lexer import Colourer

        self._colourer = Colourer(self._language, self._style, self._has_true_colour)

    def install(self, editor: EntryEditor) -> None:
        editor.hooks.redisplay.insert(0, self._show)
        editor.accept_checks.append(self._note_entry)

    def colours_of_line(self, line: str) -> Sequence[Style]:
        """A line of the last entry keeps the colours that it had there."""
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
        self._entry = editor.line.text
        return True

    def _colours_of(self, text: str) -> Sequence[Style]:
        if self._colourer is None or not 0 < len(text) <= _LONGEST or not self._is_code():
            return ()
        if text != self._lexed:
            self._lexed, self._colours = text, self._colourer.colours(text)
        if self._answers.is_light and self._style is None:
            return [
                (start, end, _ON_LIGHT.get(codes, codes)) for start, end, codes in self._colours
            ]
        return self._colours
