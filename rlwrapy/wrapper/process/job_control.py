"""This module takes and releases the terminal, and suspends us together with the child."""

import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ...terminal.polling import is_readable
from ...terminal.tty import Terminal, TerminalGone
from ..relay.output.screen import Screen
from ..relay.relay import Relay
from .background_job import BackgroundJob
from .child import Child
from .signals import FATAL, SignalQueue

_STOP_TIMEOUT = 0.3  # The child has this many seconds to stop by itself after SIGTSTP.
_POLL_INTERVAL = 0.005
_PAGER_INTERVAL = 0.05
_READ_SIZE = 1 << 16


class JobControl:
    """This takes and releases the terminal, and stops and continues the child together with us."""

    def __init__(
        self,
        child: Child,
        terminal: Terminal,
        signals: SignalQueue,
        screen: Screen,
        relay: Relay,
        trace: Callable[[str], None] | None,
    ) -> None:
        self._trace = trace
        self._child = child
        self._terminal = terminal
        self._signals = signals
        self._screen = screen
        self._relay = relay
        self._display = screen.display
        self._features = screen.features

    def take_terminal(self) -> None:
        """Set the terminal's modes so that we get every key at once and unechoed, even Ctrl-C."""
        self._terminal.take(kernel_keys=False, eight_bit=self._display.editor.settings.input_meta)

    def flush(self) -> None:
        """Write what the display has drawn to the terminal."""
        self._terminal.show(self._display.take_drawing())

    def release_terminal(self, timeout: float | None = None, is_for_good: bool = False) -> None:
        """Restore the terminal's modes, and leave any keys typed ahead for the next program.

        Pending output is written first, unless the terminal takes none for `timeout` seconds.
        `is_for_good` means that we are exiting, and so must wait for a pager that we are piped to.
        """
        self._child.foreground.reclaim()
        try:
            self._display.set_modes(editing=False)
            self._features.leave()
            self.flush()
            self._terminal.drain(timeout)
            typed = self._await_replies()
            if is_for_good:
                self._wait_for_pager()
        finally:
            self._terminal.release()
        self._terminal.give_back(self._relay.keys_for_next_program + typed)
        self._child.foreground.stop()

    def retake_terminal(self) -> None:
        """Set our modes again after SIGCONT. If SIGSTOP stopped us, a shell has set its own."""
        foreground = self._child.foreground
        foreground.stop()
        foreground.start_if_ours(self._child.pid)
        self.take_terminal()  # In the background, this stops us until `fg`.
        foreground.start()

    def _await_replies(self) -> bytes:
        """Read the replies that the terminal still owes us, and return the keys typed meanwhile.

        If we left the replies unread, the shell would take them for typed input.
        """
        typed = b""
        terminal = self._terminal
        while (left := self._features.timeout(time.monotonic())) and not terminal.is_in_background:
            if is_readable(terminal.input_fd, left):
                typed = self._features.without_answers(typed + terminal.read())
        return typed

    def _wait_for_pager(self) -> None:
        """Close our end of the pipe, and wait for a pager that has saved our terminal modes.

        In `rlwrapy cmd | less`, less may have found our modes, and it restores those when it
        exits. We must restore the original modes after that.
        """
        if self._terminal.is_borrowed:
            for fd in (1, 2):
                if not os.isatty(fd):
                    with suppress(OSError):
                        os.close(fd)
        while self._terminal.is_borrowed and not self._terminal.is_in_background:
            is_readable(self._signals.fd, _PAGER_INTERVAL)
            # SIGINT does not end the wait, because it is meant for the pager.
            if FATAL.intersection(self._signals.take()) - {signal.SIGINT}:
                return

    def resize(self) -> None:
        """Tell the display the terminal's current size."""
        redraws_prompt = self._features.is_on and not self._relay.child_state.rules.passes_keys
        self._display.resize(self._terminal.size(os.environ), redraws_prompt=redraws_prompt)

    def signal_own_job(self, number: int) -> None:
        """Send a signal to the rest of our process group, if that is in the foreground."""
        with self._signals.handled_by(signal.SIG_IGN, number), suppress(OSError):
            if os.tcgetpgrp(self._terminal.input_fd) == os.getpgrp():
                os.killpg(0, number)

    def stop_child(self, tells_child: bool) -> None:
        """Stop the child with SIGSTOP.

        With `tells_child`, it is first sent SIGTSTP, and has a moment to tidy up and stop by
        itself.
        """
        child = self._child
        if tells_child:
            child.send_signal(signal.SIGTSTP)
            deadline = time.monotonic() + _STOP_TIMEOUT
            while time.monotonic() < deadline and child.returncode is None:
                if child.check():
                    self._show_last_output()
                    return
                time.sleep(_POLL_INTERVAL)
        child.send_signal(signal.SIGSTOP)

    def _show_last_output(self) -> None:
        """Show what a full-screen child wrote before it stopped, such as its reset codes."""
        if self._relay.child_state.rules.passes_keys:
            self._show(self._child.read_output(_READ_SIZE))

    def _show(self, output: bytes) -> None:
        if output:
            self._relay.take_output(output, time.monotonic())

    def suspend(self) -> None:
        """Stop until the shell continues us, and then continue the child."""
        if self._trace:
            self._trace("child: stopped, so we stop too")
        with self.terminal_lent():
            self._signals.stop_own_job()
        if self._trace:
            self._trace("child: continued")
        self._child.send_signal(signal.SIGCONT)

    @contextmanager
    def terminal_lent(self) -> Iterator[int]:
        """Release the terminal for the duration of a `with` block, and yield its descriptor.

        Meanwhile Ctrl-Z stops us together with the program that has the terminal. Afterwards the
        line being edited is drawn again on a new row.
        """
        self._relay.leave_terminal()
        self.release_terminal()
        try:
            with self._signals.handled_by(signal.SIG_DFL, signal.SIGTSTP):
                yield self._terminal.input_fd
        finally:
            held = self._await_foreground(may_show_output=True)
            self.take_terminal()
            # Discard the signals that were meant for whoever had the terminal.
            self._signals.take(only=(signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP))
            self._relay.regain_terminal()
            self._show(held)  # It comes last, or the modes that it sets would be set twice.
            self.resize()
            self._child.copy_size()

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Let Ctrl-C raise KeyboardInterrupt in a `with` block that may block outside the loop."""
        try:
            with self._signals.handled_by(signal.default_int_handler, signal.SIGINT):
                self._terminal.allow_signals()
                yield
        finally:
            self.take_terminal()

    def wait_for_foreground(self, may_show_output: bool = True) -> None:
        """Wait until we are the foreground job. Raise TerminalGone if the child ends first.

        With `may_show_output`, the child runs and its output is shown in the meantime.
        """
        self._show(self._await_foreground(may_show_output))

    def _await_foreground(self, may_show_output: bool) -> bytes:
        """Wait until we are the foreground job, and return the output that was held back."""
        held = b""
        self._child.foreground.start_if_ours(self._child.pid)
        if self._terminal.is_in_background and not self._child.foreground.reclaim():
            held = self._wait_in_background(may_show_output)
        else:
            self._terminal.wait_for_foreground()
        self._child.foreground.start()
        return held

    def _wait_in_background(self, may_show_output: bool) -> bytes:
        """Look after the child until `fg`, and return the output that was held back."""
        show = self._show_in_background if may_show_output else None
        job = BackgroundJob(self._child, self._terminal, self._signals, self._relay.prompts, show)
        while True:
            job.follow_child()
            if self._child.returncode is not None:
                self._display.rest_on("")
                raise TerminalGone("the terminal is another job's")
            # This stops us, and returns False if a signal wakes us before `fg`.
            if self._terminal.wait_for_foreground():
                break
        if not self._relay.child_state.rules.passes_keys:
            self._display.start_afresh()  # The shell has written to the screen in the meantime.
        return job.held

    def _show_in_background(self, output: bytes) -> None:
        """Write the child's output to the terminal while we are a background job."""
        self._display.rest_on(self._screen.prompt)  # This keeps the prompt from being drawn again.
        self._show(output)
        self.flush()
        self._terminal.drain()
