"""These commands search the history for a string that is known before the search starts.

The string is either typed at a prompt of its own, or is the text before the cursor. See `isearch`
for incremental search.
"""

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
    """This records the last search whose string was typed at a prompt, so it can be repeated.

    `wanted` is the search string, and `position` is the history position that the search has
    reached.
    """

    wanted = ""
    position = 0
    is_forward = False


class _SteppingSearch:
    """This is the state of a search for the text before the cursor, kept between key presses.

    `found` is the text of the last match, so that duplicates can be skipped. `line_left` is the
    line as the last step left it; if the line has changed since, a new search starts.
    """

    wanted = ""
    position = 0
    found: str | None = None
    line_left = ""


def typed_search(editor: Editor, sign: str, forward: bool) -> Reading[None]:
    """Prompt with `sign` for a string, and go to a history entry that contains it.

    An empty string repeats the last search.
    """
    state = editor.memory(TypedSearch)
    if (wanted := (yield from read_string(editor, sign))) is None:
        return
    state.is_forward = forward
    if wanted:
        state.wanted = wanted
        state.position = editor.recall.position
    elif not state.wanted and editor.settings.editing_mode == "emacs":
        editor.line.point = len(editor.line)
    if not _go_to_match(editor, forward):
        raise CommandRefused


def search_again(editor: Editor, forward: bool) -> None:
    """Repeat the last typed search, or raise CommandRefused if there is no further match."""
    if not _go_to_match(editor, forward):
        if editor.memory(TypedSearch).wanted:
            editor.line.point = 0
        raise CommandRefused


def _go_to_match(editor: Editor, forward: bool) -> bool:
    """Go to the next entry that matches the typed search, and return False if there is none."""
    state = editor.memory(TypedSearch)
    settings = editor.settings
    wanted = state.wanted.removeprefix("^")
    is_vi = settings.editing_mode == "vi"
    is_anchored = wanted != state.wanted
    ignore_case = settings.search_ignore_case and not is_vi
    start = state.position + (1 if forward else -1)
    found = editor.recall.find(wanted, start, forward, is_anchored, ignore_case) if wanted else None
    if found is None:
        return False
    state.position = found
    editor.recall.go_to(found)
    line = editor.line
    line.mark = len(line)
    line.point = 0
    if settings.enable_active_region and not is_anchored and not is_vi:
        index = _place_of(wanted, line.text, forward, ignore_case)
        line.select(index + len(wanted), index)
    return True


def _place_of(wanted: str, text: str, forward: bool, ignore_case: bool) -> int:
    """Return the offset in `text` of the first `wanted`, or of the last if not `forward`."""
    if ignore_case:
        wanted = fold_case(wanted)
        text = fold_case(text)
    return text.find(wanted) if forward else text.rfind(wanted)


def _stepping_search(editor: Editor, count: int, prefix: bool) -> None:
    """Move `count` matches through the history, searching for the text before the cursor.

    Repeated presses keep the search string of the first. With `prefix`, an entry must start with
    the string, and otherwise it need only contain it.
    """
    state = editor.memory(_SteppingSearch)
    recall = editor.recall
    line = editor.line
    is_repeated = editor.last_command in (_PREFIX_SEARCHES if prefix else _SUBSTRING_SEARCHES)
    if not is_repeated or line.text != state.line_left:
        state.wanted = line.text[: line.point]
        state.position = recall.position
        state.found = None
    try:
        if state.wanted:
            _step(editor, state, count, prefix)
        else:
            next_history(editor, Call(count))
    finally:
        state.line_left = editor.line.text


def _step(editor: Editor, state: _SteppingSearch, count: int, prefix: bool) -> None:
    """Advance the search in `state` by `count` matches, skipping consecutive duplicates."""
    recall = editor.recall
    ignore_case = editor.settings.search_ignore_case
    forward = count > 0
    left = abs(count)
    start = position = state.position
    while left:
        following = position + (1 if forward else -1)
        if (found := recall.find(state.wanted, following, forward, prefix, ignore_case)) is None:
            break
        position = found
        if recall.text_at(found) != state.found:
            state.position = found
            state.found = recall.text_at(found)
            left -= 1
    if left < abs(count):
        recall.go_to(state.position)
    line = editor.line
    has_moved = position != start
    if prefix or not has_moved:
        line.point = len(state.wanted)
    else:
        line.point = _place_of(state.wanted, line.text, forward, ignore_case)
    line.mark = len(line)
    if count and not has_moved:
        raise CommandRefused


@commands
def non_incremental_reverse_search_history(editor: Editor, call: Call) -> Reading[None]:
    """Read a string and fetch the newest entry that contains it; a leading ^ anchors it."""
    return typed_search(editor, ":", forward=False)


@commands
def non_incremental_forward_search_history(editor: Editor, call: Call) -> Reading[None]:
    """Read a string and fetch the next newer entry that contains it."""
    return typed_search(editor, ":", forward=True)


@commands
def non_incremental_reverse_search_history_again(editor: Editor, call: Call) -> None:
    """Repeat the last non-incremental search, towards older entries."""
    search_again(editor, forward=False)


@commands
def non_incremental_forward_search_history_again(editor: Editor, call: Call) -> None:
    """Repeat the last non-incremental search, towards newer entries."""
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
    """Fetch an older entry that contains the text before the cursor."""
    _stepping_search(editor, -call.count, prefix=False)


@commands
def history_substring_search_forward(editor: Editor, call: Call) -> None:
    """Fetch a newer entry that contains the text before the cursor."""
    _stepping_search(editor, call.count, prefix=False)
