"""From keys to commands: resolving sequences against a keymap, and running what they name."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ..limits import LimitError
from ..text import ESC
from .buffer import Buffer
from .keyboard import Pasted, Reading
from .keymap import SELF_INSERT, Binding, Keymap, Macro
from .keyreading import SEQUENCE_STARTS, finish_sequence, is_unfinished, read_character
from .registry import Call, CommandAborted, CommandFailed, CommandRefused

if TYPE_CHECKING:
    from .editor import Editor

# These only lead to another command, which is the one that the next will see as the last.
_PREFIX_COMMANDS = frozenset(
    "digit-argument universal-argument vi-arg-digit do-lowercase-version prefix-meta "
    "arrow-key-prefix execute-named-command".split()
)


class _AsTyped:
    """The line before the last key that was typed, and so before any macro that this has begun."""

    _line: Buffer | None = None

    def note(self, line: Buffer) -> None:
        self._line, self._text, self._point = line, line.text, line.point

    def restore(self, line: Buffer) -> None:
        if line is self._line and line.text != self._text:
            line.text, line.point = self._text, self._point


def read_binding(
    editor: Editor, keymap: Keymap, timeout: float | None = None
) -> Reading[tuple[str, Binding | None]]:
    """Read the longest key sequence that means something; keys beyond it stay unread.

    One that may go on is complete after `timeout` seconds, or else keyseq-timeout.
    """
    if timeout is None and editor.settings.keyseq_timeout > 0:
        timeout = editor.settings.keyseq_timeout / 1000
    keyboard = editor.keyboard
    keys = yield from read_character(keyboard)
    binding, bound_length = keymap.lookup(keys), 1
    while keymap.is_prefix(keys):
        key = yield from read_character(keyboard, None if binding is None else timeout)
        if not key:
            break
        keys += key
        if (longer := keymap.lookup(keys)) is not None:
            binding, bound_length = longer, len(keys)
    is_unknown_sequence = keys.startswith(SEQUENCE_STARTS) and bound_length == 1 and keys[2:]
    if is_unknown_sequence and " " <= keys[-1] <= "~":
        return (yield from finish_sequence(keyboard, keys)), None
    used = len(keys) if binding is None else bound_length
    if used > 1 and (start := _start_of_cut_sequence(keys, used, keyboard.peek)) is not None:
        keyboard.unread(keys[start:])
        if isinstance(key := (yield from editor.read_key()), Pasted):
            keyboard.unread(key)
        return keys, None
    if len(keys) > used:
        keyboard.unread(keys[used:])
    return keys[:used], binding


def _start_of_cut_sequence(keys: str, used: int, peek: Callable[[], str]) -> int | None:
    """Where an arrow or a paste begins that came after a prefix key, and was read only in part."""
    start = keys.rfind(ESC, 1, used)
    if start < 0 or not (keys[start:] + peek()).startswith(SEQUENCE_STARTS):
        return None
    return start if is_unfinished(keys[start:used]) else None


def run_binding(editor: Editor, binding: Binding | None, call: Call) -> Reading[None]:
    if isinstance(binding, Macro):
        editor.keyboard.play(binding.keys)
    elif binding is None or binding not in editor.commands:
        raise CommandAborted
    else:
        try:
            yield from editor.run(binding, call)
        finally:
            if binding not in _PREFIX_COMMANDS:
                editor.last_command = binding


def dispatch(editor: Editor) -> Reading[None]:
    """Read and run one command."""
    keys, binding = yield from read_binding(editor, editor.keymap)
    line = editor.line
    if keys == editor.eof_key and not line.text:
        binding = "end-of-file"
    if not editor.in_macro:
        editor.memory(_AsTyped).note(line)
    line.mark_active, length = False, len(line)
    editor.continues_kill, editor.has_killed = editor.has_killed, False
    try:
        yield from run_binding(editor, binding, Call(1, keys))
    except CommandAborted:
        editor.keyboard.stop_macros()
        editor.has_killed = editor.continues_kill
        editor.ring_bell()
        return
    except CommandRefused:
        editor.ring_bell()
    except (LimitError, CommandFailed) as error:
        editor.keyboard.stop_macros()
        if isinstance(error, LimitError):
            editor.memory(_AsTyped).restore(editor.line)
        editor.print(f"rlwrapy: {error}")
    editor.after_command(has_only_moved=binding != SELF_INSERT and len(editor.line) == length)
