"""Showing matches: the question for a long list, and the pager."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from ...completion.completer import Completion
from ...completion.listing import Label, Palette, in_columns, label, stat_mark
from ...text import ESC, common_start, fold_case
from ..events import Output
from ..keyboard import Pasted, Reading
from ..view import View, replace_text

if TYPE_CHECKING:
    from ..editor import Editor


def list_matches(editor: Editor, completion: Completion, matches: list[str]) -> Reading[None]:
    if not editor.completer.display(matches, completion):
        yield from show_matches(editor, completion, matches)


def show_matches(editor: Editor, completion: Completion, matches: list[str]) -> Reading[None]:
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
    page = max(editor.rows - 1, 1) if editor.settings.page_completions else len(rows)
    shown, more = 0, page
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
    editor.emit(Output("".join(row + "\n" for row in rows), keep_line=False))


def _ask(editor: Editor, question: str, answers: str) -> Reading[str]:
    def show(_: Editor, view: View) -> None:
        view.prompt, view.below = question, []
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
    settings, palette = editor.settings, Palette(editor.environ)
    names = [short_name(completion, match) for match in matches]
    folded = list(map(fold_case, names)) if completion.ignore_case else names
    common = len(common_start(folded)) if len(names) > 1 else 0
    is_elided = 0 < settings.completion_prefix_display_length < common
    prefix_colour = palette.prefix if settings.colored_completion_prefix else ""
    labels = []
    for match, name in zip(matches, names, strict=True):
        colour, mark = _file_traits(editor, palette, match) if completion.filenames else ("", "")
        head, tail = name[:common], name[common:]
        if is_elided and tail:
            head = "___" if tail.startswith(".") else "..."
        labels.append(label((prefix_colour or colour, head), (colour, tail), ("", mark)))
    return labels


def short_name(completion: Completion, match: str) -> str:
    """A match as lists show it: a file's name comes without its directory."""
    return match[match.rstrip("/").rfind("/") + 1 :] if completion.filenames else match


def _file_traits(editor: Editor, palette: Palette, match: str) -> tuple[str, str]:
    """A file's colour, and the mark after its name."""
    settings, path = editor.settings, editor.completer.locate(match)
    colour = palette.of_file(path) if settings.colored_stats else ""
    if settings.visible_stats:
        return colour, stat_mark(path)
    return colour, "/" if settings.mark_directories and os.path.isdir(path) else ""
