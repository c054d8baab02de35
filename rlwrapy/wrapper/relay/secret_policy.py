"""Which lines may be passwords, and so stay out of the history file and the log.

A typed line is stored at once, because the user has seen the prompt that it answers. Nobody has
looked at the prompt for a pasted line, so it may be the answer to a password prompt that comes
later. Losing history is a harm too, so a pasted line is stored unless something speaks against it:

1. A line that is read with echo off, or at a password prompt, is kept nowhere.
2. A line that the user has partly typed counts as typed. So does a pasted line that is sent while
   the child waits at its usual prompt or is seen to do nothing but read, and the rest of a
   statement that began so.
3. Any other pasted line is pending. It is stored once the child has rested at its usual prompt for
   two seconds, when the user types another line there, after 30 seconds, or at a successful exit.
4. Pending lines are dropped if, before that, echo goes off, the user interrupts the child, the
   child fails, or it asks a question that speaks of a password or ends in a colon. They can still
   be recalled in this run, and entering them again at the usual prompt stores them.

This gives up a password that is pasted ahead of a question that prints no prompt, or of one that
comes after a long silence.
"""

import re
from collections.abc import Callable
from enum import Enum, auto

from ...text import decode, without_escapes
from .child_state import ChildState, InputMode
from .events import AT_WORK, Activity
from .output.scanner import OutputScanner
from .prompt_detection import PromptDetector

ASKED_A_QUESTION = "a question followed"
_REST_TIME = 2.0
_LONGEST_PENDING = 30.0
_QUIET_TIME = 0.05  # after which an unfinished line of output is a question
_RETRY_TIME = 0.5
_END_OF_ROW = 300  # characters in which a question is looked for

_PASSWORD = r"pass(?:wor[dt]|wd|phrase|code)"
_ANY_SECRET = rf"{_PASSWORD}|(?<![a-z])(?:secret|token|pin|otp)\b"
_ASKS_FOR_PASSWORD = rf"(?i)(?:{_ANY_SECRET})[^:?\n]{{0,80}}[:?：](?:\s|$)"
# A prompt such as `Enter PIN> `, but not a folder's name in a shell's prompt.
_NAMES_PASSWORD = r"(?i)(?:^|\s)(?:{})(?: [^/\n]{{0,60}})?(?:> ?| )$"


class Verdict(Enum):
    """What becomes of a line that has been sent."""

    STORE = auto()
    PENDING = auto()
    DROP = auto()  # it can be recalled in this run, but is not stored
    SECRET = auto()  # it is kept nowhere
    HIDDEN = auto()  # the same, and it has no echo: echo is off, or we remove it


NEVER_KEPT = (Verdict.SECRET, Verdict.HIDDEN)


