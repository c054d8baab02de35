"""Asks the child's own line editor for completions, without the user seeing the exchange."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from ....text import decode
from ..child_state import ChildState, InputMode
from ..events import SEEN_WAITING, Activity
from ..output.last_line import split_unfinished
from ..output.screen import Screen
from .framing import Framer

_TIMEOUT = 1.0
# After this much silence, an editor other than Readline is taken to have answered.
_QUIET_TIME = 0.03
_MAY_BE_WAITING = (*SEEN_WAITING, Activity.UNKNOWN)


class ChildsEditor(NamedTuple):
    """Describes the child's own line editor. `as_text` encodes text for typing into it."""

    prompt: str
    columns: int
    is_gnu_readline: bool
    as_text: Callable[[str], bytes]


class Dialogue(Protocol):
    """Supplies the keys to type into the child's editor, and reads what it prints in reply."""

    emptying_keys: bytes

    def on_output(self, text: str) -> None: ...
    def ask(self) -> Iterator[bytes]: ...
    def tidy_up(self) -> Iterator[bytes]: ...


class CompletionProbe:
    """Runs a `Dialogue` with the child's editor, and hides its output meanwhile.

    Each batch of keys is sent only when the child has finished with the one before.
    """

    _dialogue: Dialogue

    def __init__(
        self,
        child_state: ChildState,
        framer: Framer,
        screen: Screen,
        write: Callable[[bytes], None],
    ) -> None:
        self._child_state = child_state
        self._framer = framer
        self._screen = screen
        self._write = write
        self._steps: Iterator[bytes] | None = None
        self._unfinished = b""
        self._has_output = False
        self._now = 0.0
        self._active_at = 0.0
        self._deadline = 0.0
        self.unrelated_output = b""
        # These keys must be sent to empty the child's line when its editor is back.
        self._owed_keys = b""
        # True while our text is in the child's editor. Its output is hidden, and no line is sent.
        self.has_line = False
        self.is_awaited = False  # True while our editor waits for the answer.
        self.has_timed_out = False

    @property
    def is_under_way(self) -> bool:
        return self._steps is not None

    @property
    def childs_editor(self) -> ChildsEditor | None:
        """The child's own line editor, or None if it has none or that is not at its prompt."""
        child_state = self._child_state
        screen = self._screen
        if child_state.mode is not InputMode.OWN_EDITOR or not child_state.is_in_editor:
            return None
        prompt = screen.childs_prompt
        columns = screen.display.columns
        return ChildsEditor(prompt, columns, child_state.uses_gnu_readline, self._framer.as_text)

    def begin(self, dialogue: Dialogue) -> None:
        self.has_timed_out = self.is_under_way
        if not self.is_under_way:
            self._dialogue = dialogue
            self._steps = dialogue.ask()
            self.is_awaited = True
            self._deadline = self._now + _TIMEOUT

    def give_up(self) -> None:
        """Stop waiting for the child's completions, and go on to empty its line."""
        if self.is_awaited:
            self.is_awaited = False
            self._steps = self._dialogue.tidy_up() if self.has_line else None

    def on_output(self, output: bytes, now: float) -> None:
        whole, self._unfinished = split_unfinished(self._unfinished + output)
        self._dialogue.on_output(decode(whole))
        self._active_at = now
        self._has_output = True
        if self._child_state.mode is not InputMode.OWN_EDITOR:
            self.unrelated_output += output

    def advance(self, now: float) -> bytes:
        """Send the next keys if the child is ready for them.

        Return any hidden output that has turned out to be no part of the exchange.
        """
        self._now = now
        activity = self._child_state.snapshot.activity
        if self._child_state.mode is InputMode.OWN_EDITOR:
            self.unrelated_output = b""
            if self._owed_keys:
                self._steps = iter([self._owed_keys])
                self._owed_keys = b""
            if self._steps is not None and activity:
                self._go_on(self._steps, activity)
        # node leaves its editor's mode for a moment while it evaluates a name.
        elif self.is_under_way and (activity in SEEN_WAITING or now >= self._deadline):
            if self.has_line or not self.is_awaited:
                self._owed_keys = self._dialogue.emptying_keys
            self._end()
            output = self.unrelated_output
            self.unrelated_output = b""
            return output
        return b""

    def _go_on(self, steps: Iterator[bytes], activity: Activity) -> None:
        now = self._now
        has_reacted = self._has_output or not self.has_line
        if activity in SEEN_WAITING and (has_reacted or self._child_state.uses_gnu_readline):
            timeout = 0.0
        elif activity in _MAY_BE_WAITING or (activity is Activity.ASLEEP and has_reacted):
            timeout = _QUIET_TIME
        else:  # It may be looking for matches.
            is_for_good = self.is_awaited or activity is Activity.BEHIND
            timeout = float("inf") if is_for_good else _TIMEOUT
        if activity is Activity.COMPUTING and self.is_awaited and not self.has_line:
            self._end()
        elif now >= self._active_at + timeout:
            if (keys := next(steps, None)) is None:
                self._end()
            else:
                self.has_line = True
                self._active_at = now
                self._deadline = now + _TIMEOUT
                self._has_output = False
                self._write(keys)
        elif self.is_awaited and now >= self._deadline:
            self.has_timed_out = True
            self.give_up()

    def _end(self) -> None:
        self._steps = None
        self.has_line = False
        self.is_awaited = False
