"""The one loop: it waits, tells the relay what has happened, and does what the relay asks."""

import signal
import time
from collections.abc import Callable

from ...terminal.modes import is_canonical
from ...terminal.polling import wait_for
from ...terminal.tty import Terminal
from ...text import decode
from ..config.options import Options
from ..relay.events import (
    ChildSnapshot,
    DiscardInput,
    DiscardOutput,
    Effect,
    PushInput,
    SignalChild,
    SignalOwnJob,
    Suspend,
    Write,
)
from ..relay.observers import Observers
from ..relay.relay import Relay
from .background_tasks import BackgroundTasks
from .child import Child
from .job_control import JobControl
from .signals import FORWARDED, SignalQueue

_BATCH = 1 << 16  # of output in one step
_FULL_READ = 4000  # about as much as one read of a pty gives
_LAST_WORDS = 1 << 20  # more than a pty holds; beyond it, someone else is talking
_PAINTING_SHARE = 0.1  # of the time, at most, while output keeps erasing the line
_LONGEST_DELAY = 0.3
_IDLE_TIME = 0.015
_LONGEST_WORK_DELAY = 1.0

_Ready = tuple[list[int], list[int]]


class Loop:
    def __init__(
        self,
        options: Options,
        relay: Relay,
        child: Child,
        terminal: Terminal,
        signals: SignalQueue,
        jobs: JobControl,
        background: BackgroundTasks,
        observers: Observers,
        save_history: Callable[[], None],
        clock: Callable[[], float] = time.monotonic,
        wait_for: Callable[[list[int], list[int], float | None], _Ready] = wait_for,
    ) -> None:
        self._clock, self._wait_for, self._background = clock, wait_for, background
        self._relay, self._child, self._terminal = relay, child, terminal
        self._signals, self._jobs, self._save_history = signals, jobs, save_history
        self._looks_for_pagers = options.stands_aside_for_children
        self._interval = max(options.wait_before_prompt.seconds, 0.001) if options.polling else None
        self._next_paint = 0.0
        self._owes_paint = False
        self._work_due_at: float | None = None
        # What the current step has read, until it is dealt with. A bug must not lose it.
        self.unshown_output = b""
        self.unread_keys = b""
        self._observers = observers

    def run(self) -> None:
        """Relay until the child has exited. `unread_keys` may hold what was typed beforehand."""
        self._paint(may_postpone=False)
        self._step(has_output=True, keys=self.unread_keys)
        while self._child.returncode is None:
            self.turn()
        self.unshown_output = self._child.read_output(_LAST_WORDS)
        self._relay.finish(self._clock(), self.unshown_output, self._child.returncode)
        self._jobs.flush()
        self.unshown_output = b""

    def turn(self) -> None:
        """Wait for something to happen, and act on it."""
        child, terminal, signals = self._child, self._terminal, self._signals
        readers, writers = [signals.fd, self._background.fd], []
        if self._relay.wants_keys:
            readers.append(terminal.input_fd)
        if terminal.backlog:
            writers.append(terminal.output_fd)
        if not self._is_terminal_behind:
            readers.append(child.fd)
        if child.input.wants_to_write:
            writers.append(child.fd)
        readable, writable = self._wait(readers, writers, self._timeout())
        if terminal.output_fd in writable:
            terminal.write()
        if child.fd in writable:
            child.input.write()
        if writable and not readable and terminal.backlog:
            return  # no news for the relay
        if self._background.fd in readable:
            self._background.finish()
        has_keys, forwarded = terminal.input_fd in readable, []
        # A signal that was sent before some keys can be noted after them, and goes first.
        if (signals.fd in readable or signals.has_news) and (news := signals.take()):
            forwarded = self._act_on(news)
            # If we were stopped meanwhile, a shell may have read the keys.
            has_keys = self._relay.wants_keys and any(self._wait_for([terminal.input_fd], [], 0))
        if child.returncode is None:
            keys = child.foreground.read_keys(terminal) if has_keys else b""
            self._step(child.fd in readable, keys, forwarded)

    @property
    def _is_terminal_behind(self) -> bool:
        """Then we read no output, which holds the child back."""
        return len(self._terminal.backlog) >= _BATCH

    def _wait(self, readers: list[int], writers: list[int], timeout: float | None) -> _Ready:
        """Wait for descriptors. Background work starts at the first pause, or when overdue."""
        if self._background.waiting:
            if self._work_due_at is None:
                self._work_due_at = self._clock() + _LONGEST_WORK_DELAY
            if self._clock() < self._work_due_at:
                if timeout is not None and timeout <= _IDLE_TIME and not self._interval:
                    return self._wait_for(readers, writers, timeout)
                if any(ready := self._wait_for(readers, writers, _IDLE_TIME)):
                    return ready
            self._work_due_at = None
            self._background.start()
            timeout = self._timeout()
        return self._wait_for(readers, writers, timeout)

    def _timeout(self) -> float | None:
        if self._signals.has_news:
            return 0
        now, deadline = self._clock(), self._relay.deadline
        waits = [] if deadline is None else [deadline - now]
        if self._owes_paint:
            waits.append(self._next_paint - now)
        waits += filter(None, [self._interval, self._child.input.timeout])
        return max(min(waits), 0) if waits else None

    def _step(self, has_output: bool, keys: bytes, signals: list[int] | None = None) -> None:
        child, relay = self._child, self._relay
        self.unread_keys = keys
        child.foreground.reclaim()
        if keys:
            for work in self._observers.before_keys:
                work()
        # In this order, so that the modes and the output are those of a child that was waiting.
        may_look = relay.wants_activity(keys) and not self._is_terminal_behind
        activity = child.activity() if may_look else None
        output = self._read_output() if has_output or activity else b""
        self.unshown_output = output
        modes = child.modes()
        may_be_pager = self._looks_for_pagers and not is_canonical(modes)
        may_be_signal = not decode(keys).isprintable()
        has_job = (may_be_signal or may_be_pager) and child.foreground_job is not None
        is_in_pager = self._looks_for_pagers and child.is_in_pager(modes)
        snapshot = ChildSnapshot(modes, activity, has_job, is_in_pager, child.take_flush())
        self.unread_keys = b""
        relay.step(self._clock(), snapshot, output=output, signals=signals or (), keys=keys)
        # A line is in the history file, and we have drawn, before the child can act on it.
        self._save_history()
        self._paint(may_postpone=not keys and (bool(output) or self._owes_paint))
        self.unshown_output = b""
        for effect in relay.effects():
            self._carry_out(effect)
        child.input.write()
        for work in self._observers.after_step:
            work()

    def _read_output(self) -> bytes:
        """In a flood, the terminal is fed the last batch while the pty fills for the next read."""
        child, terminal = self._child, self._terminal
        pieces = [child.read_output(_FULL_READ)]
        if len(pieces[0]) >= _FULL_READ:
            with terminal.unprocessed():
                while len(pieces[-1]) >= _FULL_READ and len(pieces) * _FULL_READ < _BATCH:
                    if terminal.backlog:
                        terminal.write_once()
                    pieces.append(child.read_output(_FULL_READ))
        return b"".join(pieces)

    def _paint(self, may_postpone: bool) -> None:
        start = self._clock()
        self._owes_paint = may_postpone and start < self._next_paint
        self._relay.paint(with_line=not self._owes_paint)
        if not self._owes_paint:
            spent = self._clock() - start
            self._next_paint = start + min(spent / _PAINTING_SHARE, _LONGEST_DELAY)
        self._jobs.flush()

    def _carry_out(self, effect: Effect) -> None:
        if isinstance(effect, Write):
            self._child.input.add(effect.data)
            return
        self._child.input.write()
        match effect:
            case PushInput():
                self._child.input.add_push()
            case DiscardOutput():
                self._terminal.discard_output()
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
        forwarded = FORWARDED
        for number in numbers:
            if number == signal.SIGCHLD and self._child.check():
                self._step(has_output=True, keys=b"")  # it may have tidied up the screen
                self._jobs.suspend()
                # Under -X, a child that stops its process group sends us SIGTSTP as well.
                forwarded = FORWARDED - {signal.SIGTSTP}
            elif number == signal.SIGWINCH:
                self._resize()
            elif number == signal.SIGCONT:
                self._jobs.retake_terminal()
        return [number for number in numbers if number in forwarded]

    def _resize(self) -> None:
        self._jobs.resize()
        number = self._relay.translate_signal(signal.SIGWINCH)
        if number:
            self._child.copy_size()
        if number != signal.SIGWINCH:
            self._child.send_signal(number)
