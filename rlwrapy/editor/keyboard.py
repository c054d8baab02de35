"""The keys that wait to be read: typed ones, and in front of them those that macros play."""

import codecs
import re
from collections.abc import Generator
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from .. import limits
from ..text import ENCODING, PASTE_END, PASTE_START, encode

T = TypeVar("T")


class KeyWait(NamedTuple):
    """What a command yields when it needs a key that has not come yet."""

    timeout: float | None = None
    literal: bool = False  # whatever comes is text, even a key that would send a signal


if TYPE_CHECKING:
    Reading = Generator[KeyWait, None, T]
else:
    Reading = Generator  # only a real TypeVar can be filled in


class Pasted(str):
    """Text that came in a paste, where a key was asked for."""


class _Source:
    __slots__ = ("depth", "position", "text")

    def __init__(self, text: str, depth: int) -> None:
        self.text, self.position = text, 0
        self.depth = depth  # of macro nesting; 0 for keys that were typed


class Keyboard:
    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder(ENCODING)("surrogateescape")
        self._typed = _Source("", 0)
        self._pushed: list[_Source] = []
        self._played = 0
        self.depth = 0  # of the source that the last key came from
        self.timed_out = False
        self.is_burst = False  # set by a host that knows the keys to be of a paste without brackets
        self.is_clump = False  # the same for keys that came all at once, as an editor sends a line
        self.recording: list[str] | None = None

    def feed(self, data: bytes, bytewise: bool = False) -> None:
        text = data.decode("ascii", "surrogateescape") if bytewise else self._decoder.decode(data)
        self._add_typed(text)

    def paste(self, text: str) -> None:
        """Have `text` read as if the terminal had pasted it."""
        self._add_typed(PASTE_START + text + PASTE_END)

    def _add_typed(self, text: str) -> None:
        typed = self._typed
        typed.text, typed.position = typed.text[typed.position :] + text, 0

    def play(self, keys: str, times: int = 1) -> None:
        """Have `keys` read next. Raises LimitError if macros run away."""
        self._played += len(keys) * times
        if self.depth >= limits.MACRO_DEPTH:
            raise limits.LimitError(f"macros cannot nest more than {limits.MACRO_DEPTH} deep")
        if self._played > limits.MACRO_KEYS:
            raise limits.LimitError(f"macros cannot play more than {limits.MACRO_KEYS:,} keys")
        self._pushed.append(_Source(keys * times, self.depth + 1))

    def unread(self, keys: str) -> None:
        text = PASTE_START + keys + PASTE_END if isinstance(keys, Pasted) else keys
        self._pushed.append(_Source(text, self.depth))

    def stop_macros(self) -> None:
        self._pushed = [source for source in self._pushed if not source.depth]

    def drain(self) -> bytes:
        """Remove and return all typed bytes that have not been read."""
        self.stop_macros()
        sources = [*reversed(self._pushed), self._typed]
        unread = "".join(source.text[source.position :] for source in sources)
        partial = self._decoder.getstate()[0]
        self._decoder.reset()
        self._typed, self._pushed, self._played = _Source("", 0), [], 0
        return encode(unread) + partial

    @property
    def pending(self) -> bool:
        source = self._source() if self._pushed else self._typed
        return source.position < len(source.text)

    def wait(self, timeout: float | None, literal: bool = False) -> Reading[bool]:
        """Wait for a key and leave it unread. False if time ran out."""
        try:
            while not self.pending and not self.timed_out:
                yield KeyWait(timeout, literal)
        finally:
            self.timed_out = False
        return self.pending

    def peek(self, count: int = 1) -> str:
        """Up to `count` of the keys that wait."""
        sources = (*reversed(self._pushed), self._typed)
        return "".join(s.text[s.position : s.position + count] for s in sources)[:count]

    def take(self, count: int = 1) -> str:
        """Up to `count` keys; none if none wait."""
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
        """The keys that `pattern` matches, in bulk."""
        source = self._source()
        found = pattern.match(source.text, source.position)
        return self.take(len(found[0])) if found else ""

    def _source(self) -> _Source:
        while self._pushed:
            source = self._pushed[-1]
            if source.position < len(source.text):
                return source
            self._pushed.pop()
        return self._typed
