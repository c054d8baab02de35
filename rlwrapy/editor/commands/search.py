"""Searches that have their whole string before they start."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...text import fold_case
from ..keyboard import Reading
from ..registry import Call, CommandGroup, CommandRefused
from .history import next_history
from .string_input import read_string

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Other searches")

_PREFIX_SEARCHES = ("history-search-backward", "history-search-forward")
_SUBSTRING_SEARCHES = ("history-substring-search-backward", "history-substring-search-forward")


class TypedSearch:
    wanted = ""
    position = 0
    is_forward = False


class _SteppingSearch:
    wanted = ""
    position = 0
    found: str | None = None
    line_left = ""


def typed_search(editor: Editor, sign: str, forward: bool) -> Reading[None]:
    """Read a string and go to an entry that holds it. An empty string repeats the last."""
    state = editor.memory(TypedSearch)
    if (wanted := (yield from read_string(editor, sign))) is None:
        return
    state.is_forward = forward
    if wanted:
        state.wanted, state.position = wanted, editor.recall.position
    elif not state.wanted and editor.settings.editing_mode == "emacs":
        editor.line.point = len(editor.line)
    if not _go_to_match(editor, forward):
        raise CommandRefused


def search_again(editor: Editor, forward: bool) -> None:
    if not _go_to_match(editor, forward):
        if editor.memory(TypedSearch).wanted:
            editor.line.point = 0
        raise CommandRefused


def _go_to_match(editor: Editor, forward: bool) -> bool:
    state, settings = editor.memory(TypedSearch), editor.settings
    wanted, is_vi = state.wanted.removeprefix("^"), settings.editing_mode == "vi"
    is_anchored, ignore_case = wanted != state.wanted, settings.search_ignore_case and not is_vi
    start = state.position + (1 if forward else -1)
    found = editor.recall.find(wanted, start, forward, is_anchored, ignore_case) if wanted else None
    if found is None:
        return False
    state.position = found
    editor.recall.go_to(found)
    line = editor.line
    line.mark, line.point = len(line), 0
    if settings.enable_active_region and not is_anchored and not is_vi:
        index = _place_of(wanted, line.text, forward, ignore_case)
        line.select(index + len(wanted), index)
    return True


def _place_of(wanted: str, text: str, forward: bool, ignore_case: bool) -> int:
    if ignore_case:
        wanted, text = fold_case(wanted), fold_case(text)
    return text.find(wanted) if forward else text.rfind(wanted)


def _stepping_search(editor: Editor, count: int, prefix: bool) -> None:
    """Step through the entries that match what was before the cursor at the first step."""
    state, recall, line = editor.memory(_SteppingSearch), editor.recall, editor.line
    is_repeated = editor.last_command in (_PREFIX_SEARCHES if prefix else _SUBSTRING_SEARCHES)
    if not is_repeated or line.text != state.line_left:
        state.wanted, state.position, state.found = line.text[: line.point], recall.position, None
    try:
        if state.wanted:
            _step(editor, state, count, prefix)
        else:
            next_history(editor, Call(count))
    finally:
        state.line_left = editor.line.text


def _step(editor: Editor, state: _SteppingSearch, count: int, prefix: bool) -> None:
    recall, ignore_case, forward = editor.recall, editor.settings.search_ignore_case, count > 0
    left = abs(count)
    start = position = state.position
    while left:
        following = position + (1 if forward else -1)
        if (found := recall.find(state.wanted, following, forward, prefix, ignore_case)) is None:
            break
        position = found
        if recall.text_at(found) != state.found:
            state.position, state.found, left = found, recall.text_at(found), left - 1
    if left < abs(count):
        recall.go_to(state.position)
    line, has_moved = editor.line, position != start
    if prefix or not has_moved:
        line.point = len(state.wanted)
    else:
        line.point = _place_of(state.wanted, line.text, forward, ignore_case)
    line.mark = len(line)
    if count and not has_moved:
        raise CommandRefused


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
