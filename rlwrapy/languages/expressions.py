"""This module groups tokens into a tree of expressions, following their brackets."""

from collections.abc import Iterable
from typing import NamedTuple

from .language import Token, TokenKind


class Expression(NamedTuple):
    """An expression is a word, a string, or a pair of brackets with everything between them."""

    start: int
    end: int
    head: Token  # This is the first token after any prefix.
    inside: "list[Expression]"  # These are the expressions between the brackets.
    is_closed: bool = True  # It is False if the closing bracket is missing.

    def holds(self, position: int) -> bool:
        """Return True if `position` is between the expression's brackets."""
        is_before_end = position < self.end or not self.is_closed
        return self.head.kind is TokenKind.OPEN and self.head.end <= position and is_before_end


def expressions(tokens: Iterable[Token], prefixes: Iterable[str] = ()) -> list[Expression]:
    """Group `tokens` into expressions, and return those at the top level.

    A word in `prefixes`, such as Lisp's quote, becomes part of the expression that follows it.
    """
    levels: list[list[Expression]] = [[]]
    end = 0
    for token in tokens:
        level = levels[-1]
        end = token.end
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
