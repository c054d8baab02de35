"""Sorts the bytes from the terminal into replies, control keys and ordinary input."""

from collections.abc import Callable

from ....render.terminal_features import TerminalFeatures
from ....terminal.keycodes import usual_key
from ....text import decode
from ..child_state import ChildState
from ..output.scanner import OutputScanner
from .control_keys import ControlKeys
from .decoder import InputDecoder
from .pieces import Piece, PieceKind
from .replies import ReplyForwarder
from .router import InputRouter

# While keys go straight to the child, this is how long we wait for the rest of an escape sequence.
_PASSING_TIMEOUT = 0.01
_SLOWEST_REPLY = 5.0
_SEND_NOW = b"\x1d"  # This is Ctrl-], which no program sends.


class InputDispatcher:
    """Decodes the terminal's input and hands each piece to the object that deals with it.

    Replies to queries and control keys are acted on at once. All else joins the router's queue.
    """

    def __init__(
        self,
        child_state: ChildState,
        scanner: OutputScanner,
        features: TerminalFeatures,
        router: InputRouter,
        controls: ControlKeys,
        replies: ReplyForwarder,
        send_waiting_lines: Callable[[], bool],
        trace: Callable[[str], None] | None,
        now: float,
    ) -> None:
        """Make a dispatcher. `send_waiting_lines` is called for Ctrl-], and returns False if no
        lines are waiting, in which case that is an ordinary key."""
        self._child_state = child_state
        self._scanner = scanner
        self._features = features
        self._router = router
        self._controls = controls
        self._replies = replies
        self._send_waiting_lines = send_waiting_lines
        self._trace = trace
        self.decoder = InputDecoder()
        self.undecoded_keys = b""
        self._follows_escape = False
        self.last_key_time = now

    def deadline(self, key_timeout: float, now: float) -> float | None:
        """Return the time at which to stop waiting for the rest of an unfinished key or paste."""
        if not self.decoder.is_undecided:
            return None
        is_hurried = self._router.is_passing_keys and not self._features.timeout(now)
        timeout = _PASSING_TIMEOUT if is_hurried else key_timeout
        return self.decoder.deadline(timeout, self._expects_reply)

    def feed(self, keys: bytes, now: float) -> None:
        """Act on bytes that have come from the terminal."""
        self.last_key_time = now
        if not self._router.is_passing_keys:
            keys = self._features.without_margins(keys)
        pieces = self.decoder.feed(keys, now, self._expects_reply)
        self.undecoded_keys = b""
        self._dispatch(pieces, now)

    def expire(self, now: float) -> None:
        """Act on an unfinished key or paste as it is, since no more of it has come in time."""
        self._dispatch(self.decoder.expire(), now)

    @property
    def _expects_reply(self) -> bool:
        """True if an ESC may be the start of the terminal's reply to a query of the child's.

        It is False while keys pass through: the child gets both alike, and an ESC must not wait.
        """
        is_editing = not self._router.is_passing_keys
        return is_editing and self._scanner.expects_reply(self.last_key_time, _SLOWEST_REPLY)

    def _dispatch(self, pieces: list[Piece], now: float) -> None:
        is_child_waiting = self._scanner.expects_reply(now, _SLOWEST_REPLY)
        for piece in pieces:
            if piece.kind is PieceKind.REPLY:
                self._take_reply(piece, is_child_waiting, now)
            elif (key := usual_key(piece.data)) == _SEND_NOW and self._send_waiting_lines():
                pass
            elif control := self._control_key(piece, key, now):
                self._controls.press(control)
            else:
                self._controls.note_other_key()
                self._router.add(piece)
            self._follows_escape = piece.data == b"\x1b"

    def _take_reply(self, piece: Piece, is_child_waiting: bool, now: float) -> None:
        if self._features.take_reply(piece.data, now, is_child_waiting):
            if self._trace:
                self._trace(f"the terminal answered {decode(piece.data)}")
        elif self._child_state.rules.passes_keys:
            self._scanner.note_reply()
            self._router.add(piece)  # It may be a mouse click, which must keep its turn.
        else:
            self._replies.add(piece.data, now)

    def _control_key(self, piece: Piece, key: bytes, now: float) -> bytes | None:
        """Return the piece's key if it is a signal or flow-control key of the child's tty.

        Such a key jumps the queue, so whatever can be sent before it is sent first.
        """
        if piece.kind is not PieceKind.KEYS:
            return None
        if self._router.is_passing_keys:
            key = self._router.as_child_expects(piece.data)
        if not key or not self._controls.is_control_key(key):
            return None
        is_meta = self._follows_escape and not self._router.is_passing_keys
        if is_meta and self._controls.is_needless_start(key):
            return None  # This is C-M-q, which the editor has a use for.
        self._router.advance(now)
        return None if self._router.wants_literal_key else key
