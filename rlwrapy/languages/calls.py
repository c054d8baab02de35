"""The calls that the cursor is in, and the part of a signature that it is at."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .expressions import Expression, expressions
from .language import TokenKind
from .source import Source

_REACH = 2000  # characters before the cursor; a key must cost the same in a long entry

Span = tuple[int, int]


class CallSite(NamedTuple):
    name: str  # as it is written, with any qualifier
    arguments: Sequence[str]  # so far; the last is the cursor's, and may be empty
    is_on_later_line: bool = False  # the cursor, than the name


class Level(NamedTuple):
    """What one pair of brackets holds up to the cursor."""

    opener: Expression | None  # none at the top
    callee: Expression | None  # what touches the opening bracket
    parts: list[Expression]


def levels(source: Source, point: int) -> list[Level]:
    """From the innermost out. There are none in a comment."""
    start = max(point - _REACH, 0)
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
    """For arguments that blanks part. `last` is where those texts end."""
    is_in_last = last.end >= point or not last.is_closed
    return CallSite(texts[0], texts[1:] if is_in_last else [*texts[1:], ""])


def bracketed_calls(source: Source, point: int) -> Iterator[CallSite]:
    """Those of the form f(x, y)."""
    for opener, callee, parts in levels(source, point):
        if opener and opener.head.text == "(" and callee and callee.head.kind is TokenKind.WORD:
            commas = sum(part.head.text == "," for part in parts)
            yield CallSite(callee.head.text, [""] * (commas + 1))


def bracketed_parameters(signature: str) -> list[Span]:
    start, end = signature.find("(") + 1, signature.rfind(")")
    pattern = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,\s])(?:\([^()]*\)|\[[^\[\]]*\]|[^,])*")
    return [found.span() for found in pattern.finditer(signature, start, end)] if start else []


def marked(signature: str, span: Span | None) -> tuple[str, str, str]:
    start, end = span or (len(signature), len(signature))
    return signature[:start], signature[start:end], signature[end:]
