"""How what is not typed text looks, on light and on dark."""

from collections.abc import Mapping

from ..editor.editor import Editor
from ..terminal.capabilities import TerminalAnswers, name_in_term, wants_colour

MARKED = "\x1b[1;4m"
SELECTED = "\x1b[7m"

# Dimming suits any colour scheme, but xterm cannot dim black, nor vim anything. What is behind
# tmux is not known.
_DIM, _GREY, _UNDERLINED_DIM = "\x1b[2m", "\x1b[38;5;244m", "\x1b[2;4m"
_DIMMING = ("kitty", "vte", "alacritty", "xterm.js", "foot", "wezterm", "ghostty", "iterm2")


def faint(editor: Editor) -> str:
    """For notes, which must be legible but need not stand apart."""
    return _surely_faint(editor) or _DIM


def unsent(editor: Editor) -> str:
    """For text in the line that Enter will not send, which must never look typed."""
    return _surely_faint(editor) or _UNDERLINED_DIM


class _Chosen(dict[tuple[str, bool], str | None]):
    """The faint style by the terminal's name and lightness. It is wanted at every key."""


def _surely_faint(editor: Editor) -> str | None:
    answers, chosen = editor.memory(TerminalAnswers), editor.memory(_Chosen)
    if (terminal := (answers.name, answers.is_light)) not in chosen:
        chosen[terminal] = _choose_faint(editor.environ, answers)
    return chosen[terminal]


def _choose_faint(environ: Mapping[str, str], answers: TerminalAnswers) -> str | None:
    name = answers.name or name_in_term(environ)
    if name == "libvterm" or "VIM_TERMINAL" in environ or "INSIDE_EMACS" in environ:
        return None
    if name in _DIMMING and not answers.is_light:  # dimmed black is still dark
        return _DIM
    has_greys = name in ("xterm", *_DIMMING) or "256color" in environ.get("TERM", "")
    return _GREY if has_greys and wants_colour(environ) else None
