"""Writes the child's output to the terminal, and tracks the prompt that the editor follows."""

import re
from collections.abc import Callable, Sequence

from ....editor.view import Style, View
from ....render.display import Display
from ....render.prompt import pen_after
from ....render.styles import Styles
from ....render.terminal_features import TerminalFeatures
from ....text import decode, encode, visible, without_escapes
from ...config.options import Options
from ...extensions.hooks import SessionHooks, rewritten
from ..observers import Observers
from .echo import Chunk
from .last_line import LastLine, split_unfinished
from .prompt_rewriting import PromptRewriter

_LONGEST_HELD_LINE = 4096
_REACTION_TIME = 0.1
_MOVES_RIGHT = rb"\A(?:\x1b\[[0-9]*C)+"


class Screen:
    """Writes the child's output, and keeps track of the prompt that the editor is drawn after."""

    def __init__(
        self,
        options: Options,
        display: Display,
        features: TerminalFeatures,
        styles: Styles,
        colours_of: Callable[[str], Sequence[Style]],
        hooks: SessionHooks,
        observers: Observers,
        now: float,
    ) -> None:
        """Make a screen. `colours_of` returns the colours in which a sent line is echoed."""
        self.display = display
        self.features = features
        self.styles = styles
        self._colours_of = colours_of
        self._hooks = hooks
        self._observers = observers
        self._is_quiet = options.no_warnings
        self._cook = PromptRewriter(options, hooks)
        self._shown = LastLine()
        self._unfiltered = LastLine()
        # This is an unfinished escape sequence or character or, in patient mode, line.
        self._held = b""
        # This is the prompt as options and hooks have rewritten it. rlwrap calls that cooking.
        self._cooked: str | None = None
        self._prompt_to_repeat = ""
        self._is_ahead_of_child = False  # True if we have redrawn a prompt that it takes as erased.
        self._has_own_row = False  # True if no other program has written to the cursor's row.
        self.deadline: float | None = now + self._cook.delay  # This is when to call `cook`.

    @property
    def prompt(self) -> str:
        """The prompt as it is shown, after hooks and options have rewritten it."""
        return self._shown.text if self._cooked is None else self._cooked

    @property
    def childs_prompt(self) -> str:
        """The prompt as the child wrote it, before any hook or option has changed it."""
        return self._unfiltered.text

    def expect_new_prompt(self, now: float) -> None:
        """If the child does not soon start a new line, repeat its prompt on one.

        An interrupted Readline stays on the old line, with its cursor over the prompt.
        """
        self._prompt_to_repeat = self._prompt_to_repeat or self.prompt
        self.deadline = now + _REACTION_TIME

    def output(self, chunk: Chunk, is_passing_keys: bool, now: float) -> None:
        data = chunk.data
        if b"\n" in data:
            self._prompt_to_repeat = ""
        if chunk.replacement is not None:
            self._pass_on(self._take_held(), is_passing_keys)
            self._pass_on(data, is_passing_keys, chunk.replacement)
        else:
            data = self._take_held() + data
            self._pass_on(data if is_passing_keys else self._hold_end_of(data), is_passing_keys)
        if self._prompt_to_repeat:
            return
        self.deadline = None
        if self._cook.is_wanted and not is_passing_keys:
            self.deadline = now + self._cook.delay
            if self._cook.is_certain(self._unfiltered.text):
                self.cook()
                self.keep_prompt()

    def _take_held(self) -> bytes:
        held = self._held
        self._held = b""
        return held

    def _hold_end_of(self, data: bytes) -> bytes:
        data, self._held = split_unfinished(data)
        line_start = data.rfind(b"\n") + 1
        if self._cook.is_patient and len(data) - line_start < _LONGEST_HELD_LINE:
            self._held = data[line_start:] + self._held
            data = data[:line_start]
        return data

    def _pass_on(self, data: bytes, is_private: bool, replacement: bytes | None = None) -> None:
        if self._is_ahead_of_child:
            data = re.sub(_MOVES_RIGHT, b"", data)
            self._is_ahead_of_child = not data
        if not data:
            return
        self._unfiltered.add(data, self.display.columns)
        if not is_private:
            if self._hooks.output:
                result = encode(rewritten(self._hooks.output, decode(data)) or "")
                if result != data:
                    data = _with_returns(result)
                    if replacement:  # Colours give way, but a hidden echo stays hidden.
                        replacement = None
            for listener in self._observers.output:
                listener(data)
        if shown := (data if replacement is None else replacement):
            self.write(shown)

    def write(self, data: bytes) -> None:
        """Write bytes to the terminal as the child's output, hiding the edited line first."""
        display = self.display
        self._cooked = None
        self._has_own_row = False
        display.hide()
        display.write(self.features.before_output(data))
        self._shown.add(data, display.columns)
        display.rest_on(self._shown.text)
        display.follow_modes(data)

    def leave_row_of_unseen_prompt(self) -> None:
        """Move the editor to a fresh row, so that it does not draw over a prompt we cannot see.

        When the output is piped, another program prints the prompt, and its width is unknown.
        """
        if not self._has_own_row:
            self.write(b"\r\n")
            self._has_own_row = True

    def cook(self) -> None:
        """Rewrite the unfinished last line as a prompt, as the options and prompt hooks ask.

        It does nothing if the line has not changed since it was last rewritten.
        """
        is_due = self.deadline is not None
        self.deadline = None
        if self._prompt_to_repeat:
            self._repeat_prompt()
        elif is_due and self._cook.is_wanted:
            self._cook_line()

    def _repeat_prompt(self) -> None:
        prompt = self._prompt_to_repeat
        self._prompt_to_repeat = ""
        self._is_ahead_of_child = without_escapes(self._shown.text).endswith("\r")
        self.write(encode("\r\n" + prompt))

    def _cook_line(self) -> None:
        line, self._held = split_unfinished(self._held)
        self._unfiltered.add(line, self.display.columns)
        if line:
            for listener in self._observers.output:
                listener(line)
        if self._hooks.prompt:
            self.display.erase()  # This is when filters print, or run a pager.
        cooked = self._cook.cooked(self._unfiltered.text)
        if line and cooked is None:
            self.write(line)
        elif line:
            self._add_hidden(line)
        self._cooked = cooked

    def _add_hidden(self, line: bytes) -> None:
        """Record `line` as more of the child's prompt, without drawing it.

        The screen shows the prompt as options and hooks have rewritten it, and not the child's own.
        """
        self._shown.add(line, self.display.columns)
        self.display.come_to_rest_on(self._shown.text)

    def keep_prompt(self, typed: str = "") -> None:
        """Leave the prompt on screen as it is shown now, and after it `typed`, as if echoed."""
        self._has_own_row = False
        if self._cooked is not None:
            self.display.settle(View(self._cooked))
            self._shown.replace(self._cooked)
            self.display.rest_on(self._shown.text)
            self._cooked = None
        self.display.hide()
        if typed:
            rows = (visible(row.expandtabs()) for row in typed.split("\n"))
            self.write(encode("\r\n".join(rows)))

    def show_entered(self, line: str, is_coloured: bool) -> None:
        """Show a sent line after the prompt, when we cannot rely on the tty to echo it."""
        if is_coloured and (coloured := self.coloured(line)):
            self.write(coloured + b"\r\n")
        else:
            self.keep_prompt(line + "\n")

    def coloured(self, line: str) -> bytes | None:
        """Return the bytes that print `line` with syntax colours, or None if it has none."""
        if not (colours := self._colours_of(line)) or not line.replace("\t", "").isprintable():
            return None
        reset = "\x1b[0m" + pen_after("", self.prompt)
        pieces = list[str]()
        done = 0
        for start, end, codes in colours:
            pieces += line[done:start], codes, line[start:end], reset
            done = end
        return encode("".join(pieces) + line[done:])

    def leave_unsent(self, line: str) -> None:
        """Leave a line that the child never gets on screen, with the prompt again under it."""
        self.display.leave_line(View(self.prompt, line))

    def uncook(self) -> None:
        """Stop showing a rewritten prompt, and show the child's output just as it came."""
        self._prompt_to_repeat = ""
        self._cooked = None
        self.deadline = None
        self._pass_on(self._take_held(), is_private=True)
        self.display.hide()

    def print(self, text: str, is_dim: bool = False) -> None:
        """Show lines of plain text above the prompt."""
        rows = [visible(row) for row in text.split("\n")]
        if is_dim and not self.display.is_dumb:
            rows = [f"{self.styles.faint}{row}\x1b[0m" for row in rows]
        self.display.erase()
        self.display.write(encode("".join(row + "\r\n" for row in rows)))

    def interject(self, text: str, is_output: bool) -> None:
        """Write text that a filter has printed: as output if `is_output`, or before the prompt."""
        if is_output:
            self.write(_with_returns(encode(text)))
            return
        lines, newline, rest = text.rpartition("\n")
        self.display.erase()
        self.display.write(_with_returns(encode(lines + newline)))
        if rest:
            self._shown.replace(rest + self._shown.text)
            self.display.come_to_rest_on(self._shown.text)

    def end_line(self) -> None:
        """Go to a fresh row, so that a last message comes under everything else."""
        self.uncook()
        self.write(b"\r\n" if without_escapes(self._shown.text) else b"")

    def fail(self, message: str) -> None:
        """Print an error message on a fresh row, to say why the session ends."""
        self.end_line()
        self.complain(message)

    def complain(self, message: str) -> None:
        self.print(f"rlwrapy: {visible(message)}")

    def warn(self, message: str) -> None:
        if not self._is_quiet:
            self.complain(message)


def _with_returns(data: bytes) -> bytes:
    """Return `data` with each newline as CR LF, as a tty does to its program's output."""
    return data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
