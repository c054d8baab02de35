"""Random sessions, and what must hold in each.

At length: python -m tests.simulation.stories --runs 1000000 [--first SEED]
"""

import argparse
import random
import signal
from concurrent.futures import ProcessPoolExecutor

from tests.simulation.children import Child
from tests.simulation.world import World

SECRET_WAYS = {"password", "getpass", "echoed_password", "readline_password"}
CASTS = [
    ([], ["line", "line", "password", "getpass"]),
    ([], ["line", "password", "keys"]),
    (["-a"], ["line", "getpass", "readline", "readline_with_paste"]),
    (["-a"], ["line", "password", "keys_without_signals"]),
    (["-aPIN:"], ["line", "readline", "echoed_password", "readline_password"]),
]
DELAYS = [0] * 24 + [0.001] * 8 + [0.03] * 4 + [0.07] * 2 + [0.6]
WORDS = ["a", "z", "(", " ", "\t", "é", "日", "!!", "b;"]
REPLIES = [b"\x1b]11;rgb:0/0/0\x1b\\", b"\x1bP>|T\x1b\\", b"\x1b[?1;2c", b"\x1b_Gi=1;OK\x1b\\"]
SECRET_LETTERS = "QWXY"  # in nothing else that is written


class Story:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        flags, self.ways = rng.choice(CASTS)
        self.plan = [rng.choice(self.ways) for _ in range(rng.randint(1, 5))]
        self.world = world = World(*flags, rng=rng)
        self.child = Child(world.tty, self.plan, self._delay)
        self.lines = [self._line(number, way) for number, way in enumerate(self.plan)]
        self.to_remember, self.seen_by_hooks = [], []
        self.has_shown_secret, self.signals_sent = False, 0
        for hooks in world.hooks.input, world.hooks.output, world.hooks.history:
            hooks.append(lambda text: self.seen_by_hooks.append(text) or text)
        self.passes_keys = "keys" in self.ways
        self.is_chatty = not flags and rng.random() < 0.3

    def _delay(self):
        return 4 if self.rng.random() < 0.002 else self.rng.choice(DELAYS)

    def _line(self, number, way):
        if way in SECRET_WAYS:
            return "".join(self.rng.choices(SECRET_LETTERS, k=4))
        if self.rng.random() < 0.002:
            return f"{number}" + "a" * 5000
        return f"{number}" + "".join(self.rng.choices(WORDS, k=self.rng.randint(0, 3)))

    def tell(self):
        rng, entered = self.rng, 0
        self.world.start(self.child.run())
        while entered < len(self.lines):
            count = rng.randint(1, len(self.lines) - entered)
            manner = rng.choice([self._type, self._paste, self._paste_in_brackets])
            if manner == self._paste and count == 1:
                manner = self._paste_in_brackets
            if manner == self._type and len(self.lines[entered]) > 100:
                manner = self._paste_in_brackets
            count = 1 if manner == self._type else count
            group = range(entered, entered + count)
            # Nobody types a password before it is asked for, or expects it to be hidden then.
            if not entered or self.plan[entered] in SECRET_WAYS or rng.random() < 0.5:
                self._wait_for_prompt(entered)
                self._maybe_interrupt(entered)
                self.to_remember += [n for n in group if self.plan[n] not in SECRET_WAYS]
            manner(group)
            entered += count
        self.world.run()
        return self

    def _wait_for_prompt(self, number):
        world = self.world
        world.run(until=lambda: len(self.child.lines) == number and world.is_child_reading)
        self._pause()

    def _pause(self):
        rng, world = self.rng, self.world
        if rng.random() < 0.03 and not self.passes_keys and "keys_without_signals" not in self.ways:
            world.send(rng.choice(REPLIES))
        if rng.random() < 0.02:
            self.signals_sent += 1
            world.signal(signal.SIGUSR1)
        if self.is_chatty and rng.random() < 0.2:
            world.after(rng.random() / 10, lambda: world.tty.print("\nnews 日\x1b[K".encode()))
        world.run(seconds=rng.choice((0.13, 0.2)))

    def _maybe_interrupt(self, number):
        if self.rng.random() < 0.1 and self.plan[number] != "keys":
            self._press(*self.lines[number][:3], "\x03")
            self._wait_for_prompt(number)

    def _press(self, *keys):
        for key in keys:
            self.world.send(key.encode())
            self._pause()

    def _type(self, group):
        keys = list(self.lines[group[0]])
        if not self.passes_keys and self.rng.random() < 0.3:
            keys = [*keys[1:], "x", "\x7f", "\x1b[H", keys[0]]
        self._press(*keys, "\r")

    def _text(self, group):
        ending = self.rng.choice(["\r", "\n"] + ["\r\n"] * (not self.passes_keys))
        return ending.join(self.lines[number] for number in group), ending

    def _paste(self, group):
        text, ending = self._text(group)
        self._press(*([text + ending] if self.rng.random() < 0.7 else [text, "\r"]))

    def _paste_in_brackets(self, group):
        # The editor shows what is pasted, and cannot know that a later line is a password.
        self.has_shown_secret |= any(self.plan[number] in SECRET_WAYS for number in group[1:])
        self._press(f"\x1b[200~{self._text(group)[0]}\x1b[201~", "\r")

    def check(self):
        world = self.world
        assert [line.decode(errors="replace") for line in self.child.lines] == self.lines
        assert world.relay.deadline is None and not world.tty.readable
        assert world.tty.signals == [signal.SIGUSR1] * self.signals_sent
        kept = {
            "history": "".join(world.history),
            "words": "".join(world.words),
            "log": world.log.decode(errors="replace"),
            "hooks": "".join(self.seen_by_hooks),
            "screen": "" if self.has_shown_secret else world.screen.decode(errors="replace"),
        }
        assert [name for name, text in kept.items() if set(text) & set(SECRET_LETTERS)] == []
        remembered = "\n".join(world.history).split("\n")
        if not self.passes_keys:  # which are not remembered, and may be a line's first half
            assert [line for line in self.lines if line in remembered] == remembered * bool(
                world.history
            )
            assert [n for n in self.to_remember if self.lines[n] not in remembered] == []


def failure(seed):
    try:
        Story(seed).tell().check()
    except AssertionError as error:
        return f"seed {seed}: line {error.__traceback__.tb_next.tb_lineno} {error}"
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
