"""Making matches out of what a child's own editor has drawn when it was asked to complete."""

import re
from typing import NamedTuple

from ...text import fold_case, shared_length

_REMARK = r"^\s*(?:(?:\[ .* \]|\d+ more\.\.\.)\s*$|Display all )"
_PIECE = r'"[^"]*"(?!\S)|(?:\\.|\S)+'  # a blank may be quoted or escaped


class ProbeAnswer(NamedTuple):
    start: int  # in the text that was asked about, of the word that the matches replace
    matches: list[str]
    is_whole: bool = True  # or else the child has extended the word, with any suffix of its own


def from_insertion(asked: str, line: str) -> ProbeAnswer | None:
    """Readline has put all matches in place of the word, each with a space behind it."""
    if line.rstrip() == asked.rstrip() and not line.startswith(asked + " "):
        return None
    start = min(_last_word_start(asked), shared_length(asked, line))
    start = _word_start(asked, re.findall(_PIECE, line[start:])[1:], start)
    word, matches = fold_case(asked[start:]), list[str]()
    for piece in re.findall(_PIECE, line[start:]):
        if matches and not fold_case(piece).startswith(word):
            matches[-1] += " " + piece
        else:
            matches.append(piece)
    return ProbeAnswer(start, matches) if matches else None


def from_extension(asked: str, line: str) -> ProbeAnswer | None:
    if not line.strip() or line.rstrip() == asked.rstrip():
        return ProbeAnswer(len(asked), [" "], False) if line == asked + " " else None
    start = min(_last_word_start(asked), shared_length(asked, line))
    return ProbeAnswer(start, [line[start:]], is_whole=False)


def with_suffix(sole: ProbeAnswer, extension: ProbeAnswer | None) -> ProbeAnswer:
    """The extension, if it adds to that sole match: the child's TAB may do something else."""
    has_suffix = extension and extension.matches[0].partition(sole.matches[0])[2]
    return extension if extension and has_suffix else sole


def from_listing(asked: str, rows: list[str]) -> ProbeAnswer | None:
    """`rows` hold the matches in columns, and perhaps remarks, previews and the line itself."""
    listed = (
        row for row in rows if not row.rstrip().endswith(asked.strip()) or "  " in row.strip()
    )
    pieces = [piece for row in listed if not re.search(_REMARK, row) for piece in row.split()]
    start = _word_start(asked, pieces, _last_word_start(asked))
    word = fold_case(asked[start:])
    matches = list(dict.fromkeys(piece for piece in pieces if fold_case(piece).startswith(word)))
    return ProbeAnswer(start, matches) if len(matches) > 1 else None


def _last_word_start(text: str) -> int:
    return text.replace("\\ ", "__").rfind(" ") + 1


def _word_start(asked: str, matches: list[str], earliest: int) -> int:
    """The child's word is the longest end of the text that some match starts with."""
    folded = [fold_case(match) for match in matches]
    for start in range(earliest, len(asked) + 1):
        word = fold_case(asked[start:])
        is_boundary = start == earliest or not asked[start - 1].isalnum()
        if is_boundary and any(match.startswith(word) for match in folded):
            return start
    return earliest
