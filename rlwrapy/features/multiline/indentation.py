"""This module indents an entry's lines as they are typed. Pasted text keeps its own indentation."""

from typing import NamedTuple

from ...editor.buffer import Buffer
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, CommandRefused
from .syntax import Syntax


class _Added(NamedTuple):
    """This records indentation that we inserted, which we may change until the user does."""

    line: Buffer
    start: int
    spaces: str
    has_typing: bool = False  # True once the user has typed something after the indentation.


class Indenter:
    """An indenter breaks lines, and indents them by the rules of the entry's language."""

    def __init__(self, syntax: Syntax, is_on: bool) -> None:
        """Make an indenter. If `is_on` is false, it breaks lines without indenting them."""
        self._syntax = syntax
        self._is_on = is_on
        self._added: _Added | None = None

    def install(self, editor: Editor) -> None:
        """Wrap the typing and pasting commands, so that they correct the indentation we added."""
        insert = editor.commands["self-insert"]
        paste = editor.commands["bracketed-paste-begin"]

        def self_insert(editor: Editor, call: Call) -> Reading[None]:
            if self._added:
                self._before_key(editor, call.key)
            yield from insert(editor, call) or ()
            # A first word such as `done` or `}` reduces the line's indentation.
            if self._added and len(line_so_far(editor).split(None, 1)) == 1:
                self._adjust(editor)

        def bracketed_paste_begin(editor: Editor, call: Call) -> Reading[None]:
            yield from paste(editor, call) or ()
            self._remove_before_paste(editor)

        editor.add_command("self-insert", self_insert)
        editor.add_command("bracketed-paste-begin", bracketed_paste_begin)

    def break_line(self, editor: Editor) -> None:
        """Insert a newline at the cursor and, if the key was typed by hand, indent the new line."""
        line = editor.line
        keyboard = editor.keyboard
        with line.undo_group():
            self.end_line(editor)
            if keyboard.is_burst:
                line.paste("\n")
            else:
                line.insert("\n")
            if not (keyboard.is_burst or keyboard.is_clump):
                self.indent(editor)

    def end_line(self, editor: Editor) -> None:
        """Correct the indentation that we added to the cursor's line, since that line is ending.

        It is removed if the line is empty, or if the line's text was not typed by hand.
        """
        self._remove_before_paste(editor)
        if (added := self._added_here(editor)) is None:
            return
        came_with_end = editor.keyboard.is_burst or editor.keyboard.is_clump
        if (came_with_end and not added.has_typing) or not line_so_far(editor).strip():
            self._remove(added)
        else:
            self._adjust(editor)
        self._added = None

    def indent(self, editor: Editor, has_typing: bool = False) -> bool:
        """Indent the cursor's line. Return False if indenting is off or no rule applies to it."""
        syntax = self._syntax
        line = editor.line
        if not self._is_on or not syntax.applies_to(line.text):
            return False
        source = syntax.read(line.text)
        row = source.row_of(line.point)
        if (width := source.indentation(row)) is None:
            return False
        start = source.start_of(row)
        spaces = " " * width
        end = start + len(_white_space_at(line.text, start))
        point = max(line.point, end) - end + start + width
        if line.text[start:end] != spaces:
            line.replace(start, end, spaces)
        line.point = point
        self._added = _Added(line, start, spaces, has_typing)
        return True

    def indent_entry(self, editor: Editor, call: Call) -> None:
        """Indent all the lines of the entry again, as one change.

        A line that starts inside a string, a comment or a here-document is left as it is.
        """
        line = editor.line
        if not self._syntax.applies_to(line.text):
            raise CommandRefused
        done = ""
        start = 0
        point = line.point
        for row, text in enumerate(line.text.split("\n")):
            code = text.lstrip(" \t")
            width = self._syntax.read(done + text).indentation(row, is_asked_for=True)
            is_in_row = start <= line.point <= start + len(text)
            new = text if width is None else " " * width * (is_in_row or bool(code)) + code
            if is_in_row:
                from_end = start + len(text) - line.point
                point = (
                    len(done) + len(new) - (from_end if width is None else min(from_end, len(code)))
                )
            done += new + "\n"
            start += len(text) + 1
        if done[:-1] != line.text:
            with line.undo_group():
                line.text = done[:-1]
        line.point = point
        self._added = None

    def _added_here(self, editor: Editor) -> _Added | None:
        """Return the indentation that we added to the cursor's line, or None if it is not there."""
        added = self._added
        line = editor.line
        if added is None or added.line is not line:
            return None
        is_here = line.text.rfind("\n", 0, line.point) + 1 == added.start
        return added if is_here and line.text.startswith(added.spaces, added.start) else None

    def _adjust(self, editor: Editor) -> None:
        """Indent the cursor's line again, unless the user has changed the indentation we added."""
        added = self._added_here(editor)
        if added and _white_space_at(added.line.text, added.start) == added.spaces:
            self.indent(editor, added.has_typing)

    def _before_key(self, editor: Editor, key: str) -> None:
        """Update our record of the added indentation before `key` is inserted.

        If keys arrive all at once and bring their own leading space, our indentation is removed.
        """
        if (added := self._added_here(editor)) is None:
            return
        if not editor.keyboard.is_clump:
            self._added = added._replace(has_typing=True)
        elif key == " " and line_so_far(editor) == added.spaces:
            self._remove(added)

    def _remove_before_paste(self, editor: Editor) -> None:
        """Remove the indentation we added if text pasted after it is indented or has a newline."""
        added = self._added
        line = editor.line
        if added is None or added.line is not line:
            return
        end = added.start + len(added.spaces)
        pasted = next((line.text[low:high] for low, high in line.pasted if low == end), "")
        has_own_layout = pasted.startswith((" ", "\t")) or "\n" in pasted
        if has_own_layout and line.text.startswith(added.spaces, added.start):
            self._remove(added)
            line.mark = added.start

    def _remove(self, added: _Added) -> None:
        added.line.delete(added.start, added.start + len(added.spaces))
        self._added = None


def line_so_far(editor: Editor) -> str:
    """Return the text from the start of the cursor's line up to the cursor."""
    text = editor.line.text
    point = editor.line.point
    return text[text.rfind("\n", 0, point) + 1 : point]


def _white_space_at(text: str, start: int) -> str:
    """Return the run of spaces and tabs that begins at index `start` of `text`."""
    end = start
    while text[end : end + 1] in (" ", "\t"):
        end += 1
    return text[start:end]
