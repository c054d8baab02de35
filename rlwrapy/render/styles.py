"""How what is not typed text looks, on light and on dark."""

from collections.abc import Mapping

from ..terminal.capabilities import TerminalAnswers, name_in_term, wants_colour

MARKED = "\x1b[1;4m"
SELECTED = "\x1b[7m"

# Dimming suits any colour scheme, but xterm cannot dim black, nor vim anything. What is behind
# tmux is not known.
_DIM, _GREY, _UNDERLINED_DIM = "\x1b[2m", "\x1b[38;5;244m", "\x1b[2;4m"
_DIMMING = ("kitty", "vte", "alacritty", "xterm.js", "foot", "wezterm", "ghostty", "iterm2")


class Styles:
    """Chooses faint styles that suit the terminal, as far as its answers tell."""

    def __init__(self, environ: Mapping[str, str], answers: TerminalAnswers) -> None:
        self._environ = environ
        self._answers = answers
        self._chosen: dict[tuple[str, bool], str | None] = {}  # it is wanted at every key

    @property
    def faint(self) -> str:
        """The style for notes, which must be legible but need not stand apart."""
        return self._surely_faint() or _DIM

    @property
    def unsent(self) -> str:
        """The style for text in the line that Enter will not send, which must never look typed."""
        return self._surely_faint() or _UNDERLINED_DIM

    def _surely_faint(self) -> str | None:
        terminal = self._answers.name, self._answers.is_light
        if terminal not in self._chosen:
            self._chosen[terminal] = _choose_faint(self._environ, self._answers)
        return self._chosen[terminal]


def _choose_faint(environ: Mapping[str, str], answers: TerminalAnswers) -> str | None:
    name = answers.name or name_in_term(environ)
    if name == "libvterm" or "VIM_TERMINAL" in environ or "INSIDE_EMACS" in environ:
        return None
    if name in _DIMMING and not answers.is_light:  # dimmed black is still dark
        return _DIM
    has_greys = name in ("xterm", *_DIMMING) or "256color" in environ.get("TERM", "")
    return _GREY if has_greys and wants_colour(environ) else None
