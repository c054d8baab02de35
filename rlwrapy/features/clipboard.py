"""This module copies the entry to the clipboard with the OSC 52 code, which works over ssh too."""

from base64 import b64encode
from collections.abc import Callable
from functools import partial

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call, CommandRefused
from ..editor.view import View
from ..render.styles import Styles
from ..terminal.capabilities import may_print_codes
from ..text import encode

_NOTICE = "(sent to the clipboard, if the terminal allows that)"
_NOTICE_TIME = 2.0


def copy_entry(
    write: Callable[[bytes], None], styles: Styles, editor: Editor, call: Call
) -> Reading[None]:
    """Copy the entry to the clipboard."""
    if not editor.line.text or may_print_codes(editor.environ):
        raise CommandRefused
    write(b"\x1b]52;c;" + b64encode(encode(editor.line.text)) + b"\a")
    with editor.showing(partial(_show_notice, styles)):
        yield from editor.pause(_NOTICE_TIME)


def _show_notice(styles: Styles, editor: Editor, view: View) -> None:
    view.below = [[(styles.faint, _NOTICE)]]
