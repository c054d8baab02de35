"""An rlwrap filter (-z), attached to the session's hooks."""

import os
import signal
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import partial
from typing import Protocol

from ...completion.completer import Completer, Completion
from ...completion.words import WordList
from ...editor.editor import Editor
from ...editor.events import Redraw
from ...text import encode
from ..config.options import Options
from . import filter_protocol as protocol
from .filter_process import FilterProcess
from .hooks import FilterError, SessionHooks

_GRACE_TIME, _SUSPICIOUS_TIME = 1.0, 3.0


class FilterTerminal(Protocol):
    def flush(self) -> None: ...
    def waiting(self) -> AbstractContextManager[None]: ...
    def is_terminal_in_use(self) -> bool: ...
    def is_interrupted(self) -> bool: ...


class FilterScreen(Protocol):
    def interject(self, text: str, is_output: bool) -> None: ...
    def warn(self, message: str) -> None: ...


class FilterWords(Protocol):
    """The source of words and file names, which a filter may change."""

    words: WordList
    wants_filenames: bool

    def add_users_words(self, words: Iterable[str]) -> None: ...


def describe_filter(options: Options, environment: dict[bytes, bytes]) -> None:
    """Print a filter's help, which is its answer when there is no command. Raises FilterError."""
    process = FilterProcess(options, environment)
    try:
        for request, text in (protocol.INTERESTS, "n" * 7), (protocol.PROMPT, ""):
            for tag, reply in process.exchange(request, text, lambda _: None):
                if tag == protocol.ERROR:
                    raise FilterError(f"filter {process.name}: {reply.strip()}")
                if tag == protocol.PRINT:
                    os.write(1, encode(reply))
                if tag == request:
                    break
    finally:
        process.close(is_healthy=False)


class Filter:
    def __init__(
        self,
        process: FilterProcess,
        host: FilterTerminal,
        screen: FilterScreen,
        editor: Editor,
        completer: Completer,
        word_source: FilterWords,
    ) -> None:
        self._word_source = word_source
        self._process, self._host, self._screen = process, host, screen
        self._editor, self._completer = editor, completer
        self._is_healthy = True
        self._was_slow = self._has_warned = False

    def introduce(self, hooks: SessionHooks, send: Callable[[str], None]) -> None:
        """Ask what the filter wants to see, and add hooks for that."""
        interests = self._ask(protocol.INTERESTS, "n" * 7)
        wanted = {tag for tag, answer in enumerate(interests) if answer == "y"}
        rewrites = {
            protocol.INPUT: hooks.input,
            protocol.OUTPUT: hooks.output,
            protocol.HISTORY: hooks.history,
        }
        for tag in wanted & rewrites.keys():
            rewrites[tag].append(partial(self._ask, tag))
        if protocol.PROMPT in wanted:
            hooks.prompt.append(partial(self._ask, protocol.PROMPT))
        elif protocol.OUTPUT in wanted:
            hooks.prompt.append(str)  # filters count on the prompt coming back as the child sent it
        if protocol.COMPLETION in wanted:
            hooks.complete.append(self._complete)
        if protocol.HOTKEY in wanted:
            hooks.hotkey.append(partial(self._ask_fields, protocol.HOTKEY, 5, 5))
        if protocol.SIGNAL in wanted:
            hooks.signal.append(self._signal)
        if protocol.INPUT in wanted:
            hooks.secret.append(partial(self._ask, protocol.INPUT, "***"))
            if (opening := self._ask(protocol.INPUT, "")).endswith("\n"):
                send(opening[:-1])

    def close(self) -> None:
        self._process.close(self._is_healthy)

    def _complete(self, completion: Completion, matches: list[str]) -> list[str]:
        fields = [completion.line, completion.word, *matches]
        return self._ask_fields(protocol.COMPLETION, 2, None, fields)[2:]

    def _signal(self, number: int) -> int:
        reply = self._ask(protocol.SIGNAL, str(int(number))).strip()
        if reply not in map(str, range(signal.NSIG)):
            raise self._failure(f"sent {reply[:20]!r} in place of a signal's number")
        return int(reply)

    def _ask_fields(self, tag: int, least: int, most: int | None, fields: list[str]) -> list[str]:
        try:
            reply = protocol.split_fields(self._ask(tag, protocol.join_fields(fields)))
        except ValueError as error:
            raise self._failure(f"sent {error}") from None
        if len(reply) < least:
            raise self._failure(f"sent {len(reply)} fields in place of {least}")
        return reply[:most]

    def _failure(self, what: str) -> FilterError:
        self._is_healthy = False
        return FilterError(f"filter {self._process.name} {what}")

    def _ask(self, request: int, text: str) -> str:
        self._is_healthy = self._was_slow = self._has_warned = False
        with self._host.waiting():
            messages = self._process.exchange(request, text, self._while_waiting)
            tag, reply = next(messages)
            while tag != request:
                self._obey(tag, reply, request)
                tag, reply = next(messages)
        self._is_healthy = True
        if self._was_slow and request == protocol.HOTKEY:
            self._editor.emit(Redraw())  # it may have run a program that drew on the terminal
        return reply

    def _while_waiting(self, seconds: float) -> None:
        self._was_slow, is_in_use = True, self._host.is_terminal_in_use()
        if seconds > _GRACE_TIME and self._host.is_interrupted():
            raise self._failure("did not answer, and was interrupted")
        if seconds > _SUSPICIOUS_TIME and not is_in_use and not self._has_warned:
            self._has_warned = True
            self._screen.warn(f"still waiting for filter {self._process.name}; Ctrl-C gives up")
            self._host.flush()

    def _obey(self, tag: int, text: str, request: int) -> None:
        if tag == protocol.PRINT:
            self._screen.interject(text, is_output=request in (protocol.INPUT, protocol.OUTPUT))
            self._host.flush()  # at once: a pager may follow it
        elif tag == protocol.ADD_WORDS:
            self._word_source.add_users_words(text.split())
        elif tag == protocol.REMOVE_WORDS:
            self._word_source.words.remove(text.split())
        elif tag == protocol.IGNORE:
            self._tweak(*text.rstrip("\n").split("::"))
        elif tag == protocol.ERROR:
            raise self._failure(f"failed: {' '.join(text.split())}")
        else:
            raise self._failure(f"answered with the wrong tag, {tag}")

    def _tweak(self, name: str, first: str = "", second: str = "", *_: str) -> None:
        completer = self._completer
        if name == "@rl_variable_bind":
            for problem in self._editor.configure(f"set {first} {second}".replace("\n", " ")):
                self._screen.warn(f"filter {self._process.name}: {problem}")
        elif name == "@rl_completer_word_break_characters":
            completer.break_characters = self._word_source.words.breaks = first
        elif name == "@rl_completer_quote_characters":
            completer.quote_characters = first
        elif name == "@rl_filename_completion_desired":
            self._word_source.wants_filenames = first != "0"
