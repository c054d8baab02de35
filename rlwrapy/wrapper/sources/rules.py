"""This module completes by the rules that the config file and the profile give."""

import os
import re
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import cache, partial

from ...completion.boundaries import longest_fit
from ...completion.completer import Completer, Completion, find_word
from ...completion.paths import shell_filenames, shell_word_start
from ...editor.editor import Editor
from ...editor.registry import CommandFailed
from ...helper_process import running_helper
from ...terminal.polling import is_readable
from ...text import decode
from ..config.completion_rules import Rule
from .completer import AskNext

# A rule's command may run for this many seconds.
_RUN_TIME = 1.0
_LONGEST_OUTPUT = 1 << 24


class RuleSource:
    """A RuleSource completes by the first of its rules that applies at the cursor.

    Later sources are asked only if no rule applies.
    """

    def __init__(self, rules: list[Rule], words_in_any_case: bool, serves_data: bool) -> None:
        self._rules = rules
        self._words_in_any_case = words_in_any_case
        self.serves_data = serves_data

    def can_complete(self, completer: Completer, editor: Editor) -> bool:
        completion = find_word(completer, editor.line.text, editor.line.point)
        return _by_rules(self._rules, completer, completion, self._words_in_any_case) is not None

    def matches(self, completer: Completer, completion: Completion, ask_next: AskNext) -> list[str]:
        matches = _by_rules(self._rules, completer, completion, self._words_in_any_case)
        return ask_next() if matches is None else matches


def _by_rules(
    rules: list[Rule], completer: Completer, completion: Completion, words_in_any_case: bool
) -> list[str] | None:
    """Return the matches of the first rule that applies, or None if no rule does.

    `completion` is updated to suit that rule: where the word starts, and what follows a match.
    """
    word_start = completion.start
    line_start = completion.line.rfind("\n", 0, completion.start) + 1
    ignores_case = completion.ignore_case
    for rule in rules:
        completion.ignore_case = ignores_case or (words_in_any_case and rule.files is None)

        def fits(rule: Rule = rule) -> bool:
            return bool(re.search(rule.after, completion.line[line_start : completion.start]))

        if rule.quote:
            line_so_far = completion.line[line_start : completion.end]
            completion.start = line_start + shell_word_start(line_so_far)
            names = shell_filenames(completer, completion) if fits() else []
            matches = _wanted(rule, completer, names)
        else:
            source = _source(rule, completer, completion)
            matches = longest_fit(completer, completion, partial(_if_fitting, fits, source))
        if not matches:
            completion.start = word_start
            completion.filenames = False
            completion.format_match = None
        if matches or (fits() and not rule.quote):
            completion.append = completion.append if rule.append is None else rule.append
            return matches
    completion.ignore_case = ignores_case
    return None


def _if_fitting(fits: Callable[[], bool], source: Callable[[], list[str]]) -> list[str]:
    """Return the matches of `source` if `fits()` is true, and otherwise an empty list."""
    return source() if fits() else []


def _source(rule: Rule, completer: Completer, completion: Completion) -> Callable[[], list[str]]:
    """Return a function that lists a rule's matches: files, words, or a command's output."""
    if rule.files is not None:
        return lambda: _wanted(rule, completer, completer.filenames(completion))
    words = cache(partial(_output_of, tuple(rule.run or ()), completer))
    return lambda: completion.starting(words() if rule.words is None else rule.words)


def _wanted(rule: Rule, completer: Completer, paths: list[str]) -> list[str]:
    """Return those of `paths` that match the rule's `files` pattern.

    A pattern with a slash is matched against the whole path. Any other is matched against the base
    name, and lets all directories through.
    """
    pattern = rule.files or "*"
    if "/" in pattern:
        return [path for path in paths if fnmatchcase(path, pattern)]
    return [
        path
        for path in paths
        if fnmatchcase(os.path.basename(path), pattern) or os.path.isdir(completer.locate(path))
    ]


def _output_of(command: tuple[str, ...], completer: Completer) -> list[str]:
    """Run a rule's command, and return the lines that it prints. Raises CommandFailed."""
    words = [os.path.expanduser(command[0]), *command[1:]]
    output = bytearray()
    deadline = time.monotonic() + _RUN_TIME
    try:
        with running_helper(words, _RUN_TIME, directory=completer.locate(".")) as process:
            fd = process.stdout.fileno() if process.stdout else -1
            while (left := deadline - time.monotonic()) > 0 and is_readable(fd, left):
                if not (data := os.read(fd, 1 << 16)) or len(output) > _LONGEST_OUTPUT:
                    with suppress(subprocess.TimeoutExpired):
                        if not output and (status := process.wait(left)):
                            raise CommandFailed(f"{command[0]} failed with status {status}")
                    return list(filter(None, decode(bytes(output)).splitlines()))
                output += data
    except OSError as error:
        raise CommandFailed(f"cannot run {command[0]}: {error.strerror}") from None
    raise CommandFailed(f"{command[0]} took more than {_RUN_TIME:g} s to list its matches")
