"""This module holds the wrapper's event loop.

The loop waits for keys, output, signals and timeouts, tells the relay what has happened, and
carries out the effects that the relay asks for.
"""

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

_BATCH = 1 << 16  # One step handles about this many bytes of output at most.
_FULL_READ = 4000  # One read of a pty gives about this many bytes at most.
# This limits the output that is read after the child's exit. It is more than a pty holds, so
# anything beyond it comes from another process.
_LAST_OUTPUT = 1 << 20
# While output keeps erasing the edited line, repainting takes at most this share of the time.
_PAINTING_SHARE = 0.1
_LONGEST_DELAY = 0.3  # A repaint is postponed by at most this many seconds.
_IDLE_TIME = 0.015  # Background work starts after this many seconds without an event.
_LONGEST_WORK_DELAY = 1.0  # It starts after this many seconds in any case.

_Ready = tuple[list[int], list[int]]


class Loop:
    """This is the event loop, which does all the reading and writing on behalf of the relay.

    `unshown_output` and `unread_keys` hold what the current step has read until it has been dealt
    with, so that it can be rescued after a bug.
    """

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
        self._clock = clock
        self._wait_for = wait_for
        self._background = background
        self._relay = relay
        self._child = child
        self._terminal = terminal
        self._signals = signals
        self._jobs = jobs
        self._save_history = save_history
        self._looks_for_pagers = options.stands_aside_for_children
        self._interval = max(options.wait_before_prompt.seconds, 0.001) if options.polling else None
        self._next_paint = 0.0
        self._is_paint_pending = False
        self._work_due_at: float | None = None
        self.unshown_output = b""
        self.unread_keys = b""
        self._observers = observers

    def run(self) -> None:
        """Relay until the child has exited. `unread_keys` may hold what was typed beforehand."""
        self._paint(may_postpone=False)
        self._step(has_output=True, keys=self.unread_keys)
        while self._child.returncode is None:
            self.turn()
        self.unshown_output = self._child.read_output(_LAST_OUTPUT)
        self._relay.finish(self._clock(), self.unshown_output, self._child.returncode)
        self._jobs.flush()
        self.unshown_output = b""

    def turn(self) -> None:
        """Wait for something to happen, and act on it."""
        child = self._child
        terminal = self._terminal
        signals = self._signals
        readers = [signals.fd, self._background.fd]
        writers = []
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
            return  # Nothing has happened that concerns the relay.
        if self._background.fd in readable:
            self._background.finish()
        has_keys = terminal.input_fd in readable
        forwarded = []
        # A signal that was sent before some keys may be noticed after them, so signals go first.
        if (signals.fd in readable or signals.has_news) and (received := signals.take()):
            forwarded = self._act_on(received)
            # If we were stopped meanwhile, a shell may have read the keys.
            has_keys = self._relay.wants_keys and any(self._wait_for([terminal.input_fd], [], 0))
        if child.returncode is None:
            keys = child.foreground.read_keys(terminal) if has_keys else b""
            self._step(child.fd in readable, keys, forwarded)

    @property
    def _is_terminal_behind(self) -> bool:
        """This is True if the terminal has a large backlog of output.

        We then stop reading the child's output, which makes the child wait.
        """
        return len(self._terminal.backlog) >= _BATCH

    def _wait(self, readers: list[int], writers: list[int], timeout: float | None) -> _Ready:
        """Wait until descriptors are ready or `timeout` has passed, and return the ready ones.

        Background work that is waiting is started at the first pause, or when it is overdue.
        """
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
        """Return the seconds until the loop must run again without an event, or None for never."""
        if self._signals.has_news:
            return 0
        now = self._clock()
        deadline = self._relay.deadline
        waits = [] if deadline is None else [deadline - now]
        if self._is_paint_pending:
            waits.append(self._next_paint - now)
        waits += filter(None, [self._interval, self._child.input.timeout])
        return max(min(waits), 0) if waits else None

    def _step(self, has_output: bool, keys: bytes, signals: list[int] | None = None) -> None:
        """Give the relay the keys, signals and child's output, then paint and apply its effects."""
        child = self._child
        relay = self._relay
        self.unread_keys = keys
        child.foreground.reclaim()
        if keys:
            for work in self._observers.before_keys:
                work()
        # The activity is read first, so that if the child is found waiting, the output and modes
        # that are read next are complete.
        may_inspect = relay.wants_activity(keys) and not self._is_terminal_behind
        activity = child.activity() if may_inspect else None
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
        # Save the history and paint before the child gets a line and can act on it.
        self._save_history()
        self._paint(may_postpone=not keys and (bool(output) or self._is_paint_pending))
        self.unshown_output = b""
        for effect in relay.effects():
            self._carry_out(effect)
        child.input.write()
        for work in self._observers.after_step:
            work()

    def _read_output(self) -> bytes:
        """Read a batch of the child's output.

        When there is a lot, the previous batch is written to the terminal between reads, while the
        pty fills up again.
        """
        child = self._child
        terminal = self._terminal
        pieces = [child.read_output(_FULL_READ)]
        if len(pieces[0]) >= _FULL_READ:
            with terminal.unprocessed():
                while len(pieces[-1]) >= _FULL_READ and len(pieces) * _FULL_READ < _BATCH:
                    if terminal.backlog:
                        terminal.write_once()
                    pieces.append(child.read_output(_FULL_READ))
        return b"".join(pieces)

    def _paint(self, may_postpone: bool) -> None:
        """Update the screen. With `may_postpone`, skip the edited line if it was drawn just now."""
        start = self._clock()
        self._is_paint_pending = may_postpone and start < self._next_paint
        self._relay.paint(with_line=not self._is_paint_pending)
        if not self._is_paint_pending:
            spent = self._clock() - start
            self._next_paint = start + min(spent / _PAINTING_SHARE, _LONGEST_DELAY)
        self._jobs.flush()

    def _carry_out(self, effect: Effect) -> None:
        """Do one thing that the relay has asked for, after writing any input queued before it."""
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
            case SignalChild(signal.SIGINT | signal.SIGQUIT as number, True) if (
                self._child.shares_our_group
            ):
                self._jobs.signal_own_job(number)  # That reaches the commands that it runs, too.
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
                self._step(has_output=True, keys=b"")  # The child may have tidied up the screen.
                self._jobs.suspend()
                # Under -X, a child that stops its process group sends us SIGTSTP as well.
                forwarded = FORWARDED - {signal.SIGTSTP}
            elif number == signal.SIGWINCH:
                self._resize()
            elif number == signal.SIGCONT:
                self._jobs.retake_terminal()
        return [number for number in numbers if number in forwarded]

    def _resize(self) -> None:
        """Adapt the display to the terminal's new size, and pass the change on to the child."""
        self._jobs.resize()
        number = self._relay.translate_signal(signal.SIGWINCH)
        if number:
            self._child.copy_size()
        if number != signal.SIGWINCH:
            self._child.send_signal(number)
