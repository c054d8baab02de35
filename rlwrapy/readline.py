"""This module offers the interface of the standard library's `readline` module, on our engine.

Call `install()` once, and `input()`, `cmd`, `code`, `pdb` and `rlcompleter` all use it. That
interface is global by design, so this is the only module that keeps global state.
"""

from __future__ import annotations

import builtins
import operator
import os
import stat
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from itertools import count, takewhile

from .completion.completer import Completer, Completion
from .console.console import Console
from .console.input_hook import input_hook
from .console.signals import wait_for_input
from .editor.editor import Editor
from .history.file import HistoryFile
from .history.format import FileFormat
from .text import visible

__all__ = [
    "add_history", "append_history_file", "backend", "clear_history", "get_begidx",
    "get_completer", "get_completer_delims", "get_completion_type", "get_current_history_length",
    "get_endidx", "get_history_item", "get_history_length", "get_line_buffer",
    "get_pre_input_hook", "insert_text", "install", "parse_and_bind", "read_history_file",
    "read_init_file", "redisplay", "remove_history_item", "replace_history_item",
    "set_auto_history", "set_completer", "set_completer_delims",
    "set_completion_display_matches_hook", "set_history_length", "set_pre_input_hook",
    "set_startup_hook", "write_history_file",
]  # fmt: skip

backend = "readline"
_READLINE_VERSION = _READLINE_RUNTIME_VERSION = 0x0803
_READLINE_LIBRARY_VERSION = "8.3"

_Path = str | bytes | os.PathLike[str] | os.PathLike[bytes] | None
_Hook = Callable[[], object]
_StateCompleter = Callable[[str, int], str | None]
_DisplayHook = Callable[[str, Sequence[str], int], object]
_COMPLETION_TYPES = {"complete": "\t", "list": "?", "insert": "*", "menu": "%"}
_INPUT_HOOK_INTERVAL = 0.1


class _State(Completer):
    """This holds the module's global state, and acts as its editor's completer.

    As in the standard module, any exception that a program's hook raises is ignored.
    """

    break_characters = " \t\n`~!@#$%^&*()-=+[{]}\\|;:'\",<>/?"

    def __init__(self) -> None:
        super().__init__()
        self.completer: _StateCompleter | None = None
        self.display_hook: _DisplayHook | None = None
        self.hooks: dict[str, _Hook | None] = {}
        self.completion: Completion | None = None
        self.auto_history = True
        self.history_length = -1
        self.console: Console | None = None
        self.input_lock = threading.RLock()
        self.is_reading = False
        self.plain_input = builtins.input
        self.editor = editor = Editor("python", completer=self)
        editor.hooks.startup.append(lambda _: self.call_hook("startup"))
        editor.hooks.pre_input.append(lambda _: self.call_hook("pre-input"))
        editor.configure('TAB: self-insert\n"\\e\\t": complete')
        editor.settings.echo_control_characters = False
        _warn(editor.read_inputrc())
        # Whatever the inputrc says, callers of input() expect a paste to arrive line by line.
        editor.settings.enable_bracketed_paste = False

    def call_hook(self, name: str) -> None:
        """Call the program's "startup" or "pre-input" hook, if it has set one."""
        with suppress(Exception):
            if hook := self.hooks.get(name):
                hook()

    def matches(self, completion: Completion) -> Iterable[str] | None:
        """Return the matches from the program's completer, or None if it has not set one."""
        self.completion = completion
        completion.append = ""
        if (completer := self.completer) is None:
            return None
        found: list[str] = []
        with suppress(Exception):
            answers = (completer(completion.word, state) for state in count())
            found.extend(map(str, takewhile(lambda answer: answer is not None, answers)))
        return found

    def display(self, matches: list[str], completion: Completion) -> bool:
        """Pass the matches to the program's display hook. Return False if it has not set one."""
        if self.display_hook is None:
            return False
        with suppress(Exception):
            self.display_hook(completion.common_prefix(matches), matches, max(map(len, matches)))
        sys.stdout.flush()
        return True


@cache
def _state() -> _State:
    """Return the module's state, creating it on first use."""
    return _State()


def _warn(problems: list[str]) -> None:
    """Print each problem that was found in an inputrc to standard error."""
    for problem in problems:
        print(f"readline: {visible(problem)}", file=sys.stderr)


