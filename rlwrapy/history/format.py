"""This module converts entries to and from the bytes of a history file.

It knows our own format and the dialects of other programs. A file keeps the dialect that it already
has. docs/history.md describes the format.
"""

import errno
import re
import time
from collections.abc import Iterable
from typing import NamedTuple

from ..text import CHARSET, ENCODING, decode, encode
from ..textfile import sniff
from .entries import Entry
from .packed import Block

LIBEDIT_HEADER = "_HiStOrY_V2_"
_TIMESTAMP = r"#[0-9]{9,11}"
# Python 3.13 ends the lines inside an entry with CRLF, and the entry itself with LF. This pattern
# tells its files from those with a stray CR. It matches an indented line after an unfinished
# statement, or two lines that end in CRLF of which the second is indented.
_PYTHON_BLOCK = r"[-+*/=:,(\[{\\]\r\n[ \t]|[^\r]\n[^\r\n]+\r\n[ \t][^\r\n]*\r\n"

# No real entry uses this control character, so plain files need no escapes and no version mark.
_ESCAPE = "\x1f"
_ESCAPES = {_ESCAPE: _ESCAPE * 2, "\n": _ESCAPE + "n", "\r": _ESCAPE + "r", "\0": _ESCAPE + "0"}
# This escape decodes to nothing. It is put before an entry that would otherwise be misread.
_EMPTY_ESCAPE = _ESCAPE + "-"
_UNESCAPES = {code: character for character, code in _ESCAPES.items()} | {_EMPTY_ESCAPE: ""}
_MISLEADING_STARTS = ("\ufeff", "\udcff\udcfe", "\udcfe\udcff", LIBEDIT_HEADER)


