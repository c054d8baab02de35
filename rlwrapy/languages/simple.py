"""This module scans a language that a profile describes, by its comments, strings and brackets."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from .language import Language, ScanContext, ScanState, Token, TokenKind, quoted
from .source import Source

_INDENT = 2
_STATEMENT = "statement"  # This is the stage of a statement that has begun and not ended.


class SimpleRules(NamedTuple):
    """SimpleRules describe a language. All of the texts are literal, and none is a pattern.

    - `comments` start a comment that ends with the line.
    - `block_comments` and `brackets` map each opener to its closer.
    - `strings` are the quotes that both open and close a string.
    - `escape` is the character that hides the next one inside a string, or "".
    - `terminators` end a statement. Without any, a statement ends with its line.
    - `commands` are the first words or signs of lines that need no terminator.
    """

    comments: list[str]
    block_comments: dict[str, str]
    strings: list[str]
    escape: str
    brackets: dict[str, str]
    terminators: list[str]
    commands: list[str]


class SimpleLanguage(Language):
    """A statement is finished when nothing is open, and its last token is a terminator.

    Words, such as the brackets `do` and `end` or the command `help`, match in any case.
    """

    def __init__(self, rules: SimpleRules) -> None:
        self.rules = rules
        self._closers = {opener.lower(): closer for opener, closer in rules.brackets.items()}
        self._terminators = {each.lower() for each in rules.terminators}
        self._command = rf"\s*(?:{_any_of(rules.commands)})"
        self.code = (
            f"(?P<comment>(?!{_any_of(rules.block_comments)})(?:{_any_of(rules.comments)}).*)"
            f"|(?P<open>{_any_of([*rules.block_comments, *rules.strings, *rules.brackets])})"
            f"|(?P<close>{_any_of(rules.brackets.values())})"
            rf"|(?P<word>{_any_of(rules.terminators)}|\w+|\S)"
        )

    def is_command(self, line: str, state: ScanState) -> bool:
        return self.is_finished(state) and bool(re.match(self._command, line))

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        if self.is_command(line, state):
            # A command's arguments may hold a lone quote or bracket, so they are not scanned.
            words = re.finditer(r"\S+", line)
            return [Token(TokenKind.WORD, offset + word.start(), word[0]) for word in words]
        return super().scan(line, offset, state)

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        rules = self.rules
        if opener.lower() in self._closers:
            return ScanContext(self.code, self._closers[opener.lower()])
        for start, end in rules.block_comments.items():
            if start.lower() == opener.lower():
                return quoted(end, kind=TokenKind.COMMENT)
        escaped = f"{re.escape(rules.escape)}.|" if rules.escape not in ("", opener) else ""
        return ScanContext(f"{escaped}(?P<end>{re.escape(opener)})", opener, TokenKind.STRING)

    def after(self, token: Token, state: ScanState) -> None:
        if self._terminators:
            is_end = token.kind is not TokenKind.STRING and token.text.lower() in self._terminators
            state.stage = "" if is_end else _STATEMENT

    def indentation(self, source: Source, row: int) -> int | None:
        return source.block_indentation(row, _INDENT)


def _any_of(texts: Iterable[str]) -> str:
    """Return a pattern that matches the longest of these texts, in any case and as whole words."""
    patterns = (
        (r"\b" if re.match(r"\w", text) else "")
        + re.escape(text)
        + (r"\b" if re.match(r"\w", text[-1]) else "")
        for text in sorted(texts, key=len, reverse=True)
    )
    return f"(?i:{'|'.join(patterns) or '(?!)'})"
