"""Where typed keys go: to the editor, to the secret editor, or straight to the child."""

from __future__ import annotations

import re
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from .. import Accepted, Editor, EndOfInput, Output
from ..terminal.tty import TerminalGone
from ..text import encode
from .hooks import FilterError, rewritten
from .policy import DIRECT, SECRET, echoes, is_canonical
from .secrets import secret_editor

if TYPE_CHECKING:
    from .assembly import Parts

_LONG_PASTE = 2048
_HINT = "{} reads single keys, so they go straight to it; -a edits anyway, -n hides this hint"


class Keys:
    def __init__(self, parts: Parts) -> None:
        self._parts, self._options = parts, parts.options
        self._screen, self._sender = parts.screen, parts.sender
        self.editor = parts.editor  # the one in use
        self.is_direct = False
        self.is_holding = False  # keys typed ahead wait to see what the child makes of a line
        self.forgets_line = False
        self._last_key_time = 0.0
        self._has_entered = False
        self._reported_bugs: set[str] = set()

    @property
    def is_secret(self) -> bool:
        return self.editor is not self._parts.editor

    @property
    def deadline(self) -> float | None:
        timeout = self.editor.timeout
        return None if timeout is None else self._last_key_time + timeout

    def is_pasting_lines(self) -> bool:
        """Whether more text is right behind this key, as in a paste without brackets."""
        following = self.editor.keyboard.peek()
        return self._sender.is_hurried or following >= " " or following == "\t"

    def receive(self, data: bytes) -> None:
        if not self.is_holding:
            self.follow_child()
        if self.is_direct:
            self._pass_through(data)
        else:
            self._last_key_time = time.monotonic()
            self.editor.feed(data)
            self._sender.is_hurried |= self.editor.keyboard.backlog > _LONG_PASTE
            self.advance()

    def expire(self) -> None:
        self._last_key_time = time.monotonic()
        self.editor.expire()
        self.advance()

    def follow_child(self, mode: str | None = None) -> None:
        """Route keys as the child's present mode asks. Text typed ahead goes along."""
        mode, editor = mode or self._parts.policy.mode(), self.editor
        if mode == DIRECT and not self.is_direct:
            text, unread = editor.line.text, editor.discard_input()
            self.discard_line()
            self.is_direct = True
            self._screen.uncook()
            self._pass_through(encode(text) + unread)
        elif mode != DIRECT:
            self.is_direct = False
            if mode == SECRET and not self.is_secret:
                self._use(secret_editor(editor), editor.line.text)
            elif mode != SECRET and self.is_secret and not editor.line.text:
                self._use(self._parts.editor)  # half a secret stays secret

    def _use(self, editor: Editor, text: str = "") -> None:
        unread = self.editor.discard_input()
        self.editor.start()
        self.editor = self._screen.display.editor = editor
        editor.start(self._screen.prompt, text)
        editor.feed(unread)

    def discard_line(self) -> None:
        self.is_holding = self.forgets_line = self._sender.is_hurried = False
        self.editor.discard_input()
        self._use(self._parts.editor)

    def leave_line_on_screen(self) -> None:
        if self.editor.line.text:
            self._screen.keep_prompt("" if self.is_secret else self.editor.line.text)

    def _pass_through(self, data: bytes) -> None:
        if self._screen.display.is_in_paste_mode and not self._parts.clues.wants_paste:
            data = re.sub(rb"\x1b\[20[01]~", b"", data)  # it was we who asked for these
        if not self._has_entered and (b"\r" in data or b"\n" in data):
            self._has_entered = True
            if not self._options.edits_always and not self._parts.clues.is_on_alternate_screen:
                self._screen.warn(_HINT.format(self._options.name))
        if data:
            self._sender.send_keys(data)

    def advance(self) -> None:
        """Let the editor work through the keys that it has."""
        self._survives(self._advance)

    def show(self) -> None:
        self.editor.prompt, display = self._screen.prompt, self._screen.display
        if not self._survives(display.show) and not self.is_secret:
            self.editor.hooks.redisplay.clear()
            self._survives(display.show)

    def _survives(self, work: Callable[[], None]) -> bool:
        """Do some of the editor's work. False if a bug of ours got in the way."""
        try:
            work()
        except (FilterError, TerminalGone):
            raise
        except Exception as error:
            self._recover(error)
            return False
        return True

    def _recover(self, error: Exception) -> None:
        editor, message = self.editor, f"the editor failed ({error!r}); your line is kept"
        if message not in self._reported_bugs:
            self._reported_bugs.add(message)
            self._screen.complain("the editor failed" if self.is_secret else message)
        text, point = editor.line.text, editor.line.point
        editor.start(editor.prompt, text)
        editor.line.point, self.is_holding = point, editor.keyboard.pending

    def _advance(self) -> None:
        screen, sender = self._screen, self._sender
        while True:
            if self.is_holding:
                if not sender.is_hurried and (sender.has_queue or not sender.is_child_ready()):
                    return
                self.is_holding = False
                self.follow_child()
            editor = self.editor
            if editor.keyboard.pending:
                screen.cook()
            editor.prompt = screen.prompt
            event = editor.next_event()
            if event is None:
                sender.is_hurried = False
                return
            if isinstance(event, Accepted | EndOfInput):
                self._finish_line(event)
            else:
                screen.display.perform(event)

    def _finish_line(self, event: Accepted | EndOfInput) -> None:
        self._has_entered = True
        self._screen.keep_prompt()
        if isinstance(event, EndOfInput):
            self._sender.send_end_of_file()
        elif self.is_secret:
            for hook in self._parts.hooks.secret:
                hook()
            self._sender.send_entry(event.line, is_secret=True)
        else:
            self._enter(event.line)
        if isinstance(event, Accepted) and self._options.one_shot:
            self._sender.send_end_of_file()
        if self.is_secret:
            self._use(self._parts.editor)
        else:
            self.editor.start(self._screen.prompt)
        self.is_holding = self.editor.keyboard.pending

    def _enter(self, line: str) -> None:
        parts, options = self._parts, self._options
        is_forgotten, self.forgets_line = self.forgets_line, False
        if not is_forgotten and (entry := rewritten(parts.hooks.history, line)):
            parts.remembering.add(entry)
        if options.multi_line:
            line = line.replace(options.multi_line, "\n")
        if options.always_echo and is_canonical(modes := parts.child.modes()) and not echoes(modes):
            self._screen.keep_prompt(line + "\n")
        if (text := rewritten(parts.hooks.input, line)) is None:
            self._screen.display.perform(Output(""))
        else:
            self._sender.send_entry(text)
        if options.remember and not is_forgotten:
            parts.completer.words.add_heard(line)
