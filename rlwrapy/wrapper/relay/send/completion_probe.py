"""An unseen exchange with the child's own editor. Each step waits until it has done the last."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from ....text import decode
from ..child_state import ChildState, InputMode
from ..events import SEEN_WAITING, Activity
from ..output.last_line import split_unfinished
from ..output.screen import Screen
from .framing import Framer

_TIMEOUT = 1.0
_QUIET_TIME = 0.03  # before silence is taken for an answer, except from Readline
_MAY_BE_WAITING = (*SEEN_WAITING, Activity.UNKNOWN)


class ChildsEditor(NamedTuple):
    prompt: str
    columns: int
    is_gnu_readline: bool
    as_text: Callable[[str], bytes]


class Dialogue(Protocol):
    emptying_keys: bytes

    def on_output(self, text: str) -> None: ...
    def ask(self) -> Iterator[bytes]: ...
    def tidy_up(self) -> Iterator[bytes]: ...


class CompletionProbe:
    _dialogue: Dialogue

    def __init__(
        self,
        child_state: ChildState,
        framer: Framer,
        screen: Screen,
        write: Callable[[bytes], None],
    ) -> None:
        self._child_state, self._framer, self._screen, self._write = (
            child_state,
            framer,
            screen,
            write,
        )
        self._steps: Iterator[bytes] | None = None
        self._unfinished, self._has_output = b"", False
        self._now = self._active_at = self._deadline = 0.0
        self.unrelated_output = b""
        self._owed_keys = b""  # that empty the child's line when its editor is back
        self.has_line = False  # the child's, so that its output is ours and no line may be sent
        self.is_awaited = False  # our editor waits for the answer
        self.has_timed_out = False

    @property
    def is_under_way(self) -> bool:
        return self._steps is not None

    @property
    def childs_editor(self) -> ChildsEditor | None:
        """None unless it is at its prompt. A program that has no editor is sent nothing."""
        child_state, screen = self._child_state, self._screen
        if child_state.mode is not InputMode.OWN_EDITOR or not child_state.is_in_editor:
            return None
        prompt, columns = screen.childs_prompt, screen.display.columns
        return ChildsEditor(prompt, columns, child_state.uses_gnu_readline, self._framer.as_text)

    def begin(self, dialogue: Dialogue) -> None:
        self.has_timed_out = self.is_under_way
        if not self.is_under_way:
            self._dialogue, self._steps, self.is_awaited = dialogue, dialogue.ask(), True
            self._deadline = self._now + _TIMEOUT

    def give_up(self) -> None:
        """Stop waiting for the answer. The child's line must still be emptied."""
        if self.is_awaited:
            self.is_awaited = False
            self._steps = self._dialogue.tidy_up() if self.has_line else None

    def on_output(self, output: bytes, now: float) -> None:
        whole, self._unfinished = split_unfinished(self._unfinished + output)
        self._dialogue.on_output(decode(whole))
        self._active_at, self._has_output = now, True
        if self._child_state.mode is not InputMode.OWN_EDITOR:
            self.unrelated_output += output

    def advance(self, now: float) -> bytes:
        """Returns output that has turned out to be no part of the exchange."""
        self._now, activity = now, self._child_state.snapshot.activity
        if self._child_state.mode is InputMode.OWN_EDITOR:
            self.unrelated_output = b""
            if self._owed_keys:
                self._steps, self._owed_keys = iter([self._owed_keys]), b""
            if self._steps is not None and activity:
                self._go_on(self._steps, activity)
        # node leaves its editor's mode for a moment while it evaluates a name.
        elif self.is_under_way and (activity in SEEN_WAITING or now >= self._deadline):
            if self.has_line or not self.is_awaited:
                self._owed_keys = self._dialogue.emptying_keys
            self._end()
            output, self.unrelated_output = self.unrelated_output, b""
            return output
        return b""

    def _go_on(self, steps: Iterator[bytes], activity: Activity) -> None:
        now, has_reacted = self._now, self._has_output or not self.has_line
        if activity in SEEN_WAITING and (has_reacted or self._child_state.uses_gnu_readline):
            timeout = 0.0
        elif activity in _MAY_BE_WAITING or (activity is Activity.ASLEEP and has_reacted):
            timeout = _QUIET_TIME
        else:  # it may be looking for matches
            is_for_good = self.is_awaited or activity is Activity.BEHIND
            timeout = float("inf") if is_for_good else _TIMEOUT
        if activity is Activity.COMPUTING and self.is_awaited and not self.has_line:
            self._end()
        elif now >= self._active_at + timeout:
            if (keys := next(steps, None)) is None:
                self._end()
            else:
                self.has_line, self._active_at, self._deadline = True, now, now + _TIMEOUT
                self._has_output = False
                self._write(keys)
        elif self.is_awaited and now >= self._deadline:
            self.has_timed_out = True
            self.give_up()

    def _end(self) -> None:
        self._steps, self.has_line, self.is_awaited = None, False, False
