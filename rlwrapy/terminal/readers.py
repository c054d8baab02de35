"""The two ways to get one line: edited on a terminal, or plainly from anything else."""

from __future__ import annotations

import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress

from ..editor.editor import Editor
from ..editor.events import Accepted, EndOfInput, Output
from ..text import decode, encode, visible
from ..textfile import write_all
from .display import Display, bind_tty_keys
from .modes import SIGNAL_KEYS, special_key
from .signals import DISRUPTIVE, Interception
from .tty import Terminal, TerminalGone
from .waiting import is_readable

_IDLE_INTERVAL = 0.1


def _read_waiting(fd: int) -> bytes | None:
    """What waits on `fd`, up to a line's end; None at the end of input.

    It goes byte by byte, because what follows the line may be meant for another reader.
    """
    data = bytearray()
    while not data.endswith((b"\r", b"\n")) and is_readable(fd):
        try:
            byte = os.read(fd, 1)
        except BlockingIOError:
            break
        except OSError:
            byte = b""
        if not byte:
            return bytes(data) or None
        data += byte
    return bytes(data)


class PlainReader:
    def __init__(self, input_fd: int, output_fd: int) -> None:
        self._input_fd, self._output_fd = input_fd, output_fd
        self._unread = bytearray()

    @property
    def timeout(self) -> float | None:
        return 0 if b"\n" in self._unread else None

    def begin(self, prompt: str, text: str, prompt_shown: bool) -> None:
        if not prompt_shown:
            self.print(prompt.replace("\x01", "").replace("\x02", ""))

    def feed(self, data: bytes | None) -> str | None:
        if data is None:
            data = b"" if b"\n" in self._unread else _read_waiting(self._input_fd)
        if data is None and not self._unread:
            raise EOFError
        self._unread += b"\n" if data is None else data
        line, newline, rest = self._unread.partition(b"\n")
        if not newline:
            return None
        self._unread = rest
        return decode(bytes(line))

    def print(self, text: str) -> None:
        write_all(self._output_fd, encode(text))


class TerminalReader:
    def __init__(self, editor: Editor, terminal: Terminal) -> None:
        self._editor, self._terminal = editor, terminal
        self._display = Display(editor, terminal.size(editor.environ))
        self.signals: list[int] = []  # to intercept while a line is being read
        self.erase_empty_line = False
        self._interception = Interception(self._around_signal)
        self._is_reading = self._is_hidden = self._has_bound_keys = False
        self._last_key_time = self._last_idle_time = 0.0
        self._size: tuple[int, int] | None = None  # as the host has set it

    @property
    def timeout(self) -> float | None:
        editor, now = self._editor, time.monotonic()
        if editor.keyboard.pending:
            return 0
        deadlines = [self._last_idle_time + _IDLE_INTERVAL] if editor.hooks.idle else []
        if editor.timeout is not None:
            deadlines.append(self._last_key_time + editor.timeout)
        return max(min(deadlines) - now, 0) if deadlines else None

    def begin(self, prompt: str, text: str, prompt_shown: bool) -> None:
        editor = self._editor
        self._is_reading, self._is_hidden = True, False
        self._interception.open(self.signals)
        with self._interception.postponed():
            self._take_terminal()
        if not self._has_bound_keys:
            bind_tty_keys(editor, self._terminal.original)
            self._has_bound_keys = True
        self._display.rest_on(prompt if prompt_shown else "")
        self._measure()
        editor.start(prompt, text)
        self._refresh()
        for hook in list(editor.hooks.pre_input):
            hook(editor)
        self._refresh()
        self._last_idle_time = time.monotonic()

    def feed(self, data: bytes | None) -> str | None:
        editor, display, now = self._editor, self._display, time.monotonic()
        if data is None:
            data = b"" if editor.keyboard.pending else _read_waiting(self._terminal.input_fd)
        if data is None:
            editor.emit(Accepted(editor.line.text) if editor.line.text else EndOfInput())
        elif data:
            editor.feed(data)
            self._last_key_time = self._last_idle_time = now
        else:
            self._pass_time(now)
        while (event := editor.next_event()) is not None:
            if isinstance(event, EndOfInput):
                self.end(on_new_row=False)
                raise EOFError
            if isinstance(event, Accepted):
                self._is_hidden |= self.erase_empty_line and not event.line
                self.end()
                return event.line
            with self._interception.postponed():
                display.perform(event)
        self._refresh()
        return None

    def _pass_time(self, now: float) -> None:
        editor = self._editor
        if editor.timeout is not None and now >= self._last_key_time + editor.timeout:
            self._last_key_time = now
            editor.expire()
        if now >= self._last_idle_time + _IDLE_INTERVAL:
            self._last_idle_time = now
            for hook in list(editor.hooks.idle):
                hook(editor)

    def end(self, on_new_row: bool = True) -> None:
        if not self._is_reading:
            return
        self._is_reading = False
        with self._interception.postponed():
            try:
                self._release_terminal(on_new_row)
            finally:
                self._interception.close()

    def set_hidden(self, is_hidden: bool) -> None:
        self._is_hidden = is_hidden
        self._refresh()

    def resize(self, size: tuple[int, int] | None = None) -> None:
        self._size = size
        with self._interception.postponed():
            self._measure()
        self._refresh()

    def print(self, text: str) -> None:
        with self._interception.postponed():
            self._display.perform(Output(text, keep_line=False))
            self._flush()
        self._refresh()

    def _measure(self) -> None:
        self._display.resize(self._size or self._terminal.size(self._editor.environ))

    def _refresh(self) -> None:
        if self._terminal.is_taken:
            with self._interception.postponed():
                if self._is_hidden:
                    self._display.erase()
                else:
                    self._display.show()
                self._flush()

    def _flush(self) -> None:
        with suppress(TerminalGone):  # the next read reports the end of input
            self._terminal.show(self._display.take_drawing())
            self._terminal.drain()

    def _take_terminal(self) -> None:
        self._terminal.take(kernel_keys=True, eight_bit=self._editor.settings.input_meta)
        self._display.set_modes(editing=True)

    def _release_terminal(self, on_new_row: bool, farewell: str = "") -> None:
        if not self._terminal.is_taken:
            return
        display = self._display
        try:
            if self._is_hidden:
                display.erase()
            elif on_new_row:
                display.leave_line()
            else:
                display.settle(self._editor.view())
            display.write(encode(farewell))
        finally:
            display.rest_on("")
            display.set_modes(editing=False)
            self._flush()
            self._terminal.release()

    def _around_signal(self, number: int, deliver: Callable[[], None]) -> None:
        if number == signal.SIGWINCH:
            self.resize()
        if number not in DISRUPTIVE or not self._terminal.is_taken:
            deliver()
            return
        editor, role = self._editor, SIGNAL_KEYS.get(number, "")
        key = special_key(self._terminal.original, role) * editor.settings.echo_control_characters
        with self._interception.postponed():
            self._release_terminal(on_new_row=not role, farewell=visible(decode(key)))
        deliver()
        if self._is_reading:
            self._take_terminal()
            if number == signal.SIGINT:
                self._display.write(b"\r\n")
                editor.discard_input()
                editor.start(editor.prompt)
            self._measure()
            self._refresh()
