"""This module reads inputrc files, and applies their settings and key bindings to an editor."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from .. import limits
from ..textfile import read_text
from .keymap import Binding, Macro
from .keynames import parse_key_name, parse_keys
from .settings import assign, format_value

if TYPE_CHECKING:
    from .editor import Editor

READLINE_VERSION = (8, 3)

_COMPARISONS = {
    "=": operator.eq, "==": operator.eq, "!=": operator.ne,
    "<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt,
}  # fmt: skip

# An inputrc is shared between programs, so a binding to one of these commands is ignored without an
# error if this editor does not have the command.
_FOREIGN_COMMANDS = """
    alias-expand-line bash-vi-complete complete-command complete-filename complete-hostname
    complete-into-braces complete-username complete-variable dabbrev-expand display-shell-version
    dynamic-complete-history edit-and-execute-command glob-complete-word glob-expand-word
    glob-list-expansions history-and-alias-expand-line insert-last-argument paste-from-clipboard
    possible-command-completions possible-filename-completions possible-hostname-completions
    possible-username-completions possible-variable-completions shell-backward-kill-word
    shell-backward-word shell-expand-line shell-forward-word shell-kill-word spell-correct-word
    vi-edit-and-execute-command history-expand-line magic-space
    accept-suggestion fuzzy-search-history completion-menu insert-newline accept-or-continue
    redo vi-open-line vi-text-object
"""


def candidates(editor: Editor) -> Iterator[str]:
    """Yield the paths at which to look for the user's inputrc, in the order to try them."""
    environ = editor.environ
    if environ.get("INPUTRC"):
        yield os.path.expanduser(environ["INPUTRC"])
    else:
        yield os.path.join(environ.get("HOME") or os.path.expanduser("~"), ".inputrc")
        yield "/etc/inputrc"


