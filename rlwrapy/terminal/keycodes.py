"""Other spellings that terminals have for ordinary keys: keypad mode, CSI u, modifyOtherKeys."""

import re
import sys
from collections.abc import Container

from ..text import ESC, decode, encode

# What follows ESC O in keypad mode, which a program may have switched on.
_KEYPAD = dict(zip("jklmnopqrstuvwxyMXI ", "*+,-./0123456789\r=\t ", strict=True))
_KEYPAD_MOVES = [ESC + "[" + rest for rest in "D C A B 5~ 6~ H F 2~ 3~".split()]
_NUMBERED_KEYPAD = dict(enumerate([*"0123456789./*-+\r=,", *_KEYPAD_MOVES], 57399))
_NO_CHARACTERS = range(0xD800, 0xF900)  # surrogates, and CSI u's numbers for other keys

_CSI_U = (
    r"\x1b\[(?P<key>\d{1,7})(?::(?P<shifted>\d{0,7})(?::(?P<base>\d{0,7}))?)?"
    r"(?:;(?P<modifiers>\d{0,3})(?::(?P<event>\d))?(?:;[\d:]*)?)?u"
)
_MODIFY_OTHER_KEYS = r"\x1b\[27;(?P<modifiers>\d{1,3});(?P<key>\d{1,7})~"
_FUNCTION_KEY = r"\x1b\[(?:(?P<number>\d+);(?P<modifiers>\d{1,3})|1(?=R))?(?P<letter>[A-HP-S~])"
_NEWER_F3 = r"(?<=\[)13(;\d+)?~"
_SHIFT, _ALT, _CONTROL, _META, _LOCKS = 1, 2, 4, 32, 64 | 128
_RELEASE = "3"
_WITH_CONTROL = dict(
    zip(" 2345678/-?\x7f", "\0\0\x1b\x1c\x1d\x1e\x1f\x7f\x1f\x1f\x7f\b", strict=True)
)


def usual_key(key: bytes, bound: Container[str] = ()) -> bytes:
    """The usual bytes for a key, unless it is bound as it came or as CSI u spells it."""
    if not key.startswith((b"\x1bO", b"\x1b[")) or (text := decode(key)) in bound:
        return key
    if text[1] == "O":
        return encode(_KEYPAD.get(text[2:], text))
    found = re.fullmatch(_CSI_U, text) or re.fullmatch(_MODIFY_OTHER_KEYS, text)
    if not found:
        return encode(_without_locks(text))
    fields = found.groupdict()
    number, modifiers = int(found["key"]), max(int(found["modifiers"] or 1) - 1, 0) & ~_LOCKS
    if fields.get("event") == _RELEASE:
        return b""
    if (as_csi_u := f"{ESC}[{number};{modifiers + 1}u") in bound:
        return encode(as_csi_u)
    if fields.get("base") and modifiers & (_CONTROL | _ALT) and number > 0x24F:
        return encode(_typed(int(fields["base"]), modifiers))  # the layout is not Latin
    return encode(_typed(int(fields.get("shifted") or number), modifiers))


def _without_locks(key: str) -> str:
    """kitty's protocol counts Num Lock and Caps Lock among an arrow's modifiers."""
    if (found := re.fullmatch(_FUNCTION_KEY, re.sub(_NEWER_F3, r"1\1R", key))) is None:
        return key
    number, letter = found["number"], found["letter"]
    if modifiers := (int(found["modifiers"] or 1) - 1) & ~_LOCKS:
        return f"{ESC}[{number};{modifiers + 1}{letter}"
    if letter in "PQRS":
        return f"{ESC}O{letter}"
    return f"{ESC}[{number if number and letter == '~' else ''}{letter}"


def _typed(number: int, modifiers: int) -> str:
    """What a terminal without these encodings sends; nothing for a key that it does not have."""
    is_character = number <= sys.maxunicode and number not in _NO_CHARACTERS
    key = chr(number) if is_character else _NUMBERED_KEYPAD.get(number, "")
    if not key or modifiers & ~(_SHIFT | _ALT | _CONTROL | _META):
        return ""
    if modifiers & _SHIFT:
        key = f"{ESC}[Z" if key == "\t" else key.upper()
    if modifiers & _CONTROL:
        is_letter = len(key) == 1 and "@" <= key <= "~"
        key = chr(ord(key) & 0x1F) if is_letter else _WITH_CONTROL.get(key, key)
    return ESC + key if modifiers & (_ALT | _META) else key
