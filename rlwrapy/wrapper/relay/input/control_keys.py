"""Signal keys, flow control and signals.

The terminal's own signal keys are off, and we act on the child's instead. So a program that
rebinds or disables Ctrl-C gets its way at once, and a pasted or quoted one stays text.
"""

import signal
import termios
from collections.abc import Callable

from ....editor.settings import Settings
from ....terminal.modes import CC, IFLAG, LFLAG, SIGNAL_KEYS, special_key
from ...config.options import Options
from ...extensions.hooks import SessionHooks
from ..child_state import ChildState
from ..events import DiscardOutput, Effect, SignalChild, SignalOwnJob, Suspend, Write


class ControlKeys:
    def __init__(
        self,
        options: Options,
        settings: Settings,
        hooks: SessionHooks,
        child_state: ChildState,
        discard_input: Callable[[], None],
        note_interrupt: Callable[[], None],
        clear_line: Callable[[], bool],
        ask: Callable[[Effect], None],
    ) -> None:
        self._options, self._settings, self._hooks = options, settings, hooks
        self._child_state, self._discard_input, self._ask = child_state, discard_input, ask
        self._note_interrupt = note_interrupt
        self._clear_line = clear_line
        self._first_line_end = special_key(child_state.modes, "VEOL")
        self._is_output_stopped = False

    def is_control_key(self, key: bytes) -> bool:
        if key not in self._child_state.modes[CC]:
            return False
        return key in (*self._flow_keys(), self._escape_key()) or self._signal_of(key) is not None

    def press(self, key: bytes) -> None:
        """Act on a control key."""
        child_state, number = self._child_state, self._signal_of(key)
        is_interrupt = number == signal.SIGINT or key == b"\x03"  # MIT Scheme makes that SIGQUIT
        if is_interrupt and self._options.clear_on_interrupt and self._clear_line():
            return
        if number is None:
            self._is_output_stopped = key == special_key(child_state.modes, "VSTOP")
            self._ask(Write(key))
        elif number == signal.SIGTSTP and not child_state.snapshot.has_foreground_job:
            self.take_signal(number)
        elif not child_state.modes[LFLAG] & termios.ISIG:
            self._note_interrupt()
            self._discard_input()
            self._ask(Write(key))
        else:
            self._signal_by_key(key, number)

    def note_other_key(self) -> None:
        """Under ixany, any key lets stopped output go on; this one will not reach the tty yet."""
        if self._is_output_stopped and self._child_state.modes[IFLAG] & termios.IXANY:
            self._is_output_stopped = False
            self._ask(Write(special_key(self._child_state.modes, "VSTART")))

    def take_signal(self, number: int) -> None:
        """Pass on a signal that we were sent."""
        if number == signal.SIGTSTP:
            # An editor in whose place we edit would only scribble on the line if it were told.
            self._ask(Suspend(tells_child=not self._child_state.is_edited_for))
        elif number := self.translated(number):
            if number in (signal.SIGINT, signal.SIGHUP):
                self._note_interrupt()
                self._discard_input()
            self._ask(SignalChild(number))

    def translated(self, number: int) -> int:
        """The signal that the child gets for one of ours; 0 for none."""
        for hook in self._hooks.signal:
            number = hook(number)
        is_term = number == signal.SIGINT and self._options.pass_sigint_as_sigterm
        return signal.SIGTERM if is_term else number

    def _signal_by_key(self, key: bytes, number: int) -> None:
        translated = number if number == signal.SIGTSTP else self.translated(number)
        if not translated:
            return
        self._note_interrupt()
        keeps_queues = self._child_state.modes[LFLAG] & termios.NOFLSH
        if not keeps_queues or self._child_state.is_edited_for:  # an editor drops its line anyway
            self._discard_input()
        if not keeps_queues:
            self._ask(DiscardOutput())
        is_echoed = translated == number and self._settings.echo_control_characters
        has_own_session = not self._options.skip_setctty
        if is_echoed:
            self._ask(Write(key))  # its tty echoes the key and, if it controls anything, signals
        if not is_echoed or not has_own_session:
            self._ask(SignalChild(translated, to_foreground=True))
        if has_own_session and not self._child_state.snapshot.has_foreground_job:
            self._ask(SignalOwnJob(number))

    def _flow_keys(self) -> tuple[bytes, ...]:
        modes = self._child_state.modes
        if not modes[IFLAG] & termios.IXON:
            return ()
        return special_key(modes, "VSTOP"), special_key(modes, "VSTART")

    def _escape_key(self) -> bytes:
        """A program that wants one key at once, as telnet does Ctrl-], makes it end a line."""
        key = special_key(self._child_state.modes, "VEOL")
        is_childs = key != self._first_line_end and key not in b"\t\r\n" and key < b" "
        return key if is_childs and not self._child_state.is_raw else b""

    def _signal_of(self, key: bytes) -> int | None:
        """An editor that has turned the signal keys off reads them, and must still get them."""
        modes = self._child_state.modes
        if modes[LFLAG] & termios.ISIG or self._child_state.is_edited_for:
            for number, role in SIGNAL_KEYS.items():
                if key == special_key(modes, role):
                    return number
        return None
