"""Other spellings that terminals have for ordinary keys."""

# What follows ESC O in keypad mode, which a program may have switched on.
_KEYPAD = dict(zip(b"jklmnopqrstuvwxyMXI ", b"*+,-./0123456789\r=\t ", strict=True))


def plain_key(key: bytes) -> bytes:
    """The usual bytes for a key."""
    if len(key) == 3 and key.startswith(b"\x1bO") and key[2] in _KEYPAD:
        return bytes([_KEYPAD[key[2]]])
    return key
