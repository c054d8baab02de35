"""The forget-history-entry command, which takes the entry that is on show out of the history."""

from collections.abc import Callable

from ..editor.editor import Editor
from ..editor.registry import Call
from .autosuggest import Autosuggest


class EntryRemover:
    """Removes entries from the history, wherever its owner keeps them."""

    def __init__(self, remove: Callable[[str], str | None], autosuggest: Autosuggest) -> None:
        """`remove` takes every copy of an entry away, and returns what went wrong, if anything."""
        self._remove = remove
        self._autosuggest = autosuggest

    def forget(self, editor: Editor, entry: str) -> None:
        text = editor.line.text
        if editor.recall.in_history:  # the entries are about to be numbered anew
            editor.recall.go_to(len(editor.history))
            if text != entry:
                editor.line.text = text
            editor.line.point = len(editor.line)
        if problem := self._remove(entry):
            editor.print(f"rlwrapy: {problem}")

    def forget_history_entry(self, editor: Editor, call: Call) -> None:
        """Remove every copy of the recalled or suggested entry from the history."""
        recall = editor.recall
        text = editor.line.text
        if recall.in_history and editor.history[recall.position : recall.position + 1] == [text]:
            self.forget(editor, text)
        elif entry := self._autosuggest.suggested_entry(editor):
            self.forget(editor, entry)
        elif text and text in editor.history:  # a search or the picker has put it in the line
            self.forget(editor, text)
            editor.line.text = ""
        else:
            editor.ring_bell()
