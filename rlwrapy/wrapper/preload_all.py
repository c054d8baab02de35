"""This module imports every optional feature, for a session that starts in the background.

Such a session is set up only when it gets the terminal, and an upgrade may come before that.
"""

from ..features.highlight.lexer import Colourer
from ..sqlite import assistant, open_database
from ..symbols import tracker
from .config.options import Options
from .extensions import filters, plugins, session
from .process import filter_host

# Other modules import these inside a function. Importing them here is what loads them.
MODULES = (assistant, open_database, filter_host, filters, plugins, session, tracker)


def load_colours(options: Options) -> None:
    """Have Pygments import the lexer and the style that the session will use."""
    if options.highlight:
        Colourer(options.highlight, options.highlight_style, has_true_colour=False)
