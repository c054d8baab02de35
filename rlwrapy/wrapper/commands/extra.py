"""This module gathers the commands that open a list, a pager or the clipboard.

None is needed for the first prompt, so they are imported after it: see `preload.py`.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, CommandRefused
from ...features.clipboard import copy_entry
from ...features.completion_menu import completion_menu
from ...features.forget_entry import EntryRemover
from ...features.history_picker import fuzzy_search_history
from ...features.save_script import ScriptSaver
from ..config.options import Options
from ..relay.output.screen import Screen
from ..relay.relay import Relay
from ..relay.transcript import Transcript
from ..storage.history_store import HistoryStore
from ..storage.savable_entries import KeptEntries
from .pager import page_output


class ExtraCommands:
    """ExtraCommands has one method for each of those commands.

    `directory` returns the child's current directory. `terminal_lent` hands the terminal over to
    another program.
    """

    def __init__(
        self,
        options: Options,
        screen: Screen,
        relay: Relay,
        transcript: Transcript,
        history_store: HistoryStore,
        remover: EntryRemover,
        directory: Callable[[], str],
        terminal_lent: Callable[[], AbstractContextManager[int]],
    ) -> None:
        self._screen = screen
        self._relay = relay
        self._transcript = transcript
        self._remover = remover
        self._terminal_lent = terminal_lent
        kept = KeptEntries(transcript, history_store, options.multi_line, relay.store_pending_lines)
        self._saver = ScriptSaver(screen.styles, kept, directory, options.multi_line_ext)

    def fuzzy_search_history(self, editor: Editor, call: Call) -> Reading[None]:
        """Pick a history entry by any parts of it, or mark several and save them."""
        saver = None if self._relay.is_at_password_prompt else self._saver
        return fuzzy_search_history(self._screen.styles, self._remover, editor, call, saver)

    def save_session(self, editor: Editor, call: Call) -> Reading[None]:
        """Choose among the entries of this run, and append them to a file."""
        self._refuse_at_password_prompt()
        return self._saver.save_session(editor, call)

    def page_output(self, editor: Editor, call: Call) -> None:
        """Show what the last entry printed in the pager."""
        self._refuse_at_password_prompt()
        page_output(editor, self._transcript, self._terminal_lent)

    def completion_menu(self, editor: Editor, call: Call) -> Reading[None]:
        """Complete the word, and offer the matches in a menu."""
        return completion_menu(self._screen.styles, editor, call)

    def copy_entry(self, editor: Editor, call: Call) -> Reading[None]:
        """Copy the entry to the clipboard."""
        return copy_entry(self._screen.display.write, self._screen.styles, editor, call)

    def _refuse_at_password_prompt(self) -> None:
        """Raise CommandRefused at a password prompt that has left echo on, and so this editor."""
        if self._relay.is_at_password_prompt:
            raise CommandRefused
