"""Decides when a line is sent to the child.

A tty acts on bytes when they are written, not when they are read. So a line is best sent while the
child waits for it: only then is it known how to frame it, and whether it is a secret. Lacking such
evidence a line waits a little, and then goes with all that is behind it, as on a bare terminal.
"""

from enum import IntEnum

from ..child_state import ChildState
from ..events import SEEN_WAITING, Activity
from ..output.scanner import OutputScanner
from ..prompt_detection import PromptDetector


class LineKind(IntEnum):
    """Classifies a line by how much harm it would do to send it early."""

    TEXT = 0
    # This is pasted text for a child whose own editor is away while a command runs.
    SCRIPT = 1
    # This has control characters, which the child's editor would take for keys if typed ahead.
    CONTROLS = 2
    # This is a line of --send, which no user is waiting for.
    OPENING = 3
    # No prompt will come for this: it is more of a statement, or the end of file of --one-shot.
    FOLLOW_UP = 4


# In this much time, a REPL would have begun to report an error.
_MOMENT = 0.025
_BRIEF = 0.2
LONGEST = 0.7
_EVER = float("inf")

# This says for how many seconds after the last line the next one is held. A line is also released
# once input has waited for LONGEST in all, unless its own timeout is longer than that.
# fmt: off
TIMEOUTS = {
    #                      TEXT     SCRIPT  CONTROLS OPENING FOLLOW_UP
    Activity.READING:     (0,       0,      0,       0,      0),
    Activity.WATCHING:    (0,       0,      0,       0,      0),
    Activity.PROMPTING:   (0,       0,      0,       0,      0),
    Activity.TAKING_DATA: (0,       0,      0,       0,      0),
    Activity.UNKNOWN:     (_BRIEF,  _BRIEF, LONGEST, 2,      _MOMENT),
    Activity.BEHIND:      (_BRIEF,  _BRIEF, _EVER,   10,     _BRIEF),
    Activity.ASLEEP:      (_BRIEF,  _BRIEF, _EVER,   10,     _BRIEF),
    Activity.COMPUTING:   (LONGEST, 10,     _EVER,   10,     LONGEST),
}
# fmt: on

# A paste of more lines than this is more than anyone would read as they go by.
MANY_LINES = 100
# If the child reads this many lines of such a paste without a prompt, it is reading data.
_FEW_LINES = 10
# After this much silence, an unfinished line of output is taken for a prompt.
_QUIET_TIME = 0.01
# In this much time, most programs have set the tty's mode for the next line.
_REACTION_TIME = 0.05
_FIRST_LOOK = 0.0002


