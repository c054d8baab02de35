"""Tokens as whole expressions: a word, a string, or brackets and all that is between them."""

from collections.abc import Iterable
from typing import NamedTuple

from .language import Token, TokenKind


class Expression(NamedTuple):
    start: int
    end: int
    head: Token  # its first token, past any prefix
    inside: "list[Expression]"
    is_closed: bool = True

    def holds(self, position: int) -> bool:
        """Whether the position is between its brackets."""
        is_before_end = position < self.end or not self.is_closed
        return self.head.kind is TokenKind.OPEN and self.head.end <= position and is_before_end


def expressions(tokens: Iterable[Token], prefixes: Iterable[str] = ()) -> list[Expression]:
    """Those at the top level. One of `prefixes`, such as Lisp's quote, belongs to the next."""
    levels: list[list[Expression]] = [[]]
    end = 0
    for token in tokens:
        level, end = levels[-1], token.end
        if token.kind is TokenKind.CLOSE:
            if len(levels) > 1:
                levels.pop()
                levels[-1][-1] = levels[-1][-1]._replace(end=end, is_closed=True)
            continue
        start = token.start
        if level and level[-1].end == start:
            last = level[-1].head
            is_same_string = last.kind is TokenKind.STRING and token.kind is TokenKind.STRING
            if is_same_string or (last.kind is TokenKind.WORD and last.text in prefixes):
                start = level.pop().start
        level.append(Expression(start, end, token, [], is_closed=token.kind is not TokenKind.OPEN))
        if token.kind is TokenKind.OPEN:
            levels.append(level[-1].inside)
    for level in levels[:-1]:
        level[-1] = level[-1]._replace(end=end)
    return levels[0]
