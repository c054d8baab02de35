"""These functions find the bracket that matches a given one."""

import re

OPENERS = {")": "(", "]": "[", "}": "{"}
CLOSERS = {opener: closer for closer, opener in OPENERS.items()}


def find_partner(text: str, bracket: int) -> int | None:
    """Return the index of the bracket that matches the one at index `bracket`, or None."""
    return find_closer(text, bracket) if text[bracket] in CLOSERS else find_opener(text, bracket)


def find_opener(text: str, closer: int, quotes: str = "") -> int | None:
    """Return the index of the opening bracket that matches the one at `closer`, or None.

    Text between a pair of the quote characters in `quotes` is skipped.
    """
    opening = OPENERS[text[closer]]
    depth = 0
    quote = ""
    for index in range(closer, -1, -1):
        character = text[index]
        if quote:
            quote = "" if character == quote else quote
        elif character in quotes:
            quote = character
        elif character in (opening, text[closer]):
            depth += -1 if character == opening else 1
            if not depth:
                return index
    return None


def find_closer(text: str, opener: int) -> int | None:
    """Return the index of the closing bracket that matches the one at `opener`, or None."""
    opening = text[opener]
    depth = 0
    for found in re.compile(f"[\\{opening}\\{CLOSERS[opening]}]").finditer(text, opener):
        depth += 1 if found[0] == opening else -1
        if not depth:
            return found.start()
    return None
