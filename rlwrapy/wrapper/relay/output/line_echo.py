"""What stays on screen of a line that is sent. As a rule, that is the child's own echo of it."""

from ....terminal.modes import echoes
from ..child_state import Picture
from .echo import Echoes, Expected
from .scanner import Scanner
from .screen import Screen


class Transcript:
    def __init__(
        self,
        picture: Picture,
        scanner: Scanner,
        screen: Screen,
        recogniser: Echoes,
        *,
        always_echo: bool,
    ) -> None:
        self._picture, self._scanner, self._screen = picture, scanner, screen
        self._recogniser = recogniser
        self._always_echo = always_echo

    def keep_prompt(self) -> None:
        self._screen.keep_prompt()

    def prepare(self, line: str, is_secret: bool, is_one_of_many: bool) -> None:
        """Get the screen ready for the echo of a line that is about to be sent."""
        picture = self._picture
        if not picture.rules.passes_keys:
            self._screen.cook()
        self.keep_prompt()
        is_from_tty = echoes(picture.modes) and not picture.is_raw
        if is_secret:
            if is_from_tty or picture.is_raw:
                self._recogniser.expect(Expected(line, is_from_tty, is_secret=True))
        elif self._is_ours_to_show(is_from_tty):
            self._screen.show_entered(line, is_coloured=not is_one_of_many)
            self._recogniser.expect(Expected(line, is_from_tty))
        elif not is_one_of_many and (coloured := self._screen.coloured(line)):
            self._recogniser.expect(Expected(line, is_from_tty, replacement=coloured + b"\r\n"))

    def _is_ours_to_show(self, is_from_tty: bool) -> bool:
        picture = self._picture
        if is_from_tty:
            return picture.is_output_piped  # the answer would get to the terminal before the echo
        if not self._always_echo or echoes(picture.modes) or picture.rules.passes_keys:
            return False
        return not picture.is_raw or not (picture.uses_readline or self._scanner.wants_paste)
