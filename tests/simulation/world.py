"""The real loop and relay, put between the model terminal and the model child."""

import signal
from contextlib import nullcontext
from types import SimpleNamespace

from rlwrapy import Editor
from rlwrapy.terminal.display import Display
from rlwrapy.wrapper.editing.log import Log
from rlwrapy.wrapper.extensions.hooks import Hooks
from rlwrapy.wrapper.relay.events import Activity, DiscardInput, SignalChild, SignalOwnJob, Write
from rlwrapy.wrapper.relay.output.screen import Screen
from rlwrapy.wrapper.relay.relay import Relay
from rlwrapy.wrapper.settings.arguments import parse_arguments
from rlwrapy.wrapper.settings.options import Options
from rlwrapy.wrapper.system.loop import Loop
from tests.simulation.machine import Machine
from tests.simulation.tty import COOKED

KEYS, CHILD, SIGNALS = "keys", "child", "signals"  # in place of descriptors
CALL_TIME = 1e-5  # of a system call, during which the child goes on


def honest(world):
    if world.watcher:
        return Activity.WATCHING
    if world.is_child_reading and world.nap:
        return Activity.UNKNOWN
    if world.is_child_reading:
        return Activity.READING
    return Activity.COMPUTING if world.is_child_computing else Activity.ASLEEP


def blind(world):
    return Activity.UNKNOWN


class Paused(Exception):
    """Takes us out of the loop's wait."""


class World(Machine):
    """`view` says what the system makes of the child."""

    def __init__(self, *flags, view=honest, is_output_piped=False, first_modes=COOKED, **machine):
        super().__init__(**machine)
        self.view, self.effects, self.signals = view, [], []
        self.has_pager = self.has_job = False
        options = Options(["demo"], parse_arguments(list(flags))[0])
        self.editor, self.hooks = Editor(environ={"TERM": "xterm"}), Hooks()
        self.editor.bind(r"\t", "tab-insert")
        self.display = Display(self.editor, (24, 80))
        self.drawn = screen = Screen(options, self.display, self.hooks, self.now)
        self.keeper = keeper = Keeper()
        self.history, self.file, self.log = keeper.history, keeper.file, keeper.logged
        screen.listeners.append(keeper.log.write)
        self.relay = relay = Relay(
            options,
            self.editor,
            screen,
            self.hooks,
            first_modes,
            keeper,
            self.now,
            is_output_piped=is_output_piped,
        )
        self.editor.start()
        system = System(self)
        self._loop = Loop(
            options,
            relay,
            ModelChild(self),
            system,
            system,
            system,
            SimpleNamespace(fd=None, waiting=()),  # no work in the background
            keeper.save,
            clock=lambda: self.now,
            wait_for=self._wait_for,
        )

    def signal(self, number):
        self.signals.append(number)

    def finish(self, has_succeeded=True):
        self.relay.finish(self.now, bytes(self.tty.output), 0 if has_succeeded else 1)
        self.show(self.display.take_drawing().data)
        self.keeper.log.finish()
        self.keeper.save()
        return self

    def turn(self, until):
        self._until = until
        try:
            self._loop.turn()
        except Paused:
            return False
        return True

    def spend_a_moment(self):
        end = self.now + CALL_TIME
        while self.rng and self.next_event(end):
            pass
        self.now = end

    def _wait_for(self, readers, writers, timeout):
        deadline = None if timeout is None else self.now + timeout
        self.feed_child()
        while True:
            has_news = self.tty.output or self.tty.has_flushed
            waiting = {KEYS: self.keys, CHILD: has_news, SIGNALS: self.signals}
            if (ready := [each for each in readers if waiting.get(each)]) or timeout == 0:
                return ready, []
            if self._until():
                raise Paused
            if not self.next_event(deadline):
                if deadline is None:
                    raise Paused
                self.now = deadline
                return [], []


class ModelChild:
    fd, returncode, has_backlog = CHILD, None, False

    def __init__(self, world):
        self._world, self._tty, self._queued, self._has_flushed = world, world.tty, [], False

    def activity(self):
        self._world.spend_a_moment()
        return Activity.BEHIND if self._tty.readable else self._world.view(self._world)

    def read_output(self, enough):
        self._world.spend_a_moment()
        self._has_flushed |= self._tty.has_flushed
        self._tty.has_flushed = False
        is_cut = not self._world.is_child_reading  # it may be in the middle of writing
        output = self._tty.output
        data = bytes(output[: self._world.some_of(len(output)) if is_cut else None])
        del output[: len(data)]
        return data

    def take_flush(self):
        has_flushed, self._has_flushed = self._has_flushed, False
        return has_flushed

    def modes(self):
        self._world.spend_a_moment()
        return self._tty.modes

    @property
    def foreground_job(self):
        return 2 if self._world.has_job else None

    def is_in_pager(self, modes):
        return self._world.has_pager

    def queue(self, data):
        self._queued.append(data)
        self._world.effects.append(Write(data))

    def write_queued(self):
        if self._queued:
            self._world.spend_a_moment()
            self._tty.write(b"".join(self._queued))
            self._queued.clear()

    def discard_input(self):
        self._world.effects.append(DiscardInput())
        self._tty.discard_input()

    def send_signal(self, number, to_foreground=False):
        self._world.effects.append(SignalChild(number, to_foreground))
        self._tty.signals.append(number)


class System:
    """The loop's terminal, signals and jobs."""

    input_fd, output_fd, backlog, fd, has_news = KEYS, None, b"", SIGNALS, False

    def __init__(self, world):
        self._world = world

    def read(self):
        keys = bytes(self._world.keys)
        self._world.keys.clear()
        return keys

    def unprocessed(self):
        return nullcontext()

    def take(self):
        signals, self._world.signals = self._world.signals, []
        return signals

    def flush(self):
        self._world.show(self._world.display.take_drawing().data)

    def signal_own_job(self, number):
        self._world.effects.append(SignalOwnJob(number))

    def stop_child(self, tells_child):
        self._world.effects.append((signal.SIGSTOP, tells_child))

    def suspend(self):
        pass


class Keeper:
    """`history` can be recalled. `file` and `logged` are on disk."""

    def __init__(self):
        self.history, self.words, self.file, self.logged = [], [], [], bytearray()
        self._unsaved = []
        self.log = Log(self.logged.extend)
        self.conceal, self.hold_log = self.log.conceal, self.log.hold

    def clear_suspects(self):
        pass

    def suspect(self, text):
        pass

    def remember(self, entry, whole):
        self.history.append(entry)
        self.words.append(whole)

    def store(self, entry):
        self._unsaved.append(entry)

    def is_unstored(self, entry):
        return entry in self.history and entry not in self.file

    def save(self):
        self.file += self._unsaved
        self._unsaved.clear()
