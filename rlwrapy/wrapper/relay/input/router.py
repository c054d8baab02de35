"""Where input goes, and when: to the editor, to the secret editor, or straight to the child."""

from collections import deque
from collections.abc import Callable

from .... import EndOfInput
from ....terminal.keycodes import usual_key
from ....text import PASTE_END, PASTE_START, decode, encode, plain_newlines
from ...settings.options import Options
from ..delivery.consultation import Consultation
from ..delivery.entries import Keeper, Line
from ..delivery.framing import Framer
from ..delivery.outbox import END_OF_FILE, END_OF_ONE_SHOT, Outbox
from ..delivery.pacing import Pacing
from ..output.scanner import Scanner
from ..output.screen import Screen
from ..picture import Picture
from .editors import Editors
from .pieces import Kind, Piece


class Router:
    """Input behind a line waits to see what the child makes of it: it may ask for a password."""

    def __init__(
        self,
        options: Options,
        picture: Picture,
        scanner: Scanner,
        pacing: Pacing,
        framer: Framer,
        editors: Editors,
        outbox: Outbox,
        screen: Screen,
        consultation: Consultation,
        pass_keys: Callable[[bytes], None],
        keeper: Keeper,
    ) -> None:
        self._picture, self._scanner, self._pacing, self._framer = picture, scanner, pacing, framer
        self._editors, self._outbox, self._screen = editors, outbox, screen
        self._consultation, self._pass_keys, self._keeper = consultation, pass_keys, keeper
        self._is_plain, self._is_one_shot = options.plain, options.one_shot
        self._pieces: deque[Piece] = deque()
        self._forgets_line = self._has_pasted_keys = False
        self.is_passing_keys = False

    @property
    def is_waiting(self) -> bool:
        """Whether anything waits for the child to be ready."""
        return bool(self._pieces or self._outbox) or self._editors.has_keys or self._lags_behind

    @property
    def waiting_lines(self) -> int:
        return len(self._outbox) + sum(piece.kind is Kind.PASTED_LINE for piece in self._pieces)

    @property
    def wants_literal_key(self) -> bool:
        if self._pieces:
            return usual_key(self._pieces[-1].data) == b"\x16"
        return not self.is_passing_keys and self._editors.current.wants_literal_key

    def add(self, piece: Piece) -> None:
        self._pieces.append(piece)

    def unread_keys(self) -> bytes:
        """Take the input that no editor has acted on."""
        pieces = (piece.data for piece in self._pieces if piece.kind is not Kind.REPLY)
        return self._editors.current.discard_input() + b"".join(pieces)

    def forget_line(self) -> None:
        """Keep the line that is being edited out of the history."""
        self._forgets_line = True

    def discard(self) -> None:
        """Drop all input that the child has not been sent."""
        self._pieces.clear()
        self._outbox.discard()
        self._editors.give_up_line()
        self._forgets_line = self._has_pasted_keys = False

    def discard_type_ahead(self) -> None:
        """The child has thrown away what was typed before its password prompt, and so do we.

        What was pasted stays, since it may well be the password.
        """
        self._outbox.discard_typed()
        if all(piece.kind in (Kind.KEYS, Kind.CLUMP) for piece in self._pieces):
            self._pieces.clear()
        if not self._editors.current.line.pasted:
            self._editors.give_up_line()

    def clear_line(self) -> bool:
        """Drop the line, if there is one and the child has nothing to be interrupted in."""
        is_idle = self._pacing.is_idle and not (self._pieces or self._outbox)
        if self.is_passing_keys or not is_idle or not self._editors.clear_line():
            return False
        self._consultation.give_up()
        self._forgets_line = self._has_pasted_keys = False
        return True

    def advance(self, now: float) -> None:
        while self._send_line(now) or self._take_input():
            pass
        # A mode that the child is about to leave must not take the text in the editor.
        if not self._editors.text or (not self._outbox and self._pacing.has_reacted(False)):
            self._follow_child()

    def expire_editor(self) -> None:
        self._editors.current.expire()
        self._run_editor()

    @property
    def _lags_behind(self) -> bool:
        """Whether the editor has text that belongs elsewhere, once the child has settled."""
        rules, editors = self._picture.rules, self._editors
        is_misplaced = rules.passes_keys or (rules.hides_keys and not editors.is_secret)
        return is_misplaced and bool(editors.text)

    def _send_line(self, now: float) -> bool:
        if not self._outbox or self._consultation.is_under_way:
            return False
        return self._outbox.send_next(now, lines_to_come=len(self._pieces))

    def _take_input(self) -> bool:
        """Act on one piece. False if none may be acted on yet."""
        has_keys = self._editors.has_keys
        if not (has_keys or self._pieces) or self._consultation.is_awaited:
            return False
        if not self._may_take(is_pasted=not has_keys and self._pieces[0].kind is Kind.PASTED_LINE):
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
        if self._picture.rules.passes_keys:
            return not self._outbox
        if is_pasted:  # it is not even shown until it can go
            return not self._outbox and self._pacing.allows(self._pacing.cargo_of_text(is_pasted))
        return self._pacing.has_reacted(is_line_waiting=bool(self._outbox))

    def _follow_child(self) -> None:
        rules, editors = self._picture.rules, self._editors
        was_passing, self.is_passing_keys = self.is_passing_keys, rules.passes_keys
        if not rules.passes_keys:
            editors.hide_keys(rules.hides_keys)
        elif not was_passing:
            self._screen.uncook()
            self._hand_over_line()

    def _hand_over_line(self) -> None:
        text, unread = self._editors.give_up_line()
        self._forgets_line = self._has_pasted_keys = False
        if keys := self._framer.as_text(text) + unread:
            self._pass_keys(keys)

    def _pass_through(self, piece: Piece) -> None:
        if piece.kind is Kind.PASTE and self._scanner.wants_paste:
            self._pass_keys(encode(PASTE_START) + piece.data + encode(PASTE_END))
        else:
            self._pass_keys(self.as_child_expects(piece.data))

    def as_child_expects(self, key: bytes) -> bytes:
        return key if self._scanner.has_key_mode else self._screen.features.usual(key)

    def _edit(self, piece: Piece) -> None:
        editors, text = self._editors, plain_newlines(decode(piece.data))
        self._has_pasted_keys = self._has_pasted_keys or piece.kind is Kind.PASTED_LINE
        if piece.kind is Kind.CLUMP and not editors.text and not self._scanner.prompt:
            self._keeper.suspect(text)
        if piece.kind is Kind.PASTE:
            editors.paste(text)
        elif piece.kind is Kind.REPLY:
            pass  # the key reader that it was for has gone
        elif piece.kind is not Kind.PASTED_LINE or self._is_plain:
            editors.type(piece)
        elif editors.takes_commands and text[0].isprintable():
            editors.type(Piece(Kind.CLUMP, encode(text[0])))
            if rest := text[1:]:
                self._pieces.appendleft(Piece(piece.kind, encode(rest)))
        else:
            editors.paste_line(text.removesuffix("\n"), has_ended=text.endswith("\n"))
        self._run_editor()

    def _run_editor(self) -> None:
        if (event := self._editors.run()) is None:
            return
        if isinstance(event, EndOfInput):
            self._outbox.add([END_OF_FILE])
        else:
            self._enter(event.line)
        self._forgets_line = self._has_pasted_keys = False
        self._editors.start_line()

    def _enter(self, entry: str) -> None:
        is_pasted = self._has_pasted_keys or bool(self._editors.current.line.pasted)
        if self._scanner.prompt and not self._outbox:
            self._keeper.clear_suspects()
        if self._editors.is_secret:
            password, newline, rest = entry.partition("\n")  # what follows it may be none
            self._outbox.add([Line(password, is_secret=True)])
            if newline:
                self._outbox.enter(rest, is_pasted=True)
        elif not self._outbox.enter(entry, is_pasted, self._forgets_line):
            self._screen.leave_unsent(entry)
        if self._is_one_shot:
            self._outbox.add([END_OF_ONE_SHOT])
