"""Redo, which Readline lacks."""

from .. import Call, Editor


def redo(editor: Editor, call: Call) -> None:
    """Make again the change that was last undone."""
    if not all(editor.line.redo() for _ in range(call.count)):
        editor.ring_bell()


def install(editor: Editor) -> None:
    editor.add_command("redo", redo, r"\C-x\C-_")
    editor.bind(r"\e\C-_", "redo", "emacs")
    editor.bind("g+", "redo", "vi-command")
