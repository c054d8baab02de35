"""This module holds the relay that takes over after a bug of ours, so that the child goes on.

It copies bytes both ways and passes on signals. The child's own tty does the line editing, as it
would without a wrapper. It shares no code with the editor, the renderer or the main relay.
"""

import signal
import termios

from ...terminal.modes import LFLAG, SIGNAL_KEYS, special_key
from ...terminal.polling import wait_for
from ...terminal.tty import Terminal
from ..config.options import Options
from .child import Child
from .signals import FORWARDED, SignalQueue

_BATCH = 1 << 16
_LAST_OUTPUT = 1 << 20  # This is more than a pty holds.
_DRAIN_TIMEOUT = 1.0


class PlainRelay:
    """This joins the terminal to the child's pty, with no editing, history or completion."""

    def __init__(
        self, options: Options, child: Child, terminal: Terminal, signals: SignalQueue
    ) -> None:
        self._options = options
        self._child = child
        self._terminal = terminal
        self._signals = signals

    def run(self, first_output: bytes, first_input: bytes) -> None:
        """Show `first_output`, send `first_input`, and then relay until the child has exited.

        This raises TerminalGone if the terminal is closed first.
        """
        child = self._child
        terminal = self._terminal
        try:
            self._take_terminal()
            terminal.write(first_output)
            self._send(first_input)
            # The failed loop may have taken a SIGCHLD without acting on it.
            self._take_signal(signal.SIGCHLD)
            while child.returncode is None:
                self._turn()
            terminal.write(child.read_output(_LAST_OUTPUT))
            terminal.drain(None if child.returncode >= 0 else _DRAIN_TIMEOUT)
        finally:
            terminal.release()

    def _take_terminal(self) -> None:
        self._child.foreground.start_if_ours(self._child.pid)
        self._terminal.take(kernel_keys=False)
        self._child.foreground.start()

    def _turn(self) -> None:
        """Wait for keys, output or signals, and pass them on."""
        child = self._child
        terminal = self._terminal
        readers = [self._signals.fd, terminal.input_fd]
        if len(terminal.backlog) < _BATCH:
            readers.append(child.fd)
        writers = [terminal.output_fd] if terminal.backlog else []
        if child.input.wants_to_write:
            writers.append(child.fd)
        readable, _ = wait_for(
            readers, writers, 0 if self._signals.has_news else child.input.timeout
        )
        if terminal.input_fd in readable:
            self._take_keys(child.foreground.read_keys(terminal))
        child.input.write()
        terminal.write(child.read_output(_BATCH) if child.fd in readable else b"")
        # SIGCHLD comes last, or a SIGTSTP that stopped the child would stop it again after `fg`.
        for number in sorted(self._signals.take(), key=lambda each: each == signal.SIGCHLD):
            self._take_signal(number)

    def _take_keys(self, keys: bytes) -> None:
        """Send keys to the pty, and raise the signals that the pty would not."""
        child = self._child
        modes = self._child.modes()
        signal_keys = {special_key(modes, role): number for number, role in SIGNAL_KEYS.items()}
        number = signal_keys.get(keys) if keys and modes[LFLAG] & termios.ISIG else None
        is_ours = number == signal.SIGTSTP and child.foreground_job is None
        if number and (is_ours or not child.own_session or number != self._translated(number)):
            self._take_signal(number)
        else:
            self._send(keys)

    def _send(self, keys: bytes) -> None:
        """Queue keys for the child. Under -o, a finished line is followed by an end of file."""
        if self._options.one_shot and keys.endswith((b"\r", b"\n")):
            keys += special_key(self._child.modes(), "VEOF")
        self._child.input.add(keys)

    def _translated(self, number: int) -> int:
        """Return the signal to send the child for `number`: -I turns SIGINT into SIGTERM."""
        is_term = number == signal.SIGINT and self._options.pass_sigint_as_sigterm
        return signal.SIGTERM if is_term else number

    def _take_signal(self, number: int) -> None:
        """Act on a signal that we have received, or pass it on to the child."""
        child = self._child
        if number == signal.SIGCHLD and child.check():
            self._suspend()
        elif number == signal.SIGTSTP:
            child.send_signal(signal.SIGSTOP)  # The resulting SIGCHLD suspends us.
        elif number == signal.SIGWINCH:
            child.copy_size()
        elif number in FORWARDED:
            if number == signal.SIGCONT:
                self._child.foreground.stop()
                self._take_terminal()
            child.send_signal(self._translated(number))

    def _suspend(self) -> None:
        """Release the terminal, stop until the shell continues us, and then continue the child."""
        self._terminal.drain(_DRAIN_TIMEOUT)
        self._terminal.release()
        self._child.foreground.stop()
        self._signals.stop_own_job()
        self._take_terminal()
        self._child.copy_size()
        self._child.send_signal(signal.SIGCONT)
