"""The built-in commands, one module for each family."""

from collections.abc import Iterator, Mapping

from ...light_stdlib import import_module
from ..registry import Command, Family

# The families that a session needs first come first.
_MODULES = (
    "commands.inserting", "commands.recalling", "commands.moving", "commands.killing",
    "commands.isearch", "commands.completing", "commands.reshaping", "commands.search",
    "commands.arguments", "commands.macros", "commands.miscellany",
    "vi.modes", "vi.motions", "vi.operators", "vi.changes", "vi.searching",
)  # fmt: skip


def families() -> Iterator[Family]:
    return (import_module(f"rlwrapy.editor.{name}").commands for name in _MODULES)


class CommandTable(Mapping[str, Command]):
    """One editor's commands by name. A family is loaded only when a name has not been found."""

    def __init__(self) -> None:
        self.added: dict[str, Command] = {}
        self._built_in: dict[str, Command] = {}

    def __getitem__(self, name: str) -> Command:
        return self.added.get(name) or self._built_in.get(name) or self._find_built_in(name)

    def __iter__(self) -> Iterator[str]:
        return iter({name: None for names in (*families(), self.added) for name in names})

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def later(self, name: str) -> Command:
        """The command that has this name now, for one that is about to take its place."""
        return self.added.get(name) or (
            lambda editor, call: self._find_built_in(name)(editor, call)
        )

    def _find_built_in(self, name: str) -> Command:
        if name not in self._built_in:
            self._built_in.update(next((each for each in families() if name in each), {}))
        return self._built_in[name]
