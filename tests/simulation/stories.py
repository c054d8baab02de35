"""Random sessions. Each is told twice, with us and on a bare tty, and the two are compared.

At length: python -m tests.simulation.stories --runs 1000000 [--first SEED]
"""

import argparse
import random
import signal
from concurrent.futures import ProcessPoolExecutor

from rlwrapy.wrapper.relay.events import Activity
from tests.simulation.children import Child, Computing
from tests.simulation.machine import Machine
from tests.simulation.world import World, blind, honest

SECRET_WAYS = {"password", "getpass", "echoed_password", "readline_password"}
RACING_WAYS = {"getpass", "keys_without_signals"}
CASTS = [
    ([], ["line", "line", "password", "getpass"]),
    ([], ["line", "unprompted", "password"]),
    ([], ["line", "password", "keys"]),
    (["-a"], ["line", "getpass", "readline", "readline_with_paste"]),
    (["-a"], ["line", "password", "keys_without_signals"]),
    (["-aPIN:"], ["line", "readline", "echoed_password", "readline_password"]),
]
QUICK = [0] * 12 + [2e-5] * 12 + [0.001] * 8 + [0.02] * 4
SLOW = [*QUICK, 0.07, 0.07, 0.3, 0.6, 1.5]
LIES = [Activity.ASLEEP, Activity.COMPUTING, Activity.UNKNOWN, Activity.WATCHING]
WORDS = ["a", "z", "(", " ", "é", "日", "!!", "b;"]
REPLIES = [b"\x1b]11;rgb:0/0/0\x1b\\", b"\x1bP>|T\x1b\\", b"\x1b[?1;2c", b"\x1b_Gi=1;OK\x1b\\"]
SECRET_LETTERS = "QWXY"  # in nothing else that is written
BOUND, BOUND_WHILE_COMPUTING = 1.0, 10.2  # by which a line may be later than without us


class Plot:
    """What the child is like, and the lines that it is to get."""

    def __init__(self, seed):
        self.seed, rng = seed, random.Random(seed)
        self.flags, self.ways = rng.choice(CASTS)
        self.plan = [rng.choice(self.ways) for _ in range(rng.randint(1, 5))]
        self.delays = rng.choice([QUICK, SLOW])
        self.lie = rng.choice(LIES)
        self.view = rng.choice([honest, honest, honest, blind, self.stubborn, self.fickle])
        self.reader = rng.choice([{}, {}, {}, {"nap": rng.choice([0.02, 0.15, 0.5])}])
        if not self.flags and "keys" not in self.ways and rng.random() < 0.3:
            self.reader = {"watcher": True}
        self.is_vi = rng.random() < 0.2
        # A lie about a child with an editor can hold up a line with a tab, or have it misframed.
        self._is_printable = bool(self.flags) and self.view not in (honest, blind)
        self._words = WORDS if self._is_printable else [*WORDS, "\t"]
        self.lines = [self._line(rng, number, way) for number, way in enumerate(self.plan)]

    def stubborn(self, world):
        return self.lie

    def fickle(self, world):
        return world.rng.choice(LIES)

    @property
    def is_easy(self):
        """Whether we can see all that is needed, in time, to do better than the bare tty."""
        return self.view is honest and self.delays is QUICK and not self.reader

    def delay(self, *moment):
        rng = random.Random(repr((self.seed, moment)))
        return rng.choice([float, Computing])(rng.choice(self.delays))

    def _line(self, rng, number, way):
        if way in SECRET_WAYS:
            return "".join(rng.choices(SECRET_LETTERS, k=4))
        if rng.random() < 0.002 and not self._is_printable:
            return f"{number}" + "a" * 5000
        return f"{number}" + "".join(rng.choices(self._words, k=rng.randint(0, 3)))


