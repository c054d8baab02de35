"""Model programs. Each is a generator that yields a time to be busy for, or READ for a byte."""

from tests.simulation import tty as modes

READ = "read"
CURSOR_QUERY, CURSOR_REPORT = b"\x1b[6n", b"\x1b[7;3R"


class Interrupted(Exception):
    pass


class Child:
    """Reads one line in each of the ways that `plan` names, and keeps them in `lines`."""

    def __init__(self, tty, plan, delay):
        self._tty, self._plan, self._delay = tty, plan, delay
        self.lines = []

    def run(self):
        while True:
            try:
                yield self._delay()
                way = self._plan[len(self.lines)] if self._plan[len(self.lines) :] else "line"
                self.lines.append((yield from getattr(self, way)()))
                yield self._delay()
                self._tty.set_modes(modes.COOKED)
                self._tty.print(b"\x1b[1mok\x1b[0m\n")
            except Interrupted:
                self._tty.set_modes(modes.COOKED)
                self._tty.print(b"\n")

    def _prompt(self, new_modes, prompt, discards_input=False):
        self._tty.set_modes(new_modes, discards_input)
        yield self._delay()
        self._tty.print(prompt)
        yield self._delay()

    def _read_line(self):
        line = bytearray()
        while (byte := (yield READ)) != 10:
            line.append(byte)
        return bytes(line)

    def line(self):
        yield from self._prompt(modes.COOKED, b"> ")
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
        for wanted in CURSOR_REPORT:
            assert (yield READ) == wanted, "the child got something else for its query"
        line = bytearray()
        while (byte := (yield READ)) != 10:
            if byte == 3:
                raise Interrupted
            line.append(byte)
        return bytes(line)

    def readline(self, prompt=b"rl> "):
        """TAB completes, ( and z are bound, and other controls edit."""
        yield from self._prompt(modes.READLINE, prompt)
        line = bytearray()
        while (byte := (yield READ)) not in (10, 13):
            if byte == 0x16:
                text = bytes([(yield READ)])
            elif byte == 0x1B:
                text = yield from self._read_paste()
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

    def _read_paste(self):
        text = bytearray()
        while not text.endswith(b"\x1b[201~"):
            text.append((yield READ))
        assert text.startswith(b"[200~"), "the child's editor got a stray sequence"
        return bytes(text[5:-6])
