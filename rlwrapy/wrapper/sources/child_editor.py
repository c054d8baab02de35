"""Implements --child-completion, which takes completions from the child's own line editor."""

import re

from ...completion.completer import Completer, Completion
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import CommandRefused
from ...features.multiline.syntax import Syntax
from ..relay.send.completion_probe import CompletionProbe
from .completer import AskNext
from .probe_answers import ProbeAnswer
from .probe_dialogue import CompletionDialogue

_LONGEST_TEXT = 1000
_UNTIL_ANSWERED = 3600.0  # The relay ends the wait long before this.


class ChildEditorSource:
    """Completes with what the child's own line editor offers. Call `ask` before `matches`."""

    serves_data = True  # A script may have an editor too.

    def __init__(self, probe: CompletionProbe, syntax: Syntax) -> None:
        self._probe = probe
        self._syntax = syntax
        # These are the text that was typed into the child's editor, and its start in the entry.
        self._asked = ""
        self._start = 0
        self._answer: ProbeAnswer | None = None

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        line = editor.line
        has_text = bool(line.text[: line.point].rpartition("\n")[2].strip())
        return has_text and self._probe.childs_editor is not None

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        return self._fitting_matches(completion) or ask_next()

    def _fitting_matches(self, completion: Completion) -> list[str] | None:
        """Return the child's last completions that still fit the word, or None if none does.

        Typing while the menu is open narrows them, without asking the child again.
        """
        answer = self._answer
        text = completion.line[self._start : completion.end]
        if answer is None or not text.startswith(self._asked):
            return None
        word_start = completion.start
        completion.start = completion.end - len(text) + answer.start
        matches = answer.matches if text == self._asked else completion.starting(answer.matches)
        if not matches:
            completion.start = word_start
            return None
        if not answer.is_whole or any(re.search(r"\W$", match) for match in matches):
            completion.append = ""
        completion.close_quote = False
        return matches

    def ask(self, editor: Editor) -> Reading[None]:
        """Ask the child's editor to complete the text before the cursor, and keep its answer.

        It is given the whole statement first and, if that yields nothing, the cursor's line alone.
        """
        text = editor.line.text
        point = editor.line.point
        self._answer = None
        line_start = text.rfind("\n", 0, point) + 1
        is_blank = not text[line_start:point].strip()
        if is_blank or editor.keyboard.pending or editor.settings.disable_completion:
            return
        syntax = self._syntax
        code = text
        start = 0
        if line_start and syntax.applies_to(text):
            source = syntax.read(text)
            start = source.start_of_statement(point)
            code = source.without_comments()[:line_start] + text[line_start:]
        for first in dict.fromkeys([start, line_start]):
            if point - first <= _LONGEST_TEXT and self._answer is None:
                self._start = first
                self._asked = text[first:point]
                yield from self._consult(editor, code[first:point])

    def _consult(self, editor: Editor, text: str) -> Reading[None]:
        probe = self._probe
        if (childs_editor := probe.childs_editor) is None:
            return
        is_vi = editor.settings.editing_mode == "vi"
        # The child's editor would take a tab or a newline for a command, so send spaces.
        dialogue = CompletionDialogue(childs_editor, re.sub(r"[\x00-\x1f\x7f]", " ", text), is_vi)
        probe.begin(dialogue)
        if probe.is_awaited:
            yield from editor.pause(_UNTIL_ANSWERED)
        if probe.has_timed_out and dialogue.answer is None:
            raise CommandRefused
        self._answer = dialogue.answer
