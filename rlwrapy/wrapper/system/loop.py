"""The one loop: it waits, tells the relay what has happened, and does what the relay asks."""

import os
import signal
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from ...terminal.modes import is_canonical
from ...terminal.tty import Terminal
from ...terminal.waiting import is_readable, wait_for
from ..relay.events import DiscardInput, Effect, Look, SignalChild, SignalOwnJob, Suspend, Write
from ..relay.relay import Relay
from ..settings.options import Options
from .child import Child
from .jobs import Jobs
from .signals import FORWARDED, Signals

if TYPE_CHECKING:
    from .background import Background

_BATCH = 1 << 16
_LAST_WORDS = 1 << 20  # more than a pty holds; beyond it, someone else is talking
_PAINTING_SHARE = 0.1  # of the time, at most, while output keeps erasing the line
_LONGEST_DELAY = 0.3
_PASTE_INTERVAL = 0.03  # in a long paste, the screen and the history file catch up this often
_IDLE_TIME = 0.015


class Loop:
    def __init__(
        self,
        options: Options,
        relay: Relay,
        child: Child,
        terminal: Terminal,
        signals: Signals,
        jobs: Jobs,
        save_history: Callable[[], None],
    ) -> None:
        self._relay, self._child, self._terminal = relay, child, terminal
        self._signals, self._jobs, self._save_history = signals, jobs, save_history
        self._looks_for_pagers = options.stands_aside_for_children
        self._interval = max(options.wait_before_prompt.seconds, 0.001) if options.polling else None
        self._echoes_early = options.is_from_profile(Options.plugin)  # a user's may mask the line
        self._next_paint = self._next_catch_up = 0.0
        self._owes_paint = False
        self.before_keys: list[Callable[[], None]] = []
        self.after_step: list[Callable[[], None]] = []
        self.start_when_idle: Callable[[], Background] | None = None
        self._background: Background | None = None

    def run(self, typed_early: bytes) -> None:
        """Relay until the child has exited."""
        self._paint(may_postpone=False)
        self._step(has_output=True, keys=typed_early)
        while self._child.status is None:
            self._wait_and_step()
        self._relay.finish(time.monotonic(), self._child.read(_LAST_WORDS))

    def _wait_and_step(self) -> None:
        child, terminal, signals = self._child, self._terminal, self._signals
        # While the terminal is behind we read no output, and so hold the child back.
        readers = [signals.fd, terminal.input_fd] + [child.fd] * (not terminal.backlog)
        writers = [terminal.output_fd] * bool(terminal.backlog) + [child.fd] * child.has_backlog
        timeout = self._timeout()
        readable, writable = self._wait(readers, writers, timeout)
        if terminal.output_fd in writable:
            terminal.write()
        if child.fd in writable:
            child.flush()
        has_keys, forwarded = terminal.input_fd in readable, []
        has_only_keys = timeout is None and readable == [terminal.input_fd]
        # A signal that was sent before some keys can be noted after them, and goes first.
        if (has_keys or signals.fd in readable or signals.has_news) and (news := signals.take()):
            forwarded = self._act_on(news)
            has_keys = is_readable(terminal.input_fd)  # a shell may have read them
            has_only_keys = False
        if child.status is None:
            keys = terminal.read() if has_keys else b""
            if has_only_keys and self._echoes_early:
                self._echo_early(keys)
            self._step(child.fd in readable, keys, forwarded)

    def _echo_early(self, keys: bytes) -> None:
        if echo := self._relay.early_echo(keys, self._child.modes()):
            self._terminal.write(echo)
            os.sched_yield()  # the terminal may be waiting for this very processor

    def _wait(
        self, readers: list[int], writers: list[int], timeout: float | None
    ) -> tuple[list[int], list[int]]:
        if self.start_when_idle and (timeout is None or timeout > _IDLE_TIME or self._interval):
            if any(ready := wait_for(readers, writers, _IDLE_TIME)):
                return ready
            self._background, self.start_when_idle = self.start_when_idle(), None
            timeout = self._timeout()
        if self._background is None:
            return wait_for(readers, writers, timeout)
        readable, writable = wait_for([*readers, self._background.fd], writers, timeout)
        if self._background.fd in readable:
            self._background.finish()
            self._background = None
        return readable, writable

    def _timeout(self) -> float | None:
        if self._signals.has_news:
            return 0
        now, deadline = time.monotonic(), self._relay.deadline
        waits = [] if deadline is None else [deadline - now]
        if self._owes_paint:
            waits.append(self._next_paint - now)
        if self._interval is not None:
            waits.append(self._interval)
        return max(min(waits), 0) if waits else None

    def _step(self, has_output: bool, keys: bytes, signals: list[int] | None = None) -> None:
        child, relay = self._child, self._relay
        for work in self.before_keys if keys else ():
            work()
        # In this order, so that the modes and the output are those of a child that was waiting.
        activity = child.activity() if relay.wants_activity and not self._terminal.backlog else None
        output = child.read(_BATCH) if has_output or activity else b""
        modes = child.modes()
        may_be_pager = self._looks_for_pagers and not is_canonical(modes)
        has_job = (bool(keys) or may_be_pager) and child.foreground_job is not None
        look = Look(modes, activity, has_job, self._looks_for_pagers and child.is_in_pager(modes))
        now = time.monotonic()
        effects = relay.step(now, look, output=output, signals=signals or (), keys=keys)
        # A line is in the history file, and we have drawn, before the child can act on it.
        if keys or not relay.is_in_long_paste or now >= self._next_catch_up:
            self._next_catch_up = now + _PASTE_INTERVAL
            self._save_history()
            self._paint(may_postpone=not keys and (bool(output) or self._owes_paint))
        for effect in effects:
            self._carry_out(effect)
        child.flush()
        for work in self.after_step:
            work()

    def _paint(self, may_postpone: bool) -> None:
        start = time.monotonic()
        self._owes_paint = may_postpone and start < self._next_paint
        self._relay.paint(with_line=not self._owes_paint)
        if not self._owes_paint:
            spent = time.monotonic() - start
            self._next_paint = start + min(spent / _PAINTING_SHARE, _LONGEST_DELAY)
        self._jobs.flush()

    def _carry_out(self, effect: Effect) -> None:
        if isinstance(effect, Write):
            self._child.queue(effect.data)
            return
        self._child.flush()
        match effect:
            case DiscardInput():
                self._child.discard_input()
            case SignalChild(number, to_foreground):
                self._child.send_signal(number, to_foreground=to_foreground)
            case SignalOwnJob(number):
                self._jobs.signal_own_job(number)
            case Suspend(tells_child):
                self._jobs.stop_child(tells_child)
                self._jobs.suspend()

    def _act_on(self, numbers: list[int]) -> list[int]:
        """Deal with the signals that concern us, and return those that concern the child."""
        for number in numbers:
            if number == signal.SIGCHLD and self._child.check():
                self._jobs.suspend()
            elif number == signal.SIGWINCH:
                self._resize()
            elif number == signal.SIGCONT:
                self._jobs.take_terminal()  # a shell has had it, if we were stopped by SIGSTOP
        return [number for number in numbers if number in FORWARDED]

    def _resize(self) -> None:
        self._jobs.resize()
        number = self._relay.translate_signal(signal.SIGWINCH)
        if number:
            self._child.copy_size()
        if number != signal.SIGWINCH:
            self._child.send_signal(number)
