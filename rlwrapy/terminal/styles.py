"""How the extras look. Under NO_COLOR they use weight and reverse video alone."""

from ..editor.editor import Editor
from .abilities import wants_colour

DIM = "\x1b[2m"
PARTNER = "\x1b[1;4m"
SELECTED = "\x1b[7m"


def highlight(editor: Editor) -> str:
    return "\x1b[1;33m" if wants_colour(editor.environ) else "\x1b[1m"
