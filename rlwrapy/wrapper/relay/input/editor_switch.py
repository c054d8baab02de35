"""This module switches between the line editor and the secret editor, and runs the active one."""

from collections.abc import Callable

from .... import limits
from ....editor.editor import Editor
from ....editor.events import Accepted, EndOfInput
from ....features.multiline.syntax import Syntax
from ....terminal.keycodes import usual_key
from ..output.screen import Screen
from .password_editor import secret_editor
from .pieces import Piece, PieceKind

_BRIEF_TIMEOUT = 0.25
_USUAL_TIMEOUT = 0.5


class EditorSwitch:
    """Gives keys to the line editor or, while the child reads a password, to the secret editor.

    - `current` is the editor that gets the keys.
    - `is_running` is True while that editor works through keys. It stays True if a command raises.
    - `is_line_queued` is True if the editor's text has already been queued for the child.
    """

    def __init__(
        self, editor: Editor, screen: Screen, syntax: Syntax, childs_indentation: Callable[[], int]
    ) -> None:
        self._line_editor = editor
        self._screen = screen
        self._syntax = syntax
        self._childs_indentation = childs_indentation
        self.current = editor
        self.is_running = False
        self.is_line_queued = False

    @property
    def is_secret(self) -> bool:
        """True if the secret editor has the keys."""
        return self.current is not self._line_editor

    @property
    def text(self) -> str:
        return self.current.line.text

    @property
    def _prompt(self) -> str:
        """The prompt to draw, without any indentation that the child has printed after it.

        That indentation will not be part of the line that the child gets.
        """
        return self._screen.prompt + "\b" * self._childs_indentation()

    @property
    def has_keys(self) -> bool:
        """True if the editor has unread keys, as when a macro goes on after accepting a line."""
        return self.current.keyboard.pending

    @property
    def takes_commands(self) -> bool:
        """True if the next character is a command or part of one, however quickly it comes.

        That is so in vi's command mode, and while a command waits for more keys.
        """
        return self.current.in_vi_command_mode or self.current.is_in_command

    @property
    def key_timeout(self) -> float:
        """The seconds for which an ESC may wait for the rest of its escape sequence.

        The wait is brief in a search or a list, where ESC alone cancels.
        """
        if self.current.is_in_command:
            return _BRIEF_TIMEOUT
        timeout = self.current.settings.keyseq_timeout
        return timeout / 1000 if timeout > 0 else _USUAL_TIMEOUT

    def type(self, piece: Piece) -> None:
        """Queue a piece as keys for the current editor, and tell it if they came in a burst."""
        keyboard = self.current.keyboard
        keyboard.is_burst = piece.kind is PieceKind.PASTED_LINE
        keyboard.is_clump = piece.kind is PieceKind.CLUMP
        self.current.feed(usual_key(piece.data, self.current.keymap))

    def paste(self, text: str) -> None:
        """Queue text for the current editor as a bracketed paste."""
        self.current.keyboard.paste(text)
        self.current.keyboard.is_burst = self.current.keyboard.is_clump = False

    def paste_line(self, text: str, has_ended: bool) -> None:
        """Insert one line of a paste without brackets, and queue Enter if `has_ended`.

        The line's characters, tabs included, are inserted as text and do not run commands.
        """
        editor = self.current
        if not editor.is_in_command and len(editor.line) + len(text) <= limits.LINE_LENGTH:
            editor.line.paste(text)
        elif text:
            self.paste(text)
        self.type(Piece(PieceKind.PASTED_LINE, b"\r" if has_ended else b""))

    def hide_keys(self, is_wanted: bool) -> None:
        """Switch to the secret editor if `is_wanted`, or else back to the line editor.

        Text that was typed ahead moves to the secret editor. A partly typed secret stays there, so
        that it is never shown.
        """
        if is_wanted and not self.is_secret:
            self._use(secret_editor(self.current), self.text)
        elif self.is_secret and not is_wanted and not self.text:
            self._use(self._line_editor)

    def start_line(self) -> None:
        """Begin a new, empty line in the line editor."""
        if self.is_secret:
            self._use(self._line_editor)
        else:
            self.current.start(self.current.prompt)  # `update_prompt` will refresh the prompt.
        self.is_line_queued = False

    def keep_for_yank(self, text: str) -> None:
        """Put text in the line editor's kill ring, so that C-y brings it back."""
        self._line_editor.kill_ring.add(text)

    def give_up_line(self) -> tuple[str, bytes]:
        """Empty the editor, and return the text that it held and the keys that it had not read."""
        unsent = self.text, self.current.discard_input()
        self._use(self._line_editor)
        return unsent

    def clear_line(self) -> bool:
        """Move the line's text to the kill ring and start a new line. Return True if that was done.

        Nothing is done if there is nothing to clear, if the line is a secret, or if it is not for
        the REPL's own prompt.
        """
        if self.is_secret or not (self.text or self.current.is_in_command):
            return False
        if not self._syntax.is_at_prompt():
            return False  # A program that the REPL runs is reading.
        if self.text:
            self.current.kill_ring.add(self.text)
        self.give_up_line()
        return True

    def leave_line_on_screen(self) -> None:
        """Leave the prompt and any typed text on screen as output. A secret is not shown."""
        if self.text:
            self._screen.keep_prompt("" if self.is_secret else self.text)

    def run(self) -> Accepted | EndOfInput | None:
        """Run the editor on its queued keys until a line ends or the keys run out.

        Return the event that ended the line, or None. Other events, such as the bell, go to the
        display.
        """
        editor = self.current
        screen = self._screen
        if editor.keyboard.pending:
            screen.cook()
        self.update_prompt()
        self.is_running = True
        while not isinstance(event := editor.next_event(), Accepted | EndOfInput | None):
            screen.display.perform(event)
        self.is_running = False
        return event

    def update_prompt(self) -> None:
        self.current.prompt = self._prompt

    def _use(self, editor: Editor, text: str = "") -> None:
        """Make `editor` current and start it with `text`, handing it any unread keys."""
        unread = self.current.discard_input()
        self.current.start()
        self.current = editor
        self._screen.display.switch_to(editor)
        editor.start(self._prompt, text)
        editor.feed(unread)
