"""The editor: the state that commands share, and the face that hosts see."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import GeneratorType
from typing import Any, TypeVar

from ..completion.completer import Completer, Completion
from ..history.entries import History
from ..text import grapheme_start, line_span, previous_boundary, visible
from . import inputrc
from .bindings import default_keymaps, keys_of
from .buffer import Buffer
from .command_table import CommandTable
from .commands.listing import show_matches
from .dispatch import dispatch
from .events import Accepted, Bell, EndOfInput, Event, Output
from .history_cursor import HistoryCursor
from .keyboard import Keyboard, KeyWait, Reading
from .keymap import Binding, Macro
from .keynames import parse_keys
from .keyreading import read_whole_key
from .killring import KillRing
from .registry import Call, Command
from .settings import Settings
from .view import View, snapshot

T = TypeVar("T")

_MAIN_KEYMAPS = ("emacs", "vi-insert", "vi-command")
_NO_WAIT = KeyWait()


class EditorHooks:
    """Lists of functions that are called, in order, at points in the life of a line."""

    def __init__(self) -> None:
        self.startup: list[Callable[[Editor], object]] = []  # before the prompt is drawn
        self.pre_input: list[Callable[[Editor], object]] = []  # before the first key is read
        self.idle: list[Callable[[Editor], object]] = []  # ten times a second, in a Console
        self.redisplay: list[Callable[[Editor, View], object]] = []
        self.accept: list[Callable[[Editor], bool | None]] = []  # False keeps the line
        self.dump_macro: list[Callable[[Editor, str, Macro], object]] = []  # prints it instead


class Editor:
    """A line editor with no I/O: `feed` it bytes, take `next_event`, and draw its `view`."""

    edits_by_line = False  # as in Readline, line commands act on the whole entry

    def __init__(
        self,
        name: str = "",
        *,
        history: History | None = None,
        completer: Completer | None = None,
        environ: Mapping[str, str] | None = None,
    ) -> None:
        self.name = name
        self.environ = os.environ if environ is None else environ
        self.completer = completer or Completer()
        self.settings = Settings()
        self.hooks = EditorHooks()
        self.commands = CommandTable()
        self.keymaps = default_keymaps()
        self.keymap = self.keymaps["emacs"]
        self.kill_ring = KillRing()
        self.prompt = ""
        self.message: str | None = None  # shown in place of the prompt's last line
        self.rows, self.columns = 24, 80
        self.last_command = ""
        self.overwrite = False
        self.blink_time = 0.5
        self.accept_after: int | None = None  # a length at which the line accepts itself
        self.inputrc_path: str | None = None

        # For the built-in commands and our own hosts.
        self.keyboard = Keyboard()
        self.recall = HistoryCursor(History() if history is None else history)
        self.eof_key = "\x04"
        self.has_killed = self.continues_kill = False
        self.lines_started = 0

        self._events: deque[tuple[Event, View | None]] = deque()
        self._view_at_event: View | None = None
        self._command: Reading[None] | None = None
        self._wait = _NO_WAIT
        self._is_editing = False
        self._memories: dict[type, Any] = {}

    @property
    def line(self) -> Buffer:
        """The line being edited. Moving through history puts another buffer here."""
        return self.recall.line

    @property
    def history(self) -> History:
        return self.recall.history

    def line_bounds(self) -> tuple[int, int]:
        """The start and the end for commands that act on the cursor's line."""
        line = self.line
        return line_span(line.text, line.point) if self.edits_by_line else (0, len(line))

    def masked_code(self, text: str) -> str | None:
        """Return the text with spaces for its strings and comments, if its language is known."""
        return None

    def code_at_cursor(self) -> str:
        """The text in which to match brackets: without strings, unless the cursor is in one."""
        text, point = self.line.text, self.line.point
        code = self.masked_code(text) or text
        return code if code[point : point + 1] == text[point : point + 1] else text

    @property
    def in_vi_command_mode(self) -> bool:
        return self.keymap is self.keymaps["vi-command"]

    # Driving the editor

    def start(self, prompt: str = "", text: str = "") -> None:
        """Begin a line, giving up any that is under way. Unread keys stay."""
        if self._command is not None:
            self._command.close()
        self._command, self._wait = None, _NO_WAIT
        self.recall.start(self.settings.revert_all_at_newline)
        self.prompt, self.message = prompt, None
        self.last_command, self.overwrite, self.has_killed = "", False, False
        self._is_editing = True
        self.lines_started += 1
        if self.settings.editing_mode == "vi" and self.keymap is not self.keymaps["vi-insert"]:
            self.use_mode("vi")
        if text:
            self.line.insert(text)
        for hook in list(self.hooks.startup):
            hook(self)

    def feed(self, data: bytes) -> None:
        """Queue bytes from the terminal. `next_event` acts on them."""
        if self.settings.convert_meta:
            data = re.sub(rb"[\x80-\xff]", lambda key: bytes([0x1B, key[0][0] & 0x7F]), data)
        self.keyboard.feed(data, self.settings.byte_oriented)

    def next_event(self) -> Event | None:
        """Run until something happens that the host must act on; None once keys run out."""
        self._view_at_event = None
        while not self._events:
            if not self.keyboard.pending and not self.keyboard.timed_out:
                return None
            if self._command is None:
                if not self._is_editing:
                    self.start(self.prompt)
                self._command = dispatch(self)
            command, self._command, self._wait = self._command, None, _NO_WAIT
            if (wait := next(command, None)) is not None:
                self._command, self._wait = command, wait
        event, self._view_at_event = self._events.popleft()
        return event

    @property
    def timeout(self) -> float | None:
        """If no key comes within this many seconds, the host calls `expire`."""
        return self._wait.timeout

    def expire(self) -> None:
        """Tell the editor that `timeout` has passed. `next_event` acts on it."""
        self.keyboard.timed_out = self.timeout is not None

    @property
    def wants_literal_key(self) -> bool:
        return self._wait.literal

    @property
    def is_in_command(self) -> bool:
        """Whether a command has begun and waits for more keys."""
        return self._command is not None

    def view(self) -> View:
        if self._view_at_event is not None:
            return self._view_at_event
        view = snapshot(self)
        for hook in list(self.hooks.redisplay):
            hook(self, view)
        return view

    # Configuring it

    def add_command(self, name: str, command: Command, keys: str | None = None) -> None:
        """Name a command, and bind `keys` to it in the emacs and both vi keymaps."""
        self.commands.added[name] = command
        if keys:
            for keymap in _MAIN_KEYMAPS:
                self.bind(keys, name, keymap)

    def bind(self, keys: str, binding: Binding, keymap: str | None = None) -> None:
        """Bind keys, spelled as in an inputrc, in the named keymap or the current one."""
        if not isinstance(binding, Macro) and binding not in self.commands:
            raise ValueError(f"unknown command {binding}")
        (self.keymaps[keymap] if keymap else self.keymap)[parse_keys(keys)] = binding

    def bind_extra(self, spelling: str, name: str, *keymaps: str) -> None:
        """Give an added command its default key, in these keymaps or in emacs and vi."""
        keys = keys_of(spelling)
        for keymap in keymaps or _MAIN_KEYMAPS:
            self.keymaps[keymap].add_extra(keys, name)

    def configure(self, lines: str) -> list[str]:
        """Apply inputrc lines. Returns a message for each bad one."""
        parser = inputrc.InputrcParser(self)
        parser.read(lines, "inputrc")
        return parser.problems

    def read_inputrc(self, path: str | None = None) -> list[str]:
        """Apply a file; by default the one read last, or the user's. Returns its problems."""
        parser, named = inputrc.InputrcParser(self), path or self.inputrc_path
        candidates = [named] if named else inputrc.candidates(self)
        for candidate in candidates:
            try:
                parser.read_file(candidate)
            except OSError as error:
                if path or not isinstance(error, FileNotFoundError):
                    parser.problems.append(f"cannot read {candidate}: {error.strerror}")
            else:
                self.inputrc_path = candidate
                break
        self.settings.keymap = "vi-insert" if self.settings.editing_mode == "vi" else "emacs"
        return parser.problems

    def use_mode(self, mode: str) -> None:
        """Switch to "emacs" or "vi" editing."""
        self.settings.editing_mode = mode
        self.settings.keymap = "vi-insert" if mode == "vi" else mode
        self.keymap, self.overwrite = self.keymaps[self.settings.keymap], False

    # For commands

    def run(self, name: str, call: Call | None = None) -> Reading[None]:
        """Run a named command, with `yield from`."""
        if isinstance(steps := self.commands[name](self, call or Call()), GeneratorType):
            yield from steps

    def read_key(self, timeout: float | None = None, *, literal: bool = False) -> Reading[str]:
        """The next key, whole, with `yield from`; "" if `timeout` seconds pass first."""
        return read_whole_key(self.keyboard, timeout, literal)

    def pause(self, timeout: float | None, *, literal: bool = False) -> Reading[bool]:
        """Wait for a key and leave it unread, with `yield from`. False if time ran out."""
        return self.keyboard.wait(timeout, literal)

    def push(self, keys: str) -> None:
        """Have `keys` read next, as a macro's are."""
        self.keyboard.play(keys)

    def discard_input(self) -> bytes:
        """Drop all unread keys, and return those that were typed."""
        return self.keyboard.drain()

    @property
    def in_macro(self) -> bool:
        """Whether the last key came from a macro or from `push`."""
        return self.keyboard.depth > 0

    def list_matches(self, matches: Sequence[str]) -> Reading[None]:
        """Show words in columns as completion does, with `yield from`."""
        if matches:
            yield from show_matches(self, Completion("", 0, 0), list(matches))

    def kill(self, start: int, end: int) -> None:
        """Move text to the kill ring. With `end` before `start`, it is a backward kill."""
        self.save_kill(self.line.delete(start, end), backward=end < start)

    def save_kill(self, text: str, backward: bool = False) -> None:
        if self.continues_kill and self.settings.editing_mode == "emacs":
            self.kill_ring.extend(text, before=backward)
        else:
            self.kill_ring.add(text)
        self.has_killed = True

    def accept(self) -> None:
        """Finish the line, unless an accept hook objects."""
        verdicts = (hook(self) for hook in list(self.hooks.accept))
        if all(verdict is None or verdict for verdict in verdicts):
            self.emit(Accepted(self.line.text))

    def ring_bell(self) -> None:
        self.emit(Bell())

    def print(self, text: str) -> None:
        """Show lines of plain text under the line, which is then drawn anew."""
        self.emit(Output("".join(visible(row) + "\n" for row in text.split("\n"))))

    def emit(self, event: Event) -> None:
        # The line that stays above some output is the line of now, not of when the host acts.
        keeps_line = isinstance(event, Output) and event.keep_line
        self._events.append((event, self.view() if keeps_line else None))
        if isinstance(event, Accepted | EndOfInput):
            self._is_editing = False

    @contextmanager
    def showing(self, change: Callable[[Editor, View], object]) -> Iterator[None]:
        """Have a redisplay hook for the time being."""
        self.hooks.redisplay.append(change)
        try:
            yield
        finally:
            self.hooks.redisplay.remove(change)

    def memory(self, kind: type[T]) -> T:
        """This editor's one instance of a class, in which commands keep what they remember."""
        if kind not in self._memories:
            self._memories[kind] = kind()
        remembered: T = self._memories[kind]
        return remembered

    def after_command(self, has_only_moved: bool) -> None:
        line = self.line
        if has_only_moved and self.last_command not in ("forward-byte", "backward-byte"):
            line.point = grapheme_start(line.text, line.point)
        if self.in_vi_command_mode:
            start, end = self.line_bounds()
            if line.point == end:
                line.point = max(previous_boundary(line.text, end), start)
        if self._is_editing and self.accept_after and len(line) >= self.accept_after:
            self.accept()
