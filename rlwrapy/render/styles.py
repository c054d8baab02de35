"""This module chooses styles for hints, notes and selections, on light and dark backgrounds."""

from collections.abc import Mapping

from ..terminal.capabilities import TerminalAnswers, name_in_term, wants_colour

MARKED = "\x1b[1;4m"
SELECTED = "\x1b[7m"

_DIM = "\x1b[2m"
_GREY = "\x1b[38;5;244m"
_UNDERLINED_DIM = "\x1b[2;4m"
# These terminals dim text reliably. Dimming suits any colour scheme, but xterm cannot dim black,
# vim's terminal cannot dim at all, and the terminal behind tmux is not known.
_DIMMING = ("kitty", "vte", "alacritty", "xterm.js", "foot", "wezterm", "ghostty", "iterm2")


class Styles:
    """This class chooses faint styles that suit the terminal, from its replies to our queries."""

    def __init__(self, environ: Mapping[str, str], answers: TerminalAnswers) -> None:
        self._environ = environ
        self._answers = answers
        # The choice is cached, because it is needed at every key.
        self._chosen: dict[tuple[str, bool], str | None] = {}

    @property
    def faint(self) -> str:
        """The style codes for notes, which must be legible but may look like ordinary text."""
        return self._surely_faint() or _DIM

    @property
    def unsent(self) -> str:
        """The style codes for text in the line that Enter will not send, such as a suggestion.

        Such text must never look as if it had been typed.
        """
        return self._surely_faint() or _UNDERLINED_DIM

    def _surely_faint(self) -> str | None:
        """Return a style that is sure to look faint on this terminal, or None if none is."""
        terminal = self._answers.name, self._answers.is_light
        if terminal not in self._chosen:
            self._chosen[terminal] = _choose_faint(self._environ, self._answers)
        return self._chosen[terminal]


def _choose_faint(environ: Mapping[str, str], answers: TerminalAnswers) -> str | None:
    """Return the codes for dim or grey text, whichever the terminal surely shows, or else None."""
    name = answers.name or name_in_term(environ)
    if name == "libvterm" or "VIM_TERMINAL" in environ or "INSIDE_EMACS" in environ:
        return None
    # On a light background dimming is of no use, because dimmed black is still dark.
    if name in _DIMMING and not answers.is_light:
        return _DIM
    has_greys = name in ("xterm", *_DIMMING) or "256color" in environ.get("TERM", "")
    return _GREY if has_greys and wants_colour(environ) else None
