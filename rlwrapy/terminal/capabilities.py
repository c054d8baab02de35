"""What the terminal can do: by its own answers if it has been asked, and else by TERM.

Other variables are inherited by nested terminals and lost over ssh, so they only ever make us more
careful.
"""

import re
from collections.abc import Mapping

# XTVERSION and DA2; and last DA1, which all terminals answer. Nobody is asked for kitty's keyboard
# flags: st takes that question for "restore the cursor", and would go on at the top of the screen.
QUESTIONS = "\x1b[>0q\x1b[>c\x1b[c"
BACKGROUND_QUESTION = "\x1b]11;?\x1b\\"
LAST_ANSWER = rb"\x1b\[\?[0-9;]*c"

_PRINTING_CODES = ("eterm", "vt", "linux", "cons", "ansi", "sun")
# The names in TERM that only one terminal has.
_BY_TERM = ("tmux", "screen", "alacritty", "foot", "wezterm", "kitty", "ghostty")
# Those that have no name to give, by the model and version of their DA2.
_BY_DA2 = {r"6[15];\d{4}": "vte", r"83;\d+": "screen", "0;276": "xterm.js", r"0;\d{4}": "alacritty"}
_WITH_KITTY_KEYS = ("kitty", "ghostty", "foot", "alacritty", "wezterm")
# ssh sets the first three. The others are set by what drops ssh's variables and may keep TERM.
_SIGNS_OF_A_LINK = (
    "SSH_CONNECTION",
    "SSH_CLIENT",
    "SSH_TTY",
    "SUDO_USER",
    "DOAS_USER",
    "container",
)


class TerminalAnswers:
    """What the terminal has said about itself."""

    def __init__(self) -> None:
        self.name = ""  # in lower case
        self.is_light = False
        self.are_complete = False

    def take(self, reply: bytes) -> bool:
        """False if it answers none of our questions."""
        text = reply.decode("ascii", "replace")
        if found := re.match(r"\x1bP>\|([^ (\x1b]*)", text):
            self.name = found[1].lower()
        elif found := re.fullmatch(r"\x1b\[>(\d+;\d+)(?:;[\d;]*)?c", text):
            names = (name for model, name in _BY_DA2.items() if re.fullmatch(model, found[1]))
            self.name = self.name or next(names, "")
        elif found := re.match(r"\x1b\]11;rgba?:(\w+)/(\w+)/(\w+)", text):
            self.is_light = sum(level[0] >= "8" for level in found.groups()) >= 2
        elif re.fullmatch(LAST_ANSWER, reply):
            self.are_complete = True
        else:
            return False
        return True


def name_in_term(environ: Mapping[str, str]) -> str:
    """For a terminal that has given no name of its own; nothing if TERM does not tell."""
    term = environ.get("TERM", "").removeprefix("xterm-")
    return next(filter(term.startswith, _BY_TERM), "")


def may_be_remote(environ: Mapping[str, str]) -> bool:
    """Tell whether there is a sign of a link to the terminal, which may be slow or may drop."""
    return any(name in environ for name in _SIGNS_OF_A_LINK)


def may_use_kitty_keys(environ: Mapping[str, str], answers: TerminalAnswers) -> bool:
    """Tell whether the terminal has kitty's keyboard protocol and seems to be on this machine.

    If a link drops while the protocol is on, the local shell is left without its Ctrl keys. TERM
    must name the terminal itself, because `docker exec` leaves no sign but a TERM of its own.
    """
    name = name_in_term(environ)
    is_confirmed = answers.are_complete and answers.name in ("", name)
    return name in _WITH_KITTY_KEYS and is_confirmed and not may_be_remote(environ)


def is_dumb(environ: Mapping[str, str]) -> bool:
    """Whether the terminal knows no escape codes at all."""
    return environ.get("TERM", "") in ("", "dumb", "unknown")


def may_print_codes(environ: Mapping[str, str]) -> bool:
    """Whether one that it does not know may end up on screen."""
    term = environ.get("TERM", "")
    return is_dumb(environ) or (term.startswith(_PRINTING_CODES) and not term.startswith("vte"))


def wants_colour(environ: Mapping[str, str]) -> bool:
    return not is_dumb(environ) and not environ.get("NO_COLOR")
