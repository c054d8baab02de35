"""This module decides what a completion key does before the completer is asked."""

from collections.abc import Callable, Sequence
from functools import partial

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command
from ...features.multiline.indentation import Indenter, line_so_far
from ...features.multiline.syntax import Syntax
from .completer import WrapperCompleter

Preparation = Callable[[Editor], Reading[None]]

_BOUND_TO_TAB = ("complete", "menu-complete", "old-menu-complete")
_CYCLING = ("menu-complete", "menu-complete-backward", "old-menu-complete")
_OTHERS = ("possible-completions", "insert-completions", "completion-menu")


class TabKey:
    """A TabKey wraps each completion command, and does the first of these that applies.

    1. With only white space before the cursor in code, TAB indents the line. In an empty entry,
       a source of the user's own comes first.
    2. With nothing to complete from, TAB inserts a tab.
    3. Otherwise the command runs, after the `preparations`: those steps of the sources that take
       time, such as asking the child's own editor.
    """

    def __init__(
        self,
        completer: WrapperCompleter,
        syntax: Syntax,
        indenter: Indenter | None,
        preparations: Sequence[Preparation],
        is_data: Callable[[], bool],
    ) -> None:
        """Set up the steps. Without an `indenter`, as under --plain, TAB never indents."""
        self._completer = completer
        self._syntax = syntax
        self._indenter = indenter
        self._preparations = preparations
        self._is_data = is_data

    def install(self, editor: Editor) -> None:
        """Replace each of the editor's completion commands with a wrapped version."""
        for name in dict.fromkeys([*_BOUND_TO_TAB, *_CYCLING, *_OTHERS]):
            if name in editor.commands:
                editor.add_command(name, partial(self._run, name, editor.commands[name]))

    def _run(self, name: str, command: Command, editor: Editor, call: Call) -> Reading[None]:
        """Indent, insert a tab, or run the completion `command`, whichever applies first."""
        is_tab = call.keys == "\t" and name in _BOUND_TO_TAB
        if (
            is_tab
            and self._indenter
            and self._is_in_margin(editor)
            and not self._completes_empty_entry(editor)
        ):
            if not self._indenter.indent(editor):
                yield from editor.run("tab-insert", call)
        elif is_tab and self._has_no_source(name, editor):
            yield from editor.run("tab-insert", call)
        else:
            if editor.last_command not in _CYCLING:
                for prepare in self._preparations:
                    yield from prepare(editor)
            yield from command(editor, call) or ()

    def _is_in_margin(self, editor: Editor) -> bool:
        """Return True if the entry is code and the cursor has only white space to its left."""
        is_code = self._syntax.name is not None or "\n" in editor.line.text
        return is_code and not line_so_far(editor).strip(" \t")

    def _completes_empty_entry(self, editor: Editor) -> bool:
        """Return True if the entry is empty, and the user has a source that may complete it."""
        if editor.line.text:
            return False
        return editor.completer is not self._completer or self._completer.has_users_source(editor)

    def _has_no_source(self, name: str, editor: Editor) -> bool:
        """Return True if there is nothing to complete from, so that TAB should insert a tab.

        A completer that a plugin has installed is always asked, so the answer is then False.
        """
        may_insert = editor.completer is self._completer and (name == "complete" or self._is_data())
        return may_insert and not self._completer.can_complete(editor)
