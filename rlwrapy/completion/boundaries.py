"""This module finds where the text being completed starts, if it may contain break characters.

The wrapped program is not a shell, so a space in a file name, for example, may not be quoted.
"""

from collections.abc import Callable

from .completer import Completer, Completion

QUOTES = "\"'"
_LONGEST = 1024


def longest_fit(
    completer: Completer, completion: Completion, matches: Callable[[], list[str]]
) -> list[str]:
    """Return the matches for the longest text before the cursor that has any.

    `completion.start` is set to each word boundary in turn, earliest first, and `matches` is
    called. It is left at the first boundary that gives matches.
    """
    line = completion.line
    word_start = completion.start
    boundaries = completer.break_characters + QUOTES
    first = max(completion.end - _LONGEST, line.rfind("\n", 0, word_start) + 1)
    starts = (at for at in range(first, word_start) if not at or line[at - 1] in boundaries)
    for start in (*starts, word_start):
        completion.start = start
        if found := matches():
            return found
    completion.filenames = False
    return []
