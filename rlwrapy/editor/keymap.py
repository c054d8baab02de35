"""A keymap is a table that maps key sequences to command names and macros."""

import re
from collections.abc import Iterator, Mapping, MutableMapping
from typing import NamedTuple

SELF_INSERT = "self-insert"


class Macro(NamedTuple):
    """A macro is a binding whose `keys` are read as if they had been typed."""

    keys: str


Binding = str | Macro


class _Table:
    """A table stores a keymap's bindings, and caches derived from them. Views of it share one."""

    def __init__(self, bindings: dict[str, Binding]) -> None:
        self.bindings = bindings
        self.extras: set[str] = set()  # These keys are unbound if a later binding conflicts.
        self.changed()

    def changed(self) -> None:
        """Clear the caches, because the bindings have changed."""
        self.prefixes: set[str] | None = None
        self.plain_text: re.Pattern[str] | None = None


class Keymap(MutableMapping[str, Binding]):
    """A keymap maps key sequences, as the terminal sends them, to command names or macros.

    With `inserts_text`, a printable key that has no binding of its own inserts itself.
    """

    def __init__(
        self, bindings: Mapping[str, Binding] | None = None, *, inserts_text: bool = False
    ) -> None:
        self._table = _Table(dict(bindings or {}))
        self._prefix = ""
        self.inserts_text = inserts_text

    def under(self, prefix: str) -> "Keymap":
        """Return a live view of the bindings that start with `prefix`, such as emacs-ctlx."""
        view = Keymap()
        view._table = self._table
        view._prefix = self._prefix + prefix
        return view

    def copy(self) -> "Keymap":
        return Keymap(self, inserts_text=self.inserts_text)

    def __getitem__(self, keys: str) -> Binding:
        return self._table.bindings[self._prefix + keys]

    def __setitem__(self, keys: str, binding: Binding) -> None:
        if not keys:
            raise ValueError("a binding needs at least one key")
        table = self._table
        keys = self._prefix + keys
        for extra in [e for e in table.extras if e.startswith(keys) or keys.startswith(e)]:
            table.extras.remove(extra)
            table.bindings.pop(extra, None)
        table.bindings[keys] = binding
        table.changed()

    def add_extra(self, keys: str, binding: Binding) -> None:
        """Bind `keys` as a default, which is removed when a conflicting binding is made.

        A binding conflicts if either of the two key sequences starts with the other.
        """
        table = self._table
        keys = self._prefix + keys
        table.bindings[keys] = binding
        table.extras.add(keys)
        table.changed()

    def __delitem__(self, keys: str) -> None:
        del self._table.bindings[self._prefix + keys]
        self._table.changed()

    def __iter__(self) -> Iterator[str]:
        prefix = self._prefix
        every = self._table.bindings
        if not prefix:
            return iter(list(every))
        return iter([k[len(prefix) :] for k in every if k.startswith(prefix) and k != prefix])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def lookup(self, keys: str) -> Binding | None:
        """Return the binding of exactly `keys`, which is self-insert for plain text, or None."""
        binding = self._table.bindings.get(self._prefix + keys)
        is_text = len(keys) == 1 and keys >= " " and keys != "\x7f"
        if binding is None and self.inserts_text and is_text:
            return SELF_INSERT
        return binding

    def keys_for(self, binding: Binding) -> list[str]:
        """Return all the key sequences that are bound to `binding`, sorted."""
        return sorted(keys for keys, bound in self.items() if bound == binding)

    def is_prefix(self, keys: str) -> bool:
        """Return True if a longer bound sequence starts with `keys`."""
        table = self._table
        if table.prefixes is None:
            table.prefixes = {each[:end] for each in table.bindings for end in range(1, len(each))}
        return self._prefix + keys in table.prefixes

    def plain_text(self) -> re.Pattern[str]:
        """Return a pattern that matches a run of printable keys that start no binding.

        Such keys would each insert themselves, so the whole run can be inserted at once.
        """
        table = self._table
        if table.plain_text is None:
            special = "".join(sorted({keys[0] for keys in table.bindings if keys[0] >= " "}))
            table.plain_text = re.compile(f"[^\\x00-\\x1f\\x7f{re.escape(special)}]+")
        return table.plain_text
