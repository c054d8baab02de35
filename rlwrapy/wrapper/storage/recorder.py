"""Records each entry in the history list, the history file, the word list and the log."""

from collections.abc import Sequence
from functools import cached_property

from ...completion.words import WordList
from ..config.options import Options
from ..relay.output.notices import Notices
from ..relay.secret_policy import Verdict
from .history_store import HistoryStore
from .password_statements import PasswordStatementFinder
from .session_log import SessionLog


class EntryRecorder:
    """Puts entries in the history, and tells the user when one is kept out of its file."""

    def __init__(
        self,
        options: Options,
        history_store: HistoryStore,
        words: WordList,
        notices: Notices,
        log: SessionLog | None,
    ) -> None:
        self._options = options
        self._history_store = history_store
        self._words = words
        self._notices = notices
        self._log = log
        self._with_passwords: set[str] = set()

    @cached_property
    def _remembered_passwords(self) -> PasswordStatementFinder:
        return PasswordStatementFinder(self._options)

    @cached_property
    def _sent_passwords(self) -> PasswordStatementFinder:
        """The finder of password statements in entries that are being sent.

        A finder keeps state between entries, and they are sent and remembered at different times.
        """
        return PasswordStatementFinder(self._options)

    def remember(self, entry: str, whole: str) -> None:
        """Add `entry` to the history list, without writing it to the file.

        `whole` is the text before the history hooks changed it, and is searched for passwords.
        """
        self._history_store.add(entry)
        if self._remembered_passwords.finds_one_in(whole):
            self._with_passwords.add(entry)
            self._words.forget(whole)
            return
        self._with_passwords.discard(entry)
        if self._options.remember:
            self._words.remember_line(whole)

    def store(self, entries: Sequence[str]) -> None:
        """Write remembered entries to the history file, apart from those that hold a password."""
        self._history_store.store(each for each in entries if each not in self._with_passwords)
        self._tell_unsaved(entries, "it holds a password")

    def leave_unstored(self, entries: Sequence[str], reason: str) -> None:
        """Tell the user that these pasted entries are kept out of the history file, and why."""
        self._tell_unsaved(entries, f"pasted, and may be a password ({reason})")

    def _tell_unsaved(self, entries: Sequence[str], reason: str) -> None:
        if self._history_store.has_file:
            self._notices.note_unsaved(sum(map(self.is_unstored, entries)), reason)

    def is_unstored(self, entry: str) -> bool:
        return self._history_store.is_unstored(entry)

    def note_sending(self, text: str) -> None:
        """Keep the echo of `text`, soon to be sent, out of the log if it holds a password."""
        if self._log and self._sent_passwords.finds_one_in(text):
            self._log.conceal_statement(text)

    def note_line_sent(self, line: str, verdict: Verdict) -> None:
        if verdict is Verdict.SECRET and self._options.remember:
            self._words.forget(line)  # It may be echoed.
        if self._log:
            self._log.note_line_sent(line, verdict)

    def release_log(self, is_dropped: bool) -> None:
        """Write the output that was held back for pending lines, without their echo if dropped."""
        if self._log:
            self._log.release(is_dropped)
