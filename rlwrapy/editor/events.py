"""Events are how an editor tells its host that there is something to do."""

from typing import NamedTuple


class Accepted(NamedTuple):
    """The user has finished a line."""

    line: str


class EndOfInput:
    """The user typed the end-of-file character on an empty line."""


class Bell:
    """The host should ring the bell, because a command could not act."""


class Output(NamedTuple):
    """The host should print `text`, which is whole lines, and then draw the editor again.

    With `keep_line`, the line being edited stays on screen above the text. Otherwise the text
    replaces it.
    """

    text: str
    keep_line: bool = True


class ClearScreen(NamedTuple):
    """The host should clear the screen and, if `scrollback` is True, the scrollback buffer too."""

    scrollback: bool = False


class Redraw:
    """The host should draw the whole line again, because the screen may be out of date."""


Event = Accepted | EndOfInput | Bell | Output | ClearScreen | Redraw
