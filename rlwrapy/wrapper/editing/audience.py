"""Who will read an entry: the REPL itself, or a program that has asked a question."""

import re
from collections.abc import Callable

from ...multiline.syntax import Syntax
from ..relay.events import AT_WORK, Activity
from ..relay.picture import Picture


class Audience:
    def __init__(self, picture: Picture, syntax: Syntax, activity: Callable[[], Activity]) -> None:
        self._picture, self._syntax, self._activity = picture, syntax, activity
        self._prompts_answered = 0
        self._has_sent_no_code = False  # at the REPL's prompt, which sbcl then does not repeat
        self._prompt_for_code: str | None = None  # which the last query has asked for

    def is_repl(self) -> bool:
        picture, has_language = self._picture, self._syntax.name is not None
        if picture.is_at_repl_prompt or picture.prompt == self._prompt_for_code:
            return True
        if prompt := picture.prompt.rstrip():
            # The prompt of a program that we know nothing of may show its state.
            return not has_language and prompt[-1] == (picture.first_prompt or "").rstrip()[-1:]
        is_known_to_prompt = picture.has_named_prompt or self._prompts_answered > 1
        is_still_repl = self._has_sent_no_code or picture.is_repls_turn
        if not (has_language and is_known_to_prompt) or is_still_repl:
            return True
        return self._activity() in AT_WORK  # it is typed ahead

    def split(self, entry: str) -> list[tuple[str, bool]]:
        """The lines to send for an entry, each with whether it is sure to be read as code."""
        lines, is_code = entry.split("\n"), self._syntax.applies_to(entry)
        follows_no_code, self._has_sent_no_code = self._has_sent_no_code, False
        is_at_prompt = self._picture.is_at_repl_prompt
        if is_at_prompt:
            self._prompts_answered += 1
        if len(lines) > 1 and self._picture.takes_pastes and self._is_one_paste(entry, is_code):
            return [(entry, False)]
        if not is_code:
            return [(line, False) for line in lines]
        source, is_sure = self._syntax.read(entry), is_at_prompt or follows_no_code
        if is_at_prompt:
            self._prompt_for_code = source.language.prompt_for_code(entry)
        sure = [follows_no_code]
        for row in range(1, len(lines)):
            is_open = not source.language.is_finished(source.state_before(row))
            goes_on = is_open and source.is_finished
            sure.append(is_sure and (goes_on or not source.code_in(row - 1)))
        self._has_sent_no_code = is_sure and not next(source.code_before(len(lines)), None)
        self._syntax.note_sent(entry)
        return list(zip(lines, sure, strict=True))

    def _is_one_paste(self, entry: str, is_code: bool) -> bool:
        """An editor of several lines, such as Python's, ends a block at a blank line of its own."""
        if not self._picture.uses_readline:
            return bool(re.search(r"\n[ \t]", entry))
        return is_code and self._syntax.read(entry).language.is_one_paste(entry)
