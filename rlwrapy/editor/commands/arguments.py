"""These commands read a numeric argument, which is the count for the command that follows."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import limits
from ..dispatch import read_binding, run_binding
from ..keyboard import Reading
from ..keymap import Binding, Keymap
from ..registry import Call, CommandGroup

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Numeric arguments")

_DIGITS = frozenset("0123456789")


def read_argument(
    editor: Editor, keymap: Keymap, key: str, multiplier: int = 1
) -> Reading[tuple[Binding | None, Call]]:
    """Read a numeric argument and the command after it, and return its binding and `Call`.

    `key` is the digit or minus sign that began the argument, or "" if there was none. `multiplier`
    is the count to use if no digits are typed.
    """
    digits = ""
    sign = 1
    digits_ended = False
    binding: Binding | None = "digit-argument" if key else None
    keys = key
    message = editor.message
    try:
        while True:
            is_numeric = not digits_ended and (len(keys) == 1 or binding == "digit-argument")
            if is_numeric and keys[-1] in _DIGITS:
                digits += keys[-1]
            elif is_numeric and keys[-1] == "-" and not digits:
                sign = -1
                multiplier = 1
            elif binding == "universal-argument" and not digits_ended:
                digits_ended = bool(digits)
                multiplier *= 4
            elif keys:
                break
            digits = digits.lstrip("0") or digits[:1]
            if int(digits or multiplier) > limits.NUMERIC_ARGUMENT:
                raise limits.LimitError(f"an argument cannot exceed {limits.NUMERIC_ARGUMENT:,}")
            editor.message = f"(arg: {sign * int(digits or multiplier)}) "
            keys, binding = yield from read_binding(editor, keymap)
    finally:
        editor.message = message
    return binding, Call(sign * int(digits or multiplier), keys, explicit=bool(digits))


@commands
def digit_argument(editor: Editor, call: Call) -> Reading[None]:
    """Start a count for the next command with this digit or minus sign."""
    key = call.key if call.key in _DIGITS or call.key == "-" else ""
    yield from run_binding(editor, *(yield from read_argument(editor, editor.keymap, key)))


@commands
def universal_argument(editor: Editor, call: Call) -> Reading[None]:
    """Start a count: the digits that follow, or else four for each press."""
    yield from run_binding(editor, *(yield from read_argument(editor, editor.keymap, "", 4)))


@commands
def vi_arg_digit(editor: Editor, call: Call) -> Reading[None]:
    """Start a count for the next vi command."""
    return digit_argument(editor, call)
