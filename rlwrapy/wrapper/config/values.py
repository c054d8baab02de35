"""This module has the functions that turn an option's argument into its value.

Each raises ValueError, with the cause, if the argument is invalid.
"""

import os
import re
from collections.abc import Callable
from typing import NamedTuple, TypeGuard

Test = Callable[[str], object]

_LARGEST_NUMBER = 10**12
_LINE_ENDINGS = {"cr": "\r", "lf": "\n", "crlf": "\r\n"}

COLOURS = {
    "black": 30, "red": 31, "green": 32, "yellow": 33,
    "blue": 34, "purple": 35, "magenta": 35, "cyan": 36, "white": 37,
}  # fmt: skip


class HistorySize(NamedTuple):
    """A HistorySize is the value of -s: how many entries to keep, and whether to write the file."""

    entries: int
    read_only: bool = False

    def __str__(self) -> str:
        return f"-{self.entries}" if self.read_only else str(self.entries)


class PromptDelay(NamedTuple):
    """A PromptDelay is the value of -w: the silence after which an unfinished line is a prompt."""

    seconds: float
    patient: bool = False  # If True, the unfinished line is not shown until the delay has passed.

    def __str__(self) -> str:
        return f"{'-' if self.patient else ''}{round(self.seconds * 1000)}"


class PromptPattern(NamedTuple):
    """A PromptPattern is the value of -O, which says which prompts may be changed."""

    matches: Test
    confident: bool  # If True (a leading !), a prompt that matches is changed without a delay.


def _whole_number(text: str) -> tuple[int, bool]:
    """Parse an integer, and return its absolute value and whether it has a minus sign.

    As in C, white space may come first. The sign is separate because -0 differs from 0.
    """
    found = re.fullmatch(r"\s*([-+]?)([0-9]{1,100})", text)
    if not found:
        raise ValueError(f"{text!r} is not a whole number")
    return min(int(found[2]), _LARGEST_NUMBER), found[1] == "-"


def history_size(text: str) -> HistorySize:
    """Parse the argument of -s. A minus sign makes the history file read-only."""
    return HistorySize(*_whole_number(text))


def wait(text: str) -> PromptDelay:
    """Parse the argument of -w, in milliseconds. A minus sign makes the delay `patient`."""
    milliseconds, is_negative = _whole_number(text)
    return PromptDelay(milliseconds / 1000, is_negative)


def repeats_to_drop(text: str) -> str:
    """Parse the argument of -D, and return "0", "1" or "2"."""
    found = re.fullmatch(r"\s*(?:\+?0*([12])|[-+]?0+)", text)
    return (found[1] or "0") if found else one_of("0", "1", "2")(text)


def history_file(text: str) -> str:
    """Parse the argument of -H. An empty path means that no history is saved."""
    return text or os.devnull


def one_of(*choices: str) -> Callable[[str], str]:
    """Return a parser that accepts only the given `choices`."""

    def choose(text: str) -> str:
        if text not in choices:
            raise ValueError(f"{text!r} is not one of {', '.join(choices)}")
        return text

    return choose


def line_ending(text: str) -> str:
    """Return the characters that "cr", "lf" or "crlf" stands for."""
    return _LINE_ENDINGS[one_of(*_LINE_ENDINGS)(text)]


def one_character(text: str) -> str:
    """Return `text` if it is one character or empty."""
    if len(text) > 1:
        raise ValueError(f"{text!r} is more than one character")
    return text


def is_text(value: object) -> TypeGuard[str]:
    """Return True if a value from a TOML file is a string that a command line could hold."""
    return isinstance(value, str) and "\0" not in value


def not_empty(text: str) -> str:
    if not text:
        raise ValueError("the value is empty")
    return text


def extension(text: str) -> str:
    """Return `text` if it can end a file's name, which means that it has no slash."""
    if "/" in text:
        raise ValueError(f"{text!r} has a slash in it")
    return text


def colour(text: str) -> str:
    """Return the escape sequence for a colour given by name, by SGR numbers or as sequences.

    A name with a capital letter means bold.
    """
    if text.lower() in COLOURS:
        return f"\x1b[{int(text[0].isupper())};{COLOURS[text.lower()]}m"
    if re.fullmatch(r"((\x1b|ESC)\[[0-9;:]+m)+", text):
        return text.replace("ESC", "\x1b")
    if not re.fullmatch(r" *[0-9][0-9;: ]*m?", text):
        raise ValueError(f"{text!r} is not a colour such as red, Blue or '1;31'")
    return f"\x1b[{text.replace(' ', '').removesuffix('m')}m"


def line_pattern(text: str) -> Test:
    """Compile the argument of -g, a POSIX regular expression that ignores case."""
    return _posix_pattern(text, re.IGNORECASE)


def python_pattern(text: str) -> str:
    """Return `text` if it is a valid regular expression in Python's syntax."""
    try:
        re.compile(text)
    except (re.error, RecursionError, OverflowError) as error:
        raise ValueError(f"{text!r} is not a regular expression: {error}") from None
    return text


def prompt_pattern(text: str) -> PromptPattern:
    """Compile the argument of -O, a POSIX regular expression with an optional leading !."""
    return PromptPattern(_posix_pattern(text.removeprefix("!")), text.startswith("!"))


def _posix_pattern(text: str, flags: re.RegexFlag = re.NOFLAG) -> Test:
    from .posix_regex import compile_extended  # Only -g and -O need this module.

    return compile_extended(text, flags)
