"""The relay: `step` is told what has happened, and `take_effects` says what the system must do."""

from collections.abc import Callable, Sequence
from functools import partial

from ... import Editor
from ...terminal.keycodes import usual_key
from ...terminal.modes import Modes
from ...text import decode
from ..extensions.hooks import Hooks
from ..settings.options import Options
from .delivery.consultation import Consultation
from .delivery.doubts import Doubts, Trust
from .delivery.entries import Entries, Keeper, Line
from .delivery.framing import Framer
from .delivery.outbox import Outbox
from .delivery.pacing import Pacing
from .events import DiscardInput, Effect, Look, Write
from .input.controls import Controls
from .input.decoder import Decoder
from .input.editors import Editors
from .input.pieces import Kind, Piece
from .input.replies import Replies
from .input.router import Router
from .output.echo import Echoes, Stretch
from .output.notices import SingleKeysHint, show_waiting
from .output.scanner import Scanner
from .output.screen import Screen
from .output.transcript import Transcript
from .picture import Picture, State
from .rescue import Rescued, rescue_input

_PASSING_PATIENCE = 0.01  # for the rest of a key, while keys go straight to the child
_SLOWEST_REPLY = 5.0
_NOTICE_DELAY = 0.3
_SEND_NOW = b"\x1d"  # C-], which no program sends


