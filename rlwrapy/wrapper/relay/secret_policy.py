"""Decides which lines may be passwords, and so stay out of the history file and the log.

A typed line is stored at once, because the user has seen the prompt that it answers. Nobody has
looked at the prompt for a pasted line, so it may be the answer to a password prompt that comes
later. Losing history is a harm too, so a pasted line is stored unless something speaks against it:

1. A line that is read with echo off, or at a password prompt, is kept nowhere.
2. A line that the user has partly typed counts as typed. So does a pasted line that is sent while
   the child waits at its usual prompt or is seen to do nothing but read, and the rest of a
   statement that began so, unless earlier lines are still pending.
3. Any other pasted line is pending. It is stored once the child has rested at its usual prompt for
   two seconds, when the user types another line there, after 30 seconds, or at a successful exit.
4. Pending lines are dropped if, before that, echo goes off, the user interrupts the child, the
   child fails, or it asks a question that speaks of a password or ends in a colon. They can still
   be recalled in this run, and entering them again at the usual prompt stores them.

This gives up a password that is pasted ahead of a question that prints no prompt, or of one that
comes after a long silence. It also misses a question that names no password if other output
follows on the same row at once, since `Clave: ok` cannot be told from `Result: ok`.
"""

from collections.abc import Callable
from enum import Enum, auto

from ...text import decode
from .child_state import ChildState, InputMode
from .events import AT_WORK, Activity
from .output.scanner import OutputScanner
from .prompt_detection import PromptDetector
from .question_scanner import QuestionScanner

ASKED_A_QUESTION = "a question followed"
_REST_TIME = 2.0
_LONGEST_PENDING = 30.0
# After this much silence, an unfinished line of output may be a question.
_QUIET_TIME = 0.05
_RETRY_TIME = 0.5


class Verdict(Enum):
    """Says what becomes of a line that has been sent."""

    STORE = auto()
    PENDING = auto()
    DROP = auto()  # It can be recalled in this run, but is not stored.
    SECRET = auto()  # It is kept nowhere.
    HIDDEN = auto()  # It is kept nowhere and has no echo: echo is off, or we remove it.


NEVER_KEPT = (Verdict.SECRET, Verdict.HIDDEN)