class SecretPolicy:
    """Judges pasted lines as they are sent, and later decides on those that are pending."""

    def __init__(
        self,
        child_state: ChildState,
        scanner: OutputScanner,
        prompts: PromptDetector,
        look_at_child: Callable[[], Activity],
        settle: Callable[[str | None], None],
    ) -> None:
        """`settle` is called with None to store the pending lines, or the reason to drop them."""
        self._child_state = child_state
        self._scanner = scanner
        self._prompts = prompts
        self._look_at_child = look_at_child
        self._settle = settle
        self._pending: set[str] = set()  # the ends of their texts, by which we know their echo
        self._last_sent_at = float("-inf")  # of a pending line, or a secret that went ahead
        self._unfinished_row = ""
        self._is_row_judged = True
        self._next_rest_check = 0.0

    @property
    def is_at_password_prompt(self) -> bool:
        """Whether the child has asked for a password, though it may have left echo on."""
        prompts, prompt = self._prompts, self._scanner.prompt[-_END_OF_ROW:]
        if prompts.is_at_named_prompt:
            return False
        if not prompt:  # the question may have been printed as a whole line
            row = self._scanner.last_message[-_END_OF_ROW:].rstrip()
            return row.endswith((":", "?", "：")) and asks_for_password(row)
        # A REPL may well be called `token> `, and then that prompt comes back.
        words = _PASSWORD if prompts.has_been_answered else _ANY_SECRET
        return asks_for_password(prompt) or bool(re.search(_NAMES_PASSWORD.format(words), prompt))

    def judge(self, line: str, evidence: Activity, continues_stored: bool, now: float) -> Verdict:
        """Judge a pasted line that is being sent, on this evidence of what the child is doing.

        `continues_stored` is true for more of a statement whose earlier lines may all be stored.
        """
        if not self._child_state.rules.remembers_lines or self.is_at_password_prompt:
            self.note_secret_sent(evidence, now)
            return Verdict.SECRET
        if not self._pending and (continues_stored or self._is_awaited(evidence, now)):
            return Verdict.STORE
        if not self._pending:
            self._unfinished_row = self._scanner.prompt
        self._pending.add(line[-_END_OF_ROW:].strip())
        self._last_sent_at = now
        self._is_row_judged = False
        if evidence is not Activity.READING and self._is_at_question():
            self._drop(ASKED_A_QUESTION)
            return Verdict.DROP
        return Verdict.PENDING

    def note_secret_sent(self, evidence: Activity, now: float) -> None:
        if evidence not in (Activity.READING, Activity.PROMPTING):
            self._last_sent_at = now

    def _is_awaited(self, evidence: Activity, now: float) -> bool:
        """A child that always watches its input, as ssh does, takes lines long before it uses them.

        So for a while after a line has gone ahead, its prompt may be for an earlier one.
        """
        if evidence is Activity.READING:
            return True
        is_waiting = evidence in (Activity.WATCHING, Activity.PROMPTING)
        is_in_step = now >= self._last_sent_at + _REST_TIME
        return is_waiting and is_in_step and self._prompts.is_at_usual_prompt

    # What settles the pending lines

    def update(self, output: bytes, now: float) -> None:
        """Take in the child's latest output and modes, and the time."""
        if not self._pending:
            return
        has_asked = bool(output) and self._has_question(decode(output))
        if not self._is_row_judged and now >= self._scanner.last_output_at + _QUIET_TIME:
            self._is_row_judged = True
            has_asked |= self._is_at_question()
        if self._child_state.mode is InputMode.SECRET:
            self._drop("echo went off")
        elif has_asked:
            self._drop(ASKED_A_QUESTION)
        elif now >= self._last_sent_at + _LONGEST_PENDING or self._has_rested(now):
            self._store()

    @property
    def deadline(self) -> float | None:
        """When to call `update` again, even if nothing has happened."""
        if not self._pending:
            return None
        if not self._is_row_judged:
            return self._scanner.last_output_at + _QUIET_TIME
        latest = self._last_sent_at + _LONGEST_PENDING
        return min(self._rest_ends_at, latest) if self._prompts.is_at_usual_prompt else latest

    def note_typed_line(self) -> None:
        if self._pending and self._is_idle_at_usual_prompt():
            self._store()

    def note_interrupt(self, was_idle: bool) -> None:
        """A password prompt may have been on its way, unless the child had nothing left to do."""
        if not was_idle:
            self._drop("interrupted")

    def finish(self, has_succeeded: bool) -> None:
        if self._pending and self._is_at_question():
            self._drop(ASKED_A_QUESTION)
        elif has_succeeded:
            self._store()
        else:
            self._drop("the command failed")

    def _store(self) -> None:
        if self._pending:
            self._pending.clear()
            self._settle(None)

    def _drop(self, reason: str) -> None:
        if self._pending:
            self._pending.clear()
            self._settle(reason)

    @property
    def _rest_ends_at(self) -> float:
        last_event = max(self._scanner.last_output_at, self._last_sent_at)
        return max(last_event + _REST_TIME, self._next_rest_check)

    def _has_rested(self, now: float) -> bool:
        if now < self._rest_ends_at:
            return False
        self._next_rest_check = now + _RETRY_TIME
        return self._is_idle_at_usual_prompt()

    def _is_idle_at_usual_prompt(self) -> bool:
        """A line that went ahead may be running behind the prompt, since its echo came earlier."""
        if not self._prompts.is_at_usual_prompt or self.is_at_password_prompt:
            return False
        return self._look_at_child() not in (*AT_WORK, Activity.BEHIND)

    # Questions

    def _has_question(self, output: str) -> bool:
        """Whether a finished row holds a question, which a line that went ahead has answered."""
        *rows, unfinished = (self._unfinished_row + output).split("\n")
        self._unfinished_row = unfinished[-_END_OF_ROW:]
        self._is_row_judged = False
        return any(self._is_answered_question(row) for row in rows if re.search("[:?：]", row))

    def _is_answered_question(self, row: str) -> bool:
        row = without_escapes(row).rstrip("\r")[-_END_OF_ROW:]
        if (before := self._before_echo(row)) is not None:
            return asks_for_password(before)
        return row.endswith((": ", "： ")) or asks_for_password(row)

    def _is_at_question(self) -> bool:
        row = without_escapes(self._unfinished_row).strip("\r")
        if not row.strip():
            return False
        if (before := self._before_echo(row)) is not None:
            return asks_for_password(before)
        if asks_for_password(row) or self.is_at_password_prompt:
            return True
        if self._prompts.has_been_answered or self._prompts.is_at_named_prompt:
            return False  # the REPL's own prompt is no question, even if it is `In [1]: `
        names_password = re.search(_NAMES_PASSWORD.format(_ANY_SECRET), row)
        return row.rstrip().endswith((":", "：")) or bool(names_password)

    def _before_echo(self, row: str) -> str | None:
        """If the row ends with the echo of a pending line, return what stands before that."""
        row = row.rstrip()
        return next((row[:at] for at in range(len(row)) if row[at:] in self._pending), None)


def asks_for_password(text: str) -> bool:
    return bool(re.search(_ASKS_FOR_PASSWORD, text))
