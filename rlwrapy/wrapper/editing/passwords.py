"""--forget-passwords: telling the SQL statements and client commands that hold a password."""

import re

from ... import languages
from ...languages.language import Kind
from ...languages.source import Source

# Each ends on the password's first character.
_PASSWORD = r"""(?imx)
      (?: ^ [\ \t]* conn(?:e|ec|ect)? (?:\ +(?:target|catalog|auxiliary))? | sqlplus (?:\ +-\w+)* )
        \s+ (?: "[^"]*" | [^\s/@]+ ) \ * / \ * \S
    | \A \n \w+ / \S  # the answer to sqlplus's first question
    | (?: \b (?:from|to|using) | ^ [\ \t]* (?:hos?t?\b|[!$@]|sta(?:rt?)?\b) .* )
        [\ =]+ [\w$\#"]+ / [^\s/@]+ @
    | \b (?: userid \ *= | (?:exp|imp)(?:dp)? \ | sqlldr \ | target \ ) \ * ['"]? [\w$\#]+ / \S
    | \b identified \s+ (?: (?:with|via) \s+ \S+ \s+ )? (?:by|as|using) \s+ \S
    | \b pragma \s+ (?: \S+ \. \s* )? \W? (?:hex|text)? (?:re)? key \W? \s* [=(] \s* \S
    | \b attach \b [^;]{0,500} \s key \s+ x?['"]
    | (?<!') (?:password|\bcrypt) \b (?: \s+ for \s+ \S+ )? \s* [=(]? \s*
        (?: (?:e|u&)?' | \$\w*\$ ) .
    | \b (?: password | [?&](?:hex|text)?key ) (?: = \S | \s* = \s* " )
    | \b insert \s+ into \s [^;(]{1,100} \( [^)]{0,500} \b passw(?:or)?d \b [^)]{0,500} \)
        \s* values [^']{0,500} ' .
    | pgpassword [\ =]+ \S
    | :// [^\s/:@]+ : [^\s/@]+ @
"""
_CLUES = ("/", "identified", "key", "password", "crypt")
_CONTEXT = 200  # characters of the lines before, in which a statement may have begun


class PasswordWatch:
    """Is shown every entry in order, since a statement may be spread over several."""

    def __init__(self, language: str | None) -> None:
        self._language = languages.named(language if language in languages.SQL_DIALECTS else "sql")
        self._before = ""

    def finds_one_in(self, entry: str) -> bool:
        before, text = self._before, f"{self._before}\n{entry}"
        self._before, lower = text[-_CONTEXT:], text.lower()
        if not any(clue in lower for clue in _CLUES):
            return False
        # What came before may begin inside a string, so the entry is also read by itself.
        readings = {
            text,
            self._without_comments(text),
            f"{before}\n{self._without_comments(entry)}",
        }
        return any(
            found.end() > len(before) for each in readings for found in re.finditer(_PASSWORD, each)
        )

    def _without_comments(self, text: str) -> str:
        has_any = any(mark in text for mark in ("--", "/*", "#"))
        return Source(self._language, text).blanked([Kind.COMMENT]) if has_any else text
