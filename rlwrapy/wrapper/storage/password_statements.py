"""This module recognises the SQL statements and client commands that contain a password.

It serves --forget-passwords, which knows SQL, and the patterns of --password-statement.
"""

import re

from ... import languages
from ...languages.language import TokenKind
from ...languages.source import Source
from ..config.options import Options

# Each alternative ends on the password's first character. In the text that is searched, a NUL
# stands for a quote that closes a string.
_PASSWORD = r"""(?imx)
      (?: ^ [\ \t]* conn(?:e|ec|ect)? (?:\ +(?:target|catalog|auxiliary))?
        | sqlplus (?:\ +-\w+){0,20} )
        \s+ (?: "[^"]*" | [^\s/@]+ ) \ * / \ * \S
    | \A \n \w+ / \S  # This is user/password at sqlplus's login prompt.
    | (?: \b (?:from|to|using) [\ =]+ | ^ [\ \t]* (?:hos?t?\b|[!$@]|sta(?:rt?)?\b) .* [\ =] )
        [\w$\#"]+ / [^\s/@]+ @
    | \b (?: userid \ *= | (?:exp|imp)(?:dp)? \ | sqlldr \ | target \ ) \ * ['"]? [\w$\#]+ / \S
    | \b identified \s+ (?: (?:with|via) \s+ \S+ \s+ )? (?:by|as|using) \s+ \S
    | \b pragma \s+ (?: \S+ \. \s* )? \W? (?:hex|text)? (?:re)? key \W? \s* [=(] \s* \S
    | \b attach \b [^;]{0,500} \s key \s+ x?['"]
    | (?<!') (?:password|\bcrypt) \b
        (?: (?: \s+ for \s+ \S+ )? \s*+ (?: => | := | [=(] )?
        | ["`\]] \s*+ (?: => | :?= )  # The name is quoted.
        | \s+ \w+ (?: \( [\w\ ]{1,20} \) )? \s*+ := )  # A variable is declared with its type.
        \s*+ (?: (?: [benx] | n?q | u& | _\w{1,20}\ ? | \\ )? ' | \$\w*\$ ) .
    | \b (?: password | [?&](?:hex|text)?key ) (?: = \S | \s* (?: => | :?= ) \s* " )
    | (?: ["'\0;] | = \s*+ [^\s,=]++ \s ) \s*+  # This is inside a connection string.
        (?:ssl)? password \s* = \s* [^\s\0]
    | \b insert \s+ into \s [^;(]{1,100} \( [^)]{0,500} \b passw(?:or)?d \b [^)]{0,500} \)
        \s* values [^']{0,500} ' .
    | pgpassword [\ =]+ \S
    | :// [^\s/:@]+ : [^\s/@]+ @
"""
_STANDARD_STRING = r"' [^']*+ (?: '' [^']*+ )* '"
_ESCAPED_STRING = r"' [^'\\]*+ (?: (?: '' | \\. ) [^'\\]*+ )* '"
_PIECE = r"""(?sx)
      (?P<inner> (?:{comment}) [^\n]* | /\* .*? (?:\*/|\Z) | " [^"]* " )
    | (?P<string> \b[eE] {escaped} | {string} ) | (?P<dollars> \$\w*\$ ) | (?P<unclosed> ' )
"""
_STANDARD_PIECE = _PIECE.format(comment="--", escaped=_ESCAPED_STRING, string=_STANDARD_STRING)
_MYSQL_PIECE = _PIECE.format(comment=r"--|\#", escaped=_ESCAPED_STRING, string=_ESCAPED_STRING)
# A string that ends in `password ` or `password=` may have the password joined on to it.
_AFTER_A_STRING = r"""(?<!\\')(?!(?<=[\s=]')\s*(?:\|\||\+))(?:[\s,;:)\]|=<>+"]|\Z)"""
# A text that has none of these cannot match, so it is not searched.
_CLUES = ("/", "identified", "key", "password", "crypt")
# A statement may have begun earlier, so this many characters of earlier entries are kept.
_CONTEXT = 200


