"""This module queues the keys that have not been read: those of macros first, then typed ones."""

import re
from collections.abc import Generator
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from .. import limits
from ..text import CHARSET, PASTE_END, PASTE_START, encode

T = TypeVar("T")


class KeyWait(NamedTuple):
    """A command yields a `KeyWait` when it needs a key that has not arrived yet.

    `timeout` is the longest time to wait, in seconds. If `literal` is True, the next key is wanted
    as text, even if it normally sends a signal.
    """

    timeout: float | None = None
    literal: bool = False


# `Reading[T]` is the type of a generator that may wait for keys and finally returns a T.
if TYPE_CHECKING:
    Reading = Generator[KeyWait, None, T]
else:
    # At run time, an alias takes a parameter only if it was made with a real TypeVar.
    Reading = Generator


class Pasted(str):
    """This string is the text of a bracketed paste, returned in place of a single key."""


class _Source:
    """A source is a run of queued keys, with the position up to which they have been read."""

    __slots__ = ("depth", "position", "text")

    def __init__(self, text: str, depth: int) -> None:
        self.text = text
        self.position = 0
        self.depth = depth  # This is the depth of macro nesting, which is 0 for typed keys.


class Keyboard:
    """A keyboard decodes the terminal's bytes, and queues them as keys for commands to read.

    - `depth` is the depth of macro nesting of the last key read; it is 0 for a typed key.
    - `timed_out` is True if the time limit of the current wait has passed.
    - `is_burst` is set by a host that knows the keys to be a paste that was not bracketed.
    - `is_clump` is set by a host if the keys arrived all at once, as when a text editor sends a
      line.
    - `recording` collects the typed keys while a keyboard macro is being recorded.
    """

    def __init__(self) -> None:
        self._unfinished = b""  # These are the first bytes of a character.
        self._typed = _Source("", 0)
        self._pushed: list[_Source] = []
        self._played = 0
        self.depth = 0
        self.timed_out = False
        self.is_burst = False
        self.is_clump = False
        self.recording: list[str] | None = None

    def feed(self, data: bytes, bytewise: bool = False) -> None:
        """Decode bytes from the terminal and queue them. With `bytewise`, each byte is a key."""
        if bytewise:
            text = data.decode("ascii", "surrogateescape")
        else:
            text, self._unfinished = CHARSET.decode_whole(self._unfinished + data)
        self._add_typed(text)

    @property
    def has_unfinished_character(self) -> bool:
        """Return True if the last bytes that were fed are waiting for the rest of a character."""
        return bool(self._unfinished)

    def release_unfinished_character(self) -> None:
        """Stop waiting for the rest of a character, and queue each of its bytes as a key."""
        self.feed(self._unfinished, bytewise=True)
        self._unfinished = b""

    def paste(self, text: str) -> None:
        """Queue `text` as if the terminal had sent it as a bracketed paste."""
        self._add_typed(PASTE_START + text + PASTE_END)

    def _add_typed(self, text: str) -> None:
        typed = self._typed
        typed.text = typed.text[typed.position :] + text
        typed.position = 0

    def play(self, keys: str, times: int = 1) -> None:
        """Queue a macro's `keys` ahead of all others, `times` times over.

        Raise LimitError if macros nest too deeply or play too many keys.
        """
        self._played += len(keys) * times
        if self.depth >= limits.MACRO_DEPTH:
            raise limits.LimitError(f"macros cannot nest more than {limits.MACRO_DEPTH} deep")
        if self._played > limits.MACRO_KEYS:
            raise limits.LimitError(f"macros cannot play more than {limits.MACRO_KEYS:,} keys")
        self._pushed.append(_Source(keys * times, self.depth + 1))

    def unread(self, keys: str) -> None:
        """Put keys that were just read back at the front of the queue."""
        text = PASTE_START + keys + PASTE_END if isinstance(keys, Pasted) else keys
        self._pushed.append(_Source(text, self.depth))

    def stop_macros(self) -> None:
        """Drop the unread keys of all macros, and keep the typed ones."""
        self._pushed = [source for source in self._pushed if not source.depth]

    def drain(self) -> bytes:
        """Empty the queue, and return the bytes that were typed but not read."""
        self.stop_macros()
        sources = [*reversed(self._pushed), self._typed]
        unread = "".join(source.text[source.position :] for source in sources)
        partial = self._unfinished
        self._unfinished = b""
        self._typed = _Source("", 0)
        self._pushed = []
        self._played = 0
        return encode(unread) + partial

    @property
    def pending(self) -> bool:
        """Return True if there is a key to read."""
        source = self._source() if self._pushed else self._typed
        return source.position < len(source.text)

    def wait(self, timeout: float | None, literal: bool = False) -> Reading[bool]:
        """Wait for a key and leave it unread. Return False if `timeout` seconds pass first."""
        try:
            while not self.pending and not self.timed_out:
                yield KeyWait(timeout, literal)
        finally:
            self.timed_out = False
        return self.pending

    def peek(self, count: int = 1) -> str:
        """Return up to `count` of the next keys, without removing them from the queue."""
        sources = (*reversed(self._pushed), self._typed)
        return "".join(s.text[s.position : s.position + count] for s in sources)[:count]

    def take(self, count: int = 1) -> str:
        """Remove and return up to `count` of the next keys, or "" if the queue is empty."""
        source = self._source()
        keys = source.text[source.position : source.position + count]
        if keys:
            source.position += len(keys)
            self.depth = source.depth
            if source is self._typed:
                self._played = 0
                if self.recording is not None:
                    self.recording.append(keys)
        return keys

    def take_matching(self, pattern: re.Pattern[str]) -> str:
        """Remove and return the run of keys that `pattern` matches at the front of the queue."""
        source = self._source()
        found = pattern.match(source.text, source.position)
        return self.take(len(found[0])) if found else ""

    def _source(self) -> _Source:
        """Return the source of the next key, dropping those that have been read to the end."""
        while self._pushed:
            source = self._pushed[-1]
            if source.position < len(source.text):
                return source
            self._pushed.pop()
        return self._typed
