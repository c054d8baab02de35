"""This module looks up the signature and documentation of the SQLite function at the cursor."""

import re

from ..languages.calls import bracketed_calls, marked
from ..languages.source import Source
from .functions import ALL


def hint(source: Source, point: int) -> tuple[str, str, str] | None:
    """Return the signature of the innermost known function call around `point`, or None.

    It is split into the text before the current parameter, that parameter, and the text after it.
    """
    for name, arguments, _ in bracketed_calls(source, point):
        if name.lower() in ALL:
            signature = ALL[name.lower()][0]
            spans = [each.span() for each in re.finditer(r"\w+|\.\.\.", signature)][1:]
            if len(arguments) > len(spans):
                return marked(signature, spans[-1] if "..." in signature else None)
            return marked(signature, spans[len(arguments) - 1])
    return None


def doc(source: Source, point: int) -> str | None:
    """Return the documentation of the function named at `point`, or else of the call around it.

    Return None if neither is a known function.
    """
    start = max(point - 100, 0)
    words = re.compile(r"\w+").finditer(source.text, start, point + 100)
    names = [word[0] for word in words if word.start() <= point <= word.end()]
    names += [call.name for call in bracketed_calls(source, point)]
    return next(("\n".join(ALL[name]) for name in map(str.lower, names) if name in ALL), None)
