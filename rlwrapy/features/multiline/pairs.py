"""This module implements --pairs, which closes a bracket or a quote as soon as it is typed."""

from typing import NamedTuple

from ...editor.buffer import Buffer
from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call
from ...languages.language import BRACKETS, TokenKind
from ...languages.source import Source
from .syntax import Syntax


class _Closer(NamedTuple):
    """This records a closing bracket or quote that we inserted."""

    text: str
    # This is its distance from the end of the entry, which typing before it does not change.
    from_end: int
    # This is the nesting depth inside the pair that it closes.
    depth: int
    # This is False if the pair adds nothing to the depth, as square brackets in a Tcl body do not.
    is_nested: bool


class Pairs:
    """This feature inserts the closing bracket or quote when the user types an opening one.

    Typing the closer moves over it, and deleting the opener of an empty pair deletes both. This
    applies only to closers that were inserted here.
    """

    def __init__(self, syntax: Syntax) -> None:
        self._syntax = syntax
        self._line: Buffer | None = None
        self._closers: list[_Closer] = []

    def install(self, editor: Editor) -> None:
        """Wrap self-insert and backward-delete-char, so that they insert and delete pairs."""
        insert = editor.commands["self-insert"]
        delete_backward = editor.commands["backward-delete-char"]

        def self_insert(editor: Editor, call: Call) -> Reading[None]:
            line = editor.line
            keyboard = editor.keyboard
            is_typed = not (keyboard.is_burst or keyboard.is_clump or editor.in_macro)
            if call.count != 1 or editor.overwrite:
                yield from insert(editor, call) or ()
            elif self._closes(editor, call.key):
                self._closers.pop()
                line.point += 1
            elif self._closes_outer(editor, call.key):
                del self._closers[-2:]
                line.delete(line.point, line.point + 1)
                line.point += 1
            elif is_typed and (closer := _closer_for(self._syntax, editor, call.key)):
                line.insert(call.key + closer)
                line.point -= 1
                depth = _depth(self._syntax, line.text[: line.point])
                is_nested = depth > _depth(self._syntax, line.text[: line.point - 1])
                self._closers.append(_Closer(closer, len(line) - line.point, depth, is_nested))
            elif self._closers:
                # Insert the keys one by one, since a closer may be among them.
                line.type(call.key)
            else:
                yield from insert(editor, call) or ()

        def backward_delete_char(editor: Editor, call: Call) -> Reading[None] | None:
            line = editor.line
            closer = self._closer_at_cursor(editor)
            if not closer or call.explicit or not _is_just_opened(self._syntax, editor):
                return delete_backward(editor, call)
            self._closers.pop()
            line.delete(line.point - 1, line.point + 1)
            return None

        editor.add_command("self-insert", self_insert)
        editor.add_command("backward-delete-char", backward_delete_char)

    def surround_cursor(self, editor: Editor) -> bool:
        """Return True if the cursor is just before a closer that we inserted.

        The entry may then look finished only because of that closer. In vi's command mode the
        result is always False.
        """
        return bool(self._closer_at_cursor(editor)) and not editor.in_vi_command_mode

    def _closes(self, editor: Editor, key: str) -> bool:
        """Return True if typing `key` is to move over the closer that we inserted at the cursor.

        That is not so if the key is escaped, or closes something that is nested more deeply.
        """
        if key != self._closer_at_cursor(editor):
            return False
        before = editor.line.text[: editor.line.point]
        if not self._closers[-1].is_nested:
            return (len(before) - len(before.rstrip("\\"))) % 2 == 0
        return _depth(self._syntax, before + key) < self._closers[-1].depth

    def _closes_outer(self, editor: Editor, key: str) -> bool:
        """Return True if `key` closes the pair around the innermost one, which needs no closer.

        In Tcl's `{[}`, for example, the square bracket stands for itself.
        """
        line = editor.line
        if not self._closer_at_cursor(editor) or len(self._closers) < 2:
            return False
        outer = self._closers[-2]
        is_next = outer.from_end == len(line) - line.point - 1 and line.text[line.point + 1] == key
        return is_next and _depth(self._syntax, line.text[: line.point] + key) < outer.depth

    def _closer_at_cursor(self, editor: Editor) -> str:
        """Return the closer that we inserted at the cursor, or "" if there is none."""
        line = editor.line
        if line is not self._line:
            self._line = line
            self._closers = []
        from_end = len(line) - line.point
        # Forget the closers that the cursor has passed.
        while self._closers and self._closers[-1].from_end > from_end:
            self._closers.pop()
        if not self._closers or self._closers[-1].from_end != from_end:
            return ""
        closer = self._closers[-1].text
        return closer if line.text.startswith(closer, line.point) else ""


def _depth(syntax: Syntax, text: str) -> int:
    """Return how many brackets, strings and other constructs are open at the end of `text`."""
    return len(syntax.read(text).state_at(len(text)).frames)


def _closer_for(syntax: Syntax, editor: Editor, key: str) -> str:
    """Return the closer to insert along with `key`, or "" if there is to be none.

    There is one only if the key opens a bracket or a string at the cursor, and no word follows.
    """
    text = editor.line.text
    point = editor.line.point
    following = text[point : point + 1]
    if key not in "([{\"'`" or following.strip(" \t\n)]}\"',;") or not syntax.is_at_prompt():
        return ""
    previous = text[point - 1 : point]
    if key not in "([{" and previous.strip(" \t\n([,=:#"):
        return ""  # This is an apostrophe, or a quote that opens nothing.
    if previous == "'" and _depth(syntax, f"{text[:point]}{key}'") <= _depth(syntax, text[:point]):
        return ""  # This may be a character literal, such as OCaml's '('.
    source = syntax.read(text[:point] + key)
    before = source.state_at(point)
    after = source.state_at(point + 1)
    if len(after.frames) > len(before.frames):
        return after.closer if len(after.closer) == 1 else ""
    return BRACKETS.get(key, "") if _is_bracket_at(source, point) else ""


def _is_bracket_at(source: Source, position: int) -> bool:
    """Return True if an opening bracket of the code, not of a string, starts at `position`."""
    tokens = source.code_between(position, position + 1)
    return any(token.kind is TokenKind.OPEN for token in tokens)


def _is_just_opened(syntax: Syntax, editor: Editor) -> bool:
    """Return True if the cursor is directly after the innermost opening bracket or quote."""
    point = editor.line.point
    source = syntax.read(editor.line.text)
    frames = source.state_at(point).frames
    return (bool(frames) and frames[-1].opener.end == point) or _is_bracket_at(source, point - 1)
