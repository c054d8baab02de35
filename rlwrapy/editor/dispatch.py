"""This module reads key sequences, looks them up in a keymap, and runs what they are bound to."""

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

# These commands only lead to another command, so they are never recorded as `last_command`.
_PREFIX_COMMANDS = frozenset(
    "digit-argument universal-argument vi-arg-digit do-lowercase-version prefix-meta "
    "arrow-key-prefix execute-named-command".split()
)


class _LineCheckpoint:
    """A checkpoint holds the line as it was before the last key that the user typed.

    If that key starts a macro that runs into a limit, the line is restored from the checkpoint.
    """

    _line: Buffer | None = None

    def save(self, line: Buffer) -> None:
        self._line = line
        self._text = line.text
        self._point = line.point

    def restore(self, line: Buffer) -> None:
        if line is self._line and line.text != self._text:
            line.text = self._text
            line.point = self._point


def read_binding(
    editor: Editor, keymap: Keymap, timeout: float | None = None
) -> Reading[tuple[str, Binding | None]]:
    """Read the longest bound key sequence, and return it with its binding (None if unbound).

    Keys beyond that sequence stay unread. If a sequence is bound and is also the start of a longer
    one, wait for more for `timeout` seconds, or by default for the keyseq-timeout setting.
    """
    if timeout is None and editor.settings.keyseq_timeout > 0:
        timeout = editor.settings.keyseq_timeout / 1000
    keyboard = editor.keyboard
    keys = yield from read_character(keyboard)
    binding = keymap.lookup(keys)
    bound_length = 1
    while keymap.is_prefix(keys):
        key = yield from read_character(keyboard, None if binding is None else timeout)
        if not key:
            break
        keys += key
        if (longer := keymap.lookup(keys)) is not None:
            binding = longer
            bound_length = len(keys)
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
    """Return the index in `keys` of an escape sequence that the first `used` keys cut short.

    This happens when an arrow key or a paste follows a prefix key, so that its ESC is read as the
    end of a binding. Return None if there is no such sequence.
    """
    start = keys.rfind(ESC, 1, used)
    if start < 0 or not (keys[start:] + peek()).startswith(SEQUENCE_STARTS):
        return None
    return start if is_unfinished(keys[start:used]) else None


def run_binding(editor: Editor, binding: Binding | None, call: Call) -> Reading[None]:
    """Play a macro or run a command. Raise CommandAborted if `binding` is neither."""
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
    """Read one key sequence and run its command. Report a failure with the bell or a message."""
    keys, binding = yield from read_binding(editor, editor.keymap)
    line = editor.line
    if keys == editor.eof_key and not line.text:
        binding = "end-of-file"
    if not editor.in_macro:
        editor.memory(_LineCheckpoint).save(line)
    line.mark_active = False
    length = len(line)
    editor.continues_kill = editor.has_killed
    editor.has_killed = False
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
            editor.memory(_LineCheckpoint).restore(editor.line)
        editor.print(f"rlwrapy: {error}")
    editor.after_command(has_only_moved=binding != SELF_INSERT and len(editor.line) == length)
