"""How entries are spelled in a history file: ours, and the dialects of other programs.

A file keeps the dialect that it came with. docs/history.md describes the format.
"""

import errno
import re
import time
from collections.abc import Iterable
from typing import NamedTuple

from ..text import ENCODING, decode, encode
from ..textfile import sniff
from .entries import Entry
from .packed import Block

LIBEDIT_HEADER = "_HiStOrY_V2_"
_TIMESTAMP = r"#[0-9]{9,11}"
# Python 3.13 ends the lines inside an entry with CRLF, and the entry with LF. An indented
# line behind an unfinished one, or two such, tells its files from those with a stray CR.
_PYTHON_BLOCK = r"[-+*/=:,(\[{\\]\r\n[ \t]|[^\r]\n[^\r\n]+\r\n[ \t][^\r\n]*\r\n"

# No real entry uses this control character, so plain files need no escapes and no version mark.
_ESCAPE = "\x1f"
_ESCAPES = {_ESCAPE: _ESCAPE * 2, "\n": _ESCAPE + "n", "\r": _ESCAPE + "r", "\0": _ESCAPE + "0"}
_GUARD = _ESCAPE + "-"  # stands for nothing; leads an entry that would be read as something else
_UNESCAPES = {code: character for character, code in _ESCAPES.items()} | {_GUARD: ""}
_MISLEADING_STARTS = ("\ufeff", "\udcff\udcfe", "\udcfe\udcff", LIBEDIT_HEADER)


class FileFormat(NamedTuple):
    mark: bytes = b""
    encoding: str = ENCODING
    newline: str = "\n"
    libedit: bool = False
    timestamps: bool = False

    @classmethod
    def of(cls, head: bytes, tail: bytes) -> "FileFormat":
        """The dialect of a file that starts with `head` and ends with `tail`.

        `head` must be the whole file, or long enough that `shows_line_ends`.
        """
        mark, encoding = sniff(head)
        encoding = encoding or ENCODING
        text = head[len(mark) :].decode(encoding, "replace")
        newline = _newline(text, tail.decode(encoding, "replace"))
        first = text.partition(newline[-1])[0].removesuffix("\r")
        return cls(mark, encoding, newline, first == LIBEDIT_HEADER, _is_timestamp(first))

    def encode(self, text: str) -> bytes:
        if self.encoding == ENCODING:
            return encode(text)
        return text.encode(self.encoding, self._errors)

    def decode(self, data: bytes) -> str:
        try:
            return data[len(self.mark) :].decode(self.encoding, self._errors)
        except UnicodeDecodeError:
            raise OSError(errno.EILSEQ, f"not valid {self.encoding}") from None

    def fits(self, data: bytes) -> bool:
        """Whether all of `data` is text in this encoding."""
        try:
            return data.isascii() or bool(data.decode(self.encoding))
        except UnicodeDecodeError:
            return False

    @property
    def _errors(self) -> str:
        return "surrogatepass" if self.encoding[:6] in ("utf-16", "utf-32") else "surrogateescape"

    def parse(self, data: bytes) -> list[str]:
        """The entries in a whole file."""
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
        if self.newline != "\n" or self.libedit or self.timestamps or "\r" not in text:
            return False
        return re.search(_PYTHON_BLOCK, text) is not None

    def pack(self, data: bytes) -> Block:
        """Whole lines of a plain file: as text if each is just an entry, or else parsed."""
        text = "\n" + self.decode(data)
        has_gaps = text.rfind("\n\n") >= 0  # twice as quick as `in`
        is_simple = text.endswith("\n") and not ("\r" in text or _ESCAPE in text or has_gaps)
        if is_simple and not ("#" in text and re.search(f"\n{_TIMESTAMP}\n", text)):
            return text
        return self.parse(data)

    def render(self, lines: Iterable[str]) -> bytes:
        """The bytes that add `lines` to a file in this dialect."""
        rows = []
        for line in lines:
            if self.timestamps:
                stamp = line.time if isinstance(line, Entry) and line.time else time.time()
                rows.append(f"#{int(stamp):09}")
            rows.append(_to_libedit(line) if self.libedit else _escape(line))
        return self.encode("".join(row + self.newline for row in rows))

    def addition(self, tail: bytes, lines: Iterable[str]) -> bytes:
        """The bytes that add `lines` to a file that ends with `tail`, which is not empty."""
        end = "" if tail == self.mark else tail.decode(self.encoding, "replace")
        missing = self._terminated(end)[len(end) :]
        rows = self.render(lines)
        # Behind a stray CR, an indented line would be read as more of one of Python's entries.
        follows_stray_return = self.newline == "\n" and (end + missing).endswith("\r\n")
        if follows_stray_return and rows.startswith((self.encode(" "), self.encode("\t"))):
            missing += _GUARD
        return self.encode(missing) + rows

    def rewrite(self, data: bytes, lines: list[str]) -> bytes:
        """The whole file `data`, with `lines` in place of its entries."""
        if self._has_python_blocks(self.decode(data)):
            rows = ("\r\n".join(line.split("\n")) + "\n" for line in lines)
            for_python = self.mark + self.encode("".join(rows))
            if self.parse(for_python) == lines:  # or else only our escapes can spell them
                return for_python
        header = LIBEDIT_HEADER + self.newline if self.libedit else ""
        return self.mark + self.encode(header) + self.render(lines)

    def records(self, data: bytes) -> tuple[str, list[str]]:
        """A file's header and its entries as they are spelled, each with its timestamp line."""
        text = self._terminated(self.decode(data))
        end = r"[\r\n]" if self.newline == "\r" else r"\r?\n"
        entry = r"[^\r\n]*[\r\n]" if self.newline == "\r" else r"[^\n]*\n"
        if self._has_python_blocks(text):
            entry = r"(?s:.*?)(?:(?<!\r)\n|\Z)"
        # What follows the last entry is matched too, or it would be read again from each line.
        lead = f"(?>(?:(?:{_TIMESTAMP})?{end})*)"
        records = list(filter(None, re.findall(rf"{lead}\Z|({lead}{entry})", text)))
        return (records.pop(0) if self.libedit else ""), records

    def format_entry(self, record: str) -> str:
        """The entry in one of `records`."""
        line = self._with_plain_newlines(record).strip("\n")
        if line.startswith("#"):
            line = re.sub(f"^(?:{_TIMESTAMP}\n+)+", "", line)
        return _from_libedit(line) if self.libedit else _unescape(line)

    def joined(self, header: str, records: list[str]) -> bytes:
        """The file that holds some of `records`, unchanged unless they would then be misread.

        What a CR means is told from the lines around it, which may be among those that have gone.
        """
        text = header + "".join(records)
        data = self.mark + self.encode(text)
        if "\r" in text and not self.timestamps:
            entries = [self.format_entry(record) for record in records]
            if FileFormat.of(data, data).parse(data) != entries:
                return self.mark + self.encode(header) + self.render(entries)
        return data


