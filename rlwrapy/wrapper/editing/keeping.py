"""What becomes of an entry: the history in memory and on disk, the word list and the log."""

import re
from collections import deque
from functools import cached_property

from ...completion.words import WordList
from ...text import decode, without_escapes
from ..relay.delivery.doubts import PASSWORD_PROMPT
from ..settings.options import Options
from .log import Log
from .passwords import PasswordWatch
from .remembering import Remembering

_LAST_WORDS = 1000  # bytes of output in which to look for a prompt
_MOST_SUSPECTS = 50


class Keeping:
    def __init__(self, options: Options, remembering: Remembering, words: WordList) -> None:
        self._options, self._remembering, self._words = options, remembering, words
        self._with_passwords: set[str] = set()
        self._suspect = ""
        self._stored_suspects: deque[str] = deque(maxlen=_MOST_SUSPECTS)
        self.log: Log | None = None

    @cached_property
    def _watch(self) -> PasswordWatch:
        return PasswordWatch(self._options.language)

    def suspect(self, text: str) -> None:
        """It has come all at once and ahead of any prompt, as a pasted password would."""
        self._suspect = text

    def hear(self, output: bytes) -> None:
        """If a password prompt follows such lines, they are taken out of the file again."""
        if not self._stored_suspects:
            return
        said = without_escapes(decode(output[-_LAST_WORDS:]))
        for entry in self._stored_suspects:
            if re.search(PASSWORD_PROMPT, entry + ":"):  # its echo could pass for one
                said = said.replace(entry, "")
        if re.search(PASSWORD_PROMPT, said):
            while self._stored_suspects:
                self._remembering.take_back(entry := self._stored_suspects.pop())
                self._words.unhear(entry)

    def clear_suspects(self) -> None:
        """A line is entered at a prompt, so those before it have been read."""
        self._stored_suspects.clear()

    def remember(self, entry: str, whole: str) -> None:
        """`entry` is what the hooks have made of `whole`, which is what the child gets."""
        self._remembering.add(entry)
        if entry and whole == self._suspect:
            self._stored_suspects.append(entry)
        self._suspect = ""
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
