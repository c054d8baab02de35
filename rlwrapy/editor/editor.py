r"""The editor turns bytes into keys, keys into commands, and commands into edits and events.

It never reads from a terminal, writes to one or waits for one. That is the job of its *host*,
such as a `Console` or the wrapper. A test needs no terminal, only this:

    editor.start("> ")
    editor.feed(b"hello\r")
    editor.next_event()  # Accepted(line="hello")

Input passes through four stages.

1. Bytes become characters. `feed` only decodes them and queues them in the `Keyboard`. The keys
   that a macro plays go to the front of the same queue.
2. Characters become a binding. `next_event` starts `dispatch`, which reads the longest sequence
   that is bound in the current `Keymap`. A binding is a macro or the name of a command.
3. The command runs. It is a function of the editor and a `Call` (the count and the keys). It
   changes `line`, which is a `Buffer`, or other state that commands share, such as the kill ring.
4. Whatever needs the outside world becomes an event: an accepted line, a bell, some output.
   `next_event` returns events one at a time, and None when it needs more input.

Input can run out at any point: in the middle of an escape sequence, or during a search that takes
many keys. Therefore `dispatch`, and every command that reads keys, is a generator. When the queue
is empty it yields a `KeyWait`. The editor keeps the suspended generator and resumes it after the
next `feed`. So there is no table of states: the state is the place where the generator stopped.

    idle --a key is queued--> running --the queue is empty--> suspended
    idle <--the command ends-- running <--`feed` or `expire`-- suspended

Some waits have a time limit. For example, only time tells the Escape key from the start of an
arrow key's sequence. The editor reports the limit as `timeout`; if no key comes in that time, the
host calls `expire` and then `next_event`.

Ordinary edits cause no event. When `next_event` returns None, the host calls `view` for a snapshot
of the prompt, the text and the cursor, and draws that. After `Accepted` or `EndOfInput`, keys that
were typed ahead stay in the queue, for the next line or for the host to take with `discard_input`.
"""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import GeneratorType
from typing import Any, TypeVar

from ..charsets import is_encoding_unknown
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
_REST_OF_CHARACTER = 0.05  # In the C locale, wait this many seconds for the rest of a character.
_NO_WAIT = KeyWait()


class EditorHooks:
    """These lists hold functions that are called, in order, at points in the life of a line.

    - `startup` runs when a line begins, before the prompt is drawn.
    - `pre_input` runs before the first key of a line is read.
    - `idle` runs ten times a second while a `Console` waits for a key.
    - `redisplay` is given each `View` before it is drawn, and may change it.
    - `accept` runs when the user accepts a line. If a hook returns False, editing goes on.
    - `dump_macro` is called to print a macro binding, in place of the editor's own listing.
    """

    def __init__(self) -> None:
        self.startup: list[Callable[[Editor], object]] = []
        self.pre_input: list[Callable[[Editor], object]] = []
        self.idle: list[Callable[[Editor], object]] = []
        self.redisplay: list[Callable[[Editor, View], object]] = []
        self.accept: list[Callable[[Editor], bool | None]] = []
        self.dump_macro: list[Callable[[Editor, str, Macro], object]] = []


