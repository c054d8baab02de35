"""One history reference: an event, then a choice of its words, then modifiers."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from .. import limits
from .words import word_spans

if TYPE_CHECKING:
    from .expansion import Expander


class ExpansionError(ValueError):
    """A reference that cannot be resolved; the message names it and says why."""


def check_length(length: int) -> None:
    if length > limits.EXPANSION_LENGTH:
        raise ExpansionError(f"expansion is longer than {limits.EXPANSION_LENGTH:,} characters")


class ExpansionState:
    """What later references can refer back to, in this line or another."""

    search = ""
    found_word = ""
    old = ""
    new = ""


class HistoryReference:
    """A parser for the reference at `start`. After `resolve`, `end` is just past it."""

    def __init__(
        self, rules: Expander, memory: ExpansionState, line: str, start: int, quote: str
    ) -> None:
        self._rules, self._memory, self._line, self._quote = rules, memory, line, quote
        self._start = self.end = start
        self.print_only = False

    def resolve(self, line_so_far: list[str]) -> str:
        if self._take(re.escape(self._rules.expansion_char)):
            text = "".join(line_so_far) if self._take("#") else self._event()
            return self._modify(self._select_words(text))
        previous = self._back(1)
        self._read_substitution()
        return self._modify(self._substitute(previous, ""))

    def _take(self, pattern: str) -> str:
        found = re.compile(pattern).match(self._line, self.end)
        self.end = found.end() if found else self.end
        return found[0] if found else ""

    def _error(self, cause: str) -> ExpansionError:
        return ExpansionError(f"{self._line[self._start : self.end][:80]}: {cause}")

    def _found(self, entry: str | None) -> str:
        if entry is None:
            raise self._error("event not found")
        return entry

    def _entry(self, index: int | None) -> str:
        return self._found(None if index is None else self._rules.history[index])

    def _back(self, steps: int) -> str:
        return self._found(self._rules._entry_before(steps))

    def _event(self) -> str:
        rules, history = self._rules, self._rules.history
        if self._take(re.escape(rules.expansion_char)) or self._line[self.end] in ":$*%^":
            return self._back(1)
        if digits := self._take("-?[0-9]+"):
            number = _number(digits)
            if number < 0:
                return self._back(-number)
            return self._found(rules._entry_numbered(number))
        if self._take(r"\?"):
            return self._search()
        stops = re.escape(rules.search_delimiters + self._quote)
        prefix = self._take(rf"-?[^ \t\n:^$*%\-{stops}]*")
        return self._entry(history.find(prefix, prefix=True) if prefix else None)

    def _search(self) -> str:
        rules, memory = self._rules, self._memory
        wanted = self._take("[^?\n]*") or memory.search
        self._take(r"\?")
        event = self._entry(rules.history.find(wanted) if wanted else None)
        at = event.rfind(wanted)
        spans = word_spans(event, rules.word_delimiters, rules.comment_char)
        memory.search = wanted
        memory.found_word = next(
            (event[start:end] for start, end in spans if start <= at < end), ""
        )
        return event

    def _select_words(self, event: str) -> str:
        designator = self._take(r":?[%*$]|(?::[0-9]+|:?\^|:?(?=-))(?:[*^]|-(?:[0-9]+|[$^])?)?")
        designator = designator.removeprefix(":")
        if not designator:
            return event
        if designator == "%":
            return self._memory.found_word
        words = self._rules.tokenize(event)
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
        memory, delimiter = self._memory, self._take("(?s).")
        memory.old = self._read_until(delimiter) or memory.old or memory.search
        parts = re.split(r"(\\&|&)", self._read_until(delimiter))
        check_length(parts.count("&") * len(memory.old))
        memory.new = "".join({"&": memory.old, "\\&": "&"}.get(part, part) for part in parts)

    def _read_until(self, delimiter: str) -> str:
        stop = re.escape(delimiter)
        text = self._take(rf"(?:\\{stop}|[^{stop}])*")
        self._take(stop)
        return text.replace("\\" + delimiter, delimiter)

    def _substitute(self, text: str, scope: str) -> str:
        old, new = self._memory.old, self._memory.new
        if not old:
            raise self._error("no previous substitution")
        if old not in text:
            raise self._error("substitution failed")
        check_length(len(text) + (text.count(old) if scope else 1) * (len(new) - len(old)))
        if scope != "G":
            return text.replace(old, new, -1 if scope else 1)
        pieces: list[str] = []
        copied = 0
        for start, end in word_spans(text, self._rules.word_delimiters):
            pieces += text[copied:start], text[start:end].replace(old, new, 1)
            copied = end
        return "".join(pieces) + text[copied:]


def _number(digits: str) -> int:
    return int(digits[:18])  # int() refuses thousands of digits, and these are out of range too


def _path_part(text: str, modifier: str) -> str:
    head, separator, tail = text.rpartition("/" if modifier in "ht" else ".")
    if not separator:
        return text
    return {"h": head, "r": head, "t": tail, "e": separator + tail}[modifier]


def _quoted(text: str, by_word: bool) -> str:
    text = text.replace("'", "'\\''")
    return "'" + (re.sub("[ \t\n]", r"'\g<0>'", text) if by_word else text) + "'"
