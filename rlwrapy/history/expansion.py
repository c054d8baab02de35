"""History expansion replaces references such as `!!` and `!$` with text from earlier lines.

A reference has up to three parts. Each works on the result of the part before it:

    !cp:2:h
    !cp        The event chooses an entry: here the newest that starts with "cp".
       :2      The word designator chooses words from it, counting from 0.
         :h    Each modifier changes that text: this one removes the last part of a path.

If the entry is `cp notes /tmp/old/notes`, the result is `/tmp/old`. Without a word designator the
whole entry is used. Without an event, as in `!$`, the previous entry is used. A line that starts
with `^old^new` is a quick substitution, which means the same as `!!:s^old^new`.

The work is shared between three modules.

1. `Expander`, in this module, scans the line once from left to right, and keeps track of the
   quote that is open. It skips a `!` that follows a backslash, is inside single quotes (with
   `shell_quoting`) or a comment, ends the line or a double-quoted string, comes before one of
   `no_expand_chars`, or is ruled out by `inhibit`. Any other `!` starts a reference.
2. `HistoryReference`, in `reference.py`, parses that one reference and evaluates it as it goes.
   It returns the replacement, and records where the reference ends. The scan goes on from there.
   Replacements are never scanned, so a `!` inside a recalled entry is not expanded.
3. `words.py` splits an entry into words as a shell would, for the word designators.

Some references depend on earlier ones: `:&` repeats the last substitution, and `%` is the word
that the last `!?text?` search found. An `ExpansionState` keeps those from one line to the next.

Expansion is all or nothing. If any reference fails, `expand` raises `ExpansionError` and returns
no text. It does the same if the replacements pass `limits.EXPANSION_LENGTH`, which a short line can
bring about, since each `!#` repeats the line so far. The history is only read: it is for the caller
to store the result, and to show it without running it if `:p` has set `print_only`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .entries import History
from .reference import ExpansionError, ExpansionState, HistoryReference, check_length
from .words import DELIMITERS, split_words

__all__ = ["Expander", "Expansion", "ExpansionError"]


class Expansion(NamedTuple):
    """An expansion is the result of expanding one line.

    `text` is the expanded line. `references` lists the references as they were typed, and is empty
    if there were none. `print_only` is True if `:p` asked to show the line and not run it.
    """

    text: str
    references: Sequence[str] = ()
    print_only: bool = False


class Expander:
    """An expander replaces history references in lines with text from `history`.

    Its other attributes correspond to GNU History's variables:

    - `shell_quoting` is True if single quotes prevent expansion.
    - `expansion_char` starts a reference. If it is empty, nothing is expanded.
    - `substitution_char` starts a quick substitution at the start of a line.
    - `comment_char`, at the start of a word, makes the rest of the line a comment.
    - `word_delimiters` separate the words of an entry.
    - `search_delimiters` are further characters that end the prefix in `!prefix`.
    - `no_expand_chars` make a `!` plain text if one of them follows it.
    - `inhibit` is given the line and an index, and returns True to prevent expansion there.
    """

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
        self._state = ExpansionState()

    def _entry_numbered(self, number: int) -> str | None:
        """Return the entry that `!N` stands for, if there is one."""
        return self._entry_at(number - self.history.base)

    def _entry_before(self, steps: int) -> str | None:
        """Return the entry that `!-N` stands for, if there is one."""
        return self._entry_at(len(self.history) - steps)

    def _entry_at(self, index: int) -> str | None:
        return self.history[index] if 0 <= index < len(self.history) else None

    def tokenize(self, line: str) -> list[str]:
        """Split `line` into words, as word designators count them."""
        return split_words(line, self.word_delimiters, self.comment_char)

    def expand(self, line: str, quote: str = "") -> Expansion:
        """Expand every history reference in `line`. Raise ExpansionError if one fails.

        `quote` is the quote character that is already open at the start of the line, if any.
        """
        if not self.expansion_char:
            return Expansion(line)
        pieces: list[str] = []
        references: list[str] = []
        print_only = False
        copied = 0
        length = 0
        at = 0 if self._is_quick_substitution(line, quote) else None
        if at is None:
            at, quote = self._next_reference(line, 0, quote)
        while at is not None:
            pieces.append(line[copied:at])
            reference = HistoryReference(self, self._state, line, at, quote)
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
        """Return the index of the next reference (or None), and the quote that is open there."""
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
