"""This module stores symbols by namespace. One thread may add to an index while another reads."""

from collections.abc import Callable, Iterator

from ..languages.symbol import ALIAS, EXPORT, NOTE, USE, Symbol


class SymbolIndex:
    """An index holds symbols by namespace and name, and facts about the namespaces.

    `used` lists the namespaces whose members need no qualifier, the most recent first. `aliases`
    maps each alias to the namespace that it stands for.
    """

    def __init__(self, combine: Callable[[Symbol, Symbol], Symbol]) -> None:
        """Create an empty index. `combine(known, new)` merges two symbols for the same name."""
        self._combine = combine
        self._namespaces: dict[str, dict[str, Symbol]] = {}
        self.used: list[str] = []
        self.aliases: dict[str, str] = {}
        self._exports: dict[str, set[str]] = {}

    def add(self, name: Symbol) -> None:
        """Record a symbol or, depending on its kind, a used namespace, an alias or an export."""
        if name.kind == USE:
            self.used = [
                name.namespace,
                *(namespace for namespace in self.used if namespace != name.namespace),
            ]
        elif name.kind == ALIAS:
            self.aliases[name.text] = name.namespace
        elif name.kind == EXPORT:
            self._exports.setdefault(name.namespace, set()).add(name.text)
        elif known := self.find(name.namespace, name.text):
            learnt = self._combine(known, name)
            self._namespaces[name.namespace][name.text] = learnt._replace(
                kind=name.kind or known.kind
            )
        elif name.kind != NOTE and name.text:
            self._namespaces.setdefault(name.namespace, {})[name.text] = name

    def __contains__(self, namespace: str) -> bool:
        return namespace in self._namespaces

    def __iter__(self) -> Iterator[Symbol]:
        """Yield the records from which a library's index can be rebuilt. Exports are left out."""
        yield from (Symbol(namespace, "", USE) for namespace in reversed(self.used))
        yield from (Symbol(namespace, text, ALIAS) for text, namespace in self.aliases.items())
        for members in self._namespaces.values():
            yield from members.values()

    def find(self, namespace: str, text: str) -> Symbol | None:
        return self._namespaces.get(namespace, {}).get(text)

    def members(self, namespace: str, are_exported: bool) -> list[Symbol]:
        """Return the symbols in `namespace`.

        With `are_exported`, return only the exported ones, if the namespace declares any exports.
        """
        names = list(self._namespaces.get(namespace, {}).values())
        exports = self._exports.get(namespace)
        if are_exported and exports:
            return [name for name in names if name.text in exports]
        return names
