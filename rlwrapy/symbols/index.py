"""Names by their homes. One thread may add to it while another looks."""

from collections.abc import Callable, Iterator

from ..languages.symbol import ALIAS, EXPORT, NOTE, USE, Symbol


class SymbolIndex:
    def __init__(self, combine: Callable[[Symbol, Symbol], Symbol]) -> None:
        """`combine` is given what is known of a name, and what has been learnt."""
        self._combine = combine
        self._namespaces: dict[str, dict[str, Symbol]] = {}
        self.used: list[str] = []
        self.aliases: dict[str, str] = {}
        self._exports: dict[str, set[str]] = {}

    def add(self, name: Symbol) -> None:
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
        """All that it would take to make a library's index again."""
        yield from (Symbol(namespace, "", USE) for namespace in reversed(self.used))
        yield from (Symbol(namespace, text, ALIAS) for text, namespace in self.aliases.items())
        for members in self._namespaces.values():
            yield from members.values()

    def find(self, namespace: str, text: str) -> Symbol | None:
        return self._namespaces.get(namespace, {}).get(text)

    def members(self, namespace: str, are_exported: bool) -> list[Symbol]:
        names, exports = (
            list(self._namespaces.get(namespace, {}).values()),
            self._exports.get(namespace),
        )
        if are_exported and exports:
            return [name for name in names if name.text in exports]
        return names
