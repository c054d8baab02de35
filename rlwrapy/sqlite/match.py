"""One thing that may stand at the cursor."""

from enum import Enum, auto
from typing import NamedTuple


class Role(Enum):
    """As far as it bears on how likely a match is."""

    COLUMN = auto()
    RESULT = auto()  # an alias, or another name that the statement has brought in
    QUALIFIER = auto()
    TABLE = auto()
    CONDITION = auto()  # of a join
    BUILT_IN = auto()  # a keyword or a function
    OTHER = auto()


class Match(NamedTuple):
    text: str  # as it must be typed
    kind: str  # what it is, in a word or two
    suffix: str = " "
    role: Role = Role.OTHER
    name: str = ""  # without quotes, and in small letters
