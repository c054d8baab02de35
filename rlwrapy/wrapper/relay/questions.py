"""Recognises password prompts and other questions by their wording.

These functions see only text. `question_scanner` chooses the text that they are given.
"""

import re

_PASSWORD = r"pass(?:wor[dt]|wd|phrase|code)"
# These weaker words also occur in names, such as `spin` and `X-Token`.
_ANY_SECRET = rf"{_PASSWORD}|(?<![a-z-])(?:secret|token|pin|otp)\b"
_ASKS_FOR_PASSWORD = rf"(?i)(?:{_ANY_SECRET})[^:?\n]{{0,80}}[:?：](?:\s|$)"
# This matches a prompt such as `Enter PIN> `, but not a folder's name in a shell's prompt.
_NAMES_PASSWORD = r"(?i)(?:^|\s)(?:{})(?: [^/\n]{{0,60}})?(?:> ?| )$"
_ANSWERED_WITH_OUTPUT = rf"(?i)(?:^|\s)(?:{_PASSWORD}) ?> "
_PROGRESS_LABEL = r"\s*+\w+ing\b.*(?:\.\.\.|…) ?$"
_NAME_OF_A_REPL = r"[a-z]+> ?"


def asks_for_password(text: str) -> bool:
    """Return True if `text` speaks of a secret and then has a colon or a question mark."""
    return bool(re.search(_ASKS_FOR_PASSWORD, text))


def is_password_prompt(prompt: str, may_be_repls: bool = False) -> bool:
    """Return True if an unfinished line of output asks for a password, a PIN or the like.

    A REPL may be called `token> `. So if the prompt is one such word, or `may_be_repls`, a weak
    word counts only before a colon. A label such as `Checking password... ` does not count.
    """
    if asks_for_password(prompt):
        return True
    if re.match(_PROGRESS_LABEL, prompt):
        return False
    words = _PASSWORD if may_be_repls or re.fullmatch(_NAME_OF_A_REPL, prompt) else _ANY_SECRET
    return bool(re.search(_NAMES_PASSWORD.format(words), prompt))


def is_password_question(row: str) -> bool:
    """Return True if a finished line of output asks for a password, as `Your PIN?` does."""
    row = row.rstrip()
    is_specific = " " in row.strip() or bool(re.search(f"(?i){_PASSWORD}", row))
    return row.endswith((":", "?", "：")) and is_specific and asks_for_password(row)


def looks_answered(text: str) -> bool:
    """Return True if `text` looks like a question whose answer was read and not echoed."""
    if text.endswith((":", "?", "：")):
        return is_password_question(text)
    return (
        text.endswith((": ", "： "))
        or is_password_prompt(text)
        or bool(re.search(_ANSWERED_WITH_OUTPUT, text))
    )


def looks_like_prompt(text: str) -> bool:
    """Return True if `text` is a few words and a prompt sign, as `Key> ` is."""
    return bool(re.fullmatch(r"[A-Za-z ]{1,40}> ", text))
