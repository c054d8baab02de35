"""Where input goes, and when: to the editor, to the secret editor, or straight to the child."""

from collections import deque
from collections.abc import Callable

from .... import Accepted, EndOfInput
from ....text import PASTE_END, PASTE_START, decode, encode, plain_newlines
from ...settings.options import Options
from ..delivery.consultation import Consultation
from ..delivery.entries import Entries, Line
from ..delivery.framing import Framer
from ..delivery.outbox import END_OF_FILE, END_OF_ONE_SHOT, MANY_LINES, Outbox
from ..delivery.pacing import Pacing
from ..output.scanner import Scanner
from ..output.screen import Screen
from ..picture import Picture
from .editors import Editors
from .pieces import Kind, Piece

# For how long keys wait behind an entry that has not been sent, before editing goes on.
_TYPE_AHEAD_DELAY = 0.3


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
        entries: Entries,
        outbox: Outbox,
        screen: Screen,
        consultation: Consultation,
        pass_keys: Callable[[bytes], None],
    ) -> None:
        self._picture, self._scanner, self._pacing, self._framer = picture, scanner, pacing, framer
        self._editors, self._entries, self._outbox, self._screen = editors, entries, outbox, screen
        self._consultation, self._pass_keys = consultation, pass_keys
        self._is_plain, self._is_one_shot = options.plain, options.one_shot
        self._pieces: deque[Piece] = deque()
        self._accepted_at = 0.0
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
    def is_in_long_paste(self) -> bool:
        return len(self._pieces) + len(self._outbox) > MANY_LINES

    @property
    def wants_literal_key(self) -> bool:
        if self._pieces:
            return self._pieces[-1] == (Kind.KEYS, b"\x16")
        return not self.is_passing_keys and self._editors.current.wants_literal_key

    def add(self, piece: Piece) -> None:
        if self._is_pager_in_between:
            self._pass_through(piece)
        else:
            self._pieces.append(piece)

    def forget_line(self) -> None:
        """Keep the line that is being edited out of the history."""
        self._forgets_line = True

    def discard(self) -> None:
        """Drop all input that the child has not been sent."""
        self._pieces.clear()
        self._outbox.discard()
        self._editors.give_up_line()
        self._forgets_line = self._has_pasted_keys = False

    def clear_line(self) -> bool:
        """Drop the line, and the rest of a paste that it began. False if there is no line."""
        if self.is_passing_keys or not self._editors.clear_line():
            return False
        self._pieces.clear()
        self._consultation.give_up()
        self._forgets_line = self._has_pasted_keys = False
        return True

    def advance(self, now: float) -> None:
        while self._send_line() or self._take_input(now):
            pass
        # A mode that the child is about to leave must not take the text in the editor.
        if not self._editors.text or (self._pacing.is_settled and not self._is_line_ahead):
            self._follow_child()

    def expire_editor(self, now: float) -> None:
        self._editors.current.expire()
        self._run_editor(now)

    @property
    def _is_line_ahead(self) -> bool:
        return bool(self._outbox) and not self._is_pager_in_between

    @property
    def _is_pager_in_between(self) -> bool:
        """Whether lines wait for a pager to end, which meanwhile gets the keys."""
        return self._pacing.keeps_lines_from_pager and self.waiting_lines > 0

    @property
    def _lags_behind(self) -> bool:
        """Whether the editor has text that belongs elsewhere, once the child has settled."""
        rules, editors = self._picture.rules, self._editors
        is_misplaced = rules.passes_keys or (rules.hides_keys and not editors.is_secret)
        return is_misplaced and bool(editors.text)

    def _send_line(self) -> bool:
        return not self._consultation.is_under_way and self._outbox.send_next(len(self._pieces))

    def _take_input(self, now: float) -> bool:
        """Act on one piece. False if none may be acted on yet."""
        has_keys = self._editors.has_keys
        if not (has_keys or self._pieces) or self._consultation.is_awaited:
            return False
        if not self._may_take(None if has_keys else self._pieces[0], now):
            return False
        self._follow_child()
        if has_keys:
            self._run_editor(now)
        elif self.is_passing_keys:
            self._pass_through(piece := self._pieces.popleft())
            if self._pieces and piece.data.endswith((b"\r", b"\n")):
                self._pacing.note_line_sent("")  # what follows may be for another mode
        else:
            self._edit(self._pieces.popleft(), now)
        return True

    def _may_take(self, piece: Piece | None, now: float) -> bool:
        pacing = self._pacing
        if self._picture.rules.passes_keys:
            return not self._outbox and pacing.is_settled and not self._is_pager_in_between
        if piece is not None and piece.kind is Kind.PASTED_LINE:
            line = decode(piece.data.rstrip(b"\r\n"))
            return not self._outbox and pacing.allows(
                line, is_pasted=True, is_plain=True, is_one_of_many=self.is_in_long_paste
            )
        if self._outbox:
            return now >= self._accepted_at + _TYPE_AHEAD_DELAY
        return pacing.is_settled

    def _follow_child(self) -> None:
        rules, editors = self._picture.rules, self._editors
        was_passing, self.is_passing_keys = self.is_passing_keys, rules.passes_keys
        if not rules.passes_keys:
            editors.hide_keys(rules.hides_keys)
        elif not was_passing:
            self._screen.uncook()
            if not self._is_pager_in_between:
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
            self._pass_keys(piece.data)

    def _edit(self, piece: Piece, now: float) -> None:
        editors = self._editors
        self._has_pasted_keys |= piece.kind is Kind.PASTED_LINE
        if piece.kind is Kind.PASTE:
            editors.paste(plain_newlines(decode(piece.data)))
        elif piece.kind is Kind.KEYS or self._is_plain:
            editors.type(piece.data, is_pasted=piece.kind is not Kind.KEYS)
        else:
            text = piece.data.rstrip(b"\r\n")
            editors.paste_line(plain_newlines(decode(text)), has_ended=text != piece.data)
        self._run_editor(now)

    def _run_editor(self, now: float) -> None:
        editors, event = self._editors, self._editors.run()
        if event is None:
            return
        if isinstance(event, EndOfInput):
            self._outbox.add([END_OF_FILE])
        else:
            self._outbox.add(self._lines_of(event) + [END_OF_ONE_SHOT] * self._is_one_shot)
        self._accepted_at = now
        self._forgets_line = self._has_pasted_keys = False
        editors.start_line()

    def _lines_of(self, accepted: Accepted) -> list[Line]:
        entry, editors = accepted.line, self._editors
        is_pasted = self._has_pasted_keys or bool(editors.current.line.pasted)
        if editors.is_secret:
            first, newline, rest = entry.partition("\n")  # what follows a password may be none
            others = self._entries.accept_pasted(rest, is_forgotten=False) if newline else []
            return [Line(first, is_pasted, is_secret=True), *others]
        if is_pasted:
            return self._entries.accept_pasted(entry, self._forgets_line)
        lines = self._entries.accept_typed(entry, self._forgets_line)
        if not lines:
            self._screen.leave_unsent(entry)
        return lines
