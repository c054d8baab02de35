"""The signature under the entry, and the key that shows documentation. Hooks supply both."""

from collections.abc import Callable, Sequence

from ..editor.editor import Editor
from ..editor.registry import Call, CommandRefused
from ..editor.view import View
from ..render import styles
from ..text import width
from .multiline.syntax import Syntax

Hint = Callable[[str, int], str | tuple[str, str, str] | None]
Doc = Callable[[str, int], str | None]

_GAP = " ... "
_LONGEST = 20_000  # characters; reading more at each key would be felt


def show_hint(providers: Sequence[Hint], editor: Editor, view: View) -> None:
    line = editor.line
    is_on_show = view.text == line.text and not editor.message
    if not (providers and is_on_show and 0 < len(line) <= _LONGEST):
        return
    hints = (hook(line.text, line.point) for hook in reversed(providers))
    if (hint := next(filter(None, hints), None)) and editor.memory(Syntax).is_at_prompt():
        before, current, after = (hint, "", "") if isinstance(hint, str) else hint
        before = _shortened(before, editor.columns - 1 - width(current)) if current else before
        faint = styles.faint(editor)
        view.below = [[(faint, before), (styles.MARKED, current), (faint, after)]]


def show_documentation(providers: Sequence[Doc], editor: Editor, call: Call) -> None:
    """Print what is known of the name at the cursor."""
    docs = (hook(editor.line.text, editor.line.point) for hook in reversed(providers))
    if not (doc := next(filter(None, docs), None)):
        raise CommandRefused
    editor.print(doc.expandtabs())


def _shortened(before: str, room: int) -> str:
    """Its first word and its end, if the current argument would otherwise be off the screen."""
    if width(before) <= room:
        return before
    name, *words = before.split(" ")
    while words and width(name + _GAP + " ".join(words)) > room:
        del words[0]
    return name + _GAP + " ".join(words)