class InputrcParser:
    """This parser applies inputrc lines to an editor, and lists errors in `problems`."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._open_files: list[str] = []
        self._files_read = 0
        self._refusals: set[str] = set()
        self._reported: set[str] = set()
        self.problems: list[str] = []

    def read_file(self, path: str) -> None:
        """Apply the inputrc file at `path`. Raise OSError if it cannot be read."""
        text = read_text(path, self._report)
        self._files_read += 1
        self._open_files.append(os.path.realpath(path))
        self.read(text, path)
        self._open_files.pop()

    def read(self, text: str, origin: str) -> None:
        """Apply the inputrc lines in `text`. Error messages name `origin` as their source."""
        conditions: list[bool] = []
        for number, line in enumerate(text.split("\n"), 1):
            line = line.strip(" \t\r")
            try:
                if line.startswith("$"):
                    self._directive(line[1:].lstrip(), conditions)
                elif line and not line.startswith("#") and all(conditions):
                    self._statement(line)
            except ValueError as error:
                self._report(f"{origin}: line {number}: {error}")

    def _report(self, problem: str) -> None:
        """Add `problem` to the list, only once even if its file is included many times."""
        if problem not in self._reported:
            self._reported.add(problem)
            self.problems.append(problem)

    def _directive(self, line: str, conditions: list[bool]) -> None:
        """Apply a `$if`, `$else`, `$endif` or `$include` line, given without its `$`.

        `conditions` holds, for each `$if` that is open, whether its current branch applies.
        """
        name, argument = _first_word(line)
        name = name.lower()
        if name == "if":
            is_active = all(conditions)
            conditions.append(False)  # It stays False if the test is malformed.
            conditions[-1] = is_active and self._is_true(argument)
        elif name in ("else", "endif"):
            if not conditions:
                raise ValueError(f"${name} without $if")
            outcome = conditions.pop()
            if name == "else":
                conditions.append(not outcome)
        elif all(conditions):
            if name != "include":
                raise ValueError(f"unknown directive ${name}")
            self._include(os.path.expanduser(argument))

    def _include(self, path: str) -> None:
        if os.path.realpath(path) in self._open_files:
            self._refuse(f"$include loop: {path} is already being read")
        elif len(self._open_files) > limits.INCLUDE_DEPTH:
            self._refuse(f"$include cannot nest more than {limits.INCLUDE_DEPTH} deep")
        elif self._files_read > limits.INCLUDED_FILES:
            self._refuse(f"$include cannot read more than {limits.INCLUDED_FILES} files")
        else:
            try:
                self.read_file(path)
            except FileNotFoundError:
                pass  # People include files that only some of their machines have.
            except OSError as error:
                self._refuse(f"cannot read {path}: {error.strerror}")

    def _refuse(self, reason: str) -> None:
        """Raise ValueError for an `$include`, unless an earlier one was refused for this reason."""
        if reason not in self._refusals:
            self._refusals.add(reason)
            raise ValueError(reason)

    def _is_true(self, test: str) -> bool:
        """Evaluate the test of a `$if` line. Raise ValueError if it is malformed."""
        editor = self._editor
        comparison = re.match(r"([\w-]+)\s*([=!<>]=|[=<>])\s*(.*)", test)
        if not comparison:
            return _first_word(test)[0].lower() == editor.name.lower()
        name = comparison[1].lower()
        symbol = comparison[2]
        value = comparison[3].lower()
        word = _first_word(value)[0]
        if name == "version":
            if not (number := re.fullmatch(r"([0-9]{1,9})(?:\.([0-9]{0,9}))?", word)):
                raise ValueError(f"{word!r} is not a version number")
            return bool(
                _COMPARISONS[symbol](READLINE_VERSION, (int(number[1]), int(number[2] or 0)))
            )
        if symbol not in ("=", "==", "!="):
            raise ValueError(f"{name} cannot be compared with {symbol}")
        if name == "term":
            term = editor.environ.get("TERM", "").lower()
            is_equal = word in (term, term.partition("-")[0])
        else:
            actual = format_value(editor.settings, "editing-mode" if name == "mode" else name)
            is_equal = actual.lower() in (value, word)
        return not is_equal if symbol == "!=" else is_equal

    def _statement(self, line: str) -> None:
        """Apply a `set` line or a key binding. Raise ValueError if it is malformed."""
        word, rest = _first_word(line)
        if word.lower() == "set":
            self._set(*_first_word(rest))
            return
        if line.startswith('"'):
            spelling, rest = _quoted(line)
            keys = parse_keys(spelling)
            rest = re.sub(r"^[^:\s]*", "", rest)
        else:
            name = line[0] + re.split(r"[:\s]", line[1:])[0]
            keys = parse_key_name(name)
            rest = line[len(name) :]
        if not rest:
            raise ValueError("a key needs a colon and a command or macro after it")
        keymap = self._editor.keymaps[self._editor.settings.keymap]
        action = rest.lstrip().removeprefix(":").lstrip()
        if not action or action.startswith("#"):
            keymap.pop(keys, None)
        elif (binding := self._binding(action)) is not None:
            keymap[keys] = binding

    def _binding(self, action: str) -> Binding | None:
        """Return the macro or command name that the right-hand side of a key binding gives.

        Return None for a command that belongs to another program.
        """
        if action[0] in "\"'":
            return Macro(parse_keys(_quoted(action)[0]))
        name = _first_word(action)[0]
        for spelling in (name, name.lower()):
            if spelling in self._editor.commands:
                return spelling
        if name.lower() in _FOREIGN_COMMANDS.split() or name.lower().startswith("rlwrap"):
            return None
        raise ValueError(f"unknown command {name}")

    def _set(self, name: str, value: str) -> None:
        editor = self._editor
        name = name.lower()
        if name == "keymap":
            wanted = _first_word(value)[0].strip('"').lower()
            value = next((known for known in editor.keymaps if known.lower() == wanted), "")
            if not value:
                raise ValueError(f"unknown keymap {wanted}")
        assign(editor.settings, name, value)
        if name == "editing-mode":
            editor.use_mode(editor.settings.editing_mode)
        elif name == "history-size":
            size = editor.settings.history_size
            editor.history.limit = size if size >= 0 else None


def _first_word(text: str) -> tuple[str, str]:
    """Split `text` into its first word and the rest. Either may be empty."""
    first, rest = [*text.split(None, 1), "", ""][:2]
    return first, rest


def _quoted(text: str) -> tuple[str, str]:
    """Split `text`, which starts with a quote, into the quoted part and what follows it."""
    found = re.match(rf"(?s).((?:\\.|[^\\{text[0]}])*){text[0]}(.*)", text)
    if not found:
        raise ValueError(f"no closing {text[0]}")
    return found[1], found[2]
