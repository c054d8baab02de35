"""A fact about a name, and how helpers and the cache write it.

Each field of a record ends with US, and each record with RS. Fields may be left off the end.
The first record is empty, so that whatever a program prints as it starts is passed over.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

_FIELD_END, _RECORD_END = "\x1f", "\x1e"

# Kinds that say something else than what a name is.
USE = "use"  # the members of `namespace` need no qualifier
ALIAS = "alias"  # `text` stands for `namespace`
LOAD = "load"  # `text` is a file that is loaded, into `namespace`
SOURCE = "source"  # `text` is a file that documents `namespace`
EXPORT = (
    "export"  # of `namespace`, one colon reaches `text`, if any, and nothing without such a fact
)
FILE = "file"  # `doc` is the file that is loaded by the name `text`; its home is FILE too
NOTE = ""  # it adds to a name that is known, and makes none


class Symbol(NamedTuple):
    namespace: str  # its package, module or ensemble, if it has one
    text: str = ""
    kind: str = NOTE
    signatures: str = ""  # a line each
    doc: str = ""


def parse(text: str) -> Iterator[Symbol]:
    for record in text.split(_RECORD_END):
        fields = record.split(_FIELD_END)[:-1]
        if 0 < len(fields) <= len(Symbol._fields):
            yield Symbol(*fields)


def format_records(names: Iterable[Symbol]) -> str:
    def plain(field: str) -> str:
        return field.replace(_FIELD_END, " ").replace(_RECORD_END, " ") + _FIELD_END

    return _RECORD_END + "".join("".join(map(plain, name)) + _RECORD_END for name in names)
