"""This module finds the echo of a sent line in the child's output, to hide or replace it.

An echo is seldom an exact copy: a tty or a line editor adds escape codes, and changes white space
and control characters. So only the visible characters are compared.
"""

import re
from collections import deque
from typing import NamedTuple

from ....text import decode, encode, visible, without_escapes
from .last_line import split_unfinished

_TIMEOUT = 0.1
# A tty or an editor may add these to an echo or change them, so they are not compared.
_LAYOUT = r"\^\x08|[\x00- ]"
_MODE_CHANGE = rb"\x1b(?:\[\?[0-9;]+[hl]|[=>])"
_PASTE_HIGHLIGHT = b"\x1b[7m"


class ExpectedEcho(NamedTuple):
    """A line that has been sent to the child, and what to show when its echo comes back."""

    line: str
    is_from_tty: bool  # A tty's echo is sure to come, and a program's own echo is not.
    is_secret: bool = False
    replacement: bytes = b""  # This is shown in place of the echo and its line end.


class Chunk(NamedTuple):
    """A part of the child's output. If it has a `replacement`, that is shown in place of `data`."""

    data: bytes
    replacement: bytes | None = None


class EchoMatcher:
    """Compares the child's output, line by line, with the echoes that are expected.

    An unfinished line is held back while it may be the start of an echo. `deadline` is then the
    time at which to call `expire`.
    """

    def __init__(self) -> None:
        self._expected: deque[ExpectedEcho] = deque()
        self._held = b""
        self._is_interrupted = False
        self._repeats = 0  # This counts the lines that the program echoed, less those it did not.
        self.deadline: float | None = None

    def expect(self, echo: ExpectedEcho) -> None:
        """Start looking for the echo of a line that is about to be sent."""
        # If the program were going to echo an earlier line itself, it would have done so already.
        while self._expected and not (self._expected[-1].is_from_tty or self._held):
            self._expected.pop()
        self._expected.append(echo)
        self._is_interrupted = False

    def note_interrupt(self) -> None:
        """Record an interrupt, which may cut an echo short so that it cannot be recognised.

        Until the next line is sent, output that comes where a secret's echo is due is hidden.
        """
        self._is_interrupted = True

    def split(self, output: bytes, now: float) -> list[Chunk]:
        """Cut the child's output into pieces, so that the echo of a sent line is one piece.

        Such a piece may carry bytes to show instead, such as the line in colour. The echo of a
        password is left out. `now` starts the timeout for an echo that has come only in part.
        """
        if not self._expected:
            return [Chunk(output)]
        chunks: list[Chunk] = []
        rest = self._held + output
        self._held = b""
        self.deadline = None
        while self._expected and (end := rest.find(b"\n") + 1):
            chunks += self._match_row(rest[:end])
            rest = rest[end:]
        if self._expected and rest:
            expected = self._expected[0]
            if expected.is_from_tty or expected.is_secret or _starts_echo(rest, expected):
                self._held = rest
                rest = b""
                self.deadline = now + _TIMEOUT
            else:
                self._expected.popleft()
                self._repeats -= 1
        return [chunk for chunk in (*chunks, Chunk(rest)) if chunk.data]

    def expire(self) -> list[Chunk]:
        """Return the unfinished line that was held back, because its end has not come in time.

        Nothing is returned if the line may hold part of a secret.
        """
        self.deadline = None
        if not self._held:
            return []
        expected = self._expected[0]
        if (
            expected.is_secret
            and _visible_output(self._held)
            and _starts_echo(self._held, expected)
        ):
            return []
        held = self._held
        self._held = b""
        self._expected.popleft()
        is_shown = not expected.is_secret or not self._is_interrupted
        if (
            expected.is_secret
            and expected.line
            and _visible_line(expected.line) in _visible_output(held)
        ):
            is_shown = False
        return [Chunk(held)] if is_shown else []

    def _match_row(self, row: bytes) -> list[Chunk]:
        """Compare one whole line of output with the next expected echo, and return its chunks."""
        expected = self._expected[0]
        text = row.rstrip(b"\r\n")
        is_echo = _is_echo(text, expected) or (expected.is_secret and self._is_interrupted)
        if is_echo or not expected.is_from_tty:
            self._expected.popleft()
        if not expected.is_from_tty and not expected.is_secret:
            # If the program seldom echoes, a line that matches is more likely to be its answer.
            seldom_repeats = self._repeats < 0
            self._repeats += 1 if is_echo else -1
            is_echo = is_echo and not seldom_repeats
        if not is_echo:
            return [Chunk(row)]
        line = encode(expected.line)
        before, found, after = text.rpartition(line) if line else (text, b"\n", b"")
        if not found or (b"\r" in before and not expected.is_from_tty):
            before = after = b""  # An editor has drawn the line in pieces, or several times.
        if expected.is_secret:
            return [Chunk(before + after + row[len(text) :])]
        echo = row[len(before) :]
        mode_changes = b"".join(re.findall(_MODE_CHANGE, echo)) if expected.replacement else b""
        return [Chunk(before), Chunk(echo, mode_changes + expected.replacement)]


def _is_echo(output: bytes, expected: ExpectedEcho) -> bool:
    """Return True if a line of output, without its line end, is the expected echo."""
    seen = _visible_output(output)
    wanted = _visible_line(expected.line)
    if expected.is_secret and not expected.is_from_tty:
        return wanted in seen  # The answer may follow on the same row.
    if expected.is_from_tty:
        return seen.endswith(wanted)  # Other output may come before it on the same row.
    # Readline draws a pasted line twice: highlighted and then, perhaps after its prompt, plain.
    return seen == wanted or (_is_drawn_twice(output, expected) and seen.endswith(wanted))


def _is_drawn_twice(output: bytes, expected: ExpectedEcho) -> bool:
    """Return True if output starts with the line highlighted, as Readline first draws a paste."""
    return output.startswith(_PASTE_HIGHLIGHT) and _visible_output(output).startswith(
        _visible_line(expected.line)
    )


def _starts_echo(output: bytes, expected: ExpectedEcho) -> bool:
    """Return True if an unfinished line of output may be the start of the expected echo."""
    seen = _visible_output(split_unfinished(output)[0]).removesuffix("^")
    return _visible_line(expected.line).startswith(seen) or _is_drawn_twice(output, expected)


def _visible_output(output: bytes) -> str:
    """Return the visible characters of some output, without escape codes or white space."""
    return re.sub(_LAYOUT, "", without_escapes(decode(output)))


def _visible_line(line: str) -> str:
    """Return the visible characters of a line's echo, with control characters written as ^X."""
    return re.sub(r"[\x00-\x1f\x7f]", lambda key: visible(key[0]), re.sub("[ \t]", "", line))
