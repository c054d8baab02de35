"""This module names the features' commands and gives them keys, for the wrapper and the library.

Keys are written as in `editor.bindings`. They are bound in both emacs and vi modes, unless a keymap
is named in front of them.
"""

from functools import partial

from ..editor.editor import Editor
from ..editor.registry import Command
from .multiline import expressions, lines
from .multiline.indentation import Indenter
from .multiline.syntax import Syntax

INDENT_ENTRY_KEYS = "emacs:M-^Q vi-command:=="


def add_with_keys(editor: Editor, name: str, command: Command, spellings: str) -> None:
    """Add a command, and bind it to each key in the space-separated list `spellings`."""
    editor.add_command(name, command)
    for spelling in spellings.split():
        *keymap, keys = spelling.split(":")
        editor.bind_extra(keys, name, *keymap)


def make_ctrl_x_a_prefix(editor: Editor) -> None:
    """Make C-x a prefix in vi's insert mode too, where it would insert itself."""
    editor.keymaps["vi-insert"].pop("\x18", None)


def add_picker_command(editor: Editor, picker: Command) -> None:
    """Add `picker` as fuzzy-search-history, and bind it to C-x r."""
    add_with_keys(editor, "fuzzy-search-history", picker, "^Xr")


def add_entry_commands(editor: Editor, syntax: Syntax) -> None:
    """Add the commands that move over and kill a whole entry, or its expressions."""
    add = partial(add_with_keys, editor)
    # The first key of each of the next two commands is Ctrl-Home and Ctrl-End respectively.
    add("beginning-of-entry", lines.beginning_of_entry, "E[1;5H emacs:M-^A vi-command:gg")
    add("end-of-entry", lines.end_of_entry, "E[1;5F emacs:M-^E vi-command:g$")
    add("kill-to-beginning-of-entry", lines.kill_to_beginning_of_entry, "^X^?")
    add("kill-to-end-of-entry", lines.kill_to_end_of_entry, "^X^K")
    add("kill-entry", lines.kill_entry, "emacs:M-k")
    add("vi-join-lines", lines.vi_join_lines, "vi-command:J")
    for name, command, keys in (
        ("forward-expression", expressions.forward_expression, "emacs:M-^F"),
        ("backward-expression", expressions.backward_expression, "emacs:M-^B"),
        ("backward-up-expression", expressions.backward_up_expression, "emacs:M-^U"),
        ("down-expression", expressions.down_expression, "emacs:M-^D"),
        ("kill-expression", expressions.kill_expression, "emacs:M-^K"),
        ("backward-kill-expression", expressions.backward_kill_expression, "emacs:^X^W"),
        ("transpose-expressions", expressions.transpose_expressions, "emacs:^X^T"),
    ):
        add(name, partial(command, syntax), keys)


def add_new_line_commands(editor: Editor, indenter: Indenter) -> None:
    """Add the commands that open a new line within the entry."""
    add = partial(add_with_keys, editor)
    # No terminal intercepts C-x Enter. The last two keys are Shift-Enter and Ctrl-Enter.
    keys = "emacs:M-^M ^X^M E[13;2u E[13;5u"
    add("insert-newline", partial(lines.insert_newline, indenter), keys)
    add("vi-open-line", partial(lines.vi_open_line, indenter), "vi-command:o vi-command:O")


def bind_language_keys(editor: Editor) -> None:
    """Make M-C-t transpose expressions and not shell words, as suits a known language."""
    editor.bind_extra("M-^T", "transpose-expressions", "emacs")