class Telling:
    """A person enters the plot's lines. The same choices are made with us and without."""

    def __init__(self, plot, machine):
        self.plot, self.machine, self.rng = plot, machine, random.Random(-plot.seed)
        self.is_wrapped = isinstance(machine, World)
        self.child = Child(machine, plot.plan, plot.delay)
        self.typed, self.awaited, self.prompted, self.group_of = [], [], [], []
        self.has_shown_secret, self.signals_sent = False, 0
        self.has_interrupted = False
        self.can_edit = not {"keys", "keys_without_signals"} & set(plot.ways)
        self.is_chatty = not plot.flags and self.rng.random() < 0.3

    def tell(self):
        rng, plot, entered = self.rng, self.plot, 0
        self.machine.start(self.child.run())
        must_wait = True
        while entered < len(plot.lines):
            count = rng.randint(1, len(plot.lines) - entered)
            manner = rng.choice([self._type, self._paste, self._paste_in_brackets])
            is_long = len(plot.lines[entered]) > 100
            if (manner == self._paste and count == 1) or (manner == self._type and is_long):
                manner = self._paste_in_brackets
            group = range(entered, entered + (1 if manner == self._type else count))
            # Nobody types a password before it is asked for, or expects it to be hidden then.
            if rng.random() < 0.5 or must_wait or plot.plan[entered] in SECRET_WAYS:
                if not self._wait_for_prompt(entered):
                    break
                self._maybe_interrupt(entered)
                self.awaited.append(entered)
                self.prompted += group
            self.group_of += [len(set(self.group_of))] * len(group)
            manner(group)
            # What is pasted ahead of getpass may be thrown away, and the rest then goes astray.
            must_wait = "getpass" in plot.plan[entered + 1 : group.stop]
            entered = group.stop
        self.machine.run()
        return self

    def _wait_for_prompt(self, number):
        def is_there():
            is_idle = self.machine.is_child_reading and not self.machine.tty.readable
            return is_idle and len(self.child.lines) == number

        self.machine.run(until=is_there)
        self._pause()
        self.machine.run(until=is_there)
        return is_there()

    def _pause(self):
        rng, machine = self.rng, self.machine
        reply = rng.choice(REPLIES)
        if rng.random() < 0.03 and self.can_edit and self.is_wrapped:
            machine.send(reply)
        if rng.random() < 0.02 and self.is_wrapped:
            self.signals_sent += 1
            machine.signal(signal.SIGUSR1)
        if self.is_chatty and rng.random() < 0.2:
            machine.after(rng.random() / 10, lambda: machine.tty.print("\nnews 日\x1b[K".encode()))
        machine.run(seconds=rng.choice((0.13, 0.2)))

    def _maybe_interrupt(self, number):
        if self.rng.random() < 0.1 and self.plot.plan[number] != "keys":
            self.has_interrupted = True
            self._press(*self.plot.lines[number][:3].replace("\t", "t"), "\x03")
            self.machine.run(seconds=0.6)
            self._wait_for_prompt(number)

    def _press(self, *bursts, bare=None):
        """Without us, the person sends `bare` in their place."""
        for keys, bare_keys in zip(bursts, bare or bursts, strict=True):
            self.machine.send((keys if self.is_wrapped else bare_keys).encode())
            self._pause()

    def _type(self, group):
        rng, line = self.rng, self.plot.lines[group[0]]
        way = self.plot.plan[group[0]]
        can_edit = self.can_edit and group[0] in self.prompted and way not in SECRET_WAYS
        enter = rng.choice("\r\r\n")
        style = rng.choice(["keys", "keys", "clumps", "edited", "tab"])
        if style != "clumps" or way != "unprompted":  # or else it cannot be told from a paste
            self.typed += group
        if style == "clumps":
            cut = rng.randint(1, len(line))
            self._press(line[:cut], line[cut:] + enter)
        elif style == "edited" and can_edit:
            to_start = ["\x1b", "", "", "", "", "0i"] if self.plot.is_vi else ["\x1b[H"]
            keys = [*line[1:], "x", "\x7f", *to_start, line[0], enter]
            self._press(*keys, bare=[*[""] * (len(keys) - 1), line + enter])
        elif style == "tab" and can_edit and "readline" in way and (self.machine.nap or 0) < 0.2:
            keys = [*"com", "\x14", "\x15", *line, enter]  # it completes, and we think again
            self._press(*keys, bare=["", "", "", "", "", *line, enter])
        else:
            self._press(*line, enter)

    def _text(self, group):
        ending = self.rng.choice(["\r", "\n"])
        return ending.join(self.plot.lines[number] for number in group), ending

    def _paste(self, group):
        text, ending = self._text(group)
        self._press(*([text + ending] if self.rng.random() < 0.7 else [text, "\r"]))

    def _paste_in_brackets(self, group):
        # The editor shows what is pasted, and cannot know that a later line is a password.
        self.has_shown_secret |= any(self.plot.plan[number] in SECRET_WAYS for number in group[1:])
        text = self._text(group)[0]
        self._press(f"\x1b[200~{text}\x1b[201~", "\r", bare=["", text + "\r"])

    @property
    def right_lines(self):
        """How many lines the child has read as they were meant, up to the first that it has not."""
        pairs = zip(self.child.lines, self.plot.lines, strict=False)
        wrong = (at for at, (read, meant) in enumerate(pairs) if read != meant.encode())
        return next(wrong, min(len(self.child.lines), len(self.plot.lines)))

    @property
    def first_race(self):
        """The first line whose fate hangs on timing: it is entered ahead of a flush or a query,
        or has a tab and may be read by another than the editor for which it is quoted."""
        plot = self.plot
        for number, (way, line) in enumerate(zip(plot.plan, plot.lines, strict=True)):
            is_quoted = "\t" in line and plot.flags and plot.reader
            if number not in self.awaited and (way in RACING_WAYS or is_quoted):
                return number
        return len(plot.plan)


