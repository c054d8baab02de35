"""A model of the kernel's line discipline, which acts on bytes when they are written."""

import signal
import termios as t

LONGEST_LINE, LONGEST_XNU_LINE = 4095, 1023
EOF_MARK = 0xFF  # no UTF-8 text has this byte
KEYS = {
    t.VINTR: b"\x03", t.VQUIT: b"\x1c", t.VSUSP: b"\x1a", t.VERASE: b"\x7f", t.VKILL: b"\x15",
    t.VWERASE: b"\x17", t.VEOF: b"\x04", t.VLNEXT: b"\x16", t.VSTOP: b"\x13", t.VSTART: b"\x11",
}  # fmt: skip


def modes(local, input=t.ICRNL, keys=KEYS):
    control_keys = [keys.get(index, b"\0") for index in range(t.NCCS)]
    return [input, t.OPOST | t.ONLCR, t.CS8, local, t.B38400, t.B38400, control_keys]


COOKED = modes(t.ICANON | t.ECHO | t.ISIG | t.IEXTEN)
NO_ECHO = modes(t.ICANON | t.ISIG | t.IEXTEN)
CBREAK = modes(t.ISIG)
RAW = modes(0)
READLINE = modes(t.ISIG | t.IEXTEN, input=0, keys={**KEYS, t.VLNEXT: b"\0"})


class Tty:
    """Linux's, or with `is_xnu` that of macOS.

    That one holds a shorter line, echoes the end-of-file character, and leaves it in the queue as
    a mark, at which a reader of single bytes sees an end of file.
    """

    def __init__(self, is_xnu=False):
        self.is_xnu = is_xnu
        self.modes = COOKED
        self.readable = bytearray()
        self.output = bytearray()
        self.signals = []
        self.has_flushed = False
        self._line = bytearray()
        self._is_quoting = False

    def set_modes(self, new, discards_input=False):
        if discards_input:
            self.discard_input()
        if not new[3] & t.ICANON:
            self.readable += self._line
            self._line.clear()
        self.modes = new

    def discard_input(self):
        self.has_flushed = True
        self.readable.clear()
        self._line.clear()

    def print(self, data):
        self.output += data.replace(b"\n", b"\r\n")

    def write(self, data):
        for byte in data:
            self._receive(byte)

    def _receive(self, byte):
        input, local = self.modes[0], self.modes[3]
        is_quoted, self._is_quoting = self._is_quoting, False
        if not is_quoted and byte == 3 and local & t.ISIG:
            self.discard_input()
            self.signals.append(signal.SIGINT)
            self._echo(byte)
            return
        if not is_quoted and byte == 13 and input & t.ICRNL:
            byte = 10
        if not local & t.ICANON:
            self.readable.append(byte)
        elif is_quoted or not self._edits(byte):
            self._echo(byte)
            if len(self._line) < (LONGEST_XNU_LINE if self.is_xnu else LONGEST_LINE):
                self._line.append(byte)

    def _edits(self, byte):
        if byte == 0x16:
            self._is_quoting = True
        elif byte == 0x7F:
            del self._line[-1:]
        elif byte in (0x15, 0x17):
            self._line.clear()
        elif byte == 4 and self.is_xnu:
            self.readable += self._line + bytes([EOF_MARK])
            self._line.clear()
            self.print(b"^D\b\b" * bool(self.modes[3] & t.ECHO))
        elif byte in (4, 10):
            self.readable += self._line + b"\n" * (byte == 10)
            self._line.clear()
            self.print(b"\n" * (byte == 10 and bool(self.modes[3] & t.ECHO)))
        else:
            return False
        return True

    def _echo(self, byte):
        if self.modes[3] & t.ECHO:
            is_control = (byte < 32 and byte != 9) or byte == 127
            self.output += bytes([94, byte ^ 64] if is_control else [byte])
