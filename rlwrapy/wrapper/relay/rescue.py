"""This module decides what becomes of unsent input when a bug of ours ends the editing."""

import re
from typing import NamedTuple

from ...text import decode, encode, plain_newlines, without_escapes
from .send.framing import can_be_typed_ahead


class RescuedIO(NamedTuple):
    """The input and output that were pending at a bug, for the plain relay to deliver."""

    terminal_codes: bytes = b""  # These switch off the terminal modes that we had switched on.
    output: bytes = b""  # This is the output that was not shown, or else the child's prompt.
    input: bytes = b""  # The child gets the entered lines, then the line that was being typed.
    unsent_text: str = ""  # An unfinished entry of several lines is only shown.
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
    """After a bug, sort the pending input into bytes to send to the child and text only to show.

    The child runs only what the user has certainly entered. A single unfinished line goes to its
    tty without a line end, where the user can go on typing it. An unfinished entry of several lines
    is only shown. Part of a password is dropped if the child would echo it.

    `framed` and `entered` are lines that were on their way to the child, as bytes and as text.
    `edited` is the text in the editor, and `keys` came after it. `has_lost_keys` means that the
    editor failed in a command, so that the text may be incomplete.
    """
    typed = plain_newlines(decode(keys))
    if typed.endswith("\n") and (edited + typed[:-1]).isprintable() and not has_lost_keys:
        entered = [*entered, edited + typed[:-1]]
        text = ""
    else:
        text = edited + re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", "", without_escapes(typed)).rstrip("\n")
    sent = framed + b"".join(encode(line) + b"\r" for line in entered)
    if can_be_typed_ahead(text) and not (is_secret and is_echoed):
        return RescuedIO(input=sent + encode(text), may_hold_secret=is_secret)
    return RescuedIO(input=sent, unsent_text="" if is_secret else text, may_hold_secret=is_secret)
