"""This module handles the options that print something and exit, such as --help."""

import os
import pydoc
import sys

from ..editor.editor import Editor
from ..history.entries import History
from ..text import encode
from .config import reports
from .config.config_file import resolve
from .config.mistakes import UsageError
from .config.options import Options, Setting
from .config.shell_completions import SCRIPTS
from .exiting import complain
from .extensions.filters import describe_filter
from .extensions.hooks import FilterError
from .process.inspection import for_this_system
from .storage.history_store import HistoryStore


def run_action(given: Options, flags: list[Setting]) -> int:
    """Print the report that the flags ask for, and return the exit status.

    With -z and no command, the report is the filter's help. Raises UsageError if there is nothing
    to do.
    """
    if given.help:
        _print(reports.help_text())
    elif given.version:
        _print(reports.version(sys.argv[0]))
    elif given.completions:
        _print(SCRIPTS[given.completions]().removesuffix("\n"))
    elif given.manual and os.isatty(1):
        pydoc.pager(reports.manual())
    elif given.manual:
        _print(reports.manual().removesuffix("\n"))
    elif given.show_config:
        _print(reports.configuration(resolve(given, flags, complain)))
    elif given.show_history:
        options = resolve(given, flags, complain)
        editor = Editor(options.name)
        editor.read_inputrc()  # Its history-size decides which entries `!N` can reach.
        _print(reports.numbered_history(_loaded(editor.history, options)))
    elif given.export_history:
        options = resolve(given, flags, complain)
        history = _loaded(History(), options)
        _print(reports.plain_history(history, options.multi_line, os.isatty(1)))
    elif given.filter is None:
        raise UsageError("no command to run (see --help)")
    else:
        try:
            describe_filter(given, for_this_system().original_environment())
        except FilterError as error:
            complain(str(error))
            return 1
    return 0


def _loaded(history: History, options: Options) -> History:
    """Read the command's history into `history`, without changing its file, and return that."""
    HistoryStore(options, history, complain).load(may_write=False)
    return history


def _print(text: str) -> None:
    """Write `text` and a newline to standard output, or nothing if `text` is empty."""
    with open(1, "wb", closefd=False) as output:
        output.write(encode(text + "\n" if text else ""))
