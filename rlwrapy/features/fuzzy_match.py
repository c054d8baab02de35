"""Ranking lines against a query whose terms come in any order, each with its letters in order."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, filterfalse, islice
from operator import itemgetter

_Slice = list[tuple[str, str]]  # lines, each after its lower-case form

_SLICE = 8000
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
        self._slices: list[_Slice] = []

    def read_ahead(self) -> bool:
        """Prepare some more lines. False if all are ready."""
        batch = dict.fromkeys(islice(self._unread, _SLICE))
        lines = list(filterfalse(self._seen.__contains__, batch))
        self._seen.update(lines)
        if batch:
            self._slices.append(list(zip(map(str.lower, lines), lines, strict=True)))
        return bool(batch)

    def rank(self, query: str) -> Iterator[list[str]]:
        """The matches, best first, in batches that each take a few milliseconds to find.

        Best are lines in which every term starts a word, then those that hold every term
        unbroken, then the rest. The caller stops when it has enough.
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
        number = 0
        while number < len(self._slices) or self.read_ahead():
            yield self._slices[number]
            number += 1


def _holding(text: str, pairs: _Slice) -> _Slice:
    return [pair for pair in pairs if text in pair[0]]


def _passing(test: Callable[[str], object], pairs: _Slice) -> _Slice:
    return list(compress(pairs, map(test, map(itemgetter(0), pairs))))


def _lines(pairs: _Slice, without: Sequence[tuple[str, str]] = ()) -> list[str]:
    if len(without) == len(pairs):
        return []
    return list(map(itemgetter(1), filterfalse(set(without).__contains__, pairs)))


def matched_positions(line: str, query: str) -> set[int]:
    """The characters of a line that the query's terms match."""
    lower, positions = line.lower(), set[int]()
    for term in _terms(query):
        if (start := lower.find(term)) >= 0:
            positions.update(range(start, start + len(term)))
        elif found := _in_sequence(term).match(lower):
            positions.update(start for start, _ in found.regs[1:])
    return positions
