"""This module provides save-session, which appends chosen entries to a script."""

import errno
import os
import stat
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call
from ..ownership import leaving_to_owner
from ..render.styles import Styles
from ..text import encode
from ..textfile import write_all
from .file_prompt import FilePrompt
from .fuzzy_match import Ranker
from .picker import Choice, Picker

_SAMPLE = 4096  # This many bytes at the start of a file are read, to tell whether it is text.


class ScriptEntry(NamedTuple):
    """A ScriptEntry is an entry of this run. If it `is_wanted`, it is marked from the start."""

    text: str
    is_wanted: bool


class SavableEntries(Protocol):
    """SavableEntries say which entries may be written to a script, and in what form."""

    def of_this_run(self) -> tuple[list[ScriptEntry], int]:
        """Return this run's entries that may be saved, oldest first, and the number of others."""

    def from_history(self, entry: str) -> str | None:
        """Return the text to write for a history entry, or None if it must not be saved."""


class _RunChoices:
    """These are the entries of this run, the newest first. An entry that was repeated recurs."""

    def __init__(self, entries: list[ScriptEntry]) -> None:
        self.all = [Choice(entry.text, number) for number, entry in enumerate(entries)]
        self._ranker = Ranker(entry.text for entry in entries)

    def matching(self, query: str) -> Iterator[list[Choice]]:
        texts = {text for batch in self._ranker.rank(query) for text in batch}
        yield [choice for choice in reversed(self.all) if choice.text in texts]

    def read_ahead(self) -> bool:
        return False

    def can_mark(self, choice: Choice) -> bool:
        return True


class ScriptSaver:
    """This feature asks which entries to save and where, and appends them to that file.

    `folder` returns the folder in which a file's name starts, and `extension` ends a new name.
    """

    def __init__(
        self, styles: Styles, entries: SavableEntries, folder: Callable[[], str], extension: str
    ) -> None:
        self._styles = styles
        self._entries = entries
        self._folder = folder
        self._default_name = f"session.{extension.lstrip('.')}".rstrip(".")

    def save_session(self, editor: Editor, call: Call) -> Reading[None]:
        """Choose among the entries of this run, and append them to a file."""
        entries, hidden = self._entries.of_this_run()
        if hidden:
            editor.print(f"rlwrapy: {_count(hidden)} kept out of the history cannot be saved")
        if not entries:
            editor.print("rlwrapy: this run has no entries to save")
            return
        choices = _RunChoices(entries)
        picker = Picker(editor, self._styles, choices, "save", {}, has_marks=True)
        picker.marked = {each for each in choices.all if entries[each.number].is_wanted}
        picker.explains_marks = True
        while (yield from picker.run()) != "cancel":
            texts = [each.text for each in choices.all if each in picker.marked]
            if not texts:
                editor.ring_bell()
            elif (yield from self._ask_and_append(editor, texts)):
                return

    def may_save(self, entry: str) -> bool:
        """Return True if this history entry may be written to a script."""
        return self._entries.from_history(entry) is not None

    def save_history_entries(self, editor: Editor, entries: list[str]) -> Reading[bool]:
        """Ask for a file, and append these history entries. Return True if they were written."""
        texts = filter(None, map(self._entries.from_history, entries))
        return self._ask_and_append(editor, list(texts))

    def _ask_and_append(self, editor: Editor, texts: list[str]) -> Reading[bool]:
        """Ask for a file until `texts` have been appended to one. Return False if cancelled."""
        question = f"Append {_count(len(texts))} to: "
        prompt = FilePrompt(editor, self._styles, question, self._folder(), self._default_name)
        while (name := (yield from prompt.run())) is not None:
            try:
                append_text(prompt.path_of(name), "".join(text + "\n" for text in texts))
            except OSError as error:
                editor.print(f"rlwrapy: cannot write to {name}: {error.strerror}")
            else:
                editor.print(f"rlwrapy: appended {_count(len(texts))} to {name}")
                return True
        return False


def append_text(path: str, text: str) -> None:
    """Append all of `text` to a text file, on a new line, or else none of it. Raises OSError.

    A file that is not text is refused, since it may be the database that the session works on.
    """
    is_new = not os.path.lexists(path)
    with leaving_to_owner(path):
        fd = os.open(
            path, os.O_RDWR | os.O_APPEND | os.O_CREAT | os.O_NONBLOCK | os.O_NOCTTY, 0o666
        )
    try:
        status = os.fstat(fd)
        size = status.st_size
        if not stat.S_ISREG(status.st_mode) or b"\0" in os.pread(fd, _SAMPLE, 0):
            raise OSError(errno.EINVAL, "it is not a plain text file")
        line_end = b"\n" if size and os.pread(fd, 1, size - 1) != b"\n" else b""
        try:
            write_all(fd, line_end + encode(text))
        except OSError:
            os.ftruncate(fd, size)
            if is_new:
                os.unlink(path)
            raise
    finally:
        os.close(fd)


def _count(entries: int) -> str:
    return "1 entry" if entries == 1 else f"{entries:,} entries"
