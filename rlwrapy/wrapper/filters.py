"""An rlwrap filter (-z), attached to the session's hooks."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from .. import Completion, Redraw
from ..text import encode
from . import filter_protocol as protocol
from .filter_process import FilterProcess
from .hooks import FilterError
from .options import Options

if TYPE_CHECKING:
    from .assembly import Parts

_INTERRUPTING = {signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP}
_GRACE_TIME, _SUSPICIOUS_TIME = 1.0, 3.0


def describe_filter(options: Options, complain: Callable[[str], int]) -> int:
    """With no command to wrap, a filter's answer to the first request is its help."""
    try:
        process = FilterProcess(options)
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
    except FilterError as error:
        return complain(str(error))
    return 0


class Filter:
    def __init__(self, parts: Parts) -> None:
        self._parts, child = parts, parts.child
        self._process = FilterProcess(parts.options, child.pid, child.fd, parts.terminal.input_fd)
        self._is_healthy = True
        self._was_slow = self._has_warned = False

    def introduce(self) -> None:
        """Ask what the filter wants to see, and add hooks for that."""
        hooks = self._parts.hooks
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
            hooks.prompt.append(self._prompt)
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
            if opening := self._ask(protocol.INPUT, ""):
                self._parts.sender.send_entry(opening.removesuffix("\n"))

    def close(self) -> None:
        self._process.close(self._is_healthy)

    def _prompt(self, prompt: str) -> str:
        self._parts.screen.display.erase()  # this is when filters print, or run a pager
        return self._ask(protocol.PROMPT, prompt)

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
        # A filter may draw on the terminal itself, so what we owe the screen goes first.
        self._parts.screen.flush()
        self._parts.terminal.drain(_GRACE_TIME)
        self._is_healthy = self._was_slow = self._has_warned = False
        # The keyboard may become the filter's (for a pager, say), so Ctrl-C must be a signal.
        self._parts.terminal.allow_signals()
        messages = self._process.exchange(request, text, self._while_waiting)
        tag, reply = next(messages)
        while tag != request:
            self._obey(tag, reply)
            tag, reply = next(messages)
        self._is_healthy = True
        if self._parts.terminal.is_taken:
            self._parts.controls.take_terminal()
        if self._was_slow and request == protocol.HOTKEY:
            self._parts.screen.display.perform(Redraw())
        return reply

    def _while_waiting(self, seconds: float) -> None:
        parts, self._was_slow = self._parts, True
        is_untouched = parts.terminal.allow_signals()
        parts.controls.collect()
        if seconds > _GRACE_TIME and _INTERRUPTING & set(parts.controls.received):
            raise self._failure("did not answer, and was interrupted")
        if seconds > _SUSPICIOUS_TIME and is_untouched and not self._has_warned:
            self._has_warned = True
            parts.screen.warn(f"still waiting for filter {self._process.name}; Ctrl-C gives up")
            parts.screen.flush()

    def _obey(self, tag: int, text: str) -> None:
        parts = self._parts
        if tag == protocol.PRINT:
            parts.screen.interject(text)
        elif tag == protocol.ADD_WORDS:
            parts.completer.words.add(text.split())
        elif tag == protocol.REMOVE_WORDS:
            parts.completer.words.remove(text.split())
        elif tag == protocol.IGNORE:
            self._tweak(*text.rstrip("\n").split("::"))
        elif tag == protocol.ERROR:
            raise self._failure(f"failed: {' '.join(text.split())}")
        else:
            raise self._failure(f"answered with the wrong tag, {tag}")

    def _tweak(self, name: str, first: str = "", second: str = "", *_: str) -> None:
        completer = self._parts.completer
        if name == "@rl_variable_bind":
            for problem in self._parts.editor.configure(f"set {first} {second}".replace("\n", " ")):
                self._parts.screen.warn(f"filter {self._process.name}: {problem}")
        elif name == "@rl_completer_word_break_characters":
            completer.break_characters = completer.words.breaks = first
        elif name == "@rl_completer_quote_characters":
            completer.quote_characters = first
        elif name == "@rl_filename_completion_desired":
            completer.wants_filenames = first != "0"
