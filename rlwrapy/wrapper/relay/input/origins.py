"""Which lines of an entry were pasted, and which the user has at least partly typed."""

from bisect import bisect_right

from ....editor.buffer import Buffer
from .pieces import Piece, PieceKind


class EntryOrigin:
    """Follows how the text of one entry arrives, where the editor's own record cannot tell."""

    def __init__(self) -> None:
        self.has_unmarked_paste = False
        self._is_all_pasted = False
        self._is_one_clump = False  # it has come all at once, ahead of any prompt

    def note(self, piece: Piece, is_entry_empty: bool, is_ahead_of_prompt: bool) -> None:
        if piece.kind is PieceKind.PASTED_LINE:
            self.has_unmarked_paste = True
            self._is_all_pasted |= is_entry_empty or piece.goes_on_from_keys
        elif piece.kind is PieceKind.CLUMP and is_entry_empty:
            self._is_one_clump = is_ahead_of_prompt
        elif piece.data not in (b"\r", b"\n"):
            self._is_one_clump = False

    def pasted_rows(self, line: Buffer) -> set[int]:
        """Return the numbers of the rows in which nothing but white space was typed."""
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
        return line.text.endswith("\n") and any(end == len(line) for _, end in line.pasted)
