"""Splits an entry into the lines that are sent to the child."""

import re

from ....features.multiline.syntax import Syntax
from ..child_state import ChildState
from ..prompt_detection import PromptDetector


class EntrySplitter:
    """Splits entries into lines, and says of each whether the REPL is sure to read it as code."""

    def __init__(self, child_state: ChildState, prompts: PromptDetector, syntax: Syntax) -> None:
        self._child_state = child_state
        self._prompts = prompts
        self._syntax = syntax

    def split(self, entry: str) -> list[tuple[str, bool]]:
        """Return each line of `entry`, with True if the REPL is sure to read it as code.

        That is so if the lines before it give the REPL nothing to run, which could ask a question.
        """
        lines = entry.split("\n")
        is_code = self._syntax.applies_to(entry)
        if len(lines) > 1 and self._child_state.takes_pastes and self._is_one_paste(entry, is_code):
            return [(entry, False)]
        if not is_code:
            return [(line, False) for line in lines]
        source = self._syntax.read(entry)
        is_repls_turn = self._prompts.is_repls_turn
        # The first line is sure only if it follows a comment, for which no prompt comes.
        sure = [is_repls_turn and not self._prompts.is_at_repl_prompt]
        for row in range(1, len(lines)):
            is_open = not source.language.is_finished(source.state_before(row))
            goes_on = is_open and source.is_finished
            sure.append(is_repls_turn and (goes_on or not source.code_in(row - 1)))
        self._syntax.note_sent(entry)
        return list(zip(lines, sure, strict=True))

    def _is_one_paste(self, entry: str, is_code: bool) -> bool:
        """Return True if the entry must be sent as one bracketed paste.

        Sent line by line, a block would end at its first blank line in an editor such as Python's.
        """
        if not self._child_state.uses_readline:
            return bool(re.search(r"\n[ \t]", entry))
        return is_code and self._syntax.read(entry).language.is_one_paste(entry)
