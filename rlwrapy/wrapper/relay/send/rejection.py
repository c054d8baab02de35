"""Detects that the REPL has rejected an entry or a paste part-way, so that we stop sending.

We send an entry one line at a time. So the REPL cannot throw away the rest after an error, as it
does on a bare terminal, and the body of a broken definition would run as top-level code. The lines
that still wait are therefore withheld when either of these happens:

- The REPL enters its debugger, or a deeper level of it.
- The REPL prints an error and a fresh main prompt while the statement is still open. Other output
  does not count, because some REPLs answer each line and have only one prompt.

A fresh prompt is no error if a complete form came before it: sbcl answers the valid line
`(print 1) (defun f ()` with its prompt, and reads on. Nor does it count if it may be the answer to
an earlier line that was sent ahead. Lines that have already left cannot be stopped, so all this is
a best effort.
"""

import re
from collections.abc import Sequence

from ..events import Activity
from ..output.scanner import OutputScanner
from ..prompt_detection import PromptDetector

# After resting at a prompt for this long, the REPL has no earlier line left to answer.
_SETTLING_TIME = 0.5
_ERROR_WORDS = (
    r"(?i)(?:error|exception)\b|\b(?:syntax|unexpected|invalid|illegal|unknown|unbound|undefined"
    r"|ill-formed|malformed|bad|cannot|failed)\b"
)


class RejectionDetector:
    """Watches the REPL's prompts for a sign that it has rejected what it was being sent.

    An error is told by its wording, or by `error_patterns`, which are those of --error-output.
    """

    def __init__(
        self, prompts: PromptDetector, scanner: OutputScanner, error_patterns: Sequence[str]
    ) -> None:
        self._error_patterns = [_ERROR_WORDS, *error_patterns]
        self._prompts = prompts
        self._scanner = scanner
        self._debugger_levels: list[str] = []  # The REPL is in these, outermost first.
        self._is_in_step = True  # True if every earlier statement has had its prompt.
        self._is_prompt_judged = True

    def note_line_sent(self, evidence: Activity, now: float) -> None:
        """Record a line that is being sent. Call this while its prompt is still shown."""
        prompts = self._prompts
        self._is_prompt_judged = False
        if prompts.is_at_repl_prompt:
            has_settled = now >= self._scanner.last_output_at + _SETTLING_TIME
            self._is_in_step |= evidence is Activity.READING or has_settled
        elif not (prompts.statement.is_open or prompts.is_repls_turn):
            self._is_in_step = False

    def has_just_rejected(self) -> bool:
        """Return True, once, when the REPL has rejected its input. Call this after each output."""
        if not self._prompts.is_at_repl_prompt:
            return False
        is_new_prompt = not self._is_prompt_judged
        self._is_prompt_judged = True
        return self._has_entered_debugger() or (is_new_prompt and self._has_dropped_statement())

    def _has_entered_debugger(self) -> bool:
        levels = self._debugger_levels
        level = self._prompts.debugger_level
        if level is None:
            levels.clear()
        elif level in levels:
            del levels[levels.index(level) + 1 :]
        else:
            levels.append(level)
            return True
        return False

    def _has_dropped_statement(self) -> bool:
        statement = self._prompts.statement
        if not (self._is_in_step and statement.is_open):
            return False
        rows = self._scanner.message.splitlines()
        has_error = any(re.search(each, row) for each in self._error_patterns for row in rows)
        return has_error and not statement.has_completed_form()
