"""This module encodes and decodes the messages that rlwrap exchanges with its filters.

A message is a tag of one byte, a length of four bytes, and a text that ends in a newline. Malformed
messages raise ValueError.
"""

import re
import struct

from ... import limits
from ...text import decode, encode

INPUT, OUTPUT, HISTORY, COMPLETION, PROMPT, HOTKEY, SIGNAL = range(7)
INTERESTS = 127
IGNORE, ADD_WORDS, REMOVE_WORDS, PRINT, ERROR = range(251, 256)

_HEADER = struct.Struct("=BI")
_FIELD_HEADER = 8


def pack(tag: int, text: str) -> bytes:
    """Return the bytes of a message with this tag and text."""
    body = encode(text) + b"\n"
    return _HEADER.pack(tag, len(body)) + body


def take_message(buffer: bytearray) -> tuple[int, str] | None:
    """Remove the first message from `buffer` and return its tag and text, or None if incomplete."""
    if buffer and not (buffer[0] <= SIGNAL or buffer[0] == INTERESTS or buffer[0] >= IGNORE):
        raise ValueError(f"a message with the unknown tag {buffer[0]}")
    if len(buffer) < _HEADER.size:
        return None
    tag, length = _HEADER.unpack_from(buffer)
    if length > limits.FILTER_MESSAGE:
        raise ValueError(f"a message of more than {limits.FILTER_MESSAGE:,} bytes")
    end = _HEADER.size + length
    if len(buffer) < end:
        return None
    body = bytes(buffer[_HEADER.size : end])
    del buffer[:end]
    if not body.endswith(b"\n"):
        raise ValueError("a message that does not end with a newline")
    return tag, decode(body[:-1])


def join_fields(fields: list[str]) -> str:
    """Join `fields` into one text, each preceded by its length in bytes as eight hex digits."""
    return "".join(f"{len(encode(field)):08x}{field}" for field in fields)


def split_fields(text: str) -> list[str]:
    """Split a text in the format of `join_fields` into its fields."""
    data = encode(text)
    fields = []
    start = 0
    while start < len(data):
        header = data[start : start + _FIELD_HEADER]
        if not re.fullmatch(rb"[0-9a-fA-F]{8}", header):
            raise ValueError("fields without their lengths")
        start += _FIELD_HEADER
        end = start + int(header, 16)
        if end > len(data):
            raise ValueError("a field that is shorter than its length")
        fields.append(decode(data[start:end]))
        start = end
    return fields
