"""What the wrapper asks of the terminal and switches on there, beyond what Readline would.

Like the relay that drives it, this has no clock and makes no system call.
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

_TIMEOUT, _TIMEOUT_OVER_SSH = 0.5, 3.0  # a terminal that takes longer does not answer
_QUIET_TIME = 0.04  # after which an unfinished line is marked as a prompt
_LATEST_READ = 2.0  # after its prompt, for a child on a busy machine
_LONGEST_ECHO = 0.25  # after which the rest of a line's echo counts as output
# Each mode has a code for on and one for off. kitty's changes all Ctrl keys, and names their places
# on the Latin layout. xterm's leaves the usual keys alone, so a shell can live with it.
_KITTY_KEYS = (b"\x1b[>5u", b"\x1b[<u")
_OTHER_KEYS = (b"\x1b[>4;1m", b"\x1b[>4m")
_WITH_OTHER_KEYS = ("xterm", "tmux", "mintty")
_LEFT, _RIGHT = b"\x1b[D", b"\x1b[C"
_USUAL_SHAPE, _BLOCK, _UNDERLINE, _BAR = (b"\x1b[%d q" % number for number in (0, 2, 4, 6))


class TerminalFeatures:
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
        """`may_be_reading` is false if the child may be about to exit, and so must not be kept
        waiting for answers. `has_keys` allows asking the terminal to tell more keys apart."""
        self._display = display
        self._editor = display.editor
        self._answers = answers
        self._may_be_reading = may_be_reading
        self.is_on = is_on and not capabilities.may_print_codes(self._editor.environ)
        self._has_marks = has_marks
        self._has_keys = has_keys
        self._marks = PromptMarks(display)
        self._asked_at: float | None = None
        self._last_output_at: float | None = (
            None  # the child's last output, while a mark may be due
        )
        self._echo_deadline: float | None = None
        self._key_mode: tuple[bytes, bytes] | None = None  # that is on
        self._shape = _USUAL_SHAPE
        self.deadline: float | None = None

    # Questions

    def timeout(self, now: float) -> float:
        """For how long an answer may still come, which must be left for nobody else."""
        if self._asked_at is None or self._answers.are_complete:
            return 0
        is_far = capabilities.may_be_remote(self._editor.environ)
        return max(self._asked_at + (_TIMEOUT_OVER_SSH if is_far else _TIMEOUT) - now, 0)

    def take_reply(self, reply: bytes, now: float, is_child_waiting: bool) -> bool:
        """False if it is not ours. Answers come in the order of the questions."""
        if self._asked_at is None or self._answers.are_complete:
            return False
        return (not is_child_waiting or self.timeout(now) > 0) and self._answers.take(reply)

    def without_answers(self, data: bytes) -> bytes:
        """What has been typed among them."""
        sequences = re.compile(encode(ESCAPE_SEQUENCE))
        return sequences.sub(lambda found: b"" if self._answers.take(found[0]) else found[0], data)

    def _ask(self, now: float) -> None:
        self._asked_at = now
        if not self._editor.environ.get("TERM", "").startswith("screen"):  # which answers it late
            self._display.write(capabilities.BACKGROUND_QUESTION.encode())
        self._display.write(capabilities.QUESTIONS.encode())

    # Following the session

    def update(
        self, now: float, *, is_editing: bool, is_at_prompt: bool, is_child_waiting: bool
    ) -> None:
        """Call it before each painting. `is_child_waiting` is for an answer of the terminal's."""
        self.deadline = None
        self._marks.is_at_prompt = is_editing and is_at_prompt and self._may_mark()
        if self.is_on and is_editing:
            self._follow_editor(now, is_at_prompt, is_child_waiting)
        else:
            self.withdraw()
        self._limit_echo(now)

    def _follow_editor(self, now: float, is_at_prompt: bool, is_child_waiting: bool) -> None:
        self._last_output_at = now if self._last_output_at is None else self._last_output_at
        may_ask = self._asked_at is None and not is_child_waiting and self._is_settled(now)
        if may_ask and (self._editor.line.text or self._may_be_reading()):
            self._ask(now)
        elif may_ask and is_at_prompt and now < self._last_output_at + _LATEST_READ:
            self.deadline = now + _QUIET_TIME
        mode = self._wanted_key_mode()
        # A session may rest at its prompt for days, and be cut off there by a link that we missed.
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
        is_able = self._is_modern() and self._display.terminal_name != "konsole"
        return self.is_on and self._has_marks and is_able

    def _limit_echo(self, now: float) -> None:
        """See to it that a prompt's mark does not stay the last if no newline is echoed."""
        if not self._marks.is_in_entry:
            self._echo_deadline = None
        elif self._echo_deadline is not None and now >= self._echo_deadline:
            self._echo_deadline = None
            self._marks.end_entry()
        else:
            self._echo_deadline = self._echo_deadline or now + _LONGEST_ECHO
            self.deadline = min(self._echo_deadline, self.deadline or self._echo_deadline)

    def _is_settled(self, now: float) -> bool:
        """A command that ends at once is left in peace, and so is one that goes on printing."""
        is_quiet = self._last_output_at is not None and now >= self._last_output_at + _QUIET_TIME
        return is_quiet or bool(self._editor.line.text)

    def note_line_sent(self) -> None:
        self._use_keys(None)
        self._marks.note_line_sent()

    def before_output(self, data: bytes) -> bytes:
        """What to write for the child's output, which must find the keyboard as it has left it."""
        self._use_keys(None)
        self._last_output_at = None
        return self._marks.in_output(data) if self.is_on else data

    def withdraw(self) -> None:
        """Somebody else is to have the keys."""
        self._use_keys(None)
        self._use_shape(_USUAL_SHAPE)

    def leave(self) -> None:
        """Somebody else is to have the terminal."""
        self.withdraw()
        self._marks.end()
        settings = self._editor.settings
        strings = settings.vi_ins_mode_string + settings.vi_cmd_mode_string
        if self.is_on and settings.show_mode_in_prompt and re.search(r"\x1b\[\d q", strings):
            self._display.write(_USUAL_SHAPE)

    def usual(self, key: bytes) -> bytes:
        """For the child: a key may have been typed while our mode was still on."""
        return usual_key(key) if key.startswith(b"\x1b[") and self._wanted_key_mode() else key

    def without_margins(self, keys: bytes) -> bytes:
        """Drop the arrows for the margins from a click, for which kitty sends one for each cell.

        It does so only at a marked prompt, and so only for a child that marks its own.
        """
        arrow, count = keys[:3], len(keys) // 3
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
        """Such a terminal passes over the codes that it does not know."""
        return self._answers.are_complete or bool(self._display.terminal_name)

    def _wanted_key_mode(self) -> tuple[bytes, bytes] | None:
        if self._has_keys and capabilities.may_use_kitty_keys(self._editor.environ, self._answers):
            return _KITTY_KEYS
        return _OTHER_KEYS if self._has_keys and self._answers.name in _WITH_OTHER_KEYS else None

    def _use_keys(self, mode: tuple[bytes, bytes] | None) -> None:
        if mode != self._key_mode:
            self._display.write(self._key_mode[1] if self._key_mode else b"")
            self._display.write(mode[0] if mode else b"")
            self._key_mode = mode

    def _wanted_shape(self) -> bytes:
        editor, settings = self._editor, self._editor.settings
        if settings.editing_mode != "vi" or not self._is_modern():
            return _USUAL_SHAPE
        strings = settings.vi_ins_mode_string, settings.vi_cmd_mode_string
        if strings != (Settings.vi_ins_mode_string, Settings.vi_cmd_mode_string):
            return _USUAL_SHAPE  # the user's own may set a shape
        if editor.in_vi_command_mode:
            return _BLOCK
        return _UNDERLINE if editor.overwrite else _BAR

    def _use_shape(self, shape: bytes) -> None:
        if shape != self._shape:
            self._shape = shape
            self._display.write(shape)
