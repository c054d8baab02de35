"""This module scans Tcl as its `info complete` command does, and indents it."""

from ..language import Language, ScanContext, ScanState, Token, TokenKind
from ..source import Source

_STEP = 4
_WORD_START = r"(?:(?<![^\s;\[])|(?<=\{\*\}))"
_COMMAND_START = r"(?:^|(?<=[;\[]))\s*"
_CODE = rf"""(?x)
    (?P<comment> {_COMMAND_START} \#.* ) | (?P<string> \\. )
    | (?P<open> \[ | {_WORD_START}[{{"] | \$\{{ ) | (?P<close> %s )
    | (?P<word> [^\s\[\];\\$]+ | \S )
"""
_IN_BRACES = ScanContext(
    r"""(?x)
    (?P<comment> ^\s*\#[^{}]*$ | (?<=;)\s*\#[^{};]*$ ) | (?P<string> \\. ) | (?P<open> \{ | " )
    | (?P<close> \} ) | (?P<bracket> [\[\]] ) | (?P<word> [^\s{}\[\]"\\;]+ | \S )
    """,
    "}",
)
_STRING = ScanContext(r'\\.|(?P<end>")|(?P<open>\[)', '"', TokenKind.STRING)
_STRING_IN_BRACES = ScanContext(r'\\.|(?P<end>"|(?=\}))|(?P<open>[{\[])', '"', TokenKind.STRING)
# Between braces a bracket need not be closed, so this also ends where its string does.
_BRACKETS_IN_STRING = ScanContext(
    r'\\.|(?P<end>\]|(?=[}"]))|(?P<open>[{\[])', "]", TokenKind.STRING
)
_TEXT_IN_BRACES = ScanContext(r"\\.|(?P<end>\})|(?P<open>\{)", "}", TokenKind.STRING)


class Tcl(Language):
    """This is the syntax of Tcl. Between braces only braces affect nesting, even in code."""

    code = _CODE % "(?!)"
    _in_brackets = ScanContext(_CODE % r"\]", "]")

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        if opener == "[":
            contexts = (_STRING_IN_BRACES, _BRACKETS_IN_STRING)
            is_in_braces = state.frames and state.frames[-1].context in contexts
            return _BRACKETS_IN_STRING if is_in_braces else self._in_brackets
        if opener == '"':
            return _STRING_IN_BRACES if state.closer == "}" else _STRING
        return _TEXT_IN_BRACES if state.kind is TokenKind.STRING else _IN_BRACES

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        backslashes = len(line) - len(line.rstrip("\\"))
        state.stage = "continued" if backslashes % 2 else ""

    def indentation(self, source: Source, row: int) -> int | None:
        state = source.state_before(row)
        if state.closer == "}" and source.first_inside(state.frames[-1]) and not state.stage:
            return None  # The braces may hold text, in which white space matters.
        return source.block_indentation(row, _STEP) + (_STEP if state.stage else 0)