class Story:
    def __init__(self, seed):
        self.plot = plot = Plot(seed)
        self.world = world = World(
            "-r",
            "-D0",
            "--child-completion",
            "--history-expansion=off",
            *plot.flags,
            view=plot.view,
            rng=random.Random(seed),
            **plot.reader,
        )
        if plot.is_vi:
            world.editor.configure('set editing-mode vi\n"\\t": tab-insert')
        world.editor.bind(r"\C-t", "complete")
        self.seen_by_hooks = []
        for hooks in world.hooks.input, world.hooks.output, world.hooks.history:
            hooks.append(lambda text: self.seen_by_hooks.append(text) or text)
        self.ours = Telling(plot, world).tell()
        self.bare = Telling(plot, Machine(random.Random(seed), **plot.reader)).tell()

    def check(self):
        world = self.world
        assert world.relay.deadline is None, "something still waits"
        assert world.tty.signals == [signal.SIGUSR1] * self.ours.signals_sent
        world.finish()
        self._check_against_bare()
        self._check_secrets()
        if self.ours.can_edit and self.ours.right_lines == len(self.plot.lines):
            self._check_history()

    def _check_against_bare(self):
        plot, ours, bare = self.plot, self.ours, self.bare
        fair = min(bare.right_lines, bare.first_race)
        assert ours.right_lines >= fair, (plot.lines, ours.child.lines)
        if plot.is_easy and "keys" not in plot.ways:
            assert ours.right_lines == len(plot.lines), (plot.lines, ours.child.lines)
        is_misled = plot.view == plot.stubborn and plot.lie is Activity.COMPUTING
        has_editor = any(way.startswith(("readline", "keys_")) for way in plot.plan)
        bound = BOUND_WHILE_COMPUTING if is_misled and has_editor else BOUND
        for number in range(fair):
            lateness = ours.child.times[number] - bare.child.times[number]
            assert lateness <= bound * (ours.group_of[number] + 1), (number, lateness)

    def _check_secrets(self):
        world = self.world
        if self.ours.right_lines < len(self.plot.lines):
            return  # a password has gone astray, so that the child never asked for it
        places = {"file": "".join(world.file)}
        if "keys" not in self.plot.ways:  # which pass through unread, whatever the tty then echoes
            places["log"] = world.log.decode(errors="replace")
        if self.plot.is_easy and "log" in places and not self.ours.is_chatty:
            places["history"] = "".join(world.history + world.words)
            if not self.ours.has_shown_secret:
                places["hooks"] = "".join(self.seen_by_hooks)
                places["screen"] = world.screen.decode(errors="replace")
        assert [name for name, text in places.items() if set(text) & set(SECRET_LETTERS)] == []

    def _check_history(self):
        plot, ours = self.plot, self.ours
        ordinary = [n for n in ours.prompted if plot.plan[n] not in SECRET_WAYS]
        recalled = "\n".join(self.world.history).splitlines()
        stored = "\n".join(self.world.file).splitlines()
        if plot.is_easy and not ours.is_chatty:
            assert [line for line in plot.lines if line in stored] == stored == recalled
            assert [n for n in ordinary if plot.lines[n] not in stored] == []
        typed = [n for n in ordinary if n in ours.typed and "\t" not in plot.lines[n]]
        assert [n for n in typed if plot.lines[n] not in stored] == []
        if not (SECRET_WAYS | RACING_WAYS) & set(plot.plan) and not ours.has_interrupted:
            assert sorted(stored) == sorted(plot.lines), "an ordinary paste is not stored"


def failure(seed):
    try:
        Story(seed).check()
    except AssertionError as error:
        trace = error.__traceback__
        while trace.tb_next:
            trace = trace.tb_next
        return f"seed {seed}: line {trace.tb_lineno} {str(error)[:200]}"
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        seeds = range(options.first, options.first + options.runs)
        failures = list(filter(None, pool.map(failure, seeds, chunksize=200)))
    print(*failures[:20], f"{len(failures)} of {options.runs:,} runs failed", sep="\n")
    return bool(failures)


if __name__ == "__main__":
    raise SystemExit(main())
