"""--forget-passwords: telling the SQL statements and client commands that hold a password."""

import re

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
    """Is shown every entry in order, since a statement may be spread over several."""

    def __init__(self) -> None:
        self._before = ""

    def finds_one_in(self, entry: str) -> bool:
        is_found = holds_password(entry, self._before)
        self._before = f"{self._before}\n{entry}"[-_CONTEXT:]
        return is_found
