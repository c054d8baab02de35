"""Model programs. Each is a generator that yields a time to be busy for, or READ for a byte."""

import re

from tests.simulation import tty as modes

READ = "read"
CURSOR_QUERY, CURSOR_REPORT = b"\x1b[6n", b"\x1b[7;3R"


class Interrupted(Exception):
    pass


class Computing(float):
    """A time in which the child does not sleep."""


class Child:
    """Reads one line in each of the ways that `plan` names, and keeps them in `lines`."""

    def __init__(self, machine, plan, delay):
        self._machine, self._tty, self._plan, self._delay_at = machine, machine.tty, plan, delay
        self.lines, self.times = [], []

    def _delay(self, moment):
        return self._delay_at(len(self.lines), moment)

    def run(self):
        while True:
            try:
                yield self._delay("before")
                way = self._plan[len(self.lines)] if self._plan[len(self.lines) :] else "line"
                self.lines.append((yield from getattr(self, way)()))
                self.times.append(self._machine.now)
                yield self._delay("after")
                self._tty.set_modes(modes.COOKED)
                self._tty.print(b"\x1b[1mok\x1b[0m\n")
            except Interrupted:
                self._tty.set_modes(modes.COOKED)
                self._tty.print(b"\n")

    def _prompt(self, new_modes, prompt, discards_input=False):
        self._tty.set_modes(new_modes, discards_input)
        yield self._delay("modes")
        self._tty.print(prompt)
        yield Computing(self._delay("prompt"))

    def _read_line(self):
        line = bytearray()
        while (byte := (yield READ)) != 10:
            if byte == modes.EOF_MARK:
                return b"<end of file>"
            line.append(byte)
        return bytes(line)

    def line(self):
        yield from self._prompt(modes.COOKED, b"> ")
        return (yield from self._read_line())

    def unprompted(self):
        return (yield from self._read_line())

    def password(self, discards_input=False):
        yield from self._prompt(modes.NO_ECHO, b"Secret: ", discards_input)
        return (yield from self._read_line())

    def getpass(self):
        return self.password(discards_input=True)

    def echoed_password(self):
        yield from self._prompt(modes.COOKED, b"PIN: ")
        return (yield from self._read_line())

    def keys(self):
        yield from self._prompt(modes.CBREAK, b"key? ")
        return (yield from self._read_line())

    def keys_without_signals(self):
        """As linenoise: it asks where the cursor is, and takes Ctrl-C for a key."""
        yield from self._prompt(modes.RAW, b"ln> " + CURSOR_QUERY)
        heard = bytearray()
        while not heard.endswith(CURSOR_REPORT):
            heard.append((yield READ))
        line = heard.removesuffix(CURSOR_REPORT)
        if 10 in line:
            return b"<typed ahead of the report>"
        while (byte := (yield READ)) != 10:
            if byte == 3:
                raise Interrupted
            line.append(byte)
        return bytes(line)

    def readline(self, prompt=b"rl> "):
        """M-* completes, C-u empties the line, and (, z and other controls are bound."""
        yield from self._prompt(modes.READLINE, prompt)
        line = bytearray()
        while (byte := (yield READ)) not in (10, 13):
            if byte == 0x16:
                text = bytes([(yield READ)])
            elif byte == 0x1B:
                text = yield from self._read_sequence()
            elif byte == 0x15:
                self._tty.print(b"\b" * len(line) + b"\x1b[K")
                line, text = bytearray(), b""
            else:
                text = b"<command>" if byte < 32 or byte in b"(z\x7f" else bytes([byte])
            line += text
            self._tty.print(text)
        self._tty.print(b"\n")
        return bytes(line)

    def readline_with_paste(self):
        line = yield from self.readline(b"\x1b[?2004hrl> ")
        self._tty.print(b"\x1b[?2004l\r")
        return line

    def readline_password(self):
        return self.readline(b"PIN: ")

    def _read_sequence(self):
        keys = bytearray()
        while not re.fullmatch(rb"(?s)\*|\[F|\[200~.*\x1b\[201~|\[[0-9;]*R", keys):
            keys.append((yield READ))
        if keys == b"*":
            yield self._delay("completing")
            return b"plete "
        return bytes(keys[5:-6])
