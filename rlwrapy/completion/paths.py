"""File names that must be quoted or escaped in the line."""

import os
import re
from collections.abc import Callable

from .completer import Completer, Completion

_SHELL_WORD = r"""(?s)(?:\\.?|'[^']*'?|"(?:\\.?|[^"\\])*"?|[^\s\\'"<>=;|&()`])*"""
_SHELL_PIECE = r"""(?s)\\(.?)|'([^']*)('?)|"((?:\\.?|[^"\\])*)("?)|([^\\'"]+)"""
_SHELL_SPECIAL = r"""[\s\\'"<>=;|&()`$*?\[\]{}#!]"""


def quoted_filenames(
    completer: Completer, completion: Completion, typed: str, format_match: Callable[[str], str]
) -> list[str]:
    """The names that start with `typed`, which is what the word stands for.

    `format_match` gives the text for a name or its start, and sets the quote that it leaves open.
    """
    request = Completion(typed, 0, len(typed))
    request.ignore_case, request.match_hidden = completion.ignore_case, completion.match_hidden
    completion.filenames, completion.format_match = True, format_match
    return sorted(completer.filenames(request))


def shell_word_start(text: str) -> int:
    """Where the word starts that `text` ends in, as a shell would split it."""
    return next(word.start() for word in re.finditer(_SHELL_WORD, text) if word.end() == len(text))


def shell_filenames(completer: Completer, completion: Completion) -> list[str]:
    """In the quote that is open, or else with backslashes."""
    typed = opened = ""
    for piece in re.finditer(_SHELL_PIECE, completion.word):
        escaped, single, single_end, double, double_end, plain = piece.groups()
        typed += escaped or single or plain or re.sub(r'\\([\\"$`])', r"\1", double or "")
        is_open = "" in (single_end, double_end)
        opened = piece[0][0] if is_open else ""

    def format_match(name: str) -> str:
        completion.quote = opened
        if opened == "'":
            return opened + os.path.expanduser(name).replace("'", "'\\''")
        if opened:
            return opened + re.sub(r'[\\"$`]', r"\\\g<0>", os.path.expanduser(name))
        return re.sub(_SHELL_SPECIAL, r"\\\g<0>", name).replace("\\\n", "'\n'")

    return quoted_filenames(completer, completion, typed, format_match)
