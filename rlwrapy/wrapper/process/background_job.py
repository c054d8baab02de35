"""Being a job in the background: the child works on, as it would bare, until it wants the tty."""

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

_EXIT_TIME = 1.0
_LOOK_INTERVAL = 0.05  # no signal tells a running job of `fg`
_READ_SIZE = 1 << 16
_PLAIN_LINES = rb"(?:(?:[^\x1b]|\x1b\[[0-9;]*m)*\n)?"  # with no codes but colours


class BackgroundJob:
    def __init__(
        self,
        child: Child,
        terminal: Terminal,
        signals: SignalQueue,
        prompts: PromptDetector,
        show: Callable[[bytes], None] | None,
    ) -> None:
        """Without `show`, the child's output stays in its tty."""
        self._child, self._terminal, self._signals = child, terminal, signals
        self._prompts = prompts
        self._show = show
        self.held = b""  # output that must wait for the foreground

    def follow_child(self) -> None:
        """Until it has ended, or we have the terminal, or must stop to get it."""
        child, signals = self._child, self._signals
        exit_deadline = 0.0
        if is_canonical(child.modes()):
            child.send_signal(signal.SIGCONT)
        while self._terminal.is_in_background:
            if fatal := signals.take(only=FATAL):
                for number in (*fatal, signal.SIGCONT):
                    child.send_signal(number)
                exit_deadline = time.monotonic() + _EXIT_TIME
            if is_told_to_stop := bool(signals.take(only=[signal.SIGTSTP])):
                child.send_signal(signal.SIGSTOP)
            must_stop = child.check() or is_told_to_stop or self._wants_terminal()
            if self._show:  # only now, so as to have all that it wrote before
                self._pass_output(self._show)
            if child.returncode is not None or (must_stop and time.monotonic() >= exit_deadline):
                return
            wait_for([signals.fd, child.fd] if self._show else [signals.fd], (), _LOOK_INTERVAL)

    def _wants_terminal(self) -> bool:
        if self._show is None or not is_canonical(self._child.modes()):
            return True
        if (activity := self._child.activity()) is Activity.READING:
            return True
        return activity not in AT_WORK and self._prompts.is_at_repl_prompt

    def _pass_output(self, show: Callable[[bytes], None]) -> None:
        """A bare program would have been stopped at setting its modes, before it could draw."""
        child = self._child
        output, self.held = self.held + child.read_output(_READ_SIZE), b""
        has_exited = child.returncode is not None and child.returncode >= 0
        if not (is_canonical(child.modes()) or has_exited):
            lines = re.match(_PLAIN_LINES, output)
            end = lines.end() if lines else 0
            output, self.held = output[:end], output[end:]
        if output:
            show(output)
