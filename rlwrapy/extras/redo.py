"""Redo, which Readline lacks."""

from .. import Call, Editor


def redo(editor: Editor, call: Call) -> None:
    """Make again the change that was last undone."""
    if not all(editor.line.redo() for _ in range(call.count)):
        editor.ring_bell()
