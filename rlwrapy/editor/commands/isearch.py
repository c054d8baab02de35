"""These commands search the history incrementally, showing a match as each key is typed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...text import ESC, backspace_start, fold_case, grapheme_start, step
from ..dispatch import read_binding
from ..keyboard import Reading
from ..keyreading import read_character, read_paste
from ..printable import printable_form
from ..registry import Call, CommandGroup
from ..view import View, replace_text, with_last_line
from .moving import word_position

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("Incremental search")

# Wait this many seconds after ESC to see whether it starts a longer key sequence.
_ESCAPE_TIMEOUT = 0.1
# This maps each search command to whether it searches forwards.
_DIRECTIONS = {"reverse-search-history": False, "forward-search-history": True}


class _LastSearch:
    """This holds the last search string, which a search with an empty string can reuse."""

    text = ""


class _Search:
    """This is an incremental search in progress.

    `wanted` is the search string. The current match is at offset `index` in the history entry at
    `position`. The line is not changed until the search ends, so cancelling has nothing to undo.
    """

    def __init__(self, editor: Editor, forward: bool) -> None:
        self.editor = editor
        self.forward = forward
        self.wanted = ""
        self.failed = self.has_matched = False
        self.position = editor.recall.position
        self.index = editor.line.point

    @property
    def text(self) -> str:
        """Return the text of the history entry that the search has reached."""
        return self.editor.recall.text_at(self.position)

    @property
    def scan_point(self) -> int:
        """Return the offset in the current entry from which the search continues.

        That is the start of the match. After a failure it is, as in Readline, the place where the
        scan of the entry stopped.
        """
        if not self.failed:
            return self.index
        return step(self.text, len(self.text), 1 - len(self.wanted)) if self.forward else 0

    def show(self, editor: Editor, view: View) -> None:
        """Change `view` to show the search prompt and the entry, with the match highlighted."""
        name = "i-search" if self.forward else "reverse-i-search"
        if self.failed:
            name = f"failed {name}"
        wanted = printable_form(editor, self.wanted)(self.wanted)
        view.prompt = with_last_line(editor.prompt, f"({name})`{wanted}': ")
        replace_text(view, self.text, self.index)
        if self.has_matched and not self.failed and editor.settings.enable_active_region:
            style = editor.settings.active_region_start_color
            view.styles.append((self.index, self.index + len(self.wanted), style))

    def find_match(self, skip: bool = False) -> None:
        """Move to the nearest match, or ring the bell. With `skip`, pass over the current match."""
        found = self._nearest(skip) if self.wanted else None
        self.failed = found is None and bool(self.wanted)
        if found is not None:
            self.position, self.index = found
            self.has_matched = True
        elif self.failed:
            self.editor.ring_bell()

    def _nearest(self, skip: bool) -> tuple[int, int] | None:
        """Return the history position and offset of the nearest match, or None if there is none."""
        recall = self.editor.recall
        ignore_case = self.editor.settings.search_ignore_case
        fold = fold_case if ignore_case else str
        wanted = fold(self.wanted)
        shown = fold(self.text)
        direction = 1 if self.forward else -1
        start = self.scan_point + direction if skip else self.scan_point
        if self.forward:
            index = shown.find(wanted, start)
        else:
            index = shown.rfind(wanted, 0, start + len(wanted))
        if index >= 0:
            return self.position, index
        position = self.position
        last = len(recall.history)
        while 0 <= position + direction <= last:
            found = recall.find(wanted, position + direction, self.forward, ignore_case=ignore_case)
            if found is None and not self.forward:
                break
            position = last if found is None else found
            is_repeat = self.has_matched and recall.text_at(position) == self.text
            if wanted in (text := fold(recall.text_at(position))) and not is_repeat:
                return position, text.find(wanted) if self.forward else text.rfind(wanted)
        return None

    def extend(self, text: str) -> None:
        """Add `text` to the search string and search again."""
        self.wanted += text
        self.find_match()

    def again(self, forward: bool) -> None:
        """Go to the next match in the given direction. An empty search reuses the last string."""
        is_turning = forward != self.forward
        self.forward = forward
        if self.wanted or is_turning:
            self.find_match(skip=not is_turning)
        else:
            self.extend(self.editor.memory(_LastSearch).text)

    def finish(self) -> None:
        """End the search by making the matched entry the line, with the cursor at the match."""
        editor = self.editor
        if self.wanted:
            editor.memory(_LastSearch).text = self.wanted
        is_elsewhere = self.position != editor.recall.position
        if is_elsewhere:
            editor.recall.go_to(self.position)
            editor.line.mark = 0
        editor.line.point = grapheme_start(self.text, self.scan_point)
        has_match = self.has_matched and not self.failed
        if has_match and editor.settings.enable_active_region and not is_elsewhere:
            editor.line.select(self.index + len(self.wanted), editor.line.point)

    def run(self) -> Reading[None]:
        """Show the search, and handle keys until it ends."""
        with self.editor.showing(self.show):
            while (yield from self._handle_key()):
                pass

    def _handle_key(self) -> Reading[bool]:
        """Read a key and act on it. Return False if the search has ended."""
        editor = self.editor
        key = yield from read_character(editor.keyboard)
        if key in editor.settings.isearch_terminators:
            # If more input follows ESC at once, it is the start of a key such as an arrow.
            if key != ESC or not (yield from editor.pause(_ESCAPE_TIMEOUT)):
                self.finish()
                return False
        elif key >= " " and key != "\x7f":
            self.extend(key)
            return True
        editor.keyboard.unread(key)
        keys, binding = yield from read_binding(editor, editor.keymap)
        matched_end = self.index + len(self.wanted)
        if binding in _DIRECTIONS:
            self.again(_DIRECTIONS[str(binding)])
        elif binding == "backward-delete-char" or keys in "\b\x7f":
            self.wanted = self.wanted[: backspace_start(self.wanted, len(self.wanted))]
            self.find_match()
        elif binding == "bracketed-paste-begin":
            self.extend((yield from read_paste(editor.keyboard)))
        elif binding == "quoted-insert":
            self.extend((yield from editor.read_key(literal=True)))
        elif keys == "\x17":
            self.extend(self._word_at(matched_end))
        elif keys == "\x19":
            self.extend(self.text[matched_end:])
        elif binding == "abort" or keys == "\x07":
            return False
        else:
            self.finish()
            editor.keyboard.unread(keys)
            return False
        return True

    def _word_at(self, index: int) -> str:
        """Return the current entry's text from `index` to the end of the word, or "" if none."""
        if not self.text[index : index + 1].isalnum():
            return ""
        return self.text[index : word_position(self.text, index, 1)]


@commands
def reverse_search_history(editor: Editor, call: Call) -> Reading[None]:
    """Search older entries as you type; C-w and C-y add text from the match, and C-g cancels."""
    return _Search(editor, forward=call.count < 0).run()


@commands
def forward_search_history(editor: Editor, call: Call) -> Reading[None]:
    """Search newer entries as you type."""
    return _Search(editor, forward=call.count >= 0).run()
