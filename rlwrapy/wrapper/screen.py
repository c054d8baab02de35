"""The child's output on the terminal, and the prompt that the editor is drawn after."""

import time
from collections.abc import Callable

from .. import View
from ..terminal.display import Display
from ..text import decode, encode, visible, without_escapes
from .clues import paste_mode_after
from .cooking import Cook
from .hooks import Hooks, rewritten
from .options import Options
from .tail import Tail, split_unfinished

_LONGEST_HELD_LINE = 4096
_REACTION_TIME = 0.1


class Screen:
    flush: Callable[[], None]

    def __init__(self, options: Options, display: Display, hooks: Hooks) -> None:
        self._options, self.display, self._hooks = options, display, hooks
        self._cook = Cook(options, hooks)
        self._shown, self._unfiltered = Tail(), Tail()
        self._held = b""  # the start of a sequence or character or, in patient mode, of a line
        self._cooked: str | None = None
        self._prompt_to_repeat = ""
        self._repeated: str | None = None  # shown for the child, whose cursor is at its start
        self.cook_deadline: float | None = time.monotonic() + self._cook.delay
        self.listeners: list[Callable[[bytes], None]] = []  # get output while we are editing

    @property
    def prompt(self) -> str:
        return (self._repeated or self._shown.text) if self._cooked is None else self._cooked

    def expect_new_prompt(self) -> None:
        """If the child does not soon start a new line, repeat its prompt on one.

        An interrupted Readline stays on the old line, with its cursor over the prompt.
        """
        self._prompt_to_repeat = self.prompt
        self.cook_deadline = time.monotonic() + _REACTION_TIME

    def output(self, data: bytes, is_direct: bool) -> None:
        if b"\n" in data:
            self._prompt_to_repeat = ""
        data, self._held = self._held + data, b""
        if not is_direct:
            data, self._held = split_unfinished(data)
            line_start = data.rfind(b"\n") + 1
            if self._cook.is_patient and len(data) - line_start < _LONGEST_HELD_LINE:
                data, self._held = data[:line_start], data[line_start:] + self._held
        self._pass_on(data, is_direct)
        if self._prompt_to_repeat:
            return
        self.cook_deadline = None
        if self._cook.is_wanted and not is_direct:
            self.cook_deadline = time.monotonic() + self._cook.delay
            if self._cook.is_certain(self._unfiltered.text):
                self.cook()
                self.keep_prompt()

    def _pass_on(self, data: bytes, is_direct: bool) -> None:
        self._unfiltered.add(data, self.display.columns)
        if not is_direct:
            if self._hooks.output:
                data = self._rewritten(data)
            for listener in self.listeners:
                listener(data)
        if data:
            self.write(data)

    def _rewritten(self, data: bytes) -> bytes:
        result = encode(rewritten(self._hooks.output, decode(data)) or "")
        return data if result == data else _with_returns(result)

    def write(self, data: bytes) -> None:
        """Put bytes on the screen as the child's own are, under the editor."""
        display, self._cooked, self._repeated = self.display, None, None
        display.hide()
        display.write(data)
        self._shown.add(data, display.columns)
        display.rest_on(self._shown.text)
        if b"\x1b" in data:
            display.is_in_paste_mode = paste_mode_after(data, display.is_in_paste_mode)

    def cook(self) -> None:
        """Take the unfinished line for a prompt, if that has not been done since it changed."""
        is_due, self.cook_deadline = self.cook_deadline is not None, None
        if self._prompt_to_repeat:
            self._repeat_prompt()
        elif is_due and self._cook.is_wanted:
            self._cook_line()

    def _repeat_prompt(self) -> None:
        prompt, self._prompt_to_repeat = self._prompt_to_repeat, ""
        # The child will draw its next line from wherever it believes the cursor to be.
        went_back = without_escapes(self._shown.text).endswith("\r")
        self.write(encode("\r\n" + prompt + "\r" * went_back))
        self._repeated = prompt if went_back else None

    def _cook_line(self) -> None:
        line, self._held = split_unfinished(self._held)
        self._unfiltered.add(line, self.display.columns)
        if line:
            for listener in self.listeners:
                listener(line)
        cooked = self._cook.cooked(self._unfiltered.text)
        if line and cooked is None:
            self.write(line)
        elif line:
            self._slip_under(line)
        self._cooked = cooked

    def _slip_under(self, line: bytes) -> None:
        """Add to the unfinished line without drawing it: it shows once it is uncooked."""
        self._shown.add(line, self.display.columns)
        self.display.come_to_rest_on(self._shown.text)

    def keep_prompt(self, typed: str = "") -> None:
        """Leave the prompt on screen as it is shown now, and after it `typed`, as if echoed."""
        if self._cooked is not None:
            self.display.settle(View(self._cooked))
            self._shown.replace(self._cooked)
            self.display.rest_on(self._shown.text)
            self._cooked = None
        self.display.hide()
        if typed:
            rows = (visible(row.expandtabs()) for row in typed.split("\n"))
            self.write(encode((self._repeated or "") + "\r\n".join(rows)))

    def uncook(self) -> None:
        """Show the child's output just as it came."""
        self._prompt_to_repeat = ""
        held, self._held, self._cooked, self.cook_deadline = self._held, b"", None, None
        self._pass_on(held, is_direct=True)
        self.display.hide()

    def print(self, text: str) -> None:
        """Show lines of plain text above the prompt."""
        self.display.erase()
        self.display.write(encode("".join(visible(row) + "\r\n" for row in text.split("\n"))))

    def interject(self, text: str) -> None:
        """Write a filter's own output where the prompt is, at once: a pager may follow it."""
        lines, newline, rest = text.rpartition("\n")
        self.display.erase()
        self.display.write(_with_returns(encode(lines + newline)))
        self.flush()
        if rest:
            self._shown.replace(rest + self._shown.text)
            self.display.come_to_rest_on(self._shown.text)

    def fail(self, message: str) -> None:
        """Say why the session ends, under everything else."""
        self.uncook()
        self.write(b"\r\n" * bool(without_escapes(self._shown.text)))
        self.complain(message)

    def complain(self, message: str) -> None:
        self.print(f"rlwrapy: {visible(message)}")

    def warn(self, message: str) -> None:
        if not self._options.no_warnings:
            self.complain(message)


def _with_returns(data: bytes) -> bytes:
    """What the child's tty does to its newlines, for text that did not come through there."""
    return data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
