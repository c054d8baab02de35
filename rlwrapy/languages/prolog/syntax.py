"""This module scans Prolog as SWI-Prolog does, and indents it."""

from typing import ClassVar

from ..language import Language, ScanState, Token, TokenKind, quoted
from ..source import Source

_STEP = 4
_NECKS = (":-", "-->", "=>")  # A neck separates the head of a clause from its body.


class Prolog(Language):
    """This is the syntax of Prolog, in which an entry is finished by a full stop."""

    code = r"""(?x)
        (?P<comment> %.* ) | (?P<string> 0'(?:\\(?:x[\da-fA-F]+\\?|\d+\\?|.)|''|.) )
        | (?P<open> /\* | ['"`(\[{] ) | (?P<close> [)\]}] )
        | (?P<word> \d+'\w+ | \w+ | \.(?=[\s%]|$) | [-+*/\\^<>=~:.?@\#&$]+ | \S )
    """
    quotes: ClassVar = {
        "/*": quoted("*/", kind=TokenKind.COMMENT),
        # A numeric escape may end with a backslash of its own.
        **{
            q: quoted(q)._replace(pattern=rf"(?P<end>{q})|\\(?:x[\da-fA-F]+\\|\d+\\|.)")
            for q in "'\"`"
        },
    }

    def after(self, token: Token, state: ScanState) -> None:
        # A dot with more code after it on the line, as before a dict's key, does not end the entry.
        if state.stage == "dot":
            state.stage = "query"
        if token.text == ".":
            state.stage = "dot"
        elif token.text in _NECKS and not state.frames:
            state.stage = "body"
        else:
            state.stage = state.stage or "query"

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        if state.stage == "dot":
            state.frames = [frame for frame in state.frames if not frame.context.is_code]
            state.stage = ""

    def prompt_for_code(self, entry: str) -> str | None:
        return "|: " if "".join(entry.split()) in ("[user].", "consult(user).") else None

    def indentation(self, source: Source, row: int) -> int | None:
        state = source.state_before(row)
        if not state.frames:
            return _STEP if state.stage == "body" else 0
        if (first := source.first_inside(state.frames[-1])) is None:
            return source.block_indentation(row, _STEP)
        is_edge = source.first_word(row) in (";", "->", "*->", state.closer)
        return source.column(state.frames[-1].opener.start if is_edge else first.start)
