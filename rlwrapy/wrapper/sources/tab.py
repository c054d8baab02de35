"""What happens when a completing key is pressed, before the completer is asked."""

from collections.abc import Callable
from functools import partial

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command
from ...features.multiline.indentation import Indenter, line_so_far
from ...features.multiline.syntax import Syntax
from .completer import WrapperCompleter

_BOUND_TO_TAB = ("complete", "menu-complete", "old-menu-complete")
_CYCLING = ("menu-complete", "menu-complete-backward", "old-menu-complete")
_OTHERS = ("possible-completions", "insert-completions", "completion-menu")


class TabKey:
    """Wraps each completing command once, and tries these in order.

    1. With only white space before the cursor in code, TAB indents the line.
    2. With nothing to complete from, TAB inserts a tab.
    3. Otherwise the child's own editor is asked, if that is wanted, and the command runs.
    """

    def __init__(
        self,
        completer: WrapperCompleter,
        syntax: Syntax,
        indenter: Indenter | None,
        ask_child: Callable[[Editor], Reading[None]] | None,
        is_data: Callable[[], bool],
    ) -> None:
        """Without an `indenter`, as under --plain, the first step is left out."""
        self._completer = completer
        self._syntax = syntax
        self._indenter = indenter
        self._ask_child = ask_child
        self._is_data = is_data

    def install(self, editor: Editor) -> None:
        for name in dict.fromkeys([*_BOUND_TO_TAB, *_CYCLING, *_OTHERS]):
            if name in editor.commands:
                editor.add_command(name, partial(self._run, name, editor.commands[name]))

    def _run(self, name: str, command: Command, editor: Editor, call: Call) -> Reading[None]:
        is_tab = call.keys == "\t" and name in _BOUND_TO_TAB
        if is_tab and self._indenter and self._is_in_margin(editor):
            if not self._indenter.indent(editor):
                yield from editor.run("tab-insert", call)
        elif is_tab and self._has_no_source(name, editor):
            yield from editor.run("tab-insert", call)
        else:
            if self._ask_child and editor.last_command not in _CYCLING:
                yield from self._ask_child(editor)
            yield from command(editor, call) or ()

    def _is_in_margin(self, editor: Editor) -> bool:
        is_code = self._syntax.name is not None or "\n" in editor.line.text
        return is_code and not line_so_far(editor).strip(" \t")

    def _has_no_source(self, name: str, editor: Editor) -> bool:
        """A plugin may have put in a completer of its own, which is then always asked."""
        may_insert = editor.completer is self._completer and (name == "complete" or self._is_data())
        return may_insert and not self._completer.can_complete(editor)
