"""--forget-passwords: telling the SQL statements and client commands that hold a password."""

import re
from collections.abc import Callable

# Each ends on the password's first character.
_PASSWORD = r"""(?imx)
      (?: ^ \s* conn(?:ect)? | sqlplus (?:\ +-\w+)* ) \ + [^\s/@]+ \ * / \ * \S
    | \b (?:from|to|using) \ + [\w$\#"]+ / [^\s/@]+ @
    | \b identified \s+ (?: with \s+ \S+ \s+ )? (?:by|as) \s+ \S
    | \b pragma \s+ (?: \S+ \. \s* )? (?:hex|text)? (?:re)? key \s* [=(] \s* \S
    | \b attach \b [^;]{0,500} \s key \s+ x?['"]
    | (?<!') password \b (?: \s+ for \s+ \S+ )? \s* [=(]? \s* (?: (?:e|u&)?' | \$\w*\$ ) .
    | \b (?: password | [?&](?:hex|text)?key ) (?: = \S | \s* = \s* " )
    | :// [^\s/:@]+ : [^\s/@]+ @
"""
_CLUES = ("conn", "@", "sqlplus", "identified", "key", "password")
_CONTEXT = 200  # characters of the lines before, in which a statement may have begun


def holds_password(entry: str, before: str = "") -> bool:
    text = f"{before}\n{entry}"
    lower = text.lower()
    if not any(clue in lower for clue in _CLUES):
        return False
    return any(found.end() > len(before) for found in re.finditer(_PASSWORD, text))


class PasswordWatch:
    def __init__(self, forget_words: Callable[[str], None]) -> None:
        self._forget_words, self._before = forget_words, ""

    def refuses(self, entry: str) -> bool:
        is_refused = holds_password(entry, self._before)
        self._before = f"{self._before}\n{entry}"[-_CONTEXT:]
        if is_refused:
            self._forget_words(entry)
        return is_refused
