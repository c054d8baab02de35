"""This module decides which entries may be saved in a script: only those that the history keeps."""

from collections.abc import Callable

from ...features.save_script import ScriptEntry
from ..relay.transcript import RunEntry, Transcript
from .history_store import HistoryStore


class KeptEntries:
    """KeptEntries gives the entries of this run, or of the history, in the form that was sent.

    `newline_substitute` is the text of -m. `store_pending_lines` is called first, so that lines
    that were pasted a moment ago are not missed.
    """

    def __init__(
        self,
        transcript: Transcript,
        history_store: HistoryStore,
        newline_substitute: str | None,
        store_pending_lines: Callable[[], None],
    ) -> None:
        self._transcript = transcript
        self._history_store = history_store
        self._newline_substitute = newline_substitute or "\n"
        self._store_pending_lines = store_pending_lines

    def of_this_run(self) -> tuple[list[ScriptEntry], int]:
        """Return this run's entries that may be saved, oldest first, and the number of others."""
        self._store_pending_lines()
        sent = [entry for entry in self._transcript.entries() if entry.sent]
        kept = [
            ScriptEntry(
                self._text(entry), not (entry.has_failed or entry.is_unfinished or entry.is_answer)
            )
            for entry in sent
            if entry.in_history and all(map(self._history_store.is_kept, entry.in_history))
        ]
        return kept, len(sent) - len(kept)

    def from_history(self, entry: str) -> str | None:
        """Return the text to write for a history entry, or None if it must not be saved."""
        if self._history_store.is_unstored(entry):
            return None
        return entry.replace(self._newline_substitute, "\n")

    def _text(self, entry: RunEntry) -> str:
        """Return what was sent for an entry, but without what has been cut from its history."""
        if entry.is_censored:
            return "\n".join(entry.in_history).replace(self._newline_substitute, "\n")
        return "\n".join(entry.sent)
