"""This module finds the colours of a text. It holds all the code that needs Pygments."""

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

# The default style uses those of the terminal's own colours that are legible on both dark and light
# backgrounds, which rules out blue and yellow.
_DEFAULT_STYLE = {
    Token.Keyword: "35",
    Token.Operator.Word: "35",
    Token.Keyword.Type: "36",
    Token.Keyword.Constant: "36",
    Token.Name.Builtin: "36",
    Token.Number: "36",
    Token.String: "32",
    Token.String.Symbol: "",  # In SQL, this is a quoted name.
    Token.Comment: "31",
}
_ANSI_COLOURS = {"ansigray": "37", "ansiwhite": "97"} | {
    f"ansi{brightness}{name}": f"{tens}{number}"
    for number, name in enumerate("black red green yellow blue magenta cyan".split())
    for brightness, tens in (("", 3), ("bright", 9))
}
# The SQL lexers treat these words as keywords, but they are more often names.
_SQL_NAMES = """class comment data day host label language level location method month name names
    owner path position result role size source state type user value version year""".split()
_SQLITE_KEYWORDS = "attach autoincrement conflict detach glob over pragma returning virtual".split()
_KEYWORD = Token.Keyword
_NAME = Token.Name
# Some lexers recognise a comment or a quote that ends in one of these only when they see its end.
_LATE_CLOSERS = r"[/|`$]"
# In a longer line, lexing restarts at any white space, which a few lexers get slightly wrong.
_LONGEST_STRETCH = 1000
# These are the levels of red, green and blue in the 256-colour palette.
_CUBE_LEVELS = (0, 95, 135, 175, 215, 255)


class Colourer:
    """A colourer lexes text in one language, and gives each token the codes of its colour.

    The constructor raises ValueError for a language or style that does not exist.
    """

    def __init__(self, language: str, style: str | None, has_true_colour: bool) -> None:
        self._lexer = find_lexer(language)
        self._is_sql = "sql" in self._lexer.name.lower()
        self._style = None if style is None else find_style(style)
        self._has_true_colour = has_true_colour
        self._codes_of = cache(self._find_codes)
        # These cache the last text, its colours, and the indices at which lexing can restart.
        self._text = ""
        self._colours = list[Style]()
        self._stops = [0]
        self.colours("x")  # Some lexers finish loading only when they are first used.

    def colours(self, text: str) -> list[Style]:
        """Return the start, end and style codes of each coloured range of `text`, in order."""
        if not self._is_sql or "." not in text:
            return self._lex(text)
        codes = self._codes_of(Token.Name.Builtin)
        commands = [(*each.span(1), codes) for each in re.finditer(DOT_COMMAND, text) if codes]
        return sorted(commands + self._lex(without_dot_commands(text)))

    def _lex(self, text: str) -> list[Style]:
        """Return the coloured ranges of `text`, lexing only around what changed since last time.

        All of it is lexed if the change may affect the text before it, as by closing a comment.
        """
        old = self._text
        shift = len(text) - len(self._text)
        first = shared_length(old, text)
        last = len(text) - shared_length(old[first:][::-1], text[first:][::-1])
        if re.search(_LATE_CLOSERS, text[first:last] + old[first : last - shift]):
            first = 0
            last = len(text) + 1
        stops = self._stops[: bisect_right(self._stops, first)]
        colours = self._colours[: bisect_left(self._colours, (stops[-1],))]
        for start, end, kind in self._tokens(text, stops[-1]):
            if codes := self._codes_of(kind):
                colours.append((start, end, codes))
            elif self._can_restart_after(text[start:end], kind, end - stops[-1]):
                stops.append(end)
                if end >= last and end - shift in self._stops:
                    stops += (stop + shift for stop in self._stops if stop + shift > end)
                    rest = self._colours[bisect_left(self._colours, (end - shift,)) :]
                    colours += ((low + shift, high + shift, codes) for low, high, codes in rest)
                    break
        self._text = text
        self._colours = colours
        self._stops = stops
        return colours

    def _can_restart_after(self, piece: str, kind: Any, distance: int) -> bool:
        """Return True if lexing may start afresh after a token, `distance` after it last could."""
        if kind in Token.Text:
            return self._is_sql or "\n" in piece or distance > _LONGEST_STRETCH
        return self._is_sql and piece == ","

    def _tokens(self, text: str, start: int, closer: str = "") -> Iterator[tuple[int, int, Any]]:
        """Yield the start, end and kind of each token of `text`, from index `start` on.

        The positions are counted here, because some lexers report wrong ones. `closer` is a quote
        that is added to the text to close an unfinished string.
        """
        first = start
        # A bug in a lexer must not stop the editing.
        with suppress(Exception):
            for _, kind, piece in self._lexer.get_tokens_unprocessed(text[first:] + closer + "\n"):
                if kind is Token.Error and piece in ("'", '"') and not closer:
                    # Most lexers recognise only a closed string, so close it and lex again.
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
        """Return the escape code that colours tokens of this `kind`, or "" if they stay plain."""
        if self._style is None:
            known = (_DEFAULT_STYLE[each] for each in kind.split()[::-1] if each in _DEFAULT_STYLE)
            numbers = next(known, "")
        else:
            numbers = self._numbers_in_style(kind)
        return f"\x1b[{numbers}m" if numbers else ""

    def _numbers_in_style(self, kind: Any) -> str:
        """Return the SGR parameters, such as "1;35", that the Pygments style gives a token `kind`.

        Plain text and the background keep the terminal's colours, because a style cannot paint the
        whole window.
        """
        style: Any = self._style
        while not style.styles_token(kind):
            kind = kind.parent
        attributes = style.style_for_token(kind)
        if (
            kind in Token.Error
            or kind in Token.Text
            or attributes == style.style_for_token(Token.Text)
        ):
            return ""
        weights = {"bold": "1", "italic": "3", "underline": "4"}
        numbers = [number for name, number in weights.items() if attributes[name]]
        if attributes["ansicolor"] in _ANSI_COLOURS:
            numbers.append(_ANSI_COLOURS[attributes["ansicolor"]])
        elif attributes["color"]:
            numbers.append(self._foreground(*bytes.fromhex(attributes["color"])))
        return ";".join(numbers)

    def _foreground(self, *rgb: int) -> str:
        """Return the SGR parameters for a text colour: exact, or the nearest of the 256 colours."""
        if self._has_true_colour:
            return "38;2;{};{};{}".format(*rgb)
        red, green, blue = map(_nearest_level, rgb)
        return f"38;5;{16 + 36 * red + 6 * green + blue}"


