"""Matching brackets."""

import re

OPENERS = {")": "(", "]": "[", "}": "{"}
CLOSERS = {opener: closer for closer, opener in OPENERS.items()}


def find_partner(text: str, bracket: int) -> int | None:
    return find_closer(text, bracket) if text[bracket] in CLOSERS else find_opener(text, bracket)


def find_opener(text: str, closer: int, quotes: str = "") -> int | None:
    """The bracket that the one at `closer` closes. Text in `quotes` is passed over."""
    opening, depth, quote = OPENERS[text[closer]], 0, ""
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
    """The bracket that closes the one at `opener`."""
    opening, depth = text[opener], 0
    for found in re.compile(f"[\\{opening}\\{CLOSERS[opening]}]").finditer(text, opener):
        depth += 1 if found[0] == opening else -1
        if not depth:
            return found.start()
    return None
