"""Asking the child's own editor, unseen, how it would complete some text.

The text is typed into the child's line, then the keys that complete, and then those that empty the
line again. Each goes only once the child has dealt with the last, and Enter never does.
"""

from collections.abc import Callable, Iterator
from math import inf

from ....terminal.grid import Grid
from ....text import decode, encode
from ..events import SEEN_WAITING, Activity
from ..output.screen import Screen
from ..output.tail import split_unfinished
from ..picture import Picture, State
from . import answers
from .answers import Answer
from .framing import Framer

_PATIENCE = 1.0
_QUIET_TIME = 0.03  # before silence is taken for an answer, except from Readline
# node leaves its editor's mode while it evaluates a name. This is how long that may take,
# where it can be seen to be busy and where it cannot.
_LONGEST_ABSENCE, _LONGEST_UNSEEN_ABSENCE = 3.0, 0.3
_MOST_PAGES = 30
_INSERT_ALL, _TAB = b"\x1b*", b"\t"
_MAY_BE_WAITING = (*SEEN_WAITING, Activity.UNKNOWN)
_QUESTION = "(y or n)"

_Steps = Iterator[bytes]


class Consultation:
    def __init__(
        self, picture: Picture, framer: Framer, screen: Screen, write: Callable[[bytes], None]
    ) -> None:
        self._picture, self._framer, self._screen, self._write = picture, framer, screen, write
        self._steps: _Steps | None = None
        self._grid, self._unfinished = Grid(1), b""
        self._prompt, self._has_heard = "", False
        self._now = self._active_at = self._deadline = self._in_editor_at = 0.0
        self.heard_in_absence = b""
        self._has_left_text = False  # in the child's line, to be emptied when its editor is back
        self.has_line = False  # the child's, so that its output is ours and no line may be sent
        self.is_awaited = False  # the editor waits for the answer
        self.answer: Answer | None = None
        self.has_timed_out = False

    @property
    def is_under_way(self) -> bool:
        return self._steps is not None

    def begin(self, text: str, is_vi: bool) -> None:
        """Unless the child is at its own editor's prompt, this ends at once with no answer."""
        self.answer, self.has_timed_out = None, self.is_under_way
        is_at_editor = self._picture.state is State.OWN_EDITOR and self._picture.is_in_editor
        if is_at_editor and not self.is_under_way:
            self._steps, self.is_awaited = self._ask(text, is_vi), True
            self._deadline = self._now + _PATIENCE

    def give_up(self) -> None:
        """Stop waiting for the answer. The child's line must still be emptied."""
        self.is_awaited = False
        if self.is_under_way:
            self._steps = self._tidy_up() if self.has_line else None

    def hear(self, output: bytes, now: float) -> None:
        whole, self._unfinished = split_unfinished(self._unfinished + output)
        self._grid.write(decode(whole))
        self._active_at, self._has_heard = now, True
        if self._picture.state is not State.OWN_EDITOR:
            self.heard_in_absence += output

    def advance(self, now: float) -> bytes:
        """Returns output that has turned out to be no part of the exchange."""
        self._now = now
        if self._picture.state is not State.OWN_EDITOR:
            return self._bear_absence() if self.is_under_way else b""
        self._in_editor_at, self.heard_in_absence = now, b""
        if self._has_left_text:
            self._steps, self._has_left_text = iter([self._emptying_keys]), False
        if self._steps is not None and (activity := self._picture.look.activity):
            self._go_on(self._steps, activity)
        return b""

    def _go_on(self, steps: _Steps, activity: Activity) -> None:
        now, has_reacted = self._now, self._has_heard or not self.has_line
        if activity in SEEN_WAITING and (has_reacted or self._picture.uses_gnu_readline):
            patience = 0.0
        elif activity in _MAY_BE_WAITING or (activity is Activity.ASLEEP and has_reacted):
            patience = _QUIET_TIME
        else:  # it may be looking for matches
            patience = inf if self.is_awaited or activity is Activity.BEHIND else _PATIENCE
        if activity is Activity.COMPUTING and self.is_awaited and not self.has_line:
            self._end()
        elif now >= self._active_at + patience:
            if (keys := next(steps, None)) is None:
                self._end()
            else:
                self.has_line, self._active_at, self._deadline = True, now, now + _PATIENCE
                self._has_heard = False
                self._write(keys)
        else:
            self._watch_deadline()

    def _bear_absence(self) -> bytes:
        activity = self._picture.look.activity
        longest = _LONGEST_UNSEEN_ABSENCE if activity is Activity.UNKNOWN else _LONGEST_ABSENCE
        has_left = activity in SEEN_WAITING or self._now >= self._in_editor_at + longest
        if self.has_line and not has_left:
            self._watch_deadline()
            return b""
        self._has_left_text = self.has_line or not self.is_awaited
        self._end()
        output, self.heard_in_absence = self.heard_in_absence, b""
        return output

    def _watch_deadline(self) -> None:
        if self.is_awaited and self._now >= self._deadline:
            self.has_timed_out = self.answer is None
            self.give_up()

    def _end(self) -> None:
        self._steps, self.has_line, self.is_awaited = None, False, False

    def _ask(self, text: str, is_vi: bool) -> _Steps:
        self._grid = Grid(self._screen.display.columns)
        self._grid.write(self._screen.childs_prompt)
        # Python's editor may have indented its line, and then that counts as its prompt.
        self._prompt = self._grid.lines()[0]
        is_readline = self._picture.uses_gnu_readline
        # In vi mode the ESC of M-* steps back a character, so it is given one to step over.
        yield self._framer.as_text(text + " " if is_readline and is_vi else text)
        yield _INSERT_ALL if is_readline else _TAB
        self.answer = self._read(
            answers.from_insertion if is_readline else answers.from_extension, text
        )
        if self.answer is None and not is_readline:
            yield from self._list(text)
        elif self.answer and is_readline and not self.answer.matches[1:]:
            # Only TAB tells what belongs after a sole match: a space, a slash or a quote.
            yield self._emptying_keys + self._framer.as_text(text)
            yield _TAB
            self.answer = answers.with_suffix(self.answer, self._read(answers.from_extension, text))
        yield from self._tidy_up()

    def _read(self, reader: Callable[[str, str], Answer | None], text: str) -> Answer | None:
        line = self._grid.lines()[0]
        return reader(text, line[len(self._prompt) :]) if line.startswith(self._prompt) else None

    def _list(self, text: str) -> _Steps:
        rows: list[str] = []
        for _ in range(_MOST_PAGES):
            if not self._is_asking():
                yield _TAB
            if self._is_asking():
                yield b"y"
            page = [row for row in self._grid.lines()[1] if row not in rows]
            rows += page
            if not any(row.rstrip().endswith("more...") for row in page):
                break
        self.answer = answers.from_listing(text, rows)

    def _tidy_up(self) -> _Steps:
        if self._is_asking():
            yield b"n"
        yield self._emptying_keys
        if (indentation := self._prompt.removeprefix(self._grid.lines()[0])).isspace():
            yield encode(indentation)

    @property
    def _emptying_keys(self) -> bytes:
        """To the end of the line, and C-u. Readline's vi mode has End, but would type C-e."""
        return b"\x1b[F\x15" if self._picture.uses_gnu_readline else b"\x05\x15"

    def _is_asking(self) -> bool:
        return self._grid.lines()[0].rstrip().endswith(_QUESTION)
