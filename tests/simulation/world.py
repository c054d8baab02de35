"""The relay between a model terminal and a model child, on a virtual clock."""

import heapq
import itertools
import signal

from rlwrapy import Editor
from rlwrapy.terminal.display import Display
from rlwrapy.wrapper.extensions.hooks import Hooks
from rlwrapy.wrapper.relay.delivery.entries import Keeper
from rlwrapy.wrapper.relay.events import Activity, DiscardInput, Look, SignalChild, Write
from rlwrapy.wrapper.relay.output.screen import Screen
from rlwrapy.wrapper.relay.relay import Relay
from rlwrapy.wrapper.settings.arguments import parse_arguments
from rlwrapy.wrapper.settings.options import Options
from tests.simulation.children import CURSOR_QUERY, CURSOR_REPORT, READ, Interrupted
from tests.simulation.tty import COOKED, Tty

MOST_STEPS = 200_000


class World:
    """Does for the relay what the real loop does. With `rng`, all bytes are split at random."""

    def __init__(
        self, *flags, rng=None, is_output_piped=False, sees_processes=True, first_modes=COOKED
    ):
        self.rng, self.tty, self.now = rng, Tty(), 0.0
        self._sees_processes = sees_processes
        self.screen, self.log = bytearray(), bytearray()
        self.history, self.words, self.effects = [], [], []
        self.has_pager = self.has_job = self.is_child_polling = False
        options = Options(["demo"], parse_arguments(list(flags))[0])
        self.editor, self.hooks = Editor(environ={"TERM": "xterm"}), Hooks()
        self.editor.bind(r"\t", "tab-insert")
        self._display = Display(self.editor, (24, 80))
        self.drawn = screen = Screen(options, self._display, self.hooks, self.now)
        screen.listeners.append(self.log.extend)
        self.relay = Relay(
            options,
            self.editor,
            screen,
            self.hooks,
            first_modes,
            Keeper(self.history.append, self.words.append),
            is_output_piped=is_output_piped,
        )
        self.editor.start()
        self._agenda, self._order = [], itertools.count()
        self._keys, self._signals, self._line_is_free_at = bytearray(), [], 0.0
        self._child, self.is_child_reading, self._nap = None, False, None

    # What happens

    def after(self, seconds, action):
        heapq.heappush(self._agenda, (self.now + seconds, next(self._order), action))

    def send(self, data):
        """The terminal sends this, after whatever it is in the middle of."""
        time = max(self.now, self._line_is_free_at)
        while data:
            size = self._some_of(len(data))
            self.after(time - self.now, lambda piece=data[:size]: self._keys.extend(piece))
            data, time = data[size:], time + (self.rng.choice((1e-6, 0.002)) if self.rng else 1e-6)
        self._line_is_free_at = time

    def signal(self, number):
        self._signals.append(number)

    def start(self, child):
        self._child = child
        self._resume(next(child))
        return self

    # Running

    def run(self, until=lambda: False, seconds=None):
        """Until the condition holds, the time has passed, or all has come to rest."""
        if seconds is not None:
            end = self.now + seconds
            self.after(seconds, lambda: None)
            until = lambda: self.now >= end  # noqa: E731
        for _ in range(MOST_STEPS):
            self._feed_child()
            deadline = self.relay.deadline
            is_due = deadline is not None and deadline <= self.now
            if is_due or self._keys or self._signals or self.tty.output:
                self._step()
            elif until():
                return self
            elif self._agenda and (deadline is None or self._agenda[0][0] <= deadline):
                time, _, action = heapq.heappop(self._agenda)
                self.now = max(time, self.now)
                action()
            elif deadline is not None:
                self.now = deadline
            else:
                return self
        raise AssertionError("the loop does not come to rest")

    def _step(self):
        activity = self._activity() if self.relay.wants_activity else None
        size = len(self.tty.output) if activity else self._some_of(len(self.tty.output))
        output, keys, signals = bytes(self.tty.output[:size]), bytes(self._keys), self._signals
        del self.tty.output[:size], self._keys[:]
        self._signals = []
        if self.relay.deadline is None and not (output or signals):
            self._show(self.relay.early_echo(keys, self.tty.modes))
        look = Look(self.tty.modes, activity, self.has_job, self.has_pager)
        effects = self.relay.step(self.now, look, output=output, signals=signals, keys=keys)
        self.relay.paint()
        self._show(self._display.take_drawing().data)
        for effect in effects:
            self._carry_out(effect)
        self.now += 1e-5

    def _activity(self):
        if self.tty.readable:
            return Activity.BEHIND
        if not self._sees_processes:
            return Activity.ASLEEP
        if self.is_child_reading:
            return Activity.READING
        return Activity.NAPPING if self.is_child_polling else Activity.BUSY

    def _show(self, data):
        start = max(len(self.screen) - len(CURSOR_QUERY) + 1, 0)
        self.screen += data
        for _ in range(self.screen.count(CURSOR_QUERY, start)):
            self.after(0.003, lambda: self.send(CURSOR_REPORT))

    def _carry_out(self, effect):
        self.effects.append(effect)
        if isinstance(effect, Write):
            self.tty.write(effect.data)
        elif isinstance(effect, DiscardInput):
            self.tty.discard_input()
        elif isinstance(effect, SignalChild):
            self.tty.signals.append(effect.number)

    def _feed_child(self):
        if signal.SIGINT in self.tty.signals and self._child:
            self.tty.signals.remove(signal.SIGINT)
            self._resume(self._child.throw(Interrupted))
        while self.is_child_reading and self.tty.readable:
            self._resume(self._child.send(self.tty.readable.pop(0)))

    def _resume(self, wish):
        self.is_child_reading, self._nap = wish is READ, (nap := object())
        if wish is not READ:
            self.after(wish, lambda: self._nap is nap and self._resume(next(self._child)))

    def _some_of(self, size):
        is_split = self.rng and size > 1 and self.rng.random() < 0.4
        return self.rng.randint(1, size) if is_split else size
