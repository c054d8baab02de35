"""This module decides what stays on screen when a line is sent to the child.

As a rule, that is the child's own echo. We replace the echo to colour it, hide it for a secret, and
write the line ourselves if the echo would be missing or late.
"""

from ....terminal.modes import echoes
from ..child_state import ChildState
from .echo import EchoMatcher, ExpectedEcho
from .scanner import OutputScanner
from .screen import Screen


class LineEcho:
    """Prepares the screen and the `EchoMatcher` for the echo of each line that is sent."""

    def __init__(
        self,
        child_state: ChildState,
        scanner: OutputScanner,
        screen: Screen,
        recogniser: EchoMatcher,
        *,
        always_echo: bool,
    ) -> None:
        self._child_state = child_state
        self._scanner = scanner
        self._screen = screen
        self._matcher = recogniser
        self._always_echo = always_echo

    def keep_prompt(self) -> None:
        """Erase the edited line, and leave the prompt on screen as it is shown."""
        self._screen.keep_prompt()

    def prepare(self, line: str, is_secret: bool, is_one_of_many: bool) -> None:
        """Get ready to hide, colour or replace the echo of a line that is about to be sent.

        `is_one_of_many` marks a line of a long paste, which is not coloured.
        """
        child_state = self._child_state
        if not child_state.rules.passes_keys:
            self._screen.cook()
        self.keep_prompt()
        is_from_tty = echoes(child_state.modes) and not child_state.is_raw
        if is_secret:
            if is_from_tty or child_state.is_raw:
                self._matcher.expect(ExpectedEcho(line, is_from_tty, is_secret=True))
        elif self._is_ours_to_show(is_from_tty):
            self._screen.show_entered(line, is_coloured=not is_one_of_many)
            self._matcher.expect(ExpectedEcho(line, is_from_tty))
        elif not is_one_of_many and (coloured := self._screen.coloured(line)):
            self._matcher.expect(ExpectedEcho(line, is_from_tty, replacement=coloured + b"\r\n"))

    def _is_ours_to_show(self, is_from_tty: bool) -> bool:
        """Return True if we must write the line ourselves, as under -E or with piped output."""
        child_state = self._child_state
        if is_from_tty:
            # Through a pipe, the child's answer would reach the terminal before the echo.
            return child_state.is_output_piped
        if not self._always_echo or echoes(child_state.modes) or child_state.rules.passes_keys:
            return False
        return not child_state.is_raw or not (
            child_state.uses_readline or self._scanner.wants_paste
        )
