"""This module stores symbols by namespace. One thread may add to an index while another reads."""

from collections.abc import Iterator

from ..languages.definitions import DefinitionReader
from ..languages.symbol import ALIAS, ENTER, EXPORT, NOTE, REEXPORT, USE, Symbol


class SymbolIndex:
    """An index holds symbols by namespace and name, and facts about the namespaces.

    A name has one symbol for each rank of definition: see `DefinitionReader.ranks`. `current` is
    the namespace that the REPL is in. `aliases` maps each alias to the namespace it stands for.
    `reexported` maps a namespace to those whose exports it passes on.
    """

    def __init__(self, dialect: DefinitionReader) -> None:
        self._dialect = dialect
        # Each name's symbols are in order of rank, with the highest first.
        self._namespaces: dict[str, dict[str, list[Symbol]]] = {}
        self._used: dict[str, list[str]] = {}
        self._exports: dict[str, set[str]] = {}
        self.current = ""
        self.reexported: dict[str, list[str]] = {}
        self.aliases: dict[str, str] = {}

    def add(self, name: Symbol) -> None:
        """Record a symbol or, depending on its kind, a fact about a namespace."""
        if name.kind == ENTER:
            self.current = name.namespace
        elif name.kind == USE:
            used = dict.fromkeys([name.namespace, *self.used_by(name.text)])
            self._used[name.text] = list(used)
        elif name.kind == ALIAS:
            self.aliases[name.text] = name.namespace
        elif name.kind == EXPORT:
            self._exports.setdefault(name.namespace, set()).add(name.text)
        elif name.kind == REEXPORT:
            self.reexported.setdefault(name.text, []).append(name.namespace)
        elif name.text:
            self._define(name)

    def _define(self, name: Symbol) -> None:
        """Merge `name` with the symbol of the same rank, or a note with that of the highest."""
        rank = self._dialect.rank
        symbols = self._namespaces.get(name.namespace, {}).get(name.text, [])
        known = next((s for s in symbols if name.kind == NOTE or rank(s) == rank(name)), None)
        if known:
            name = self._dialect.combine(known, name)._replace(kind=name.kind or known.kind)
        if name.kind != NOTE:
            symbols = [name, *(each for each in symbols if each is not known)]
            symbols.sort(key=rank, reverse=True)
            self._namespaces.setdefault(name.namespace, {})[name.text] = symbols

    def __contains__(self, namespace: str) -> bool:
        return namespace in self._namespaces or namespace in self._exports

    def __iter__(self) -> Iterator[Symbol]:
        """Yield the records from which a library's index can be rebuilt. Exports are left out."""
        yield from (Symbol(namespace, "", USE) for namespace in reversed(self.used_by("")))
        yield from (Symbol(namespace, text, ALIAS) for text, namespace in self.aliases.items())
        for namespace in self._namespaces:
            yield from self.members(namespace, are_exported=False)

    def used_by(self, namespace: str) -> list[str]:
        """Return the namespaces whose members need no qualifier in `namespace`, newest first."""
        return self._used.get(namespace, [])

    def find(self, namespace: str, text: str) -> Symbol | None:
        """Return the symbol of the highest rank that has this name, or None."""
        return next(iter(self._namespaces.get(namespace, {}).get(text, [])), None)

    def exports(self, namespace: str, text: str) -> bool:
        """Return True if `namespace` is declared to export the name `text`."""
        return text in self._exports.get(namespace, ())

    def members(self, namespace: str, are_exported: bool) -> list[Symbol]:
        """Return the symbols in `namespace`.

        With `are_exported`, return only the exported ones, if the namespace declares any exports.
        An exported name counts even if no definition was seen, because a macro may have made it.
        """
        defined = self._namespaces.get(namespace, {}).copy()
        exports = self._exports.get(namespace, set()).copy()
        wanted = exports if are_exported and exports else exports.union(defined)
        return [
            symbol
            for text in wanted - {""}
            for symbol in defined.get(text) or [Symbol(namespace, text, "symbol")]
        ]
