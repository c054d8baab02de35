"""This module defines the pieces into which the terminal's input is decoded."""

from enum import Enum, auto
from typing import NamedTuple


class PieceKind(Enum):
    """What a piece of the terminal's input is: keys, a paste or a reply."""

    KEYS = auto()  # It is one control key or escape sequence, or a run of characters.
    CLUMP = auto()  # It is keys that arrived together with other text, but not as a paste.
    PASTE = auto()  # It is what came between the terminal's paste brackets.
    PASTED_LINE = auto()  # It is a line of a paste without brackets, with any line end.
    REPLY = auto()  # It is the terminal's answer to a query.


class Piece(NamedTuple):
    """One unit of the terminal's input, with its kind and its bytes."""

    kind: PieceKind
    data: bytes
    goes_on_from_keys: bool = False  # The keys just before it were the start of this paste.
