"""This module reads a `Console`'s lines by running its editor on a terminal."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import TYPE_CHECKING

from ..editor.editor import Editor
from ..editor.events import Accepted, EndOfInput, Event, Output
from ..editor.view import View, replace_text
from ..render.display import Display, bind_tty_keys
from ..terminal.capabilities import TerminalAnswers
from ..terminal.modes import SIGNAL_KEYS, echoes, special_key
from ..terminal.tty import Terminal, TerminalGone
from ..text import decode, encode, visible
from .captured_output import UnfinishedLine
from .input_reader import read_pasted, read_waiting
from .signals import DISRUPTIVE, Signal, SignalGuard

if TYPE_CHECKING:
    from .clumps import ClumpDetector

# The idle hooks are called after each period of this many seconds without a key.
_IDLE_INTERVAL = 0.1
# A line with more characters than this is assumed to be a paste, and is read in blocks.
_LONGEST_TYPED_LINE = 1 << 16


class EchoState:
    """This records, for an editor, whether its line is a secret. `Editor.memory` holds it."""

    is_secret = False  # True if the tty had echo off when the line began.


class TerminalReader:
    """This reads lines by running an editor on a terminal, and handles signals meanwhile.

    Any thread may print. Commands and signal handlers run without holding the screen lock, so they
    may wait for a thread that prints.
    """

    def __init__(self, editor: Editor, terminal: Terminal) -> None:
        self._editor = editor
        self._terminal = terminal
        self._display = Display(editor, terminal.size(editor.environ), TerminalAnswers())
        self.signals: list[int] = []  # These are intercepted while a line is being read.
        # If this is True, accepting an empty line erases it and its prompt.
        self.erase_empty_line = False
        # If this is True, the line is erased while one of the program's signal handlers runs.
        self.hides_from_handlers = True
        # If this is set, input passes through it on its way to the editor.
        self.clumps: ClumpDetector | None = None
        # This is True if the program's output goes elsewhere, so that it cannot end our last row.
        self.is_output_redirected = False
        self._unfinished = UnfinishedLine()
        self._signal_guard = SignalGuard(self._around_signal)
        self._screen_lock = threading.RLock()
        # This is the ID of the thread that is changing the editor, if any.
        self._editing_thread: int | None = None
        self._is_reading = False
        self._is_hidden = False
        self._has_bound_keys = False
        self._is_refreshing = False
        self._echo = editor.memory(EchoState)
        self._last_key_time = self._last_idle_time = 0.0
        self._size: tuple[int, int] | None = None  # This is the size that the program set, if any.

    @property
    def timeout(self) -> float | None:
        """Return the seconds until `feed` is due even without input, or None if it never is."""
        editor = self._editor
        now = time.monotonic()
        if editor.keyboard.pending:
            return 0
        deadlines = [self._last_idle_time + _IDLE_INTERVAL] if editor.hooks.idle else []
        if editor.timeout is not None:
            deadlines.append(self._last_key_time + editor.timeout)
        return max(min(deadlines) - now, 0) if deadlines else None

    def begin(self, prompt: str, text: str, prompt_shown: bool) -> None:
        """Put the terminal in editing mode, and start a line with `prompt` and initial `text`."""
        editor = self._editor
        self._is_reading = True
        self._is_hidden = False
        self._signal_guard.open(self.signals)
        self._wait_for_foreground()
        with self._editing():
            with self._drawing():
                self._take_terminal()
                self._echo.is_secret = not echoes(self._terminal.original)
                if self.clumps:
                    self.clumps.begin()
                if self._unfinished.end_row() and not prompt_shown:
                    self._display.write(b"\r\n")
                self._display.rest_on(prompt if prompt_shown else "")
                self._measure()
                if "\r" in prompt.partition("\n")[0] and not prompt_shown:
                    self._display.write(b"\r")  # The cursor may be anywhere in its row.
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
        """Give the editor `data` or the waiting input, and return the line once it is accepted.

        Return None until then. Raises EOFError at the end of input.
        """
        editor = self._editor
        if data is None:
            data = b"" if editor.keyboard.pending else self._read()
        with self._editing():
            if data is None:
                editor.emit(Accepted(editor.line.text) if editor.line.text else EndOfInput())
            elif data:
                editor.feed(self.clumps.prepare(data) if self.clumps else data)
                self._last_key_time = self._last_idle_time = time.monotonic()
            else:
                self._run_timers(time.monotonic())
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
        """Return the waiting input, in blocks during a paste, or None at the end of input."""
        fd = self._terminal.input_fd
        if self._editor.wants_literal_key or len(self._editor.line) > _LONGEST_TYPED_LINE:
            return read_pasted(fd, self._editor.wants_literal_key) or read_waiting(fd)
        return read_waiting(fd)

    def _perform(self, event: Event) -> None:
        """Carry out an editor event, such as a bell or output, on the display."""
        if not (self._echo.is_secret and isinstance(event, Output)):
            # With echo off, output such as a list of matches could reveal a password.
            with self._drawing():
                self._display.perform(event)

    def _run_timers(self, now: float) -> None:
        """Expire the editor's timeout and run the idle hooks, if either is due at `now`."""
        editor = self._editor
        if editor.timeout is not None and now >= self._last_key_time + editor.timeout:
            self._last_key_time = now
            editor.expire()
        if now >= self._last_idle_time + _IDLE_INTERVAL:
            self._last_idle_time = now
            for hook in list(editor.hooks.idle):
                hook(editor)

    def end(self, on_new_row: bool = True) -> None:
        """Stop reading, and restore the terminal's modes and the program's signal handlers."""
        if not self._is_reading:
            return
        with self._drawing():
            self._is_reading = False
            try:
                if self._terminal.is_taken:
                    self._leave(on_new_row)
                self.write("")
            finally:
                self._signal_guard.close()

    def set_hidden(self, is_hidden: bool) -> None:
        """Erase the prompt and the line from the screen, or show them again."""
        self._is_hidden = is_hidden
        self._refresh()

    def resize(self, size: tuple[int, int] | None = None) -> None:
        """Redraw for `size` in (rows, columns), or for the terminal's own size if it is None."""
        self._size = size
        with self._drawing():
            self._measure()
        self._refresh()

    def print(self, text: str) -> None:
        """Print `text` above the line that is being edited. Any thread may call this."""
        with self._drawing():
            self._unfinished.end_row()
            self._display.perform(Output(text, keep_line=False))
            self._flush()
            self._refresh()

    def write(self, text: str) -> None:
        """Write `text`, which may end in the middle of a line. Any thread may call this.

        While a line is being edited, whole lines go above it, and the rest waits for its newline.
        """
        with self._drawing():
            if not self._terminal.is_taken:
                self._display.write(encode(self._unfinished.release(text)))
                self._flush()
            elif lines := self._unfinished.whole_lines(text):
                self.print(lines)

    def finish_output(self) -> None:
        """Print, as a line of its own, any text that `write` is holding back."""
        with self._drawing():
            if self._unfinished.is_held:
                self.write("\n")
            self._unfinished.end_row()  # Later output is not seen here, and may end the row.

    @contextmanager
    def _drawing(self) -> Iterator[None]:
        """Lock the screen and postpone signals for the block, so that it can draw safely.

        If the tty has echo off, the line's text is also kept out of what is drawn.
        """
        is_secret = self._echo.is_secret
        concealing = self._editor.showing(_only_the_prompt) if is_secret else nullcontext()
        with self._signal_guard.postponed(), self._screen_lock, concealing:
            yield

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """Stop other threads from drawing the line while the block is changing it.

        The caller must call `_refresh` afterwards.
        """
        outer = self._editing_thread
        try:
            with self._screen_lock:
                self._editing_thread = threading.get_ident()
            yield
        finally:
            self._editing_thread = outer

    def _measure(self) -> None:
        """Give the display the size that the program set, or else the terminal's size."""
        self._display.resize(self._size or self._terminal.size(self._editor.environ))

    def _refresh(self) -> None:
        """Bring the screen up to date with the editor, if the terminal is in editing mode."""
        with self._drawing():
            # A redisplay hook that prints comes back here, and must not be run again.
            if not self._terminal.is_taken or self._is_refreshing:
                return
            self._is_refreshing = True
            try:
                if self._is_hidden:
                    self._display.erase()
                elif self._editing_thread in (None, threading.get_ident()):
                    self._display.show()
            finally:
                self._is_refreshing = False
            self._flush()

    def _flush(self) -> None:
        """Write all of the display's pending output to the terminal."""
        with suppress(TerminalGone):  # The next read reports the end of input.
            self._terminal.show(self._display.take_drawing())
            self._terminal.drain()

    def _wait_for_foreground(self) -> None:
        """Block until this process is in the terminal's foreground.

        Call this while signals are not postponed, so that a background job can still be killed.
        """
        while not self._terminal.is_taken and not self._terminal.wait_for_foreground():
            pass

    def _take_terminal(self) -> None:
        """Switch the tty and the terminal to the modes that editing needs."""
        self._terminal.take(kernel_keys=True, eight_bit=self._editor.settings.input_meta)
        self._display.set_modes(editing=True)

    def _release_terminal(self) -> None:
        """Restore the modes that the tty and the terminal had before editing."""
        self._display.set_modes(editing=False)
        self._flush()
        self._terminal.release()

    def _leave(self, on_new_row: bool, trailer: str = "") -> None:
        """Draw the line for the last time, write `trailer` after it, and restore the terminal."""
        display = self._display
        try:
            line_end = ""
            if self._is_hidden:
                display.erase()
            elif on_new_row and not self._echo.is_secret:
                display.leave_line()
            else:
                display.settle(self._editor.view())
                line_end = "\r\n" if self.is_output_redirected else ""
            display.write(encode(trailer + line_end))
        finally:
            display.rest_on("")
            self._release_terminal()

    def _around_signal(self, arrived: Signal) -> None:
        """Deliver an intercepted signal, first redrawing or restoring the terminal as needed."""
        if arrived.number == signal.SIGWINCH:
            self.resize()
        if arrived.number not in DISRUPTIVE or not self._terminal.is_taken:
            arrived.deliver()
        elif arrived.has_own_handler:
            self._run_handler(arrived)
        else:
            self._take_default_action(arrived)

    def _run_handler(self, arrived: Signal) -> None:
        """Run the program's own handler for a signal, and then resume editing.

        The line is normally erased meanwhile, because the handler may print.
        """
        with self._drawing():
            if self.hides_from_handlers:
                self._display.erase()
                self._flush()
            # A handler may exit without unwinding the stack, so restore the terminal first.
            # SIGALRM is the exception: it can come so often that the tty would echo some keys.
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
        """Restore the terminal, and let a signal have its default effect.

        That ends the program, raises KeyboardInterrupt, or stops the program until the shell
        continues it.
        """
        role = SIGNAL_KEYS.get(arrived.number, "")
        shows_key = self._editor.settings.echo_control_characters and not self._echo.is_secret
        key = special_key(self._terminal.original, role) if shows_key else b""
        with self._drawing():
            self._leave(on_new_row=not role, trailer=visible(decode(key)))
        arrived.deliver()
        self._resume()

    def _resume(self) -> None:
        """Put the terminal back in editing mode after a signal, and redraw the line."""
        if self._is_reading and not self._terminal.is_taken:
            with suppress(TerminalGone):  # The next read reports the end of input.
                self._wait_for_foreground()
                with self._drawing():
                    self._take_terminal()
                    self._measure()
        self._refresh()


def _only_the_prompt(editor: Editor, view: View) -> None:
    """Change `view` to show the prompt and nothing that was typed. This is for when echo is off."""
    # A search would show what was typed in its own prompt.
    view.prompt = editor.prompt
    view.below = []
    replace_text(view, "")
