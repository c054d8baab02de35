"""This module lays matches out in columns, with the file type marks and colours of `ls`."""

import os
import stat
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..text import visible, width

_DEFAULT_COLOURS = "di=01;34:ln=01;36:pi=33:so=01;35:bd=01;33:cd=01;33:ex=01;32"
_PREFIX_COLOUR_KEYS = "*readline-colored-completion-prefix", "*.readline-colored-completion-prefix"
_KINDS = {
    stat.S_IFDIR: ("di", "/"),
    stat.S_IFLNK: ("ln", "@"),
    stat.S_IFIFO: ("pi", "|"),
    stat.S_IFSOCK: ("so", "="),
    stat.S_IFBLK: ("bd", "#"),
    stat.S_IFCHR: ("cd", "%"),
}


class Label(NamedTuple):
    """A label is one item of a listing: its text, and its width in columns."""

    text: str  # This is ready to print, and may hold colour codes.
    width: int


class Palette:
    """A palette holds the colours for file names, from $LS_COLORS and the defaults."""

    def __init__(self, environ: Mapping[str, str]) -> None:
        entries = f"{_DEFAULT_COLOURS}:{environ.get('LS_COLORS', '')}".split(":")
        pairs = (entry.partition("=") for entry in entries)
        # Only colour codes are accepted. Anything else could send commands to the terminal.
        self._codes = {key: code for key, _, code in pairs if not code.strip("0123456789;:")}

    @property
    def prefix(self) -> str:
        """Return the colour code for the common prefix of the matches in a listing."""
        return next(filter(None, map(self._codes.get, _PREFIX_COLOUR_KEYS)), self._codes["so"])

    def of_file(self, path: str) -> str:
        """Return the colour code for the file at `path`, or "" if it has none."""
        kinds = _file_kinds(path)
        if kinds == ["fi"]:
            kinds[:0] = (key for key in self._codes if key[:1] == "*" and path.endswith(key[1:]))
        return next((self._codes[kind] for kind in kinds if self._codes.get(kind)), "")


def _mode(path: str) -> int:
    """Return the mode of `path` without following a symbolic link, or 0 if it cannot be read."""
    try:
        return os.lstat(path).st_mode
    except (OSError, ValueError):
        return 0


def _file_kinds(path: str) -> list[str]:
    """Return the LS_COLORS keys that describe the file at `path`, the most specific first."""
    mode = _mode(path)
    if not mode:
        return ["mi"]
    if stat.S_ISREG(mode):
        traits = {"su": stat.S_ISUID, "sg": stat.S_ISGID, "ex": 0o111}
        return [*(kind for kind, bits in traits.items() if mode & bits), "fi"]
    if stat.S_ISDIR(mode):
        traits = {"tw": stat.S_ISVTX | stat.S_IWOTH, "ow": stat.S_IWOTH, "st": stat.S_ISVTX}
        return [*(kind for kind, bits in traits.items() if mode & bits == bits), "di"]
    if stat.S_ISLNK(mode) and not os.path.exists(path):
        return ["or", "ln"]
    return [_KINDS.get(stat.S_IFMT(mode), ("fi", ""))[0]]


def stat_mark(path: str) -> str:
    """Return the character that marks a file's type after its name, as in `ls -F`, or ""."""
    mode = _mode(path)
    return _KINDS.get(stat.S_IFMT(mode), ("", "*" if mode & 0o111 else ""))[1]


def label(*parts: tuple[str, str], printable: Callable[[str], str] = visible) -> Label:
    """Build a label from (colour code, text) pairs, making control characters visible."""
    shown = [(code, printable(text)) for code, text in parts if text]
    painted = (f"\x1b[{code}m{text}\x1b[0m" if code else text for code, text in shown)
    return Label("".join(painted), sum(width(text) for _, text in shown))


def in_columns(labels: list[Label], screen_width: int, across: bool = False) -> list[str]:
    """Arrange labels in columns, and return the rows. They run down unless `across` is set."""
    column_width = max(each.width for each in labels) + 2
    columns = max((screen_width - 1) // column_width, 1)
    height = -(-len(labels) // columns)
    rows = (
        labels[row * columns : (row + 1) * columns] if across else labels[row::height]
        for row in range(height)
    )
    return [
        "".join(each.text + " " * (column_width - each.width) for each in row[:-1]) + row[-1].text
        for row in rows
    ]
