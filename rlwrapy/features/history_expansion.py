"""This module expands history references, such as `!!`, in a line when it is accepted.

The mode "gnu" expands as GNU History does. The mode "auto" is cautious, for languages that use `!`
themselves, and usually shows the result for review before it is sent.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call
from ..editor.view import View
from ..render.styles import Styles
from .entry_editor import EntryEditor
from .multiline.syntax import Syntax

if TYPE_CHECKING:
    from ..history.expansion import Expansion
    from .session_expander import SessionExpander

# These references are clear without review: !!, !N, !-N and ^old^new.
_SELF_EVIDENT = r"!!|!-?[0-9]+|\^[^^\n]+\^[^^\n]*\^?"
# This matches the start of a reference that cannot be `!` followed by a name.
_EVENT = r"![!$^*:?#]|!-?[0-9]"
_NOTICE = "(expanded: Enter sends this; C-_ and Enter send it as typed)"


class HistoryExpansion:
    """This feature expands history references at Enter, and provides the commands that expand.

    `mode` is "gnu", "auto" or "off". `is_own_entry` says whether a line was entered in this run.
    `numbered` resolves `!N`, and `recent` resolves `!!` and `!-N`. With `expands_bursts`, text
    pasted without bracketed paste is expanded as if it had been typed.
    """

    def __init__(
        self,
        editor: EntryEditor,
        mode: str,
        syntax: Syntax,
        styles: Styles,
        *,
        is_own_entry: Callable[[str], bool],
        numbered: Callable[[int], str | None],
        recent: Callable[[int], str | None] | None,
        expands_bursts: bool,
    ) -> None:
        self._editor = editor
        self._mode = mode
        self._syntax = syntax
        self._styles = styles
        self._is_own_entry = is_own_entry
        self._numbered = numbered
        self._recent = recent
        self._expands_bursts = expands_bursts
        # These texts are not expanded again, whether they are sent alone or have lines added.
        self._settled: tuple[str, ...] = ()
        # This is the expanded text that is waiting for the user to confirm it, if any.
        self._under_review: str | None = None

    @cached_property
    def _expander(self) -> SessionExpander:
        from .session_expander import SessionExpander  # The first prompt does not need it.

        history = self._editor.history
        return SessionExpander(history, self._mode != "auto", self._numbered, self._recent)

    def install(self) -> None:
        """Add the expansion commands to the editor, and expand at Enter unless that is off."""
        editor = self._editor
        editor.add_command("history-expand-line", self.history_expand_line)
        editor.add_command("magic-space", self.magic_space)
        if self._mode != "off":
            editor.bind_extra("M-^", "history-expand-line", "emacs")
            editor.hooks.startup.append(self._forget_review)
            editor.accept_checks.append(self.may_send)
            editor.hooks.redisplay.append(self._show_notice)

    def may_send(self, editor: Editor) -> bool:
        """Expand the line at Enter. Return True to send it, or False to keep it in the editor."""
        line = editor.line
        typed = editor.line.text
        is_gnu = self._mode == "gnu"
        if self._mode == "off" or (editor.keyboard.is_burst and not self._expands_bursts):
            return True
        if ("!" not in typed and not typed.startswith("^")) or typed in self._settled:
            return True
        if not self._is_wanted_here():
            return True
        expansion = self._expand(typed, report=is_gnu)
        if expansion is None or not expansion.references:
            is_sent = expansion is not None or not is_gnu
            if is_sent:
                self._settled = (typed,)
            return is_sent
        if expansion.print_only and (is_gnu or expansion.references == [typed.strip()]):
            editor.print(expansion.text)
            line.text = ""
            return False
        is_sent = is_gnu or self._is_self_evident(typed.strip())
        with line.undo_group():
            line.text = expansion.text
        self._settled = typed, line.text
        self._under_review = None if is_sent else line.text
        return is_sent

    def history_expand_line(self, editor: Editor, call: Call) -> None:
        """Expand the history references in the line."""
        self._expand_up_to(len(editor.line), report=True)

    def magic_space(self, editor: Editor, call: Call) -> Reading[None]:
        """Expand the history references before the cursor, and insert a space."""
        if self._mode != "off" and not editor.keyboard.is_burst and self._is_wanted_here():
            self._expand_up_to(editor.line.point, report=False)
        yield from editor.run("self-insert", Call(call.count, " "))

    def _is_wanted_here(self) -> bool:
        """Return True if references are to be expanded at the current prompt.

        The mode "gnu" expands everywhere, but "auto" leaves an answer to a program's question
        alone.
        """
        return self._mode == "gnu" or self._syntax.is_at_prompt()

    def _expand(self, text: str, report: bool) -> Expansion | None:
        """Return the expansion of `text`, or None if it fails. With `report`, print the error."""
        self._expander.inhibit = self._is_no_reference(text)
        result = self._expander.try_to_expand(text)
        if not isinstance(result, str):
            return result
        if report:
            self._editor.print(f"rlwrapy: {result}")
        return None

    def _is_no_reference(self, text: str) -> Callable[[str, int], bool]:
        """Return a function that tells whether the `!` at an index of `text` must not be expanded.

        That is so if it was pasted, is in lines that were already checked or, in "auto" mode,
        probably belongs to the child's language.
        """
        is_auto = self._mode == "auto"
        earlier = [*self._settled, *(self._recalled_entry() if is_auto else ())]
        settled = max(
            (len(each) for each in earlier if (text + "\n").startswith(each + "\n")), default=0
        )
        exempt = [(0, settled), *self._editor.line.pasted]
        code = self._syntax.masked_code(text) if is_auto else text

        def is_no_reference(_: str, at: int) -> bool:
            if any(start <= at < end for start, end in exempt):
                return True
            is_in_word = bool(text[at - 1 : at].strip())
            is_later_name = bool(text[:at].strip()) and not re.match(_EVENT, text[at : at + 3])
            return is_auto and (code[at] == " " or is_in_word or is_later_name)

        return is_no_reference

    def _recalled_entry(self) -> list[str]:
        """Return a list of the one recalled history entry, or an empty list if there is none."""
        recall = self._editor.recall
        return recall.history[recall.position : recall.position + 1]

    def _is_self_evident(self, typed: str) -> bool:
        """Return True if the user can know what `typed` expands to without seeing the result.

        It must be a single simple reference to an entry that was made in this run.
        """
        if not re.fullmatch(_SELF_EVIDENT, typed):
            return False
        self._expander.inhibit = None
        event = self._expander.expand("!!" if typed.startswith("^") else typed).text
        return self._is_own_entry(event)

    def _expand_up_to(self, end: int, report: bool) -> None:
        """Expand the history references in the line before index `end`, in place."""
        line = self._editor.line
        expansion = self._expand(line.text[:end], report)
        if expansion is not None and expansion.references:
            line.replace(0, end, expansion.text)

    def _forget_review(self, editor: Editor) -> None:
        self._settled = ()
        self._under_review = None

    def _show_notice(self, editor: Editor, view: View) -> None:
        if view.text == self._under_review:
            view.below = [*view.below, [(self._styles.faint, _NOTICE)]]
