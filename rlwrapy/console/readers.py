"""The two ways to get one line: edited on a terminal, or plainly from anything else."""

from __future__ import annotations

import signal
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

from ..editor.editor import Editor
from ..editor.events import Accepted, EndOfInput, Event, Output
from ..editor.view import View, replace_text
from ..render.display import Display, bind_tty_keys
from ..terminal.capabilities import TerminalAnswers
from ..terminal.modes import SIGNAL_KEYS, echoes, special_key
from ..terminal.tty import Terminal, TerminalGone
from ..text import decode, encode, visible
from ..textfile import write_all
from .input_reader import read_pasted, read_waiting
from .signals import DISRUPTIVE, Signal, SignalGuard

_IDLE_INTERVAL = 0.1
_NEVER_TYPED = 1 << 16  # characters in a line


class PlainReader:
    def __init__(self, input_fd: int, output_fd: int) -> None:
        self._input_fd, self._output_fd = input_fd, output_fd
        self._lines: deque[bytes] = deque()
        self._unfinished = bytearray()
        self._output_lock = threading.RLock()

    @property
    def timeout(self) -> float | None:
        return 0 if self._lines else None

    def begin(self, prompt: str, text: str, prompt_shown: bool) -> None:
        if not prompt_shown:
            self.print(prompt.replace("\x01", "").replace("\x02", ""))

    def feed(self, data: bytes | None) -> str | None:
        if data is None:
            data = b"" if self._lines else read_waiting(self._input_fd)
        if data is None and not self._unfinished:
            raise EOFError
        *ends, rest = (b"\n" if data is None else data).split(b"\n")
        for end in ends:
            self._lines.append(bytes(self._unfinished) + end)
            self._unfinished.clear()
        self._unfinished += rest
        return decode(self._lines.popleft()) if self._lines else None

    def print(self, text: str) -> None:
        with self._output_lock:
            write_all(self._output_fd, encode(text))


