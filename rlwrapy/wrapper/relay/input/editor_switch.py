"""The line editor and the secret editor: which one has the keys, and keeping it going."""

from collections.abc import Callable

from .... import limits
from ....editor.editor import Editor
from ....editor.events import Accepted, EndOfInput
from ....features.multiline.syntax import Syntax
from ....terminal.keycodes import usual_key
from ..output.screen import Screen
from .password_editor import secret_editor
from .pieces import Piece, PieceKind

_BRIEF_TIMEOUT, _USUAL_TIMEOUT = 0.25, 0.5


class EditorSwitch:
    def __init__(
        self, editor: Editor, screen: Screen, syntax: Syntax, childs_indentation: Callable[[], int]
    ) -> None:
        self._line_editor, self._screen = editor, screen
        self._syntax = syntax
        self._childs_indentation = childs_indentation
        self.current = editor
        self.is_running = False  # it stays True if a command raises
        self.is_line_queued = False  # it is on its way to the child, though still in the editor

    @property
    def is_secret(self) -> bool:
        return self.current is not self._line_editor

    @property
    def text(self) -> str:
        return self.current.line.text

    @property
    def _prompt(self) -> str:
        """Without the child's own indentation, which will not be in the line that it gets."""
        return self._screen.prompt + "\b" * self._childs_indentation()

    @property
    def has_keys(self) -> bool:
        """Whether keys wait that came behind an accepted line, as a macro's may."""
        return self.current.keyboard.pending

    @property
    def takes_commands(self) -> bool:
        """Whether the next character is a command or a part of one, however quickly it comes."""
        return self.current.in_vi_command_mode or self.current.is_in_command

    @property
    def key_timeout(self) -> float:
        """How long an ESC may wait for the rest of its key. In a search or a list it cancels."""
        if self.current.is_in_command:
            return _BRIEF_TIMEOUT
        timeout = self.current.settings.keyseq_timeout
        return timeout / 1000 if timeout > 0 else _USUAL_TIMEOUT

    def type(self, piece: Piece) -> None:
        keyboard = self.current.keyboard
        keyboard.is_burst = piece.kind is PieceKind.PASTED_LINE
        keyboard.is_clump = piece.kind is PieceKind.CLUMP
        self.current.feed(usual_key(piece.data, self.current.keymap))

    def paste(self, text: str) -> None:
        self.current.keyboard.paste(text)
        self.current.keyboard.is_burst = self.current.keyboard.is_clump = False

    def paste_line(self, text: str, has_ended: bool) -> None:
        """Enter a line of a paste without brackets: its text is text, and its end is Enter."""
        editor = self.current
        if not editor.is_in_command and len(editor.line) + len(text) <= limits.LINE_LENGTH:
            editor.line.paste(text)
        elif text:
            self.paste(text)
        self.type(Piece(PieceKind.PASTED_LINE, b"\r" if has_ended else b""))

    def hide_keys(self, is_wanted: bool) -> None:
        """Go to the secret editor or back. Text typed ahead goes along; half a secret stays one."""
        if is_wanted and not self.is_secret:
            self._use(secret_editor(self.current), self.text)
        elif self.is_secret and not is_wanted and not self.text:
            self._use(self._line_editor)

    def start_line(self) -> None:
        if self.is_secret:
            self._use(self._line_editor)
        else:
            self.current.start(self.current.prompt)  # `update_prompt` comes before it is used
        self.is_line_queued = False

    def keep_for_yank(self, text: str) -> None:
        self._line_editor.kill_ring.add(text)

    def give_up_line(self) -> tuple[str, bytes]:
        """Start afresh. Returns the text that was in the line, and the keys not yet read."""
        unsent = self.text, self.current.discard_input()
        self._use(self._line_editor)
        return unsent

    def clear_line(self) -> bool:
        """Start afresh, with the text in the kill ring. False if there is nothing to clear."""
        if self.is_secret or not (self.text or self.current.is_in_command):
            return False
        if not self._syntax.is_at_prompt():
            return False  # a program that the REPL runs is reading
        if self.text:
            self.current.kill_ring.add(self.text)
        self.give_up_line()
        return True

    def leave_line_on_screen(self) -> None:
        if self.text:
            self._screen.keep_prompt("" if self.is_secret else self.text)

    def run(self) -> Accepted | EndOfInput | None:
        """Work through the keys, up to the end of a line."""
        editor, screen = self.current, self._screen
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
        unread = self.current.discard_input()
        self.current.start()
        self.current = editor
        self._screen.display.switch_to(editor)
        editor.start(self._prompt, text)
        editor.feed(unread)