class PasswordStatementFinder:
    """A PasswordStatementFinder tells which entries the options keep out of files.

    It must be given every entry in order, because a statement may be spread over several.
    """

    def __init__(self, options: Options) -> None:
        self._patterns = options.password_statement
        self._sql = SqlPasswordFinder(options.language) if options.forget_passwords else None

    def finds_one_in(self, entry: str) -> bool:
        """Return True if `entry` contains a password."""
        is_in_sql = self._sql is not None and self._sql.finds_one_in(entry)
        return is_in_sql or self.matches_pattern(entry)

    def matches_pattern(self, entry: str) -> bool:
        """Return True if `entry` matches a pattern of --password-statement."""
        return any(re.search(pattern, entry, re.MULTILINE) for pattern in self._patterns)


class SqlPasswordFinder:
    """A SqlPasswordFinder tells which entries of SQL and its clients contain a password.

    It must be given every entry in order, because a statement may be spread over several.
    """

    def __init__(self, language: str | None) -> None:
        self._language = languages.named(language if language in languages.SQL_DIALECTS else "sql")
        self._piece = _MYSQL_PIECE if language == "mysql" else _STANDARD_PIECE
        self._before = ""
        self._marked_before = ""  # This is `_before` with NULs for its closing quotes.

    def finds_one_in(self, entry: str) -> bool:
        """Return True if `entry` contains a password, and keep it as context for the next one."""
        before = self._before
        marked_before = self._marked_before
        text = f"{before}\n{entry}"
        marked = f"{marked_before}\n{self._with_ends_marked(entry)}"
        self._before = text[-_CONTEXT:]
        self._marked_before = marked[-_CONTEXT:]
        lower = text.lower()
        if not any(clue in lower for clue in _CLUES):
            return False
        # The context may begin inside a string, so the entry's comments are also found without it.
        readings = {
            marked,
            _with_marks_of(marked, self._without_comments(text)),
            _with_marks_of(marked, f"{before}\n{self._without_comments(entry)}"),
        }
        return any(
            found.end() > len(before) for each in readings for found in re.finditer(_PASSWORD, each)
        )

    def _with_ends_marked(self, entry: str) -> str:
        """Return the entry with NULs for the quotes that close its strings.

        Otherwise, in `name = 'reset_password';`, the last quote would seem to open a password.
        """
        if "password" not in (lower := entry.lower()) and "crypt" not in lower:
            return entry
        characters = list(entry)
        for start, end in self._closing_quotes(entry, 0, len(entry), looks_inside=True):
            if re.compile(_AFTER_A_STRING).match(entry, end):
                characters[start:end] = "\0" * (end - start)
        return "".join(characters)

    def _closing_quotes(
        self, text: str, start: int, end: int, looks_inside: bool
    ) -> list[tuple[int, int]]:
        """Return the spans of the quotes that close strings, or none if the quotes do not pair up.

        With `looks_inside`, strings that are within comments or double quotes count too.
        """
        spans: list[tuple[int, int]] = []
        open_dollars: set[str] = set()
        for piece in re.compile(self._piece).finditer(text, start, end):
            if piece.lastgroup == "unclosed":
                return []
            if piece.lastgroup == "string":
                spans.append((piece.end() - 1, piece.end()))
            elif piece.lastgroup == "dollars":
                if piece[0] in open_dollars:
                    spans.append(piece.span())
                open_dollars ^= {piece[0]}
            elif looks_inside:
                spans += self._closing_quotes(text, piece.start() + 1, piece.end(), False)
        return [] if open_dollars else spans

    def _without_comments(self, text: str) -> str:
        """Return `text` with its SQL comments blanked out, at the same length."""
        has_any = any(mark in text for mark in ("--", "/*", "#"))
        return Source(self._language, text).masked([TokenKind.COMMENT]) if has_any else text


def _with_marks_of(marked: str, text: str) -> str:
    """Return `marked` with a space wherever `text`, which is just as long, has one.

    The result has both the NULs of `marked` and the blanked comments of `text`.
    """
    if "\0" not in marked:
        return text
    return "".join(old if old == " " else new for old, new in zip(text, marked, strict=True))
