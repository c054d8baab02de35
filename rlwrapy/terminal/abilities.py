"""What the terminal can do: by its own answers if it has been asked, and else by TERM.

Other variables are inherited by nested terminals and lost over ssh, so they only ever make us more
careful.
"""

import re
from collections.abc import Mapping

# XTVERSION, kitty's keyboard flags and DA2; and last DA1, which all terminals answer.
QUESTIONS = "\x1b[>0q\x1b[?u\x1b[>c\x1b[c"
BACKGROUND_QUESTION = "\x1b]11;?\x1b\\"
LAST_ANSWER = rb"\x1b\[\?[0-9;]*c"

_PRINTING_CODES = ("eterm", "vt", "linux", "cons", "ansi", "sun")
# The names in TERM that only one terminal has.
_BY_TERM = ("tmux", "screen", "alacritty", "foot", "wezterm", "kitty", "ghostty")
# Those that have no name to give, by the model and version of their DA2.
_BY_DA2 = {r"6[15];\d{4}": "vte", r"83;\d+": "screen", "0;276": "xterm.js", r"0;\d{4}": "alacritty"}


class Answers:
    """Get an editor's own with `editor.memory(Answers)`."""

    def __init__(self) -> None:
        self.name = ""  # in small letters
        self.has_kitty_keys = self.is_light = self.are_complete = False

    def take(self, reply: bytes) -> bool:
        """False if it answers none of our questions."""
        text = reply.decode("ascii", "replace")
        if found := re.match(r"\x1bP>\|([^ (\x1b]*)", text):
            self.name = found[1].lower()
        elif found := re.fullmatch(r"\x1b\[>(\d+;\d+)[\d;]*c", text):
            names = (name for model, name in _BY_DA2.items() if re.fullmatch(model, found[1]))
            self.name = self.name or next(names, "")
        elif found := re.match(r"\x1b\]11;rgba?:(\w+)/(\w+)/(\w+)", text):
            self.is_light = sum(level[0] >= "8" for level in found.groups()) >= 2
        elif re.fullmatch(r"\x1b\[\?\d*u", text):
            self.has_kitty_keys = True
        elif re.fullmatch(LAST_ANSWER, reply):
            self.are_complete = True
        else:
            return False
        return True


def name_in_term(environ: Mapping[str, str]) -> str:
    """For a terminal that has given no name of its own; nothing if TERM does not tell."""
    term = environ.get("TERM", "").removeprefix("xterm-")
    return next(filter(term.startswith, _BY_TERM), "")


def is_dumb(environ: Mapping[str, str]) -> bool:
    """Whether the terminal knows no escape codes at all."""
    return environ.get("TERM", "") in ("", "dumb", "unknown")


def may_print_codes(environ: Mapping[str, str]) -> bool:
    """Whether one that it does not know may end up on screen."""
    term = environ.get("TERM", "")
    return is_dumb(environ) or (term.startswith(_PRINTING_CODES) and not term.startswith("vte"))


def wants_colour(environ: Mapping[str, str]) -> bool:
    return not is_dumb(environ) and not environ.get("NO_COLOR")
