"""This module shows a function's signature under the entry, and prints documentation on request.

Hooks, called providers here, supply the text for both.
"""

from collections.abc import Callable, Sequence

from ..editor.editor import Editor
from ..editor.registry import Call, CommandRefused
from ..editor.view import View
from ..render.styles import MARKED, Styles
from ..text import width
from .multiline.syntax import Syntax

# A provider takes the entry's text and the cursor's index, and returns None if it has no answer. A
# hint in three parts is the text before the current argument, that argument, and the rest.
Hint = Callable[[str, int], str | tuple[str, str, str] | None]
Doc = Callable[[str, int], str | None]

_GAP = " ... "
# Entries with more characters get no hint, because reading them at each key would be slow.
_LONGEST = 20_000


class SignatureHelp:
    """This feature shows a hint under the entry, and prints documentation.

    Each list of providers is asked from its end, and the first answer is used. The lists are not
    copied, so the caller may add providers later.
    """

    def __init__(
        self,
        syntax: Syntax,
        styles: Styles,
        hints: Sequence[Sequence[Hint]],
        docs: Sequence[Sequence[Doc]],
    ) -> None:
        """Take the providers: `hints` and `docs` each hold several lists, most important first."""
        self._syntax = syntax
        self._styles = styles
        self._hints = hints
        self._docs = docs

    def show_hint(self, editor: Editor, view: View) -> None:
        """Add the first hint that a provider gives to `view`, as a row under the entry."""
        line = editor.line
        is_shown = view.text == line.text and not editor.message
        if not (is_shown and 0 < len(line) <= _LONGEST):
            return
        providers = (each for group in self._hints for each in reversed(group))
        hints = (provider(line.text, line.point) for provider in providers)
        if (hint := next(filter(None, hints), None)) and self._syntax.is_at_prompt():
            before, current, after = (hint, "", "") if isinstance(hint, str) else hint
            before = _shortened(before, editor.columns - 1 - width(current)) if current else before
            faint = self._styles.faint
            view.below = [[(faint, before), (MARKED, current), (faint, after)]]

    def show_documentation(self, editor: Editor, call: Call) -> None:
        """Print the documentation for the name at the cursor."""
        providers = (each for group in self._docs for each in reversed(group))
        docs = (provider(editor.line.text, editor.line.point) for provider in providers)
        if not (doc := next(filter(None, docs), None)):
            raise CommandRefused
        editor.print(doc.expandtabs())


def _shortened(before: str, room: int) -> str:
    """Shorten the start of a signature to `room` columns by dropping words after the first.

    This keeps the current argument, which follows it, on the screen.
    """
    if width(before) <= room:
        return before
    name, *words = before.split(" ")
    while words and width(name + _GAP + " ".join(words)) > room:
        del words[0]
    return name + _GAP + " ".join(words)
