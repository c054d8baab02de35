"""A model terminal, tty and child on a virtual clock. By itself it is the bare terminal."""

import heapq
import itertools
import signal

from tests.simulation.children import CURSOR_QUERY, CURSOR_REPORT, READ, Computing, Interrupted
from tests.simulation.tty import Tty

MOST_STEPS = 200_000


class Machine:
    """With `rng`, the terminal's bytes are split at random.

    The child blocks in its reads, unless it polls every `nap` seconds or is a `watcher`, which
    takes all input at once and uses it later.
    """

    def __init__(self, rng=None, nap=None, watcher=False, is_xnu=False):
        self.rng, self.tty, self.now = rng, Tty(is_xnu), 0.0
        self.nap, self.watcher = nap, watcher
        self.screen, self.keys = bytearray(), bytearray()
        self.is_child_reading = self.is_child_computing = False
        self._agenda, self._order, self._line_is_free_at = [], itertools.count(), 0.0
        self._child = self._wish = None
        self._taken, self._is_poll_due = bytearray(), False

    def after(self, seconds, action):
        heapq.heappush(self._agenda, (self.now + seconds, next(self._order), action))

    def send(self, data):
        """The terminal sends this, after whatever it is in the middle of."""
        time = max(self.now, self._line_is_free_at)
        while data:
            size = self.some_of(len(data))
            self.after(time - self.now, lambda piece=data[:size]: self.keys.extend(piece))
            data, time = data[size:], time + (self.rng.choice((1e-6, 0.002)) if self.rng else 1e-6)
        self._line_is_free_at = time

    def start(self, child):
        self._child = child
        self._resume(next(child))
        return self

    def run(self, until=lambda: False, seconds=None):
        """Until the condition holds, the time has passed, or all has come to rest."""
        if seconds is not None:
            end = self.now + seconds
            self.after(seconds, lambda: None)
            until = lambda: self.now >= end  # noqa: E731
        for _ in range(MOST_STEPS):
            if not self.turn(until):
                return self
        raise AssertionError("it does not come to rest")

    def turn(self, until):
        """False if there is nothing more to do."""
        self.tty.write(self.keys)
        self.keys.clear()
        self.feed_child()
        self.show(self.tty.output)
        self.tty.output.clear()
        return not until() and self.next_event()

    def next_event(self, latest=None):
        """Let the next thing happen. False if there is none by then."""
        if not self._agenda or (latest is not None and self._agenda[0][0] > latest):
            return False
        time, _, action = heapq.heappop(self._agenda)
        self.now = max(time, self.now)
        action()
        self.feed_child()
        return True

    def show(self, data):
        start = max(len(self.screen) - len(CURSOR_QUERY) + 1, 0)
        self.screen += data
        for _ in range(self.screen.count(CURSOR_QUERY, start)):
            self.after(0.003, lambda: self.send(CURSOR_REPORT))

    def some_of(self, size):
        is_split = self.rng and size > 1 and self.rng.random() < 0.4
        return self.rng.randint(1, size) if is_split else size

    def feed_child(self, is_polling=False):
        if signal.SIGINT in self.tty.signals and self._child:
            self.tty.signals.remove(signal.SIGINT)
            self._taken.clear()
            self._resume(self._child.throw(Interrupted))
        unread = self.tty.readable
        if self.watcher:
            self._taken += unread
            unread.clear()
            unread = self._taken
        if self.nap and not is_polling:
            if self.is_child_reading and unread and not self._is_poll_due:
                self._is_poll_due = True
                self.after(self.nap - self.now % self.nap, self._poll)
            return
        while self.is_child_reading and unread:
            self._resume(self._child.send(unread.pop(0)))

    def _poll(self):
        self._is_poll_due = False
        self.feed_child(is_polling=True)

    def _resume(self, wish):
        self.is_child_reading, self.is_child_computing = wish is READ, isinstance(wish, Computing)
        self._wish = token = object()
        if wish is not READ:
            self.after(wish, lambda: self._wish is token and self._resume(next(self._child)))
