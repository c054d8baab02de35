"""This module scans SQL as the shells of SQLite, PostgreSQL, MySQL and Oracle read it."""

import re
from collections.abc import Iterator
from typing import ClassVar

from .language import BRACKETS, Language, ScanContext, ScanState, Token, TokenKind, quoted
from .source import Source

DOT_COMMAND = r"(?m)^(\.[a-z]\w*).*"
_STEP = 2
_COMMENT = quoted("*/", kind=TokenKind.COMMENT)
_STANDARD_QUOTES = {"'": quoted("'"), '"': quoted('"'), "/*": _COMMENT}
_DOLLAR_QUOTE = r"\$(?:[^\W\d]\w*)?\$"
# A square bracket quotes a name, unless it opens a subscript, an array or a list of strings.
_BRACKETED_NAME = r"""(?<![\w\])"\[])(?<!\b(?i:array) )\[(?![\s\[]*')(?!\[)"""
_BACKSLASH_COMMAND = r"\\[^;:].*"
# A line that holds only "/" or "go" acts as a semicolon.
GO = r"(?i)\s*(/|go)\s*(--.*|/\*.*\*/\s*)?"
_IN_A_COMMAND = r"""(?P<string>'[^']*'|"(?:\\.|[^"\\])*")|(?P<word>[^\s'"]+|\S)"""
_AFTER_UNCLOSED_QUOTE = r"""(?P<string>'[^']*')|(?P<word>[^\s'"]+|\S)"""

# A semicolon ends a statement, except between the BEGIN and the END of a trigger. For each stage,
# this table maps a word to the next stage. The key "" stands for any other word.
_STAGES = {
    "": {";": "", "explain": "explain", "create": "create", "": "plain"},
    "plain": {";": ""},
    "explain": {";": "", "query": "explain", "plan": "explain", "create": "create", "": "plain"},
    "create": {";": "", "temp": "create", "temporary": "create", "trigger": "trigger", "": "plain"},
    "trigger": {";": "", "begin": "body"},
    "body": {";": "between"},
    "between": {";": "between", "end": "end", "": "body"},
    "end": {";": "", "": "body"},
}


def next_stage(stage: str, word: str) -> str:
    """Return the stage that an SQLite statement reaches after `word`, a token in lower case.

    The stage is "" once the statement has ended.
    """
    transitions = _STAGES[stage]
    return transitions.get(word, transitions.get("", stage))


def _code(opener: str, comment: str = "--.*", word: str = "(?!)") -> str:
    """Build the pattern that scans a dialect, from its extra openers, comments and words."""
    brackets = rf"""(?P<open>{opener}|/\*|['"(])|(?P<close>\))"""
    return rf"(?P<comment>{comment})|{brackets}|(?P<word>{word}|\w[\w$]*|\S)"


class Sql(Language):
    """This is the base class of the SQL dialects, whose shells also have commands of their own."""

    # This pattern matches the start of a line that, between statements, is a shell command.
    command = "(?!)"

    def is_command(self, line: str, state: ScanState) -> bool:
        """Return True if `line` is one of the shell's own commands, and not SQL."""
        return not state.stage and not state.frames and bool(re.match(self.command, line))

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        if not self.is_command(line, state):
            return super().scan(line, offset, state)
        found = _pieces_of_command(line)
        return [Token(TokenKind[str(m.lastgroup).upper()], offset + m.start(), m[0]) for m in found]

    def indentation(self, source: Source, row: int) -> int | None:
        return source.block_indentation(row, _STEP)


def _pieces_of_command(line: str) -> Iterator[re.Match[str]]:
    """Yield a match for each word and each quoted string in a shell command."""
    for piece in re.finditer(_IN_A_COMMAND, line):
        yield piece
        # If this quote is never closed, no later one is, so stop looking for closing quotes.
        if piece[0] == '"':
            yield from re.compile(_AFTER_UNCLOSED_QUOTE).finditer(line, piece.end())
            return


def _end_statement(state: ScanState) -> None:
    state.frames = []
    state.stage = ""


