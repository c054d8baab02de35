"""Putting a session together from its options, running it, and taking it down."""

import gc
import os
import signal
from collections.abc import Callable
from contextlib import ExitStack, suppress

from .. import Editor
from ..extras import expansion, multiline, on_demand, suggestions
from ..terminal.display import Display, bind_tty_keys
from ..terminal.tty import Terminal, TerminalGone
from ..text import decode
from . import processes
from .child import Child
from .clues import Clues
from .commands import RlwrapCommands
from .completing import WrapperCompleter
from .controls import Controls
from .hooks import FilterError, Hooks
from .keys import Keys
from .options import Options
from .policy import Policy
from .relay import Relay
from .remembering import Remembering
from .screen import Screen
from .sender import Sender

_STUCK_TERMINAL = 1.0


class Parts:
    """The pieces of one session, for those that work with several others."""

    remembering: Remembering

    def __init__(self, options: Options, child: Child) -> None:
        self.options, self.child, self.hooks = options, child, Hooks()
        self.terminal = Terminal(0, _own_way_to_terminal())
        self.completer = WrapperCompleter(options, child, self.hooks)
        self.editor = Editor(options.name, completer=self.completer)
        self.screen = Screen(
            options, Display(self.editor, self.terminal.size(os.environ)), self.hooks
        )
        self.screen.flush = lambda: self.terminal.show(self.screen.display.take_drawing())
        self.clues = Clues()
        self.policy = Policy(options, child, self.clues)
        self.sender = Sender(options, child, self.clues)
        self.keys = Keys(self)
        self.controls = Controls(self)


def _own_way_to_terminal() -> int:
    """A descriptor that works when stdout is redirected, and is non-blocking for us alone."""
    flags = os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY
    with suppress(OSError):
        return os.open(os.ttyname(0), flags)
    with suppress(OSError):  # after su, the device is another user's
        return os.open("/dev/tty", flags)
    return os.dup(0)


def wrap(options: Options, child: Child) -> int:
    """Run the session. Returns the child's exit status, or its fatal signal negated."""
    parts = Parts(options, child)
    status = None
    with suppress(TerminalGone), ExitStack() as cleanup:
        cleanup.callback(_restore_terminal, parts)
        try:
            parts.controls.wait_for_foreground()
            typed_early = parts.terminal.finished_lines()
            parts.controls.take_terminal()
            _set_up(parts, cleanup.callback)
            gc.freeze()
            gc.enable()
            Relay(parts).run(typed_early)
        except FilterError as error:
            parts.keys.leave_line_on_screen()
            parts.screen.fail(str(error))
            status = 1
    if child.status is None:
        child.hang_up()
    return status or _final_status(child)


def _restore_terminal(parts: Parts) -> None:
    try:
        parts.screen.uncook()
    finally:
        is_calm = parts.child.status is not None and parts.child.status >= 0
        parts.controls.release_terminal(None if is_calm else _STUCK_TERMINAL)


def _final_status(child: Child) -> int:
    if child.status is not None:
        return child.status
    for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
        signal.signal(number, lambda number, _: child.send_signal(number))
    return os.waitstatus_to_exitcode(os.waitpid(child.pid, 0)[1])


def _set_up(parts: Parts, at_end: Callable[[Callable[[], None]], object]) -> None:
    options, editor, screen = parts.options, parts.editor, parts.screen
    if options.renice:
        os.nice(1)
    if options.mirror_arguments and not processes.HAS_PROC:
        screen.warn("-U needs Linux: ps still shows the command's arguments")
    _add_commands(parts)
    for path in options.plugin:  # before the inputrc, which may bind their commands
        from .plugins import load_plugin

        with parts.controls.interruptible():
            load_plugin(path, parts)
    _apply_inputrc(parts)
    parts.remembering = Remembering(options, editor, screen.warn)
    parts.remembering.load()
    at_end(parts.remembering.close)
    with parts.controls.interruptible():  # a list may be a pipe that never ends
        parts.completer.load_words(editor.history, screen.warn)
    if options.remember:
        screen.listeners.append(lambda data: parts.completer.words.hear(decode(data)))
    if options.logfile is not None:
        from .logfile import Log

        screen.listeners.append(Log(options.logfile, screen.warn).write)
    editor.start("", options.pre_given or "")
    if options.filter is not None:
        from .filters import Filter

        at_end((running := Filter(parts)).close)
        running.introduce()


def _apply_inputrc(parts: Parts) -> None:
    editor = parts.editor
    for problem in editor.read_inputrc():
        parts.screen.warn(problem)
    bind_tty_keys(editor, parts.terminal.original)
    parts.sender.bound_keys = bytes(
        {ord(keys[0]) for keys in editor.keymap if " " <= keys[0] <= "~"}
    )


def _add_commands(parts: Parts) -> None:
    options, editor = parts.options, parts.editor
    editor.settings.blink_matching_paren = True
    RlwrapCommands(parts).install(editor)
    quotes = options.quote_characters
    expansion.install(editor, options.history_expansion, quotes, parts.keys.is_pasting_lines)
    if options.suggest:
        suggestions.install(editor)
    if not options.plain or options.continue_:
        multiline.install(editor)
    if options.continue_:
        multiline.install_continuation(editor, options.continue_, quotes)
    if not options.plain:
        on_demand.install(editor)
    if options.menu:
        on_demand.put_menu_on_tab(editor)
    parts.completer.tab_without_a_source(editor)
