"""This module completes file names that must be quoted or escaped in the line."""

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
    """Return the file names that start with `typed`, which is the word without its quoting.

    `format_match` is stored in `completion`. It must return the quoted text for a name or the start
    of one, and set `completion.quote` to the quote that it leaves open.
    """
    request = Completion(typed, 0, len(typed))
    request.ignore_case = completion.ignore_case
    request.match_hidden = completion.match_hidden
    completion.filenames = True
    completion.format_match = format_match
    return sorted(completer.filenames(request))


def shell_word_start(text: str) -> int:
    """Return the index at which the last word of `text` starts, as a shell would split it."""
    return next(word.start() for word in re.finditer(_SHELL_WORD, text) if word.end() == len(text))


def shell_filenames(completer: Completer, completion: Completion) -> list[str]:
    """Return the file names that complete a shell word, and arrange for them to be quoted.

    A name is inserted in the quote that is open or, if there is none, with backslash escapes.
    """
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
