"""Finds the questions in the child's output that a pasted line may have answered.

`questions` judges a piece of text by its wording. This module cuts the output into such pieces. A
line that is sent ahead is echoed early, so one row may hold several prompts and no answer.
"""

import re
from collections.abc import Sequence

from ...text import without_escapes
from . import questions
from .output.scanner import OutputScanner
from .prompt_detection import PromptDetector

# A question is looked for in this many characters at the end of a row.
_END_OF_ROW = 300


class QuestionScanner:
    """Says whether the child asks for a password, or has asked a question since lines went ahead.

    `password_prompts` are the patterns of --password-prompt.
    """

    def __init__(
        self, scanner: OutputScanner, prompts: PromptDetector, password_prompts: Sequence[str]
    ) -> None:
        self._scanner = scanner
        self._prompts = prompts
        self._password_prompts = password_prompts
        self._usual_prompt = ""
        # These are the ends of the lines that went ahead, by which their echo is recognised.
        self._lines_ahead: set[str] = set()
        # These appeared after those lines, and one of them may have been a question.
        self._other_prompts: set[str] = set()
        self._unfinished_row = ""

    def learn_usual_prompt(self) -> None:
        """Remember the prompt that is being answered, if it is the child's usual one."""
        if self._prompts.is_at_usual_prompt and not self.is_at_password_prompt:
            self._usual_prompt = self._scanner.prompt

    def note_line_ahead(self, line: str) -> None:
        """Record a line that has been sent, perhaps before the child has asked for it."""
        if not self._lines_ahead:
            self._unfinished_row = self._scanner.prompt
        self._lines_ahead.add(line[-_END_OF_ROW:].strip())

    def forget_lines_ahead(self) -> None:
        self._lines_ahead.clear()
        self._other_prompts.clear()

    @property
    def is_at_password_prompt(self) -> bool:
        """True if the child has asked for a password, though it may have left echo on."""
        prompt = self._scanner.prompt[-_END_OF_ROW:]
        if self._is_named_password_prompt(prompt):
            return True
        if self._prompts.is_at_named_prompt:
            return False
        if not prompt:
            return questions.is_password_question(self._scanner.last_message[-_END_OF_ROW:])
        if self._usual_prompt and prompt.endswith(": " + self._usual_prompt):
            return False  # The REPL has prompted after output that lacked a newline.
        return questions.is_password_prompt(prompt, may_be_repls=self._prompts.has_been_answered)

    @property
    def has_passed_another_prompt(self) -> bool:
        """True if a prompt other than the usual one has come and gone, and may have read a line."""
        return any(not self._scanner.prompt.endswith(each) for each in self._other_prompts)

    def finds_question_in(self, output: str) -> bool:
        """Take in output, and return True if it finishes a row with an answered question."""
        *rows, unfinished = (self._unfinished_row + output).split("\n")
        self._unfinished_row = unfinished[-_END_OF_ROW:]
        return any(map(self._is_answered_question, filter(self._may_hold_question, rows)))

    def finds_question_in_unfinished_row(self) -> bool:
        """Return True if the last row holds an answered question, or asks for a secret."""
        row = without_escapes(self._unfinished_row).strip("\r")
        if self._before_echo(row) is not None:
            return False
        *answered, last = self._split_at_prompts(row)
        return self._holds_answered_question(answered) or self._asks_for_password(last)

    def is_at_question(self) -> bool:
        """Return True if the output ends in a question, whether or not it has been answered."""
        row = without_escapes(self._unfinished_row).strip("\r")
        if not row.strip():
            return False
        if (before := self._before_echo(row)) is not None:
            return self._asks_for_password(before)
        if self._asks_for_password(row) or self.is_at_password_prompt:
            return True
        if self._prompts.has_been_answered or self._prompts.is_at_named_prompt:
            return False  # The REPL's own prompt is no question, even if it is `In [1]: `.
        return row.rstrip().endswith((":", "：")) or questions.is_password_prompt(row)

    def _is_named_password_prompt(self, text: str) -> bool:
        return bool(text) and any(re.search(each, text) for each in self._password_prompts)

    def _asks_for_password(self, text: str) -> bool:
        return questions.asks_for_password(text) or self._is_named_password_prompt(text)

    def _may_hold_question(self, row: str) -> bool:
        """Return False for most rows of output, and quickly, so that a flood is not slowed."""
        has_prompt = bool(self._usual_prompt) and self._usual_prompt in row
        return has_prompt or bool(self._password_prompts or re.search(r"[:?：>]| \r*$", row))

    def _is_answered_question(self, row: str) -> bool:
        row = without_escapes(row).rstrip("\r")[-_END_OF_ROW:]
        if (before := self._before_echo(row)) is not None:
            return self._asks_for_password(before)
        return self._holds_answered_question(self._split_at_prompts(row))

    def _holds_answered_question(self, texts: list[str]) -> bool:
        prompts = filter(questions.looks_like_prompt, texts)
        # Output without a newline may stand before the usual prompt, as in `hi> `.
        self._other_prompts.update(
            each for each in prompts if not each.endswith(self._usual_prompt)
        )
        return any(questions.looks_answered(t) or self._starts_with_named_prompt(t) for t in texts)

    def _starts_with_named_prompt(self, text: str) -> bool:
        """Return True if `text` is a prompt of --password-prompt, perhaps with output behind it."""
        if not self._password_prompts:
            return False
        ends = [len(text), *(found.end() for found in re.finditer(r"\W", text))]
        return any(self._is_named_password_prompt(text[:end]) for end in ends)

    def _split_at_prompts(self, row: str) -> list[str]:
        """Return the parts of a row around the usual prompt. Lines sent ahead leave many there.

        A bare `> ` after a letter may be the end of another prompt, so there the row is not split.
        """
        usual = self._usual_prompt
        parts = row.split(usual) if usual.strip() else [row]
        is_part_of_word = usual == "> " and any(part[-1:].isalpha() for part in parts[:-1])
        return [row.removesuffix(usual), row] if is_part_of_word else parts

    def _before_echo(self, row: str) -> str | None:
        """If the row ends with the echo of a line that went ahead, return what stands before it."""
        row = row.rstrip()
        return next((row[:at] for at in range(len(row)) if row[at:] in self._lines_ahead), None)
