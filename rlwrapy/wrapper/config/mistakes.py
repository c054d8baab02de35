"""This module defines the error for a mistake in the options, and finds what was meant."""


class UsageError(Exception):
    """A UsageError reports a mistake on the command line or in a config file."""


def nearest(word: str, candidates: list[str]) -> str:
    """Return the candidate that `word` is probably a slip for, or "" if none is that near."""
    from difflib import get_close_matches

    return "".join(get_close_matches(word[:100], candidates, n=1, cutoff=0.75))


def unknown_key(key: str, known: list[str]) -> str:
    """Return the message for a key that is not among `known`, with a suggestion if one is near."""
    meant = nearest(key, known)
    return f"unknown key {key}; nearest is {meant}" if meant else f"unknown key {key}"
