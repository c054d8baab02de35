"""Marking the partner of the bracket at the cursor, and the keys that act on expressions."""

from .. import Editor, View
from ..editor.brackets import CLOSERS, OPENERS, find_closer, find_opener
from ..editor.registry import on_demand
from ..terminal.styles import MARKED
from .syntax import Syntax

_LONGEST = 20_000  # characters: more than a screen holds
_KEYS = {
    "forward-expression": r"\e\C-f",
    "backward-expression": r"\e\C-b",
    "backward-up-expression": r"\e\C-u",
    "down-expression": r"\e\C-d",
    "kill-expression": r"\e\C-k",
    "backward-kill-expression": r"\C-x\C-w",
    "transpose-expressions": r"\C-x\C-t",
}


def install(editor: Editor) -> None:
    syntax = editor.memory(Syntax)
    editor.code_of = syntax.code_of
    for name, keys in _KEYS.items():
        editor.add_command(name, on_demand(f"{__package__}.expressions", name))
        editor.bind_extra(keys, name, "emacs")
    if syntax.name is not None:
        editor.bind_extra(
            r"\e\C-t", "transpose-expressions", "emacs"
        )  # in place of the shell's words
        editor.hooks.redisplay.append(_mark_partner)


def _mark_partner(editor: Editor, view: View) -> None:
    """A closer counts just before the cursor, as it is when it has been typed."""
    text, at = view.text, view.cursor
    places = [at] if editor.in_vi_command_mode else [at - 1, at]
    places = [
        p for p in places if text[p : p + 1] in OPENERS or (p == at and text[p : p + 1] in CLOSERS)
    ]
    if not places or len(text) > _LONGEST or text != editor.line.text:
        return
    code = editor.memory(Syntax).code_of(text)
    for place in places:
        if code[place] != " ":
            partner = (find_opener if code[place] in OPENERS else find_closer)(code, place)
            if partner is not None:
                view.styles.append((partner, partner + 1, MARKED))
            return
