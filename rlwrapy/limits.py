"""This module sets limits, well above real use, so that runaway input fails quickly."""

LINE_LENGTH = 16_000_000
NUMERIC_ARGUMENT = 1_000_000
MACRO_DEPTH = 16
MACRO_KEYS = 100_000  # One typed key may play this many keys, however the macros nest.
INCLUDE_DEPTH = 10
INCLUDED_FILES = 200
EXPANSION_LENGTH = 4_000_000
FILTER_MESSAGE = 64_000_000
TEXT_FILE = 256_000_000
REMEMBERED_WORDS = 200_000
LAST_OUTPUT = 16_000_000  # This many bytes of an entry's output are kept for the pager.


class LimitError(ValueError):
    """This is raised when something exceeds one of the limits. The message says which."""


def check_line_length(length: int) -> None:
    """Raise LimitError if a line of `length` characters would be too long."""
    if length > LINE_LENGTH:
        raise LimitError(f"a line cannot exceed {LINE_LENGTH:,} characters")