class Editor:
    """An editor edits lines without I/O: `feed` it bytes, call `next_event`, and draw its `view`.

    Its attributes are the state that commands share. These are the less obvious ones:

    - `name` is the application's name, which `$if` tests in an inputrc.
    - `keymaps` holds every keymap by name, and `keymap` is the one in use.
    - `message`, if it is not None, is shown in place of the prompt's last line.
    - `rows` and `columns` are the size of the screen, which the host sets.
    - `last_command` is the name of the previous command.
    - `overwrite` is True if typing replaces characters instead of inserting them.
    - `blink_time` is the number of seconds for which a matching bracket is shown.
    - `accept_after`, if it is set, is the length at which a line is accepted without Enter.
    - `inputrc_path` is the inputrc file that was read last.
    - `recall` tracks which history entry is being edited.
    - `eof_key` is the key that ends the input when it is typed on an empty line.
    - `has_killed` is True once the current command has killed text. `continues_kill` is True if the
      previous command did, so that consecutive kills can be joined.
    - `lines_started` counts the calls of `start`, so that one line can be told from the next.
    """

    # If True, commands such as beginning-of-line act on the cursor's line of a multi-line entry. If
    # False, they act on the whole entry, as in Readline.
    edits_by_line = False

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
        self.message: str | None = None
        self.rows = 24
        self.columns = 80
        self.last_command = ""
        self.overwrite = False
        self.blink_time = 0.5
        self.accept_after: int | None = None
        self.inputrc_path: str | None = None

        # These attributes are meant only for the built-in commands and rlwrapy's own hosts.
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
        self._command_state: dict[type, Any] = {}

    @property
    def line(self) -> Buffer:
        """Return the buffer being edited. Moving through the history changes which one it is."""
        return self.recall.line

    @property
    def history(self) -> History:
        return self.recall.history

    def line_bounds(self) -> tuple[int, int]:
        """Return the start and end of the current line, as `edits_by_line` defines it."""
        line = self.line
        return line_span(line.text, line.point) if self.edits_by_line else (0, len(line))

    def masked_code(self, text: str) -> str | None:
        """Return `text` with its strings and comments replaced by spaces.

        Return None if the language is unknown. It always is here; a subclass may know it.
        """
        return None

    def code_at_cursor(self) -> str:
        """Return the text in which to match brackets.

        Strings and comments are replaced by spaces, unless the cursor is inside one.
        """
        text = self.line.text
        point = self.line.point
        code = self.masked_code(text) or text
        return code if code[point : point + 1] == text[point : point + 1] else text

    @property
    def in_vi_command_mode(self) -> bool:
        return self.keymap is self.keymaps["vi-command"]

    # Driving the editor

    def start(self, prompt: str = "", text: str = "") -> None:
        """Begin a new line that holds `text`, abandoning any other. Unread keys stay queued."""
        if self._command is not None:
            self._command.close()
        self._command = None
        self._wait = _NO_WAIT
        self.recall.start(self.settings.revert_all_at_newline)
        self.prompt = prompt
        self.message = None
        self.last_command = ""
        self.overwrite = False
        self.has_killed = False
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
        """Run commands until there is an event for the host, and return it.

        Return None when the queued keys have run out.
        """
        self._view_at_event = None
        while not self._events:
            if not self.keyboard.pending and not self.keyboard.timed_out:
                return None
            if self._command is None:
                if not self._is_editing:
                    self.start(self.prompt)
                self._command = dispatch(self)
            command = self._command
            self._command = None
            self._wait = _NO_WAIT
            if (wait := next(command, None)) is not None:
                self._command = command
                self._wait = wait
        event, self._view_at_event = self._events.popleft()
        return event

    @property
    def timeout(self) -> float | None:
        """Return the seconds that the host should wait for a key before it calls `expire`.

        None means that there is no time limit.
        """
        return _REST_OF_CHARACTER if self._may_hold_stray_bytes else self._wait.timeout

    def expire(self) -> None:
        """Tell the editor that `timeout` has passed without a key. `next_event` acts on it."""
        if self._may_hold_stray_bytes:
            self.keyboard.release_unfinished_character()
        else:
            self.keyboard.timed_out = self.timeout is not None

    @property
    def _may_hold_stray_bytes(self) -> bool:
        """Return True if bytes that begin a UTF-8 character may be text in another encoding."""
        return self.keyboard.has_unfinished_character and is_encoding_unknown(self.environ)

    @property
    def wants_literal_key(self) -> bool:
        """Return True if the next key is wanted as text, even if it normally sends a signal."""
        return self._wait.literal

    @property
    def is_in_command(self) -> bool:
        """Return True if a command has begun and is waiting for more keys."""
        return self._command is not None

    def view(self) -> View:
        """Return a snapshot of what to draw, after the redisplay hooks have changed it.

        Just after an `Output` event that keeps the line, it is the snapshot taken at that event.
        """
        if self._view_at_event is not None:
            return self._view_at_event
        view = snapshot(self)
        for hook in list(self.hooks.redisplay):
            hook(self, view)
        return view

    # Configuring it

    def add_command(self, name: str, command: Command, keys: str | None = None) -> None:
        """Add a command under `name`, and bind `keys` to it in the emacs and both vi keymaps."""
        self.commands.added[name] = command
        if keys:
            for keymap in _MAIN_KEYMAPS:
                self.bind(keys, name, keymap)

    def bind(self, keys: str, binding: Binding, keymap: str | None = None) -> None:
        """Bind `keys`, written as in an inputrc, in the named keymap or else the current one."""
        if not isinstance(binding, Macro) and binding not in self.commands:
            raise ValueError(f"unknown command {binding}")
        (self.keymaps[keymap] if keymap else self.keymap)[parse_keys(keys)] = binding

    def bind_extra(self, spelling: str, name: str, *keymaps: str) -> None:
        """Give an added command a default key, which is dropped if a later binding conflicts.

        `spelling` is in the notation of `bindings.py`, such as `^Xe`. If no keymaps are named, the
        key is bound in the emacs and both vi keymaps.
        """
        keys = keys_of(spelling)
        for keymap in keymaps or _MAIN_KEYMAPS:
            self.keymaps[keymap].add_extra(keys, name)

    def configure(self, lines: str) -> list[str]:
        """Apply lines in inputrc syntax, and return an error message for each bad one."""
        parser = inputrc.InputrcParser(self)
        parser.read(lines, "inputrc")
        return parser.problems

    def read_inputrc(self, path: str | None = None) -> list[str]:
        """Apply an inputrc file, and return an error message for each problem in it.

        Without `path`, read the file that was read last, or else the user's inputrc.
        """
        parser = inputrc.InputrcParser(self)
        named = path or self.inputrc_path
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
        self.keymap = self.keymaps[self.settings.keymap]
        self.overwrite = False

    # For commands

    def run(self, name: str, call: Call | None = None) -> Reading[None]:
        """Run the command called `name`. Call this with `yield from`."""
        if isinstance(steps := self.commands[name](self, call or Call()), GeneratorType):
            yield from steps

    def read_key(self, timeout: float | None = None, *, literal: bool = False) -> Reading[str]:
        """Read one whole key, such as a character, an arrow key or a paste.

        Call this with `yield from`. It returns "" if `timeout` seconds pass first.
        """
        return read_whole_key(self.keyboard, timeout, literal)

    def pause(self, timeout: float | None, *, literal: bool = False) -> Reading[bool]:
        """Wait for a key and leave it unread. Return False if `timeout` seconds pass first.

        Call this with `yield from`.
        """
        return self.keyboard.wait(timeout, literal)

    def push(self, keys: str) -> None:
        """Queue `keys` to be read before any typed ones, as the keys of a macro are."""
        self.keyboard.play(keys)

    def discard_input(self) -> bytes:
        """Drop all unread keys, and return the bytes of those that the user typed."""
        return self.keyboard.drain()

    @property
    def in_macro(self) -> bool:
        """Return True if the last key that was read came from a macro or from `push`."""
        return self.keyboard.depth > 0

    def list_matches(self, matches: Sequence[str]) -> Reading[None]:
        """Show words in columns, as completion does. Call this with `yield from`."""
        if matches:
            yield from show_matches(self, Completion("", 0, 0), list(matches))

    def kill(self, start: int, end: int) -> None:
        """Move a span of the line to the kill ring. If `end` is before `start`, kill backward."""
        self.save_kill(self.line.delete(start, end), backward=end < start)

    def save_kill(self, text: str, backward: bool = False) -> None:
        """Put `text` on the kill ring. In emacs mode, consecutive kills are joined into one."""
        if self.continues_kill and self.settings.editing_mode == "emacs":
            self.kill_ring.extend(text, before=backward)
        else:
            self.kill_ring.add(text)
        self.has_killed = True

    def accept(self) -> None:
        """Finish the line with an `Accepted` event, unless an accept hook returns False."""
        answers = (hook(self) for hook in list(self.hooks.accept))
        if all(answer is None or answer for answer in answers):
            self.emit(Accepted(self.line.text))

    def ring_bell(self) -> None:
        self.emit(Bell())

    def print(self, text: str) -> None:
        """Show lines of plain text below the line being edited, which is then drawn again."""
        self.emit(Output("".join(visible(row) + "\n" for row in text.split("\n"))))

    def emit(self, event: Event) -> None:
        """Queue an event for the host. `Accepted` and `EndOfInput` also end the current line."""
        # The line that stays above the output must look as it does at this moment. It may have
        # changed by the time the host handles the event, so take the snapshot here.
        keeps_line = isinstance(event, Output) and event.keep_line
        self._events.append((event, self.view() if keeps_line else None))
        if isinstance(event, Accepted | EndOfInput):
            self._is_editing = False

    @contextmanager
    def showing(self, change: Callable[[Editor, View], object]) -> Iterator[None]:
        """Install `change` as a redisplay hook for the duration of a `with` block."""
        self.hooks.redisplay.append(change)
        try:
            yield
        finally:
            self.hooks.redisplay.remove(change)

    def memory(self, kind: type[T]) -> T:
        """Return this editor's only instance of the class `kind`, creating it on first use.

        Commands keep state between calls in such instances.
        """
        if kind not in self._command_state:
            self._command_state[kind] = kind()
        state: T = self._command_state[kind]
        return state

    def after_command(self, has_only_moved: bool) -> None:
        """Put the cursor in a valid place after a command, and apply `accept_after`.

        A motion must not stop inside a grapheme, unless it moves by bytes. In vi command mode, the
        cursor must not rest after the last character.
        """
        line = self.line
        if has_only_moved and self.last_command not in ("forward-byte", "backward-byte"):
            line.point = grapheme_start(line.text, line.point)
        if self.in_vi_command_mode:
            start, end = self.line_bounds()
            if line.point == end:
                line.point = max(previous_boundary(line.text, end), start)
        if self._is_editing and self.accept_after and len(line) >= self.accept_after:
            self.accept()
