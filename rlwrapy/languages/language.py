"""This module defines `Language`, the base class of all languages, and its scanner.

The scanner reads one line at a time. A `ScanState` carries what is still open from each line to the
next, so scanning can resume at the start of any line.
"""

from __future__ import annotations

import re
from enum import Enum, auto
from typing import TYPE_CHECKING, ClassVar, NamedTuple

if TYPE_CHECKING:
    from .source import Source

BRACKETS = {"(": ")", "[": "]", "{": "}"}


class TokenKind(Enum):
    """These are the kinds of token that the scanner tells apart."""

    WORD = auto()  # A word is a name, a number, an operator or a punctuation mark.
    OPEN = auto()
    CLOSE = auto()
    STRING = auto()  # Character literals and quoted names count as strings too.
    COMMENT = auto()


class Token(NamedTuple):
    """A token is a piece of scanned text, with its kind and its position in the entry.

    A string or a comment is several tokens if it spans lines or has something nested in it.
    """

    kind: TokenKind
    start: int
    text: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class ScanContext(NamedTuple):
    """A scan context tells the scanner how to read the inside of a block, string or comment.

    The named groups of `pattern` say what a match is. In code they are `word`, `string`, `comment`,
    `open`, `close` and `bracket`; the last is for a bracket that does not affect nesting. In a
    string or a comment they are `end` and `open`, and any other match is skipped.

    `closer` is the text that ends the context. `kind` is STRING, COMMENT or, for code, WORD.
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
    """Return the context for the inside of a string or a comment that ends with `closer`.

    If `escapes` is true, a backslash escapes the next character. `nests` is a pattern for the
    openers of anything that can be nested inside.
    """
    pattern = f"(?P<end>{re.escape(closer)})"
    if escapes:
        pattern += r"|\\."
    if nests:
        pattern += f"|(?P<open>{nests})"
    return ScanContext(pattern, closer, kind)


class OpenBlock(NamedTuple):
    """This is a bracket, block, string or comment that has been opened and not yet closed."""

    context: ScanContext
    opener: Token


class ScanState:
    """A scan state is what the scanner remembers about the text that it has read so far."""

    __slots__ = ("frames", "setting", "stage")

    def __init__(self, setting: str = "") -> None:
        self.frames: list[OpenBlock] = []  # These are the open blocks, with the innermost last.
        # The stage says how far the current statement has got. Each language has its own values,
        # but it is always empty between statements.
        self.stage = ""
        # The setting is a choice that lasts from one entry to the next, such as MySQL's delimiter.
        self.setting = setting

    def copy(self) -> ScanState:
        state = ScanState(self.setting)
        state.frames = self.frames.copy()
        state.stage = self.stage
        return state

    @property
    def kind(self) -> TokenKind:
        """STRING or COMMENT if the scanner is inside one, or WORD if it is in code."""
        return self.frames[-1].context.kind if self.frames else TokenKind.WORD

    @property
    def closer(self) -> str:
        """The text that closes the innermost open block, or "" if none is open."""
        return self.frames[-1].context.closer if self.frames else ""


class Language:
    """A language scans lines into tokens, and decides on indentation and where entries end.

    A subclass supplies the patterns, and overrides the hooks that it needs.
    """

    code: str  # This pattern scans code. `ScanContext` describes its groups.
    quotes: ClassVar[dict[str, ScanContext]] = {}  # This maps each opening quote to its context.
    prefixes: tuple[str, ...] = ()  # These words belong to the next expression, as Lisp's ' does.
    indents_unasked = True  # If False, lines are indented only by the command indent-entry.

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        """Return the tokens of a line that starts at `offset`, and advance `state` past them."""
        return self.scan_from(0, line, offset, state)

    def scan_from(self, at: int, line: str, offset: int, state: ScanState) -> list[Token]:
        """Do what `scan` does for the part of a line from index `at`, where a token has ended."""
        tokens: list[Token] = []
        piece_start = at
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
        """Return the token for a regex match that lies outside strings and comments.

        `state`, which holds the open brackets and quotes, is updated for the token.
        """
        role = found.lastgroup or ""
        start = offset + found.start()
        text = found[0]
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
        """Push the block that the opener `text` starts onto `state`, and return its token."""
        context = self.context_after(text, state)
        token = Token(TokenKind.OPEN if context.is_code else context.kind, start, text)
        state.frames.append(OpenBlock(context, token))
        return token

    def open_block(self, keyword: Token, closer: str, state: ScanState) -> None:
        """Push a block of code that starts at `keyword` and ends at the word `closer`."""
        state.frames.append(OpenBlock(ScanContext(self.code, closer), keyword))

    # Hooks that a language may override

    def is_command(self, line: str, state: ScanState) -> bool:
        """Return True if `line` is a command of the REPL, which `scan` does not read as code."""
        return False

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        """Return the context in which to scan the text that follows `opener`."""
        return self.quotes.get(opener) or ScanContext(self.code, BRACKETS[opener[-1]])

    def close(self, bracket: Token, state: ScanState) -> None:
        """Close the innermost open block.

        A mismatched bracket closes it too, so that the entry is sent and the program can report the
        error.
        """
        del state.frames[-1:]

    def after(self, token: Token, state: ScanState) -> None:
        """Update `state` after a token has been scanned. This is not called for comments."""

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        """Update `state` at the end of a line, once its tokens have been scanned."""

    def is_finished(self, state: ScanState) -> bool:
        """Return True if the program would act on the text so far, and not wait for more."""
        return not state.frames and not state.stage

    def indentation(self, source: Source, row: int) -> int | None:
        """Return the indentation for line `row`, in columns, or None if there is no rule."""
        return None

    def prompt_for_code(self, entry: str) -> str | None:
        """Return the special prompt at which the REPL will read code after `entry`, or None.

        At other times that prompt belongs to the user's program, as Prolog's `|: ` does.
        """
        return None

    def is_one_paste(self, text: str) -> bool:
        """Return True if the lines should go to the program's own editor as one bracketed paste."""
        return False
