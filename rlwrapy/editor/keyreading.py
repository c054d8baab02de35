"""These functions read one whole key: a character with its marks, an escape sequence or a paste."""

import re

from .. import limits
from ..text import ESC, PASTE_END, PASTE_START, next_boundary, plain_newlines
from .keyboard import Keyboard, Pasted, Reading

SEQUENCE_STARTS = (ESC + "[", ESC + "O")

_UNFINISHED_SEQUENCE = r"\x1b(?:O[0-9;]*|\[\[|\[[0-?]*[ -#%-/]*)"
_ESCAPE_TIMEOUT = 0.05
_SEQUENCE_TIMEOUT = 0.5
_LONGEST_KEY = 64


def read_character(keyboard: Keyboard, timeout: float | None = None) -> Reading[str]:
    """Read one code point, even if it is only part of a key. Return "" after `timeout` seconds."""
    if not keyboard.pending:
        yield from keyboard.wait(timeout)
    keyboard.timed_out = False
    return keyboard.take()


def read_whole_key(keyboard: Keyboard, timeout: float | None, literal: bool) -> Reading[str]:
    """Read a character with its combining marks, an escape sequence or a bracketed paste.

    With `literal`, read only one code point, unless a paste comes next. Return "" if `timeout`
    seconds pass first.
    """
    yield from keyboard.wait(timeout, literal)
    if literal and keyboard.peek(len(PASTE_START)) != PASTE_START:
        return keyboard.take()
    key = keyboard.take(next_boundary(keyboard.peek(_LONGEST_KEY), 0))
    if key != ESC:
        return key
    yield from keyboard.wait(_ESCAPE_TIMEOUT)
    if ESC + keyboard.peek() in SEQUENCE_STARTS:
        key = yield from finish_sequence(keyboard, ESC + keyboard.take())
    return (yield from read_paste(keyboard)) if key == PASTE_START else key


def is_unfinished(sequence: str) -> bool:
    """Return True if `sequence` is the start of an escape sequence that needs more characters."""
    return sequence == ESC or re.fullmatch(_UNFINISHED_SEQUENCE, sequence) is not None


def finish_sequence(keyboard: Keyboard, keys: str) -> Reading[str]:
    """Read the rest of the escape sequence that starts with `keys`, and return all of it."""
    while is_unfinished(keys) and len(keys) < _LONGEST_KEY:
        yield from keyboard.wait(_SEQUENCE_TIMEOUT)
        if not " " <= keyboard.peek() <= "~":
            break
        keys += keyboard.take()
    return keys


def read_paste(keyboard: Keyboard) -> Reading[Pasted]:
    """Read up to the terminal's end-of-paste sequence, and return the pasted text.

    If the paste is too long, read all of it and then raise LimitError.
    """
    up_to_tilde = re.compile("[^~]*~?")
    pieces = []
    length = 0
    tail = ""
    while tail != PASTE_END:
        yield from keyboard.wait(None, literal=True)
        piece = keyboard.take_matching(up_to_tilde)
        tail = (tail + piece[-len(PASTE_END) :])[-len(PASTE_END) :]
        length += len(piece)
        if length <= limits.LINE_LENGTH:
            pieces.append(piece)
    limits.check_line_length(length)
    return Pasted(plain_newlines("".join(pieces).removesuffix(PASTE_END)))


def is_text(key: str) -> bool:
    """Return True if a whole key is text, and not an arrow key, a function key or Escape."""
    return bool(key) and (isinstance(key, Pasted) or not key.startswith(ESC))
