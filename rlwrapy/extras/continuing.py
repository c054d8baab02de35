"""accept-or-continue: an Enter that opens a new line while the entry is unfinished."""

from collections.abc import Callable

from .. import Call, Editor, View
from ..editor.keyboard import Reading
from .continuation import Parens, Sql, SqliteShell

_INDENT = "  "


def install(
    editor: Editor,
    kind: str,
    quotes: str,
    expand: Callable[[Editor], bool] = bool,
    is_for_another_reader: Callable[[], bool] = bool,
) -> None:
    """`expand` has its turn before the entry is judged, and may keep it in the editor."""
    judge = Parens(quotes) if kind == "parens" else Sql()
    is_finished: Callable[[str], bool] = judge.is_finished
    if kind == "sqlite3":
        shell = _Shell(is_for_another_reader)
        is_finished = shell.may_have
        editor.hooks.accept.append(shell.note_sent)
        editor.hooks.redisplay.append(_align)

    def indentation(text: str, point: int) -> str:
        if kind == "sqlite3":
            return ""
        here = judge.progress(text[:point])
        here = here if here.is_unfinished else judge.progress(text)
        return "" if here.in_string else _INDENT * (here.depth + (kind == "sql"))

    def accept_or_continue(editor: Editor, call: Call) -> Reading[None]:
        """Send the entry if it is finished; otherwise open a new line."""
        line = editor.line
        if not expand(editor):
            return
        if is_for_another_reader() or is_finished(line.text):
            yield from editor.run("accept-line", call)
        elif editor.keyboard.is_burst:
            line.paste("\n")  # the paste has its own indentation
        else:
            if editor.in_vi_command_mode:
                yield from editor.run("vi-append-eol")
            line.insert("\n" + indentation(line.text, line.point))

    editor.add_command("accept-or-continue", accept_or_continue, r"\r")


class _Shell:
    """Once sqlite3 has been sent the start of a statement, nothing of the rest is held back."""

    def __init__(self, is_for_another_reader: Callable[[], bool]) -> None:
        self._is_for_another_reader = is_for_another_reader
        self._judge, self._begun = SqliteShell(), ""

    def may_have(self, entry: str) -> bool:
        return bool(self._begun) or self._judge.is_finished(entry)

    def note_sent(self, editor: Editor) -> bool:
        if not self._is_for_another_reader():
            sent = f"{self._begun}\n{editor.line.text}" if self._begun else editor.line.text
            self._begun = self._judge.unfinished_statement(sent)
        return True


def _align(editor: Editor, view: View) -> None:
    view.is_aligned = True
