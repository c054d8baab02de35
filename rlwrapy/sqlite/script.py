"""This module finds the statements and dot commands in the shell's input, without parsing it.

A dump has megabytes of rows and few definitions. So patterns skip whatever cannot change a schema,
a limited amount at a time.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from ..languages.sql import GO, next_stage
from .tokens import CLOSERS

_CLOSERS = CLOSERS | {"/*": "*/"}
_QUOTED = r"""'[^']*+'|"[^"]*+"|`[^`]*+`|\[[^\]]*+\]|--[^\n]*+|/\*(?s:.*?)\*/"""
_PLAIN = r"""[^;'"`\[/\n-]{1,500}+|-(?!-)|/(?!\*)"""
# This is a short run of a statement. It stops at a semicolon, and before a line that may be one.
_RUN = rf"(?:{_PLAIN}|{_QUOTED}|\n(?![^\S\n]*+(?:/|[gG][oO]\b)))"
# Groups are repeated inside (?>...), because Python before 3.11.5 gets `(...)*+` wrong.
_INSIDE = re.compile(rf"(?>{_RUN}{{1,200}})")
_ON_ROWS = rf"(?i:insert|replace|update|delete|select|with|values)\b(?>{_RUN}{{0,200}});"
_HARMLESS = re.compile(rf"(?>(?:\s*+(?:{_ON_ROWS}|--[^\n]*+)){{1,50}})")
_TOKEN = re.compile(r"--[^\n]*+|/\*|\w++|[^\S\n]++|(?s:.)")
_GO = re.compile(GO)
_WHOLE_STATEMENTS = re.compile(rf"(?>(?:(?>(?:{_PLAIN}|{_QUOTED}|\n)*);)*)")
_CODE = re.compile(rf"""(?>(?:{_QUOTED}|[^'"`\[/-]++|-(?!-)|/(?!\*))*)""")
# Of a longer statement, completion reads this many characters at its start and around the cursor.
_CONTEXT = 2500


class PartKind(Enum):
    """These are the kinds of part that a script has."""

    STATEMENT = auto()
    COMMAND = auto()
    ROW = auto()  # This is a line of data for `.import <<LABEL`.
    SKIPPED = auto()  # This has no text. It lets the caller pause.


class Part(NamedTuple):
    """A part is one statement, dot command or line of data in a script."""

    kind: PartKind
    text: str = ""


class ScriptReader:
    """A script reader splits one source of input, such as a file, into its parts.

    While `label` is set, lines are data, until one starts with the label.
    """

    def __init__(self) -> None:
        self.label = ""
        self._stage = ""
        self._closer = ""  # This will end the quote or comment that is open.
        self._pieces: list[str] = []  # These make up the statement that has not ended yet.

    @property
    def unfinished(self) -> str:
        """The text so far of a statement that has not ended, or ""."""
        return "".join(self._pieces) if self.is_open else ""

    @property
    def is_open(self) -> bool:
        """True if the text so far ends inside a statement or a comment."""
        return bool(self._stage or self._closer)

    def read(self, text: str) -> Iterator[Part]:
        """Yield the parts of `text`, which is whole lines that each end in a newline.

        Statements that only read or write rows may be left out.
        """
        at = 0
        while at < len(text):
            at, part = self._take_line(text, at) or self._take_sql(text, at)
            yield part

    def _take_line(self, text: str, at: int) -> tuple[int, Part] | None:
        """If a line that is not SQL starts at index `at`, return its end and its part."""
        if self._closer or (at and text[at - 1] != "\n"):
            return None
        end = text.index("\n", at)
        if self.label:
            if text.startswith(self.label, at):
                self.label = ""
            return end + 1, Part(PartKind.ROW, text[at:end]) if self.label else _SKIPPED
        if not self._stage and text[at] in ".#":
            self._pieces = []
            return end + 1, Part(PartKind.COMMAND, text[at:end]) if text[at] == "." else _SKIPPED
        return (end, self._take_token(";")) if _GO.fullmatch(text, at, end) else None

    def _take_sql(self, text: str, at: int) -> tuple[int, Part]:
        """Read some SQL from index `at`. Return where it ends, and any statement that it ends."""
        if self._closer:
            if (end := text.find(self._closer, at)) < 0:
                end = len(text)
            else:
                end += len(self._closer)
                self._closer = ""
        elif not self._stage and (found := _HARMLESS.match(text, at)):
            self._pieces = []
            return found.end(), _SKIPPED
        elif self._stage in ("plain", "body") and (found := _INSIDE.match(text, at)):
            end = found.end()
        else:
            token = next(_TOKEN.finditer(text, at))
            return token.end(), self._take_token(token[0])
        self._pieces.append(text[at:end])
        return end, _SKIPPED

    def _take_token(self, token: str) -> Part:
        """Add one token to the statement, and return the statement if that ends it."""
        self._closer = _CLOSERS.get(token, "")
        if token.isspace() or token.startswith(("--", "/*")):
            if self.is_open:
                self._pieces.append(token)
            return _SKIPPED
        if not self._stage:
            self._pieces = []
        self._stage = next_stage(self._stage, token.lower())
        if self._stage:
            self._pieces.append(token)
            return _SKIPPED
        statement = "".join(self._pieces)
        self._pieces = []
        return Part(PartKind.STATEMENT, statement)


_SKIPPED = Part(PartKind.SKIPPED)


def is_between_statements(lines: str) -> bool:
    """Return True if a line after the whole `lines` would not continue a statement or comment."""
    reader = ScriptReader()
    for _ in reader.read(lines + "\n"):
        pass
    return not reader.is_open


def around_cursor(text: str, cursor: int) -> tuple[str, int]:
    """Return as much of the SQL `text` as can be parsed quickly, and the cursor's index in that.

    A short text is returned whole. Of a long one, what remains is the text near the cursor and the
    start of the statement that it is in.
    """
    after = text[cursor : cursor + 2 * _CONTEXT]
    if cursor <= 2 * _CONTEXT:
        return text[:cursor] + after, cursor
    start = _end_of(_WHOLE_STATEMENTS, text, 0, cursor - _CONTEXT)
    head_end = _boundary(text, start, min(start + _CONTEXT, cursor - _CONTEXT))
    tail_start = _boundary(text, head_end, cursor - _CONTEXT)
    before = text[start:head_end] + text[tail_start:cursor]
    return before + after, len(before)


def _boundary(text: str, start: int, limit: int) -> int:
    """Return an index from `start` to `limit` that is in no quote, comment or word."""
    end = _end_of(_CODE, text, start, limit)
    line_start = max(text.rfind("\n", start, end) + 1, start)
    if (comment := text.find("--", line_start, end + 1)) >= 0:
        end = _end_of(_CODE, text, start, comment)
    elif end > start and text.startswith("/*", end - 1):
        end -= 1
    while end > max(start, limit - _CONTEXT) and text[end - 1].isalnum():
        end -= 1
    return end


def _end_of(pattern: re.Pattern[str], text: str, start: int, limit: int) -> int:
    found = pattern.match(text, start, limit)
    return found.end() if found else start
