"""This module chooses the keys that make a child's own editor show how it would complete a text.

The text is typed into the child's line, then the keys that complete, and then those that empty the
line again. Enter is never sent.
"""

from collections.abc import Callable, Iterator

from ...render.emulator import Grid
from ...text import encode
from ..relay.send.completion_probe import ChildsEditor
from . import probe_answers
from .probe_answers import ProbeAnswer

_MOST_PAGES = 30
_INSERT_ALL = b"\x1b*"
_TAB = b"\t"
_QUESTION = "(y or n)"


class CompletionDialogue:
    """A CompletionDialogue is one exchange in which the child's editor is asked to complete.

    The caller sends each group of keys that `ask` yields, and passes the child's response to
    `on_output` before it takes the next group. The result is left in `answer`.
    """

    def __init__(self, editor: ChildsEditor, text: str, is_vi: bool) -> None:
        self._editor = editor
        self._text = text
        self._is_vi = is_vi
        self._grid = Grid(editor.columns)
        self._grid.write(editor.prompt)
        # Python's editor may have indented its line, and then that counts as its prompt.
        self._prompt = self._grid.lines()[0]
        # These keys move to the end of the line and then send C-u. Readline gets End and not C-e,
        # which its vi mode would insert as text.
        self.emptying_keys = b"\x1b[F\x15" if editor.is_gnu_readline else b"\x05\x15"
        self.answer: ProbeAnswer | None = None

    def on_output(self, text: str) -> None:
        """Draw the child's output on the emulated screen from which the answer is read."""
        self._grid.write(text)

    def ask(self) -> Iterator[bytes]:
        """Yield the keys that make the child complete the text, and then those that clean up."""
        yield from self._ask_readline() if self._editor.is_gnu_readline else self._ask_with_tab()
        yield from self.tidy_up()

    def tidy_up(self) -> Iterator[bytes]:
        """Yield the keys that decline any question, empty the line and restore its indentation."""
        if self._is_asking():
            yield b"n"
        yield self.emptying_keys
        if (indentation := self._prompt.removeprefix(self._grid.lines()[0])).isspace():
            yield encode(indentation)

    def _ask_readline(self) -> Iterator[bytes]:
        """Yield the keys that make GNU Readline insert all of its matches, and set `answer`."""
        as_text = self._editor.as_text
        # In vi mode the ESC of M-* steps back a character, so it is given one to step over.
        yield as_text(self._text + " " if self._is_vi else self._text)
        yield _INSERT_ALL
        self.answer = self._read(probe_answers.from_insertion)
        if self.answer and len(self.answer.matches) == 1:
            # Only TAB tells what belongs after a sole match: a space, a slash or a quote.
            yield self.emptying_keys + as_text(self._text)
            yield _TAB
            self.answer = probe_answers.with_suffix(
                self.answer, self._read(probe_answers.from_extension)
            )

    def _ask_with_tab(self) -> Iterator[bytes]:
        """Yield the keys that make any other editor extend the word or list its matches."""
        yield self._editor.as_text(self._text)
        yield _TAB
        self.answer = self._read(probe_answers.from_extension)
        if self.answer is None:
            yield from self._list()

    def _read(self, reader: Callable[[str, str], ProbeAnswer | None]) -> ProbeAnswer | None:
        """Return what `reader` finds in the child's current line, or None if the prompt is gone."""
        line = self._grid.lines()[0]
        if not line.startswith(self._prompt):
            return None
        return reader(self._text, line.removeprefix(self._prompt))

    def _list(self) -> Iterator[bytes]:
        """Yield the keys that page through the child's list of matches, and set `answer`."""
        rows: list[str] = []
        for _ in range(_MOST_PAGES):
            if not self._is_asking():
                yield _TAB
            if self._is_asking():
                yield b"y"
            page = [row for row in self._grid.lines()[1] if row not in rows]
            rows += page
            if not any(row.rstrip().endswith("more...") for row in page):
                break
        self.answer = probe_answers.from_listing(self._text, rows)

    def _is_asking(self) -> bool:
        """Return True if the child is waiting for an answer to a "(y or n)" question."""
        return self._grid.lines()[0].rstrip().endswith(_QUESTION)
