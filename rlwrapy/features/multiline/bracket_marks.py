"""This module highlights the bracket that matches the one at the cursor."""

from ...editor.brackets import CLOSERS, OPENERS, find_partner
from ...editor.editor import Editor
from ...editor.view import View
from ...render.styles import MARKED
from .syntax import Syntax

# Entries with more characters are not searched. This is more than a screen holds.
_LONGEST = 20_000


def mark_partner(syntax: Syntax, editor: Editor, view: View) -> None:
    """Highlight in `view` the bracket that matches the one at the cursor.

    A closing bracket just before the cursor counts too, since that is where it is once typed.
    """
    text = view.text
    at = view.cursor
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
