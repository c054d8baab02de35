"""This module works out which table the shell's `.import` command creates."""

import csv
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress

from .candidates import quoted

_MAX_HEAD = 200_000
_USUAL_SEPARATORS = ",|\t;"
# These modes, which are also options of the program or of `.import`, set the column separator.
SEPARATORS = {"ascii": "\x1f", "csv": ",", "tabs": "\t"}


def head_of(path: str) -> str:
    """Return the start of the regular file at `path`, or "" if it is not one or cannot be read."""
    with suppress(OSError, ValueError):
        if os.path.isfile(path):
            with open(path, encoding="utf-8-sig", errors="replace") as file:
                return file.read(_MAX_HEAD)
    return ""


class TableImport:
    """This is one `.import` into `table`, with the command's `options`.

    `separator` is the shell's column separator, or "" if it must be guessed from the data.
    """

    def __init__(self, table: str, options: Mapping[str, str | None], separator: str) -> None:
        schema = options.get("schema")
        skip = options.get("skip") or ""
        by_mode = next((SEPARATORS[name] for name in options if name in SEPARATORS), separator)
        self._name = f"{quoted(schema)}.{quoted(table)}" if schema else quoted(table)
        self._skip = int(skip[:9]) if skip.isdecimal() else 0
        self._separator = (options.get("colsep") or by_mode).replace("\\t", "\t")[:1]
        self._row_separator = options.get("rowsep") or ("\x1e" if "ascii" in options else "\n")

    def definition(self, data: str) -> str:
        """Return the CREATE statement for the table, given the start of its `data`.

        The columns are named by the first row after any --skip. Without that row, none is listed.
        """
        names: list[str] = []
        with suppress(csv.Error, ValueError):
            names = [name or "?" for name in self._header(data)]
        counts = Counter(name.lower() for name in names)
        columns = (
            quoted(f"{name}_{number}" if counts[name.lower()] > 1 else name)
            for number, name in enumerate(names, 1)
        )
        return f"create table {self._name}({', '.join(columns)})"

    def _header(self, data: str) -> list[str]:
        lines: Iterator[str] = iter(data.split(self._row_separator[0]))
        rows = csv.reader(lines)
        for _ in zip(range(self._skip), rows, strict=False):
            pass
        header = next(lines, "")
        separator = self._separator or max(_USUAL_SEPARATORS, key=header.count)
        return next(csv.reader([header, *lines], delimiter=separator))
