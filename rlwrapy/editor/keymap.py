"""Tables from key sequences to command names and macros."""

import re
from collections.abc import Iterator, Mapping, MutableMapping
from typing import NamedTuple

SELF_INSERT = "self-insert"


class Macro(NamedTuple):
    """Keys that are read as if they had been typed."""

    keys: str


Binding = str | Macro


class _Table:
    """Bindings, and what is derived from them for speed. Views of a keymap share one."""

    def __init__(self, bindings: dict[str, Binding]) -> None:
        self.bindings = bindings
        self.extras: set[str] = set()  # keys that give way
        self.changed()

    def changed(self) -> None:
        self.prefixes: set[str] | None = None
        self.plain_text: re.Pattern[str] | None = None


class Keymap(MutableMapping[str, Binding]):
    """A mapping from keys, as the terminal sends them, to bindings.

    With `inserts_text`, a printable key that has no binding of its own inserts itself.
    """

    def __init__(
        self, bindings: Mapping[str, Binding] | None = None, *, inserts_text: bool = False
    ) -> None:
        self._table = _Table(dict(bindings or {}))
        self._prefix = ""
        self.inserts_text = inserts_text

    def under(self, prefix: str) -> "Keymap":
        """A live view of the bindings that start with `prefix`, as emacs-ctlx is of emacs."""
        view = Keymap()
        view._table, view._prefix = self._table, self._prefix + prefix
        return view

    def copy(self) -> "Keymap":
        return Keymap(self, inserts_text=self.inserts_text)

    def __getitem__(self, keys: str) -> Binding:
        return self._table.bindings[self._prefix + keys]

    def __setitem__(self, keys: str, binding: Binding) -> None:
        if not keys:
            raise ValueError("a binding needs at least one key")
        table, keys = self._table, self._prefix + keys
        for extra in [e for e in table.extras if e.startswith(keys) or keys.startswith(e)]:
            table.extras.remove(extra)
            table.bindings.pop(extra, None)
        table.bindings[keys] = binding
        table.changed()

    def add_extra(self, keys: str, binding: Binding) -> None:
        """Bind keys until someone binds a prefix or an extension of them."""
        table, keys = self._table, self._prefix + keys
        table.bindings[keys] = binding
        table.extras.add(keys)
        table.changed()

    def __delitem__(self, keys: str) -> None:
        del self._table.bindings[self._prefix + keys]
        self._table.changed()

    def __iter__(self) -> Iterator[str]:
        prefix, every = self._prefix, self._table.bindings
        if not prefix:
            return iter(list(every))
        return iter([k[len(prefix) :] for k in every if k.startswith(prefix) and k != prefix])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def lookup(self, keys: str) -> Binding | None:
        """What typing exactly `keys` does."""
        binding = self._table.bindings.get(self._prefix + keys)
        is_text = len(keys) == 1 and keys >= " " and keys != "\x7f"
        if binding is None and self.inserts_text and is_text:
            return SELF_INSERT
        return binding

    def keys_for(self, binding: Binding) -> list[str]:
        return sorted(keys for keys, bound in self.items() if bound == binding)

    def is_prefix(self, keys: str) -> bool:
        """Whether some longer sequence starts with `keys`."""
        table = self._table
        if table.prefixes is None:
            table.prefixes = {each[:end] for each in table.bindings for end in range(1, len(each))}
        return self._prefix + keys in table.prefixes

    def plain_text(self) -> re.Pattern[str]:
        """A pattern for a run of keys that would each insert themselves."""
        table = self._table
        if table.plain_text is None:
            special = "".join(sorted({keys[0] for keys in table.bindings if keys[0] >= " "}))
            table.plain_text = re.compile(f"[^\\x00-\\x1f\\x7f{re.escape(special)}]+")
        return table.plain_text
