"""Handles signal keys, flow-control keys and the signals that we are sent.

The terminal's own signal keys are off, and we act on the child's instead. So a program that
rebinds or disables Ctrl-C gets its way at once, and a pasted or quoted one stays text.
"""

import signal
import termios
from collections.abc import Callable

from ....editor.settings import Settings
from ....terminal.modes import CC, IFLAG, LFLAG, SIGNAL_KEYS, echoes, special_key
from ....text import decode, encode, visible
from ...config.options import Options
from ...extensions.hooks import SessionHooks
from ..child_state import ChildState
from ..events import DiscardOutput, Effect, SignalChild, SignalOwnJob, Suspend, Write


class ControlKeys:
    """Does for keys such as Ctrl-C, Ctrl-Z and Ctrl-S what the child's tty would do.

    It calls `ask` with each action that the loop must carry out. `clear_line` empties the editor's
    line and returns True if Ctrl-C should do no more than that.
    """

    def __init__(
        self,
        options: Options,
        settings: Settings,
        hooks: SessionHooks,
        child_state: ChildState,
        discard_input: Callable[[], None],
        note_interrupt: Callable[[], None],
        clear_line: Callable[[], bool],
        show: Callable[[bytes], None],
        ask: Callable[[Effect], None],
    ) -> None:
        self._options = options
        self._settings = settings
        self._hooks = hooks
        self._child_state = child_state
        self._discard_input = discard_input
        self._ask = ask
        self._note_interrupt = note_interrupt
        self._clear_line = clear_line
        self._show = show
        self._first_line_end = special_key(child_state.modes, "VEOL")
        self._is_output_stopped = False

    def is_control_key(self, key: bytes) -> bool:
        if key not in self._child_state.modes[CC]:
            return False
        return key in (*self._flow_keys(), self._escape_key()) or self._signal_of(key) is not None

    def is_needless_start(self, key: bytes) -> bool:
        """Return True if `key` is the one that restarts output, and output is not stopped."""
        is_start = key == special_key(self._child_state.modes, "VSTART")
        return is_start and not self._is_output_stopped

    def press(self, key: bytes) -> None:
        """Act on a key for which `is_control_key` is True."""
        child_state = self._child_state
        number = self._signal_of(key)
        is_interrupt = number == signal.SIGINT or key == b"\x03"  # In MIT Scheme, that is SIGQUIT.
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
        """Restart output that Ctrl-S has stopped, if the child's tty has IXANY set.

        With that flag any key restarts it, but an edited key does not reach the tty until Enter.
        """
        if self._is_output_stopped and self._child_state.modes[IFLAG] & termios.IXANY:
            self._is_output_stopped = False
            self._ask(Write(special_key(self._child_state.modes, "VSTART")))

    def take_signal(self, number: int) -> None:
        """Pass a signal that we were sent on to the child."""
        if number == signal.SIGTSTP:
            # If we edit in place of the child's own editor, a signal would make it redraw our line.
            self._ask(Suspend(tells_child=not self._child_state.is_edited_for))
        elif number := self.translated(number):
            if number in (signal.SIGINT, signal.SIGHUP):
                self._note_interrupt()
                self._discard_input()
            self._ask(SignalChild(number))

    def translated(self, number: int) -> int:
        """Return the signal to send the child when we get signal `number`, or 0 for none."""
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
        if not keeps_queues or self._child_state.is_edited_for:  # An editor drops its line anyway.
            self._discard_input()
        if not keeps_queues:
            self._ask(DiscardOutput())
        is_echoed = translated == number and self._settings.echo_control_characters
        has_own_session = not self._options.skip_setctty
        if is_echoed and has_own_session:
            self._ask(Write(key))  # The child's tty echoes the key and raises the signal.
        else:
            if is_echoed and echoes(self._child_state.modes):
                # Given the key, the tty might discard the child's answer to our signal.
                self._show(encode(visible(decode(key))))
            self._ask(SignalChild(translated, to_foreground=True))
        if has_own_session and not self._child_state.snapshot.has_foreground_job:
            self._ask(SignalOwnJob(number))

    def _flow_keys(self) -> tuple[bytes, ...]:
        modes = self._child_state.modes
        if not modes[IFLAG] & termios.IXON:
            return ()
        return special_key(modes, "VSTOP"), special_key(modes, "VSTART")

    def _escape_key(self) -> bytes:
        """Return the control key that the child wants at once, without Enter, or b'' if none.

        A program asks for that by making the key its tty's VEOL, as telnet does with Ctrl-].
        """
        key = special_key(self._child_state.modes, "VEOL")
        is_childs = key != self._first_line_end and key not in b"\t\r\n" and key < b" "
        return key if is_childs and not self._child_state.is_raw else b""

    def _signal_of(self, key: bytes) -> int | None:
        """Return the signal that `key` stands for on the child's tty, or None.

        If we edit in place of the child's editor, the keys count even when it has turned them off,
        because that editor reads them itself and must still get them.
        """
        modes = self._child_state.modes
        if modes[LFLAG] & termios.ISIG or self._child_state.is_edited_for:
            for number, role in SIGNAL_KEYS.items():
                if key == special_key(modes, role):
                    return number
        return None
