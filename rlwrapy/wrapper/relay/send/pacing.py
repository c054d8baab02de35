"""When a line goes to the child.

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
    TEXT = 0
    SCRIPT = 1  # pasted, for a child whose own editor is away
    CONTROLS = 2  # for a child that has an editor, which would take them for keys if typed ahead
    OPENING = 3  # of --send, which nobody is waiting for
    FOLLOW_UP = 4  # no prompt will come for it: more of a statement, or the end of file of -o


_MOMENT = 0.025  # of silence, in which a REPL would have begun to report an error
_BRIEF = 0.2
LONGEST = 0.7
_EVER = float("inf")

# For how many seconds after the last line the next is held. Only _EVER and the tens can
# keep it beyond LONGEST.
# fmt: off
PATIENCE = {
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

MANY_LINES = 100  # more than anyone would read as they go by
_FEW_LINES = 10  # of so many, read with no prompt, show that they are data
_QUIET_TIME = 0.01  # after which an unfinished line is a prompt
_REACTION_TIME = 0.05  # in which most programs change their mode for the next line
_FIRST_LOOK = 0.0002


class Pacer:
    """Decides when each line may go, by the evidence of what the child is doing."""

    def __init__(
        self, child_state: ChildState, scanner: OutputScanner, prompts: PromptDetector, now: float
    ) -> None:
        self._prompts = prompts
        self._child_state, self._scanner = child_state, scanner
        self.evidence = Activity.BEHIND
        self.last_evidence = Activity.READING  # on which the last line went
        self._may_hide_work = False  # True if the last statement went ahead of its prompt.
        self._now = self._sent_at = now
        self._waiting_since: float | None = None
        self._unprompted_lines, self._takes_data = 0, False

    def update(self, now: float) -> None:
        """Take in the picture, which has just been updated."""
        self._now, activity = now, self._child_state.snapshot.activity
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
        """Whether there is evidence that the child waits. Without it, a line is sent blind."""
        return self.evidence in SEEN_WAITING or self.evidence is Activity.PROMPTING

    @property
    def is_in_step(self) -> bool:
        """Whether the prompt on show is for the next line, and not for one that went ahead."""
        return self.is_ready and self._prompts.is_at_usual_prompt and not self._unprompted_lines

    @property
    def is_idle(self) -> bool:
        """Whether the child surely has nothing to do. A line that is typed ahead hides behind
        its prompt, since its echo has come before that."""
        if self.evidence in SEEN_WAITING:
            return self.evidence is Activity.READING or self._prompts.is_at_usual_prompt
        return self.is_ready and self._prompts.is_at_usual_prompt and not self._may_hide_work

    def kind_of_text(self, is_pasted: bool) -> LineKind:
        is_editor_away = self._child_state.has_editor and not self._child_state.is_raw
        return LineKind.SCRIPT if is_pasted and is_editor_away else LineKind.TEXT

    def allows(self, kind: LineKind) -> bool:
        """Whether to send a line now."""
        timeout = PATIENCE[self.evidence][kind]
        if not timeout:
            return True
        if self._waiting_since is None:
            return False  # the child has not been looked at yet
        if timeout == _MOMENT and self._scanner.has_printed_message:
            timeout = LONGEST  # it may be an error, and then a prompt will follow
        elif timeout == _MOMENT and self._prompts.statement.has_completed_form():
            timeout = _BRIEF  # The REPL has that form to run, and it may fail.
        is_overdue = timeout <= LONGEST and self._now >= self._waiting_since + LONGEST
        return is_overdue or self._now >= self._sent_at + timeout

    def has_reacted(self, is_line_waiting: bool) -> bool:
        """Whether the child has had its chance to change its mode after the last line."""
        if is_line_waiting:
            return self.waited >= _REACTION_TIME
        return self.is_ready or self._now >= self._sent_at + _REACTION_TIME

    def note_line_sent(self, may_be_data: bool, is_follow_up: bool = False) -> None:
        """`may_be_data` if it is one of many, and not known to be code."""
        has_waited = self._now - (self._waiting_since or self._now) > _REACTION_TIME
        is_paced = is_follow_up and self.evidence is Activity.UNKNOWN
        if self.is_ready or is_paced or not has_waited:  # or else the rest is overdue too
            self._sent_at = self._now
        if self.evidence in SEEN_WAITING and self._scanner.prompt:
            # It keeps up, so going one by one costs the lines behind no time.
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
        """The user says to send all that waits now."""
        self.evidence = Activity.TAKING_DATA

    def note_waiting(self, is_waiting: bool) -> None:
        """Say, after each step, whether any input waits for the child."""
        if not is_waiting:
            self._stop_waiting()
        elif self._waiting_since is None:
            self._waiting_since = self._now

    def _stop_waiting(self) -> None:
        self._waiting_since, self._unprompted_lines, self._takes_data = None, 0, False

    @property
    def waited(self) -> float:
        """For how long the input that is next has waited."""
        if self._waiting_since is None:
            return 0
        return self._now - max(self._waiting_since, self._sent_at)

    @property
    def next_check(self) -> float | None:
        """When to ask again what the child is doing: the longer it is still, the later."""
        if self._waiting_since is None:
            return None
        if self._child_state.snapshot.activity is None and not self.waited:
            return self._now
        stillness = min(self.waited, self._now - self._scanner.last_output_at, _BRIEF)
        return self._now + max(stillness / 2, _FIRST_LOOK)
