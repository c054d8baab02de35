"""Names by their homes. One thread may add to it while another looks."""

from collections.abc import Callable, Iterator

from ..languages.symbol import ALIAS, EXPORT, NOTE, USE, Name


class Index:
    def __init__(self, combine: Callable[[Name, Name], Name]) -> None:
        """`combine` is given what is known of a name, and what has been learnt."""
        self._combine = combine
        self._homes: dict[str, dict[str, Name]] = {}
        self.used: list[str] = []
        self.aliases: dict[str, str] = {}
        self._exports: dict[str, set[str]] = {}

    def add(self, name: Name) -> None:
        if name.kind == USE:
            self.used = [name.home, *(home for home in self.used if home != name.home)]
        elif name.kind == ALIAS:
            self.aliases[name.text] = name.home
        elif name.kind == EXPORT:
            self._exports.setdefault(name.home, set()).add(name.text)
        elif known := self.find(name.home, name.text):
            learnt = self._combine(known, name)
            self._homes[name.home][name.text] = learnt._replace(kind=name.kind or known.kind)
        elif name.kind != NOTE and name.text:
            self._homes.setdefault(name.home, {})[name.text] = name

    def __contains__(self, home: str) -> bool:
        return home in self._homes

    def __iter__(self) -> Iterator[Name]:
        """All that it would take to make a library's index again."""
        yield from (Name(home, "", USE) for home in reversed(self.used))
        yield from (Name(home, text, ALIAS) for text, home in self.aliases.items())
        for members in self._homes.values():
            yield from members.values()

    def find(self, home: str, text: str) -> Name | None:
        return self._homes.get(home, {}).get(text)

    def members(self, home: str, are_exported: bool) -> list[Name]:
        names, exports = list(self._homes.get(home, {}).values()), self._exports.get(home)
        if are_exported and exports:
            return [name for name in names if name.text in exports]
        return names