def _history_file(filename: _Path) -> HistoryFile:
    """Return the history file called `filename`, or ~/.history if that is None."""
    path = os.path.expanduser("~/.history") if filename is None else os.fsdecode(filename)
    file = HistoryFile(path)
    file.may_break_links = True
    return file


def _save(file: HistoryFile, save: Callable[[Iterable[str]], None], lines: Iterable[str]) -> None:
    """Save `lines` by calling `save`, a method of `file`, and trim the file to its length limit.

    If the path is not a regular file, such as a device, the lines are just written to it.
    """
    if os.path.exists(file.path) and not stat.S_ISREG(os.stat(file.path).st_mode):
        with open(file.path, "ab") as device:
            device.write(FileFormat().render(lines))
        return
    save(lines)
    if (length := _state().history_length) >= 0:
        with suppress(OSError):  # The entries are saved, and the next trim may succeed.
            file.trim(length)


def _text(argument: object) -> str:
    """Return `argument` if it is a string, and otherwise raise TypeError."""
    if not isinstance(argument, str):
        raise TypeError(f"argument must be str, not {type(argument).__name__}")
    return argument


def _index(position: int) -> int:
    """Return `position` if the history has an entry there, and otherwise raise ValueError."""
    position = operator.index(position)
    if position < 0:
        raise ValueError("History index cannot be negative")
    if position >= get_current_history_length():
        raise ValueError(f"No history item at position {position}")
    return position


def _input(prompt: object = "", /) -> str:
    """Read a line with the editor. This is the replacement for the built-in `input()`.

    The built-in is still used unless standard input and output are both terminals.
    """
    state = _state()
    try:
        descriptors = sys.stdin.fileno(), sys.stdout.fileno()
    except (AttributeError, OSError, ValueError):
        return state.plain_input(prompt)
    if descriptors != (0, 1) or not all(map(os.isatty, descriptors)):
        return state.plain_input(prompt)
    with state.input_lock:  # Only one thread reads at a time.
        if state.is_reading:
            raise RuntimeError("can't re-enter readline")
        state.console = state.console or _StandardConsole(state.editor)
        try:
            state.is_reading = True
            line = _read_line(state.console, str(prompt))
        finally:
            state.is_reading = False
    state.editor.line.text = ""
    history = state.editor.history
    if state.auto_history and line and history[-1:] != [line]:
        history.add(line)
    return line


class _StandardConsole(Console):
    """This console leaves the line on screen while a signal handler runs."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        if self._terminal_reader:
            # The standard module also lets a signal handler print into the line.
            self._terminal_reader.hides_from_handlers = False


def _read_line(console: Console, prompt: str) -> str:
    """Read a line from `console`, running Python's input hook while waiting for keys."""
    try:
        console.begin(prompt)
        while (line := console.feed()) is None:
            # The hook may block until the next key, so skip it while the editor has a timeout.
            if (timeout := console.timeout) is None and (hook := input_hook()):
                hook()
                timeout = _INPUT_HOOK_INTERVAL
            wait_for_input(console.fileno(), timeout)
        return line
    finally:
        console.end()


def install() -> None:
    """Make `input()` use this engine, and `import readline` give this module."""
    _state()
    sys.modules["readline"] = sys.modules[__name__]
    builtins.input = _input


def parse_and_bind(string: str, /) -> None:
    """Apply `string` as a line of an inputrc."""
    _warn(_state().editor.configure(_text(string)))


def read_init_file(filename: _Path = None, /) -> None:
    """Apply the inputrc called `filename`, or the default one."""
    path = None if filename is None else os.path.expanduser(os.fsdecode(filename))
    if path is not None:
        open(path, "rb").close()  # Raise OSError for an unreadable file, instead of only warning.
    _warn(_state().editor.read_inputrc(path))


def get_line_buffer() -> str:
    """Return the text of the line that is being edited."""
    return _state().editor.line.text


def insert_text(string: str, /) -> None:
    """Insert `string` at the cursor."""
    _state().editor.line.insert(_text(string))


def redisplay() -> None:
    """Redraw the prompt and the line to show any changes."""
    if console := _state().console:
        console.show()


def read_history_file(filename: _Path = None, /) -> None:
    """Add the entries of a file, by default ~/.history, to the history."""
    _state().editor.history.extend(_history_file(filename).read())


