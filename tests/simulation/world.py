"""The real loop and the real session's core, put between the model terminal and the model child."""

import shutil
import signal
import tempfile
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

from rlwrapy import HistoryFile
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.config_file import resolve
from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.process.foreground import ForegroundGuard
from rlwrapy.wrapper.process.input_queue import InputQueue
from rlwrapy.wrapper.process.loop import Loop
from rlwrapy.wrapper.relay.events import Activity, DiscardInput, SignalChild, SignalOwnJob, Write
from tests.simulation.machine import Machine
from tests.simulation.tty import COOKED
from tests.support.typist import make_core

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

    def __init__(
        self,
        *flags,
        command="demo",
        view=honest,
        is_output_piped=False,
        first_modes=COOKED,
        **machine,
    ):
        super().__init__(**machine)
        self.view, self.effects, self.signals = view, [], []
        self.has_pager = self.has_job = self.has_discarded_output = False
        self._folder = tempfile.mkdtemp(prefix="simulation-")
        self._history_path = Path(self._folder, "history")
        self._log_path = Path(self._folder, "log")
        files = ["-H", str(self._history_path), "-l", str(self._log_path)]
        settings = parse_arguments([*files, *flags])[0]
        options = Options(command.split(), settings)
        if command != "demo":
            options = resolve(options, settings, warn=print)
        self.child = child = ModelChild(self, first_modes)
        self.core = core = make_core(options, child, now=self.now, is_output_piped=is_output_piped)
        core.history_store.load()
        core.editor.start("", options.pre_given or "")
        self.editor, self.hooks, self.relay = core.editor, core.hooks, core.relay
        self.drawn, self.display = core.screen, core.screen.display
        self.editor.bind(r"\t", "tab-insert")
        system = System(self)
        self._loop = Loop(
            options,
            core.relay,
            child,
            system,
            system,
            system,
            SimpleNamespace(fd=None, waiting=()),  # no work in the background
            core.observers,
            core.history_store.save,
            clock=lambda: self.now,
            wait_for=self._wait_for,
        )

    def __del__(self):
        self.core.close()
        shutil.rmtree(self._folder)

    @property
    def history(self):
        """The entries that can be recalled."""
        return list(self.editor.history)

    @property
    def file(self):
        return HistoryFile(self._history_path).read() if self._history_path.exists() else []

    @property
    def log(self):
        return self._log_path.read_bytes()

    @property
    def words(self):
        return self.core.word_source.words.starting_with("")

    def signal(self, number):
        self.signals.append(number)

    def finish(self, has_succeeded=True):
        self.relay.finish(self.now, bytes(self.tty.output), 0 if has_succeeded else 1)
        self.show(self.display.take_drawing().data)
        self.core.close()
        self.core.history_store.close()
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
    fd, returncode, shares_our_group = CHILD, None, False

    foreground = ForegroundGuard(shares_session=False)

    def __init__(self, world, first_modes):
        self._world, self._tty, self._has_flushed = world, world.tty, False
        self.first_modes = first_modes
        self.input = InputQueue(self, pushes_with_eof=not world.tty.is_xnu)

    def directory(self):
        return "/nonexistent"

    def activity(self):
        self._world.spend_a_moment()
        is_behind = self.input or self._tty.readable
        return Activity.BEHIND if is_behind else self._world.view(self._world)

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
        return self.input.modes()

    def actual_modes(self):
        return self._tty.modes

    def set_modes(self, modes):
        self._tty.set_modes(modes)

    def has_unread_input(self):
        return bool(self._tty.readable)

    @property
    def foreground_job(self):
        return 2 if self._world.has_job else None

    def is_in_pager(self, modes):
        return self._world.has_pager

    def write_some(self, data):
        self._world.spend_a_moment()
        self._world.effects.append(Write(bytes(data)))
        self._tty.write(data)
        return len(data)

    def discard_input(self):
        self._world.effects.append(DiscardInput())
        self.input.discard()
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

    def discard_output(self):
        self._world.has_discarded_output = True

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
