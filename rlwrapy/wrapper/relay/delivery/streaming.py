"""The one case in which pasted lines do not wait their turn: bulk data for a silent reader.

Waiting costs a tenth of a millisecond a line. It is skipped once the child has read several lines
in a row with echo on and no prompt, and then only for plain lines that start with the same word as
one of those. Any other line, such as a password, waits until all before it have been read.
"""

from ..output.scanner import Scanner
from ..picture import Picture, State

_LINES_OF_EVIDENCE = 8
_LONGEST_PAUSE = 0.1


class Streaming:
    def __init__(self, picture: Picture, scanner: Scanner, edits_always: bool) -> None:
        self._picture, self._scanner, self._is_possible = picture, scanner, not edits_always
        self._first_words: set[str] = set()
        self._count, self._sent_at = 0, -_LONGEST_PAUSE

    def allows(self, line: str, now: float) -> bool:
        is_proven = self._count >= _LINES_OF_EVIDENCE and self._goes_on(now)
        return is_proven and _first_word(line) in self._first_words

    def note_line_sent(self, line: str, now: float) -> None:
        if not self._is_possible:
            return
        if not self._goes_on(now):
            self._first_words.clear()
            self._count = 0
        elif word := _first_word(line):
            self._first_words.add(word)
            self._count += 1
        self._sent_at = now

    def _goes_on(self, now: float) -> bool:
        is_silent = self._picture.state is State.LINE and not self._scanner.has_prompted
        return is_silent and now < self._sent_at + _LONGEST_PAUSE


def _first_word(line: str) -> str:
    """Nothing, unless more follows."""
    words = line.split(None, 1)
    return words[0] if len(words) > 1 else ""
