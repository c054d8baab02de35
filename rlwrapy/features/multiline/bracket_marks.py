"""Marking the partner of the bracket at the cursor."""

from ...editor.brackets import CLOSERS, OPENERS, find_partner
from ...editor.editor import Editor
from ...editor.view import View
from ...render.styles import MARKED
from .syntax import Syntax

_LONGEST = 20_000  # characters: more than a screen holds


def mark_partner(syntax: Syntax, editor: Editor, view: View) -> None:
    """A closer counts just before the cursor, as it is when it has been typed."""
    text, at = view.text, view.cursor
    places = []
    if text[at - 1 : at] in OPENERS and not editor.in_vi_command_mode:
        places.append(at - 1)
    if text[at : at + 1] in OPENERS or text[at : at + 1] in CLOSERS:
        places.append(at)
    if not places or len(text) > _LONGEST or text != editor.line.text:
        return
    code = syntax.masked_code(text)
    for place in places:
        if code[place] != " ":
            if (partner := find_partner(code, place)) is not None:
                view.styles.append((partner, partner + 1, MARKED))
            return
