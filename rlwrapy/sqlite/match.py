"""This module defines `Match`, one possible completion of the word at the cursor."""

from enum import Enum, auto
from typing import NamedTuple


class Role(Enum):
    """A role is the part that a match would play in the statement. It decides how it is scored."""

    COLUMN = auto()
    RESULT = auto()  # This is the alias of a result, or another name that the statement defines.
    QUALIFIER = auto()  # This is a table or an alias that is followed by a dot.
    TABLE = auto()
    CONDITION = auto()  # This is the whole condition of a join.
    BUILT_IN = auto()  # This is a keyword or a function.
    OTHER = auto()


class Match(NamedTuple):
    """A match is one possible completion of the word at the cursor."""

    text: str  # This is the text to insert, with any quotes that it needs.
    kind: str  # This tells the user what the match is, in a word or two.
    suffix: str = " "  # This is appended when the match is the only one.
    role: Role = Role.OTHER
    name: str = ""  # This is the name or the first keyword, in lower case and without quotes.
