"""forget-history-entry: taking the entry that is on show out of the history."""

from ..editor.editor import Editor
from ..editor.registry import Call
from .autosuggest import suggested_entry


def forget(editor: Editor, entry: str) -> None:
    recall, text = editor.recall, editor.line.text
    if recall.in_history:  # the entries are about to be numbered anew
        recall.go_to(len(editor.history))
        if text != entry:
            editor.line.text = text
        editor.line.point = len(editor.line)
    if problem := editor.remove_entry(entry):
        editor.print(f"rlwrapy: {problem}")


def forget_history_entry(editor: Editor, call: Call) -> None:
    """Remove every copy of the recalled or suggested entry from the history."""
    recall, text = editor.recall, editor.line.text
    if recall.in_history and editor.history[recall.position : recall.position + 1] == [text]:
        forget(editor, text)
    elif entry := suggested_entry(editor):
        forget(editor, entry)
    elif text and text in editor.history:  # a search or the picker has put it in the line
        forget(editor, text)
        editor.line.text = ""
    else:
        editor.ring_bell()