class FileFormat(NamedTuple):
    """A file format describes one dialect of history file, and reads and writes that dialect.

    `mark` is the byte order mark, if there is one. `libedit` is True for libedit's header and
    escapes. `timestamps` is True if a line such as `#1700000000` comes before each entry.
    """

    mark: bytes = b""
    encoding: str = ENCODING
    newline: str = "\n"
    libedit: bool = False
    timestamps: bool = False

    @classmethod
    def of(cls, head: bytes, tail: bytes) -> "FileFormat":
        """Detect the format of a file that starts with `head` and ends with `tail`.

        `head` must be the whole file, or long enough that `shows_line_ends` returns True.
        """
        mark, encoding = sniff(head)
        encoding = encoding or ENCODING
        text = _sample(head[len(mark) :], encoding)
        newline = _newline(text, _sample(tail, encoding))
        first = text.partition(newline[-1])[0].removesuffix("\r")
        return cls(mark, encoding, newline, first == LIBEDIT_HEADER, _is_timestamp(first))

    def encode(self, text: str) -> bytes:
        if self.encoding == ENCODING:
            return encode(text)
        return text.encode(self.encoding, self._errors)

    def decode(self, data: bytes) -> str:
        """Decode a file's bytes, without its byte order mark. Raise OSError if that fails."""
        if self.encoding == ENCODING:
            return decode(data[len(self.mark) :])
        try:
            return data[len(self.mark) :].decode(self.encoding, self._errors)
        except UnicodeDecodeError:
            raise OSError(errno.EILSEQ, f"not valid {self.encoding}") from None

    def fits(self, data: bytes) -> bool:
        """Return True if all of `data` is valid text in this format's encoding."""
        if self.encoding == ENCODING:
            return data.isascii() or CHARSET.is_valid(data)
        try:
            return data.isascii() or bool(data.decode(self.encoding))
        except UnicodeDecodeError:
            return False

    @property
    def _errors(self) -> str:
        return "surrogatepass" if self.encoding[:6] in ("utf-16", "utf-32") else "surrogateescape"

    def parse(self, data: bytes) -> list[str]:
        """Return the entries in `data`, which is the whole of a file."""
        text = self._terminated(self.decode(data))
        if self._has_python_blocks(text):
            lines = [line.replace("\r\n", "\n").strip("\n") for line in re.split("(?<!\r)\n", text)]
        else:
            lines = self._with_plain_newlines(text).split("\n")
        lines = list(filter(None, lines))
        if self.libedit:
            return [_from_libedit(line) for line in lines[1:]]
        return _with_times(lines) if _ESCAPE in text or "#" in text else lines

    def _terminated(self, text: str) -> str:
        """Return `text` with a line end after its last line."""
        if not text or text.endswith(("\n", self.newline[-1])):
            return text
        return text + ("\n" if text.endswith("\r") else self.newline)

    def _with_plain_newlines(self, text: str) -> str:
        return text.replace("\r" if self.newline == "\r" else "\r\n", "\n")

    def _has_python_blocks(self, text: str) -> bool:
        """Return True if `text` has multi-line entries as Python 3.13's REPL writes them."""
        if self.newline != "\n" or self.libedit or self.timestamps or "\r" not in text:
            return False
        return re.search(_PYTHON_BLOCK, text) is not None

    def pack(self, data: bytes) -> Block:
        """Turn whole lines of a plain file into a block for `PackedLines`.

        The block is left as text if each line is exactly one entry. Otherwise it is parsed.
        """
        text = "\n" + self.decode(data)
        has_gaps = text.rfind("\n\n") >= 0  # `rfind` is twice as quick as `in` here.
        is_simple = text.endswith("\n") and not ("\r" in text or _ESCAPE in text or has_gaps)
        if is_simple and not ("#" in text and re.search(f"\n{_TIMESTAMP}\n", text)):
            return text
        return self.parse(data)

    def render(self, lines: Iterable[str]) -> bytes:
        """Return `lines` as the bytes of entries in this format, without any file header."""
        rows = []
        for line in lines:
            if self.timestamps:
                stamp = line.time if isinstance(line, Entry) and line.time else time.time()
                rows.append(f"#{int(stamp):09}")
            rows.append(_to_libedit(line) if self.libedit else _escape(line))
        return self.encode("".join(row + self.newline for row in rows))

    def addition(self, tail: bytes, lines: Iterable[str]) -> bytes:
        """Return the bytes that append `lines` to a non-empty file that ends with `tail`."""
        end = "" if tail == self.mark else _sample(tail, self.encoding)
        missing = self._terminated(end)[len(end) :]
        rows = self.render(lines)
        # After a stray CR, an indented line would be read as part of a multi-line Python entry.
        follows_stray_return = self.newline == "\n" and (end + missing).endswith("\r\n")
        if follows_stray_return and rows.startswith((self.encode(" "), self.encode("\t"))):
            missing += _EMPTY_ESCAPE
        return self.encode(missing) + rows

    def rewrite(self, data: bytes, lines: list[str]) -> bytes:
        """Return new contents for the file `data`, with `lines` in place of its entries."""
        if self._has_python_blocks(self.decode(data)):
            rows = ("\r\n".join(line.split("\n")) + "\n" for line in lines)
            for_python = self.mark + self.encode("".join(rows))
            # Python's format is kept only if it can hold these lines. Otherwise our escapes are
            # used.
            if self.parse(for_python) == lines:
                return for_python
        header = LIBEDIT_HEADER + self.newline if self.libedit else ""
        return self.mark + self.encode(header) + self.render(lines)

    def records(self, data: bytes) -> tuple[str, list[str]]:
        """Split a file into its header and its records.

        A record is the raw text of one entry, with its timestamp line and its line end.
        """
        text = self._terminated(self.decode(data))
        end = r"[\r\n]" if self.newline == "\r" else r"\r?\n"
        entry = r"[^\r\n]*[\r\n]" if self.newline == "\r" else r"[^\n]*\n"
        if self._has_python_blocks(text):
            entry = r"(?s:.*?)(?:(?<!\r)\n|\Z)"
        # The text after the last entry is matched too. Otherwise it would be scanned again from
        # each of its lines.
        lead = f"(?>(?:(?:{_TIMESTAMP})?{end})*)"
        records = list(filter(None, re.findall(rf"{lead}\Z|({lead}{entry})", text)))
        return (records.pop(0) if self.libedit else ""), records

    def format_entry(self, record: str) -> str:
        """Return the entry that a record holds, without its timestamp, line end or escapes."""
        line = self._with_plain_newlines(record).strip("\n")
        if line.startswith("#"):
            line = re.sub(f"^(?:{_TIMESTAMP}\n+)+", "", line)
        return _from_libedit(line) if self.libedit else _unescape(line)

    def joined(self, header: str, records: list[str]) -> bytes:
        """Return the bytes of a file that holds `header` and `records`.

        The records are copied unchanged, unless they would then be misread. That can happen because
        the meaning of a CR is inferred from the lines around it, which may have been removed.
        """
        text = header + "".join(records)
        data = self.mark + self.encode(text)
        if "\r" in text and not self.timestamps:
            entries = [self.format_entry(record) for record in records]
            if FileFormat.of(data, data).parse(data) != entries:
                return self.mark + self.encode(header) + self.render(entries)
        return data


