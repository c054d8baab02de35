"""This module scans and indents the language of the POSIX shell."""

import re
from typing import ClassVar

from .language import Language, OpenBlock, ScanContext, ScanState, Token, TokenKind, quoted
from .source import Source

_STEP = 2
_EXPANSION = r"\$\(\(|\$\(|\$\{|`"
_HERE_DOCUMENT = r"""<<-?\s*(?:'[^']*'|"[^"]*"|\\.|[^\s<>|&;()'"\\])+"""
_BLOCKS = {"if": "fi", "case": "esac", "for": "done", "while": "done", "until": "done", "{": "}"}
_MIDDLES = ("then", "else", "elif", "do")

# Each stage is named for what comes next: an argument, a command that must follow (as after `|`),
# or the subject or a pattern of a `case`. At the empty stage a command may follow, or the entry may
# end.
_ARGUMENT = "argument"
_COMMAND_REQUIRED = "command"
_SUBJECT = "subject"
_PATTERN = "pattern"


class Sh(Language):
    """This is the language of the POSIX shell, with its compound commands and here-documents."""

    code = rf"""(?x)
        (?P<comment> (?<![^\s;|&()])\#.* ) | (?P<string> \\. )
        | (?P<open> {_EXPANSION} | ['"(] ) | (?P<close> \) )
        | (?P<word> <<< | {_HERE_DOCUMENT} | ;; | && | \|\| | [<>]& | [^\s;|&()<>'"`$\\]+ | \S )
    """
    quotes: ClassVar = {
        "'": quoted("'"),
        '"': quoted('"', escapes=True, nests=_EXPANSION),
        "`": quoted("`", escapes=True),
        "${": quoted("}", escapes=True, nests=f'{_EXPANSION}|"'),
    }
    _arithmetic = ScanContext(r"(?P<open>\()|(?P<close>\))|(?P<word>[^\s()]+)", ")")

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        # Two brackets close an arithmetic expansion, so it needs an extra block.
        if opener == "$((":
            state.frames.append(OpenBlock(self._arithmetic, Token(TokenKind.OPEN, 0, opener)))
        if opener == "$((" or (state.frames and state.frames[-1].context is self._arithmetic):
            return self._arithmetic
        if opener == "$(":
            state.stage = ""
        return super().context_after(opener, state)

    def close(self, bracket: Token, state: ScanState) -> None:
        if state.closer == ")":
            opener = state.frames.pop().opener
            is_function = opener.text == "(" and opener.end == bracket.start
            if state.stage != _PATTERN:
                state.stage = _COMMAND_REQUIRED if is_function else _ARGUMENT
        if state.stage == _PATTERN:
            state.stage = ""

    def after(self, token: Token, state: ScanState) -> None:
        word = token.text if token.kind is TokenKind.WORD else ""
        stage = state.stage
        if token.kind is TokenKind.CLOSE or token.text == "\\":
            return
        if stage == _SUBJECT:
            state.stage = _PATTERN if word == "in" else _SUBJECT
        elif word and word == state.closer and stage != _ARGUMENT:
            state.frames.pop()
            state.stage = ""
        elif stage == _PATTERN or (word == ";;" and state.closer == "esac"):
            state.stage = _PATTERN
        elif word in (";", "&") or token.kind is TokenKind.OPEN:
            state.stage = ""
        elif word in ("|", "&&", "||"):
            state.stage = _COMMAND_REQUIRED
        elif stage != _ARGUMENT and word in _BLOCKS:
            self.open_block(token, _BLOCKS[word], state)
            state.stage = {"case": _SUBJECT, "for": _ARGUMENT}.get(word, "")
        else:
            state.stage = "" if stage != _ARGUMENT and word in (*_MIDDLES, "!") else _ARGUMENT

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        if tokens and tokens[-1].text == "\\":
            self.open_block(tokens[-1], "\\", state)
        elif state.stage == _ARGUMENT and state.kind is TokenKind.WORD:
            state.stage = ""
        for token in reversed(tokens):
            if token.kind is TokenKind.WORD and re.fullmatch(_HERE_DOCUMENT, token.text):
                if state.frames and state.frames[-1].context is self._arithmetic:
                    continue
                state.frames.append(OpenBlock(_here_document(token.text), token))

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        if state.closer == "\\":
            state.frames.pop()
        return super().scan(line, offset, state)

    def indentation(self, source: Source, row: int) -> int | None:
        state = source.state_before(row)
        last = next(source.code_before(row), None)
        if last and (state.closer == "\\" or last.text in ("|", "&&", "||")):
            margin = source.margin(last)
            is_first_break = margin <= self._in_block(source, source.row_of(last.start))
            return margin + _STEP if is_first_break else margin
        return self._in_block(source, row)

    def _in_block(self, source: Source, row: int) -> int:
        """Return the indentation that line `row` gets from its block, ignoring continuations."""
        state = source.state_before(row)
        if state.closer == "\\":
            return self._in_block(source, source.row_of(state.frames[-1].opener.start))
        is_in_branch = state.closer == "esac" and state.stage != _PATTERN
        return source.block_indentation(row, 2 * _STEP if is_in_branch else _STEP, _MIDDLES)


def _here_document(redirection: str) -> ScanContext:
    """Return the context for the body of the here-document that `redirection` starts."""
    word = re.sub(r"""^<<-?\s*|['"\\]""", "", redirection)
    tabs = r"\t*" if redirection.startswith("<<-") else ""
    return ScanContext(f"^(?P<end>{tabs}{re.escape(word)})$", kind=TokenKind.STRING)