class SecretPolicy:
    """Judges pasted lines as they are sent, and later decides on those that are pending."""

    def __init__(
        self,
        child_state: ChildState,
        scanner: OutputScanner,
        prompts: PromptDetector,
        questions: QuestionScanner,
        look_at_child: Callable[[], Activity],
        settle: Callable[[str | None], None],
    ) -> None:
        """Make a policy. `settle` is given the reason to drop the pending lines, or else None."""
        self._child_state = child_state
        self._scanner = scanner
        self._prompts = prompts
        self._questions = questions
        self._look_at_child = look_at_child
        self._settle = settle
        self._has_pending = False
        # This is when a pending line, or a secret that went ahead of its prompt, was last sent.
        self._last_sent_at = float("-inf")
        self._is_row_judged = True
        self._was_sent_at_question = False
        self._next_rest_check = 0.0

    @property
    def is_at_password_prompt(self) -> bool:
        """True if the child has asked for a password, though it may have left echo on."""
        return self._questions.is_at_password_prompt

    def note_line_sent(self) -> None:
        """Learn the usual prompt. Call this for every line, while its prompt is still shown."""
        if not self._has_pending and self._child_state.rules.remembers_lines:
            self._questions.learn_usual_prompt()

    def judge(self, line: str, evidence: Activity, continues_stored: bool, now: float) -> Verdict:
        """Judge a pasted line that is being sent, on this evidence of what the child is doing.

        `continues_stored` is true for more of a statement whose earlier lines may all be stored.
        """
        if not self._child_state.rules.remembers_lines or self.is_at_password_prompt:
            self.note_secret_sent(evidence, now)
            return Verdict.SECRET
        if not self._has_pending and (continues_stored or self._is_awaited(evidence, now)):
            return Verdict.STORE
        self._has_pending = True
        self._questions.note_line_ahead(line)
        self._last_sent_at = now
        self._is_row_judged = False
        self._was_sent_at_question |= (
            evidence is not Activity.READING and self._questions.is_at_question()
        )
        return Verdict.PENDING

    def note_secret_sent(self, evidence: Activity, now: float) -> None:
        """Record that a secret was sent, which may have gone ahead of its prompt."""
        if evidence not in (Activity.READING, Activity.PROMPTING):
            self._last_sent_at = now

    def _is_awaited(self, evidence: Activity, now: float) -> bool:
        """Return True if the child is waiting for the very line that is about to be sent.

        A child that always watches its input, as ssh does, takes lines long before it uses them.
        So for a while after a line has gone ahead, its prompt may be for an earlier one.
        """
        if evidence is Activity.READING:
            return True
        is_waiting = evidence in (Activity.WATCHING, Activity.PROMPTING)
        is_in_step = now >= self._last_sent_at + _REST_TIME
        is_for_code = self._prompts.is_at_usual_prompt or self._prompts.continues_entry
        return is_waiting and is_in_step and is_for_code

    # What settles the pending lines

    def update(self, output: bytes, now: float) -> None:
        """Take in the child's latest output and modes, and the time."""
        if not self._has_pending:
            return
        has_asked = bool(output) and self._questions.finds_question_in(decode(output))
        self._is_row_judged &= not output
        if not self._is_row_judged and now >= self._last_event_at + _QUIET_TIME:
            self._is_row_judged = True
            has_asked |= self._has_read_an_answer()
        if self._child_state.mode is InputMode.SECRET:
            self._drop("echo went off")
        elif has_asked:
            self._drop(ASKED_A_QUESTION)
        elif now >= self._last_sent_at + _LONGEST_PENDING or self._has_rested(now):
            self._store()

    @property
    def deadline(self) -> float | None:
        """The time at which `update` must be called again, even if nothing has happened."""
        if not self._has_pending:
            return None
        if not self._is_row_judged:
            return self._last_event_at + _QUIET_TIME
        latest = self._last_sent_at + _LONGEST_PENDING
        return min(self._rest_ends_at, latest) if self._prompts.is_at_usual_prompt else latest

    def note_typed_line(self) -> None:
        """Store the pending lines if the user has typed a line at the usual prompt."""
        if self._has_pending and self._is_idle_at_usual_prompt():
            self._store()

    def note_interrupt(self, was_idle: bool) -> None:
        """Drop the pending lines if the child was busy, since it may have been about to ask."""
        if not was_idle:
            self._drop("interrupted")

    def finish(self, has_succeeded: bool) -> None:
        """Store or drop the pending lines, now that the child has exited."""
        if self._has_pending and (self._was_sent_at_question or self._questions.is_at_question()):
            self._drop(ASKED_A_QUESTION)
        elif has_succeeded:
            self._store()
        else:
            self._drop("the command failed")

    def _store(self) -> None:
        """Store the pending lines, unless a prompt has come and gone that may have read one."""
        self._end_pending(ASKED_A_QUESTION if self._questions.has_passed_another_prompt else None)

    def _drop(self, reason: str) -> None:
        self._end_pending(reason)

    def _end_pending(self, drop_reason: str | None) -> None:
        self._questions.forget_lines_ahead()
        self._was_sent_at_question = False
        if self._has_pending:
            self._has_pending = False
            self._settle(drop_reason)

    @property
    def _last_event_at(self) -> float:
        return max(self._scanner.last_output_at, self._last_sent_at)

    @property
    def _rest_ends_at(self) -> float:
        return max(self._last_event_at + _REST_TIME, self._next_rest_check)

    def _has_rested(self, now: float) -> bool:
        if now < self._rest_ends_at:
            return False
        self._next_rest_check = now + _RETRY_TIME
        return self._is_idle_at_usual_prompt()

    def _is_idle_at_usual_prompt(self) -> bool:
        """Return True if the usual prompt is shown and the child has nothing left to do.

        The prompt alone does not prove it: a line that went ahead may be running behind it.
        """
        if not self._prompts.is_at_usual_prompt or self.is_at_password_prompt:
            return False
        return self._look_at_child() not in (*AT_WORK, Activity.BEHIND)

    def _has_read_an_answer(self) -> bool:
        """Return True if the child, which has fallen silent, has read a line at a question.

        A question would have taken the waiting input. So text such as `Building: ` is only a label
        while input lies unread.
        """
        was_sent_at_question = self._was_sent_at_question
        self._was_sent_at_question = False
        if self._questions.finds_question_in_unfinished_row():
            return True
        if not (was_sent_at_question or self._questions.is_at_question()):
            return False
        return self._look_at_child() is not Activity.BEHIND
