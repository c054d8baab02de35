"""The one picture of the child: what state it is in, and what follows from that."""

import termios
from enum import Enum, auto
from typing import NamedTuple

from ...terminal.modes import IFLAG, LFLAG, Modes, echoes, is_canonical, special_key
from ..config.options import Options
from .events import ChildSnapshot
from .output.scanner import OutputScanner


class InputMode(Enum):
    """How the child would take input now. In any of these it may be busy: see `pacing`."""

    LINE = auto()  # canonical mode
    SECRET = auto()  # canonical mode with echo off, or a prompt that -a names
    OWN_EDITOR = auto()  # raw mode, under -a
    KEYS = auto()  # raw mode
    PAGER = auto()  # raw mode under -a -N, and a program that it started has the tty


class ModeRules(NamedTuple):
    passes_keys: bool  # straight to the child, past the editor
    hides_keys: bool  # in the secret editor
    remembers_lines: bool


RULES = {
    InputMode.LINE: ModeRules(passes_keys=False, hides_keys=False, remembers_lines=True),
    InputMode.SECRET: ModeRules(passes_keys=False, hides_keys=True, remembers_lines=False),
    InputMode.OWN_EDITOR: ModeRules(passes_keys=False, hides_keys=False, remembers_lines=True),
    InputMode.KEYS: ModeRules(passes_keys=True, hides_keys=False, remembers_lines=False),
    InputMode.PAGER: ModeRules(passes_keys=True, hides_keys=False, remembers_lines=False),
}


class ChildState:
    def __init__(
        self, options: Options, scanner: OutputScanner, modes: Modes, is_output_piped: bool
    ) -> None:
        """`modes` are those that the child was started with."""
        self.is_output_piped = is_output_piped
        self._options, self._scanner = options, scanner
        self._edits_always = options.edits_always
        self._password_prompts = list(filter(None, options.always_readline))
        self._had_literal_next = bool(special_key(modes, "VLNEXT"))
        self.has_editor = options.edits_always and options.self_editing  # though it may be away
        self.update(ChildSnapshot(modes))

    def update(self, snapshot: ChildSnapshot) -> None:
        self.snapshot, self.modes = snapshot, snapshot.modes
        self.is_raw = not is_canonical(snapshot.modes)
        self.mode, self._reason = self._mode_and_reason()
        self.rules = RULES[self.mode]
        self.has_editor = self.has_editor or self.is_in_editor

    def note_line_sent(self) -> None:
        """A child that prompts without its editor, as for data, is no longer waited for as one."""
        if self._scanner.plausible_prompt and self.mode is not InputMode.SECRET:
            self.has_editor = self.is_in_editor

    def describe(self) -> str:
        """Say what state the child is in and why, without quoting its output."""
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
        if self._scanner.is_on_alternate_screen:
            return "the alternate screen is in use"
        if self.snapshot.has_foreground_job:
            return "a job of the child's has the tty"
        return (
            "the child waits for a program of its own" if self.snapshot.waits_for_a_child else None
        )

    @property
    def is_edited_for(self) -> bool:
        """Whether we edit in place of the child's own editor."""
        return self.is_raw and not self.rules.passes_keys

    @property
    def is_in_editor(self) -> bool:
        """Whether a line editor of the child's own has the tty. A mere key reader has none."""
        if not self.is_raw or self.mode is InputMode.PAGER or self._scanner.is_on_alternate_screen:
            return False
        return self.uses_readline or self._scanner.wants_paste or self._scanner.has_placed_cursor

    @property
    def takes_pastes(self) -> bool:
        return self.is_in_editor and self._scanner.wants_paste

    @property
    def uses_readline(self) -> bool:
        """Readline and libedit take Ctrl-V from the tty, to use it themselves, and leave Ctrl-C."""
        has_taken_key = self._had_literal_next and not special_key(self.modes, "VLNEXT")
        has_signals = self.modes[LFLAG] & termios.ISIG and special_key(self.modes, "VINTR")
        is_pager = self._scanner.is_on_alternate_screen or self.mode is InputMode.PAGER
        return self.is_raw and has_taken_key and bool(has_signals) and not is_pager

    @property
    def uses_gnu_readline(self) -> bool:
        """Unlike libedit, it has the tty leave carriage returns alone."""
        return self.uses_readline and not self.modes[IFLAG] & termios.ICRNL
