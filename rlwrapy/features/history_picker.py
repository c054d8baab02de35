"""This module provides fuzzy-search-history, which picks an entry from a list of the history."""

from collections.abc import Iterator

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call
from ..history.entries import History
from ..render.styles import Styles
from .forget_entry import EntryRemover
from .fuzzy_match import Ranker
from .picker import Choice, Picker
from .save_script import ScriptSaver

_SMALL_BATCH = 200


class _HistoryChoices:
    """These are the entries of the history, the newest first and each text only once."""

    def __init__(self, history: History, saver: ScriptSaver | None) -> None:
        self._history = history
        self._saver = saver
        self.reload()

    def reload(self) -> None:
        self._ranker = Ranker(reversed(self._history))

    def matching(self, query: str) -> Iterator[list[Choice]]:
        for batch in self._ranker.rank(query):
            # Thousands of entries may match, of which the picker seldom wants more than a few.
            for start in range(0, len(batch) or 1, _SMALL_BATCH):
                yield list(map(Choice, batch[start : start + _SMALL_BATCH]))

    def read_ahead(self) -> bool:
        return self._ranker.read_ahead()

    def can_mark(self, choice: Choice) -> bool:
        return self._saver is not None and self._saver.may_save(choice.text)

    def in_order(self, marked: set[Choice]) -> list[str]:
        """Return the texts of the marked entries, in the order in which they were last entered."""
        texts = {choice.text for choice in marked}
        return list(dict.fromkeys(filter(texts.__contains__, reversed(self._history))))[::-1]


def fuzzy_search_history(
    styles: Styles,
    remover: EntryRemover,
    editor: Editor,
    call: Call,
    saver: ScriptSaver | None = None,
) -> Reading[None]:
    """Pick a history entry by typing any parts of it, in any order.

    With a `saver`, TAB marks entries, and Enter then saves those to a file.
    """
    choices = _HistoryChoices(editor.history, saver)
    forget_keys = dict.fromkeys(editor.keymap.keys_for("forget-history-entry"), "forget")
    picker = Picker(editor, styles, choices, "history", forget_keys, has_marks=saver is not None)
    while (action := (yield from picker.run())) != "cancel":
        chosen = picker.selection()
        if action == "forget":
            if chosen:
                remover.forget(editor, chosen.text)
                picker.marked.discard(chosen)
                choices.reload()
                picker.refresh()
        elif saver and picker.marked:
            if (yield from saver.save_history_entries(editor, choices.in_order(picker.marked))):
                return
        else:
            if chosen:
                editor.line.text = chosen.text
            return