def shows_line_ends(head: bytes) -> bool:
    """Whether the start of a file is enough to tell its line ends. One CR may be a stray."""
    text = head.decode(sniff(head)[1] or ENCODING, "replace")
    return "\n" in text or text[:-1].count("\r") > 1


def _newline(head: str, tail: str) -> str:
    """Return the line end of a file that starts with `head` and ends with `tail`."""
    if "\n" not in head:
        return "\r" if "\r" in head else "\n"
    sample = tail if tail.count("\n") > 1 or head == tail else head + tail
    if sample.endswith("\r"):
        sample += "\n"
    ended, _, unended = sample.rpartition("\n")
    # Where line ends are mixed, new entries agree with the last, unless its CR is a lone stray.
    # Before an indented line it is not taken for one, since an LF file would then seem Python's.
    is_stray = "\n" in ended and "\r\n" not in ended and not unended.startswith((" ", "\t"))
    return "\r\n" if ended.endswith("\r") and not is_stray else "\n"


def _is_timestamp(line: str) -> bool:
    return line.startswith("#") and re.fullmatch(_TIMESTAMP, line) is not None


def _with_times(lines: list[str]) -> list[str]:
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
    if not line.isprintable():
        line = line.translate(str.maketrans(_ESCAPES))
    misleads = not line or line.startswith(_MISLEADING_STARTS) or _is_timestamp(line)
    return _GUARD + line if misleads else line


def _unescape(line: str) -> str:
    if _ESCAPE not in line:
        return line
    return re.sub(_ESCAPE + ".", lambda code: _UNESCAPES.get(code[0], code[0]), line)


def _to_libedit(line: str) -> str:
    return re.sub(r"[\x00- \\\x7f]", lambda found: f"\\{ord(found[0]):03o}", line)


def _from_libedit(line: str) -> str:
    """Undo vis(3), which spells a byte as \\040, \\^A, \\M-x or \\M^A."""

    def byte(code: re.Match[bytes]) -> bytes:
        if code["octal"]:
            return bytes([int(code["octal"], 8)])
        value = ord(code["plain"]) ^ (0x40 if code["control"] else 0)
        return bytes([value | (0x80 if code["meta"] else 0)])

    pattern = rb"\\(?:(?P<octal>[0-3][0-7]{2})|(?P<meta>M-?)?(?P<control>\^)?(?P<plain>.))"
    return decode(re.sub(pattern, byte, encode(line))) if "\\" in line else line
