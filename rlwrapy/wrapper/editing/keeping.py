"""What becomes of an entry: the history in memory and on disk, the word list and the log."""

from typing import TYPE_CHECKING

from ...completion.words import WordList
from ..settings.options import Options
from .remembering import Remembering

if TYPE_CHECKING:
    from .log import Log


class Keeping:
    def __init__(self, options: Options, remembering: Remembering, words: WordList) -> None:
        self._remembering, self._words, self._learns_words = remembering, words, options.remember
        self._with_passwords: set[str] = set()
        self._watch = None
        if options.forget_passwords:
            from .passwords import PasswordWatch

            self._watch = PasswordWatch()
        self.log: Log | None = None

    def remember(self, entry: str, whole: str) -> None:
        """`entry` is what the hooks have made of `whole`, which is what the child gets."""
        self._remembering.add(entry)
        if self._watch and self._watch.finds_one_in(whole):
            self._with_passwords.add(entry)
            self._words.unhear(whole)
            return
        self._with_passwords.discard(entry)
        if self._learns_words:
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
