"""Whether a pasted line may be written to disk. Nobody has looked at it, and it may be a password.

A child that always watches its input, as ssh and asyncio do, takes a line long before it uses it.
Such a line is judged afterwards, by whether something like a password prompt follows.
"""

import re
from collections.abc import Callable
from enum import IntEnum, auto

from ....text import decode, without_escapes
from ..events import SEEN_WAITING, Activity
from ..output.scanner import Scanner
from ..picture import Picture, State

PASSWORD_PROMPT = r"(?im)(pass(wor|phrase|code)|(secret|token|pin|otp)\b).{0,80}([:?]|[ >]\r?$)"
_QUESTION = r"(?m)[:：] \r?$"  # a password prompt, for all we know, in any language
_PROBATION = 30.0


class Trust(IntEnum):
    CLEAR = auto()
    ON_PROBATION = auto()
    DOUBTFUL = auto()  # it can be recalled in this run, and no more
    SECRET = auto()  # not even that


class Doubts:
    def __init__(self, picture: Picture, scanner: Scanner, settle: Callable[[Trust], None]) -> None:
        """`settle` is given the verdict on all the lines that are on probation."""
        self._picture, self._scanner, self._settle = picture, scanner, settle
        self.deadline: float | None = None  # until then, a prompt may be an earlier line's
        self._said = ""

    def judge(self, evidence: Activity, now: float, is_code: bool) -> Trust:
        """A pasted line is being sent, on this evidence."""
        if is_code and self.deadline is None and self._picture.rules.remembers_lines:
            return Trust.CLEAR
        has_own_prompt = self._picture.is_at_usual_prompt and self.deadline is None
        is_on_probation = evidence is Activity.WATCHING and not has_own_prompt
        if is_on_probation:
            if self.deadline is None:
                self._said = self._scanner.prompt
            self.deadline = now + _PROBATION
        if not self._picture.rules.remembers_lines:
            return Trust.SECRET
        is_read = evidence in SEEN_WAITING or (evidence is Activity.PROMPTING and has_own_prompt)
        if not is_read or re.search(PASSWORD_PROMPT, self._scanner.last_words):
            return Trust.DOUBTFUL
        return Trust.ON_PROBATION if is_on_probation else Trust.CLEAR

    def update(self, output: bytes, now: float) -> None:
        if self.deadline is None:
            return
        said = self._said + without_escapes(decode(output))
        self._said = said.rpartition("\n")[2][-100:]
        has_asked = re.search(PASSWORD_PROMPT, said) or re.search(_QUESTION, said)
        if has_asked or self._picture.state is State.SECRET:
            self._settle(Trust.DOUBTFUL)
        if now >= self.deadline:
            self.deadline = None
            self._settle(Trust.CLEAR)
