"""This module extracts matches from what a child's own editor drew when asked to complete.

In each function, `asked` is the text that was typed into the child's line, and `line` is what that
line held afterwards.
"""

import re
from typing import NamedTuple

from ...text import fold_case, shared_length

# This matches the rows of a listing that are messages from the editor, and not matches.
_REMARK = r"^\s*(?:(?:\[ .* \]|\d+ more\.\.\.)\s*$|Display all )"
_PIECE = r'"[^"]*"(?!\S)|(?:\\.|\S)+'  # A space within a match may be quoted or escaped.


class ProbeAnswer(NamedTuple):
    """A ProbeAnswer holds the completions that the child's own editor gave for some text."""

    start: int  # This is the index, in that text, of the word that the matches replace.
    matches: list[str]
    # If False, the one match is the word as the child extended it, with any suffix that it added.
    is_whole: bool = True


def from_insertion(asked: str, line: str) -> ProbeAnswer | None:
    """Return the matches that Readline's insert-completions (M-*) put in `line`, or None.

    That command replaces the word with all of its matches, each followed by a space.
    """
    if line.rstrip() == asked.rstrip() and not line.startswith(asked + " "):
        return None
    start = min(_last_word_start(asked), shared_length(asked, line))
    start = _word_start(asked, re.findall(_PIECE, line[start:])[1:], start)
    word = fold_case(asked[start:])
    matches = list[str]()
    for piece in re.findall(_PIECE, line[start:]):
        if matches and not fold_case(piece).startswith(word):
            matches[-1] += " " + piece
        else:
            matches.append(piece)
    return ProbeAnswer(start, matches) if matches else None


def from_extension(asked: str, line: str) -> ProbeAnswer | None:
    """Return the word as the child's TAB extended it in `line`, or None if it added nothing."""
    if not line.strip() or line.rstrip() == asked.rstrip():
        return ProbeAnswer(len(asked), [" "], False) if line == asked + " " else None
    start = min(_last_word_start(asked), shared_length(asked, line))
    return ProbeAnswer(start, [line[start:]], is_whole=False)


def with_suffix(sole: ProbeAnswer, extension: ProbeAnswer | None) -> ProbeAnswer:
    """Return `extension` if it is the `sole` match followed by a suffix, and otherwise `sole`.

    The check is needed because the child's TAB may do something other than complete.
    """
    has_suffix = extension and extension.matches[0].partition(sole.matches[0])[2]
    return extension if extension and has_suffix else sole


def from_listing(asked: str, rows: list[str]) -> ProbeAnswer | None:
    """Return the matches that the child listed in `rows`, or None if there are fewer than two.

    The rows hold the matches in columns, and perhaps messages, previews and the line itself.
    """
    listed = (
        row for row in rows if not row.rstrip().endswith(asked.strip()) or "  " in row.strip()
    )
    pieces = [piece for row in listed if not re.search(_REMARK, row) for piece in row.split()]
    start = _word_start(asked, pieces, _last_word_start(asked))
    word = fold_case(asked[start:])
    matches = list(dict.fromkeys(piece for piece in pieces if fold_case(piece).startswith(word)))
    return ProbeAnswer(start, matches) if len(matches) > 1 else None


def _last_word_start(text: str) -> int:
    """Return the index just after the last unescaped space in `text`, or 0 if it has none."""
    return text.replace("\\ ", "__").rfind(" ") + 1


def _word_start(asked: str, matches: list[str], earliest: int) -> int:
    """Return the index in `asked`, from `earliest` on, of the word that the child completed.

    That word is the longest end of the text with which some match starts.
    """
    folded = [fold_case(match) for match in matches]
    for start in range(earliest, len(asked) + 1):
        word = fold_case(asked[start:])
        is_boundary = start == earliest or not asked[start - 1].isalnum()
        if is_boundary and any(match.startswith(word) for match in folded):
            return start
    return earliest
