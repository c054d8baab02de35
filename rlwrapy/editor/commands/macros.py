"""These commands record a sequence of keys as a keyboard macro, and play it back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..keynames import format_keys
from ..registry import Call, CommandGroup, CommandRefused

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Keyboard macros")


class _LastMacro:
    """This holds the keys of the macro that was recorded last."""

    keys = ""


def _stop_recording(editor: Editor, call: Call) -> str:
    """Stop recording, and return the recorded keys without those that invoked `call`."""
    recorded = editor.keyboard.recording
    editor.keyboard.recording = None
    return "".join(recorded or ()).removesuffix(call.keys)


@commands
def start_kbd_macro(editor: Editor, call: Call) -> None:
    """Start recording keys; with an argument, play the last macro and add to it."""
    if editor.keyboard.recording is not None:
        _stop_recording(editor, call)
        raise CommandRefused
    earlier = editor.memory(_LastMacro).keys if call.explicit else ""
    editor.keyboard.recording = [earlier]
    editor.push(earlier)


@commands
def end_kbd_macro(editor: Editor, call: Call) -> None:
    """Stop recording keys; with an argument N, play them N - 1 more times."""
    if editor.keyboard.recording is None:
        raise CommandRefused
    keys = editor.memory(_LastMacro).keys = _stop_recording(editor, call)
    editor.keyboard.play(keys, max(call.count - 1, 0))


@commands
def call_last_kbd_macro(editor: Editor, call: Call) -> None:
    """Play the recorded keys."""
    if editor.keyboard.recording is not None:
        editor.keyboard.recording = [_stop_recording(editor, call)]
        raise CommandRefused
    editor.keyboard.play(editor.memory(_LastMacro).keys, max(call.count, 0))


@commands
def print_last_kbd_macro(editor: Editor, call: Call) -> None:
    """Show the recorded keys in inputrc notation."""
    if not (keys := editor.memory(_LastMacro).keys):
        raise CommandRefused
    editor.print(format_keys(keys))
