"""This module works out how the child takes input, from its tty's modes and its output.

The answer is an `InputMode`. `RULES` says what happens to keys and lines in each mode.
"""

import termios
from enum import Enum, auto
from typing import NamedTuple

from ...terminal.modes import IFLAG, LFLAG, Modes, echoes, is_canonical, special_key
from ..config.options import Options
from .events import ChildSnapshot
from .output.scanner import OutputScanner


class InputMode(Enum):
    """The ways in which the child can take input.

    In any of them it may be too busy to read. `send/pacing.py` deals with that.
    """

    LINE = auto()  # The tty is in canonical mode.
    SECRET = auto()  # The tty is canonical with echo off, or the prompt is one given to -a.
    OWN_EDITOR = auto()  # The tty is raw, and -a is on.
    KEYS = auto()  # The tty is raw, and -a is off.
    PAGER = auto()  # Under -a -N, a program that the child started has the tty in raw mode.


class ModeRules(NamedTuple):
    """What the wrapper does with the user's keys and lines in one `InputMode`."""

    passes_keys: bool  # Keys go straight to the child, and not to an editor.
    hides_keys: bool  # Keys go to the secret editor, which shows stars.
    remembers_lines: bool  # Lines may enter the history.


RULES = {
    InputMode.LINE: ModeRules(passes_keys=False, hides_keys=False, remembers_lines=True),
    InputMode.SECRET: ModeRules(passes_keys=False, hides_keys=True, remembers_lines=False),
    InputMode.OWN_EDITOR: ModeRules(passes_keys=False, hides_keys=False, remembers_lines=True),
    InputMode.KEYS: ModeRules(passes_keys=True, hides_keys=False, remembers_lines=False),
    InputMode.PAGER: ModeRules(passes_keys=True, hides_keys=False, remembers_lines=False),
}


class ChildState:
    """Tracks the child's input mode, and whether it has a line editor of its own.

    - `snapshot` is the latest `ChildSnapshot`, and `modes` are the tty modes in it.
    - `is_raw` is True if the child's tty is not in canonical mode.
    - `mode` is the current `InputMode`, and `rules` are its `ModeRules`.
    - `has_editor` is True if the child has its own line editor, even while that is not reading.
    - `is_output_piped` is True if our output goes to a pipe, and not straight to the terminal.
    """

    def __init__(
        self, options: Options, scanner: OutputScanner, modes: Modes, is_output_piped: bool
    ) -> None:
        """Start from `modes`, the tty modes with which the child was launched."""
        self.is_output_piped = is_output_piped
        self._options = options
        self._scanner = scanner
        self._edits_always = options.edits_always
        self._password_prompts = list(filter(None, options.always_readline))
        self._had_literal_next = bool(special_key(modes, "VLNEXT"))
        self.has_editor = options.edits_always and options.self_editing
        self.update(ChildSnapshot(modes))

    def update(self, snapshot: ChildSnapshot) -> None:
        """Work out the input mode again from a new snapshot of the child."""
        self.snapshot = snapshot
        self.modes = snapshot.modes
        self.is_raw = not is_canonical(snapshot.modes)
        self.mode, self._reason = self._mode_and_reason()
        self.rules = RULES[self.mode]
        self.has_editor = self.has_editor or self.is_in_editor

    def note_line_sent(self) -> None:
        """Record whether the child's own editor reads the line that is being sent.

        If the child has prompted without its editor, as it may for data, `has_editor` becomes
        False, so that later lines do not wait for that editor.
        """
        if self._scanner.plausible_prompt and self.mode is not InputMode.SECRET:
            self.has_editor = self.is_in_editor

    def describe(self) -> str:
        """Return the input mode and the reason for it, for the debug log.

        The text never quotes the child's output.
        """
        editor = "; its own editor has the tty" if self.is_in_editor else ""
        return f"{self.mode.name}, because {self._reason}{editor}"

    def _mode_and_reason(self) -> tuple[InputMode, str]:
        if self.is_raw:
            if not self._edits_always:
                return InputMode.KEYS, "the tty is raw and -a is off"
            if self._options.no_children and (sign := self._sign_of_a_pager()):
                return InputMode.PAGER, f"the tty is raw, -N is on and {sign}"
        elif not echoes(self.modes) and not self._options.always_echo:
            return InputMode.SECRET, "echo is off"
        if any(map(self._scanner.ends_with, self._password_prompts)):
            return InputMode.SECRET, "the prompt is the one given to -a"
        if self.is_raw:
            return InputMode.OWN_EDITOR, "the tty is raw and -a is on"
        return InputMode.LINE, "the tty is in canonical mode"

    def _sign_of_a_pager(self) -> str | None:
        """Return the evidence that a pager or the like has the tty, or None if there is none."""
        if self._scanner.is_on_alternate_screen:
            return "the alternate screen is in use"
        if self.snapshot.has_foreground_job:
            return "a job of the child's has the tty"
        return (
            "the child waits for a program of its own" if self.snapshot.waits_for_a_child else None
        )

    @property
    def is_edited_for(self) -> bool:
        """True if the child's tty is raw and we edit lines for it all the same, as under -a."""
        return self.is_raw and not self.rules.passes_keys

    @property
    def is_in_editor(self) -> bool:
        """True if the child's own line editor is reading the tty.

        A program that only reads single keys does not count, and nor does a full-screen one.
        """
        if not self.is_raw or self.mode is InputMode.PAGER or self._scanner.is_on_alternate_screen:
            return False
        return self.uses_readline or self._scanner.wants_paste or self._scanner.has_placed_cursor

    @property
    def takes_pastes(self) -> bool:
        """True if the child's own editor is reading and has switched on bracketed paste."""
        return self.is_in_editor and self._scanner.wants_paste

    @property
    def uses_readline(self) -> bool:
        """True if the tty's modes show that Readline or libedit is reading.

        Both disable the tty's Ctrl-V, in order to handle that key themselves, and leave Ctrl-C on.
        """
        has_taken_key = self._had_literal_next and not special_key(self.modes, "VLNEXT")
        has_signals = self.modes[LFLAG] & termios.ISIG and special_key(self.modes, "VINTR")
        is_pager = self._scanner.is_on_alternate_screen or self.mode is InputMode.PAGER
        return self.is_raw and has_taken_key and bool(has_signals) and not is_pager

    @property
    def uses_gnu_readline(self) -> bool:
        """True if GNU Readline is reading, and not libedit.

        Unlike libedit, Readline stops the tty from turning carriage returns into newlines.
        """
        return self.uses_readline and not self.modes[IFLAG] & termios.ICRNL
