"""Reading lines with an editor: blocking, under asyncio, or from a host's own loop."""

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
    """An editor on a pair of descriptors. If input is no terminal, lines are read plainly.

    Without an `editor`, one is made that obeys the user's inputrc.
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
        self._edited: TerminalReader | None = None
        if os.isatty(self._input_fd):
            self._edited = TerminalReader(editor, Terminal(self._input_fd, output_fd))
            if catch_signals:
                self._edited.signals += DISRUPTIVE
            if catch_resize:
                self._edited.signals.append(signal.SIGWINCH)
            self._edited.erase_empty_line = erase_empty_line
        self._reader = self._edited or PlainReader(self._input_fd, output_fd)

    def fileno(self) -> int:
        """The descriptor to watch for input."""
        return self._input_fd

    def read_line(self, prompt: str = "", text: str = "", *, timeout: float | None = None) -> str:
        """One line, without its newline. Raises EOFError, or TimeoutError."""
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
        """As `read_line`, while other tasks run. It can be cancelled, and so given a timeout."""
        from .async_wait import until_readable  # asyncio is slow to import

        try:
            self.begin(prompt, text)
            while (line := self.feed()) is None:
                await until_readable(self._input_fd, self.timeout)
            return line
        finally:
            self.end()

    def begin(self, prompt: str = "", text: str = "", *, prompt_shown: bool = False) -> None:
        """Take the terminal and show a prompt. With `prompt_shown`, the caller has printed it."""
        self.end()
        for stream in (sys.stdout, sys.stderr):
            with suppress(AttributeError, OSError, ValueError):
                stream.flush()
        self._reader.begin(prompt, text, prompt_shown)

    def feed(self, data: bytes | None = None) -> str | None:
        """Act on `data`, or on whatever input waits; never block. Call it after `timeout`, too.

        Returns the line once it is finished, with the terminal given back. Raises EOFError.
        """
        return self._reader.feed(data)

    @property
    def timeout(self) -> float | None:
        """The longest that a host may wait for input before it calls `feed` anyway."""
        return self._reader.timeout

    def end(self) -> None:
        """Give the terminal back, leaving any unfinished line in `editor.line`."""
        if self._edited:
            self._edited.end()

    def hide(self) -> None:
        """Take the prompt and the line off the screen, so that the host can write."""
        if self._edited:
            self._edited.set_hidden(True)

    def show(self) -> None:
        """Draw the editor as it is now."""
        if self._edited:
            self._edited.set_hidden(False)

    def resize(self, size: tuple[int, int] | None = None) -> None:
        """Redraw for a new number of (rows, columns); by default, the terminal's."""
        if self._edited:
            self._edited.resize(size)

    def print(self, text: str) -> None:
        """Write a line, escape codes and all, above the one being edited. Any thread may."""
        self._reader.print(text + "\n")
