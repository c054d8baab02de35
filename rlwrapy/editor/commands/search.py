"""Searches that have their whole string before they start."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ...text import ESC, previous_boundary
from ..dispatch import read_binding
from ..keyboard import Reading
from ..registry import Call, Family, Refusal
from ..view import View, replace_text, with_last_line
from .inserting import read_paste
from .recalling import next_history

if TYPE_CHECKING:
    from ..editor import Editor

commands = Family("Other searches")

_STEPPING_SEARCHES = (
    "history-search-backward",
    "history-search-forward",
    "history-substring-search-backward",
    "history-substring-search-forward",
)


class _TypedSearch:
    wanted = ""
    position = 0


class _SteppingSearch:
    wanted = ""
    position = 0
    found: str | None = None


def _read_search_string(editor: Editor, sign: str) -> Reading[str | None]:
    """Let the user type a string after the prompt and `sign`. None if they give up."""
    text = ""

    def show(editor: Editor, view: View) -> None:
        view.prompt = with_last_line(editor.prompt, editor.prompt.rpartition("\n")[2] + sign)
        replace_text(view, text)

    with editor.showing(show):
        while (key := (yield from editor.read_key())) not in "\r\n":
            if key == "\x07" or (key in "\b\x7f" and not text):
                return None
            if key in "\b\x7f":
                text = text[: previous_boundary(text, len(text))]
            elif key == "\x17":
                text = re.sub(r"(?s)(.*[ \t])?.*", r"\1", text.rstrip(" \t"), count=1)
            elif key == "\x15":
                text = ""
            elif key == "\x16":
                text += yield from editor.read_key(literal=True)
            elif key == ESC:
                editor.keyboard.unread(key)
                _, binding = yield from read_binding(editor, editor.keymap)
                if binding == "vi-movement-mode":
                    return None
                if binding == "bracketed-paste-begin":
                    text += yield from read_paste(editor)
            else:
                text += key
    return text


def typed_search(editor: Editor, sign: str, forward: bool) -> Reading[None]:
    """Read a string and fetch an entry that holds it. An empty string repeats the last."""
    wanted = yield from _read_search_string(editor, sign)
    if wanted is None:
        return
    if wanted:
        state = editor.memory(_TypedSearch)
        state.wanted, state.position = wanted, editor.recall.position
    try:
        search_again(editor, forward)
    except Refusal:
        if editor.settings.editing_mode == "emacs":
            editor.recall.show_new_line()
        editor.line.point = 0
        raise


def search_again(editor: Editor, forward: bool) -> None:
    state, recall = editor.memory(_TypedSearch), editor.recall
    wanted = state.wanted.removeprefix("^")
    start = state.position + (1 if forward else -1)
    found = recall.find(wanted, start, forward, wanted != state.wanted) if wanted else None
    is_vi = editor.settings.editing_mode == "vi"
    if found is None:
        if is_vi and wanted:
            editor.line.point = 0
        raise Refusal
    state.position = found
    if is_vi:
        recall.go_to(found)
    else:
        editor.line.text = recall.text_at(found)
    line = editor.line
    line.mark, line.point = len(line), 0
    if editor.settings.enable_active_region and wanted == state.wanted and not is_vi:
        index = line.text.find(wanted) if forward else line.text.rfind(wanted)
        line.select(index + len(wanted), index)


def _stepping_search(editor: Editor, count: int, prefix: bool) -> None:
    """Step through the entries that match what was before the cursor at the first step."""
    state, recall, line = editor.memory(_SteppingSearch), editor.recall, editor.line
    if editor.last_command not in _STEPPING_SEARCHES:
        state.wanted, state.position, state.found = line.text[: line.point], recall.position, None
    if not state.wanted:
        next_history(editor, Call(count))
        return
    step, left, position = 1 if count > 0 else -1, abs(count), state.position
    start = position
    while left:
        found = recall.find(state.wanted, position + step, step > 0, prefix)
        if found is None:
            break
        position = found
        if recall.text_at(found) != state.found:
            state.position, state.found, left = found, recall.text_at(found), left - 1
    has_moved = position != start
    if left < abs(count):
        line.text = state.found or ""
    if prefix or not has_moved:
        line.point = len(state.wanted)
    else:
        line.point = line.text.find(state.wanted) if count > 0 else line.text.rfind(state.wanted)
    line.mark = len(line)
    if count and not has_moved:
        raise Refusal


@commands
def non_incremental_reverse_search_history(editor: Editor, call: Call) -> Reading[None]:
    """Read a string, then fetch the newest entry that holds it; ^ in front anchors it."""
    return typed_search(editor, ":", forward=False)


@commands
def non_incremental_forward_search_history(editor: Editor, call: Call) -> Reading[None]:
    """Read a string, then fetch the next newer entry that holds it."""
    return typed_search(editor, ":", forward=True)


@commands
def non_incremental_reverse_search_history_again(editor: Editor, call: Call) -> None:
    """Repeat the last such search, towards older entries."""
    search_again(editor, forward=False)


@commands
def non_incremental_forward_search_history_again(editor: Editor, call: Call) -> None:
    """Repeat the last such search, towards newer entries."""
    search_again(editor, forward=True)


@commands
def history_search_backward(editor: Editor, call: Call) -> None:
    """Fetch an older entry that starts with the text before the cursor."""
    _stepping_search(editor, -call.count, prefix=True)


@commands
def history_search_forward(editor: Editor, call: Call) -> None:
    """Fetch a newer entry that starts with the text before the cursor."""
    _stepping_search(editor, call.count, prefix=True)


@commands
def history_substring_search_backward(editor: Editor, call: Call) -> None:
    """Fetch an older entry that holds the text before the cursor."""
    _stepping_search(editor, -call.count, prefix=False)


@commands
def history_substring_search_forward(editor: Editor, call: Call) -> None:
    """Fetch a newer entry that holds the text before the cursor."""
    _stepping_search(editor, call.count, prefix=False)
