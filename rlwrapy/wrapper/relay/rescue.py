"""Deciding what becomes of the input that is under way when a bug ends the editing."""

import re
from typing import NamedTuple

from ...text import decode, encode, plain_newlines, without_escapes
from .send.framing import can_be_typed_ahead


class RescuedIO(NamedTuple):
    """What was under way when a bug ended the editing, for the plain relay to go on with."""

    terminal_codes: bytes = b""  # these switch off the terminal modes that we had switched on
    output: bytes = b""  # the child's prompt, and any output that was not shown
    input: bytes = b""  # lines that were entered, and then the line that was being typed
    unsent_text: str = ""  # an unfinished entry of several lines, which is only shown
    may_hold_secret: bool = False


def rescue_input(
    *,
    framed: bytes,
    entered: list[str],
    edited: str,
    keys: bytes,
    has_lost_keys: bool,
    is_secret: bool,
    is_echoed: bool,
) -> RescuedIO:
    """Run only what the user has surely entered, and hand back the rest.

    `framed` and `entered` are lines that were on their way to the child. `edited` is the text in
    the editor, and `keys` came after it. A single unfinished line goes to the child's tty without
    a line end, where the user can go on with it. Several lines are only shown, and
    half a password is dropped if the child would echo it.
    """
    typed = plain_newlines(decode(keys))
    if typed.endswith("\n") and (edited + typed[:-1]).isprintable() and not has_lost_keys:
        entered, text = [*entered, edited + typed[:-1]], ""
    else:
        text = edited + re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", "", without_escapes(typed)).rstrip("\n")
    sent = framed + b"".join(encode(line) + b"\r" for line in entered)
    if can_be_typed_ahead(text) and not (is_secret and is_echoed):
        return RescuedIO(input=sent + encode(text), may_hold_secret=is_secret)
    return RescuedIO(input=sent, unsent_text="" if is_secret else text, may_hold_secret=is_secret)
