"""What an editor tells its host."""

from collections import namedtuple


class Accepted(namedtuple("Accepted", "line")):
    """The user has finished a line."""

    __slots__ = ()
    line: str


class EndOfInput:
    """The user typed the end-of-file character on an empty line."""


class Bell:
    """Something could not be done."""


class Output(namedtuple("Output", "text keep_line", defaults=[True])):
    """Whole lines for the terminal, after which the editor is drawn anew.

    With `keep_line`, the line being edited stays on screen above them; otherwise they replace it.
    """

    __slots__ = ()
    text: str
    keep_line: bool


class ClearScreen(namedtuple("ClearScreen", "scrollback", defaults=[False])):
    __slots__ = ()
    scrollback: bool


class Redraw:
    """The line on screen may be damaged: draw all of it again."""


Event = Accepted | EndOfInput | Bell | Output | ClearScreen | Redraw