def write_history_file(filename: _Path = None, /) -> None:
    """Replace the contents of a file, by default ~/.history, with the history."""
    file = _history_file(filename)
    _save(file, file.write, _state().editor.history)


def append_history_file(nelements: int, filename: _Path = None, /) -> None:
    """Append the newest `nelements` entries to an existing file, by default ~/.history."""
    nelements = operator.index(nelements)
    if nelements < 0:
        raise ValueError("nelements must be positive")
    file = _history_file(filename)
    history = _state().editor.history
    os.stat(file.path)  # Raise OSError if the file is missing, as appending must not create it.
    _save(file, file.append, history[max(len(history) - nelements, 0) :])


def get_history_length() -> int:
    """Return how many entries a history file keeps when saved; a negative number means all."""
    return _state().history_length


def set_history_length(length: int, /) -> None:
    """Set how many entries a history file keeps when saved; a negative number means all."""
    _state().history_length = operator.index(length)


def clear_history() -> None:
    """Remove every entry from the history in memory."""
    _state().editor.history.clear()


def get_current_history_length() -> int:
    """Return the number of entries in the history."""
    return len(_state().editor.history)


def get_history_item(index: int, /) -> str | None:
    """Return the history entry numbered `index`, counting from 1, or None if there is none."""
    history = _state().editor.history
    position = operator.index(index) - history.base
    return history[position] if 0 <= position < len(history) else None


def remove_history_item(pos: int, /) -> None:
    """Remove the history entry at `pos`, counting from 0."""
    del _state().editor.history[_index(pos)]


def replace_history_item(pos: int, line: str, /) -> None:
    """Replace the history entry at `pos`, counting from 0, with `line`."""
    _state().editor.history[_index(pos)] = _text(line)


def add_history(string: str, /) -> None:
    """Add `string` to the history as its newest entry."""
    _state().editor.history.add(_text(string))


def set_auto_history(enabled: bool, /) -> None:
    """Choose whether `input()` adds the lines that it reads to the history."""
    _state().auto_history = bool(enabled)


def _check_callable(function: object) -> None:
    if function is not None and not callable(function):
        raise TypeError("argument not callable")


def set_startup_hook(function: _Hook | None = None, /) -> None:
    """Set the function to call before each prompt is shown. None removes it."""
    _check_callable(function)
    _state().hooks["startup"] = function


def set_pre_input_hook(function: _Hook | None = None, /) -> None:
    """Set the function to call once the prompt is shown, before keys are read. None removes it."""
    _check_callable(function)
    _state().hooks["pre-input"] = function


def get_pre_input_hook() -> _Hook | None:
    """Return the function that was given to `set_pre_input_hook`, or None."""
    return _state().hooks.get("pre-input")


def set_completer(function: _StateCompleter | None = None, /) -> None:
    """Set the completer function, or remove it with None.

    It is called as `function(word, state)`, with `state` counting up from 0, and returns one match
    each time until it returns None.
    """
    _check_callable(function)
    _state().completer = function


def set_completion_display_matches_hook(function: _DisplayHook | None = None, /) -> None:
    """Set the function that lists matches in place of the editor. None removes it.

    It is given the matches' common prefix, the matches, and the length of the longest.
    """
    _check_callable(function)
    _state().display_hook = function


def get_completer() -> _StateCompleter | None:
    """Return the function that was given to `set_completer`, or None."""
    return _state().completer


def get_completion_type() -> int:
    """Return Readline's character code for the kind of the latest completion, or 0 if none."""
    completion = _state().completion
    settings = _state().editor.settings
    if completion is None:
        return 0
    if completion.action == "complete" and settings.show_all_if_ambiguous:
        return ord("!")
    if completion.action == "complete" and settings.show_all_if_unmodified:
        return ord("@")
    return ord(_COMPLETION_TYPES[completion.action])


def get_begidx() -> int:
    """Return the offset in the line at which the word being completed starts."""
    completion = _state().completion
    return completion.start if completion else 0


def get_endidx() -> int:
    """Return the offset in the line at which the word being completed ends."""
    completion = _state().completion
    return completion.end if completion else 0


def set_completer_delims(string: str, /) -> None:
    """Set the characters that separate words for completion."""
    _state().break_characters = _text(string)


def get_completer_delims() -> str:
    """Return the characters that separate words for completion."""
    return _state().break_characters
