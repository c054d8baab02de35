"""What an editor tells its host."""

from typing import NamedTuple


class Accepted(NamedTuple):
    """The user has finished a line."""

    line: str


class EndOfInput:
    """The user typed the end-of-file character on an empty line."""


class Bell:
    """Something could not be done."""


class Output(NamedTuple):
    """Whole lines for the terminal, after which the editor is drawn anew.

    With `keep_line`, the line being edited stays on screen above them; otherwise they replace it.
    """

    text: str
    keep_line: bool = True


class ClearScreen(NamedTuple):
    scrollback: bool = False


class Redraw:
    """The line on screen may be damaged: draw all of it again."""


Event = Accepted | EndOfInput | Bell | Output | ClearScreen | Redraw
