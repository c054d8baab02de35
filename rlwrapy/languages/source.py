"""An entry as its language reads it. Only the lines from the first change on are read anew."""

from bisect import bisect_right
from collections.abc import Collection, Iterator

from ..text import shared_length, visible, width
from .language import Language, OpenBlock, ScanState, Token, TokenKind

# Each line keeps a copy of what is open. A deeper entry seems finished too soon, and is sent.
_DEEPEST = 100


class Source:
    def __init__(self, language: Language, text: str = "") -> None:
        self.language, self.text = language, ""
        self._starts: list[int] = []  # of each line
        self._tokens: list[list[Token]] = []
        self._states = [ScanState()]  # before each line, and after the last
        self.read(text)

    def read(self, text: str) -> "Source":
        if text == self.text and self._starts:
            return self
        row = self.row_of(shared_length(self.text, text)) if self._starts else 0
        start = self._starts[row] if self._starts else 0
        del self._starts[row:], self._tokens[row:], self._states[row + 1 :]
        self.text = text
        for line in text[start:].split("\n"):
            state = self._states[-1].copy()
            tokens = self.language.scan(line, start, state)
            self.language.end_line(line, tokens, state)
            del state.frames[:-_DEEPEST]
            self._starts.append(start)
            self._tokens.append(tokens)
            self._states.append(state)
            start += len(line) + 1
        return self

    def next_entry(self) -> "Source":
        """An empty source, with any setting that this one has made."""
        following = Source(self.language)
        following._starts, following._states = [], [ScanState(self._states[-1].setting)]
        following._tokens = []
        return following

    @property
    def is_finished(self) -> bool:
        return self.language.is_finished(self._states[-1])

    @property
    def row_count(self) -> int:
        return len(self._starts)

    def row_of(self, position: int) -> int:
        return bisect_right(self._starts, position) - 1

    def state_before(self, row: int) -> ScanState:
        return self._states[row]

    def state_at(self, position: int) -> ScanState:
        row = self.row_of(position)
        start, state = self._starts[row], self._states[row].copy()
        self.language.scan(self.text[start:position], start, state)
        return state

    def is_in_comment(self, position: int) -> bool:
        for token in self._tokens[self.row_of(position)]:
            if token.kind is TokenKind.COMMENT and token.start < position <= token.end:
                return position < token.end or not token.text.endswith(("|#", "*)", "*/"))
        return (
            self._states[self.row_of(position)].kind is TokenKind.COMMENT
            and position in self._starts
        )

    # Tokens

    def code_in(self, row: int) -> list[Token]:
        """All but the comments."""
        return [token for token in self._tokens[row] if token.kind is not TokenKind.COMMENT]

    def first_word(self, row: int) -> str:
        return next((token.text for token in self.code_in(row)), "")

    def code_before(self, row: int) -> Iterator[Token]:
        """Backwards."""
        for earlier in reversed(range(row)):
            yield from reversed(self.code_in(earlier))

    def code_between(self, start: int, end: int) -> Iterator[Token]:
        for row in range(self.row_of(start), self.row_of(end) + 1):
            yield from (token for token in self.code_in(row) if start <= token.start < end)

    def masked(self, kinds: Collection[TokenKind] = (TokenKind.STRING, TokenKind.COMMENT)) -> str:
        """The text with blanks for those tokens, so that all else keeps its place."""
        pieces, done = list[str](), 0
        for token in (token for row in self._tokens for token in row if token.kind in kinds):
            end = token.start + len(token.text.removesuffix("\n"))
            pieces += self.text[done : token.start], " " * (end - token.start)
            done = end
        return "".join(pieces) + self.text[done:]

    def without_comments(self) -> str:
        return self.masked([TokenKind.COMMENT])

    def start_of_statement(self, position: int) -> int:
        """That of the line in which the statement begins that is unfinished at the position's."""
        row = self.row_of(position)
        while not self.language.is_finished(self._states[row]):
            row -= 1
        return self._starts[row]

    # Columns, which count from the prompt's edge

    def indentation(self, row: int) -> int | None:
        """How far in a line should start. None in a string or comment, or with no rule."""
        if self._states[row].kind is not TokenKind.WORD:
            return None
        return self.language.indentation(self, row)

    def start_of(self, row: int) -> int:
        return self._starts[row]

    def column(self, position: int) -> int:
        before = self.text[self._starts[self.row_of(position)] : position]
        return width(visible(before.expandtabs()))

    def margin(self, token: Token) -> int:
        """How far in the token's line does start or, if that is in a string, the string's."""
        row = self.row_of(token.start)
        while self._states[row].kind is not TokenKind.WORD:
            row -= 1
        line = self.text[self._starts[row] : token.start].partition("\n")[0].expandtabs()
        return len(line) - len(line.lstrip(" "))

    def block_indentation(self, row: int, step: int, outdented: Collection[str] = ()) -> int:
        """A step further in than the line that has opened the block, unless this one closes it."""
        if not (frames := self._states[row].frames):
            return 0
        is_edge = self.first_word(row) in (frames[-1].context.closer, *outdented)
        return self.margin(frames[-1].opener) + (0 if is_edge else step)

    def first_inside(self, frame: OpenBlock) -> Token | None:
        """What follows a bracket on its own line."""
        opener = frame.opener
        return next(
            (t for t in self.code_in(self.row_of(opener.start)) if t.start > opener.start), None
        )
