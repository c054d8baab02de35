"""These commands change the case or order of text, expand a tilde, and undo changes."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from itertools import groupby
from typing import TYPE_CHECKING

from ...history.words import word_spans
from ...text import is_word_character, step
from ..buffer import Buffer
from ..registry import Call, CommandGroup, CommandRefused
from .moving import word_position

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Reshaping")


def recase(text: str, change: Callable[[str], str]) -> str:
    """Return `text` with the case function `change` applied, keeping its length.

    A letter that would become two, such as ß, is left as it is.
    """
    changed = change(text)
    if len(changed) == len(text):
        return changed
    return "".join(c if len(change(c)) != 1 else change(c) for c in text)


def _change_case(line: Buffer, count: int, change: Callable[[str], str]) -> None:
    """Apply `change` to the text between the cursor and the position `count` words away."""
    start, end = sorted((line.point, word_position(line.text, line.point, count)))
    line.replace(start, end, change(line.text[start:end]))


def _capitalized(text: str) -> str:
    """Return `text` with each word's first letter in upper case and the rest in lower case."""
    runs = ("".join(run) for _, run in groupby(text, is_word_character))
    return "".join(recase(run[0], str.upper) + recase(run[1:], str.lower) for run in runs)


@commands
def upcase_word(editor: Editor, call: Call) -> None:
    """Change the rest of the word to upper case."""
    _change_case(editor.line, call.count, lambda text: recase(text, str.upper))


@commands
def downcase_word(editor: Editor, call: Call) -> None:
    """Change the rest of the word to lower case."""
    _change_case(editor.line, call.count, lambda text: recase(text, str.lower))


@commands
def capitalize_word(editor: Editor, call: Call) -> None:
    """Change the word's next letter to upper case, and the rest of it to lower case."""
    _change_case(editor.line, call.count, _capitalized)


@commands
def transpose_chars(editor: Editor, call: Call) -> None:
    """Swap the characters before and at the cursor; at the end of the line, the last two."""
    line = editor.line
    count = call.count
    if not count:
        return
    if not line.point or not step(line.text, len(line), -1):
        raise CommandRefused
    if line.at_end:
        line.point = step(line.text, line.point, -1)
        count = 1
    with line.undo_group():
        carried = line.delete(step(line.text, line.point, -1), line.point)
        line.point = step(line.text, line.point, max(count, 0))
        line.insert(carried)


def _swap(line: Buffer, first: tuple[int, int], second: tuple[int, int]) -> None:
    """Exchange the text of two spans of the line. Raises CommandRefused if they overlap."""
    if first[0] == second[0] or second[0] < first[1]:
        raise CommandRefused
    one = line.text[slice(*first)]
    other = line.text[slice(*second)]
    with line.undo_group():
        line.replace(*second, one)
        line.replace(*first, other)
    line.point = second[1]


@commands
def transpose_words(editor: Editor, call: Call) -> None:
    """Swap the words on either side of the cursor; at the end of the line, the last two."""
    if call.count:
        text = editor.line.text
        second_end = word_position(text, editor.line.point, call.count)
        second_start = word_position(text, second_end, -1)
        first_start = word_position(text, second_start, -call.count)
        first_end = word_position(text, first_start, 1)
        _swap(editor.line, (first_start, first_end), (second_start, second_end))


@commands
def shell_transpose_words(editor: Editor, call: Call) -> None:
    """Swap words as transpose-words does, but split as a shell would: a quoted string is one."""
    line = editor.line
    spans = [span for span in word_spans(line.text) if line.text[span[0]] not in "()<>;&|"]
    passed = sum(end <= line.point for _, end in spans)
    second = min(passed + call.count, len(spans)) - 1
    if call.count < 1 or second < 1:
        raise CommandRefused
    _swap(line, spans[max(second - call.count, 0)], spans[second])


@commands
def tilde_expand(editor: Editor, call: Call) -> None:
    """Replace the ~ or ~user at the start of the word with that user's home directory."""
    line = editor.line
    start = max(map(line.text[: line.point].rfind, " \t\n")) + 1
    word = re.compile(r"~[^\s\0]*").match(line.text, start)
    if word:
        line.replace(*word.span(), os.path.expanduser(word[0]))


@commands
def undo(editor: Editor, call: Call) -> None:
    """Undo the last change to this line."""
    for _ in range(call.count):
        if not editor.line.undo():
            raise CommandRefused


def redo(editor: Editor, call: Call) -> None:
    """Redo the change that was last undone. Readline has no such command."""
    for _ in range(call.count):
        if not editor.line.redo():
            raise CommandRefused


@commands
def revert_line(editor: Editor, call: Call) -> None:
    """Undo every change to this line."""
    line = editor.line
    if not line.modified:
        raise CommandRefused
    while line.undo():
        pass
    if editor.settings.editing_mode == "vi":
        line.point = line.mark = 0
