"""Records each entry in the history list, the history file, the word list and the log."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ...completion.words import WordList
from ..config.options import Options
from ..relay.output.notices import Notices
from ..relay.secret_policy import Verdict
from .history_store import HistoryStore
from .password_statements import PasswordStatementFinder

if TYPE_CHECKING:
    from .session_log import SessionLog


class _Statement:
    """A _Statement is the latest entry, to which lines at a continuation prompt are joined."""

    entry = ""
    is_forgotten = False
    has_password = False


class EntryRecorder:
    """Puts entries in the history, and tells the user when one is kept out of its file."""

    def __init__(
        self,
        options: Options,
        history_store: HistoryStore,
        words: WordList,
        notices: Notices,
        log: "SessionLog | None",
    ) -> None:
        self._options = options
        self._history_store = history_store
        self._words = words
        self._notices = notices
        self._log = log
        self._with_passwords: set[str] = set()
        self._statement = _Statement()

    @cached_property
    def _remembered_passwords(self) -> PasswordStatementFinder:
        return PasswordStatementFinder(self._options)

    @cached_property
    def _sent_passwords(self) -> PasswordStatementFinder:
        """The finder of password statements in entries that are being sent.

        A finder keeps state between entries, and they are sent and remembered at different times.
        """
        return PasswordStatementFinder(self._options)

    def remember(self, entry: str, whole: str) -> str:
        """Add `entry` to the history list without writing it to the file, and return it.

        `whole` is the text before the history hooks changed it, and is searched for passwords.
        """
        self._statement = _Statement()
        return self._add(entry, whole)

    def leave_out(self) -> None:
        """Note that an entry is not remembered, and so nor are any lines that continue it."""
        self._statement = _Statement()
        self._statement.is_forgotten = True

    def remember_more(self, line: str, whole: str | None) -> str:
        """Join `line` to the latest entry in the history list, and return the joined entry.

        If `whole` is None, the line must not be remembered. Then nor is any of its statement.
        """
        statement = self._statement
        if statement.is_forgotten:
            return ""
        self._history_store.take_back()
        is_unwanted = self._options.forget_matching
        if whole is None or (is_unwanted and is_unwanted(line)):
            statement.is_forgotten = True
            self._history_store.remove_outdated()
            return ""
        return self._add(f"{statement.entry}\n{line}", whole or "")

    def _add(self, entry: str, new_text: str) -> str:
        """Add the whole of the current statement to the list. `new_text` is its latest part."""
        statement = self._statement
        statement.entry = entry
        self._history_store.add(entry)
        if not self._history_store.was_entered(entry):
            statement.is_forgotten = True
            self._history_store.remove_outdated()
        finder = self._remembered_passwords
        statement.has_password |= finder.finds_one_in(new_text) or finder.matches_pattern(entry)
        if statement.has_password:
            self._with_passwords.add(entry)
            self._history_store.remove_outdated()
            self._words.forget(entry + "\n" + new_text)
        else:
            self._with_passwords.discard(entry)
            if self._options.remember:
                self._words.remember_line(new_text)
        return entry

    def store(self, entries: Sequence[str]) -> None:
        """Write remembered entries to the history file, apart from those that hold a password."""
        self._history_store.store(each for each in entries if each not in self._with_passwords)
        self._tell_unsaved(entries, "it holds a password")

    def leave_unstored(self, entries: Sequence[str], reason: str) -> None:
        """Tell the user that these pasted entries are kept out of the history file, and why."""
        self._history_store.remove_outdated()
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
