"""What the environment says that the terminal can do."""

from collections.abc import Mapping

_REFLOWING_TERMS = (
    "tmux",
    "screen",
    "alacritty",
    "foot",
    "wezterm",
    "xterm-kitty",
    "xterm-ghostty",
)
_REFLOWING_MARKS = ("TMUX", "VTE_VERSION", "TERM_PROGRAM", "KONSOLE_VERSION", "WT_SESSION")


def is_dumb(environ: Mapping[str, str]) -> bool:
    """Whether the terminal knows no escape codes at all."""
    return environ.get("TERM", "") in ("", "dumb", "unknown")


def wants_colour(environ: Mapping[str, str]) -> bool:
    return not is_dumb(environ) and not environ.get("NO_COLOR")


def reflows(environ: Mapping[str, str]) -> bool:
    """Whether wrapped rows are wrapped anew when the window's width changes."""
    is_named = environ.get("TERM", "").startswith(_REFLOWING_TERMS)
    return is_named or any(map(environ.get, _REFLOWING_MARKS))
