"""This module adapts GNU History's expansion to a session that shares its history file."""

from collections.abc import Callable

from ..history.entries import History
from ..history.expansion import Expander, Expansion, ExpansionError


class SessionExpander(Expander):
    """This expander asks callbacks, and not just the history list, which entry a number means."""

    def __init__(
        self,
        history: History,
        shell_quoting: bool,
        numbered: Callable[[int], str | None],
        recent: Callable[[int], str | None] | None,
    ) -> None:
        super().__init__(history, shell_quoting=shell_quoting)
        self._numbered = numbered
        self._recent = recent

    def try_to_expand(self, text: str) -> Expansion | str:
        """Return the expansion of `text`, or a message that says why it has none."""
        try:
            return self.expand(text)
        except ExpansionError as error:
            return str(error)

    def _entry_numbered(self, number: int) -> str | None:
        return (self._numbered(number) or None) if number > 0 else super()._entry_numbered(number)

    def _entry_before(self, steps: int) -> str | None:
        return (self._recent and self._recent(steps)) or super()._entry_before(steps)
