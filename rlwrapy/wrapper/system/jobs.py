"""Job control: having the terminal, lending it, and stopping together with the child."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ...light_stdlib import signal
from ...terminal.modes import is_canonical
from ...terminal.tty import Terminal, TerminalGone
from ...terminal.waiting import is_readable
from ..relay.events import AT_WORK, SEEN_WAITING, Activity
from ..relay.output.screen import Screen
from ..relay.relay import Relay
from .child import Child
from .signals import FATAL, Signals

_EXIT_TIME = 1.0
_TIDYING_TIME, _LOOK_INTERVAL = 0.1, 0.005
_PAGER_INTERVAL = _FOREGROUND_INTERVAL = 0.05
_READ_SIZE = 1 << 16


class Jobs:
    def __init__(
        self, child: Child, terminal: Terminal, signals: Signals, screen: Screen, relay: Relay
    ) -> None:
        self._child, self._terminal, self._signals = child, terminal, signals
        self._display, self._features, self._relay = screen.display, screen.features, relay

    def take_terminal(self) -> None:
        self._terminal.take(kernel_keys=False, eight_bit=self._display.editor.settings.input_meta)

    def flush(self) -> None:
        self._terminal.show(self._display.take_drawing())

    def release_terminal(self, patience: float | None = None, is_for_good: bool = False) -> None:
        try:
            self._display.set_modes(editing=False)
            self._features.leave()
            self.flush()
            self._terminal.drain(patience)
            typed = self._await_answers()
            if is_for_good:
                self._outlast_pager()
        finally:
            self._terminal.release()
        self._terminal.give_back(typed)

    def _await_answers(self) -> bytes:
        """They would be typed into the shell. Returns what was typed meanwhile."""
        typed, terminal = b"", self._terminal
        while (left := self._features.patience(time.monotonic())) and not terminal.is_in_background:
            if is_readable(terminal.input_fd, left):
                typed = self._features.without_answers(typed + terminal.read())
        return typed

    def _outlast_pager(self) -> None:
        """In `rlwrapy cmd | less`, less may have found our modes, and then it restores those."""
        if self._terminal.is_borrowed:
            for fd in (1, 2):
                if not os.isatty(fd):
                    with suppress(OSError):
                        os.close(fd)
        while self._terminal.is_borrowed and not self._terminal.is_in_background:
            is_readable(self._signals.fd, _PAGER_INTERVAL)
            if FATAL.intersection(self._signals.take()) - {signal.SIGINT}:  # that is the pager's
                return

    def resize(self) -> None:
        redraws_prompt = self._features.is_on and not self._relay.picture.rules.passes_keys
        self._display.resize(self._terminal.size(os.environ), redraws_prompt=redraws_prompt)

    def signal_own_job(self, number: int) -> None:
        with self._signals.handled_by(signal.SIG_IGN, number), suppress(OSError):
            if os.tcgetpgrp(self._terminal.input_fd) == os.getpgrp():
                os.killpg(0, number)

    def stop_child(self, tells_child: bool) -> None:
        """In a session of its own nobody could continue it, so the kernel ignores its SIGTSTP."""
        child = self._child
        if tells_child and child.may_catch(signal.SIGTSTP):
            child.send_signal(signal.SIGTSTP)
            deadline = time.monotonic() + _TIDYING_TIME
            while time.monotonic() < deadline:
                time.sleep(_LOOK_INTERVAL)
                if child.activity() in SEEN_WAITING:
                    break
        child.send_signal(signal.SIGSTOP)

    def suspend(self) -> None:
        """Stop until the shell continues us, and then continue the child."""
        with self.terminal_lent():
            with self._signals.handled_by(signal.SIG_DFL, signal.SIGTSTP):
                os.killpg(0, signal.SIGTSTP)
            if self._may_go_on_in_background():
                self._go_on_in_background()
                self._display.start_afresh()  # the shell has written since
        self._child.send_signal(signal.SIGCONT)

    def _may_go_on_in_background(self) -> bool:
        """Not if it has set the tty's modes for itself, which would stop a bare program too."""
        is_told_to_stop = self._signals.peek() & {*FATAL, signal.SIGTSTP}
        has_usual_modes = is_canonical(self._child.modes())
        return self._terminal.is_in_background and has_usual_modes and not is_told_to_stop

    def _go_on_in_background(self) -> None:
        """After `bg`, until the child wants input. No signal tells a running job of `fg`."""
        child = self._child
        child.send_signal(signal.SIGCONT)
        while not child.check() and child.status is None:
            has_output = is_readable(child.fd, _FOREGROUND_INTERVAL)
            if not self._may_go_on_in_background():
                return
            if has_output:
                self._relay.take_output(child.read(_READ_SIZE), time.monotonic())
                self.flush()
                self._terminal.drain()
            elif self._wants_input():
                return

    def _wants_input(self) -> bool:
        if (activity := self._child.activity()) is Activity.READING:
            return True
        return activity not in AT_WORK and self._relay.picture.is_at_repl_prompt

    @contextmanager
    def terminal_lent(self) -> Iterator[int]:
        """Give the terminal back for a while; afterwards the line is drawn on a new row."""
        self._relay.leave_terminal()
        self.release_terminal()
        try:
            yield self._terminal.input_fd
        finally:
            if self._child.status is None:
                self._regain_terminal()

    def _regain_terminal(self) -> None:
        self.wait_for_foreground()
        self.take_terminal()
        self._signals.take(only=(signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP))  # not ours
        self._relay.regain_terminal()
        self.resize()
        self._child.copy_size()

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """For work that may block outside the loop: Ctrl-C raises KeyboardInterrupt."""
        try:
            with self._signals.handled_by(signal.default_int_handler, signal.SIGINT):
                self._terminal.allow_signals()
                yield
        finally:
            self.take_terminal()

    def wait_for_foreground(self) -> None:
        """A job in the background stops here, but `kill %1` must still be able to end it."""
        while True:
            if self._terminal.is_in_background and (fatal := self._signals.take(only=FATAL)):
                for number in (*fatal, signal.SIGCONT):
                    self._child.send_signal(number)
                self._wait_for_exit()
            if self._terminal.wait_for_foreground():
                return

    def _wait_for_exit(self) -> None:
        deadline = time.monotonic() + _EXIT_TIME
        while self._child.status is None and (left := deadline - time.monotonic()) > 0:
            is_readable(self._signals.fd, left)
            self._signals.take(only=[signal.SIGCHLD])
            self._child.check()
        if self._child.status is not None:
            self._display.rest_on("")
            raise TerminalGone("the terminal is another job's")
