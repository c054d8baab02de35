"""--pairs: closing a bracket or a quote as it is typed."""

from typing import NamedTuple

from ...editor.buffer import Buffer
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call
from .syntax import Syntax


class _Closer(NamedTuple):
    text: str
    from_end: int  # of the entry, which typing before it does not change
    depth: int  # of what it closes


class Pairs:
    """Only a closer that we have put in is ever typed over or taken out."""

    def __init__(self, syntax: Syntax) -> None:
        self._syntax = syntax
        self._line: Buffer | None = None
        self._closers: list[_Closer] = []

    def install(self, editor: Editor) -> None:
        insert = editor.commands["self-insert"]
        rub_out = editor.commands["backward-delete-char"]

        def self_insert(editor: Editor, call: Call) -> Reading[None]:
            line, keyboard = editor.line, editor.keyboard
            is_typed = not (keyboard.is_burst or keyboard.is_clump or editor.in_macro)
            if call.count != 1 or editor.overwrite:
                yield from insert(editor, call) or ()
            elif self._closes(editor, call.key):
                self._closers.pop()
                line.point += 1
            elif is_typed and (closer := _closer_for(self._syntax, editor, call.key)):
                line.insert(call.key + closer)
                line.point -= 1
                depth = _depth(self._syntax, line.text[: line.point])
                self._closers.append(_Closer(closer, len(line) - line.point, depth))
            elif self._closers:
                line.type(call.key)  # one by one, since a closer may be among them
            else:
                yield from insert(editor, call) or ()

        def backward_delete_char(editor: Editor, call: Call) -> Reading[None] | None:
            line, closer = editor.line, self._closer_at_cursor(editor)
            if not closer or call.explicit or not _is_just_opened(self._syntax, editor):
                return rub_out(editor, call)
            self._closers.pop()
            line.delete(line.point - 1, line.point + 1)
            return None

        editor.add_command("self-insert", self_insert)
        editor.add_command("backward-delete-char", backward_delete_char)

    def surround_cursor(self, editor: Editor) -> bool:
        """Whether the entry is finished only thanks to us."""
        return bool(self._closer_at_cursor(editor)) and not editor.in_vi_command_mode

    def _closes(self, editor: Editor, key: str) -> bool:
        """Not if it is escaped, or closes something further in."""
        if key != self._closer_at_cursor(editor):
            return False
        before = editor.line.text[: editor.line.point]
        return _depth(self._syntax, before + key) < self._closers[-1].depth

    def _closer_at_cursor(self, editor: Editor) -> str:
        line = editor.line
        if line is not self._line:
            self._line, self._closers = line, []
        from_end = len(line) - line.point
        while self._closers and self._closers[-1].from_end > from_end:  # the cursor has passed it
            self._closers.pop()
        if not self._closers or self._closers[-1].from_end != from_end:
            return ""
        closer = self._closers[-1].text
        return closer if line.text.startswith(closer, line.point) else ""


def _depth(syntax: Syntax, text: str) -> int:
    return len(syntax.read(text).state_at(len(text)).frames)


def _closer_for(syntax: Syntax, editor: Editor, key: str) -> str:
    """What closes the key, if it opens something where it stands, and no word follows."""
    text, point = editor.line.text, editor.line.point
    following = text[point : point + 1]
    if key not in "([{\"'`" or following.strip(" \t\n)]}\"',;") or not syntax.is_at_prompt():
        return ""
    previous = text[point - 1 : point]
    if key not in "([{" and previous.strip(" \t\n([,=:#"):
        return ""  # an apostrophe, or a quote that stands for itself
    if previous == "'" and _depth(syntax, f"{text[:point]}{key}'") <= _depth(syntax, text[:point]):
        return ""  # it may be a character, as OCaml's '(' is
    source = syntax.read(text[:point] + key)
    before, after = source.state_at(point), source.state_at(point + 1)
    return after.closer if len(after.frames) > len(before.frames) and len(after.closer) == 1 else ""


def _is_just_opened(syntax: Syntax, editor: Editor) -> bool:
    point = editor.line.point
    frames = syntax.read(editor.line.text).state_at(point).frames
    return bool(frames) and frames[-1].opener.end == point
