"""What becomes of an entry: the history in memory and on disk, the word list and the log."""

from functools import cached_property
from typing import TYPE_CHECKING

from ...completion.words import WordList
from ..settings.options import Options
from .remembering import Remembering

if TYPE_CHECKING:
    from .log import Log
    from .passwords import PasswordWatch


class Keeping:
    def __init__(self, options: Options, remembering: Remembering, words: WordList) -> None:
        self._options, self._remembering, self._words = options, remembering, words
        self._with_passwords: set[str] = set()
        self.log: Log | None = None

    @cached_property
    def _watch(self) -> "PasswordWatch":
        from .passwords import PasswordWatch

        return PasswordWatch(self._options.language)

    def remember(self, entry: str, whole: str) -> None:
        """`entry` is what the hooks have made of `whole`, which is what the child gets."""
        self._remembering.add(entry)
        if self._options.forget_passwords and self._watch.finds_one_in(whole):
            self._with_passwords.add(entry)
            self._words.unhear(whole)
            return
        self._with_passwords.discard(entry)
        if self._options.remember:
            self._words.add_heard(whole)

    def store(self, entry: str) -> None:
        if entry not in self._with_passwords:
            self._remembering.store(entry)
            if self.log:
                self.log.reveal(entry)

    def is_unstored(self, entry: str) -> bool:
        return self._remembering.is_unstored(entry)

    def conceal(self, line: str) -> None:
        if self.log:
            self.log.conceal(line)

    def hold_log(self, is_held: bool) -> None:
        if self.log:
            self.log.hold(is_held)
