"""These vi commands search the history, or fetch an entry by its number."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..commands.history import fetch_history
from ..commands.search import TypedSearch, search_again, typed_search
from ..keyboard import Reading
from ..registry import Call, CommandGroup

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("vi: history")


@commands
def vi_search(editor: Editor, call: Call) -> Reading[None]:
    """Read a string, and go to an older (/) or newer (?) entry that contains it."""
    forward = call.key == "?"
    return typed_search(editor, "?" if forward else "/", forward)


@commands
def vi_search_again(editor: Editor, call: Call) -> None:
    """Repeat the last search; on an upper-case key, in the opposite direction."""
    was_forward = editor.memory(TypedSearch).is_forward
    search_again(editor, forward=not was_forward if call.key.isupper() else was_forward)


@commands
def vi_fetch_history(editor: Editor, call: Call) -> None:
    """Go to the entry whose number is the count, or the oldest."""
    fetch_history(editor, call)
