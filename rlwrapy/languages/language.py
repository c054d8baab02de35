"""What every language has: a scanner that reads a line and can go on from its end."""

from __future__ import annotations

import re
from enum import Enum, auto
from typing import TYPE_CHECKING, ClassVar, NamedTuple

if TYPE_CHECKING:
    from .source import Source

BRACKETS = {"(": ")", "[": "]", "{": "}"}


class TokenKind(Enum):
    WORD = auto()  # a name, a number or a sign
    OPEN = auto()
    CLOSE = auto()
    STRING = auto()  # or a character, or a quoted name
    COMMENT = auto()


class Token(NamedTuple):
    """A string or a comment comes in pieces if it has several lines, or something nested in it."""

    kind: TokenKind
    start: int
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class ScanContext(NamedTuple):
    """What is being read. The groups of `pattern` say what it finds there.

    In code they are `word`, `string`, `comment`, `open` and `close`; and `bracket`, for one that
    counts for nothing. Elsewhere they are `end` and `open`, and any other match is passed over.
    """

    pattern: str
    closer: str = ""
    kind: TokenKind = TokenKind.WORD

    @property
    def is_code(self) -> bool:
        return self.kind is TokenKind.WORD


def quoted(
    closer: str, escapes: bool = False, kind: TokenKind = TokenKind.STRING, nests: str = ""
) -> ScanContext:
    """The inside of a string or a comment. `nests` is a pattern for what may open in it."""
    pattern = f"(?P<end>{re.escape(closer)})"
    if escapes:
        pattern += r"|\\."
    if nests:
        pattern += f"|(?P<open>{nests})"
    return ScanContext(pattern, closer, kind)


class OpenBlock(NamedTuple):
    """A bracket, block, string or comment that is open."""

    context: ScanContext
    opener: Token


class ScanState:
    """How far the text has come."""

    __slots__ = ("frames", "setting", "stage")

    def __init__(self, setting: str = "") -> None:
        self.frames: list[OpenBlock] = []
        self.stage = ""  # in the language's own terms; nothing between statements
        self.setting = setting  # what an earlier entry has chosen, such as MySQL's delimiter

    def copy(self) -> ScanState:
        state = ScanState(self.setting)
        state.frames, state.stage = self.frames.copy(), self.stage
        return state

    @property
    def kind(self) -> TokenKind:
        """WORD in code, or else STRING or COMMENT."""
        return self.frames[-1].context.kind if self.frames else TokenKind.WORD

    @property
    def closer(self) -> str:
        return self.frames[-1].context.closer if self.frames else ""


class Language:
    code: str  # the pattern of a `ScanContext`
    quotes: ClassVar[dict[str, ScanContext]] = {}  # by what opens them
    prefixes: tuple[str, ...] = ()  # words that belong to the expression behind them

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        """The tokens of a line that starts at `offset`. `state` is moved on to its end."""
        tokens: list[Token] = []
        at = piece_start = 0
        while True:
            context = state.frames[-1].context if state.frames else None
            found = re.compile(context.pattern if context else self.code).search(line, at)
            if context is None or context.is_code:
                if found is None:
                    return tokens
                tokens.append(self._take(found, offset, state))
                at = piece_start = found.end()
            elif found is None:
                tokens.append(Token(context.kind, offset + piece_start, line[piece_start:] + "\n"))
                return tokens
            else:
                at = found.end()
                if found.lastgroup:
                    end = at if found.lastgroup == "end" else found.start()
                    tokens.append(Token(context.kind, offset + piece_start, line[piece_start:end]))
                    piece_start = at
                if found.lastgroup == "end":
                    state.frames.pop()
                elif found.lastgroup == "open":
                    tokens.append(self._open(found[0], offset + found.start(), state))

    def _take(self, found: re.Match[str], offset: int, state: ScanState) -> Token:
        role, start, text = found.lastgroup or "", offset + found.start(), found[0]
        if role == "open":
            token = self._open(text, start, state)
        elif role == "bracket":
            token = Token(TokenKind.OPEN if text in BRACKETS else TokenKind.CLOSE, start, text)
        else:
            token = Token(TokenKind[role.upper()], start, text)
        if role == "close":
            self.close(token, state)
        if token.kind is not TokenKind.COMMENT:
            self.after(token, state)
        return token

    def _open(self, text: str, start: int, state: ScanState) -> Token:
        context = self.context_after(text, state)
        token = Token(TokenKind.OPEN if context.is_code else context.kind, start, text)
        state.frames.append(OpenBlock(context, token))
        return token

    def open_block(self, keyword: Token, closer: str, state: ScanState) -> None:
        state.frames.append(OpenBlock(ScanContext(self.code, closer), keyword))

    # For each language to say

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        return self.quotes.get(opener) or ScanContext(self.code, BRACKETS[opener[-1]])

    def close(self, bracket: Token, state: ScanState) -> None:
        """A wrong bracket closes too, so that the program gets to complain of it."""
        del state.frames[-1:]

    def after(self, token: Token, state: ScanState) -> None:
        """Move the stage on, past a token that is no comment."""

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        """Move the state on, past the line's end."""

    def is_finished(self, state: ScanState) -> bool:
        """Whether the program would act on the text so far, and not wait for more."""
        return not state.frames and not state.stage

    def indentation(self, source: Source, row: int) -> int | None:
        """How far in a line of code starts. None if there is no rule."""
        return None

    def prompt_for_code(self, entry: str) -> str | None:
        """A prompt that is otherwise a program's, at which this entry has the REPL read code."""
        return None

    def is_one_paste(self, text: str) -> bool:
        """Whether the program's own editor should get these lines all at once."""
        return False