def shows_line_ends(head: bytes) -> bool:
    """Return True if `head`, the start of a file, is enough to detect its line ends.

    A single CR is not enough, because it may be a stray one.
    """
    text = _sample(head, sniff(head)[1] or ENCODING)
    return "\n" in text or text[:-1].count("\r") > 1


def _sample(data: bytes, encoding: str) -> str:
    """Decode a part of a file, which may begin or end inside a character, to see its line ends."""
    return decode(data) if encoding == ENCODING else data.decode(encoding, "replace")


def _newline(head: str, tail: str) -> str:
    """Return the line end of a file that starts with `head` and ends with `tail`."""
    if "\n" not in head:
        return "\r" if "\r" in head else "\n"
    sample = tail if tail.count("\n") > 1 or head == tail else head + tail
    if sample.endswith("\r"):
        sample += "\n"
    ended, _, unended = sample.rpartition("\n")
    # If line ends are mixed, new entries follow the last line, unless it has the only CR, which is
    # then a stray. A CR before an indented line does not count as a stray, because a file with LF
    # line ends would then look like one of Python's.
    is_stray = "\n" in ended and "\r\n" not in ended and not unended.startswith((" ", "\t"))
    return "\r\n" if ended.endswith("\r") and not is_stray else "\n"


def _is_timestamp(line: str) -> bool:
    return line.startswith("#") and re.fullmatch(_TIMESTAMP, line) is not None


def _with_times(lines: list[str]) -> list[str]:
    """Unescape `lines`, and attach each timestamp line to the entry that follows it."""
    entries: list[str] = []
    stamp = None
    for line in lines:
        if _is_timestamp(line):
            stamp = int(line[1:])
        else:
            entries.append(_unescape(line) if stamp is None else Entry(_unescape(line), stamp))
            stamp = None
    return entries


def _escape(line: str) -> str:
    """Return an entry as a single line that cannot be mistaken for a timestamp or a header."""
    if not line.isprintable():
        line = line.translate(str.maketrans(_ESCAPES))
    misleads = not line or line.startswith(_MISLEADING_STARTS) or _is_timestamp(line)
    return _EMPTY_ESCAPE + line if misleads else line


def _unescape(line: str) -> str:
    if _ESCAPE not in line:
        return line
    return re.sub(_ESCAPE + ".", lambda code: _UNESCAPES.get(code[0], code[0]), line)


def _to_libedit(line: str) -> str:
    return re.sub(r"[\x00- \\\x7f]", lambda found: f"\\{ord(found[0]):03o}", line)


def _from_libedit(line: str) -> str:
    """Decode libedit's vis(3) escapes, which write a byte as \\040, \\^A, \\M-x or \\M^A."""

    def byte(code: re.Match[bytes]) -> bytes:
        if code["octal"]:
            return bytes([int(code["octal"], 8)])
        value = ord(code["plain"]) ^ (0x40 if code["control"] else 0)
        return bytes([value | (0x80 if code["meta"] else 0)])

    pattern = rb"\\(?:(?P<octal>[0-3][0-7]{2})|(?P<meta>M-?)?(?P<control>\^)?(?P<plain>.))"
    return decode(re.sub(pattern, byte, encode(line))) if "\\" in line else line
