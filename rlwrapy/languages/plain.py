"""For text whose language is not known: brackets, and the user's quote characters."""

import re

from .language import BRACKETS, Language, ScanContext, ScanState, TokenKind, quoted
from .source import Source

_PLAINLY_A_STRING = r"(?<!\w)'(?:\\.|[^'\\])*+'(?=[\s,;:.+)\]}]|$)"


def _code(strings: list[str], openers: list[str], comment: str = "(?!)") -> str:
    string, opener = "|".join([r"\\.", *strings]), "|".join([r"[(\[{]", *map(re.escape, openers)])
    words = r"(?P<close>[)\]}])|(?P<word>\w+|\S)"
    return f"(?P<string>{string})|(?P<comment>{comment})|(?P<open>{opener})|{words}"


class Plain(Language):
    """A backslash escapes."""

    def __init__(self, quotes: str | None) -> None:
        self.code = _code([], list("\"'" if quotes is None else quotes))

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        if opener in BRACKETS:
            return ScanContext(self.code, BRACKETS[opener])
        return quoted(opener, escapes=True)


class Parens(Plain):
    """With Lisp's comments. Unless the user says so, ' is a quote only where it is plainly one."""

    def __init__(self, quotes: str | None) -> None:
        if quotes is None:
            self.code = _code([_PLAINLY_A_STRING], ["#|", '"'], ";.*")
        else:
            self.code = _code([], ["#|", *quotes], ";.*")

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        if opener == "#|":
            return quoted("|#", kind=TokenKind.COMMENT)
        return super().context_after(opener, state)

    def indentation(self, source: Source, row: int) -> int | None:
        return 2 * len(source.state_before(row).frames)