class Relay:
    def __init__(
        self,
        options: Options,
        editor: Editor,
        screen: Screen,
        hooks: Hooks,
        modes: Modes,
        keeper: Keeper,
        now: float,
        *,
        is_output_piped: bool = False,
        trace: Callable[[str], None] | None = None,
    ) -> None:
        """`modes` are those that the child was started with. `trace` writes to the debug log."""
        self._trace = trace
        self._traced = ""
        self._undecoded_keys = b""
        self._options, self._screen, self._features = options, screen, screen.features
        self._effects: list[Effect] = []
        self._now = self._last_key_time = now
        self._decoder, self._echoes = Decoder(), Echoes()
        self._scanner = scanner = Scanner()
        self.picture = picture = Picture(options, scanner, modes)
        self._pacing = pacing = Pacing(picture, scanner, now)
        self._framer = framer = Framer(
            picture, scanner, lambda: screen.prompt, options.self_editing
        )
        self._editors = editors = Editors(editor, screen, framer.childs_indentation)
        self._hint = SingleKeysHint(options, screen)
        if picture.is_raw:
            self._hint.cancel()  # those are the modes of a pager that we are piped to
        self._replies = Replies(picture, scanner, self._write)
        self.consultation = Consultation(picture, framer, screen, self._write)
        self.entries = entries = Entries(hooks, options.multi_line, keeper)
        self._doubts = doubts = Doubts(picture, scanner, entries.settle)
        transcript = Transcript(
            picture,
            scanner,
            screen,
            self._echoes,
            always_echo=options.always_echo,
            is_output_piped=is_output_piped,
        )
        self._outbox = outbox = Outbox(
            picture, pacing, framer, doubts, entries, transcript, self._send_line
        )
        for text in options.send:
            outbox.opening.extend(text.split("\n"))
        self._router = Router(
            options,
            picture,
            scanner,
            pacing,
            framer,
            editors,
            outbox,
            screen,
            self.consultation,
            self.send_keys,
            keeper,
        )
        self._controls = Controls(
            options,
            editor.settings,
            hooks,
            picture,
            self._discard_input,
            self._router.clear_line,
            self._effects.append,
        )
        self.forget_line = self._router.forget_line
        self.beware_of_keys = framer.beware_of
        self.translate_signal = self._controls.translated

    # For the loop

    def step(
        self,
        now: float,
        look: Look,
        *,
        output: bytes = b"",
        signals: Sequence[int] = (),
        keys: bytes = b"",
    ) -> None:
        """`output` holds all that the child had written when `look` found it waiting."""
        self._now = now
        self._undecoded_keys = keys
        is_ours = self.consultation.has_line
        if output and not is_ours:
            self._scanner.hear(output, now)  # first, because a password prompt bears on the state
        # While it completes for us, a helper that it waits for is no pager.
        self.picture.update(look._replace(waits_for_a_child=False) if is_ours else look)
        self._pacing.update(now)
        self._doubts.update(output, now)
        if look.has_flushed and self.picture.state is State.SECRET:
            self._router.discard_type_ahead()
        if output and is_ours:
            self.consultation.hear(output, now)
        elif output:
            self._show(self._echoes.split(output, now))
            self._hint.note_output(output, self._scanner.is_on_alternate_screen)
        for number in signals:
            self._controls.take_signal(number)
        self._consult()
        self._take_keys(keys)
        self._replies.deliver(now)
        self._router.advance(now)
        self._meet_deadlines()
        self._pacing.note_waiting(
            self._router.is_waiting or self._replies.are_waiting or self.consultation.is_under_way
        )
        if self._trace and (description := self.picture.describe()) != self._traced:
            self._traced = description
            self._trace(f"child: {description}")

    def take_effects(self) -> list[Effect]:
        effects = self._effects.copy()
        self._effects.clear()
        return effects

    def wants_activity(self, keys: bytes) -> bool:
        """Whether the look that goes with these keys should say what the child is doing."""
        may_be_ctrl_c = self._options.clear_on_interrupt and not decode(keys).isprintable()
        return may_be_ctrl_c or self._pacing.next_look is not None

    @property
    def deadline(self) -> float | None:
        """When to step again, even if nothing has happened. None: it is at rest."""
        times = (
            self._pacing.next_look,
            self._decoder_deadline,
            self._editor_deadline,
            self._echoes.deadline,
            self._screen.deadline,
            self._doubts.deadline,
            self._features.deadline,
        )
        return min([time for time in times if time is not None], default=None)

    def paint(self, with_line: bool = True) -> None:
        display, is_passing = self._screen.display, self._router.is_passing_keys
        display.set_modes(not is_passing, is_passing and self._scanner.wants_paste)
        self._editors.update_prompt()
        self._features.update(
            self._now,
            is_editing=not (is_passing or self._editors.is_secret or self._scanner.has_key_mode),
            is_at_prompt=self.picture.is_at_repl_prompt,
            is_child_waiting=self._scanner.expects_reply(self._now),
        )
        if is_passing:
            display.hide()
        elif with_line and self._shows_waiting_lines:
            count, typed = self._router.waiting_lines, self._outbox.typed_lines(most=3)
            with self._editors.current.showing(
                partial(show_waiting, self._options.name, count, typed)
            ):
                display.show()
        elif with_line:
            display.show()

    def leave_terminal(self) -> None:
        """Draw what must be drawn before another program has the terminal for a while."""
        display = self._screen.display
        if not self._router.is_passing_keys:
            display.leave_line()
        display.write(self._scanner.mode_codes(restoring=False))

    def take_output(self, output: bytes, now: float) -> None:
        """Between steps, as when we are a job in the background."""
        self._now = now
        self._scanner.hear(output, now)
        self._doubts.update(output, now)
        self._show(self._echoes.split(output, now))

    def regain_terminal(self) -> None:
        self._screen.display.write(self._scanner.mode_codes(restoring=True))

    def finish(self, now: float, last_output: bytes = b"", status: int = 1) -> None:
        """The session is over. `status` is the child's, or its fatal signal negated."""
        self._now = now
        self._scanner.hear(last_output, now)
        self._doubts.update(last_output, now)
        self.entries.settle(Trust.CLEAR if status == 0 else Trust.DOUBTFUL)
        self._editors.leave_line_on_screen()
        self._router.discard()
        last_output = self.consultation.heard_in_absence + last_output
        self._show(self._echoes.split(last_output, now) + self._echoes.expire())
        self._screen.uncook()
        self._hint.show_if_due()
        self._screen.display.hide()
        if status < 0:  # it has had no chance to tidy up
            self._screen.display.write(self._scanner.mode_codes(restoring=False))

    def rescue_input(self, later_keys: bytes) -> Rescued:
        """After a bug, return the input that the child has not been sent."""
        editors = self._editors
        return rescue_input(
            framed=b"".join(each.data for each in self._effects if isinstance(each, Write)),
            entered=self._outbox.unsent_lines(),
            edited=editors.text,
            keys=self._router.unread_keys()
            + self._decoder.held
            + self._undecoded_keys
            + later_keys,
            has_lost_keys=editors.is_running,
            is_secret=editors.is_secret or self.picture.state is State.SECRET,
        )

    @property
    def child_wants_paste(self) -> bool:
        return self._scanner.wants_paste

    # For commands and extensions

    def send(self, text: str) -> None:
        """Queue lines for the child, past the hooks and the history."""
        self._outbox.add(map(Line, text.split("\n")))

    def send_keys(self, keys: bytes) -> None:
        self._hint.note_keys(keys, self._scanner.is_on_alternate_screen)
        self._write(keys)

    # Output

    def _show(self, stretches: list[Stretch]) -> None:
        for stretch in stretches:
            self._screen.output(stretch, self.picture.rules.passes_keys, self._now)

    # Input

    def _take_keys(self, keys: bytes) -> None:
        now = self._now
        if keys:
            self._last_key_time = now
            if not self._router.is_passing_keys:
                keys = self._features.without_margins(keys)
            pieces = self._decoder.feed(keys, now, self._expects_reply)
            self._undecoded_keys = b""
        elif _is_due(self._decoder_deadline, now):
            pieces = self._decoder.expire()
        else:
            return
        is_child_waiting = self._scanner.expects_reply(now, _SLOWEST_REPLY)
        for piece in pieces:
            if piece.kind is Kind.REPLY:
                self._take_reply(piece, is_child_waiting)
            elif (key := usual_key(piece.data)) == _SEND_NOW and self._shows_waiting_lines:
                self._pacing.overrule()
            elif control := self._control_key(piece, key):
                self._controls.press(control)
            else:
                self._controls.note_other_key()
                self._router.add(piece)

    def _take_reply(self, piece: Piece, is_child_waiting: bool) -> None:
        if self._features.take_reply(piece.data, self._now, is_child_waiting):
            if self._trace:
                self._trace(f"the terminal answered {decode(piece.data)}")
            return
        if self.picture.rules.passes_keys:
            self._scanner.note_reply()
            self._router.add(piece)  # it may be a mouse's click, which must keep its turn
        else:
            self._replies.add(piece.data, self._now)

    def _consult(self) -> None:
        was_awaited = self.consultation.is_awaited
        if output := self.consultation.advance(self._now):
            self._scanner.hear(output, self._now)
            self._show([Stretch(output)])
        if was_awaited and not self.consultation.is_awaited:
            self._router.expire_editor()

    def _control_key(self, piece: Piece, key: bytes) -> bytes | None:
        """Control keys do not wait their turn, but what can go before them does."""
        if piece.kind is not Kind.KEYS:
            return None
        if self._router.is_passing_keys:
            key = self._router.as_child_expects(piece.data)
        if not key or not self._controls.is_control_key(key):
            return None
        self._router.advance(self._now)
        return None if self._router.wants_literal_key else key

    def _discard_input(self) -> None:
        self._screen.keep_prompt()
        if self.picture.is_edited_for:
            self._scanner.keep_prompt()
            self._screen.expect_new_prompt(self._now)
        self._editors.leave_line_on_screen()
        self._router.discard()
        if not self._pacing.is_idle:  # a password prompt may have been on its way
            self.entries.settle(Trust.DOUBTFUL)
        self.consultation.give_up()
        self._echoes.note_interrupt()
        self._effects.append(DiscardInput())

    @property
    def _shows_waiting_lines(self) -> bool:
        is_editing = not self._router.is_passing_keys
        return is_editing and self._pacing.waited > _NOTICE_DELAY and self._router.waiting_lines > 0

    # Time

    @property
    def _decoder_deadline(self) -> float | None:
        if not self._decoder.is_undecided:
            return None
        is_hurried = self._router.is_passing_keys and not self._features.patience(self._now)
        patience = _PASSING_PATIENCE if is_hurried else self._editors.key_patience
        return self._decoder.deadline(patience, self._expects_reply)

    @property
    def _expects_reply(self) -> bool:
        """While keys pass through, a reply needs no telling apart, and an ESC must not wait."""
        is_editing = not self._router.is_passing_keys
        return is_editing and self._scanner.expects_reply(self._last_key_time, _SLOWEST_REPLY)

    @property
    def _editor_deadline(self) -> float | None:
        timeout = self._editors.current.timeout
        return None if timeout is None else self._last_key_time + timeout

    def _meet_deadlines(self) -> None:
        now = self._now
        if _is_due(self._editor_deadline, now):
            self._last_key_time = now
            self._router.expire_editor()
            self._router.advance(now)
        if _is_due(self._echoes.deadline, now):
            self._show(self._echoes.expire())
        if _is_due(self._screen.deadline, now):
            if self._router.is_passing_keys:
                self._screen.uncook()
            else:
                self._screen.cook()

    # Effects

    def _send_line(self, framed: bytes) -> None:
        if self._trace:
            self._trace(f"sent a line; the child was {self._pacing.last_evidence.name}")
        self._hint.cancel()
        self._replies.discard()
        self._scanner.note_line_sent()
        self._features.note_line_sent(is_last=not self._outbox)
        self._write(framed)

    def _write(self, data: bytes) -> None:
        self._effects.append(Write(data))


def _is_due(deadline: float | None, now: float) -> bool:
    return deadline is not None and deadline <= now
