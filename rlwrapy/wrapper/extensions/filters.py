"""This module connects an rlwrap filter (-z) to the session's hooks."""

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

# After waiting this many seconds for a filter, we let Ctrl-C end the wait, and then we warn.
_INTERRUPTIBLE_AFTER = 1.0
_WARN_AFTER = 3.0


class FilterTerminal(Protocol):
    """A FilterTerminal shares the terminal with a filter, which may draw or run a pager on it."""

    def flush(self) -> None:
        """Write our pending output to the terminal."""

    def waiting(self) -> AbstractContextManager[None]:
        """Return a context in which the filter may use the terminal, and Ctrl-C is a signal."""

    def is_terminal_in_use(self) -> bool:
        """Return True if the filter, or a program that it runs, has taken over the terminal."""

    def is_interrupted(self) -> bool:
        """Return True if a fatal signal, such as that of Ctrl-C, has arrived."""


class FilterScreen(Protocol):
    """A FilterScreen shows a filter's own text, and our warnings about the filter."""

    def interject(self, text: str, is_output: bool) -> None:
        """Show a filter's text: as part of the output if `is_output`, else before the prompt."""

    def warn(self, message: str) -> None:
        """Show a warning to the user."""


class FilterWords(Protocol):
    """Supplies the word and file name completions that an rlwrap filter (-z) may change."""

    words: WordList
    wants_filenames: bool

    def add_users_words(self, words: Iterable[str]) -> None: ...


def describe_filter(options: Options, environment: dict[bytes, bytes]) -> None:
    """Print a filter's help text, which it sends when it is run without a command.

    Raises FilterError if the filter fails.
    """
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
    """A Filter turns calls of the session's hooks into requests to a running rlwrap filter."""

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
        self._process = process
        self._host = host
        self._screen = screen
        self._editor = editor
        self._completer = completer
        self._is_healthy = True
        self._was_slow = self._has_warned = False

    def introduce(self, hooks: SessionHooks, send: Callable[[str], None]) -> None:
        """Ask the filter which kinds of message it wants, and add a hook for each kind.

        If the filter has an opening line for the child, it is passed to `send`.
        """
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
            # Filters expect the prompt to be shown as the child sent it, so add a hook that changes
            # nothing.
            hooks.prompt.append(str)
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
        """Stop the filter's process."""
        self._process.close(self._is_healthy)

    def _complete(self, completion: Completion, matches: list[str]) -> list[str]:
        """Send the completion matches to the filter, and return those that it sends back.

        An empty match would delete the word. It is what a filter sends when nothing was chosen.
        """
        fields = [completion.line, completion.word, *matches]
        matches = self._ask_fields(protocol.COMPLETION, 2, None, fields)[2:]
        return [match for match in matches if match]

    def _signal(self, number: int) -> int:
        """Tell the filter of a signal, and return the signal to send to the child in its place."""
        reply = self._ask(protocol.SIGNAL, str(int(number))).strip()
        if reply not in map(str, range(signal.NSIG)):
            raise self._failure(f"sent {reply[:20]!r} in place of a signal's number")
        return int(reply)

    def _ask_fields(self, tag: int, least: int, most: int | None, fields: list[str]) -> list[str]:
        """Send `fields` to the filter, and return the first `most` fields of its reply.

        Raises FilterError if the reply has fewer than `least` fields.
        """
        try:
            reply = protocol.split_fields(self._ask(tag, protocol.join_fields(fields)))
        except ValueError as error:
            raise self._failure(f"sent {error}") from None
        if len(reply) < least:
            raise self._failure(f"sent {len(reply)} fields in place of {least}")
        return reply[:most]

    def _failure(self, what: str) -> FilterError:
        """Mark the filter as failed, and return a FilterError that says `what` it did."""
        self._is_healthy = False
        return FilterError(f"filter {self._process.name} {what}")

    def _ask(self, request: int, text: str) -> str:
        """Send a request and return the filter's reply, handling any other messages before it."""
        self._is_healthy = self._was_slow = self._has_warned = False
        with self._host.waiting():
            messages = self._process.exchange(request, text, self._while_waiting)
            tag, reply = next(messages)
            while tag != request:
                self._handle_out_of_band(tag, reply, request)
                tag, reply = next(messages)
        self._is_healthy = True
        if self._was_slow and request == protocol.HOTKEY:
            # The filter may have run a program that drew on the terminal.
            self._editor.emit(Redraw())
        return reply

    def _while_waiting(self, seconds: float) -> None:
        """Warn if the filter has been silent for long, and raise FilterError after Ctrl-C."""
        self._was_slow = True
        is_in_use = self._host.is_terminal_in_use()
        if seconds > _INTERRUPTIBLE_AFTER and self._host.is_interrupted():
            raise self._failure("did not answer, and was interrupted")
        if seconds > _WARN_AFTER and not is_in_use and not self._has_warned:
            self._has_warned = True
            self._screen.warn(f"still waiting for filter {self._process.name}; Ctrl-C gives up")
            self._host.flush()

    def _handle_out_of_band(self, tag: int, text: str, request: int) -> None:
        """Act on a message that the filter sent before its reply to `request`."""
        if tag == protocol.PRINT:
            self._screen.interject(text, is_output=request in (protocol.INPUT, protocol.OUTPUT))
            self._host.flush()  # Show it at once, because the filter may start a pager next.
        elif tag == protocol.ADD_WORDS:
            self._word_source.add_users_words(text.split())
        elif tag == protocol.REMOVE_WORDS:
            self._word_source.words.remove(text.split())
        elif tag == protocol.IGNORE:
            self._change_setting(*text.rstrip("\n").split("::"))
        elif tag == protocol.ERROR:
            raise self._failure(f"failed: {' '.join(text.split())}")
        else:
            raise self._failure(f"answered with the wrong tag, {tag}")

    def _change_setting(self, name: str, first: str = "", second: str = "", *_: str) -> None:
        """Change the Readline setting that the filter names. An unknown name is ignored."""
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
