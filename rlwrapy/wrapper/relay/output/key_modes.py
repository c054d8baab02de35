"""The keyboard modes that the child has asked the terminal for, so that we can undo them."""

import re

KEY_MODE_CODE = rb"\[(?:[<=>][0-9;]*u|>4(?:;\d)?m)"  # after ESC: kitty's and xterm's


class ChildKeyModes:
    def __init__(self) -> None:
        self._codes: list[bytes] = []

    def follow(self, code: bytes, is_on_alternate_screen: bool) -> None:
        is_off = re.fullmatch(rb"\x1b\[(<.*|=0.*|>4(;0)?m)", code)
        self._codes = self._codes[:-1] if is_off else [*self._codes[-9:], code]

    def is_any_on(self, is_on_alternate_screen: bool) -> bool:
        return bool(self._codes)

    def around(self, screen_codes: bytes, restoring: bool) -> bytes:
        """Add to `screen_codes` the codes that undo these modes or, if `restoring`, redo them."""
        if restoring:
            return screen_codes + b"".join(self._codes)
        undoing = (b"\x1b[<u" if code.endswith(b"u") else b"\x1b[>4;0m" for code in self._codes)
        return b"".join(undoing) + screen_codes
