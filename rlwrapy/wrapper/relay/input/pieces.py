"""What the terminal's input is made of."""

from enum import Enum, auto
from typing import NamedTuple


class PieceKind(Enum):
    KEYS = auto()  # one control key or escape sequence, or a run of characters
    CLUMP = auto()  # the same, if it came together with other text
    PASTE = auto()  # what came between the terminal's paste brackets
    PASTED_LINE = auto()  # of a paste without brackets, with its line end if it has one
    REPLY = auto()  # the terminal's answer to a query


class Piece(NamedTuple):
    kind: PieceKind
    data: bytes
    goes_on_from_keys: bool = False  # the keys just before it were the start of this paste
