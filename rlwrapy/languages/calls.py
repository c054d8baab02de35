"""This module finds the calls that contain the cursor, and the parameters of a signature."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .expressions import Expression, expressions
from .language import TokenKind
from .source import Source

# Only this many characters before the cursor are read, so that a keystroke takes no longer in a
# long entry.
_MAX_LOOKBACK = 2000
_LONGEST_QUALIFIER = 100

Span = tuple[int, int]


class CallSite(NamedTuple):
    """A call site is a function call that contains the cursor, read as far as the cursor."""

    name: str  # The function's name is as it was written, with any qualifier.
    arguments: Sequence[str]  # The last argument is the one at the cursor, and may be empty.
    # This is True if the cursor is on a later line than the function's name.
    is_on_later_line: bool = False


class Level(NamedTuple):
    """A level is the content of one pair of brackets around the cursor, up to the cursor."""

    opener: Expression | None  # This is the bracketed expression, or None at the top level.
    callee: Expression | None  # This is the expression that touches the opening bracket, if any.
    parts: list[Expression]


def levels(source: Source, point: int) -> list[Level]:
    """Return the levels of brackets around `point`, innermost first, or [] in a comment."""
    start = max(point - _MAX_LOOKBACK, 0)
    if source.is_in_comment(point):
        return []
    parts = expressions(source.code_between(start, point), source.language.prefixes)
    found = [Level(None, None, parts)]
    while parts and not parts[-1].is_closed:
        *earlier, opener = parts
        callee = earlier[-1] if earlier and earlier[-1].end == opener.start else None
        parts = opener.inside
        found.append(Level(opener, callee, parts))
    return found[::-1]


def spaced_call(texts: list[str], last: Expression, point: int) -> CallSite:
    """Return the call site for a call whose name and arguments are separated by white space.

    `texts` are the name and the arguments so far, and `last` is the expression that ends them. If
    the cursor is past it, an empty argument is added.
    """
    is_in_last = last.end >= point or not last.is_closed
    return CallSite(texts[0], texts[1:] if is_in_last else [*texts[1:], ""])


def bracketed_calls(source: Source, point: int, qualifier: str = "") -> Iterator[CallSite]:
    """Yield the calls of the form f(x, y) that contain `point`, innermost first.

    The arguments are only counted: each is given as an empty string. If the pattern `qualifier`
    matches just before a name, the call is yielded with that text first, and then without.
    """
    for opener, callee, parts in levels(source, point):
        if opener and opener.head.text == "(" and callee and callee.head.kind is TokenKind.WORD:
            commas = sum(part.head.text == "," for part in parts)
            before = source.text[max(callee.start - _LONGEST_QUALIFIER, 0) : callee.start]
            if qualifier and (found := re.search(rf"{qualifier}\Z", before)):
                yield CallSite(found[0] + callee.head.text, [""] * (commas + 1))
            yield CallSite(callee.head.text, [""] * (commas + 1))


def bracketed_parameters(signature: str) -> list[Span]:
    """Return the span of each parameter in a signature of the form f(x, y)."""
    start = signature.find("(") + 1
    end = signature.rfind(")")
    pattern = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,\s])(?:\([^()]*\)|\[[^\[\]]*\]|[^,])*")
    return [found.span() for found in pattern.finditer(signature, start, end)] if start else []


def marked(signature: str, span: Span | None) -> tuple[str, str, str]:
    """Split `signature` into the text before, inside and after the `span` to be highlighted."""
    start, end = span or (len(signature), len(signature))
    return signature[:start], signature[start:end], signature[end:]