def _is_sql_keyword(text: str, start: int, end: int, is_for_the_lexer: bool) -> bool:
    """Return True if `text[start:end]` is to be coloured as an SQL keyword.

    `is_for_the_lexer` is true if the lexer calls it a keyword. That is not enough, because the
    lexers know the keywords of every standard, and many of those are everyday names.
    """
    word = text[start:end].lower()
    if not is_for_the_lexer:
        return word in _SQLITE_KEYWORDS
    is_qualified = text[end : end + 1] == "." or text[start - 1 : start] == "."
    return len(word) > 1 and not is_qualified and word not in _SQL_NAMES


def _nearest_level(value: int) -> int:
    """Return the index of the level in the 256-colour palette that is nearest to `value`."""
    return min(range(len(_CUBE_LEVELS)), key=lambda level: abs(_CUBE_LEVELS[level] - value))


def find_lexer(language: str) -> Lexer:
    """Return the Pygments lexer for `language`. Raise ValueError if there is none."""
    try:
        return get_lexer_by_name(language)
    except ClassNotFound:
        names = [alias for _, aliases, _, _ in get_all_lexers() for alias in aliases]
        raise _unknown("language", language, names) from None


def find_style(style: str) -> Any:
    """Return the Pygments style with this name. Raise ValueError if there is none."""
    if style not in (names := list(get_all_styles())):
        raise _unknown("style", style, names)
    return get_style_by_name(style)


def _unknown(kind: str, name: str, names: list[str]) -> ValueError:
    """Return the error for an unknown language or style, which suggests a name that is near."""
    near = get_close_matches(name[:100].lower(), names, n=1, cutoff=0.7)
    return ValueError(f"unknown {kind} {name}" + (f"; nearest is {near[0]}" if near else ""))
