"""`!` expansion: finding the references in a line. `reference.py` resolves each one."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .entries import History
from .reference import ExpansionError, ExpansionState, HistoryReference, check_length
from .words import DELIMITERS, split_words

__all__ = ["Expander", "Expansion", "ExpansionError"]


class Expansion(NamedTuple):
    text: str
    references: Sequence[str] = ()  # as they were typed; empty if nothing was expanded
    print_only: bool = False


class Expander:
    """Expands references to a history. The attributes are GNU History's variables."""

    def __init__(self, history: History, *, shell_quoting: bool = True) -> None:
        self.history = history
        self.shell_quoting = shell_quoting
        self.expansion_char = "!"
        self.substitution_char = "^"
        self.comment_char = ""
        self.word_delimiters = DELIMITERS
        self.search_delimiters = ""
        self.no_expand_chars = " \t\n\r="
        self.inhibit: Callable[[str, int], bool] | None = None
        self._memory = ExpansionState()

    def _entry_numbered(self, number: int) -> str | None:
        """Return the entry that `!N` stands for, if there is one."""
        return self._entry_at(number - self.history.base)

    def _entry_before(self, steps: int) -> str | None:
        """Return the entry that `!-N` stands for, if there is one."""
        return self._entry_at(len(self.history) - steps)

    def _entry_at(self, index: int) -> str | None:
        return self.history[index] if 0 <= index < len(self.history) else None

    def tokenize(self, line: str) -> list[str]:
        """The words of a line, as word designators count them."""
        return split_words(line, self.word_delimiters, self.comment_char)

    def expand(self, line: str, quote: str = "") -> Expansion:
        """Expand a line that begins inside `quote`. Raises ExpansionError, which says why not."""
        if not self.expansion_char:
            return Expansion(line)
        pieces: list[str] = []
        references: list[str] = []
        print_only, copied, length = False, 0, 0
        at = 0 if self._is_quick_substitution(line, quote) else None
        if at is None:
            at, quote = self._next_reference(line, 0, quote)
        while at is not None:
            pieces.append(line[copied:at])
            reference = HistoryReference(self, self._memory, line, at, quote)
            pieces.append(reference.resolve(pieces))
            references.append(line[at : reference.end])
            print_only |= reference.print_only
            length += len(pieces[-1])
            check_length(length)
            copied = reference.end
            at, quote = self._next_reference(line, copied, quote)
        return Expansion("".join(pieces) + line[copied:], references, print_only)

    def _is_quick_substitution(self, line: str, quote: str) -> bool:
        if not self.substitution_char or not line.startswith(self.substitution_char):
            return False
        return not (self.shell_quoting and quote == "'") and not self._is_inhibited(line, 0)

    def _is_inhibited(self, line: str, index: int) -> bool:
        return self.inhibit is not None and self.inhibit(line, index)

    def _next_reference(self, line: str, index: int, quote: str) -> tuple[int | None, str]:
        """Where the next reference starts, and the quote that is open there."""
        last = line.rfind(self.expansion_char)
        while index <= last:
            character = line[index]
            is_verbatim = self.shell_quoting and quote == "'"
            if character == quote:
                quote = ""
            elif is_verbatim:
                pass
            elif character == "\\":
                index += 1
            elif character in "'\"" and not quote:
                quote = character
            elif character == self.expansion_char:
                following = line[index + 1 : index + 2]
                ends_string = quote == '"' and following == '"'
                is_plain = following in self.no_expand_chars or ends_string
                if not is_plain and not self._is_inhibited(line, index):
                    return index, quote
            elif character == self.comment_char:
                starts_word = line[index - 1 : index] in self.word_delimiters
                if starts_word and not (self.shell_quoting and quote):
                    break
            index += 1
        return None, quote
