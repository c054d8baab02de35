"""This module ranks lines by how well they match a fuzzy query.

A query is a list of terms, separated by white space. A line may hold the terms in any order. The
letters of each term must come in order, but need not be next to each other.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, filterfalse, islice
from operator import itemgetter

# A slice is a batch of lines, each as a pair of its lower-case form and the line itself.
_Slice = list[tuple[str, str]]

# This many lines are prepared or searched at a time.
_SLICE = 8000
_LONGEST_QUERY = 200


def _terms(query: str) -> list[str]:
    return query[:_LONGEST_QUERY].lower().split()


def _in_sequence(term: str) -> re.Pattern[str]:
    """Return a pattern that matches the letters of `term` in order, with anything between them."""
    # The repeats are possessive, so a line that does not match is read only once.
    letters = map(re.escape, term)
    return re.compile("".join(f"[^{letter}]*+({letter})" for letter in letters))


class Ranker:
    """A ranker searches lines for fuzzy queries. It ignores case and drops duplicate lines.

    The lines are given newest first, and matches that are equally good stay in that order.
    """

    def __init__(self, newest_first: Iterable[str]) -> None:
        self._unread = iter(newest_first)
        self._seen: set[str] = set()
        self._slices: list[_Slice] = []

    def read_ahead(self) -> bool:
        """Prepare one more batch of lines for searching. Return False if none were left."""
        batch = dict.fromkeys(islice(self._unread, _SLICE))
        lines = list(filterfalse(self._seen.__contains__, batch))
        self._seen.update(lines)
        if batch:
            self._slices.append(list(zip(map(str.lower, lines), lines, strict=True)))
        return bool(batch)

    def rank(self, query: str) -> Iterator[list[str]]:
        """Yield the lines that match `query`, best first, in batches that take milliseconds each.

        Best are lines in which every term starts a word, then those that hold every term unbroken,
        then the rest. The caller stops when it has enough.
        """
        terms = sorted(_terms(query), key=len, reverse=True)
        word_starts = [re.compile(rf"{re.escape(t)}(?<![^\W_].{{{len(t)}}})") for t in terms]
        second_best: list[str] = []
        possible: list[_Slice] = []
        for pairs in self._each_slice():
            # The letter just typed is the likeliest to rule lines out, and is cheap to look for.
            possible.append(_holding("".join(_terms(query))[-1:], pairs))
            unbroken = possible[-1]
            for term in terms:
                unbroken = _holding(term, unbroken)
            best = unbroken
            for pattern in word_starts:
                best = _passing(pattern.search, best)
            second_best += _lines(unbroken, without=best)
            yield _lines(best)
        yield second_best
        for pairs in filter(None, possible if terms else ()):
            for term in terms:
                pairs = _passing(_in_sequence(term).match, pairs)
            yield [line for lower, line in pairs if not all(term in lower for term in terms)]

    def _each_slice(self) -> Iterator[_Slice]:
        """Yield every batch of lines, and prepare further batches as they are needed."""
        number = 0
        while number < len(self._slices) or self.read_ahead():
            yield self._slices[number]
            number += 1


def _holding(text: str, pairs: _Slice) -> _Slice:
    """Return the pairs whose lower-case line contains `text`."""
    return [pair for pair in pairs if text in pair[0]]


def _passing(test: Callable[[str], object], pairs: _Slice) -> _Slice:
    """Return the pairs whose lower-case line passes `test`."""
    return list(compress(pairs, map(test, map(itemgetter(0), pairs))))


def _lines(pairs: _Slice, without: Sequence[tuple[str, str]] = ()) -> list[str]:
    """Return the original lines of `pairs`, except those in `without`, a subset of `pairs`."""
    if len(without) == len(pairs):
        return []
    return list(map(itemgetter(1), filterfalse(set(without).__contains__, pairs)))


def matched_positions(line: str, query: str) -> set[int]:
    """Return the indices of the characters in `line` that the query's terms match."""
    lower = line.lower()
    positions = set[int]()
    for term in _terms(query):
        if (start := lower.find(term)) >= 0:
            positions.update(range(start, start + len(term)))
        elif found := _in_sequence(term).match(lower):
            positions.update(start for start, _ in found.regs[1:])
    return positions
