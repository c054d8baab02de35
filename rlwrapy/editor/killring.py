"""Text that was killed and can be yanked back."""

_SIZE = 10


class KillRing:
    def __init__(self) -> None:
        self._kills: list[str] = []
        self._index = 0

    @property
    def top(self) -> str | None:
        """What yank would insert."""
        return self._kills[self._index] if self._kills else None

    def add(self, text: str) -> None:
        self._kills = [*self._kills[1 - _SIZE :], text]
        self._index = len(self._kills) - 1

    def extend(self, text: str, *, before: bool = False) -> None:
        """Join text to the newest kill."""
        newest = self._kills.pop() if self._kills else ""
        self.add(text + newest if before else newest + text)

    def rotate(self) -> None:
        """Bring the next older kill to the top."""
        self._index = (self._index - 1) % max(len(self._kills), 1)
