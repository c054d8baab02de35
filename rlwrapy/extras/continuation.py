"""Telling whether an entry is finished, in a Lisp-like language or in SQL."""

import re
from typing import NamedTuple

_GO = r"(?i)\s*(/|go)\s*(--.*|/\*.*\*/\s*)?"  # a line that stands for a semicolon
DOT_COMMAND = r"(?m)^(\.[a-z]\w*).*"  # of the sqlite3 shell


class Progress(NamedTuple):
    """How far an entry has come, after some of its text."""

    depth: int = 0  # of open brackets
    stage: str = ""  # of an SQL statement; nothing between statements
    in_string: bool = False

    @property
    def is_unfinished(self) -> bool:
        return bool(self.depth or self.stage or self.in_string)


class Language:
    """Takes up each entry where the last one ended if it can, so a long paste is read once."""

    tokens: re.Pattern[str]  # its group `open` is a string or a comment that never ends

    def __init__(self) -> None:
        self._read, self._progress = "", Progress()

    def progress(self, text: str) -> Progress:
        is_continued = text.startswith(self._read) and text.startswith("\n", len(self._read))
        start, progress = (len(self._read), self._progress) if is_continued else (0, Progress())
        for token in self.tokens.finditer(text, start):
            if token.lastgroup == "open":
                return progress._replace(in_string=True)
            progress = self.after(progress, token[0])
        if not text.endswith("\\"):
            self._read, self._progress = text, progress
        return progress

    def after(self, progress: Progress, token: str) -> Progress:
        raise NotImplementedError

    def is_finished(self, text: str) -> bool:
        return not self.progress(text).is_unfinished


class Parens(Language):
    """Open brackets or an open string. Semicolons start comments, and a backslash escapes."""

    def __init__(self, quotes: str) -> None:
        super().__init__()
        escaped = list(map(re.escape, quotes))
        strings = "".join(f"|{q}(?:\\\\.|[^\\\\{q}])*+{q}" for q in escaped)
        opening = "|".join([r"#\|", *escaped])
        self.tokens = re.compile(
            rf"(?s)\\.|;[^\n]*|#\|.*?\|#{strings}|(?P<open>{opening})|[][(){{}}]"
        )

    def after(self, progress: Progress, token: str) -> Progress:
        change = (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        return Progress(max(progress.depth + change, 0))


# A semicolon ends a statement, except between the BEGIN and the END of a trigger.
# From each stage, these words lead to another; "" stands for any other word.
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


def next_stage(stage: str, token: str) -> str:
    """Where an SQL statement is after one more token, which is in small letters."""
    ways = _STAGES[stage]
    return ways.get(token, ways.get("", stage))


class Sql(Language):
    """A last statement that has no closing semicolon."""

    def __init__(self) -> None:
        super().__init__()
        whole = r"""--[^\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|`[^`]*`|\[[^]]*]"""
        self.tokens = re.compile(rf"""(?s){whole}|(?P<open>/\*|['"`[])|[\w$]+|\S""")

    def after(self, progress: Progress, token: str) -> Progress:
        if token.startswith(("--", "/*")):
            return progress
        stage = next_stage(progress.stage, token.lower())
        depth = max(progress.depth + (token == "(") - (token == ")"), 0)
        return Progress(depth if stage else 0, stage)

    def is_finished(self, text: str) -> bool:
        cut = max(text.rfind("\n"), 0)
        last_line = text[cut:].removeprefix("\n")
        if re.match(r"\s*[.\\]", text) or last_line.startswith("\\"):
            return True  # sqlite3's .tables, psql's \d
        if re.match(r"\s*\.|#", last_line) and super().is_finished(text[:cut]):
            return True
        if re.fullmatch(_GO, last_line):
            return not self.progress(text[:cut]).in_string
        return super().is_finished(text)


class SqliteShell(Sql):
    """Just as the sqlite3 shell reads: line by line, with dot-commands between statements."""

    def __init__(self) -> None:
        super().__init__()
        self._lines_read = self._statement = ""

    def is_command(self, line: str, statement: str) -> bool:
        """Whether the line is the shell's own, given the statement so far."""
        return not statement and line.startswith((".", "#"))

    def with_line(self, statement: str, line: str) -> str:
        is_go = re.fullmatch(_GO, line) and not self.progress(statement).in_string
        return statement + "\n" * bool(statement) + (";" if is_go else line)

    def unfinished_statement(self, text: str) -> str:
        is_continued = text.startswith(self._lines_read + "\n")
        rest, statement = (
            (text[len(self._lines_read) + 1 :], self._statement) if is_continued else (text, "")
        )
        for line in rest.split("\n"):
            if not self.is_command(line, statement):
                statement = self.with_line(statement, line)
                statement = statement if self.progress(statement).is_unfinished else ""
        self._lines_read, self._statement = text, statement
        return statement

    def is_finished(self, text: str) -> bool:
        return not self.unfinished_statement(text)


def without_dot_commands(text: str) -> str:
    """They become blanks, so that all else keeps its place."""
    return re.sub(DOT_COMMAND, lambda line: " " * len(line[0]), text)
