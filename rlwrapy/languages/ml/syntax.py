"""This module scans and indents OCaml and Standard ML."""

from collections.abc import Collection, Iterable
from typing import ClassVar

from ..language import Language, ScanContext, ScanState, Token, TokenKind, quoted
from ..source import Source
from . import ocaml_indentation

_STEP = 2
_OCAML_CHARACTER = r"'(?:[^\\']|\\[^\s\d]|\\\d{3}|\\x\w\w|\\o\d{3})'"
_OCAML_QUOTES = r'\(\*|"|\{[a-z_]*\|'


class Ml(Language):
    """This is the base of OCaml and Standard ML, which share the scanning of keyword blocks."""

    blocks: ClassVar[dict[str, str]]  # This maps each keyword that opens a block to its closer.

    def after(self, token: Token, state: ScanState) -> None:
        state.stage = "phrase"
        if token.kind is TokenKind.WORD and token.text in self.blocks:
            self.open_block(token, self.blocks[token.text], state)
        elif token.kind is TokenKind.WORD and token.text in self.blocks.values():
            self.close(token, state)


class OCaml(Ml):
    """This is the syntax of OCaml, in which an entry is finished by `;;`."""

    code = rf"""(?x)
        (?P<string> {_OCAML_CHARACTER} ) | (?P<open> {_OCAML_QUOTES} | [(\[{{] )
        | (?P<close> [)\]}}] ) | (?P<word> ;; | \w[\w']* | [-+*/<>=@^|&$%!?~.:]+ | \S )
    """
    # Strings and characters are scanned inside a comment too, and a *) in one does not end it.
    _comment = ScanContext(
        rf"(?P<end>\*\))|(?P<open>{_OCAML_QUOTES})|{_OCAML_CHARACTER}|\w[\w']*",
        "*)",
        TokenKind.COMMENT,
    )
    blocks: ClassVar = dict.fromkeys(["struct", "sig", "begin", "object"], "end") | {"do": "done"}

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        kind = TokenKind.COMMENT if state.kind is TokenKind.COMMENT else TokenKind.STRING
        if opener == "(*":
            return self._comment
        if opener == '"':
            return quoted('"', escapes=True, kind=kind)
        if opener.endswith("|"):
            return quoted(f"|{opener[1:-1]}}}", kind=kind)
        return super().context_after(opener, state)

    def after(self, token: Token, state: ScanState) -> None:
        super().after(token, state)
        in_module = any(frame.opener.text in ("struct", "sig") for frame in state.frames[-1:])
        if token.text == ";;" and not in_module:
            state.frames = []
            state.stage = ""

    def indentation(self, source: Source, row: int) -> int | None:
        if self.is_finished(source.state_before(row)):
            return 0
        return ocaml_indentation.indentation(source, row)


class StandardMl(Ml):
    """This is the syntax of Standard ML, in which an entry is finished by a top-level `;`."""

    code = r"""(?x)
        (?P<open> \(\* | \#?" | [(\[{] ) | (?P<close> [)\]}] )
        | (?P<word> [\w'][\w']* | [-+*/<>=@^|&$%!?~:`\\]+ | \S )
    """
    # A string that is still open at the end of a line is an error and ends there, unless a
    # backslash continues it on the next line.
    _string = ScanContext(r'^\s*\\|\\.|\\$|(?P<end>"|(?<!\\)(?<!^)$)', '"', TokenKind.STRING)
    quotes: ClassVar = {
        "(*": quoted("*)", kind=TokenKind.COMMENT, nests=r"\(\*"),
        '"': _string,
        '#"': _string,
    }
    blocks: ClassVar = dict.fromkeys(["let", "local", "struct", "sig", "abstype"], "end")
    # After one of these words, the next line is indented a step more.
    leading_in = ("=", "=>", "then", "else", "of", "in", "do", ":=")
    declarations = tuple("fun val and datatype type exception structure signature open".split())

    def after(self, token: Token, state: ScanState) -> None:
        super().after(token, state)
        if token.text == ";" and not state.frames:
            state.stage = ""

    def indentation(self, source: Source, row: int) -> int | None:
        state = source.state_before(row)
        word = source.first_word(row)
        if self.is_finished(state) or (last := next(source.code_before(row), None)) is None:
            return 0
        if state.frames and (word == state.closer or last is state.frames[-1].opener):
            return source.block_indentation(row, _STEP)
        if (partner := self._partner(source, row, word)) is not None:
            return source.margin(partner)
        if word == "|" and self._is_after_first_case(source, row):
            return max(source.margin(last) - _STEP, 0)
        if last.text in self.leading_in:
            return source.margin(last) + _STEP
        if state.frames and state.frames[-1].opener.kind is TokenKind.OPEN:
            first = source.first_inside(state.frames[-1])
            if first and source.row_of(first.start) == source.row_of(last.start):
                return source.column(first.start)
        return self._continuation_indentation(source, row, last)

    def _partner(self, source: Source, row: int, word: str) -> Token | None:
        """Return the earlier keyword whose line a line that starts with `word` aligns with.

        For example, the partner of `else` is its `if`. Return None if there is no partner.
        """
        if word == "else":
            return _unmatched(source.code_before(row), ["if"], "else")
        if word == "in":
            return _unmatched(source.code_before(row), ["let", "local"], "in")
        if word == "|":
            bar = _unmatched(source.code_before(row), ["|", "of", "fun"])
            return bar if bar and bar.text == "|" else None
        return None

    def _is_after_first_case(self, source: Source, row: int) -> bool:
        """Return True if the line before `row` is a first case, written without a leading `|`.

        The `|` of the next case is then outdented, so that the cases line up.
        """
        heading = [token.text for token in source.code_in(row - 2)] if row > 1 else []
        is_type = heading[:1] in (["type"], ["datatype"]) and heading[-1] == "="
        return (is_type or heading[-1:] == ["of"]) and source.first_word(row - 1) != "|"

    def _continuation_indentation(self, source: Source, row: int, last: Token) -> int:
        """Return the indentation for a line that no other rule covers, after the token `last`."""
        if source.first_word(row) in self.declarations:
            return source.block_indentation(row, _STEP)
        is_new_clause = source.first_word(row) == "|" and source.first_word(row - 1) != "|"
        return source.margin(last) + (_STEP if is_new_clause else 0)


def _unmatched(before: Iterable[Token], openers: Collection[str], closer: str = "") -> Token | None:
    """Return the nearest of `openers` in the same brackets that has no `closer` yet, or None.

    `before` gives the preceding tokens, nearest first.
    """
    depth = unmatched_closers = 0
    for token in before:
        if token.kind is TokenKind.CLOSE:
            depth += 1
        elif token.kind is TokenKind.OPEN:
            depth -= 1
        elif depth == 0 and token.text == closer:
            unmatched_closers += 1
        elif depth == 0 and token.text in openers:
            if not unmatched_closers:
                return token
            unmatched_closers -= 1
        if depth < 0:
            break
    return None
