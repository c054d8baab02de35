"""The signatures and documentation of SQLite's functions."""

import re

from ..languages.calls import bracketed_calls, marked
from ..languages.source import Source
from .functions import ALL


def hint(source: Source, point: int) -> tuple[str, str, str] | None:
    for name, arguments, _ in bracketed_calls(source, point):
        if name.lower() in ALL:
            signature = ALL[name.lower()][0]
            spans = [each.span() for each in re.finditer(r"\w+|\.\.\.", signature)][1:]
            if len(arguments) > len(spans):
                return marked(signature, spans[-1] if "..." in signature else None)
            return marked(signature, spans[len(arguments) - 1])
    return None


def doc(source: Source, point: int) -> str | None:
    """That of the function at the cursor, or else of the call that it is in."""
    start = max(point - 100, 0)
    words = re.compile(r"\w+").finditer(source.text, start, point + 100)
    names = [word[0] for word in words if word.start() <= point <= word.end()]
    names += [call.name for call in bracketed_calls(source, point)]
    return next(("\n".join(ALL[name]) for name in map(str.lower, names) if name in ALL), None)
