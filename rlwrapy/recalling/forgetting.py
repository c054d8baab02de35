"""forget-history-entry: taking the entry that is on show out of the history."""

from collections.abc import Callable

from .. import Call, Editor
from .suggestions import suggested_entry

COMMAND = "forget-history-entry"


class Forgetter:
    """An editor's one way to forget. A host that also keeps entries elsewhere replaces `remove`."""

    def __init__(self) -> None:
        self.remove: Callable[[str], str | None] | None = None  # returns what went wrong

    def forget(self, editor: Editor, entry: str) -> None:
        recall, text = editor.recall, editor.line.text
        if recall.in_history:  # the entries are about to be numbered anew
            recall.go_to(len(editor.history))
            editor.line.text = editor.line.text if text == entry else text
            editor.line.point = len(editor.line)
        if problem := (self.remove or editor.history.discard)(entry):
            editor.print(f"rlwrapy: {problem}")


def forget_history_entry(editor: Editor, call: Call) -> None:
    """Remove every copy of the recalled or suggested entry from the history."""
    forgetter, recall, text = editor.memory(Forgetter), editor.recall, editor.line.text
    if recall.in_history and editor.history[recall.position : recall.position + 1] == [text]:
        forgetter.forget(editor, text)
    elif entry := suggested_entry(editor):
        forgetter.forget(editor, entry)
    elif text and text in editor.history:  # a search or the picker has put it in the line
        forgetter.forget(editor, text)
        editor.line.text = ""
    else:
        editor.ring_bell()


def install(editor: Editor, remove: Callable[[str], str | None], binds_keys: bool) -> None:
    editor.memory(Forgetter).remove = remove
    editor.add_command(COMMAND, forget_history_entry)
    for keys in (r"\e[3;2~", r"\C-xk") * binds_keys:
        editor.bind_extra(keys, COMMAND)
