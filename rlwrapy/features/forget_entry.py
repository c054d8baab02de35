"""This module provides forget-history-entry, which removes the shown entry from the history."""

from collections.abc import Callable

from ..editor.editor import Editor
from ..editor.registry import Call
from .autosuggest import Autosuggest


class EntryRemover:
    """This class removes entries from the history, wherever the history is stored."""

    def __init__(self, remove: Callable[[str], str | None], autosuggest: Autosuggest) -> None:
        """Take `remove`, which deletes every copy of an entry and returns an error or None."""
        self._remove = remove
        self._autosuggest = autosuggest

    def forget(self, editor: Editor, entry: str) -> None:
        """Remove every copy of `entry` from the history, and print the error if that fails."""
        text = editor.line.text
        # Leave the history first, because its entries are about to be renumbered.
        if editor.recall.in_history:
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
        elif text and text in editor.history:
            # A search or the picker has put the entry in the line.
            self.forget(editor, text)
            editor.line.text = ""
        else:
            editor.ring_bell()
