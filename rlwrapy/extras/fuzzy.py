"""Ranking lines against a query whose terms come in any order, each with its letters in order."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

_SLICE = 4000
_LONGEST_QUERY = 200


def _terms(query: str) -> list[str]:
    return query[:_LONGEST_QUERY].lower().split()


def _in_sequence(term: str) -> re.Pattern[str]:
    # Possessive, so that a line that does not match is read once and not once for each start.
    letters = map(re.escape, term)
    return re.compile("".join(f"[^{letter}]*+({letter})" for letter in letters))


class Ranker:
    """Holds the distinct lines, newest first. Case is ignored."""

    def __init__(self, newest_first: Iterable[str]) -> None:
        self._unread = iter(newest_first)
        self._seen: set[str] = set()
        self._slices: list[dict[str, str]] = []  # from each line to its lower-case form

    def rank(self, query: str) -> Iterator[list[str]]:
        """The matches, best first, in batches that each take a millisecond or two to find.

        Best are lines in which every term starts a word, then those that hold every term
        unbroken, then the rest. The caller stops when it has enough.
        """
        terms = _terms(query)
        word_starts = [re.compile(rf"{re.escape(t)}(?<![^\W_].{{{len(t)}}})") for t in terms]
        unbroken: list[str] = []
        for lines in self._each_slice():
            found = list(lines)
            for term in terms:
                found = [line for line in found if term in lines[line]]
            best = found
            for pattern in word_starts:
                best = [line for line in best if pattern.search(lines[line])]
            if len(best) < len(found):
                unbroken += _without(found, best)
            yield best
        yield unbroken
        for lines in self._each_slice() if terms else ():
            found = list(lines)
            for matches in (_in_sequence(term).match for term in terms):
                found = [line for line in found if matches(lines[line])]
            yield [line for line in found if not all(term in lines[line] for term in terms)]

    def _each_slice(self) -> Iterator[dict[str, str]]:
        yield from self._slices
        while batch := list(islice(self._unread, _SLICE)):
            lines = {line: line.lower() for line in batch if line not in self._seen}
            self._seen.update(lines)
            self._slices.append(lines)
            yield lines


def _without(lines: list[str], unwanted: list[str]) -> list[str]:
    excluded = set(unwanted)
    return [line for line in lines if line not in excluded]


def matched_positions(line: str, query: str) -> set[int]:
    """The characters of a line that the query's terms match."""
    lower, positions = line.lower(), set[int]()
    for term in _terms(query):
        if (start := lower.find(term)) >= 0:
            positions.update(range(start, start + len(term)))
        elif found := _in_sequence(term).match(lower):
            positions.update(start for start, _ in found.regs[1:])
    return positions
