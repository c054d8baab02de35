"""All that needs Pygments: from text to its colours."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from functools import cache
from typing import Any

from pygments.lexer import Lexer
from pygments.lexers import get_all_lexers, get_lexer_by_name
from pygments.styles import get_all_styles, get_style_by_name
from pygments.token import Token
from pygments.util import ClassNotFound

from ...editor.view import Style
from ...languages.sql import DOT_COMMAND, without_dot_commands
from ...text import shared_length

# Of the terminal's own colours, those that can be read on dark and on light: no blue or yellow.
_DEFAULT_STYLE = {
    Token.Keyword: "35",
    Token.Operator.Word: "35",
    Token.Keyword.Type: "36",
    Token.Keyword.Constant: "36",
    Token.Name.Builtin: "36",
    Token.Number: "36",
    Token.String: "32",
    Token.String.Symbol: "",  # in SQL, a quoted name
    Token.Comment: "31",
}
_ANSI_COLOURS = {"ansigray": "37", "ansiwhite": "97"} | {
    f"ansi{brightness}{name}": f"{tens}{number}"
    for number, name in enumerate("black red green yellow blue magenta cyan".split())
    for brightness, tens in (("", 3), ("bright", 9))
}
_SQL_NAMES = """class comment data day host label language level location method month name names
    owner path position result role size source state type user value version year""".split()
_SQLITE_KEYWORDS = "attach autoincrement conflict detach glob over pragma returning virtual".split()
_KEYWORD, _NAME = Token.Keyword, Token.Name
_LATE_CLOSERS = r"[/|`$]"  # some lexers know a comment or a quote only once they see its end
_CUBE_LEVELS = (0, 95, 135, 175, 215, 255)


class Colourer:
    """Raises ValueError for a language or style that does not exist."""

    def __init__(self, language: str, style: str | None, has_true_colour: bool) -> None:
        self._lexer = find_lexer(language)
        self._is_sql = "sql" in self._lexer.name.lower()
        self._style = None if style is None else find_style(style)
        self._has_true_colour = has_true_colour
        self._codes_of = cache(self._find_codes)
        # The last text, its colours, and the places in it from which lexing can start afresh.
        self._text, self._colours, self._stops = "", list[Style](), [0]
        self.colours("x")  # some lexers finish loading when first used

    def colours(self, text: str) -> list[Style]:
        if not self._is_sql or "." not in text:
            return self._lex(text)
        codes = self._codes_of(Token.Name.Builtin)
        commands = [(*each.span(1), codes) for each in re.finditer(DOT_COMMAND, text) if codes]
        return sorted(commands + self._lex(without_dot_commands(text)))

    def _lex(self, text: str) -> list[Style]:
        """Only around what has changed, unless that may bear on what is before it."""
        old, shift = self._text, len(text) - len(self._text)
        first = shared_length(old, text)
        last = len(text) - shared_length(old[first:][::-1], text[first:][::-1])
        if re.search(_LATE_CLOSERS, text[first:last] + old[first : last - shift]):
            first, last = 0, len(text) + 1
        stops = self._stops[: bisect_right(self._stops, first)]
        colours = self._colours[: bisect_left(self._colours, (stops[-1],))]
        for start, end, kind in self._tokens(text, stops[-1]):
            if codes := self._codes_of(kind):
                colours.append((start, end, codes))
            elif kind in Token.Text and (self._is_sql or "\n" in text[start:end]):
                stops.append(end)
                if end >= last and end - shift in self._stops:
                    stops += (stop + shift for stop in self._stops if stop + shift > end)
                    rest = self._colours[bisect_left(self._colours, (end - shift,)) :]
                    colours += ((low + shift, high + shift, codes) for low, high, codes in rest)
                    break
        self._text, self._colours, self._stops = text, colours, stops
        return colours

    def _tokens(self, text: str, start: int, closer: str = "") -> Iterator[tuple[int, int, Any]]:
        """Each one's start, end and kind. The positions that some lexers give are wrong."""
        first = start
        with suppress(Exception):  # a lexer's bug is no reason to stop editing
            for _, kind, piece in self._lexer.get_tokens_unprocessed(text[first:] + closer + "\n"):
                if kind is Token.Error and piece in ("'", '"') and not closer:
                    # A string is one from its first quote on, though most lexers want the last.
                    yield from (t for t in self._tokens(text, first, piece) if t[0] >= start)
                    return
                end = min(start + len(piece), len(text))
                if self._is_sql and (kind is _KEYWORD or kind is _NAME):
                    is_keyword = _is_sql_keyword(text, start, end, kind is _KEYWORD)
                    kind = _KEYWORD if is_keyword else _NAME
                if start < end:
                    yield start, end, kind
                start = end

    def _find_codes(self, kind: Any) -> str:
        if self._style is None:
            known = (_DEFAULT_STYLE[each] for each in kind.split()[::-1] if each in _DEFAULT_STYLE)
            numbers = next(known, "")
        else:
            numbers = self._numbers_in_style(kind)
        return f"\x1b[{numbers}m" if numbers else ""

    def _numbers_in_style(self, kind: Any) -> str:
        """Plain text and the background stay the terminal's: a style cannot paint the window."""
        style: Any = self._style
        while not style.styles_token(kind):
            kind = kind.parent
        look = style.style_for_token(kind)
        if kind in Token.Error or kind in Token.Text or look == style.style_for_token(Token.Text):
            return ""
        weights = {"bold": "1", "italic": "3", "underline": "4"}
        numbers = [number for name, number in weights.items() if look[name]]
        if look["ansicolor"] in _ANSI_COLOURS:
            numbers.append(_ANSI_COLOURS[look["ansicolor"]])
        elif look["color"]:
            numbers.append(self._foreground(*bytes.fromhex(look["color"])))
        return ";".join(numbers)

    def _foreground(self, *rgb: int) -> str:
        if self._has_true_colour:
            return "38;2;{};{};{}".format(*rgb)
        red, green, blue = map(_nearest_level, rgb)
        return f"38;5;{16 + 36 * red + 6 * green + blue}"


def _is_sql_keyword(text: str, start: int, end: int, is_for_the_lexer: bool) -> bool:
    """The lexers know the keywords of every standard, many of which are everyday names."""
    word = text[start:end].lower()
    if not is_for_the_lexer:
        return word in _SQLITE_KEYWORDS
    is_qualified = text[end : end + 1] == "." or text[start - 1 : start] == "."
    return len(word) > 1 and not is_qualified and word not in _SQL_NAMES


def _nearest_level(value: int) -> int:
    return min(range(len(_CUBE_LEVELS)), key=lambda level: abs(_CUBE_LEVELS[level] - value))


def find_lexer(language: str) -> Lexer:
    try:
        return get_lexer_by_name(language)
    except ClassNotFound:
        names = [alias for _, aliases, _, _ in get_all_lexers() for alias in aliases]
        raise _unknown("language", language, names) from None


def find_style(style: str) -> Any:
    if style not in (names := list(get_all_styles())):
        raise _unknown("style", style, names)
    return get_style_by_name(style)


def _unknown(kind: str, name: str, names: list[str]) -> ValueError:
    (nearest,) = get_close_matches(name[:100].lower(), names, n=1, cutoff=0)
    return ValueError(f"unknown {kind} {name}; nearest is {nearest}")
