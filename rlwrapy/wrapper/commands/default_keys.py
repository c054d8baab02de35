"""The commands that the wrapper adds to Readline's, and their default keys.

Keys are spelled as in `editor.bindings`. They are bound in emacs and vi modes alike, unless a
keymap is named in front of them.
"""

from collections.abc import Callable
from functools import partial

from ...editor.commands.transform import redo
from ...editor.editor import Editor
from ...editor.keynames import control
from ...editor.registry import Command
from ...editor.vi.textobjects import vi_text_object
from ...features.clipboard import copy_entry
from ...features.completion_menu import completion_menu
from ...features.forget_entry import forget_history_entry
from ...features.history_picker import fuzzy_search_history
from ...features.multiline import expressions, lines
from ...features.signature_help import show_documentation
from ..extensions.hooks import SessionHooks
from .rlwrap import RlwrapCommands

_EXTRA_COMMANDS: dict[str, tuple[Command, str]] = {
    "fuzzy-search-history": (fuzzy_search_history, "^Xr"),
    "completion-menu": (completion_menu, ""),
    "vi-text-object": (vi_text_object, ""),
    "redo": (redo, "^X^_ emacs:M-^_ vi-command:g+"),
    # The first keys of these two are Ctrl-Home and Ctrl-End.
    "beginning-of-entry": (lines.beginning_of_entry, "E[1;5H emacs:M-^A vi-command:gg"),
    "end-of-entry": (lines.end_of_entry, "E[1;5F emacs:M-^E vi-command:g$"),
    "kill-to-beginning-of-entry": (lines.kill_to_beginning_of_entry, "^X^?"),
    "kill-to-end-of-entry": (lines.kill_to_end_of_entry, "^X^K"),
    "kill-entry": (lines.kill_entry, "emacs:M-k"),
    "vi-join-lines": (lines.vi_join_lines, "vi-command:J"),
    "forward-expression": (expressions.forward_expression, "emacs:M-^F"),
    "backward-expression": (expressions.backward_expression, "emacs:M-^B"),
    "backward-up-expression": (expressions.backward_up_expression, "emacs:M-^U"),
    "down-expression": (expressions.down_expression, "emacs:M-^D"),
    "kill-expression": (expressions.kill_expression, "emacs:M-^K"),
    "backward-kill-expression": (expressions.backward_kill_expression, "emacs:^X^W"),
    "transpose-expressions": (expressions.transpose_expressions, "emacs:^X^T"),
}
_TEXT_OBJECTS = "wW()b[]{}B<>\"'`e"


def add_extra_commands(editor: Editor) -> None:
    """Add the commands that --plain leaves out, and make line keys act on the cursor's line."""
    editor.edits_by_line = True
    editor.keymaps["vi-insert"].pop("\x18", None)  # C-x becomes a prefix there too
    for name, (command, keys) in _EXTRA_COMMANDS.items():
        _add(editor, name, command, keys)
    objects = (extent + kind for extent in "ia" for kind in _TEXT_OBJECTS)
    editor.keymaps["vi-operator"].update(dict.fromkeys(objects, "vi-text-object"))


def add_new_line_commands(editor: Editor) -> None:
    # No terminal keeps C-x Enter for itself. The last two keys are Shift-Enter and Ctrl-Enter.
    _add(editor, "insert-newline", lines.insert_newline, "emacs:M-^M ^X^M E[13;2u E[13;5u")
    _add(editor, "vi-open-line", lines.vi_open_line, "vi-command:o vi-command:O")


def add_documentation_command(editor: Editor, hooks: SessionHooks) -> None:
    keys = "EOP E[11~ E[[A ^X? vi-command:K"  # the first three are F1 on different terminals
    _add(editor, "show-documentation", partial(show_documentation, hooks.doc), keys)


def add_forget_command(editor: Editor, with_keys: bool) -> None:
    _add(editor, "forget-history-entry", forget_history_entry, "E[3;2~ ^Xk" if with_keys else "")


def add_clipboard_command(editor: Editor, write: Callable[[bytes], None]) -> None:
    _add(editor, "copy-entry", partial(copy_entry, write), "^Xc")


def add_rlwraps_commands(editor: Editor, commands: RlwrapCommands) -> None:
    by_name: dict[str, Command] = {
        "rlwrap-accept-line": commands.accept_line,
        "rlwrap-accept-line-and-forget": commands.accept_line_and_forget,
        "rlwrap-call-editor": commands.call_editor,
        "rlwrap-direct-keypress": commands.direct_keypress,
        "rlwrap-direct-prefix": commands.direct_prefix,
        "rlwrap-hotkey": commands.hotkey,
        "rlwrap-hotkey-without-history": commands.hotkey_without_history,
    }
    for name, command in by_name.items():
        editor.add_command(name, command)
        editor.add_command(name.replace("-", "_"), command)  # older inputrcs use underscores
    for keymap in "emacs", "vi-insert", "vi-command":
        editor.keymaps[keymap][control("o")] = "rlwrap-accept-line-and-forget"
        editor.keymaps[keymap][control("^")] = "rlwrap-call-editor"


def _add(editor: Editor, name: str, command: Command, spellings: str) -> None:
    editor.add_command(name, command)
    for spelling in spellings.split():
        *keymap, keys = spelling.split(":")
        editor.bind_extra(keys, name, *keymap)
