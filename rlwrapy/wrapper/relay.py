"""The one loop: it waits, and routes what comes."""

from __future__ import annotations

import select
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from . import processes
from .policy import DIRECT

if TYPE_CHECKING:
    from .assembly import Parts

_BATCH = 1 << 16
_PAINTING_SHARE = 0.1  # of the time, at most, while output keeps erasing the line
_LONGEST_DELAY = 0.3
_LAST_WORDS = 1 << 20  # more than a pty holds; beyond it, someone else is talking


class Relay:
    def __init__(self, parts: Parts) -> None:
        self._parts, self._options = parts, parts.options
        self._child, self._terminal, self._controls = parts.child, parts.terminal, parts.controls
        self._screen, self._keys, self._sender = parts.screen, parts.keys, parts.sender
        self._may_postpone, self._next_paint = False, 0.0

    def run(self, typed_early: bytes) -> None:
        """Relay until the child has exited."""
        if typed_early:
            self._relay_output()
            self._controls.route_keys(typed_early)
        while self._child.status is None:
            self._paint()
            self._parts.remembering.save()
            self._sender.pump()
            self._step()
        self._keys.leave_line_on_screen()
        self._keys.discard_line()
        self._relay_output(_LAST_WORDS)

    def _step(self) -> None:
        child, terminal, keys, sender = self._child, self._terminal, self._keys, self._sender
        # While the terminal is behind we read no output, and so hold the child back.
        readers = [self._controls.fd, terminal.input_fd] + [child.fd] * (not terminal.backlog)
        writers = [terminal.output_fd] * bool(terminal.backlog) + [child.fd] * sender.is_blocked
        readable, writable, _ = select.select(readers, writers, [], self._timeout())
        if terminal.output_fd in writable:
            terminal.write()
        if child.fd in readable:
            self._relay_output()
        elif self._options.polling and not keys.is_holding:
            keys.follow_child()
        if terminal.input_fd in readable:
            self._controls.collect()  # a signal sent before the keys can be noted after select
        if self._controls.fd in readable or self._controls.received:
            self._controls.act_on_signals()
            readable = select.select([terminal.input_fd], [], [], 0)[0]  # a shell may have read
        if terminal.input_fd in readable and child.status is None:
            self._may_postpone = False
            self._controls.route_keys(terminal.read())
        self._meet_deadlines()
        if self._options.mirror_arguments:
            with suppress(OSError):
                processes.mirror_arguments(child.pid)

    def _relay_output(self, limit: int = _BATCH) -> None:
        output = self._sender.secret_echo.removed_from(self._child.read(limit))
        self._may_postpone = True
        if not output:
            return
        self._parts.clues.hear(output)  # first, because a password prompt in it bears on the mode
        mode = self._parts.policy.mode()
        self._screen.output(output, mode == DIRECT)
        if not self._keys.is_holding:
            self._keys.follow_child(mode)

    def _timeout(self) -> float | None:
        keys, sender, now = self._keys, self._sender, time.monotonic()
        repaint = self._next_paint if self._may_postpone else None
        deadlines = (keys.deadline, self._screen.cook_deadline, repaint)
        waits = [max(deadline - now, 0) for deadline in deadlines if deadline is not None]
        if (keys.is_holding or sender.has_queue) and not sender.is_blocked:
            waits.append(sender.next_look)
        if self._options.polling:
            waits.append(max(self._options.wait_before_prompt.seconds, 0.001))
        return 0 if self._controls.received else min(waits, default=None)

    def _meet_deadlines(self) -> None:
        keys, screen, now = self._keys, self._screen, time.monotonic()
        if keys.is_holding:
            keys.advance()
        elif keys.deadline is not None and keys.deadline <= now:
            keys.expire()
        if screen.cook_deadline is not None and screen.cook_deadline <= now:
            if keys.is_direct:
                screen.uncook()
            else:
                screen.cook()

    def _paint(self) -> None:
        keys, display = self._keys, self._screen.display
        display.set_modes(not keys.is_direct, keys.is_direct and self._parts.clues.wants_paste)
        start = time.monotonic()
        self._may_postpone &= start < self._next_paint
        if keys.is_direct:
            display.hide()
        elif not self._may_postpone:
            keys.show()
            self._next_paint = start + min(
                (time.monotonic() - start) / _PAINTING_SHARE, _LONGEST_DELAY
            )
        self._screen.flush()
