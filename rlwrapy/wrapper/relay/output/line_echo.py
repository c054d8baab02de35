"""What stays on screen of a line that is sent. As a rule, that is the child's own echo of it."""

from ....terminal.modes import echoes
from ..child_state import ChildState
from .echo import EchoMatcher, ExpectedEcho
from .scanner import OutputScanner
from .screen import Screen


class LineEcho:
    def __init__(
        self,
        child_state: ChildState,
        scanner: OutputScanner,
        screen: Screen,
        recogniser: EchoMatcher,
        *,
        always_echo: bool,
    ) -> None:
        self._child_state, self._scanner, self._screen = child_state, scanner, screen
        self._recogniser = recogniser
        self._always_echo = always_echo

    def keep_prompt(self) -> None:
        self._screen.keep_prompt()

    def prepare(self, line: str, is_secret: bool, is_one_of_many: bool) -> None:
        """Get the screen ready for the echo of a line that is about to be sent."""
        child_state = self._child_state
        if not child_state.rules.passes_keys:
            self._screen.cook()
        self.keep_prompt()
        is_from_tty = echoes(child_state.modes) and not child_state.is_raw
        if is_secret:
            if is_from_tty or child_state.is_raw:
                self._recogniser.expect(ExpectedEcho(line, is_from_tty, is_secret=True))
        elif self._is_ours_to_show(is_from_tty):
            self._screen.show_entered(line, is_coloured=not is_one_of_many)
            self._recogniser.expect(ExpectedEcho(line, is_from_tty))
        elif not is_one_of_many and (coloured := self._screen.coloured(line)):
            self._recogniser.expect(ExpectedEcho(line, is_from_tty, replacement=coloured + b"\r\n"))

    def _is_ours_to_show(self, is_from_tty: bool) -> bool:
        child_state = self._child_state
        if is_from_tty:
            return (
                child_state.is_output_piped
            )  # the answer would get to the terminal before the echo
        if not self._always_echo or echoes(child_state.modes) or child_state.rules.passes_keys:
            return False
        return not child_state.is_raw or not (
            child_state.uses_readline or self._scanner.wants_paste
        )