class TerminalReader:
    """Any thread may print. Commands and handlers run without the lock, so they may wait for it."""

    def __init__(self, editor: Editor, terminal: Terminal) -> None:
        self._editor, self._terminal = editor, terminal
        self._display = Display(editor, terminal.size(editor.environ), TerminalAnswers())
        self.signals: list[int] = []  # to intercept while a line is being read
        self.erase_empty_line = False
        self.hides_from_handlers = True
        self._interception = SignalGuard(self._around_signal)
        self._screen_lock = threading.RLock()
        self._editing_thread: int | None = None  # the one that is changing the editor just now
        self._is_reading = self._is_hidden = self._has_bound_keys = False
        self._echoes = True  # whether the tty did when the line began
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
        self._wait_for_foreground()
        with self._editing():
            with self._drawing():
                self._take_terminal()
                self._echoes = echoes(self._terminal.original)
                self._display.rest_on(prompt if prompt_shown else "")
                self._measure()
                if "\r" in prompt.partition("\n")[0] and not prompt_shown:
                    self._display.write(b"\r")  # the cursor may be anywhere in its row
            if not self._has_bound_keys:
                bind_tty_keys(editor, self._terminal.original)
                self._has_bound_keys = True
            editor.start(prompt, text)
            self._refresh()
            for hook in list(editor.hooks.pre_input):
                hook(editor)
        self._refresh()
        self._last_idle_time = time.monotonic()

    def feed(self, data: bytes | None) -> str | None:
        editor = self._editor
        if data is None:
            data = b"" if editor.keyboard.pending else self._read()
        with self._editing():
            if data is None:
                editor.emit(Accepted(editor.line.text) if editor.line.text else EndOfInput())
            elif data:
                editor.feed(data)
                self._last_key_time = self._last_idle_time = time.monotonic()
            else:
                self._pass_time(time.monotonic())
            while (event := editor.next_event()) is not None:
                if isinstance(event, EndOfInput):
                    self.end(on_new_row=False)
                    raise EOFError
                if isinstance(event, Accepted):
                    if self.erase_empty_line and not event.line:
                        self._is_hidden = True
                    self.end()
                    return event.line
                self._perform(event)
        self._refresh()
        return None

    def _read(self) -> bytes | None:
        fd = self._terminal.input_fd
        if self._editor.wants_literal_key or len(self._editor.line) > _NEVER_TYPED:
            return read_pasted(fd, self._editor.wants_literal_key) or read_waiting(fd)
        return read_waiting(fd)

    def _perform(self, event: Event) -> None:
        if self._echoes or not isinstance(event, Output):  # a listing would give a secret away
            with self._drawing():
                self._display.perform(event)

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
        with self._drawing():
            self._is_reading = False
            try:
                if self._terminal.is_taken:
                    self._leave(on_new_row)
            finally:
                self._interception.close()

    def set_hidden(self, is_hidden: bool) -> None:
        self._is_hidden = is_hidden
        self._refresh()

    def resize(self, size: tuple[int, int] | None = None) -> None:
        self._size = size
        with self._drawing():
            self._measure()
        self._refresh()

    def print(self, text: str) -> None:
        with self._drawing():
            self._display.perform(Output(text, keep_line=False))
            self._flush()
            self._refresh()

    @contextmanager
    def _drawing(self) -> Iterator[None]:
        """Keep signals and other threads away from the display and the terminal."""
        concealing = nullcontext() if self._echoes else self._editor.showing(_only_the_prompt)
        with self._interception.postponed(), self._screen_lock, concealing:
            yield

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """Keep other threads from drawing a line that is half changed. Refresh afterwards."""
        outer = self._editing_thread
        try:
            with self._screen_lock:
                self._editing_thread = threading.get_ident()
            yield
        finally:
            self._editing_thread = outer

    def _measure(self) -> None:
        self._display.resize(self._size or self._terminal.size(self._editor.environ))

    def _refresh(self) -> None:
        with self._drawing():
            if not self._terminal.is_taken:
                return
            if self._is_hidden:
                self._display.erase()
            elif self._editing_thread in (None, threading.get_ident()):
                self._display.show()
            self._flush()

    def _flush(self) -> None:
        with suppress(TerminalGone):  # the next read reports the end of input
            self._terminal.show(self._display.take_drawing())
            self._terminal.drain()

    def _wait_for_foreground(self) -> None:
        """Done with signals let through, so that a job in the background can be killed."""
        while not self._terminal.is_taken and not self._terminal.wait_for_foreground():
            pass

    def _take_terminal(self) -> None:
        self._terminal.take(kernel_keys=True, eight_bit=self._editor.settings.input_meta)
        self._display.set_modes(editing=True)

    def _release_terminal(self) -> None:
        self._display.set_modes(editing=False)
        self._flush()
        self._terminal.release()

    def _leave(self, on_new_row: bool, farewell: str = "") -> None:
        """Draw the line for good, and give the terminal back."""
        display = self._display
        try:
            if self._is_hidden:
                display.erase()
            elif on_new_row and self._echoes:
                display.leave_line()
            else:
                display.settle(self._editor.view())
            display.write(encode(farewell))
        finally:
            display.rest_on("")
            self._release_terminal()

    def _around_signal(self, arrived: Signal) -> None:
        if arrived.number == signal.SIGWINCH:
            self.resize()
        if arrived.number not in DISRUPTIVE or not self._terminal.is_taken:
            arrived.deliver()
        elif arrived.has_own_handler:
            self._run_handler(arrived)
        else:
            self._take_default_action(arrived)

    def _run_handler(self, arrived: Signal) -> None:
        """The line is off the screen meanwhile, since the handler may print."""
        with self._drawing():
            if self.hides_from_handlers:
                self._display.erase()
                self._flush()
            # A handler may exit without unwinding, so it gets a sane terminal. A timer's does
            # not: it comes so often that the tty would echo some of the keys.
            if arrived.number != signal.SIGALRM:
                self._release_terminal()
        try:
            arrived.deliver()
        except BaseException:
            if self._is_reading:
                with self._drawing():
                    self._leave(on_new_row=False)
            raise
        self._resume()

    def _take_default_action(self, arrived: Signal) -> None:
        """End the program, raise KeyboardInterrupt, or stop until the shell lets us go on."""
        role = SIGNAL_KEYS.get(arrived.number, "")
        shows_key = self._echoes and self._editor.settings.echo_control_characters
        key = special_key(self._terminal.original, role) if shows_key else b""
        with self._drawing():
            self._leave(on_new_row=not role, farewell=visible(decode(key)))
        arrived.deliver()
        self._resume()

    def _resume(self) -> None:
        if self._is_reading and not self._terminal.is_taken:
            with suppress(TerminalGone):  # the next read reports the end of input
                self._wait_for_foreground()
                with self._drawing():
                    self._take_terminal()
                    self._measure()
        self._refresh()


def _only_the_prompt(editor: Editor, view: View) -> None:
    view.prompt, view.below = editor.prompt, []  # a search shows its text in the prompt
    replace_text(view, "")
