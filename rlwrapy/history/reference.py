"""This module evaluates one history reference: its event, word designator and modifiers."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from .. import limits
from .words import word_spans

if TYPE_CHECKING:
    from .expansion import Expander


class ExpansionError(ValueError):
    """A history reference could not be resolved. The message names it and says why."""


def check_length(length: int) -> None:
    """Raise ExpansionError if `length` is more than an expansion is allowed to have."""
    if length > limits.EXPANSION_LENGTH:
        raise ExpansionError(f"expansion is longer than {limits.EXPANSION_LENGTH:,} characters")


class ExpansionState:
    """This holds what a later reference can reuse, in the same line or another.

    `search` is the text of the last `!?text?` search, and `found_word` is the word in which it was
    found. `old` and `new` are the two sides of the last substitution.
    """

    search = ""
    found_word = ""
    old = ""
    new = ""


class HistoryReference:
    """This parses and evaluates the history reference that begins at `start` in `line`.

    After `resolve`, `end` is the index just past the reference, and `print_only` is True if it had
    the `:p` modifier.
    """

    def __init__(
        self, expander: Expander, state: ExpansionState, line: str, start: int, quote: str
    ) -> None:
        self._expander = expander
        self._state = state
        self._line = line
        self._quote = quote
        self._start = self.end = start
        self.print_only = False

    def resolve(self, line_so_far: list[str]) -> str:
        """Return the text that the reference stands for, or raise ExpansionError.

        `line_so_far` holds the expanded pieces of the line before the reference, for `!#`.
        """
        if self._take(re.escape(self._expander.expansion_char)):
            text = "".join(line_so_far) if self._take("#") else self._event()
            return self._modify(self._select_words(text))
        previous = self._back(1)
        self._read_substitution()
        return self._modify(self._substitute(previous, ""))

    def _take(self, pattern: str) -> str:
        """Consume and return the text that `pattern` matches next, or "" if it does not match."""
        found = re.compile(pattern).match(self._line, self.end)
        self.end = found.end() if found else self.end
        return found[0] if found else ""

    def _error(self, cause: str) -> ExpansionError:
        return ExpansionError(f"{self._line[self._start : self.end][:80]}: {cause}")

    def _found(self, entry: str | None) -> str:
        """Return `entry`, or raise "event not found" if it is None."""
        if entry is None:
            raise self._error("event not found")
        return entry

    def _entry(self, index: int | None) -> str:
        return self._found(None if index is None else self._expander.history[index])

    def _back(self, steps: int) -> str:
        """Return the entry that is `steps` back from the end of the history."""
        return self._found(self._expander._entry_before(steps))

    def _event(self) -> str:
        """Parse the event that follows the `!`, and return the entry that it selects."""
        expander = self._expander
        history = self._expander.history
        if self._take(re.escape(expander.expansion_char)) or self._line[self.end] in ":$*%^":
            return self._back(1)
        if digits := self._take("-?[0-9]+"):
            number = _number(digits)
            if number < 0:
                return self._back(-number)
            return self._found(expander._entry_numbered(number))
        if self._take(r"\?"):
            return self._search()
        stops = re.escape(expander.search_delimiters + self._quote)
        prefix = self._take(rf"-?[^ \t\n:^$*%\-{stops}]*")
        return self._entry(history.find(prefix, prefix=True) if prefix else None)

    def _search(self) -> str:
        """Parse the rest of `!?text?`, and return the newest entry that contains the text."""
        expander = self._expander
        state = self._state
        wanted = self._take("[^?\n]*") or state.search
        self._take(r"\?")
        event = self._entry(expander.history.find(wanted) if wanted else None)
        at = event.rfind(wanted)
        spans = word_spans(event, expander.word_delimiters, expander.comment_char)
        state.search = wanted
        state.found_word = next((event[start:end] for start, end in spans if start <= at < end), "")
        return event

    def _select_words(self, event: str) -> str:
        """Parse a word designator, if there is one, and return those words of `event`."""
        designator = self._take(r":?[%*$]|(?::[0-9]+|:?\^|:?(?=-))(?:[*^]|-(?:[0-9]+|[$^])?)?")
        designator = designator.removeprefix(":")
        if not designator:
            return event
        if designator == "%":
            return self._state.found_word
        words = self._expander.tokenize(event)
        if designator == "*":
            return " ".join(words[1:])
        if designator == "$":
            return words[-1] if words else event
        head = re.split(r"(?<=.)[*^]|-", designator)[0]
        first = 1 if head == "^" else _number(head or "0")
        tail = designator[len(head) :]
        ends = {"": first + 1, "*": len(words), "-$": len(words), "-": len(words) - 1}
        if tail.endswith("^"):
            end = 2
        elif tail in ends:
            end = ends[tail]
        else:
            end = _number(tail[1:]) + 1
        fewest_words = 0 if tail == "-" else 1
        if first >= len(words) or end > len(words) or end - first < fewest_words:
            raise self._error("bad word specifier")
        return " ".join(words[first:end])

    def _modify(self, text: str) -> str:
        """Parse any modifiers, and return `text` with them applied. Quoting is applied last."""
        quoting = ""
        while self._take(":"):
            scope = self._take("[gaG]")
            modifier = self._take("(?s).")
            if modifier == "p":
                self.print_only = True
            elif modifier in ("q", "x"):
                quoting = modifier
            elif modifier in ("h", "t", "r", "e"):
                text = _path_part(text, modifier)
            elif modifier == "&":
                text = self._substitute(text, scope)
            elif modifier != "s":
                raise self._error("unrecognized history modifier")
            elif self.end < len(self._line):
                self._read_substitution()
                text = self._substitute(text, scope)
        return _quoted(text, by_word=quoting == "x") if quoting else text

    def _read_substitution(self) -> None:
        """Parse `/old/new/`, with any delimiter, and store it as the last substitution."""
        state = self._state
        delimiter = self._take("(?s).")
        state.old = self._read_until(delimiter) or state.old or state.search
        parts = re.split(r"(\\&|&)", self._read_until(delimiter))
        check_length(parts.count("&") * len(state.old))
        state.new = "".join({"&": state.old, "\\&": "&"}.get(part, part) for part in parts)

    def _read_until(self, delimiter: str) -> str:
        stop = re.escape(delimiter)
        text = self._take(rf"(?:\\{stop}|[^{stop}])*")
        self._take(stop)
        return text.replace("\\" + delimiter, delimiter)

    def _substitute(self, text: str, scope: str) -> str:
        """Apply the last substitution to `text`, and return the result.

        `scope` is "" for the first match, "g" or "a" for every match, and "G" for the first match
        in each word.
        """
        old = self._state.old
        new = self._state.new
        if not old:
            raise self._error("no previous substitution")
        if old not in text:
            raise self._error("substitution failed")
        check_length(len(text) + (text.count(old) if scope else 1) * (len(new) - len(old)))
        if scope != "G":
            return text.replace(old, new, -1 if scope else 1)
        pieces: list[str] = []
        copied = 0
        for start, end in word_spans(text, self._expander.word_delimiters):
            pieces += text[copied:start], text[start:end].replace(old, new, 1)
            copied = end
        return "".join(pieces) + text[copied:]


def _number(digits: str) -> int:
    # int() refuses thousands of digits. Eighteen are already out of any history's range.
    return int(digits[:18])


def _path_part(text: str, modifier: str) -> str:
    """Return the head (h), tail (t), root (r) or extension (e) of the path `text`."""
    head, separator, tail = text.rpartition("/" if modifier in "ht" else ".")
    if not separator:
        return text
    return {"h": head, "r": head, "t": tail, "e": separator + tail}[modifier]


def _quoted(text: str, by_word: bool) -> str:
    """Put `text`, or with `by_word` each of its words, in single quotes for a shell."""
    text = text.replace("'", "'\\''")
    return "'" + (re.sub("[ \t\n]", r"'\g<0>'", text) if by_word else text) + "'"