class Sqlite(Sql):
    """This is SQL as the sqlite3 shell reads it.

    Nothing is indented, because SQLite stores a table's definition exactly as it was typed.
    """

    code = _code(r"[`\[]")
    quotes: ClassVar = _STANDARD_QUOTES | {"`": quoted("`"), "[": quoted("]")}
    command = "[.#]"
    indents_unasked = False  # SQLite keeps the text of a definition just as it was sent.

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        if state.kind is TokenKind.WORD and re.fullmatch(GO, line):
            line = ";"
        return super().scan(line, offset, state)

    def after(self, token: Token, state: ScanState) -> None:
        state.stage = next_stage(state.stage, token.text.lower())
        if not state.stage:
            _end_statement(state)

    def indentation(self, source: Source, row: int) -> int | None:
        state = source.state_before(row)
        closes = source.first_word(row) == ")"
        return _STEP * (len(state.frames) + 1 - closes) if state.stage else 0


class AnySql(Sqlite):
    """This is SQL for an unknown shell. It combines the syntax of several dialects."""

    code = _code(rf"`|{_BRACKETED_NAME}|[eE]'|{_DOLLAR_QUOTE}", word=_BACKSLASH_COMMAND)
    command = r"\s*\.|#"
    indents_unasked = True

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        return _postgresql_string(opener) or super().context_after(opener, state)

    def after(self, token: Token, state: ScanState) -> None:
        super().after(token, state)
        if token.kind is TokenKind.WORD and re.match(_BACKSLASH_COMMAND, token.text):
            _end_statement(state)

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        if state.kind is TokenKind.WORD and re.fullmatch(GO, line):
            _end_statement(state)


def _postgresql_string(opener: str) -> ScanContext | None:
    """Return the context for an E'...' or dollar-quoted string, or None for other openers."""
    if opener in ("e'", "E'"):
        return ScanContext(r"''|\\.|(?P<end>')", "'", TokenKind.STRING)
    return quoted(opener) if opener.startswith("$") else None


class Postgresql(Sql):
    """This is SQL as PostgreSQL's shell, psql, reads it."""

    code = _code(rf"[eE]'|{_DOLLAR_QUOTE}", word=rf"\\[;:]|{_BACKSLASH_COMMAND}")
    quotes: ClassVar = _STANDARD_QUOTES | {"/*": quoted("*/", kind=TokenKind.COMMENT, nests=r"/\*")}
    command = r"(?i)\s*(help|quit|exit)\s*$"

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        # psql keeps a block comment for the next statement, and so asks for more input.
        if opener == "/*":
            state.stage = state.stage or "comment"
        return _postgresql_string(opener) or super().context_after(opener, state)

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        if state.stage != "data":
            return super().scan(line, offset, state)
        state.stage = "" if line == "\\." else "data"
        return [Token(TokenKind.STRING, offset, line)]

    def after(self, token: Token, state: ScanState) -> None:
        word = token.text.lower() if token.kind is TokenKind.WORD else ""
        stage = state.stage
        if re.match(_BACKSLASH_COMMAND, word):
            _end_statement(state)
        elif word == ";" and not state.frames:
            state.stage = "data" if stage == "stdin" else ""
        elif stage in ("", "comment"):
            state.stage = word if word in ("create", "copy") else "plain"
        elif stage == "create" and word not in ("or", "replace"):
            state.stage = "routine" if word in ("function", "procedure") else "plain"
        elif stage == "copy" and word == "stdin":
            state.stage = word
        elif stage == "routine" and (word == "begin" or (word == "case" and state.closer == "end")):
            self.open_block(token, "end", state)
        elif word == "end" and state.closer == "end":
            state.frames.pop()

    def is_finished(self, state: ScanState) -> bool:
        return state.stage == "data" or super().is_finished(state)

    def is_one_paste(self, text: str) -> bool:
        """Return True if the entry should be sent to psql as one bracketed paste.

        Sent line by line, the next statement would be read as keystrokes by a pager that an earlier
        one started. The exceptions are entries in which a line starts with a backslash command, and
        those that mention `stdin`.
        """
        return not re.search(r"(?im)^[^\S\n]*\\|\bstdin\b", text)


