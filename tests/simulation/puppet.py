"""A world for testing the relay's rules one by one, with the time-outs that it ships with."""

import termios

import pyte

from rlwrapy.wrapper.relay.events import Write
from tests.simulation import tty
from tests.simulation.world import World

PASTE, END_PASTE = "\x1b[200~", "\x1b[201~"
NO_LNEXT = {termios.VLNEXT: b"\0"}
LIBEDIT = tty.modes(termios.ISIG, keys=tty.KEYS | NO_LNEXT)


class Puppet(World):
    """A world whose child does what the test says, and reads only when it says so."""

    def __init__(self, *flags, modes=tty.COOKED, prompt=b"> ", **options):
        super().__init__(*flags, **options)
        self.becomes(modes, prompt)

    def becomes(self, modes, output=b"", is_reading=True):
        self.tty.set_modes(modes)
        self.is_child_reading = is_reading
        return self.prints(output)

    def sleeps(self, modes=tty.COOKED):
        self.is_child_computing = False
        return self.becomes(modes, is_reading=False)

    def computes(self, modes=tty.COOKED):
        self.is_child_computing = True
        return self.becomes(modes, is_reading=False)

    def prints(self, output):
        self.tty.print(output)
        return self.run(seconds=0.001)

    def feed_child(self):
        if self.is_child_reading and self.tty.readable:
            self.tty.readable.clear()
            self.is_child_reading = self.keeps_reading

    keeps_reading = False

    def gets(self, *bursts, wait=0.02):
        for burst in bursts:
            self.send(burst.encode())
            self.run(seconds=wait)
        return self

    def types(self, keys):
        return self.gets(*keys)

    @property
    def sent(self):
        return b"".join(effect.data for effect in self.effects if isinstance(effect, Write))

    @property
    def shown(self):
        screen = pyte.Screen(80, 24)
        pyte.ByteStream(screen).feed(bytes(self.screen))
        return "\n".join(row.rstrip() for row in screen.display).rstrip().split("\n")


def after_a_line(*flags, **options):
    """The child has read one line, and sleeps on it."""
    world = Puppet(*flags, **options).types("0\r").sleeps()
    world.tty.readable.clear()
    world.effects.clear()
    return world


def quoted(text):
    return "".join("\x16" + character for character in text).encode()


def pasted(text):
    """The keys for pasting a text in brackets, and then pressing Enter."""
    return f"{PASTE}{text}{END_PASTE}", "\r"
