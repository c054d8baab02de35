"""This module works out what the terminal can do, from its replies to queries or else from TERM.

Other environment variables are unreliable, because nested terminals inherit them and ssh drops
them. So they are only ever used to turn a feature off.
"""

import re
from collections.abc import Mapping

# These queries are XTVERSION, DA2 and lastly DA1, which all terminals answer. We never ask for
# kitty's keyboard flags: st reads that query as "restore the cursor", and would jump to the top.
QUESTIONS = "\x1b[>0q\x1b[>c\x1b[c"
BACKGROUND_QUESTION = "\x1b]11;?\x1b\\"
LAST_ANSWER = rb"\x1b\[\?[0-9;]*c"

# Terminals whose TERM starts with one of these may print escape codes that they do not know.
_PRINTING_CODES = ("eterm", "vt", "linux", "cons", "ansi", "sun")
# Each of these names in TERM belongs to only one terminal.
_BY_TERM = ("tmux", "screen", "alacritty", "foot", "wezterm", "kitty", "ghostty")
# Terminals that do not report a name are recognised by the model and version in their DA2 reply.
_BY_DA2 = {r"6[15];\d{4}": "vte", r"83;\d+": "screen", "0;276": "xterm.js", r"0;\d{4}": "alacritty"}
_WITH_KITTY_KEYS = ("kitty", "ghostty", "foot", "alacritty", "wezterm")
# These variables suggest a remote connection. ssh sets the first three. The others are set by
# programs that drop ssh's variables but may keep TERM.
_REMOTE_VARIABLES = (
    "SSH_CONNECTION",
    "SSH_CLIENT",
    "SSH_TTY",
    "SUDO_USER",
    "DOAS_USER",
    "container",
)
# These terminals cannot insert cells in a row.
_WITHOUT_SHIFTS = ("vt52", "vt100", "vt102")


class TerminalAnswers:
    """This records what the terminal has said about itself in reply to our queries."""

    def __init__(self) -> None:
        self.name = ""  # This is the terminal's name in lower case, or "" if it is not known.
        self.is_light = False  # True if the background colour is light.
        self.are_complete = False  # True once the last query has been answered.

    def take(self, reply: bytes) -> bool:
        """Record one reply from the terminal. Return False if it answers none of our queries."""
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
    """Return the name of the terminal that TERM identifies, or "" if it identifies none.

    This is the fallback for a terminal that has not reported its own name.
    """
    term = environ.get("TERM", "").removeprefix("xterm-")
    return next(filter(term.startswith, _BY_TERM), "")


def may_be_remote(environ: Mapping[str, str]) -> bool:
    """Return True if the terminal may be on a remote connection, which can be slow or drop."""
    return any(name in environ for name in _REMOTE_VARIABLES)


def may_use_kitty_keys(environ: Mapping[str, str], answers: TerminalAnswers) -> bool:
    """Return True if the terminal has kitty's keyboard protocol and seems to be on this machine.

    If a connection drops while the protocol is on, the local shell is left without its Ctrl keys.
    TERM must name the terminal itself, because the only sign of `docker exec` is that it sets a
    TERM of its own.
    """
    name = name_in_term(environ)
    is_confirmed = answers.are_complete and answers.name in ("", name)
    return name in _WITH_KITTY_KEYS and is_confirmed and not may_be_remote(environ)


def is_dumb(environ: Mapping[str, str]) -> bool:
    """Return True if TERM says that the terminal understands no escape codes at all."""
    return environ.get("TERM", "") in ("", "dumb", "unknown")


def may_print_codes(environ: Mapping[str, str]) -> bool:
    """Return True if the terminal may print an escape code that it does not know as text."""
    term = environ.get("TERM", "")
    return is_dumb(environ) or (term.startswith(_PRINTING_CODES) and not term.startswith("vte"))


def can_shift_text(environ: Mapping[str, str], name: str) -> bool:
    """Return True if we may insert and delete cells in a row of the terminal called `name`.

    tmux can do it, but then takes the row to be full, and wraps it if the window gets narrower.
    """
    is_multiplexer = name in ("tmux", "screen")
    return not is_multiplexer and not environ.get("TERM", "").startswith(_WITHOUT_SHIFTS)


def wants_colour(environ: Mapping[str, str]) -> bool:
    """Return True if colour may be used: the terminal is not dumb, and NO_COLOR is not set."""
    return not is_dumb(environ) and not environ.get("NO_COLOR")
