"""These commands act on the editor itself: its key bindings, its settings and its modes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...text import ESC, common_start
from ..dispatch import read_binding, run_binding
from ..keyboard import Reading
from ..keymap import Macro
from ..keynames import format_keys
from ..keyreading import finish_sequence
from ..registry import Call, CommandAborted, CommandGroup, CommandRefused
from ..settings import format_value, variable_names
from .string_input import read_string

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("The editor itself")

_ARROWS = {"A": "previous-history", "B": "next-history", "C": "forward-char", "D": "backward-char"}


@commands
def abort(editor: Editor, call: Call) -> None:
    """Cancel any count or macro that is under way, and ring the bell."""
    editor.keyboard.recording = None
    raise CommandAborted


@commands
def do_lowercase_version(editor: Editor, call: Call) -> Reading[None]:
    """Run the command bound to the same key sequence with its last letter in lower case."""
    keys = call.keys[:-1] + call.key.lower()
    if keys == call.keys:
        raise CommandRefused
    if editor.keyboard.recording is not None:
        editor.keyboard.recording.append(keys[-1])  # Readline records this key too.
    yield from run_binding(
        editor, editor.keymap.lookup(keys), Call(call.count, keys, call.explicit)
    )


@commands
def prefix_meta(editor: Editor, call: Call) -> Reading[None]:
    """Treat the next key as if Meta were held."""
    yield from editor.pause(None)
    editor.keyboard.unread(ESC)
    keys, binding = yield from read_binding(editor, editor.keymap)
    if keys == ESC and binding == "prefix-meta":
        editor.keyboard.take()
        raise CommandRefused
    yield from run_binding(editor, binding, Call(call.count, keys, call.explicit))


@commands
def arrow_key_prefix(editor: Editor, call: Call) -> Reading[None]:
    """Read one of the letters A to D, and do what that arrow key does."""
    letter = yield from editor.read_key()
    yield from run_binding(editor, _ARROWS.get(letter.upper()), call)


@commands
def skip_csi_sequence(editor: Editor, call: Call) -> Reading[None]:
    """Read the rest of a terminal's key sequence and do nothing."""
    if call.keys.startswith(ESC + "["):
        yield from finish_sequence(editor.keyboard, call.keys)
    else:
        yield from finish_sequence(editor.keyboard, ESC + "[")


@commands
def execute_named_command(editor: Editor, call: Call) -> Reading[None]:
    """Read a command's name, which TAB and space complete, and run it with the count."""

    def complete(typed: str) -> Reading[str]:
        """Return `typed` extended as far as the command names agree, or list those names."""
        names = sorted(name for name in editor.commands if name.startswith(typed))
        if not names:
            editor.ring_bell()
            return typed
        common = common_start(names)
        if common == typed and len(names) > 1:
            yield from editor.list_matches(names)
        return common

    if name := (yield from read_string(editor, "!", complete)):
        yield from run_binding(editor, name if name in editor.commands else name.lower(), call)


@commands
def emacs_editing_mode(editor: Editor, call: Call) -> None:
    """Switch to emacs keys."""
    editor.use_mode("emacs")


@commands
def vi_editing_mode(editor: Editor, call: Call) -> None:
    """Switch to vi keys."""
    editor.use_mode("vi")


@commands
def re_read_init_file(editor: Editor, call: Call) -> None:
    """Read the inputrc again."""
    if problems := editor.read_inputrc():
        editor.print("\n".join(problems))


@commands
def tty_status(editor: Editor, call: Call) -> None:
    """Show the terminal's type and size, and the editing mode."""
    term = editor.environ.get("TERM", "unknown")
    mode = editor.settings.editing_mode
    editor.print(f"{term}, {editor.columns} columns, {editor.rows} rows, {mode} mode")


@commands
def dump_functions(editor: Editor, call: Call) -> None:
    """List the commands and their keys; with an argument, in inputrc format."""
    rows = []
    for name in sorted(editor.commands):
        keys = [f'"{format_keys(each)}"' for each in editor.keymap.keys_for(name)]
        if call.explicit:
            rows += [f"{each}: {name}" for each in keys] or [f"# {name} (not bound)"]
        else:
            rows.append(f"{name} is on {', '.join(keys) or 'no key'}")
    editor.print("\n".join(rows))


@commands
def dump_variables(editor: Editor, call: Call) -> None:
    """List the variables and their values; with an argument, in inputrc format."""
    form = "set {} {}" if call.explicit else "{} is {}"
    values = ((name, format_value(editor.settings, name)) for name in variable_names())
    quoted = ((name, v if v and v == v.strip() else f'"{v}"') for name, v in values)
    editor.print("\n".join(form.format(*pair) for pair in quoted))


@commands
def dump_macros(editor: Editor, call: Call) -> None:
    """List the keys that are bound to macros; with an argument, in inputrc format."""
    form = '"{}": "{}"' if call.explicit else "{} types {}"
    macros = sorted((k, bound) for k, bound in editor.keymap.items() if isinstance(bound, Macro))
    for hook in list(editor.hooks.dump_macro):
        for keys, macro in macros:
            hook(editor, keys, macro)
    if not editor.hooks.dump_macro:
        editor.print("\n".join(form.format(format_keys(k), format_keys(m.keys)) for k, m in macros))
