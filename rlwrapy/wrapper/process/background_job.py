"""This module looks after the child while we are a background job of the user's shell.

The child keeps running, as it would without the wrapper, until it needs the terminal.
"""

import re
import signal
import time
from collections.abc import Callable

from ...terminal.modes import is_canonical
from ...terminal.polling import wait_for
from ...terminal.tty import Terminal
from ..relay.events import AT_WORK, Activity
from ..relay.prompt_detection import PromptDetector
from .child import Child
from .signals import FATAL, SignalQueue

_EXIT_TIMEOUT = 1.0  # The child has this many seconds to exit after a fatal signal.
_POLL_INTERVAL = 0.05  # We must poll, because no signal tells a running job of `fg`.
_READ_SIZE = 1 << 16
# This matches whole lines that have no escape codes other than colours.
_PLAIN_LINES = rb"(?:(?:[^\x1b]|\x1b\[[0-9;]*m)*\n)?"


class BackgroundJob:
    """This runs the child, and shows its output, for one period in the background.

    `held` is the output that cannot be shown until we are in the foreground again.
    """

    def __init__(
        self,
        child: Child,
        terminal: Terminal,
        signals: SignalQueue,
        prompts: PromptDetector,
        show: Callable[[bytes], None] | None,
    ) -> None:
        """Take `show`, which displays output. If it is None, the output stays unread in the pty."""
        self._child = child
        self._terminal = terminal
        self._signals = signals
        self._prompts = prompts
        self._show = show
        self.held = b""

    def follow_child(self) -> None:
        """Relay the child's output and our signals while we are a background job.

        Return when the child ends, when we are put in the foreground, or when the job must be
        suspended, because the child has stopped or needs the terminal.
        """
        child = self._child
        signals = self._signals
        exit_deadline = 0.0
        if is_canonical(child.modes()):
            child.send_signal(signal.SIGCONT)
        while self._terminal.is_in_background:
            if fatal := signals.take(only=FATAL):
                for number in (*fatal, signal.SIGCONT):
                    child.send_signal(number)
                exit_deadline = time.monotonic() + _EXIT_TIMEOUT
            if is_told_to_stop := bool(signals.take(only=[signal.SIGTSTP])):
                child.send_signal(signal.SIGSTOP)
            must_stop = child.check() or is_told_to_stop or self._wants_terminal()
            if self._show:  # Reading last gets all that the child wrote before it stopped or ended.
                self._pass_output(self._show)
            if child.returncode is not None or (must_stop and time.monotonic() >= exit_deadline):
                return
            wait_for([signals.fd, child.fd] if self._show else [signals.fd], (), _POLL_INTERVAL)

    def _wants_terminal(self) -> bool:
        """Return True if the child cannot go on without the terminal.

        That is so if it waits for input, has left canonical mode, or its output cannot be shown.
        """
        if self._show is None or not is_canonical(self._child.modes()):
            return True
        if (activity := self._child.activity()) is Activity.READING:
            return True
        return activity not in AT_WORK and self._prompts.is_at_repl_prompt

    def _pass_output(self, show: Callable[[bytes], None]) -> None:
        """Show the child's output, but hold back what it draws outside canonical mode.

        An unwrapped program would have been stopped when it set its modes, before it could draw.
        """
        child = self._child
        output = self.held + child.read_output(_READ_SIZE)
        self.held = b""
        has_exited = child.returncode is not None and child.returncode >= 0
        if not (is_canonical(child.modes()) or has_exited):
            lines = re.match(_PLAIN_LINES, output)
            end = lines.end() if lines else 0
            self.held = output[end:]
            output = output[:end]
        if output:
            show(output)
