"""When a line may go to the child.

The tty acts on bytes when they are written, not when they are read. So a line is sent while the
child waits for it: only then is it known how to frame it, and whether it is a secret. Time alone
releases a line only if its bytes are right in every mode, or the child cannot be seen to wait.
"""

from ..events import Activity
from ..output.scanner import Scanner
from ..picture import Picture, State
from .streaming import Streaming

_REACTION_TIME = 0.05  # in which most programs answer a line, or change their mode for the next
_UNSEEN_READER_TIME, _MANY_NAPS = 2.0, 5  # the marks of a child that polls for input
_FIRST_LOOK, _SLOWEST_LOOK = 0.0002, 0.05


class Pacing:
    def __init__(self, picture: Picture, scanner: Scanner, edits_always: bool) -> None:
        self._picture, self._scanner = picture, scanner
        self._streaming = Streaming(picture, scanner, edits_always)
        self._activity: Activity | None = None
        self._now = 0.0
        self._sent_at = -_REACTION_TIME
        self._waiting_since: float | None = None
        self._has_looked, self._naps = False, 0
        self._was_seen_waiting = self._reads_unseen = self._is_overruled = False
        # Between its prompts, a child with an editor of its own is in canonical mode.
        self._expects_editor = self._edits_always = edits_always
        self._last_state = State.LINE  # in which it was last sent something

    def update(self, now: float) -> None:
        """Take in the picture, which has just been updated."""
        picture = self._picture
        self._now, self._activity = now, picture.look.activity
        self._has_looked = self._activity is not None
        self._naps += self._activity is Activity.NAPPING
        if self._activity in (Activity.READING, Activity.ASLEEP):
            self._was_seen_waiting = True
            if not picture.is_raw and self._last_state in (State.LINE, State.SECRET):
                self._expects_editor = False

    def allows(
        self, line: str, *, is_pasted: bool, is_plain: bool, is_one_of_many: bool = False
    ) -> bool:
        """Whether to send a line now. A plain one is framed in a way that suits every mode."""
        if self._is_overruled or (is_plain and self._streaming.allows(line, self._now)):
            return True
        activity, is_raw = self._activity, self._picture.is_raw
        if (
            activity is None
            or self.keeps_lines_from_pager
            or self._scanner.expects_reply(self._now)
        ):
            return False
        if activity is Activity.READING:
            return True
        if activity is Activity.ASLEEP:
            return self._allows_while_asleep(is_plain, is_one_of_many)
        may_be_secret = is_pasted and not self._picture.rules.passes_keys
        is_between_prompts = (self._expects_editor or self._edits_always) and not is_raw
        if is_plain and not (may_be_secret or is_between_prompts or self._edits_always):
            return self._has_had_time  # type-ahead, as without us
        if activity is not Activity.BEHIND and not self._was_seen_waiting:
            self._reads_unseen |= self._naps >= _MANY_NAPS and self.waited > _UNSEEN_READER_TIME
            return self._reads_unseen and (is_plain or not is_between_prompts)
        return False

    def _allows_while_asleep(self, is_plain: bool, is_one_of_many: bool) -> bool:
        """The child may be waiting for us or for something else, so its prompts must tell."""
        picture, has_prompted = self._picture, self._scanner.has_prompted
        if picture.is_raw or not self._expects_editor:
            return has_prompted or is_one_of_many or self._has_had_time
        if picture.state is State.SECRET:
            return True
        silence = max(self.waited, self._now - self._sent_at if self._sent_at >= 0 else 0)
        return is_plain and (has_prompted or silence > _UNSEEN_READER_TIME)

    @property
    def seems_ready(self) -> bool:
        """For lines that nobody has typed: a child that only sleeps may still be starting."""
        if self._activity is not Activity.ASLEEP:
            return True
        return self._scanner.shows_prompt or self.waited > _UNSEEN_READER_TIME

    @property
    def keeps_lines_from_pager(self) -> bool:
        """Lines that were entered for the child's editor wait until it is back."""
        return self._picture.state is State.PAGER and self._last_state is State.OWN_EDITOR

    @property
    def is_settled(self) -> bool:
        """Whether the child has had its chance to change its mode after the last line."""
        takes_keys = self._activity is Activity.ASLEEP and self._picture.rules.passes_keys
        return self._activity is Activity.READING or takes_keys or self._has_had_time

    @property
    def _has_had_time(self) -> bool:
        return self._now >= self._sent_at + _REACTION_TIME

    def note_line_sent(self, line: str) -> None:
        self._streaming.note_line_sent(line, self._now)
        self.note_keys_sent()
        self._activity, self._sent_at, self._waiting_since = None, self._now, None

    def note_keys_sent(self) -> None:
        picture = self._picture
        self._expects_editor |= picture.is_raw
        self._was_seen_waiting |= picture.rules.passes_keys  # by the user
        if not self.keeps_lines_from_pager:
            self._last_state = picture.state

    def overrule(self) -> None:
        """The user says to send all that waits now."""
        self._is_overruled = True

    def note_waiting(self, is_waiting: bool) -> None:
        """Say, after each step, whether any input waits for the child."""
        if not is_waiting:
            self._waiting_since, self._is_overruled = None, False
        elif self._waiting_since is None:
            self._waiting_since = self._now

    @property
    def waited(self) -> float:
        """For how long the input that is next has waited."""
        return 0 if self._waiting_since is None else self._now - self._waiting_since

    @property
    def next_look(self) -> float | None:
        """When to ask again what the child is doing."""
        if self._waiting_since is None:
            return None
        if not self._has_looked or self._sent_at == self._now:
            return self._now
        return self._now + min(max(self.waited / 2, _FIRST_LOOK), _SLOWEST_LOOK)
