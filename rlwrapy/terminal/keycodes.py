"""This module translates other encodings of keys into the bytes that terminals usually send.

The encodings are application keypad mode, CSI u (kitty's keyboard protocol) and xterm's
modifyOtherKeys.
"""

import re
import sys
from collections.abc import Container

from ..text import ESC, decode, encode

# This maps the character after ESC O to its key, in keypad mode, which a program may have set.
_KEYPAD = dict(zip("jklmnopqrstuvwxyMXI ", "*+,-./0123456789\r=\t ", strict=True))
_KEYPAD_MOVES = [ESC + "[" + rest for rest in "D C A B 5~ 6~ H F 2~ 3~".split()]
_NUMBERED_KEYPAD = dict(enumerate([*"0123456789./*-+\r=,", *_KEYPAD_MOVES], 57399))
# These numbers are not characters: they are surrogates, or CSI u's codes for other keys.
_NO_CHARACTERS = range(0xD800, 0xF900)

_CSI_U = (
    r"\x1b\[(?P<key>\d{1,7})(?::(?P<shifted>\d{0,7})(?::(?P<base>\d{0,7}))?)?"
    r"(?:;(?P<modifiers>\d{0,3})(?::(?P<event>\d))?(?:;[\d:]*)?)?u"
)
_MODIFY_OTHER_KEYS = r"\x1b\[27;(?P<modifiers>\d{1,3});(?P<key>\d{1,7})~"
_FUNCTION_KEY = r"\x1b\[(?:(?P<number>\d+);(?P<modifiers>\d{1,3})|1(?=R))?(?P<letter>[A-HP-S~])"
_NEWER_F3 = r"(?<=\[)13(;\d+)?~"
_SHIFT = 1
_ALT = 2
_CONTROL = 4
_META = 32
_LOCKS = 64 | 128
_RELEASE = "3"
_WITH_CONTROL = dict(
    zip(" 2345678/-?\x7f", "\0\0\x1b\x1c\x1d\x1e\x1f\x7f\x1f\x1f\x7f\b", strict=True)
)


def usual_key(key: bytes, bound: Container[str] = ()) -> bytes:
    """Return the bytes that a terminal traditionally sends for the key sequence `key`.

    If `bound` holds the sequence as it came, or its CSI u form, that is returned instead. A key
    release gives no bytes.
    """
    if not key.startswith((b"\x1bO", b"\x1b[")) or (text := decode(key)) in bound:
        return key
    if text[1] == "O":
        return encode(_KEYPAD.get(text[2:], text))
    found = re.fullmatch(_CSI_U, text) or re.fullmatch(_MODIFY_OTHER_KEYS, text)
    if not found:
        return encode(_without_locks(text))
    fields = found.groupdict()
    number = int(found["key"])
    modifiers = max(int(found["modifiers"] or 1) - 1, 0) & ~_LOCKS
    if fields.get("event") == _RELEASE:
        return b""
    if (as_csi_u := f"{ESC}[{number};{modifiers + 1}u") in bound:
        return encode(as_csi_u)
    if fields.get("base") and modifiers & (_CONTROL | _ALT) and number > 0x24F:
        # The keyboard layout is not Latin, so use the key's place in the standard layout.
        return encode(_typed(int(fields["base"]), modifiers))
    return encode(_typed(int(fields.get("shifted") or number), modifiers))


def _without_locks(key: str) -> str:
    """Return an arrow or function key's usual sequence, without Num Lock and Caps Lock.

    kitty's protocol reports those two among the key's modifiers.
    """
    if (found := re.fullmatch(_FUNCTION_KEY, re.sub(_NEWER_F3, r"1\1R", key))) is None:
        return key
    number = found["number"]
    letter = found["letter"]
    if modifiers := (int(found["modifiers"] or 1) - 1) & ~_LOCKS:
        return f"{ESC}[{number};{modifiers + 1}{letter}"
    if letter in "PQRS":
        return f"{ESC}O{letter}"
    return f"{ESC}[{number if number and letter == '~' else ''}{letter}"


def _typed(number: int, modifiers: int) -> str:
    """Return what a traditional terminal sends for key code `number` with `modifiers`.

    Return "" for a key or modifier that such a terminal does not have.
    """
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