class Mysql(Sql):
    """This is SQL as the mysql shell reads it. The state's setting holds any custom delimiter."""

    code = _code("`", comment=r"(?:#|--(?=\s|$)).*", word=r"\\[^N].*|/\*M?!\d*")
    # The text inside /*! ... */ is code, not a comment.
    code = code.replace(r"/\*|", r"/\*(?!M?!)|")
    quotes: ClassVar = {
        "/*": _COMMENT,
        "`": quoted("`"),
        **{quote: quoted(quote, escapes=True) for quote in "'\""},
    }
    command = r"""(?ix) \s* (?: \? | charset | clear | connect | delimiter | edit | e?go | exit
        | help | (?:no)?(?:pager|tee) | nowarning | print | prompt | quit | rehash | source
        | status | system | use | warnings
        | --\S*  # Between statements, a comment needs no space after the dashes.
        ) (?:\s|$)"""

    def after(self, token: Token, state: ScanState) -> None:
        is_command = token.kind is TokenKind.WORD and re.match(r"\\[^N]", token.text)
        if is_command or (token.text == ";" and not state.setting):
            _end_statement(state)
        else:
            state.stage = "plain"

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        code = "".join(token.text for token in tokens if token.kind is not TokenKind.COMMENT)
        if not state.stage and (chosen := re.match(r"(?i)\s*(?:delimiter|\\d)\s+(\S+)", line)):
            state.setting = "" if chosen[1] == ";" else chosen[1]
        elif state.setting and state.kind is TokenKind.WORD and code.endswith(state.setting):
            _end_statement(state)


class Oracle(Sql):
    """This is SQL as Oracle's shell, SQL*Plus, reads it.

    Between statements, any line that does not start a new one is taken for a shell command.
    """

    code = _code(r"[nN]?[qQ]'\S", word=r"\w[\w$#]*")
    quotes: ClassVar = _STANDARD_QUOTES
    command = r"""(?ix) (?! \s* (?: $ | \( | << | -- | /\* | set \s+ (?:transaction|role|constraint)
        | (?: administer | alter | analyze | associate | audit | begin | call | comment | commit
        | create | declare | delete | disassociate | drop | explain | flashback | grant | insert
        | lock | merge | noaudit | purge | rename | revoke | rollback | savepoint | select
        | truncate | update | with ) \b ) )"""
    # These words can come between CREATE and the kind of object that is created.
    _before_kind = ("or", "replace", "editionable", "noneditionable", "and", "compile", "resolve")
    _indent_after = ("declare", "begin", "is", "as", "then", "else", "loop", "exception")
    _kinds_of_block = ("function", "procedure", "package", "trigger", "type", "library", "java")

    def is_command(self, line: str, state: ScanState) -> bool:
        return state.stage == "command" or super().is_command(line, state)

    def context_after(self, opener: str, state: ScanState) -> ScanContext:
        if opener[0] in "nNqQ":
            return quoted((BRACKETS | {"<": ">"}).get(opener[-1], opener[-1]) + "'")
        return super().context_after(opener, state)

    def scan(self, line: str, offset: int, state: ScanState) -> list[Token]:
        is_command = self.is_command(line, state)
        tokens = super().scan(line, offset, state)
        if is_command:
            state.stage = "command" if line.rstrip().endswith(" -") else ""
        return tokens

    def after(self, token: Token, state: ScanState) -> None:
        word = token.text.lower()
        stage = state.stage
        if not stage:
            state.stage = "block" if word in ("declare", "begin", "<") else "plain"
            if word == "create":
                state.stage = word
        elif stage == "create" and word not in self._before_kind:
            state.stage = "block" if word in self._kinds_of_block else "plain"
        elif stage != "block" and word == ";":
            _end_statement(state)

    def end_line(self, line: str, tokens: list[Token], state: ScanState) -> None:
        if line.strip() in ("/", "."):
            _end_statement(state)

    def indentation(self, source: Source, row: int) -> int | None:
        state = source.state_before(row)
        last = next(source.code_before(row), None)
        word = source.first_word(row).lower()
        if state.frames or state.stage != "block" or last is None or word in ("/", "."):
            return super().indentation(source, row)
        steps = 0
        if last.text.lower() in self._indent_after:
            steps += 1
        if word in ("begin", "end", "else", "elsif", "exception"):
            steps -= 1
        return max(source.margin(last) + steps * _STEP, 0)


def without_dot_commands(text: str) -> str:
    """Return `text` with sqlite3's dot commands replaced by spaces, preserving positions."""
    return re.sub(DOT_COMMAND, lambda line: " " * len(line[0]), text)
