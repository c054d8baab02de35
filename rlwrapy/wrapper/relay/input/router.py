"""This module routes input to the line editor, to the secret editor, or straight to the child."""

from collections import deque
from collections.abc import Callable

from ....editor.events import EndOfInput
from ....terminal.keycodes import usual_key
from ....text import PASTE_END, PASTE_START, decode, encode, plain_newlines
from ...config.options import Options
from ..child_state import ChildState
from ..output.notices import Notices
from ..output.scanner import OutputScanner
from ..output.screen import Screen
from ..prompt_detection import PromptDetector
from ..send.completion_probe import CompletionProbe
from ..send.entries import QueuedLine
from ..send.framing import Framer
from ..send.outbox import END_OF_FILE, END_OF_ONE_SHOT, Outbox
from ..send.pacing import Pacer
from .editor_switch import EditorSwitch
from .origins import EntryOrigin
from .pieces import Piece, PieceKind

_ONE_SHOT_EXIT_TIME = 0.5


class InputRouter:
    """Queues pieces of input, and gives each to an editor or the child when its turn comes.

    Input that follows an entered line waits until the child has reacted to that line, because the
    child may change its mode, as it does to ask for a password. `is_passing_keys` is True while
    keys go straight to the child.
    """

    def __init__(
        self,
        options: Options,
        child_state: ChildState,
        scanner: OutputScanner,
        pacer: Pacer,
        framer: Framer,
        editors: EditorSwitch,
        outbox: Outbox,
        screen: Screen,
        probe: CompletionProbe,
        pass_keys: Callable[[bytes], None],
        prompts: PromptDetector,
        notices: Notices,
    ) -> None:
        self._child_state = child_state
        self._scanner = scanner
        self._pacer = pacer
        self._framer = framer
        self._editors = editors
        self._outbox = outbox
        self._screen = screen
        self._probe = probe
        self._pass_keys = pass_keys
        self._prompts = prompts
        self._notices = notices
        self._is_plain = options.plain
        self._is_one_shot = options.one_shot
        self._pieces: deque[Piece] = deque()
        self._now = 0.0
        self._forgets_line = False
        self._origin = EntryOrigin()
        # This collects the rest of a rejected paste while it is still arriving.
        self._withheld: list[str] | None = None
        self._leaves_keys_until = 0.0  # After the line of -o, keys are for the next program.
        self.is_passing_keys = False

    @property
    def is_waiting(self) -> bool:
        """True if any keys or lines are waiting for the child to be ready."""
        return (
            bool(self._pieces or self._outbox) or self._editors.has_keys or self._has_misplaced_text
        )

    @property
    def waiting_lines(self) -> int:
        """The number of entered or pasted lines that have not yet been sent."""
        return len(self._outbox) + sum(
            piece.kind is PieceKind.PASTED_LINE for piece in self._pieces
        )

    @property
    def wants_literal_key(self) -> bool:
        """True if the next key is to be inserted as it is, because Ctrl-V came before it."""
        if self._pieces:
            return usual_key(self._pieces[-1].data) == b"\x16"
        return not self.is_passing_keys and self._editors.current.wants_literal_key

    def add(self, piece: Piece) -> None:
        """Queue a piece of input. `advance` acts on it."""
        self._pieces.append(piece)

    def unread_keys(self) -> bytes:
        """Return the input that no editor has acted on, and take it out of the editor's queue."""
        pieces = (piece.data for piece in self._pieces if piece.kind is not PieceKind.REPLY)
        return self._editors.current.discard_input() + b"".join(pieces)

    def forget_line(self) -> None:
        """Keep the line that is being edited out of the history."""
        self._forgets_line = True

    def discard(self) -> None:
        """Drop all input that the child has not been sent."""
        self._pieces.clear()
        self._outbox.discard()
        self._editors.give_up_line()
        self._start_entry()

    def discard_type_ahead(self) -> None:
        """Drop unsent typed input, because the child has flushed its own at a password prompt.

        Pasted text is kept, since it may well be the password.
        """
        self._outbox.discard_typed()
        if all(piece.kind in (PieceKind.KEYS, PieceKind.CLUMP) for piece in self._pieces):
            self._pieces.clear()
        if not self._editors.current.line.pasted:
            self._editors.give_up_line()

    def clear_line(self) -> bool:
        """Clear the line for Ctrl-C if the child is idle, and return True if that was done.

        If the child may be working, or there is nothing to clear, the key should interrupt it.
        """
        is_idle = self._pacer.is_idle and not (self._pieces or self._outbox)
        if self.is_passing_keys or not is_idle or not self._editors.clear_line():
            return False
        self._probe.give_up()
        self._start_entry()
        return True

    def _start_entry(self) -> None:
        self._forgets_line = False
        self._origin = EntryOrigin()

    def withhold(self) -> None:
        """Take back the lines that still wait, because the REPL has rejected an earlier one."""
        texts = [line + "\n" for line in self._outbox.withhold()]
        if self._origin.has_unmarked_paste and not self._editors.is_secret:
            texts.append(self._editors.give_up_line()[0])
            self._start_entry()
        self._withheld = [*(self._withheld or []), *texts]

    def finish_withholding(self, is_paste_arriving: bool) -> None:
        """Withhold the rest of a rejected paste and, once it ends, put it all in the kill ring.

        A notice tells the user how many lines were not sent.
        """
        if self._withheld is None:
            return
        while self._pieces and self._pieces[0].kind is PieceKind.PASTED_LINE:
            self._withheld.append(plain_newlines(decode(self._pieces.popleft().data)))
        if not is_paste_arriving:
            text = "".join(self._withheld).strip("\n")
            self._withheld = None
            if text.strip():
                self._editors.keep_for_yank(text)
                self._notices.note_unsent(text.count("\n") + 1)

    def leaves_keys_until(self, now: float) -> float | None:
        """Return the time until which keys must be left unread, or None if they may be read.

        After the one line of -o the child is about to exit, and further keys are for the next
        program.
        """
        return self._leaves_keys_until if now < self._leaves_keys_until else None

    def advance(self, now: float) -> None:
        """Send lines and act on queued input until all is done or the rest must wait."""
        self._now = now
        while self._send_line(now) or self._take_input():
            pass
        # Text in the editor moves only once the child has reacted, since its mode may yet change.
        if not self._editors.text or (not self._outbox and self._pacer.has_reacted(False)):
            self._follow_child()

    def expire_editor(self) -> None:
        """Tell the editor that its wait for another key has timed out, and let it go on."""
        self._editors.current.expire()
        self._run_editor()

    @property
    def _has_misplaced_text(self) -> bool:
        """True if the editor holds text that belongs in the secret editor or with the child.

        The text is moved once the child's mode has settled.
        """
        rules = self._child_state.rules
        editors = self._editors
        is_misplaced = rules.passes_keys or (rules.hides_keys and not editors.is_secret)
        return is_misplaced and bool(editors.text)

    def _send_line(self, now: float) -> bool:
        """Send the next queued line if it may go, and return True if it did."""
        if not self._outbox or self._probe.is_under_way:
            return False
        return self._outbox.send_next(now, lines_to_come=len(self._pieces))

    def _take_input(self) -> bool:
        """Act on the editor's unread keys or on one piece. Return False if nothing may be taken."""
        has_keys = self._editors.has_keys
        if not (has_keys or self._pieces) or self._probe.is_awaited:
            return False
        if self.leaves_keys_until(self._now):
            return False
        if not self._may_take(
            is_pasted=not has_keys and self._pieces[0].kind is PieceKind.PASTED_LINE
        ):
            return False
        self._follow_child()
        if has_keys:
            self._run_editor()
        elif self.is_passing_keys:
            self._pass_through(self._pieces.popleft())
        else:
            self._edit(self._pieces.popleft())
        return True

    def _may_take(self, is_pasted: bool) -> bool:
        """Return True if the child has reacted to earlier lines, so more input may be taken."""
        if self._child_state.rules.passes_keys:
            return not self._outbox
        if is_pasted:  # A pasted line is not even shown until it can be sent.
            return not self._outbox and self._pacer.allows(self._pacer.kind_of_text(is_pasted))
        return self._pacer.has_reacted(is_line_waiting=bool(self._outbox))

    def _follow_child(self) -> None:
        """Point the keys at the line editor, the secret editor or the child, to suit its mode."""
        rules = self._child_state.rules
        editors = self._editors
        was_passing = self.is_passing_keys
        self.is_passing_keys = rules.passes_keys
        if not rules.passes_keys:
            editors.hide_keys(rules.hides_keys)
        elif not was_passing:
            self._screen.uncook()
            self._hand_over_line()

    def _hand_over_line(self) -> None:
        """Empty the editor, and send its text and unread keys straight to the child."""
        text, unread = self._editors.give_up_line()
        self._start_entry()
        if keys := self._framer.as_text(text) + unread:
            self._pass_keys(keys)

    def _pass_through(self, piece: Piece) -> None:
        """Send a piece straight to the child, with paste brackets only if it has asked for them."""
        if piece.kind is PieceKind.PASTE and self._scanner.wants_paste:
            self._pass_keys(encode(PASTE_START) + piece.data + encode(PASTE_END))
        else:
            self._pass_keys(self.as_child_expects(piece.data))

    def as_child_expects(self, key: bytes) -> bytes:
        """Return a key in its traditional encoding, unless the child has asked for another."""
        return key if self._scanner.has_key_mode else self._screen.features.usual(key)

    def _edit(self, piece: Piece) -> None:
        """Give a piece to the current editor as keys or as pasted text, and run the editor."""
        editors = self._editors
        text = plain_newlines(decode(piece.data))
        is_empty = not editors.text
        is_ahead = is_empty and piece.kind is PieceKind.CLUMP and self._prompts.is_ahead_of_prompt
        self._origin.note(piece, is_empty, is_ahead)
        if piece.kind is PieceKind.PASTE:
            editors.paste(text)
        elif piece.kind is PieceKind.REPLY:
            pass  # The program that asked for this reply has stopped reading keys.
        elif piece.kind is not PieceKind.PASTED_LINE or self._is_plain:
            editors.type(piece)
        elif editors.takes_commands and text[0].isprintable():
            editors.type(Piece(PieceKind.CLUMP, encode(text[0])))
            if rest := text[1:]:
                self._pieces.appendleft(Piece(piece.kind, encode(rest)))
        else:
            editors.paste_line(text.removesuffix("\n"), has_ended=text.endswith("\n"))
        self._run_editor()

    def _run_editor(self) -> None:
        """Run the editor on its keys, and queue the entry or end of file that results, if any."""
        if (event := self._editors.run()) is None:
            return
        if isinstance(event, EndOfInput):
            self._outbox.add([END_OF_FILE])
        else:
            self._enter(event.line)
        self._start_entry()
        self._editors.start_line()

    def _enter(self, entry: str) -> None:
        """Queue an accepted entry for the child, noting which of its lines are pasted or secret."""
        line = self._editors.current.line
        pasted_rows = self._origin.pasted_rows(line)
        if self._origin.ends_with_pasted_newline(line):  # Enter takes the place of that newline.
            entry = entry.removesuffix("\n")
        if self._editors.is_secret:
            # Only the first line is known to be a password. The rest is treated as a paste.
            password, newline, rest = entry.partition("\n")
            self._outbox.add([QueuedLine(password, is_secret=True)])
            if newline:
                self._outbox.enter(rest, pasted_rows=range(rest.count("\n") + 1))
        elif not self._outbox.enter(entry, pasted_rows, self._forgets_line):
            self._screen.leave_unsent(entry)
        self._editors.is_line_queued = True
        if self._is_one_shot:
            self._outbox.add([END_OF_ONE_SHOT])
            self._leaves_keys_until = self._now + _ONE_SHOT_EXIT_TIME
