"""The child is no shell, so what is being completed may hold break characters."""

from collections.abc import Callable

from .completer import Completer, Completion

QUOTES = "\"'"
_LONGEST = 1024


def longest_fit(
    completer: Completer, completion: Completion, matches: Callable[[], list[str]]
) -> list[str]:
    """Move the word's start to the earliest boundary from which there are matches."""
    line, word_start = completion.line, completion.start
    boundaries = completer.break_characters + QUOTES
    first = max(completion.end - _LONGEST, line.rfind("\n", 0, word_start) + 1)
    starts = (at for at in range(first, word_start) if not at or line[at - 1] in boundaries)
    for start in (*starts, word_start):
        completion.start = start
        if found := matches():
            return found
    completion.filenames = False
    return []
