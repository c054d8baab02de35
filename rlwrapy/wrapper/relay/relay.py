"""The relay: `step` is told what has happened, and `take_effects` says what the system must do."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...editor.editor import Editor
from ...features.multiline.syntax import Syntax
from ...terminal.keycodes import usual_key
from ...terminal.modes import echoes
from ...text import decode, encode
from ..config.options import Options
from ..extensions.hooks import SessionHooks
from .child_observer import ChildObserver
from .child_state import InputMode
from .events import ChildSnapshot, DiscardInput, Effect, PushInput, Write
from .input.control_keys import ControlKeys
from .input.decoder import InputDecoder
from .input.editor_switch import EditorSwitch
from .input.pieces import Piece, PieceKind
from .input.replies import ReplyForwarder
from .input.router import InputRouter
from .observers import Observers
from .output.echo import Chunk, EchoMatcher
from .output.line_echo import LineEcho
from .output.notices import Notices, SingleKeysHint, show_waiting
from .output.scanner import BSD_EOF_ECHO
from .output.screen import Screen
from .rescue import RescuedIO, rescue_input
from .secret_policy import SecretPolicy
from .send.completion_probe import CompletionProbe
from .send.entries import EntryPipeline, EntrySink, QueuedLine
from .send.framing import Framer
from .send.outbox import END_OF_ONE_SHOT, Outbox, is_end
from .send.pacing import Pacer
from .send.rejection import RejectionDetector
from .send.splitting import EntrySplitter

_PASSING_TIMEOUT = 0.01  # for the rest of a key, while keys go straight to the child
_SLOWEST_REPLY = 5.0
_NOTICE_DELAY = 0.3
_PAUSE_FOR_NOTICES = 0.05
_SEND_NOW = b"\x1d"  # C-], which no program sends


class Relay:
    """Takes keys, output and signals, and decides what the child gets and what is drawn."""

    def __init__(
        self,
        options: Options,
        editor: Editor,
        screen: Screen,
        syntax: Syntax,
        hooks: SessionHooks,
        observers: Observers,
        child: ChildObserver,
        recorder: EntrySink,
        notices: Notices,
        now: float,
        trace: Callable[[str], None] | None,
    ) -> None:
        """`trace` writes to the debug log."""
        self._options = options
        self._screen = screen
        self._features = screen.features
        self._notices = notices
        self._trace = trace
        self._traced = ""
        self._effects: deque[Effect] = deque()
        self._now = self._last_key_time = self._last_line_time = now
        self._undecoded_keys = b""
        self._hides_eof_echo = False
        self.keys_for_next_program = b""  # read behind the line of -o, and known at the end
        self._decoder = InputDecoder()
        self._echoes = EchoMatcher()
        self._scanner = scanner = child.scanner
        self.child_state = child_state = child.child_state
        self.prompts = prompts = child.prompts
        self._pacer = pacer = Pacer(child_state, scanner, prompts, now)
        self._framer = framer = Framer(options, child_state, scanner, lambda: screen.prompt)
        self._editors = editors = EditorSwitch(editor, screen, syntax, framer.childs_indentation)
        self._hint = SingleKeysHint(options, screen)
        if child_state.is_raw:
            self._hint.cancel()  # those are the modes of a pager that we are piped to
        self._replies = ReplyForwarder(child_state, scanner, self._write)
        self.probe = CompletionProbe(child_state, framer, screen, self._write)
        splitter = EntrySplitter(child_state, prompts, syntax)
        entries = EntryPipeline(hooks, observers, options.multi_line, recorder, splitter.split)
        self._secrets = SecretPolicy(child_state, scanner, prompts, child.activity, entries.settle)
        self._rejections = RejectionDetector(prompts, scanner)
        line_echo = LineEcho(
            child_state, scanner, screen, self._echoes, always_echo=options.always_echo
        )
        self._outbox = outbox = Outbox(
            child_state, pacer, framer, self._secrets, entries, line_echo, self._send_line
        )
        for text in options.send:
            outbox.opening.extend(text.split("\n"))
        self._router = InputRouter(
            options,
            child_state,
            scanner,
            pacer,
            framer,
            editors,
            outbox,
            screen,
            self.probe,
            self.send_keys,
            prompts,
            notices,
        )
        self._controls = ControlKeys(
            options,
            editor.settings,
            hooks,
            child_state,
            self._discard_input,
            self._note_interrupt,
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
        snapshot: ChildSnapshot,
        *,
        output: bytes = b"",
        signals: Sequence[int] = (),
        keys: bytes = b"",
    ) -> None:
        """`output` holds all that the child had written when `snapshot` found it waiting."""
        self._now = now
        self._undecoded_keys = keys
        is_ours = self.probe.has_line
        if self._hides_eof_echo:
            output = output.replace(encode(BSD_EOF_ECHO), b"", 1)
        if output and not is_ours:
            self._scanner.on_output(
                output, now
            )  # first, because a password prompt bears on the state
        # While it completes for us, a helper that it waits for is no pager.
        self.child_state.update(snapshot._replace(waits_for_a_child=False) if is_ours else snapshot)
        self.prompts.update()
        self._pacer.update(now)
        self._secrets.update(output, now)
        if self._rejections.has_just_rejected():
            self._router.withhold()
        if snapshot.has_flushed and self.child_state.mode is InputMode.SECRET:
            self._router.discard_type_ahead()
        if output and is_ours:
            self.probe.on_output(output, now)
        elif output:
            self._show(self._echoes.split(output, now))
            self._hint.note_output(output, self._scanner.is_on_alternate_screen)
        for number in signals:
            self._controls.take_signal(number)
        self._consult()
        self._take_keys(keys)
        self._router.finish_withholding(self._decoder.is_in_unmarked_paste)
        self._replies.deliver(now)
        self._router.advance(now)
        self._meet_deadlines()
        self._pacer.note_waiting(
            self._router.is_waiting or self._replies.are_waiting or self.probe.is_under_way
        )
        if self._trace:
            self._trace_state(self._trace)

    def _trace_state(self, trace: Callable[[str], None]) -> None:
        description = f"child: {self.child_state.describe()}; prompt: {self.prompts.describe()}"
        if description != self._traced:
            self._traced = description
            trace(description)

    def effects(self) -> Iterator[Effect]:
        """Yield what the system must do. Each stays queued until it is done, in case of a bug."""
        while self._effects:
            yield self._effects[0]
            self._effects.popleft()

    @property
    def wants_keys(self) -> bool:
        return not self._router.leaves_keys_until(self._now)

    def wants_activity(self, keys: bytes) -> bool:
        """Whether the look that goes with these keys should say what the child is doing."""
        may_be_ctrl_c = self._options.clear_on_interrupt and not decode(keys).isprintable()
        return may_be_ctrl_c or self._pacer.next_check is not None

    @property
    def deadline(self) -> float | None:
        """When to step again, even if nothing has happened. None: it is at rest."""
        times = (
            self._pacer.next_check,
            self._decoder_deadline,
            self._editor_deadline,
            self._echoes.deadline,
            self._screen.deadline,
            self._secrets.deadline,
            self._notice_deadline,
            self._router.leaves_keys_until(self._now),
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
            is_at_prompt=self.prompts.is_at_repl_prompt,
            is_child_waiting=self._scanner.expects_reply(self._now),
        )
        if self.prompts.are_prompts_unseen and "\n" in self._editors.text:
            self._screen.leave_row_of_unseen_prompt()
        if is_passing:
            display.hide()
        elif with_line and self._shows_waiting_lines:
            count, typed = self._router.waiting_lines, self._outbox.typed_lines(most=3)
            with self._editors.current.showing(
                partial(show_waiting, self._screen.styles.faint, self._options.name, count, typed)
            ):
                display.show()
        elif with_line:
            display.show()

    def leave_terminal(self) -> None:
        """Draw what must be drawn before another program has the terminal for a while."""
        display = self._screen.display
        if not self._router.is_passing_keys:
            display.leave_line()
        self._features.withdraw()  # on the screen where its flags were pushed
        display.write(self._scanner.mode_codes(restoring=False))

    def take_output(self, output: bytes, now: float) -> None:
        """Between steps, as when we are a job in the background."""
        self._now = now
        self._scanner.on_output(output, now)
        self.prompts.update()
        self._secrets.update(output, now)
        self._show(self._echoes.split(output, now))

    def regain_terminal(self) -> None:
        self._screen.display.write(self._scanner.mode_codes(restoring=True))

    def finish(self, now: float, last_output: bytes = b"", status: int = 1) -> None:
        """The session is over. `status` is the child's, or its fatal signal negated."""
        self._now = now
        if self._hides_eof_echo:
            last_output = last_output.replace(encode(BSD_EOF_ECHO), b"", 1)
        self._scanner.on_output(last_output, now)
        self._secrets.update(last_output, now)
        self._secrets.finish(has_succeeded=status == 0)
        self._editors.leave_line_on_screen()
        if self._options.one_shot:
            self.keys_for_next_program = self._router.unread_keys() + self._decoder.held
        self._router.finish_withholding(is_paste_arriving=False)
        self._router.discard()
        last_output = self.probe.unrelated_output + last_output
        self._show(self._echoes.split(last_output, now) + self._echoes.expire())
        self._screen.uncook()
        self._hint.show_if_due()
        if self._notices:
            self._screen.end_line()
            self._notices.show()
        self._screen.display.hide()
        if status < 0:  # it has had no chance to tidy up
            self._features.withdraw()
            self._screen.display.write(self._scanner.mode_codes(restoring=False))

    def rescue_input(self, later_keys: bytes) -> RescuedIO:
        """After a bug, return the input that the child has not been sent."""
        editors = self._editors
        return rescue_input(
            framed=b"".join(each.data for each in self._effects if isinstance(each, Write)),
            entered=self._outbox.unsent_lines(),
            edited="" if editors.is_line_queued else editors.text,
            keys=self._router.unread_keys()
            + self._decoder.held
            + self._undecoded_keys
            + later_keys,
            has_lost_keys=editors.is_running,
            is_secret=editors.is_secret or self.child_state.mode is InputMode.SECRET,
            is_echoed=echoes(self.child_state.modes) or self.child_state.is_raw,
        )

    @property
    def child_wants_paste(self) -> bool:
        return self._scanner.wants_paste

    # For commands and extensions

    def send(self, text: str) -> None:
        """Queue lines for the child, past the hooks and the history."""
        self._outbox.add(QueuedLine(line, is_users=False) for line in text.split("\n"))

    def send_keys(self, keys: bytes) -> None:
        self.prompts.note_keys_passed(keys)
        self._hint.note_keys(keys, self._scanner.is_on_alternate_screen)
        self._write(keys)

    # Output

    def _show(self, chunks: list[Chunk]) -> None:
        for chunk in chunks:
            self._screen.output(chunk, self.child_state.rules.passes_keys, self._now)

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
            if piece.kind is PieceKind.REPLY:
                self._take_reply(piece, is_child_waiting)
            elif (key := usual_key(piece.data)) == _SEND_NOW and self._shows_waiting_lines:
                self._pacer.overrule()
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
        if self.child_state.rules.passes_keys:
            self._scanner.note_reply()
            self._router.add(piece)  # it may be a mouse's click, which must keep its turn
        else:
            self._replies.add(piece.data, self._now)

    def _consult(self) -> None:
        was_awaited = self.probe.is_awaited
        if output := self.probe.advance(self._now):
            self._scanner.on_output(output, self._now)
            self._show([Chunk(output)])
        if was_awaited and not self.probe.is_awaited:
            self._router.expire_editor()

    def _control_key(self, piece: Piece, key: bytes) -> bytes | None:
        """Control keys do not wait their turn, but what can go before them does."""
        if piece.kind is not PieceKind.KEYS:
            return None
        if self._router.is_passing_keys:
            key = self._router.as_child_expects(piece.data)
        if not key or not self._controls.is_control_key(key):
            return None
        self._router.advance(self._now)
        return None if self._router.wants_literal_key else key

    def _note_interrupt(self) -> None:
        self._secrets.note_interrupt(was_idle=self._pacer.is_idle)
        self.prompts.note_input_abandoned()

    def _discard_input(self) -> None:
        self._screen.keep_prompt()
        if self.child_state.is_edited_for:
            self._scanner.keep_prompt()
            self._screen.expect_new_prompt(self._now)
        self._editors.leave_line_on_screen()
        self._router.discard()
        self.probe.give_up()
        self._echoes.note_interrupt()
        self._effects.append(DiscardInput())

    @property
    def _shows_waiting_lines(self) -> bool:
        is_editing = not self._router.is_passing_keys
        return is_editing and self._pacer.waited > _NOTICE_DELAY and self._router.waiting_lines > 0

    # Time

    @property
    def _decoder_deadline(self) -> float | None:
        if not self._decoder.is_undecided:
            return None
        is_hurried = self._router.is_passing_keys and not self._features.timeout(self._now)
        timeout = _PASSING_TIMEOUT if is_hurried else self._editors.key_timeout
        return self._decoder.deadline(timeout, self._expects_reply)

    @property
    def _expects_reply(self) -> bool:
        """While keys pass through, a reply needs no telling apart, and an ESC must not wait."""
        is_editing = not self._router.is_passing_keys
        return is_editing and self._scanner.expects_reply(self._last_key_time, _SLOWEST_REPLY)

    @property
    def _editor_deadline(self) -> float | None:
        timeout = self._editors.current.timeout
        return None if timeout is None else self._last_key_time + timeout

    @property
    def _notice_deadline(self) -> float | None:
        """Notices wait for a pause in the output, and are not shown at a password prompt."""
        if not self._notices or self._outbox or self.child_state.rules.passes_keys:
            return None
        if self.child_state.mode is InputMode.SECRET or self._secrets.is_at_password_prompt:
            return None
        return max(self._scanner.last_output_at, self._last_line_time) + _PAUSE_FOR_NOTICES

    def _meet_deadlines(self) -> None:
        now = self._now
        if _is_due(self._editor_deadline, now):
            self._last_key_time = now
            self._router.expire_editor()
            self._router.advance(now)
        if _is_due(self._echoes.deadline, now):
            self._show(self._echoes.expire())
        if _is_due(self._notice_deadline, now):
            self._notices.show()
        if _is_due(self._screen.deadline, now):
            if self._router.is_passing_keys:
                self._screen.uncook()
            else:
                self._screen.cook()

    # Effects

    def _send_line(self, line: QueuedLine, pieces: list[bytes]) -> None:
        child_state, evidence = self.child_state, self._pacer.last_evidence
        if self._trace:
            self._trace(f"sent a line; the child was {evidence.name}")
        self._last_line_time = self._now
        self._hides_eof_echo |= line is END_OF_ONE_SHOT
        self._rejections.note_line_sent(evidence, self._now)
        if is_end(line):
            self.prompts.note_input_abandoned()
        else:
            self.prompts.note_line_sent(line.text)
        child_state.note_line_sent()
        self._hint.cancel()
        self._replies.discard()
        is_echoed = child_state.is_raw or (echoes(child_state.modes) and not is_end(line))
        self._scanner.note_line_sent(is_echoed)
        self._features.note_line_sent()
        for piece in pieces[:-1]:
            self._effects.extend([Write(piece), PushInput()])
        self._write(pieces[-1])

    def _write(self, data: bytes) -> None:
        self._effects.append(Write(data))


def _is_due(deadline: float | None, now: float) -> bool:
    return deadline is not None and deadline <= now
