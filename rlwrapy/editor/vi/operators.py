"""These vi commands are operators: they delete, change or yank the text that a motion covers."""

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

# An operator acts on the text between a start and an end position.
Operator = Callable[["Editor", int, int], None]

# This stands in for the motion when an operator is doubled, as in `dd`.
_WHOLE_LINE = "whole line"
_NOT_MOTIONS = ("vi-set-mark", "set-mark", "clear-screen", "clear-display", "redraw-current-line")


def _read_motion(editor: Editor, call: Call) -> Reading[tuple[str, Call]]:
    """Read the motion or text object that follows an operator, and return its name and `Call`.

    The operator's count and the motion's count are multiplied. Raises CommandRefused if the keys
    are bound to anything else.
    """
    keymap = editor.keymaps["vi-command"].copy()
    # If the user has bound `i` or `a` to a motion, drop the text objects that start with it.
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
        keys = motion.keys
        count = min(count * motion.count, limits.NUMERIC_ARGUMENT)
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
    """Return True if `binding` names a built-in command that can follow an operator as a motion."""
    is_moving = binding in motions.commands or binding in moving.commands
    return is_moving and binding not in _NOT_MOTIONS


def _span(editor: Editor, name: str, call: Call, is_change: bool) -> Reading[tuple[int, int]]:
    """Run the motion called `name`, and return the start and end of the text that it covers.

    The cursor is left where it was. `is_change` is True for the `c` operator, which treats word
    motions and failed motions differently.
    """
    line = editor.line
    text = line.text
    origin = line.point
    if name == _WHOLE_LINE:
        return editor.line_bounds()
    # Prefer the built-in command, because an extension that has replaced it may do more than move.
    motion = moving.commands.get(name) or editor.commands[name]
    try:
        yield from motion(editor, call) or ()
    except CommandRefused as refusal:
        if isinstance(refusal, CommandAborted) or not _is_motion(name):
            raise
        editor.ring_bell()
        if name == "vi-char-search" and _seeks_space_ahead(editor, call):
            # As in Readline, the end of the line counts as a space.
            is_till = editor.memory(ViState).character_search[0] in "tT"
            line.point = previous_boundary(text, len(text)) if is_till else len(text)
        elif name == "vi-char-search" and line.point == origin and is_change:
            raise
        if line.point == origin and not is_change:
            return origin, origin
    if line.mark_active:
        line.mark_active = False
        span = line.region
        line.point = origin
        return span
    target = grapheme_start(text, line.point)
    line.point = origin
    start, end = sorted((origin, target))
    if name in motions.INCLUSIVE or (name == "vi-char-search" and searches_forward(editor, call)):
        return start, next_boundary(text, end)
    if name in motions.NEXT_WORD and start < editor.line_bounds()[1]:
        end = min(end, editor.line_bounds()[1])
    if name in motions.NEXT_WORD and is_change and text[start : start + 1].strip():
        # `cw` keeps the white space after the word.
        return start, start + len(text[start:end].rstrip())
    return start, end


def _seeks_space_ahead(editor: Editor, call: Call) -> bool:
    """Return True if the character search is looking forwards for a space."""
    return editor.memory(ViState).character_search[1] == " " and searches_forward(editor, call)


def _operate(editor: Editor, call: Call, operator: Operator, motion: str = "") -> Reading[None]:
    """Apply `operator` to the text that a motion covers, and record the change for `.`.

    If no `motion` is given, an upper-case key means the rest of the line, and otherwise the motion
    is read from the keyboard.
    """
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
    """Apply `operator` to `count` whole lines of a multi-line entry, from the cursor's line on."""
    line = editor.line
    start, end = editor.line_bounds()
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
    """Kill the text from `start` to `end`, and leave the cursor at `start`."""
    if start < end:
        editor.kill(start, end)
    editor.line.point = start


def _change(editor: Editor, start: int, end: int) -> None:
    """Kill the text from `start` to `end`, then enter insert mode or repeat the last insertion."""
    with editor.line.undo_group():
        _delete(editor, start, end)
        if (vi := editor.memory(ViState)).is_repeating:
            editor.line.insert(vi.inserted)
        else:
            start_inserting(editor)


def _yank(editor: Editor, start: int, end: int) -> None:
    """Copy the text from `start` to `end` to the kill ring."""
    if start < end:
        editor.save_kill(editor.line.text[start:end])


@commands
def vi_delete_to(editor: Editor, call: Call) -> Reading[None]:
    """Kill as far as a motion goes; if doubled, the line; on an upper-case key, to its end."""
    return _operate(editor, call, _delete)


@commands
def vi_change_to(editor: Editor, call: Call) -> Reading[None]:
    """Kill as vi-delete-to does, and then enter insert mode."""
    return _operate(editor, call, _change)


@commands
def vi_yank_to(editor: Editor, call: Call) -> Reading[None]:
    """Put what vi-delete-to would kill on the kill ring."""
    return _operate(editor, call, _yank)


@commands
def vi_subst(editor: Editor, call: Call) -> Reading[None]:
    """Kill the character at the cursor (on an upper-case key, the line), and enter insert mode."""
    return _operate(editor, call, _change, _WHOLE_LINE if call.key.isupper() else "forward-char")


@commands
def vi_delete(editor: Editor, call: Call) -> Reading[None]:
    """Kill the character at the cursor."""
    return _operate(editor, call, _delete, "forward-char")


@commands
def vi_rubout(editor: Editor, call: Call) -> Reading[None]:
    """Kill the character before the cursor."""
    return _operate(editor, call, _delete, "backward-char")
