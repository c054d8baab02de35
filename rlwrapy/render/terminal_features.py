"""This module lets the wrapper use terminal features that Readline does not use.

It asks the terminal what it is, and then manages key modes, the cursor's shape and prompt marks.
Like the relay that drives it, it reads no clock and makes no system call: callers pass the time.
"""

import re
from collections.abc import Callable
from itertools import accumulate

from ..editor.settings import Settings
from ..terminal import capabilities
from ..terminal.capabilities import TerminalAnswers
from ..terminal.keycodes import usual_key
from ..text import ESCAPE_SEQUENCE, encode
from .display import Display
from .prompt_marks import PromptMarks

# All times are in seconds. A terminal that has not replied by the timeout is taken never to reply.
_TIMEOUT = 0.5
_TIMEOUT_OVER_SSH = 3.0
# After this long without output, an unfinished line is treated as a prompt.
_QUIET_TIME = 0.04
# On a busy machine, a child may take this long after its prompt to start reading.
_LATEST_READ = 2.0
# After this long, the rest of a line's echo counts as output.
_LONGEST_ECHO = 0.25
# A key mode makes the terminal tell more keys apart. Each has a code for on and one for off.
# kitty's mode changes all Ctrl keys, and reports their places on the Latin layout. xterm's mode
# (modifyOtherKeys) leaves the usual keys alone, so a shell still works if it is left on.
_KITTY_KEYS = (b"\x1b[>5u", b"\x1b[<u")
_OTHER_KEYS = (b"\x1b[>4;1m", b"\x1b[>4m")
_WITH_OTHER_KEYS = ("xterm", "tmux", "mintty")
_LEFT = b"\x1b[D"
_RIGHT = b"\x1b[C"
_USUAL_SHAPE, _BLOCK, _UNDERLINE, _BAR = (b"\x1b[%d q" % number for number in (0, 2, 4, 6))


