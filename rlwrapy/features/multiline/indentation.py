"""Indenting an entry's lines as they are typed. Text that comes from elsewhere has its own."""

from typing import NamedTuple

from ...editor.buffer import Buffer
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call
from .syntax import Syntax


class _Added(NamedTuple):
    """Indentation that is ours, and that we may change for as long as nobody else has."""

    line: Buffer
    start: int
    blanks: str
    has_typing: bool = False  # behind it


class Indenter:
    def __init__(self, syntax: Syntax, is_on: bool) -> None:
        """If it is not on, it breaks lines without indenting them."""
        self._syntax = syntax
        self._is_on = is_on
        self._added: _Added | None = None

    def install(self, editor: Editor) -> None:
        insert = editor.commands["self-insert"]
        paste = editor.commands["bracketed-paste-begin"]

        def self_insert(editor: Editor, call: Call) -> Reading[None]:
            if self._added:
                self._before_key(editor, call.key)
            yield from insert(editor, call) or ()
            # A word such as `done` or `}` belongs further out.
            if self._added and len(line_so_far(editor).split(None, 1)) == 1:
                self._adjust(editor)

        def bracketed_paste_begin(editor: Editor, call: Call) -> Reading[None]:
            yield from paste(editor, call) or ()
            self._give_way_to_paste(editor)

        editor.add_command("self-insert", self_insert)
        editor.add_command("bracketed-paste-begin", bracketed_paste_begin)

    def break_line(self, editor: Editor) -> None:
        line, keyboard = editor.line, editor.keyboard
        with line.undo_group():
            self.end_line(editor)
            if keyboard.is_burst:
                line.paste("\n")
            else:
                line.insert("\n")
            if not (keyboard.is_burst or keyboard.is_clump):
                self.indent(editor)

    def end_line(self, editor: Editor) -> None:
        self._give_way_to_paste(editor)
        if (added := self._ours(editor)) is None:
            return
        came_with_end = editor.keyboard.is_burst or editor.keyboard.is_clump
        if (came_with_end and not added.has_typing) or not line_so_far(editor).strip():
            self._remove(added)
        else:
            self._adjust(editor)
        self._added = None

    def indent(self, editor: Editor, has_typing: bool = False) -> bool:
        """Give the cursor's line its indentation. False if there is no rule for it."""
        syntax, line = self._syntax, editor.line
        if not self._is_on or not syntax.applies_to(line.text):
            return False
        source = syntax.read(line.text)
        row = source.row_of(line.point)
        if (width := source.indentation(row)) is None:
            return False
        start, blanks = source.start_of(row), " " * width
        end = start + len(_blanks_at(line.text, start))
        point = max(line.point, end) - end + start + width
        if line.text[start:end] != blanks:
            line.replace(start, end, blanks)
        line.point, self._added = point, _Added(line, start, blanks, has_typing)
        return True

    def _ours(self, editor: Editor) -> _Added | None:
        """That of the cursor's line, if it is still there."""
        added, line = self._added, editor.line
        if added is None or added.line is not line:
            return None
        is_here = line.text.rfind("\n", 0, line.point) + 1 == added.start
        return added if is_here and line.text.startswith(added.blanks, added.start) else None

    def _adjust(self, editor: Editor) -> None:
        added = self._ours(editor)
        if added and _blanks_at(added.line.text, added.start) == added.blanks:
            self.indent(editor, added.has_typing)

    def _before_key(self, editor: Editor, key: str) -> None:
        if (added := self._ours(editor)) is None:
            return
        if not editor.keyboard.is_clump:
            self._added = added._replace(has_typing=True)
        elif key == " " and line_so_far(editor) == added.blanks:
            self._remove(added)

    def _give_way_to_paste(self, editor: Editor) -> None:
        added, line = self._added, editor.line
        if added is None or added.line is not line:
            return
        end = added.start + len(added.blanks)
        pasted = next((line.text[low:high] for low, high in line.pasted if low == end), "")
        has_own_layout = pasted.startswith((" ", "\t")) or "\n" in pasted
        if has_own_layout and line.text.startswith(added.blanks, added.start):
            self._remove(added)
            line.mark = added.start

    def _remove(self, added: _Added) -> None:
        added.line.delete(added.start, added.start + len(added.blanks))
        self._added = None


def line_so_far(editor: Editor) -> str:
    text, point = editor.line.text, editor.line.point
    return text[text.rfind("\n", 0, point) + 1 : point]


def _blanks_at(text: str, start: int) -> str:
    end = start
    while text[end : end + 1] in (" ", "\t"):
        end += 1
    return text[start:end]
