"""The commands that the wrapper adds to Readline's, and their keys. Each loads when first run."""

from collections.abc import Callable

from ... import Call, Editor
from ...editor.keyboard import Reading
from ...editor.keynames import control
from ...editor.registry import Command, on_demand

# Each module's commands, with keys spelled as in `editor.bindings`. They are for emacs and vi
# alike, unless a keymap is named.
Table = dict[str, dict[str, str]]

NEW_LINES: Table = {
    "multiline.lines": {
        # No terminal keeps C-x Enter for itself. The last two are Shift-Enter and Ctrl-Enter.
        "insert-newline": "emacs:M-^M ^X^M E[13;2u E[13;5u",
        "vi-open-line": "vi-command:o vi-command:O",
    },
}
DOCUMENTATION: Table = {
    # F1 on three kinds of terminal comes first.
    "wrapper.editing.hints": {"show-documentation": "EOP E[11~ E[[A ^X? vi-command:K"},
}
FORGETTING: Table = {"recalling.forgetting": {"forget-history-entry": "E[3;2~ ^Xk"}}
_COMFORTS: Table = {
    "choosing.picker": {"fuzzy-search-history": "^Xr"},
    "choosing.menu": {"completion-menu": ""},
    "editor.vi.textobjects": {"vi-text-object": ""},
    "editor.commands.reshaping": {"redo": "^X^_ emacs:M-^_ vi-command:g+"},
    "multiline.lines": {
        "beginning-of-entry": "E[1;5H emacs:M-^A vi-command:gg",  # Ctrl-Home
        "end-of-entry": "E[1;5F emacs:M-^E vi-command:g$",  # Ctrl-End
        "kill-to-beginning-of-entry": "^X^?",
        "kill-to-end-of-entry": "^X^K",
        "kill-entry": "emacs:M-k",
        "vi-join-lines": "vi-command:J",
    },
    "multiline.expressions": {
        "forward-expression": "emacs:M-^F",
        "backward-expression": "emacs:M-^B",
        "backward-up-expression": "emacs:M-^U",
        "down-expression": "emacs:M-^D",
        "kill-expression": "emacs:M-^K",
        "backward-kill-expression": "emacs:^X^W",
        "transpose-expressions": "emacs:^X^T",
    },
}
CLIPBOARD: Table = {"wrapper.editing.clipboard": {"copy-entry": "^Xc"}}
_TEXT_OBJECTS = "wW()b[]{}B<>\"'`e"
_RLWRAPS = """
    accept_line accept_line_and_forget call_editor direct_keypress direct_prefix hotkey
    hotkey_without_history
"""


def add(editor: Editor, table: Table, *context: object, with_keys: bool = True) -> None:
    """The commands get `context` in front of their usual arguments."""
    for module, commands in table.items():
        for name, spellings in commands.items():
            editor.add_command(name, on_demand(f"rlwrapy.{module}", name, *context))
            if not with_keys:
                continue
            for spelling in spellings.split():
                *keymap, keys = spelling.split(":")
                editor.bind_extra(keys, name, *keymap)


def add_comforts(editor: Editor) -> None:
    """Those that --plain does without. The keys for a line then act on the cursor's."""
    editor.edits_by_line = True
    editor.keymaps["vi-insert"].pop("\x18", None)  # C-x becomes a prefix there too
    add(editor, _COMFORTS)
    objects = (extent + kind for extent in "ia" for kind in _TEXT_OBJECTS)
    editor.keymaps["vi-operator"].update(dict.fromkeys(objects, "vi-text-object"))


def add_rlwraps(editor: Editor, load: Callable[[], object]) -> None:
    """`load` gives an object that has a method for each."""
    for name in _RLWRAPS.split():

        def command(editor: Editor, call: Call, name: str = name) -> Reading[None] | None:
            method: Command = getattr(load(), name)
            return method(editor, call)

        editor.add_command(f"rlwrap-{name.replace('_', '-')}", command)
        editor.add_command(f"rlwrap_{name}", command)  # older inputrcs spell them so
    for keymap in "emacs", "vi-insert", "vi-command":
        editor.keymaps[keymap][control("o")] = "rlwrap-accept-line-and-forget"
        editor.keymaps[keymap][control("^")] = "rlwrap-call-editor"
