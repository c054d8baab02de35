"""This module reads lines with an editor: blocking, under asyncio, or from a program's own loop."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Protocol

from ..editor.editor import Editor
from ..terminal.tty import Terminal
from ..text import visible
from .captured_output import capturing
from .plain_reader import PlainReader
from .redirection import drawing_fd
from .signals import DISRUPTIVE, wait_for_input
from .terminal_reader import TerminalReader


class _File(Protocol):
    def fileno(self) -> int: ...


class Console:
    """A console reads lines from an input descriptor, showing its editor on an output descriptor.

    Call `read_line` or `read_line_async`, or drive it from your own event loop with `begin`, `feed`
    and `end`. If the input is not a terminal, lines are read without editing. Without an `editor`,
    one is created and configured from the user's inputrc.

    These keywords switch on features that Readline lacks:

    - `highlight` colours the line. It names a Pygments lexer, and `highlight_style` a style.
    - `suggest` shows the rest of a matching history entry after the cursor.
    - `picker` binds C-x r to a list of history entries that narrows as the user types.
    - `menu` makes TAB offer its matches in a menu.
    - `multiline` makes Enter open a new line until the entry is finished. It names a language, or
      is a function that is given the text and returns True if that is finished.

    Raises ValueError for an unknown language or style.
    """

    def __init__(
        self,
        editor: Editor | None = None,
        *,
        input: int | _File = 0,
        output: int | _File = 1,
        catch_signals: bool = True,
        catch_resize: bool = True,
        erase_empty_line: bool = False,
        highlight: str | None = None,
        highlight_style: str | None = None,
        suggest: bool = False,
        picker: bool = False,
        menu: bool = False,
        multiline: str | Callable[[str], bool] | None = None,
    ) -> None:
        self.editor = Editor() if editor is None else editor
        self._input_fd = input if isinstance(input, int) else input.fileno()
        is_finished = None
        clumps = None
        if suggest or picker or menu or (highlight, multiline) != (None, None):
            from . import features  # A plain console starts sooner without them.

            features.add_features(
                self.editor,
                highlight=highlight,
                highlight_style=highlight_style,
                suggest=suggest,
                picker=picker,
                menu=menu,
                multiline=multiline,
            )
            if multiline is not None:
                from .clumps import ClumpDetector

                is_finished = features.finish_check(multiline)
                clumps = ClumpDetector(self._input_fd, self.editor)
        if editor is None:  # The inputrc comes last, because it may bind the features' commands.
            for problem in self.editor.read_inputrc():
                print(f"rlwrapy: {visible(problem)}", file=sys.stderr)
        self._catches_signals = catch_signals
        output_fd = output if isinstance(output, int) else output.fileno()
        self._drawing_fd = output_fd
        self._terminal_reader: TerminalReader | None = None
        if os.isatty(self._input_fd):
            self._drawing_fd = drawing_fd(self._input_fd, output_fd, owner=self)
            terminal = Terminal(self._input_fd, self._drawing_fd)
            self._terminal_reader = TerminalReader(self.editor, terminal)
            if catch_signals:
                self._terminal_reader.signals += DISRUPTIVE
            if catch_resize:
                self._terminal_reader.signals.append(signal.SIGWINCH)
            self._terminal_reader.erase_empty_line = erase_empty_line
            self._terminal_reader.clumps = clumps
            self._terminal_reader.is_output_redirected = self._drawing_fd != output_fd
        plain_reader = PlainReader(self._input_fd, output_fd, is_finished)
        self._reader = self._terminal_reader or plain_reader
        # What the program prints follows a redirection, though the line stays on the terminal.
        self._printer = self._reader if self._drawing_fd == output_fd else plain_reader

    def fileno(self) -> int:
        """Return the descriptor to watch for input."""
        return self._input_fd

    def read_line(self, prompt: str = "", text: str = "", *, timeout: float | None = None) -> str:
        """Show `prompt`, let the user edit `text`, and return the line without its newline.

        Raises EOFError at the end of input, and TimeoutError after `timeout` seconds.
        """
        deadline = None if timeout is None else time.monotonic() + timeout
        try:
            self.begin(prompt, text)
            while (line := self.feed()) is None:
                left = None if deadline is None else deadline - time.monotonic()
                if left is not None and left <= 0:
                    raise TimeoutError(f"no line within {timeout} seconds")
                waits = [wait for wait in (left, self.timeout) if wait is not None]
                wait_for_input(self._input_fd, min(waits, default=None))
            return line
        finally:
            self.end()

    async def read_line_async(self, prompt: str = "", text: str = "") -> str:
        """Read a line as `read_line` does, while other asyncio tasks run.

        Ctrl-C raises KeyboardInterrupt in the task that awaits this. It can be cancelled, so
        `asyncio.timeout` can give it a timeout.
        """
        from .async_wait import InputWaiter  # Importing asyncio is slow.

        self.end()  # This puts back the program's signal handlers, if a read is under way.
        waiter = InputWaiter(self._input_fd, self.end)
        with waiter.catching_ctrl_c() if self._catches_signals else nullcontext():
            try:
                self.begin(prompt, text)
                while (line := self.feed()) is None:
                    await waiter.wait(self.timeout)
                return line
            finally:
                self.end()

    def begin(self, prompt: str = "", text: str = "", *, prompt_shown: bool = False) -> None:
        """Start reading a line: put the terminal in editing mode, and show `prompt` and `text`.

        Pass `prompt_shown` if the caller has already printed the prompt.
        """
        self.end()
        for stream in (sys.stdout, sys.stderr):
            with suppress(AttributeError, OSError, ValueError):
                stream.flush()
        self._reader.begin(prompt, text, prompt_shown)

    def feed(self, data: bytes | None = None) -> str | None:
        """Process `data`, or else whatever input is waiting, without blocking.

        Return the line once it is finished, with the terminal restored, and None until then. Call
        this when input arrives, and also when `timeout` has passed. Raises EOFError at the end of
        input.
        """
        return self._reader.feed(data)

    @property
    def timeout(self) -> float | None:
        """Return the most seconds to wait for input before calling `feed`, or None for no limit."""
        return self._reader.timeout

    def end(self) -> None:
        """Stop reading and restore the terminal, leaving any unfinished line in `editor.line`."""
        if self._terminal_reader:
            self._terminal_reader.end()

    def hide(self) -> None:
        """Erase the prompt and the line from the screen, so that the program can write there."""
        if self._terminal_reader:
            self._terminal_reader.set_hidden(True)

    def show(self) -> None:
        """Draw the prompt and the line in their current state, undoing `hide`."""
        if self._terminal_reader:
            self._terminal_reader.set_hidden(False)

    def resize(self, size: tuple[int, int] | None = None) -> None:
        """Redraw for a new size in (rows, columns), which by default is read from the terminal."""
        if self._terminal_reader:
            self._terminal_reader.resize(size)

    def print(self, text: str) -> None:
        """Print `text`, with any escape codes, as a line above the one being edited.

        Any thread may call this.
        """
        self._printer.print(text + "\n")

    @contextmanager
    def capture_print(self) -> Iterator[None]:
        """Within the block, make plain `print()` write above the line that is being edited.

        This replaces `sys.stdout` and `sys.stderr`, if they lead to the console's terminal.
        """
        if (reader := self._terminal_reader) is None:
            yield
            return
        try:
            with capturing(self._drawing_fd, reader.write):
                yield
        finally:
            reader.finish_output()
