"""Signals and job control: passing on what the terminal or another process would do to the child.

The terminal's own signal keys are off, and we act on the child's instead. So a program that
rebinds or disables Ctrl-C gets its way at once, and a pasted or quoted one stays text.
"""

from __future__ import annotations

import os
import re
import select
import signal
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from ..terminal.modes import IFLAG, LFLAG, SIGNAL_KEYS, special_key
from ..terminal.tty import TerminalGone
from . import processes
from .policy import is_canonical

if TYPE_CHECKING:
    from .assembly import Parts

_FORWARDED = (
    signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGUSR1, signal.SIGUSR2,
    signal.SIGALRM,
)  # fmt: skip
_CAUGHT = (*_FORWARDED, signal.SIGWINCH, signal.SIGCHLD, signal.SIGTSTP, signal.SIGCONT)
_FATAL = {signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM}
_EXIT_TIME = 1.0
_FLOW = 0


def _note(number: int, frame: object) -> None:
    """The wake-up descriptor carries the news."""


class Controls:
    def __init__(self, parts: Parts) -> None:
        self._parts, self._child, self._terminal = parts, parts.child, parts.terminal
        self._display = parts.screen.display
        self.fd, wake = os.pipe()
        os.set_blocking(self.fd, False)
        os.set_blocking(wake, False)
        signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        for number in _CAUGHT:
            signal.signal(number, _note)
        signal.pthread_sigmask(signal.SIG_SETMASK, set(self._child.signal_mask) - set(_CAUGHT))
        self.received: list[int] = [signal.SIGCHLD]  # it may have come before its handler

    def collect(self) -> None:
        """Add the signals that have come to `received`."""
        with suppress(BlockingIOError):
            self.received += os.read(self.fd, 4096)

    def act_on_signals(self) -> None:
        self.collect()
        numbers, self.received = self.received, []
        for number in numbers:
            if number == signal.SIGCHLD:
                if self._child.check():
                    self._suspend()
            elif number == signal.SIGTSTP:
                self._stop_child_and_suspend()
            elif number == signal.SIGWINCH:
                self._resize()
            elif number == signal.SIGCONT:
                self.take_terminal()  # a shell has had it, if we were stopped by SIGSTOP
                self._child.send_signal(self._translated(number))
            elif number in _FORWARDED and (number := self._translated(number)):
                if number == signal.SIGINT:
                    self._discard_input()
                self._child.send_signal(number)

    def _translated(self, number: int) -> int:
        for hook in self._parts.hooks.signal:
            number = hook(number)
        is_term = number == signal.SIGINT and self._parts.options.pass_sigint_as_sigterm
        return signal.SIGTERM if is_term else number

    def _resize(self) -> None:
        self._display.resize(self._terminal.size(os.environ))
        number = self._translated(signal.SIGWINCH)
        if number:
            self._child.copy_size()
        if number != signal.SIGWINCH:
            self._child.send_signal(number)

    def route_keys(self, data: bytes) -> None:
        """Act on the keys that the child's tty treats as controls, and pass on the rest."""
        keys, modes = self._parts.keys, self._child.modes()
        controls: dict[bytes, int] = {}
        if modes[IFLAG] & termios.IXON:
            controls |= {special_key(modes, role): _FLOW for role in ("VSTOP", "VSTART")}
        if modes[LFLAG] & termios.ISIG:
            controls |= {special_key(modes, role): n for n, role in SIGNAL_KEYS.items()}
        present = b"".join(key for key in controls if key in data)
        for piece in re.split(b"([%s])" % re.escape(present), data) if present else [data]:
            if not piece:
                continue
            if piece not in controls or self._is_text(is_alone=piece == data):
                keys.receive(piece)
            elif controls[piece] == _FLOW:
                self._child.write(piece)
            else:
                self._signal_key(piece, controls[piece])

    def _is_text(self, is_alone: bool) -> bool:
        """A key that comes alone was typed, and is the way out of a paste that never ends."""
        editor = self._parts.keys.editor
        return editor.wants_literal_key and not (is_alone and editor.is_pasting)

    def _signal_key(self, key: bytes, number: int) -> None:
        self._parts.remembering.save()
        self._parts.sender.pump()  # lines typed before the key go before it
        child, is_for_job = self._child, self._child.foreground_job is not None
        if number == signal.SIGTSTP and not is_for_job:
            self._stop_child_and_suspend()
            return
        if not (translated := self._translated(number) if number != signal.SIGTSTP else number):
            return
        self._discard_input()
        wants_echo = self._parts.editor.settings.echo_control_characters
        if translated == number and wants_echo:
            child.write(key)  # its tty echoes the key and, if it controls anything, signals
        if translated != number or not wants_echo or not child.own_session:
            child.send_signal(translated, to_foreground=True)
        if child.own_session and not is_for_job:
            self._signal_our_job(number)

    def _signal_our_job(self, number: int) -> None:
        """A script or pipeline that we are part of would have had the key's signal too."""
        signal.signal(number, signal.SIG_IGN)
        with suppress(OSError):
            if os.tcgetpgrp(self._terminal.input_fd) == os.getpgrp():
                os.killpg(0, number)
        signal.signal(number, _note)

    def _stands_in(self) -> bool:
        """Whether we are editing for a child that would do so itself."""
        return not self._parts.keys.is_direct and not is_canonical(self._child.modes())

    def _discard_input(self) -> None:
        self._parts.screen.keep_prompt()
        if self._stands_in():
            self._parts.screen.expect_new_prompt()
        self._parts.keys.leave_line_on_screen()
        self._parts.keys.discard_line()
        self._parts.sender.discard()

    def _stop_child_and_suspend(self) -> None:
        # In a session of its own nobody could continue the child, so the kernel ignores SIGTSTP.
        # An editor that we stand in for would only scribble on the line if it were told.
        is_caught = processes.catches(self._child.pid, signal.SIGTSTP) and not self._stands_in()
        self._child.send_signal(signal.SIGTSTP if is_caught else signal.SIGSTOP)
        self._suspend()

    def _suspend(self) -> None:
        with self.terminal_lent():
            signal.signal(signal.SIGTSTP, signal.SIG_DFL)
            os.killpg(0, signal.SIGTSTP)
            signal.signal(signal.SIGTSTP, _note)
        self._child.send_signal(signal.SIGCONT)

    @contextmanager
    def terminal_lent(self) -> Iterator[int]:
        """Give the terminal back for a while; afterwards the line is drawn on a new row."""
        display = self._display
        if not self._parts.keys.is_direct:
            display.leave_line()
        self.release_terminal()
        try:
            yield self._terminal.input_fd
        finally:
            self.wait_for_foreground()
            self.take_terminal()
            self.collect()
            theirs = (signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP)
            self.received = [signal.SIGCHLD, *(n for n in self.received if n not in theirs)]
            display.resize(self._terminal.size(os.environ))
            self._child.copy_size()

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """For work that may block outside the relay loop: Ctrl-C raises KeyboardInterrupt."""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        self._terminal.allow_signals()
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, _note)
            self.take_terminal()

    def wait_for_foreground(self) -> None:
        """A job in the background stops here, but `kill %1` must still be able to end it."""
        while True:
            self.collect()
            if self._terminal.is_in_background and (fatal := _FATAL & set(self.received)):
                self.received = [number for number in self.received if number not in fatal]
                for number in (*fatal, signal.SIGCONT):
                    self._child.send_signal(number)
                self._wait_for_exit()
            if self._terminal.wait_for_foreground():
                return

    def _wait_for_exit(self) -> None:
        deadline = time.monotonic() + _EXIT_TIME
        while self._child.status is None and (left := deadline - time.monotonic()) > 0:
            select.select([self.fd], [], [], left)
            self.collect()
            self._child.check()
        if self._child.status is not None:
            self._display.rest_on("")
            raise TerminalGone("the terminal is another job's")

    def take_terminal(self) -> None:
        self._terminal.take(kernel_keys=False, eight_bit=self._parts.editor.settings.input_meta)

    def release_terminal(self, patience: float | None = None) -> None:
        try:
            self._display.set_modes(editing=False)
            self._parts.screen.flush()
            self._terminal.drain(patience)
        finally:
            self._terminal.release()
