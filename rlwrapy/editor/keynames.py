"""This module converts an inputrc's two notations for keys: "\\C-x\\ea" and Control-x."""

import re

from ..text import ESC, decode, encode

_ESCAPES = {
    "a": "\a", "b": "\b", "d": "\x7f", "e": ESC, "f": "\f",
    "n": "\n", "r": "\r", "t": "\t", "v": "\v",
}  # fmt: skip
_NAMES = {
    "del": "\x7f", "rubout": "\x7f", "esc": ESC, "escape": ESC, "lfd": "\n", "newline": "\n",
    "ret": "\r", "return": "\r", "space": " ", "spc": " ", "tab": "\t",
}  # fmt: skip
_KEY = r"(?s)((?:\\[CM]-(?=.))*)(\\[0-7]{1,3}|\\x[0-9a-fA-F]{1,2}|\\.|.)"


def control(key: str) -> str:
    """Return the character that a terminal sends for Control and `key`."""
    return "\x7f" if key == "?" else chr(ord(key) & 0x1F)


def parse_keys(spelling: str) -> str:
    """Return the keys that the backslash escapes of a quoted inputrc string stand for.

    Meta becomes an ESC in front of the key.
    """
    if "\\" not in spelling:
        return spelling
    # Several bytes that were given by number may together encode one character.
    return decode(encode(re.sub(_KEY, _parse_key, spelling)))


def _parse_key(found: re.Match[str]) -> str:
    modifiers, key = found.groups()
    if len(key) > 1:
        code = key[1:]
        if code[0] in "01234567":
            key = decode(bytes([int(code, 8) & 0xFF]))
        elif len(code) > 1:
            key = decode(bytes([int(code[1:], 16)]))
        else:
            key = _ESCAPES.get(code, code)
    return _modified(key, "C" in modifiers, "M" in modifiers)


def parse_key_name(name: str) -> str:
    """Return the keys for a name such as Meta-Rubout or \\C-w, or raise ValueError."""
    found = re.fullmatch(r"(?is)((?:\\?(?:control|ctrl|c|meta|m)-)*)(.+)", name)
    key = _NAMES.get(found[2].lower(), found[2]) if found else ""
    if not found or len(key) != 1:
        raise ValueError(f"unknown key name {name}")
    modifiers = {modifier[0] for modifier in re.findall(r"\w+", found[1].lower())}
    return _modified(key, "c" in modifiers, "m" in modifiers)


def _modified(key: str, with_control: bool, with_meta: bool) -> str:
    if with_control:
        key = control(key)
    return ESC + key if with_meta else key


def format_keys(keys: str) -> str:
    """Return `keys` written with an inputrc's backslash escapes. This reverses `parse_keys`."""
    return "".join(map(_format_key, keys))


def _format_key(key: str) -> str:
    if key == ESC:
        return "\\e"
    if key in '\\"':
        return "\\" + key
    if key < " " or key == "\x7f":
        return "\\C-" + _format_key(chr(ord(key) ^ 0x40).lower())
    return key if key.isprintable() else "".join(f"\\{byte:03o}" for byte in encode(key))
