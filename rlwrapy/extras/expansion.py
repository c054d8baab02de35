"""History expansion of accepted lines: GNU's, or a cautious one for languages that use `!`."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from .. import Call, Editor
from ..editor.keyboard import Reading

if TYPE_CHECKING:
    from ..history.expansion import Expander, Expansion

_SELF_EVIDENT = r"!!|!-?[0-9]|\^"


class _Expanding:
    def __init__(
        self, editor: Editor, mode: str, quotes: str, is_pasting: Callable[[], bool]
    ) -> None:
        self._editor, self._mode, self._quotes, self._is_pasting = editor, mode, quotes, is_pasting
        self._reviewed: tuple[str, ...] = ()  # what was typed, and what it became

    @cached_property
    def _expander(self) -> Expander:
        from ..history.expansion import Expander

        return Expander(self._editor.history, shell_quoting=self._mode != "auto")

    def _the_childs_own(self, line: str) -> Callable[[str, int], bool]:
        """A test for a `!` that is inside a word, in quotes or pasted."""
        strings = "".join(rf"|{q}(?:\\.|[^{q}])*+{q}?" for q in map(re.escape, self._quotes))
        unquoted = re.sub(rf"(?s)\\.{strings}", lambda found: " " * len(found[0]), line)
        typed = line
        for text in self._editor.pasted:
            typed = typed.replace(text, " " * len(text))
        return lambda _, at: " " in (unquoted[at], typed[at]) or bool(line[at - 1 : at].strip())

    def _expand(self, text: str, report: bool) -> Expansion | None:
        """None if the line cannot be expanded."""
        from ..history.expansion import ExpansionError

        if self._mode == "auto":
            self._expander.inhibit = self._the_childs_own(text)
        try:
            return self._expander.expand(text)
        except ExpansionError as error:
            if report:
                self._editor.print(f"rlwrapy: {error}")
            return None

    def forget_review(self, editor: Editor) -> None:
        self._reviewed = ()

    def may_send(self, editor: Editor) -> bool:
        line, typed, is_gnu = editor.line, editor.line.text, self._mode == "gnu"
        if ("!" not in typed and not typed.startswith("^")) or typed in self._reviewed:
            return True
        if not is_gnu and self._was_sent_before(typed):
            return True
        expansion = self._expand(typed, report=is_gnu)
        if expansion is None or not expansion.references:
            return expansion is not None or not is_gnu
        is_bare = expansion.references == [typed.strip()] and re.match(_SELF_EVIDENT, typed.strip())
        if not (is_gnu or is_bare) and self._is_pasting():
            return True  # nobody is there to review it, and the next line would run into it
        if expansion.print_only and (is_gnu or is_bare):
            editor.print(expansion.text)
            line.text = ""
            return False
        with line.undo_group():
            line.text = expansion.text
        self._reviewed = typed, expansion.text
        return is_gnu or bool(is_bare)

    def _was_sent_before(self, typed: str) -> bool:
        recall = self._editor.recall
        return recall.in_history and recall.history[recall.position : recall.position + 1] == [
            typed
        ]

    def _expand_up_to(self, end: int, report: bool) -> None:
        line = self._editor.line
        expansion = self._expand(line.text[:end], report)
        if expansion is not None and expansion.references:
            line.replace(0, end, expansion.text)

    def history_expand_line(self, editor: Editor, call: Call) -> None:
        """Expand the history references in the line."""
        self._expand_up_to(len(editor.line), report=True)

    def magic_space(self, editor: Editor, call: Call) -> Reading[None]:
        """Expand the history references before the cursor, and insert a space."""
        if self._mode != "off":
            self._expand_up_to(editor.line.point, report=False)
        yield from editor.run("self-insert", Call(call.count, " "))


def install(
    editor: Editor, mode: str, quotes: str = "\"'", is_pasting: Callable[[], bool] = bool
) -> None:
    expanding = _Expanding(editor, mode, quotes, is_pasting)
    editor.add_command("history-expand-line", expanding.history_expand_line)
    editor.add_command("magic-space", expanding.magic_space)
    if mode != "off":
        editor.bind(r"\e^", "history-expand-line", "emacs")
        editor.hooks.startup.append(expanding.forget_review)
        editor.hooks.accept.append(expanding.may_send)
