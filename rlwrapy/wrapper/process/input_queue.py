"""This module writes to the child's pty without blocking, even lines too long for a canonical tty.

A canonical tty holds a line until it ends, and has room for only so much. So a long line is pushed
to the reader in pieces. On Linux the end-of-file character does that. The BSDs and macOS leave that
character in the queue as a mark, and a reader that has just taken the byte before it, as a shell's
`read` does, then sees an end of file. They also echo it. There we push by switching canonical mode
off until the piece has been read.
"""

import sys
import termios
from collections import deque
from typing import Protocol

from ...terminal.modes import CC, LFLAG, Modes, differ_only_in, is_canonical, special_key

_POLL_INTERVAL = 0.01  # We must poll, because nothing tells us when the child has read.


class Pty(Protocol):
    """These are the operations on the child's pty that the queue needs."""

    def write_some(self, data: bytes | bytearray) -> int: ...
    def has_unread_input(self) -> bool: ...
    def actual_modes(self) -> Modes: ...
    def set_modes(self, modes: Modes) -> None: ...


class InputQueue:
    """This holds the child's input until the pty takes it. It is true while any is left.

    `has_had_input` is True once anything has been queued.
    """

    def __init__(self, pty: Pty, pushes_with_eof: bool = sys.platform == "linux") -> None:
        self._pty = pty
        self._pushes_with_eof = pushes_with_eof
        self._pieces = deque([bytearray()])  # Each piece but the last ends with a push.
        # The child's modes are saved here while we have switched canonical mode off.
        self._childs_modes: Modes | None = None
        self.has_had_input = False

    def __bool__(self) -> bool:
        return len(self._pieces) > 1 or bool(self._pieces[0])

    @property
    def wants_to_write(self) -> bool:
        """This is True if `write` should be called as soon as the pty has room."""
        return bool(self._pieces[0])

    @property
    def timeout(self) -> float | None:
        """This is the number of seconds after which to call `write` in any case, or None."""
        return None if self._childs_modes is None else _POLL_INTERVAL

    def modes(self) -> Modes:
        """Return the pty's modes as the child has set them."""
        actual = self._pty.actual_modes()
        childs = self._childs_modes
        return childs if childs and differ_only_in(0, actual, _for_pushing(childs)) else actual

    def add(self, data: bytes) -> None:
        self._pieces[-1] += data
        self.has_had_input |= bool(data)

    def add_push(self) -> None:
        """Queue a push, which lets the child read the input so far although no line has ended."""
        if self._pushes_with_eof:
            self.add(special_key(self.modes(), "VEOF"))
        else:
            self._pieces.append(bytearray())

    def write(self) -> None:
        """Write as much as the pty takes without blocking."""
        try:
            while self:
                if piece := self._pieces[0]:
                    del piece[: self._pty.write_some(piece)]
                elif self._push():
                    self._pieces.popleft()
                else:
                    return
        except BlockingIOError:
            pass
        except (OSError, termios.error):  # Nobody is left to read the input.
            self._pieces = deque([bytearray()])
            self._childs_modes = None

    def discard(self) -> None:
        """Drop all queued input, and undo any change that we have made to the pty's modes."""
        self._pieces = deque([bytearray()])
        self._restore_modes()

    def _push(self) -> bool:
        """Let the child read the piece that has been written, and return True once it has."""
        if self._childs_modes is None and is_canonical(modes := self.modes()):
            self._childs_modes = modes
            self._pty.set_modes(_for_pushing(modes))
        if self._childs_modes is not None and self._pty.has_unread_input():
            return False
        self._restore_modes()
        return True

    def _restore_modes(self) -> None:
        """Put back the child's modes, unless it has set others meanwhile."""
        if self._childs_modes is not None and self.modes() is self._childs_modes:
            self._pty.set_modes(self._childs_modes)
        self._childs_modes = None


def _for_pushing(modes: Modes) -> Modes:
    """Return a copy of `modes` with canonical mode off, so that a partial line can be read."""
    changed: Modes = [*modes[:CC], list(modes[CC])]
    changed[LFLAG] &= ~termios.ICANON
    changed[CC][termios.VMIN] = 1
    changed[CC][termios.VTIME] = 0
    return changed
