"""The relay stands between the terminal and the child, and decides what each of them gets.

It does no I/O. The loop in `process/loop.py` waits for something to happen and calls `step` with
the time, a snapshot of the child, and any output, signals and keys. It then carries out what
`effects` yields, calls `paint`, and sleeps no longer than `deadline`. So the tests can run the
same code against a model of a tty, with a clock of their own.

Each step does four things, in this order.

1. It learns about the child. `OutputScanner` finds the prompt and the terminal modes in the
   output. `ChildState` turns those and the tty's modes into an input mode: a line is edited, a
   secret is read, or keys pass straight through. `PromptDetector` says whether the REPL or a
   program is reading, and `SecretPolicy` and `RejectionDetector` review the lines already sent.
2. It shows the output. `EchoMatcher` finds the echo of a sent line, to colour or hide it, and
   `Screen` writes the rest above the line that is being edited.
3. It takes the keys. `InputDispatcher` acts on signal keys and the terminal's replies at once.
   `InputRouter` queues all else, and gives it to the editor or straight to the child.
4. It sends lines. An accepted entry passes the hooks in `EntryPipeline` and waits in `Outbox`.
   `Pacer` releases each line when the child is ready, and `Framer` encodes it for the tty's mode.

The order matters because a tty acts on bytes when they are written, not when they are read. A line
that is sent early is echoed and edited by the modes of that moment, though the child may be about
to ask for a password. So input behind a line waits briefly to see what the child makes of it. It
never waits for long: with no evidence, the child gets it as from a bare terminal.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...editor.editor import Editor
from ...features.multiline.syntax import Syntax
from ...terminal.modes import echoes
from ...text import decode, encode
from ..config.options import Options
from ..extensions.hooks import SessionHooks
from .child_observer import ChildObserver
from .child_state import InputMode
from .events import ChildSnapshot, DiscardInput, Effect, PushInput, Write
from .input.control_keys import ControlKeys
from .input.dispatcher import InputDispatcher
from .input.editor_switch import EditorSwitch
from .input.replies import ReplyForwarder
from .input.router import InputRouter
from .observers import Observers
from .output.echo import Chunk, EchoMatcher
from .output.line_echo import LineEcho
from .output.notices import Notices, SingleKeysHint, show_waiting
from .output.scanner import BSD_EOF_ECHO
from .output.screen import Screen
from .question_scanner import QuestionScanner
from .rescue import RescuedIO, rescue_input
from .secret_policy import SecretPolicy
from .send.completion_probe import CompletionProbe
from .send.entries import EntryPipeline, EntrySink, QueuedLine
from .send.framing import Framer
from .send.outbox import END_OF_ONE_SHOT, Outbox, is_end
from .send.pacing import Pacer
from .send.rejection import RejectionDetector
from .send.splitting import EntrySplitter

# Lines that have waited for the child for this long are shown under the prompt.
_NOTICE_DELAY = 0.3
_PAUSE_FOR_NOTICES = 0.05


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
        """Wire up the parts of the relay. `trace`, if given, writes a line to the debug log."""
        self._options = options
        self._screen = screen
        self._features = screen.features
        self._notices = notices
        self._trace = trace
        self._traced = ""
        self._effects: deque[Effect] = deque()
        self._now = now
        self._last_line_time = now
        self._hides_eof_echo = False
        # After `finish`, these are the keys that were typed behind the one line of --one-shot.
        self.keys_for_next_program = b""
        self._echoes = EchoMatcher()
        self._transcript = child.transcript
        self._scanner = scanner = child.scanner
        self.child_state = child_state = child.child_state
        self.prompts = prompts = child.prompts
        self._pacer = pacer = Pacer(child_state, scanner, prompts, now)
        self._framer = framer = Framer(options, child_state, scanner, lambda: screen.prompt)
        self._editors = editors = EditorSwitch(editor, screen, syntax, framer.childs_indentation)
        self._hint = SingleKeysHint(options, screen)
        if child_state.is_raw:
            self._hint.cancel()  # A pager that we are piped to has made the terminal raw.
        self._replies = ReplyForwarder(child_state, scanner, self._write)
        self.probe = CompletionProbe(child_state, framer, screen, self._write)
        splitter = EntrySplitter(child_state, prompts, syntax)
        entries = EntryPipeline(
            hooks, observers, options.multi_line, recorder, child.transcript, splitter.split
        )
        questions = QuestionScanner(scanner, prompts, options.password_prompt)
        self._secrets = SecretPolicy(
            child_state, scanner, prompts, questions, child.activity, entries.settle
        )
        self._rejections = RejectionDetector(prompts, scanner, options.error_output)
        line_echo = LineEcho(
            child_state, scanner, screen, self._echoes, always_echo=options.always_echo
        )
        self._outbox = outbox = Outbox(
            child_state, prompts, pacer, framer, self._secrets, entries, line_echo, self._send_line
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
            screen.write,
            self._effects.append,
        )
        self._input = InputDispatcher(
            child_state,
            scanner,
            self._features,
            self._router,
            self._controls,
            self._replies,
            self._send_waiting_lines,
            trace,
            now,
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
        """Act on all that has happened since the last step.

        `output` must hold everything that the child had written when `snapshot` was taken.
        Otherwise a child that is seen to wait would be judged by an old prompt.
        """
        self._now = now
        self._input.undecoded_keys = keys
        is_probing = self.probe.has_line
        if self._hides_eof_echo:
            output = output.replace(encode(BSD_EOF_ECHO), b"", 1)
        if output and not is_probing:
            # This comes first, because a password prompt changes the child's input mode.
            self._scanner.on_output(output, now)
        # While the child completes a word for us, a process that it waits for is no pager.
        self.child_state.update(
            snapshot._replace(waits_for_a_child=False) if is_probing else snapshot
        )
        self.prompts.update()
        self._pacer.update(now)
        self._secrets.update(output, now)
        if self._rejections.has_just_rejected():
            self._router.withhold()
        if snapshot.has_flushed and self.child_state.mode is InputMode.SECRET:
            self._router.discard_type_ahead()
        if output and is_probing:
            self.probe.on_output(output, now)
        elif output:
            self._show(self._echoes.split(output, now))
            self._hint.note_output(output, self._scanner.is_on_alternate_screen)
        for number in signals:
            self._controls.take_signal(number)
        self._advance_probe()
        if keys:
            self._input.feed(keys, now)
        elif _is_due(self._decoder_deadline, now):
            self._input.expire(now)
        self._router.finish_withholding(self._input.decoder.is_in_unmarked_paste)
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
        """Yield the actions that the loop must carry out, such as writing to the child.

        Each stays queued until it is done, so that a bug does not lose it.
        """
        while self._effects:
            yield self._effects[0]
            self._effects.popleft()

    @property
    def wants_keys(self) -> bool:
        """True unless the keys in the terminal should be left for the next program to read."""
        return not self._router.leaves_keys_until(self._now)

    def wants_activity(self, keys: bytes) -> bool:
        """Return True if the next snapshot should say what the child is doing, which is costly."""
        may_be_ctrl_c = self._options.clear_on_interrupt and not decode(keys).isprintable()
        return may_be_ctrl_c or self._pacer.next_check is not None

    @property
    def deadline(self) -> float | None:
        """The time at which `step` must be called even if nothing happens, or None for never."""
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
        """Draw the line that is being edited, and set the terminal modes that editing needs."""
        display = self._screen.display
        is_passing = self._router.is_passing_keys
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
            count = self._router.waiting_lines
            typed = self._outbox.typed_lines(most=3)
            with self._editors.current.showing(
                partial(show_waiting, self._screen.styles.faint, self._options.name, count, typed)
            ):
                display.show()
        elif with_line:
            display.show()

    def leave_terminal(self) -> None:
        """Prepare the screen for another program, such as the shell after Ctrl-Z.

        The edited line stays on screen with the cursor below it, and all terminal modes are undone.
        """
        display = self._screen.display
        if not self._router.is_passing_keys:
            display.leave_line()
        self._features.withdraw()  # The keyboard flags belong to this screen, so they go first.
        display.write(self._scanner.mode_codes(restoring=False))

    def take_output(self, output: bytes, now: float) -> None:
        """Show output from the child without reading keys, as when we run in the background."""
        self._now = now
        self._scanner.on_output(output, now)
        self.prompts.update()
        self._secrets.update(output, now)
        self._show(self._echoes.split(output, now))

    def regain_terminal(self) -> None:
        """Restore the child's terminal modes after `leave_terminal`."""
        self._screen.display.write(self._scanner.mode_codes(restoring=True))

    def finish(self, now: float, last_output: bytes = b"", status: int = 1) -> None:
        """Show the child's last output and settle the pending lines, now that it has exited.

        `status` is its exit status, or the number of the signal that killed it, negated.
        """
        self._now = now
        if self._hides_eof_echo:
            last_output = last_output.replace(encode(BSD_EOF_ECHO), b"", 1)
        self._scanner.on_output(last_output, now)
        self._secrets.update(last_output, now)
        self._secrets.finish(has_succeeded=status == 0)
        self._editors.leave_line_on_screen()
        if self._options.one_shot:
            self.keys_for_next_program = self._router.unread_keys() + self._input.decoder.held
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
        if status < 0:  # The child was killed, and could not restore the terminal.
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
            + self._input.decoder.held
            + self._input.undecoded_keys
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
        """Queue lines for the child, bypassing the hooks and the history."""
        self._outbox.add(QueuedLine(line, is_users=False) for line in text.split("\n"))

    @property
    def has_waiting_lines(self) -> bool:
        return self._router.is_waiting

    @property
    def is_at_password_prompt(self) -> bool:
        return self._secrets.is_at_password_prompt

    def store_pending_lines(self) -> None:
        """Store the pasted lines that are pending, if the child is idle at its usual prompt."""
        self._secrets.note_typed_line()

    def send_keys(self, keys: bytes) -> None:
        """Write keys to the child at once, as they are."""
        self.prompts.note_keys_passed(keys)
        self._hint.note_keys(keys, self._scanner.is_on_alternate_screen)
        self._write(keys)

    # Input and output

    def _show(self, chunks: list[Chunk]) -> None:
        for chunk in chunks:
            self._screen.output(chunk, self.child_state.rules.passes_keys, self._now)

    def _send_waiting_lines(self) -> bool:
        """If lines are shown as waiting for the child, send them now and return True."""
        if is_shown := self._shows_waiting_lines:
            self._pacer.overrule()
        return is_shown

    def _advance_probe(self) -> None:
        was_awaited = self.probe.is_awaited
        if output := self.probe.advance(self._now):
            self._scanner.on_output(output, self._now)
            self._show([Chunk(output)])
        if was_awaited and not self.probe.is_awaited:
            self._router.expire_editor()

    def _note_interrupt(self) -> None:
        self._secrets.note_interrupt(was_idle=self._pacer.is_idle)
        self._transcript.note_interrupt()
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
        return self._input.deadline(self._editors.key_timeout, self._now)

    @property
    def _editor_deadline(self) -> float | None:
        timeout = self._editors.current.timeout
        return None if timeout is None else self._input.last_key_time + timeout

    @property
    def _notice_deadline(self) -> float | None:
        """The time at which to show the waiting notices, or None if they must wait longer.

        They wait for a pause in the output, and are not shown at a password prompt.
        """
        if not self._notices or self._outbox or self.child_state.rules.passes_keys:
            return None
        if self.child_state.mode is InputMode.SECRET or self._secrets.is_at_password_prompt:
            return None
        return max(self._scanner.last_output_at, self._last_line_time) + _PAUSE_FOR_NOTICES

    def _meet_deadlines(self) -> None:
        now = self._now
        if _is_due(self._editor_deadline, now):
            self._input.last_key_time = now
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
        child_state = self.child_state
        evidence = self._pacer.last_evidence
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
