"""This module splits a line into words as a shell would, for `!$` and yank-last-arg."""

import re
from collections.abc import Iterator

DELIMITERS = " \t\n;&()|<>"
_OPERATOR = r"[()]|[0-9]*(?:<<[-<]|<<|>>|[<>]&[0-9]*-?|>\||[<>](?!\())|&>|&&|\|\||;;|[;&|]"
_OPENS_GROUP = "<>$!@?+*"


def word_spans(line: str, delimiters: str = DELIMITERS, comment: str = "") -> list[tuple[int, int]]:
    """Return the start and end of each word of `line`, up to any `comment` character."""
    return list(_spans(line, delimiters, comment))


def split_words(line: str, delimiters: str = DELIMITERS, comment: str = "") -> list[str]:
    """Return the words of `line`. Quotes are kept, and a shell operator is a word of its own."""
    return [line[start:end] for start, end in _spans(line, delimiters, comment)]


def _spans(line: str, delimiters: str, comment: str) -> Iterator[tuple[int, int]]:
    operator = re.compile(_OPERATOR)
    start = 0
    while start < len(line):
        if line[start] in " \t\n":
            start += 1
            continue
        if line[start] == comment:
            return
        found = operator.match(line, start)
        end = found.end() if found else max(_word_end(line, start, delimiters), start + 1)
        yield start, end
        start = end


def _word_end(line: str, index: int, delimiters: str) -> int:
    """Return the end of the word at `index`, passing over quotes and groups such as `$(...)`."""
    quote = ""
    depth = 0
    while index < len(line):
        character = line[index]
        if character == "\\" and quote != "'":
            index += 1
        elif depth:
            depth += {"(": 1, ")": -1}.get(character, 0)
        elif quote:
            quote = "" if character == quote else quote
        elif character in _OPENS_GROUP and line.startswith("(", index + 1):
            index = index + 1
            depth = 1
        elif character in delimiters:
            break
        elif character in "\"'`":
            quote = character
        index += 1
    return min(index, len(line))
