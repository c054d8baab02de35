"""From keys to commands: resolving sequences against a keymap, and running what they name."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ..limits import LimitError
from ..text import ESC
from .keyboard import Reading
from .keymap import Binding, Keymap, Macro
from .registry import Abort, Call, Refusal

if TYPE_CHECKING:
    from .editor import Editor

_SEQUENCE_STARTS = (ESC + "[", ESC + "O")
_UNFINISHED_SEQUENCE = r"\x1b(?:O[0-9;]*|\[\[|\[[0-?]*[ -#%-/]*)"
_SEQUENCE_PATIENCE = 0.5
# These only lead to another command, which is the one that the next will see as the last.
_PREFIX_COMMANDS = frozenset(
    "digit-argument universal-argument vi-arg-digit do-lowercase-version prefix-meta "
    "arrow-key-prefix".split()
)


def read_binding(
    editor: Editor, keymap: Keymap, patience: float | None = None
) -> Reading[tuple[str, Binding | None]]:
    """Read the longest key sequence that means something; keys beyond it stay unread.

    One that may go on is complete after `patience` seconds, or else keyseq-timeout.
    """
    if patience is None and editor.settings.keyseq_timeout > 0:
        patience = editor.settings.keyseq_timeout / 1000
    keys = yield from editor.read_key()
    binding, bound_length = keymap.lookup(keys), 1
    while keymap.is_prefix(keys):
        key = yield from editor.read_key(None if binding is None else patience)
        if not key:
            break
        keys += key
        if (longer := keymap.lookup(keys)) is not None:
            binding, bound_length = longer, len(keys)
    is_unknown_sequence = keys.startswith(_SEQUENCE_STARTS) and bound_length == 1 and keys[2:]
    if is_unknown_sequence and " " <= keys[-1] <= "~":
        return (yield from skip_sequence(editor, keys)), None
    if binding is None:
        return keys, None
    if len(keys) > bound_length:
        editor.keyboard.unread(keys[bound_length:])
    return keys[:bound_length], binding


def skip_sequence(editor: Editor, keys: str) -> Reading[str]:
    """Read to the end of the escape sequence that `keys` begin."""
    while re.fullmatch(_UNFINISHED_SEQUENCE, keys) and len(keys) < 64:
        key = yield from editor.read_key(_SEQUENCE_PATIENCE)
        if not " " <= key <= "~":
            editor.keyboard.unread(key)
            break
        keys += key
    return keys


def run_binding(editor: Editor, binding: Binding | None, call: Call) -> Reading[None]:
    if isinstance(binding, Macro):
        editor.keyboard.play(binding.keys)
    elif binding is None or binding not in editor.commands:
        raise Abort
    else:
        try:
            yield from editor.run(binding, call)
        finally:
            if binding not in _PREFIX_COMMANDS:
                editor.last_command = binding


def dispatch(editor: Editor) -> Reading[None]:
    """Read and run one command."""
    keys, binding = yield from read_binding(editor, editor.keymap)
    if keys == editor.eof_key and not editor.line.text:
        binding = "end-of-file"
    editor.line.mark_active = False
    editor.continues_kill, editor.has_killed = editor.has_killed, False
    try:
        yield from run_binding(editor, binding, Call(1, keys))
    except Abort:
        editor.keyboard.stop_macros()
        editor.has_killed = editor.continues_kill
        editor.ring_bell()
        return
    except Refusal:
        editor.ring_bell()
    except LimitError as error:
        editor.keyboard.stop_macros()
        editor.print(f"rlwrapy: {error}")
    editor.after_command()