class TerminalFeatures:
    """This class turns optional terminal features on for editing, and off for other programs.

    `is_on` is false if no such feature is to be used. `deadline` is the time at which `update` must
    be called again even if nothing happens, or None.
    """

    def __init__(
        self,
        display: Display,
        answers: TerminalAnswers,
        may_be_reading: Callable[[], bool],
        *,
        is_on: bool,
        has_marks: bool,
        has_keys: bool,
    ) -> None:
        """Set up the features for `display`. The terminal's replies are stored in `answers`.

        `may_be_reading` returns False if the child may be about to exit. No query is sent then,
        since waiting for the reply would delay the exit. `has_marks` allows prompt marks, and
        `has_keys` allows asking the terminal to tell more keys apart.
        """
        self._display = display
        self._editor = display.editor
        self._answers = answers
        self._may_be_reading = may_be_reading
        self.is_on = is_on and not capabilities.may_print_codes(self._editor.environ)
        self._has_marks = has_marks
        self._has_keys = has_keys
        self._marks = PromptMarks(display)
        self._asked_at: float | None = None
        # This is the time of the first update while editing since the child's last output.
        self._last_output_at: float | None = None
        self._echo_deadline: float | None = None
        # This is the key mode that is on, if any.
        self._key_mode: tuple[bytes, bytes] | None = None
        self._shape = _USUAL_SHAPE
        self.deadline: float | None = None

    # Queries to the terminal

    def timeout(self, now: float) -> float:
        """Return the seconds left to wait for replies to our terminal queries.

        We must read those replies, or the shell will.
        """
        if self._asked_at is None or self._answers.are_complete:
            return 0
        is_remote = capabilities.may_be_remote(self._editor.environ)
        return max(self._asked_at + (_TIMEOUT_OVER_SSH if is_remote else _TIMEOUT) - now, 0)

    def take_reply(self, reply: bytes, now: float, is_child_waiting: bool) -> bool:
        """Record `reply` if it answers one of our terminal queries, and return True if it does.

        Replies come in the order of the queries. So if the child is waiting for a reply too, ours
        come first, unless they have timed out.
        """
        if self._asked_at is None or self._answers.are_complete:
            return False
        return (not is_child_waiting or self.timeout(now) > 0) and self._answers.take(reply)

    def without_answers(self, data: bytes) -> bytes:
        """Record the terminal's replies in the input `data`, and return the remaining keys."""
        sequences = re.compile(encode(ESCAPE_SEQUENCE))
        return sequences.sub(lambda found: b"" if self._answers.take(found[0]) else found[0], data)

    def _ask(self, now: float) -> None:
        """Send the queries about the terminal's name, abilities and background colour."""
        self._asked_at = now
        # GNU screen answers the query about the background too late.
        if not self._editor.environ.get("TERM", "").startswith("screen"):
            self._display.write(capabilities.BACKGROUND_QUESTION.encode())
        self._display.write(capabilities.QUESTIONS.encode())

    # Following the session

    def update(
        self, now: float, *, is_editing: bool, is_at_prompt: bool, is_child_waiting: bool
    ) -> None:
        """Bring the queries, key mode, cursor shape and marks up to date, and set `deadline`.

        Call this before each redraw. `is_child_waiting` is true if the child is waiting for a reply
        from the terminal.
        """
        self.deadline = None
        self._marks.is_at_prompt = is_editing and is_at_prompt and self._may_mark()
        if self.is_on and is_editing:
            self._follow_editor(now, is_at_prompt, is_child_waiting)
        else:
            self.withdraw()
        self._limit_echo(now)

    def _follow_editor(self, now: float, is_at_prompt: bool, is_child_waiting: bool) -> None:
        """Update the features while the user is editing, and send our queries once that is safe."""
        self._last_output_at = now if self._last_output_at is None else self._last_output_at
        may_ask = self._asked_at is None and not is_child_waiting and self._is_settled(now)
        if may_ask and (self._editor.line.text or self._may_be_reading()):
            self._ask(now)
        elif may_ask and is_at_prompt and now < self._last_output_at + _LATEST_READ:
            self.deadline = now + _QUIET_TIME
        mode = self._wanted_key_mode()
        # A session may stay at its prompt for days, and then lose a remote connection that we did
        # not detect. kitty's mode would be left on, so it is used only while the line has text.
        is_in_use = bool(self._editor.line.text) or (is_at_prompt and mode != _KITTY_KEYS)
        self._use_keys(mode if is_in_use else None)
        self._use_shape(self._wanted_shape())
        has_output_ended = self._marks.is_at_prompt and self._marks.is_in_output
        if not self._is_settled(now):
            is_due = has_output_ended or self._asked_at is None
            self.deadline = self._last_output_at + _QUIET_TIME if is_due else None
        elif has_output_ended:
            self._marks.end()

    def _may_mark(self) -> bool:
        """Return True if prompt marks are enabled and this terminal can be sent them."""
        is_able = self._is_modern() and self._display.terminal_name != "konsole"
        return self.is_on and self._has_marks and is_able

    def _limit_echo(self, now: float) -> None:
        """Write the mark for output after a timeout, if an entry's echo brings no newline.

        Otherwise the prompt's mark would remain the last one.
        """
        if not self._marks.is_in_entry:
            self._echo_deadline = None
        elif self._echo_deadline is not None and now >= self._echo_deadline:
            self._echo_deadline = None
            self._marks.end_entry()
        else:
            self._echo_deadline = self._echo_deadline or now + _LONGEST_ECHO
            self.deadline = min(self._echo_deadline, self.deadline or self._echo_deadline)

    def _is_settled(self, now: float) -> bool:
        """Return True if the child's output has paused, or if the user has typed something.

        Waiting for this avoids sending queries for a command that ends at once or keeps printing.
        """
        is_quiet = self._last_output_at is not None and now >= self._last_output_at + _QUIET_TIME
        return is_quiet or bool(self._editor.line.text)

    def note_line_sent(self) -> None:
        """Turn the key mode off and prepare the prompt marks, because a line has been sent."""
        self._use_keys(None)
        self._marks.note_line_sent()

    def before_output(self, data: bytes) -> bytes:
        """Prepare the terminal for the child's output `data`, and return the bytes to write.

        Our key mode is turned off, since the child expects the keyboard to be as it left it. The
        bytes returned are `data` with any prompt mark added.
        """
        self._use_keys(None)
        self._last_output_at = None
        return self._marks.in_output(data) if self.is_on else data

    def withdraw(self) -> None:
        """Restore the usual key mode and cursor shape, before another program reads the keys."""
        self._use_keys(None)
        self._use_shape(_USUAL_SHAPE)

    def leave(self) -> None:
        """Restore the keys and the cursor and end the marks, before giving up the terminal."""
        self.withdraw()
        self._marks.end()
        settings = self._editor.settings
        strings = settings.vi_ins_mode_string + settings.vi_cmd_mode_string
        if self.is_on and settings.show_mode_in_prompt and re.search(r"\x1b\[\d q", strings):
            self._display.write(_USUAL_SHAPE)

    def usual(self, key: bytes) -> bytes:
        """Return `key` in the encoding that the terminal uses without our key mode.

        The child expects that encoding, but the key may have been typed while our mode was on.
        """
        return usual_key(key) if key.startswith(b"\x1b[") and self._wanted_key_mode() else key

    def without_margins(self, keys: bytes) -> bytes:
        """Return the arrow keys that kitty sends for a click, less those that cross our margins.

        kitty sends one arrow for each cell up to the click, but a margin's cells are not text. It
        does this only at a marked prompt, and so only for a child that marks its own prompts. Any
        other keys are returned unchanged.
        """
        arrow = keys[:3]
        count = len(keys) // 3
        is_click = count > 1 and arrow in (_LEFT, _RIGHT) and keys == arrow * count
        if not (is_click and self._display.terminal_name == "kitty" and self._marks.is_childs_job):
            return keys
        line = self._editor.line
        passed = line.text[: line.point][::-1] if arrow == _LEFT else line.text[line.point :]
        margin = self._display.margin_width()
        cells = accumulate(1 + margin if each == "\n" else 1 for each in passed[:count])
        return arrow * sum(1 for so_far in cells if so_far <= count)

    # Modes

    def _is_modern(self) -> bool:
        """Return True if the terminal has replied or is known, and so ignores unknown codes."""
        return self._answers.are_complete or bool(self._display.terminal_name)

    def _wanted_key_mode(self) -> tuple[bytes, bytes] | None:
        """Return the on and off codes of the key mode that suits this terminal, or None."""
        if self._has_keys and capabilities.may_use_kitty_keys(self._editor.environ, self._answers):
            return _KITTY_KEYS
        return _OTHER_KEYS if self._has_keys and self._answers.name in _WITH_OTHER_KEYS else None

    def _use_keys(self, mode: tuple[bytes, bytes] | None) -> None:
        """Switch the terminal to the key mode `mode`, or back to its usual keys if that is None."""
        if mode != self._key_mode:
            self._display.write(self._key_mode[1] if self._key_mode else b"")
            self._display.write(mode[0] if mode else b"")
            self._key_mode = mode

    def _wanted_shape(self) -> bytes:
        """Return the code for the cursor shape that shows the vi mode, or for the usual shape."""
        editor = self._editor
        settings = self._editor.settings
        if settings.editing_mode != "vi" or not self._is_modern():
            return _USUAL_SHAPE
        strings = settings.vi_ins_mode_string, settings.vi_cmd_mode_string
        if strings != (Settings.vi_ins_mode_string, Settings.vi_cmd_mode_string):
            return _USUAL_SHAPE  # The user's own mode strings may set a shape.
        if editor.in_vi_command_mode:
            return _BLOCK
        return _UNDERLINE if editor.overwrite else _BAR

    def _use_shape(self, shape: bytes) -> None:
        if shape != self._shape:
            self._shape = shape
            self._display.write(shape)
