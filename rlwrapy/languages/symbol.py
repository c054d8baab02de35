"""This module defines `Symbol`, a fact about a name, and the text format for a list of them.

Helper programs and the cache both write this format. Each field of a record ends with the ASCII
unit separator (US), and each record with the record separator (RS). Trailing fields may be left
out. The first record is empty, so that whatever a program prints as it starts is skipped.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

_FIELD_END = "\x1f"
_RECORD_END = "\x1e"

# Most kinds say what a name is, such as "function". These special kinds state other facts.
# The members of `namespace` need no qualifier in the namespace `text` or, if that is "", anywhere.
USE = "use"
ENTER = "enter"  # The REPL has switched to `namespace`.
ALIAS = "alias"  # `text` is another name for `namespace`.
LOAD = "load"  # `text` is a file that is loaded into `namespace`.
SYSTEM = "system"  # `text` is an ASDF system that is loaded.
REQUIRE = "require"  # `text` is loaded, and is either an ASDF system or a part of the Lisp itself.
REGISTRY = "registry"  # `text` is a folder in which ASDF looks for systems.
SOURCE = "source"  # `text` is a file that documents `namespace`.
# `namespace` exports `text`, which may be empty. Once a namespace has such a fact, a qualifier with
# a single colon reaches only the names that it exports.
EXPORT = "export"
REEXPORT = "reexport"  # The namespace `text` exports all that `namespace` does.
# `doc` is the path of the file that is loaded by the name `text`. The namespace is FILE too.
FILE = "file"
NOTE = ""  # The fact adds to a name that is already known, and does not define a new one.


class Symbol(NamedTuple):
    """A symbol is one fact about a name: usually its kind, signatures and documentation."""

    namespace: str  # This is the name's package, module or ensemble, if it has one.
    text: str = ""  # This is the name itself, without a qualifier.
    kind: str = NOTE
    signatures: str = ""  # Each signature is on a line of its own.
    doc: str = ""


def parse(text: str) -> Iterator[Symbol]:
    """Yield the symbols in text that is in the record format, skipping malformed records."""
    for record in text.split(_RECORD_END):
        fields = record.split(_FIELD_END)[:-1]
        if 0 < len(fields) <= len(Symbol._fields):
            yield Symbol(*fields)


def format_records(names: Iterable[Symbol]) -> str:
    """Return the symbols as text in the record format, which `parse` reads."""

    def plain(field: str) -> str:
        return field.replace(_FIELD_END, " ").replace(_RECORD_END, " ") + _FIELD_END

    return _RECORD_END + "".join("".join(map(plain, name)) + _RECORD_END for name in names)
