"""This module follows the child's keyboard modes, so that we can undo them and redo them.

xterm's modifyOtherKeys is one setting for the whole terminal. kitty's flags are a stack, and the
main and the alternate screen have one each.
"""

import re

# This matches what follows ESC in a code that changes kitty's flags or modifyOtherKeys. The last
# three switch the latter off: by disabling it, by resetting all such settings, and by a soft reset.
KEY_MODE_CODE = rb"\[(?:[<=>][0-9;]{0,20}u|>0*4(?:;[0-9]{0,9})?m|>0*4n|>m|!p)"

_OTHER_KEYS_ON = rb"\x1b\[>0*4;0*[1-9][0-9]*m"
_OTHER_KEYS_OFF = b"\x1b[>4m"  # This goes back to the user's own setting.
_SCREEN_SWITCH = rb"\x1b\[\?(?:47|1047|1049)[hl]"
_ADD_FLAGS = 2
_REMOVE_FLAGS = 3
_DEEPEST_STACK = 64  # Terminals also forget the oldest entries of a deep stack.


class _KittyFlags:
    """This is the part of one screen's stack of kitty keyboard flags that the child has changed."""

    def __init__(self) -> None:
        # The first entry was not pushed by the child, which can only set it.
        self._stack = [0]

    @property
    def is_on(self) -> bool:
        return self._stack[-1] != 0

    def follow(self, code: bytes) -> None:
        """Apply an escape code that pushes, pops or sets kitty's keyboard flags."""
        action = code[2:3]
        first, second, *_ = [*code[3:-1].split(b";"), b""]
        if action == b">":
            self._stack = [*self._stack, int(first or 0)][-_DEEPEST_STACK:]
        elif action == b"<":
            kept = len(self._stack) - int(first or 1)
            self._stack = self._stack[:kept] if kept > 0 else [0]
        else:
            self._set(int(first or 0), how=int(second or 1))

    def _set(self, flags: int, how: int) -> None:
        """Add to, remove from or replace the flags at the top of the stack, as `how` says."""
        if how == _ADD_FLAGS:
            self._stack[-1] |= flags
        elif how == _REMOVE_FLAGS:
            self._stack[-1] &= ~flags
        else:
            self._stack[-1] = flags

    def undo_codes(self) -> bytes:
        """Return the escape codes that undo the child's changes to this stack."""
        unpushed, *pushed = self._stack
        return b"\x1b[<u" * len(pushed) + (b"\x1b[=0u" if unpushed else b"")

    def redo_codes(self) -> bytes:
        """Return the escape codes that make the child's changes to this stack again."""
        unpushed, *pushed = self._stack
        pushes = b"".join(b"\x1b[>%du" % flags for flags in pushed)
        return (b"\x1b[=%du" % unpushed if unpushed else b"") + pushes


class ChildKeyModes:
    """This holds the keyboard modes that the child has asked the terminal for."""

    def __init__(self) -> None:
        # While modifyOtherKeys is on, this is the code that switched it on.
        self._other_keys = b""
        self._main = _KittyFlags()
        self._alternate = _KittyFlags()

    def follow(self, code: bytes, is_on_alternate_screen: bool) -> None:
        """Record the effect of a keyboard mode code: ESC followed by a match of KEY_MODE_CODE."""
        if code.endswith(b"u"):
            self._flags(is_on_alternate_screen).follow(code)
        else:
            self._other_keys = code if re.fullmatch(_OTHER_KEYS_ON, code) else b""

    def is_any_on(self, is_on_alternate_screen: bool) -> bool:
        """Return True if the child has a keyboard mode on that applies to the given screen."""
        return bool(self._other_keys) or self._flags(is_on_alternate_screen).is_on

    def around(self, screen_codes: bytes, restoring: bool) -> bytes:
        """Add to `screen_codes` the codes that undo these modes or, if `restoring`, redo them.

        A stack can be changed only while its screen is shown. So the alternate screen's is left
        alone unless `screen_codes` leave that screen, or return to it.
        """
        alternate = self._alternate if re.search(_SCREEN_SWITCH, screen_codes) else _KittyFlags()
        if restoring:
            flags = self._main.redo_codes() + screen_codes + alternate.redo_codes()
            return flags + self._other_keys
        flags = alternate.undo_codes() + screen_codes + self._main.undo_codes()
        return flags + (_OTHER_KEYS_OFF if self._other_keys else b"")

    def _flags(self, is_on_alternate_screen: bool) -> _KittyFlags:
        """Return the stack of kitty flags for the alternate screen or for the main one."""
        return self._alternate if is_on_alternate_screen else self._main
