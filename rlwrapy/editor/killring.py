"""The kill ring stores text that was killed (cut), so that it can be yanked (pasted) back."""

_SIZE = 10


class KillRing:
    """A kill ring holds the ten most recent kills, one of which is at the top."""

    def __init__(self) -> None:
        self._kills: list[str] = []
        self._index = 0

    @property
    def top(self) -> str | None:
        """Return the text that yank would insert, or None if nothing has been killed."""
        return self._kills[self._index] if self._kills else None

    def add(self, text: str) -> None:
        """Store a new kill at the top, dropping the oldest if the ring is full."""
        self._kills = [*self._kills[1 - _SIZE :], text]
        self._index = len(self._kills) - 1

    def extend(self, text: str, *, before: bool = False) -> None:
        """Add `text` to the end of the newest kill or, with `before`, to its start."""
        newest = self._kills.pop() if self._kills else ""
        self.add(text + newest if before else newest + text)

    def rotate(self) -> None:
        """Bring the next older kill to the top."""
        self._index = (self._index - 1) % max(len(self._kills), 1)
