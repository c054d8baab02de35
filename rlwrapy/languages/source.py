"""This module keeps an entry's text together with its tokens and the scanner's state.

When the text changes, only the lines from the first change onwards are scanned again. In a very
long line, scanning resumes a little before the change.
"""

from bisect import bisect_right
from collections.abc import Collection, Iterator
from operator import attrgetter
from typing import NamedTuple

from ..text import shared_length, visible, width
from .language import Language, OpenBlock, ScanState, Token, TokenKind

# Each line keeps a copy of the open blocks, so their number is limited. An entry that is nested
# more deeply seems finished too soon, and is sent.
_MAX_DEPTH = 100
# A change is assumed not to alter the tokens that end more than this many characters before it.
_REACH = 300


class _Checkpoint(NamedTuple):
    """A checkpoint is a place inside a long line from which scanning can resume."""

    row: int
    tokens: list[Token]  # These are the line's tokens up to that place.
    state: ScanState


class Source:
    """A source is the text of an entry or a file, scanned line by line in one language.

    A position is an index into `text`, and a row is the number of a line. Both count from 0.
    """

    def __init__(self, language: Language, text: str = "") -> None:
        self.language = language
        self.text = ""
        self._starts: list[int] = []  # These are the positions at which the lines start.
        self._tokens: list[list[Token]] = []
        self._states = [ScanState()]  # There is a state before each line, and one after the last.
        self._checkpoint: _Checkpoint | None = None
        self.read(text)

    def read(self, text: str) -> "Source":
        """Replace the text, scan it again from the first change, and return self."""
        if text == self.text and self._starts:
            return self
        row = start = 0
        if self._starts:
            change = shared_length(self.text, text)
            row = self.row_of(change)
            start = self._starts[row]
            self._checkpoint = self._checkpoint_before(change, row)
        del self._starts[row:], self._tokens[row:], self._states[row + 1 :]
        self.text = text
        for line in text[start:].split("\n"):
            if (saved := self._checkpoint) and saved.row == len(self._starts):
                state = saved.state.copy()
                at = saved.tokens[-1].end - start
                tokens = saved.tokens + self.language.scan_from(at, line, start, state)
            else:
                state = self._states[-1].copy()
                tokens = self.language.scan(line, start, state)
            self.language.end_line(line, tokens, state)
            del state.frames[:-_MAX_DEPTH]
            self._starts.append(start)
            self._tokens.append(tokens)
            self._states.append(state)
            start += len(line) + 1
        return self

    def _checkpoint_before(self, change: int, row: int) -> _Checkpoint | None:
        """Return a checkpoint in line `row`, safely before the position `change`, if it has one."""
        limit = change - _REACH
        saved = self._checkpoint
        if saved and saved.row == row and 0 <= limit - saved.tokens[-1].end <= 2 * _REACH:
            return saved
        # The new one leaves room for some deleting, as well as for typing.
        tokens = self._tokens[row]
        tokens = tokens[: bisect_right(tokens, limit - _REACH // 3, key=attrgetter("end"))]
        while tokens and tokens[-1].kind is not TokenKind.WORD:
            tokens.pop()
        if not tokens:
            return None
        start = self._starts[row]
        code = self.text[start : tokens[-1].end]
        state = self._states[row].copy()
        if (
            self.language.is_command(code, state)
            or self.language.scan(code, start, state) != tokens
        ):
            return None
        return _Checkpoint(row, tokens, state)

    def next_entry(self) -> "Source":
        """Return an empty source that keeps this one's setting, such as MySQL's delimiter."""
        following = Source(self.language)
        following._starts = []
        following._states = [ScanState(self._states[-1].setting)]
        following._tokens = []
        return following

    @property
    def is_finished(self) -> bool:
        """True if the program would act on the text, and not wait for more lines."""
        return self.language.is_finished(self._states[-1])

    @property
    def row_count(self) -> int:
        return len(self._starts)

    def row_of(self, position: int) -> int:
        """Return the number of the line that contains `position`."""
        return bisect_right(self._starts, position) - 1

    def state_before(self, row: int) -> ScanState:
        """Return the scanner's state at the start of line `row`."""
        return self._states[row]

    def state_at(self, position: int) -> ScanState:
        """Return the scanner's state after it has read the text up to `position`."""
        row = self.row_of(position)
        start = self._starts[row]
        state = self._states[row].copy()
        self.language.scan(self.text[start:position], start, state)
        return state

    def is_in_comment(self, position: int) -> bool:
        """Return True if a cursor at `position` is inside a comment."""
        for token in self._tokens[self.row_of(position)]:
            if token.kind is TokenKind.COMMENT and token.start < position <= token.end:
                return position < token.end or not token.text.endswith(("|#", "*)", "*/"))
        return (
            self._states[self.row_of(position)].kind is TokenKind.COMMENT
            and position in self._starts
        )

    # Tokens

    def code_in(self, row: int) -> list[Token]:
        """Return the tokens of line `row`, leaving out comments."""
        return [token for token in self._tokens[row] if token.kind is not TokenKind.COMMENT]

    def first_word(self, row: int) -> str:
        """Return the text of the first token in line `row` that is not a comment, or ""."""
        return next((token.text for token in self.code_in(row)), "")

    def code_before(self, row: int) -> Iterator[Token]:
        """Yield the tokens before line `row`, nearest first, leaving out comments."""
        for earlier in reversed(range(row)):
            yield from reversed(self.code_in(earlier))

    def code_between(self, start: int, end: int) -> Iterator[Token]:
        """Yield the tokens that start from `start` up to `end`, leaving out comments."""
        for row in range(self.row_of(start), self.row_of(end) + 1):
            yield from (token for token in self.code_in(row) if start <= token.start < end)

    def masked(self, kinds: Collection[TokenKind] = (TokenKind.STRING, TokenKind.COMMENT)) -> str:
        """Return the text with tokens of these kinds replaced by spaces, preserving positions."""
        pieces = list[str]()
        done = 0
        for token in (token for row in self._tokens for token in row if token.kind in kinds):
            end = token.start + len(token.text.removesuffix("\n"))
            pieces += self.text[done : token.start], " " * (end - token.start)
            done = end
        return "".join(pieces) + self.text[done:]

    def without_comments(self) -> str:
        """Return the text with its comments replaced by spaces."""
        return self.masked([TokenKind.COMMENT])

    def start_of_statement(self, position: int) -> int:
        """Return the start of the line on which the statement at `position` begins.

        That is the line of `position` itself, unless it continues an unfinished statement.
        """
        row = self.row_of(position)
        while not self.language.is_finished(self._states[row]):
            row -= 1
        return self._starts[row]

    # Columns, which are counted from the end of the prompt

    def indentation(self, row: int, is_asked_for: bool = False) -> int | None:
        """Return the number of columns by which line `row` should be indented.

        Return None if the line starts inside a string or a comment, or the language has no rule.
        """
        if self._states[row].kind is not TokenKind.WORD:
            return None
        has_rule = is_asked_for or self.language.indents_unasked
        return self.language.indentation(self, row) if has_rule else None

    def start_of(self, row: int) -> int:
        """Return the position at which line `row` starts."""
        return self._starts[row]

    def column(self, position: int) -> int:
        """Return the display column of `position` within its line."""
        before = self.text[self._starts[self.row_of(position)] : position]
        return width(visible(before.expandtabs()))

    def margin(self, token: Token) -> int:
        """Return the current indentation of the line that contains `token`.

        If that line starts inside a string or a comment, use the line on which that began.
        """
        row = self.row_of(token.start)
        while self._states[row].kind is not TokenKind.WORD:
            row -= 1
        line = self.text[self._starts[row] : token.start].partition("\n")[0].expandtabs()
        return len(line) - len(line.lstrip(" "))

    def block_indentation(self, row: int, step: int, outdented: Collection[str] = ()) -> int:
        """Return the indentation for line `row`: `step` more than the line that opened its block.

        No step is added if the line starts with the block's closer or with a word in `outdented`.
        Outside any block, return 0.
        """
        if not (frames := self._states[row].frames):
            return 0
        is_edge = self.first_word(row) in (frames[-1].context.closer, *outdented)
        return self.margin(frames[-1].opener) + (0 if is_edge else step)

    def first_inside(self, frame: OpenBlock) -> Token | None:
        """Return the first token after the block's opener on the same line, or None."""
        opener = frame.opener
        return next(
            (t for t in self.code_in(self.row_of(opener.start)) if t.start > opener.start), None
        )
