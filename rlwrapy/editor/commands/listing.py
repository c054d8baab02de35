"""This module lists completion matches, asking first if there are many and paging the list."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from ...completion.completer import Completion
from ...completion.listing import Label, Palette, in_columns, label, stat_mark
from ...text import ESC, common_start, fold_case
from ..events import Output
from ..keyboard import Pasted, Reading
from ..printable import printable_form
from ..view import View, replace_text

if TYPE_CHECKING:
    from ..editor import Editor


def list_matches(editor: Editor, completion: Completion, matches: list[str]) -> Reading[None]:
    """List the matches, using the completer's own display if it has one."""
    if not editor.completer.display(matches, completion):
        yield from show_matches(editor, completion, matches)


def show_matches(editor: Editor, completion: Completion, matches: list[str]) -> Reading[None]:
    """Print the matches in columns below the line, asking first if there are very many."""
    settings = editor.settings
    editor.emit(Output(""))
    if 0 < settings.completion_query_items <= len(matches):
        question = f"Display all {len(matches)} possibilities? (y or n)"
        answer = yield from _ask(editor, question, "yY nN\x7f\x07")
        _write(editor, [question])
        if answer not in "yY ":
            return
    columns = settings.completion_display_width
    if not 0 <= columns <= editor.columns:
        named = editor.environ.get("COLUMNS", "")
        columns = min(int(named), editor.columns) if named.isdecimal() else editor.columns
    labels = _labels(editor, completion, matches)
    yield from _page(editor, in_columns(labels, columns, settings.print_completions_horizontally))


def _page(editor: Editor, rows: list[str]) -> Reading[None]:
    """Print `rows` one screenful at a time, with a --More-- prompt between screenfuls."""
    page = max(editor.rows - 1, 1) if editor.settings.page_completions else len(rows)
    shown = 0
    more = page
    while True:
        _write(editor, rows[shown : shown + more])
        shown += more
        if shown >= len(rows):
            return
        answer = yield from _ask(editor, "--More--", "yY \r\nnNqQ\x7f\x07")
        if answer not in "yY \r\n":
            return
        more = 1 if answer in "\r\n" else page


def _write(editor: Editor, rows: list[str]) -> None:
    """Print `rows` in place of the line being edited, which is then drawn again below them."""
    editor.emit(Output("".join(row + "\n" for row in rows), keep_line=False))


def _ask(editor: Editor, question: str, answers: str) -> Reading[str]:
    """Show `question` until one of the keys in `answers` is pressed, and return that key.

    A paste or an escape sequence counts as "n".
    """

    def show(_: Editor, view: View) -> None:
        view.prompt = question
        view.below = []
        replace_text(view, "")

    with editor.showing(show):
        while True:
            key = yield from editor.read_key()
            if isinstance(key, Pasted):
                editor.keyboard.unread(key)
            if isinstance(key, Pasted) or key.startswith(ESC):
                return "n"
            if key in answers:
                return key
            editor.ring_bell()


def _labels(editor: Editor, completion: Completion, matches: list[str]) -> list[Label]:
    """Return the label to list for each match, with its colours and its file type mark."""
    settings = editor.settings
    palette = Palette(editor.environ)
    names = [short_name(completion, match) for match in matches]
    folded = list(map(fold_case, names)) if completion.ignore_case else names
    common = len(common_start(folded)) if len(names) > 1 else 0
    is_elided = 0 < settings.completion_prefix_display_length < common
    prefix_colour = palette.prefix if settings.colored_completion_prefix else ""
    printable = printable_form(editor, "".join(names))
    labels = []
    for match, name in zip(matches, names, strict=True):
        colour, mark = _file_traits(editor, palette, match) if completion.filenames else ("", "")
        head = name[:common]
        tail = name[common:]
        if is_elided and tail:
            head = "___" if tail.startswith(".") else "..."
        parts = (prefix_colour or colour, head), (colour, tail), ("", mark)
        labels.append(label(*parts, printable=printable))
    return labels


def short_name(completion: Completion, match: str) -> str:
    """Return `match` as it is shown in a list, where a file name comes without its directory."""
    return match[match.rstrip("/").rfind("/") + 1 :] if completion.filenames else match


def _file_traits(editor: Editor, palette: Palette, match: str) -> tuple[str, str]:
    """Return the colour for a file's name, and the mark (such as "/") to show after it."""
    settings = editor.settings
    path = editor.completer.locate(match)
    colour = palette.of_file(path) if settings.colored_stats else ""
    if settings.visible_stats:
        return colour, stat_mark(path)
    return colour, "/" if settings.mark_directories and os.path.isdir(path) else ""
