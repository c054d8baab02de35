"""These commands insert typed or pasted text, and delete characters."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...text import backspace_start, step
from ..brackets import OPENERS, find_opener
from ..buffer import Buffer
from ..events import EndOfInput
from ..keyboard import Pasted, Reading
from ..keyreading import read_paste
from ..registry import Call, CommandGroup, CommandRefused
from ..vi.state import ViState, restore_overwritten
from ..view import View

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Typing and deleting")

# Look back this many characters for an opening bracket, which is more than a screen holds.
_FURTHEST_BLINK = 20_000


def insert_typed(editor: Editor, text: str, count: int = 1) -> None:
    """Insert `text` at the cursor `count` times, overwriting if the editor is in overwrite mode."""
    line = editor.line
    if editor.overwrite:
        overwrite(line, text, count)
    elif count == 1:
        line.type(text)
    else:
        line.insert(text * count)


def overwrite(line: Buffer, text: str, count: int) -> None:
    """Replace `count` characters at the cursor with `count` copies of `text`, as one undo step."""
    with line.undo_group():
        line.insert(text * count)
        line.delete(line.point, step(line.text, line.point, count))


@commands
def self_insert(editor: Editor, call: Call) -> Reading[None]:
    """Insert the key that was typed."""
    if call.count < 1:
        return
    text = call.key
    is_plain = call.count == 1 and not editor.overwrite and editor.accept_after is None
    if is_plain and editor.keymap.inserts_text:
        text += editor.keyboard.take_matching(editor.keymap.plain_text())
    insert_typed(editor, text, call.count)
    if text[-1:] in OPENERS and editor.settings.blink_matching_paren:
        yield from _blink(editor)


def _blink(editor: Editor) -> Reading[None]:
    """Briefly show the cursor on the opening bracket that matches the one just typed."""
    if editor.keyboard.pending:
        return
    start = max(editor.line.point - _FURTHEST_BLINK, 0)
    text = editor.line.text[start : editor.line.point]
    if (code := editor.masked_code(text)) is None:
        opener = find_opener(text, len(text) - 1, editor.completer.string_delimiters)
    else:
        opener = find_opener(code, len(code) - 1) if code[-1] in OPENERS else None
    if opener is not None:

        def at_opener(_: Editor, view: View) -> None:
            view.cursor = start + opener

        with editor.showing(at_opener):
            yield from editor.pause(editor.blink_time)


@commands
def quoted_insert(editor: Editor, call: Call) -> Reading[None]:
    """Insert the next key, whatever it is; with a negative argument, that many keys."""
    for _ in range(max(-call.count, 1)):
        key = yield from editor.read_key(literal=True)
        if isinstance(key, Pasted):
            editor.line.paste(key)
            return
        insert_typed(editor, key, 1 if call.count < 0 else call.count)


@commands
def tab_insert(editor: Editor, call: Call) -> None:
    """Insert a tab."""
    editor.line.type("\t" * call.count)


@commands
def bracketed_paste_begin(editor: Editor, call: Call) -> Reading[None]:
    """Insert pasted text as it is, without running any of it as commands."""
    text = yield from read_paste(editor.keyboard)
    line = editor.line
    start = editor.line.point
    line.paste(text)
    line.select(start, line.point)


@commands
def overwrite_mode(editor: Editor, call: Call) -> None:
    """Switch between inserting and overwriting; a positive argument means overwrite."""
    editor.overwrite = call.count > 0 if call.explicit else not editor.overwrite


@commands
def end_of_file(editor: Editor, call: Call) -> None:
    """On an empty line, signal the end of input."""
    if editor.line.text:
        raise CommandRefused
    editor.emit(EndOfInput())


@commands
def delete_char(editor: Editor, call: Call) -> None:
    """Delete the character at the cursor; with an argument, kill that many."""
    line = editor.line
    if call.count < 0 and editor.overwrite:
        _backspace_overwriting(editor, call.reversed())
        return
    edge = len(line) if call.count >= 0 else 0
    if line.point == edge:
        raise CommandRefused
    if call.count < 0:
        end = backspace_start(line.text, line.point, -call.count)
    else:
        end = step(line.text, line.point, call.count)
    if call.explicit or abs(call.count) > 1:
        editor.kill(line.point, end)
    else:
        line.delete(line.point, end)


def _backspace_overwriting(editor: Editor, call: Call) -> None:
    """Delete backwards in overwrite mode, by replacing the characters with spaces.

    In vi's replace mode, the characters that were overwritten are restored instead.
    """
    line = editor.line
    if editor.settings.editing_mode == "vi" and editor.memory(ViState).insertion is not None:
        restore_overwritten(editor, call.count)
        return
    if not line.point:
        raise CommandRefused
    start = step(line.text, line.point, -call.count)
    end = line.point
    if call.explicit:
        editor.save_kill(line.text[start:end], backward=True)
    line.replace(start, end, "" if line.at_end else " " * min(call.count, end - start))
    line.point = start


@commands
def backward_delete_char(editor: Editor, call: Call) -> None:
    """Delete the character before the cursor; with an argument, kill that many."""
    if call.count:
        delete_char(editor, call.reversed())
    elif editor.line.point:
        editor.save_kill("")


@commands
def forward_backward_delete_char(editor: Editor, call: Call) -> None:
    """Delete the character at the cursor or, at the end of the line, the last one."""
    if editor.line.at_end:
        backward_delete_char(editor, call)
    else:
        delete_char(editor, call)


@commands
def delete_horizontal_space(editor: Editor, call: Call) -> None:
    """Delete the spaces and tabs on both sides of the cursor."""
    line = editor.line
    before = line.text[: line.point]
    after = line.text[line.point :]
    line.delete(len(before.rstrip(" \t")), len(line) - len(after.lstrip(" \t")))
