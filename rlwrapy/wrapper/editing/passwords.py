"""--forget-passwords: telling the SQL statements and client commands that hold a password."""

import re
from collections.abc import Callable

# Each ends on the password's first character.
_PASSWORD = r"""(?imx)
      (?: ^ \ * conn(?:ect)? | sqlplus (?:\ +-\w+)* ) \s+ [^\s/@]+ \ * / \ * \S
    | \A \n \w+ / \S  # the answer to sqlplus's first question
    | \b (?:from|to|using) \ + [\w$\#"]+ / [^\s/@]+ @
    | \b identified \s+ (?: with \s+ \S+ \s+ )? (?:by|as) \s+ \S
    | \b pragma \s+ (?: \S+ \. \s* )? \W? (?:hex|text)? (?:re)? key \W? \s* [=(] \s* \S
    | \b attach \b [^;]{0,500} \s key \s+ x?['"]
    | (?<!') password \b (?: \s+ for \s+ \S+ )? \s* [=(]? \s* (?: (?:e|u&)?' | \$\w*\$ ) .
    | \b (?: password | [?&](?:hex|text)?key ) (?: = \S | \s* = \s* " )
    | pgpassword [\ =]+ \S
    | :// [^\s/:@]+ : [^\s/@]+ @
"""
_COMMENT = r"(?s)/\*.*?\*/|--[^\n]*"
_CLUES = ("/", "identified", "key", "password")
_CONTEXT = 200  # characters of the lines before, in which a statement may have begun


def holds_password(entry: str, before: str = "") -> bool:
    text = f"{before}\n{entry}"
    lower = text.lower()
    if not any(clue in lower for clue in _CLUES):
        return False
    readings = {text, re.sub(_COMMENT, lambda comment: " " * len(comment[0]), text)}
    return any(
        found.end() > len(before) for each in readings for found in re.finditer(_PASSWORD, each)
    )


class PasswordWatch:
    def __init__(self, forget_words: Callable[[str], None]) -> None:
        self._forget_words, self._before = forget_words, ""

    def censor(self, entry: str) -> str:
        """The entry without its statements that hold a password."""
        kept = []
        for statement in re.split(r"(?<=;)\n", entry):
            if holds_password(statement, self._before):
                self._forget_words(statement)
            else:
                kept.append(statement)
            self._before = f"{self._before}\n{statement}"[-_CONTEXT:]
        return "\n".join(kept)
