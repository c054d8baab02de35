"""This module decides how eight-bit text is shown, by the locale and the `output-meta` variable."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ..charsets import has_stray_bytes, is_encoding_unknown
from ..text import encode, visible, visible_bytes

if TYPE_CHECKING:
    from .editor import Editor


def printable_form(editor: Editor, *texts: str) -> Callable[[str], str]:
    """Return the function that makes `texts`, or any piece of them, fit to print.

    One function serves all that is shown together, because a piece can be valid UTF-8 by chance.
    """
    if not editor.settings.output_meta:
        return _in_ascii
    for text in texts:
        if not text.isascii() and is_shown_as_bytes(editor, text):
            return visible_bytes
    return visible


def is_shown_as_bytes(editor: Editor, text: str) -> bool:
    """Return True if `text` is not UTF-8, and the locale leaves its encoding to the terminal."""
    return is_encoding_unknown(editor.environ) and has_stray_bytes(text)


def _in_ascii(text: str) -> str:
    """Return `text` as printable ASCII, with other bytes in octal."""
    return visible(encode(text).decode("ascii", "surrogateescape"))
