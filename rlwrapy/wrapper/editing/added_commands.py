"""The commands that the wrapper adds to Readline's, and their keys. Each loads when first run."""

from collections.abc import Callable

from ... import Call, Editor
from ...editor.keyboard import Reading
from ...editor.registry import Command, on_demand

# Each module's commands. Their keys are for emacs and vi alike, unless a keymap is named.
Table = dict[str, dict[str, str]]

NEW_LINES: Table = {
    "multiline.lines": {
        # No terminal keeps C-x Enter for itself. The last two are Shift-Enter and Ctrl-Enter.
        "insert-newline": r"emacs:\e\r \C-x\r \e[13;2u \e[13;5u",
        "vi-open-line": "vi-command:o vi-command:O",
    },
}
DOCUMENTATION: Table = {
    # F1 on three kinds of terminal comes first.
    "wrapper.editing.hints": {"show-documentation": r"\eOP \e[11~ \e[[A \C-x? vi-command:K"},
}
FORGETTING: Table = {"recalling.forgetting": {"forget-history-entry": r"\e[3;2~ \C-xk"}}
_COMFORTS: Table = {
    "choosing.picker": {"fuzzy-search-history": r"\C-xr"},
    "choosing.menu": {"completion-menu": ""},
    "editor.vi.textobjects": {"vi-text-object": ""},
    "editor.commands.reshaping": {"redo": r"\C-x\C-_ emacs:\e\C-_ vi-command:g+"},
    "multiline.lines": {
        "beginning-of-entry": r"\e[1;5H emacs:\e\C-a vi-command:gg",  # Ctrl-Home
        "end-of-entry": r"\e[1;5F emacs:\e\C-e vi-command:g$",  # Ctrl-End
        "kill-to-beginning-of-entry": r"\C-x\C-?",
        "kill-to-end-of-entry": r"\C-x\C-k",
        "kill-entry": r"emacs:\ek",
        "vi-join-lines": "vi-command:J",
    },
    "multiline.expressions": {
        "forward-expression": r"emacs:\e\C-f",
        "backward-expression": r"emacs:\e\C-b",
        "backward-up-expression": r"emacs:\e\C-u",
        "down-expression": r"emacs:\e\C-d",
        "kill-expression": r"emacs:\e\C-k",
        "backward-kill-expression": r"emacs:\C-x\C-w",
        "transpose-expressions": r"emacs:\C-x\C-t",
    },
}
CLIPBOARD: Table = {"wrapper.editing.clipboard": {"copy-entry": r"\C-xc"}}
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
            for spelling in spellings.split() if with_keys else ():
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
        editor.bind(r"\C-o", "rlwrap-accept-line-and-forget", keymap)
        editor.bind(r"\C-^", "rlwrap-call-editor", keymap)
