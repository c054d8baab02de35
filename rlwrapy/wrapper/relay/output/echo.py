"""Recognising the echo of a line in the child's output, to hide it or to show it another way."""

import re
from collections import deque
from typing import NamedTuple

from ....text import decode, encode, visible, without_escapes
from .last_line import split_unfinished

_TIMEOUT = 0.1
_LAYOUT = r"\^\x08|[\x00- ]"  # what a tty or an editor adds to an echo, or spells its own way
_MODE_CHANGE = rb"\x1b(?:\[\?[0-9;]+[hl]|[=>])"
_PASTE_HIGHLIGHT = b"\x1b[7m"


class ExpectedEcho(NamedTuple):
    line: str
    is_from_tty: bool  # and so sure to come; a program's own echo may not
    is_secret: bool = False
    replacement: bytes = b""  # goes on screen for the echo and its line end


class Chunk(NamedTuple):
    """Some output. An echo has the `replacement` that the screen gets in its place."""

    data: bytes
    replacement: bytes | None = None


class EchoMatcher:
    """Holds output back while it may be an echo that is expected, and judges it line by line."""

    def __init__(self) -> None:
        self._expected: deque[ExpectedEcho] = deque()
        self._held = b""
        self._is_interrupted = False
        self._repeats = 0  # how many more lines the program has repeated than not
        self.deadline: float | None = None

    def expect(self, echo: ExpectedEcho) -> None:
        # A program that was going to repeat the line before has done so by now.
        while self._expected and not (self._expected[-1].is_from_tty or self._held):
            self._expected.pop()
        self._expected.append(echo)
        self._is_interrupted = False

    def note_interrupt(self) -> None:
        """An echo that is under way may be cut short, and then cannot be recognised."""
        self._is_interrupted = True

    def split(self, output: bytes, now: float) -> list[Chunk]:
        if not self._expected:
            return [Chunk(output)]
        chunks: list[Chunk] = []
        rest, self._held, self.deadline = self._held + output, b"", None
        while self._expected and (end := rest.find(b"\n") + 1):
            chunks += self._judge(rest[:end])
            rest = rest[end:]
        if self._expected and rest:
            expected = self._expected[0]
            if expected.is_from_tty or expected.is_secret or _starts_echo(rest, expected):
                self._held, rest, self.deadline = rest, b"", now + _TIMEOUT
            else:
                self._expected.popleft()
                self._repeats -= 1
        return [chunk for chunk in (*chunks, Chunk(rest)) if chunk.data]

    def expire(self) -> list[Chunk]:
        """The line has stayed unfinished. Let it go, unless it may hold some of a secret."""
        self.deadline = None
        if not self._held:
            return []
        expected = self._expected[0]
        if expected.is_secret and _letters(self._held) and _starts_echo(self._held, expected):
            return []
        held, self._held = self._held, b""
        self._expected.popleft()
        is_shown = not expected.is_secret or not self._is_interrupted
        if expected.is_secret and expected.line and _letters_of(expected.line) in _letters(held):
            is_shown = False
        return [Chunk(held)] if is_shown else []

    def _judge(self, row: bytes) -> list[Chunk]:
        expected, text = self._expected[0], row.rstrip(b"\r\n")
        is_echo = _is_echo(text, expected) or (expected.is_secret and self._is_interrupted)
        if is_echo or not expected.is_from_tty:
            self._expected.popleft()
        if not expected.is_from_tty and not expected.is_secret:
            # From a program that seldom repeats a line, this one is more likely an answer.
            seldom_repeats = self._repeats < 0
            self._repeats += 1 if is_echo else -1
            is_echo = is_echo and not seldom_repeats
        if not is_echo:
            return [Chunk(row)]
        line = encode(expected.line)
        before, found, after = text.rpartition(line) if line else (text, b"\n", b"")
        if not found or (b"\r" in before and not expected.is_from_tty):
            before = after = b""  # an editor has drawn it in pieces, or again and again
        if expected.is_secret:
            return [Chunk(before + after + row[len(text) :])]
        echo = row[len(before) :]
        mode_changes = b"".join(re.findall(_MODE_CHANGE, echo)) if expected.replacement else b""
        return [Chunk(before), Chunk(echo, mode_changes + expected.replacement)]


def _is_echo(output: bytes, expected: ExpectedEcho) -> bool:
    seen, wanted = _letters(output), _letters_of(expected.line)
    if expected.is_secret and not expected.is_from_tty:
        return wanted in seen  # the answer may follow on the same row
    if expected.is_from_tty:
        return seen.endswith(wanted)  # other output may run into it
    # Readline draws a pasted line twice: highlighted and then, perhaps after its prompt, plain.
    return seen == wanted or (_is_drawn_twice(output, expected) and seen.endswith(wanted))


def _is_drawn_twice(output: bytes, expected: ExpectedEcho) -> bool:
    return output.startswith(_PASTE_HIGHLIGHT) and _letters(output).startswith(
        _letters_of(expected.line)
    )


def _starts_echo(output: bytes, expected: ExpectedEcho) -> bool:
    seen = _letters(split_unfinished(output)[0]).removesuffix("^")
    return _letters_of(expected.line).startswith(seen) or _is_drawn_twice(output, expected)


def _letters(output: bytes) -> str:
    return re.sub(_LAYOUT, "", without_escapes(decode(output)))


def _letters_of(line: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", lambda key: visible(key[0]), re.sub("[ \t]", "", line))
