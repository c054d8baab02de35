"""This module scans text of no known language, using only brackets and quote characters."""

import re

from .language import BRACKETS, Language, ScanContext, ScanState, TokenKind, quoted
from .source import Source

_OBVIOUS_STRING = r"(?<!\w)'(?>(?:\\.|[^'\\])*)'(?=[\s,;:.+)\]}]|$)"


def _code(strings: list[str], openers: list[str], comment: str = "(?!)") -> str:
    """Build the pattern that scans code.

    `strings` are patterns for whole strings, `openers` are the literal texts that open a string or
    a block comment, and `comment` is a pattern for a line comment.
    """
    string = "|".join([r"\\.", *strings])
    opener = "|".join([r"[(\[{]", *map(re.escape, openers)])
    words = r"(?P<close>[)\]}])|(?P<word>\w+|\S)"
    return f"(?P<string>{string})|(?P<comment>{comment})|(?P<open>{opener})|{words}"


class Plain(Language):
    """Plain text has brackets and quoted strings, and a backslash escapes the next character."""

    def __init__(self, quotes: str | None) -> None:
        self.code = _code([], list("\"'" if quotes is None else quotes))

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        if opener in BRACKETS:
            return ScanContext(self.code, BRACKETS[opener])
        return quoted(opener, escapes=True)


class Parens(Plain):
    """This is a generic Lisp-like language: plain text with Lisp's comments and indentation.

    Unless the user lists the quote characters, ' counts as a quote only where it obviously encloses
    a string.
    """

    def __init__(self, quotes: str | None) -> None:
        if quotes is None:
            self.code = _code([_OBVIOUS_STRING], ["#|", '"'], ";.*")
        else:
            self.code = _code([], ["#|", *quotes], ";.*")

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        if opener == "#|":
            return quoted("|#", kind=TokenKind.COMMENT)
        return super().context_after(opener, state)

    def indentation(self, source: Source, row: int) -> int | None:
        return 2 * len(source.state_before(row).frames)
