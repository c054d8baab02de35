"""This module works out which lines of an entry were pasted, and which were at least partly typed.

That matters because a pasted line may be a password for a prompt that the user has not seen.
"""

from bisect import bisect_right

from ....editor.buffer import Buffer
from .pieces import Piece, PieceKind


class EntryOrigin:
    """Records whether an entry was typed or pasted, where the terminal has not marked the paste.

    `has_unmarked_paste` is True if some of it came from a paste without brackets.
    """

    def __init__(self) -> None:
        self.has_unmarked_paste = False
        self._is_all_pasted = False
        self._is_one_clump = False  # The entry arrived all at once, before any prompt.

    def note(self, piece: Piece, is_entry_empty: bool, is_ahead_of_prompt: bool) -> None:
        """Record a piece of input that is about to be given to the editor."""
        if piece.kind is PieceKind.PASTED_LINE:
            self.has_unmarked_paste = True
            self._is_all_pasted |= is_entry_empty or piece.goes_on_from_keys
        elif piece.kind is PieceKind.CLUMP and is_entry_empty:
            self._is_one_clump = is_ahead_of_prompt
        elif piece.data not in (b"\r", b"\n"):
            self._is_one_clump = False

    def pasted_rows(self, line: Buffer) -> set[int]:
        """Return the indexes of the entry's lines that count as pasted.

        Those are the lines in which nothing but white space was typed.
        """
        rows = line.text.split("\n")
        if self._is_one_clump or self._is_all_pasted:
            return set(range(len(rows)))
        if not line.pasted:
            return set()
        starts = [0]
        for row in rows[:-1]:
            starts.append(starts[-1] + len(row) + 1)
        typed_rows: set[int] = set()
        typed_from = 0
        for start, end in [*sorted(line.pasted), (len(line), len(line))]:
            first_row = bisect_right(starts, typed_from) - 1
            typed = line.text[typed_from:start].split("\n")
            typed_rows.update(row for row, text in enumerate(typed, first_row) if text.strip())
            typed_from = end
        return set(range(len(rows))) - typed_rows

    def ends_with_pasted_newline(self, line: Buffer) -> bool:
        """Return True if the entry ends with a newline that was part of a paste."""
        return line.text.endswith("\n") and any(end == len(line) for _, end in line.pasted)
