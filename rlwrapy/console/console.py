"""This module reads lines with an editor: blocking, under asyncio, or from a program's own loop."""

from __future__ import annotations

import os
import signal
import sys
import time
from contextlib import suppress
from typing import Protocol

from ..editor.editor import Editor
from ..terminal.tty import Terminal
from ..text import visible
from .readers import PlainReader, TerminalReader
from .signals import DISRUPTIVE, wait_for_input


class _File(Protocol):
    def fileno(self) -> int: ...


class Console:
    """A console reads lines from an input descriptor, showing its editor on an output descriptor.

    Call `read_line` or `read_line_async`, or drive it from your own event loop with `begin`, `feed`
    and `end`. If the input is not a terminal, lines are read without editing. Without an `editor`,
    one is created and configured from the user's inputrc.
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
    ) -> None:
        if editor is None:
            editor = Editor()
            for problem in editor.read_inputrc():
                print(f"rlwrapy: {visible(problem)}", file=sys.stderr)
        self.editor = editor
        self._input_fd = input if isinstance(input, int) else input.fileno()
        output_fd = output if isinstance(output, int) else output.fileno()
        self._terminal_reader: TerminalReader | None = None
        if os.isatty(self._input_fd):
            self._terminal_reader = TerminalReader(editor, Terminal(self._input_fd, output_fd))
            if catch_signals:
                self._terminal_reader.signals += DISRUPTIVE
            if catch_resize:
                self._terminal_reader.signals.append(signal.SIGWINCH)
            self._terminal_reader.erase_empty_line = erase_empty_line
        self._reader = self._terminal_reader or PlainReader(self._input_fd, output_fd)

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

        It can be cancelled, so `asyncio.timeout` can give it a timeout.
        """
        from .async_wait import until_readable  # Importing asyncio is slow.

        try:
            self.begin(prompt, text)
            while (line := self.feed()) is None:
                await until_readable(self._input_fd, self.timeout)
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
        self._reader.print(text + "\n")
