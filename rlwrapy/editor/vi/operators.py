"""Operators: delete, change and yank, each over the span of any motion."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ... import limits
from ...text import grapheme_start, next_boundary, previous_boundary
from ..commands import moving
from ..commands.arguments import read_argument
from ..dispatch import read_binding
from ..keyboard import Reading
from ..keymap import Binding
from ..keyreading import SEQUENCE_STARTS
from ..registry import Call, CommandAborted, CommandGroup, CommandRefused
from . import motions
from .motions import searches_forward
from .state import ViState, remember, start_inserting

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("vi: operators")

Operator = Callable[["Editor", int, int], None]

_WHOLE_LINE = "whole line"
_NOT_MOTIONS = ("vi-set-mark", "set-mark", "clear-screen", "clear-display", "redraw-current-line")


def _read_motion(editor: Editor, call: Call) -> Reading[tuple[str, Call]]:
    """The command that follows an operator, with the two counts multiplied."""
    keymap = editor.keymaps["vi-command"].copy()
    # Whoever has made `i` or `a` a motion has no use for the text objects that start so.
    objects = {
        keys: name
        for keys, name in editor.keymaps["vi-operator"].items()
        if len(keys) == 1 or not _is_motion(keymap.get(keys[0]))
    }
    for keys in objects:
        keymap.pop(keys[0], None)
    keymap.update(objects)
    binding: Binding | None
    keys, binding = yield from read_binding(editor, keymap)
    count = call.count
    if binding == "vi-arg-digit":
        binding, motion = yield from read_argument(editor, keymap, keys[-1])
        keys, count = motion.keys, min(count * motion.count, limits.NUMERIC_ARGUMENT)
    if keys == call.keys:
        return _WHOLE_LINE, call
    if binding == "bracketed-paste-begin":
        editor.keyboard.unread(keys)
    is_special_key = keys.startswith(SEQUENCE_STARTS)
    if (
        is_special_key
        or not isinstance(binding, str)
        or not (_is_motion(binding) or keys in objects)
    ):
        raise CommandRefused
    return binding, Call(count, keys)


def _is_motion(binding: Binding | None) -> bool:
    is_moving = binding in motions.commands or binding in moving.commands
    return is_moving and binding not in _NOT_MOTIONS


def _span(editor: Editor, name: str, call: Call, is_change: bool) -> Reading[tuple[int, int]]:
    line = editor.line
    text, origin = line.text, line.point
    if name == _WHOLE_LINE:
        return editor.line_bounds()
    # The built-in itself where there is one: under its name, an extension may do more than move.
    motion = moving.commands.get(name) or editor.commands[name]
    try:
        yield from motion(editor, call) or ()
    except CommandRefused as refusal:
        if isinstance(refusal, CommandAborted) or not _is_motion(name):
            raise
        editor.ring_bell()
        if name == "vi-char-search" and _seeks_blank_ahead(editor, call):
            # As in Readline, the end of the line counts as a blank.
            is_till = editor.memory(ViState).character_search[0] in "tT"
            line.point = previous_boundary(text, len(text)) if is_till else len(text)
        elif name == "vi-char-search" and line.point == origin and is_change:
            raise
        if line.point == origin and not is_change:
            return origin, origin
    if line.mark_active:
        line.mark_active, span = False, line.region
        line.point = origin
        return span
    target, line.point = grapheme_start(text, line.point), origin
    start, end = sorted((origin, target))
    if name in motions.INCLUSIVE or (name == "vi-char-search" and searches_forward(editor, call)):
        return start, next_boundary(text, end)
    if name in motions.NEXT_WORD and start < editor.line_bounds()[1]:
        end = min(end, editor.line_bounds()[1])
    if name in motions.NEXT_WORD and is_change and text[start : start + 1].strip():
        return start, start + len(text[start:end].rstrip())  # cw leaves the blanks after the word
    return start, end


def _seeks_blank_ahead(editor: Editor, call: Call) -> bool:
    return editor.memory(ViState).character_search[1] == " " and searches_forward(editor, call)


def _operate(editor: Editor, call: Call, operator: Operator, motion: str = "") -> Reading[None]:
    if not motion and call.key.isupper():
        motion = "end-of-line"
    if not motion:
        motion, call = yield from _read_motion(editor, call)

    def change(count: int | None) -> Reading[None]:
        call.count = call.count if count is None else count
        if motion == _WHOLE_LINE and editor.edits_by_line and "\n" in editor.line.text:
            _operate_on_lines(editor, operator, call.count)
        else:
            operator(editor, *(yield from _span(editor, motion, call, operator is _change)))

    last_change = editor.memory(ViState).last_change
    remember(editor, change)
    try:
        yield from change(None)
    except CommandAborted:
        editor.memory(ViState).last_change = last_change
        raise


def _operate_on_lines(editor: Editor, operator: Operator, count: int) -> None:
    line, (start, end) = editor.line, editor.line_bounds()
    for _ in range(min(count - 1, line.text.count("\n", end))):
        end = (line.text + "\n").index("\n", end + 1)
    if operator is _change:
        _change(editor, motions.first_print(editor), end)
        return
    editor.memory(ViState).whole_lines = text = line.text[start:end] + "\n"
    editor.save_kill(text)
    if operator is _delete:
        line.delete(start if end < len(line) else start - 1, end + 1)
        line.point = motions.first_print(editor)


def _delete(editor: Editor, start: int, end: int) -> None:
    if start < end:
        editor.kill(start, end)
    editor.line.point = start


def _change(editor: Editor, start: int, end: int) -> None:
    with editor.line.undo_group():
        _delete(editor, start, end)
        if (vi := editor.memory(ViState)).is_repeating:
            editor.line.insert(vi.inserted)
        else:
            start_inserting(editor)


def _yank(editor: Editor, start: int, end: int) -> None:
    if start < end:
        editor.save_kill(editor.line.text[start:end])


@commands
def vi_delete_to(editor: Editor, call: Call) -> Reading[None]:
    """Kill as far as a motion goes; doubled, the line; on a capital key, to its end."""
    return _operate(editor, call, _delete)


@commands
def vi_change_to(editor: Editor, call: Call) -> Reading[None]:
    """As vi-delete-to, and then insert."""
    return _operate(editor, call, _change)


@commands
def vi_yank_to(editor: Editor, call: Call) -> Reading[None]:
    """Put what vi-delete-to would kill on the kill ring."""
    return _operate(editor, call, _yank)


@commands
def vi_subst(editor: Editor, call: Call) -> Reading[None]:
    """Change the character at the cursor or, on a capital key, the line."""
    return _operate(editor, call, _change, _WHOLE_LINE if call.key.isupper() else "forward-char")


@commands
def vi_delete(editor: Editor, call: Call) -> Reading[None]:
    """Kill the character at the cursor."""
    return _operate(editor, call, _delete, "forward-char")


@commands
def vi_rubout(editor: Editor, call: Call) -> Reading[None]:
    """Kill the character before the cursor."""
    return _operate(editor, call, _delete, "backward-char")