class Pacer:
    """Decides when each line may go, by the evidence of what the child is doing."""

    def __init__(
        self, child_state: ChildState, scanner: OutputScanner, prompts: PromptDetector, now: float
    ) -> None:
        self._prompts = prompts
        self._child_state = child_state
        self._scanner = scanner
        self.evidence = Activity.BEHIND
        self.last_evidence = Activity.READING  # The last line was sent on this evidence.
        self._may_hide_work = False  # True if the last statement went ahead of its prompt.
        self._now = now
        self._sent_at = now
        self._waiting_since: float | None = None
        self._unprompted_lines = 0
        self._takes_data = False

    def update(self, now: float) -> None:
        """Work out the evidence from the child's state, which has just been updated."""
        self._now = now
        activity = self._child_state.snapshot.activity
        if self._takes_data:
            self.evidence = Activity.TAKING_DATA
        elif activity is None or self._scanner.expects_reply(now):
            self.evidence = Activity.BEHIND
        elif activity not in (*SEEN_WAITING, Activity.BEHIND) and self._has_prompted(activity):
            self.evidence = Activity.PROMPTING
        else:
            self.evidence = activity

    def _has_prompted(self, activity: Activity) -> bool:
        if self._child_state.is_in_editor and self._prompts.is_at_usual_prompt:
            return True
        is_quiet = self._now >= self._scanner.last_output_at + _QUIET_TIME
        return is_quiet and activity is not Activity.COMPUTING and bool(self._scanner.prompt)

    @property
    def is_ready(self) -> bool:
        """True if there is evidence that the child is waiting for input."""
        return self.evidence in SEEN_WAITING or self.evidence is Activity.PROMPTING

    @property
    def is_in_step(self) -> bool:
        """True if the prompt that is shown is for the next line, not for one that went ahead."""
        return self.is_ready and self._prompts.is_at_usual_prompt and not self._unprompted_lines

    @property
    def is_idle(self) -> bool:
        """True if the child surely has nothing to do.

        A prompt alone does not prove it: a line that was typed ahead may be running behind it.
        """
        if self.evidence in SEEN_WAITING:
            return self.evidence is Activity.READING or self._prompts.is_at_usual_prompt
        return self.is_ready and self._prompts.is_at_usual_prompt and not self._may_hide_work

    def kind_of_text(self, is_pasted: bool) -> LineKind:
        is_editor_away = self._child_state.has_editor and not self._child_state.is_raw
        return LineKind.SCRIPT if is_pasted and is_editor_away else LineKind.TEXT

    def allows(self, kind: LineKind) -> bool:
        """Return True if a line of this kind may be sent now."""
        timeout = TIMEOUTS[self.evidence][kind]
        if not timeout:
            return True
        if self._waiting_since is None:
            return False  # The child has not been looked at yet.
        if timeout == _MOMENT and self._scanner.message.strip():
            timeout = LONGEST  # It may be an error, and then a prompt will follow.
        elif timeout == _MOMENT and self._prompts.statement.has_completed_form():
            timeout = _BRIEF  # The REPL has that form to run, and it may fail.
        is_overdue = timeout <= LONGEST and self._now >= self._waiting_since + LONGEST
        return is_overdue or self._now >= self._sent_at + timeout

    def has_reacted(self, is_line_waiting: bool) -> bool:
        """Return True if the child has had time to change its mode since the last line."""
        if is_line_waiting:
            return self.waited >= _REACTION_TIME
        return self.is_ready or self._now >= self._sent_at + _REACTION_TIME

    def note_line_sent(self, may_be_data: bool, is_follow_up: bool = False) -> None:
        """Record that a line has been sent.

        `may_be_data` is True if it is one of many and is not known to be code. `is_follow_up` is
        True if it continues a statement.
        """
        has_waited = self._now - (self._waiting_since or self._now) > _REACTION_TIME
        is_paced = is_follow_up and self.evidence is Activity.UNKNOWN
        if self.is_ready or is_paced or not has_waited:  # Otherwise the rest is overdue too.
            self._sent_at = self._now
        if self.evidence in SEEN_WAITING and self._scanner.prompt:
            # The child keeps up, so sending one by one does not delay the lines behind.
            self._stop_waiting()
        elif self.evidence in SEEN_WAITING:
            self._unprompted_lines += 1
            self._takes_data = self._unprompted_lines >= (_FEW_LINES if may_be_data else MANY_LINES)
        self.last_evidence = self.evidence
        if not is_follow_up:
            self._may_hide_work = not self.is_ready
        if self.is_ready:
            self.evidence = Activity.BEHIND

    def overrule(self) -> None:
        """Let all waiting lines be sent at once, because the user has asked for that."""
        self.evidence = Activity.TAKING_DATA

    def note_waiting(self, is_waiting: bool) -> None:
        """Record, after each step, whether any input is waiting for the child."""
        if not is_waiting:
            self._stop_waiting()
        elif self._waiting_since is None:
            self._waiting_since = self._now

    def _stop_waiting(self) -> None:
        self._waiting_since = None
        self._unprompted_lines = 0
        self._takes_data = False

    @property
    def waited(self) -> float:
        """The number of seconds for which the next piece of input has waited."""
        if self._waiting_since is None:
            return 0
        return self._now - max(self._waiting_since, self._sent_at)

    @property
    def next_check(self) -> float | None:
        """The time at which to look again at what the child is doing, or None if nothing waits.

        The longer the child has been silent, the less often we look.
        """
        if self._waiting_since is None:
            return None
        if self._child_state.snapshot.activity is None and not self.waited:
            return self._now
        stillness = min(self.waited, self._now - self._scanner.last_output_at, _BRIEF)
        return self._now + max(stillness / 2, _FIRST_LOOK)
