"""This module tells typed keys from those that arrive together, for entries of several lines."""

import re

from ..editor.editor import Editor
from ..terminal.polling import is_readable
from ..text import PASTE_START, encode

_SEVERAL_CHARACTERS = rb"[^\x00-\x1f]+[\r\n]|[ -~]{2,}"


class ClumpDetector:
    """This notices a clump: input that was typed ahead, or pasted without bracketed paste.

    A clump brings its own indentation and empty lines, so the features must not add or act on any.
    Its Enter may arrive as a line feed, since the tty converts keys while no line is being read.
    As Ctrl-J, that would send half an entry.
    """

    def __init__(self, fd: int, editor: Editor) -> None:
        self._fd = fd
        self._editor = editor
        self._was_waiting = False  # True if the next input had come before it was asked for.

    def begin(self) -> None:
        """Note whether any input was typed ahead of the line that is beginning."""
        self._was_waiting = is_readable(self._fd)

    def prepare(self, data: bytes) -> bytes:
        """Tell the editor whether `data` is part of a clump, and return the keys to feed it."""
        has_more = is_readable(self._fd)
        is_in_run = self._was_waiting or has_more
        self._was_waiting = has_more
        has_several = re.fullmatch(_SEVERAL_CHARACTERS, data) is not None
        self._editor.keyboard.is_clump = is_in_run or has_several
        is_literal = self._editor.wants_literal_key or encode(PASTE_START) in data
        return data.replace(b"\n", b"\r") if is_in_run and not is_literal else data
