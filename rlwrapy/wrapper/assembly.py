"""Putting a session together from its options, running it, and taking it down."""

import gc
import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from .. import Editor, languages
from ..light_stdlib import signal
from ..multiline.shared_keys import share_tab
from ..multiline.syntax import Syntax
from ..terminal.abilities import wants_colour
from ..terminal.display import Display, bind_tty_keys
from ..terminal.tty import Terminal, TerminalGone
from ..text import decode
from . import quick_imports
from .editing import added_commands
from .editing.audience import Audience
from .editing.completing import WrapperCompleter
from .editing.features import install_features
from .editing.keeping import Keeping
from .editing.remembering import Remembering
from .extensions.hooks import FilterError, Hooks
from .launch import Launched
from .relay.delivery.doubts import Trust
from .relay.events import AT_WORK
from .relay.output.screen import Screen
from .relay.relay import Relay
from .settings.options import Options
from .system.background import Background
from .system.child import Child
from .system.jobs import Jobs
from .system.loop import Loop
from .system.processes import Processes
from .system.signals import Signals

_STUCK_TERMINAL = 1.0


def wrap(options: Options, launched: Launched, processes: Processes) -> int:
    """Run the session. Returns the child's exit status, or its fatal signal negated."""
    status, child = None, launched.child
    child.wait_for_start()
    with suppress(TerminalGone):
        status = _Assembly(options, launched, processes).run()
    if child.status is None:
        child.hang_up()
    return status or _final_status(child)


class _Assembly:
    """Makes the pieces of a session, and gives each what it uses."""

    def __init__(self, options: Options, launched: Launched, processes: Processes) -> None:
        child, self._live_fd = launched
        self._options, self._child, self._processes = options, child, processes
        is_piped = any(map(_is_pipe, (1, 2)))
        self._terminal = terminal = Terminal(0, _own_way_to_terminal(), is_shared=is_piped)
        self._signals = Signals(child.signal_mask)
        self._hooks = hooks = Hooks()
        self._has_users_line_hooks = False
        self._completer = completer = WrapperCompleter(options, child.directory, hooks)
        self._editor = editor = Editor(options.name, completer=completer)
        display = Display(editor, terminal.size(os.environ))
        self._screen = screen = Screen(options, display, hooks, time.monotonic())
        if is_piped:  # a pager behind us would get the answers
            screen.features.is_on = False
        screen.features.may_be_reading = lambda: child.activity() not in AT_WORK
        screen.features.has_keys = options.filter is None  # which may itself read the terminal
        self._remembering = Remembering(options, editor.history, screen.warn)
        self._keeping = Keeping(options, self._remembering, completer.words)
        self._relay = Relay(
            options,
            editor,
            screen,
            hooks,
            child.first_modes,
            self._keeping,
            time.monotonic(),
            is_output_piped=is_piped,
        )
        self._jobs = Jobs(child, terminal, self._signals, screen, self._relay)
        self._background = Background(screen.warn)
        self._loop = Loop(
            options,
            self._relay,
            child,
            terminal,
            self._signals,
            self._jobs,
            self._background,
            self._remembering.save,
        )

    def run(self) -> int | None:
        """A status of our own, if we have failed."""
        with ExitStack() as cleanup:
            cleanup.callback(self._restore_terminal)
            try:
                self._jobs.wait_for_foreground(may_show_output=not self._has_output_readers)
                typed_early = self._terminal.finished_lines()
                self._jobs.take_terminal()
                self._set_up(cleanup.callback)
                gc.freeze()
                gc.enable()
                self._loop.run(typed_early)
            except FilterError as error:
                self._hooks.clear()
                self._relay.finish(time.monotonic())
                self._screen.fail(str(error))
                return 1
        return None

    @property
    def _has_output_readers(self) -> bool:
        """They must miss none of it, and are set up only once we have the terminal."""
        options = self._options
        return bool(options.plugin or options.filter or options.logfile or options.remember)

    def _catch_up_with_history(self) -> None:
        """Not while the user is somewhere in the list: the entries must keep their places."""
        if not (self._editor.recall.in_history or self._editor.is_in_command):
            for entry in self._remembering.catch_up():
                self._completer.forget_words(self._editor.history, entry)

    def _add_colours(self, language: str) -> None:
        from ..colouring.highlighting import Highlighter

        highlighter = Highlighter(language, self._options.highlight_style, os.environ)
        highlighter.install(self._editor)
        self._screen.colours_of = highlighter.colours_of_line
        self._background.when_idle(highlighter.load)

    def _add_names(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        from .editing import naming

        picture, hooks = self._relay.picture, self._hooks
        names = naming.Naming(
            self._options,
            self._editor.memory(Syntax),
            self._background,
            self._child.directory,
            self._processes.original_environment,
            self._live_fd,
        )

        def look_for_prompt() -> None:
            if not picture.rules.passes_keys and picture.is_at_repl_prompt:
                names.note_prompt()

        at_end(names.close)
        self._loop.after_step.append(look_for_prompt)
        self._completer.known_names = names.matches
        hooks.input.append(names.note_entry)
        hooks.hint.append(names.hint)
        hooks.doc.append(names.doc)
        if self._options.language in naming.TELLING_OF_DEFINITIONS:
            self._screen.listeners.append(names.note_output)

    def _restore_terminal(self) -> None:
        try:
            self._screen.uncook()
        finally:
            is_calm = self._child.status is not None and self._child.status >= 0
            self._jobs.release_terminal(None if is_calm else _STUCK_TERMINAL, is_for_good=True)

    def _set_up(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        options, editor, screen = self._options, self._editor, self._screen
        if options.renice:
            os.nice(1)
        is_asked = options.mirror_arguments and not options.is_from_profile(
            Options.mirror_arguments
        )
        if is_asked and not self._processes.can_mirror_arguments:
            screen.warn("-U needs Linux: ps still shows the command's arguments")
        if options.mirror_arguments:
            self._loop.after_step.append(partial(self._processes.mirror_arguments, self._child.pid))
        if options.share_history:
            self._loop.before_keys.append(self._catch_up_with_history)
        self._add_commands()
        if options.highlight and wants_colour(os.environ):
            self._add_colours(options.highlight)
        has_names = options.language in languages.WITH_NAMES and not options.plain
        if has_names:
            self._add_names(at_end)
        if options.hints and (has_names or options.plugin):
            from .editing.hints import show_hint

            editor.hooks.redisplay.append(partial(show_hint, self._hooks))
        quick_imports.stop()  # a plugin may start a thread, and the loop will
        if options.plugin:  # before the inputrc, which may bind their commands
            self._load_plugins(at_end)
        self._apply_inputrc()
        self._remembering.load()
        at_end(self._remembering.close)
        with self._jobs.interruptible():  # a list may be a pipe that never ends
            self._completer.load_words(editor.history, screen.warn)
        if options.remember:
            screen.listeners.append(lambda data: self._completer.words.hear(decode(data)))
        if options.logfile is not None:
            self._start_log(options.logfile, at_end)
        screen.listeners.append(self._keeping.hear)
        editor.start("", options.pre_given or "")
        if options.filter is not None:
            self._start_filter(at_end)

    def _start_log(self, path: str, at_end: Callable[[Callable[[], None]], object]) -> None:
        from .editing.log import Log
        from .editing.passwords import PasswordWatch
        from .system.logfile import LogFile

        self._keeping.log = log = Log(LogFile(path, self._screen.warn).write)
        self._screen.listeners.append(log.write)
        if self._options.forget_passwords:
            watch = PasswordWatch(self._options.language)
            self._hooks.input.append(partial(log.conceal_passwords, watch))
        at_end(log.finish)
        at_end(partial(self._relay.entries.settle, Trust.DOUBTFUL))  # if the terminal has gone

    def _add_commands(self) -> None:
        added_commands.add_rlwraps(self._editor, self._rlwraps_commands)
        install_features(
            self._editor,
            self._options,
            self._remembering,
            forget_words=partial(self._completer.forget_words, self._editor.history),
            may_continue=self._may_continue,
        )
        if not self._options.plain:
            added_commands.add(self._editor, added_commands.CLIPBOARD, self._screen.display.write)
        if self._options.hints or not self._options.plain:
            added_commands.add(self._editor, added_commands.DOCUMENTATION, self._hooks)
        if self._options.child_completion and self._options.edits_always:
            from .editing.child_completion import ChildCompletion

            asking = ChildCompletion(self._relay.consultation)
            asking.install(self._editor)
            self._completer.childs_matches = asking.matches
        self._completer.tab_without_a_source(self._editor)
        syntax = self._editor.memory(Syntax)
        audience = Audience(self._relay.picture, syntax, self._child.activity)
        self._relay.entries.split = audience.split
        if not self._options.plain or self._options.continue_:
            syntax.is_at_prompt = audience.is_repl
            share_tab(self._editor)

    def _rlwraps_commands(self) -> object:
        from .editing.commands import RlwrapCommands

        return RlwrapCommands(
            self._options,
            self._hooks,
            forget_line=self._relay.forget_line,
            send_keys=self._relay.send_keys,
            replace_history=self._remembering.replace,
            terminal_lent=self._jobs.terminal_lent,
        )

    def _may_continue(self) -> bool:
        """A user's hook may be there to finish each line, and then it must get them."""
        return not (self._has_users_line_hooks and self._options.is_from_profile(Options.continue_))

    def _load_plugins(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        from .extensions.plugins import is_bundled, load_plugin
        from .extensions.session import Session

        session = Session(
            self._editor,
            self._options.command,
            self._hooks,
            directory=self._child.directory,
            print=self._background.from_any_thread(self._screen.print),
            send=self._background.from_any_thread(self._relay.send),
            add_words=self._background.from_any_thread(self._completer.words.add),
        )
        if not all(map(is_bundled, self._options.plugin)):
            from .system.leftovers import flush_files_at_exit

            flush_files_at_exit(at_end)
        for path in self._options.plugin:
            with self._jobs.interruptible(), self._noting_line_hooks(is_bundled(path)):
                load_plugin(path, session, self._hooks, self._screen.complain)

    @contextmanager
    def _noting_line_hooks(self, is_ours: bool = False) -> Iterator[None]:
        on_input, on_accept = self._hooks.input, self._editor.hooks.accept
        before = len(on_input) + len(on_accept)
        yield
        if len(on_input) + len(on_accept) > before and not is_ours:
            self._has_users_line_hooks = True

    def _apply_inputrc(self) -> None:
        editor = self._editor
        for problem in editor.read_inputrc():
            self._screen.warn(problem)
        bind_tty_keys(editor, self._terminal.original)
        self._relay.beware_of_keys("".join({k[0] for k in editor.keymap if " " <= k[0] <= "~"}))

    def _start_filter(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        from .extensions.filter_process import FilterProcess
        from .extensions.filters import Filter
        from .system.filter_host import FilterHost

        child, environment = self._child, self._processes.original_environment()
        process = FilterProcess(
            self._options, environment, child.pid, child.fd, self._terminal.input_fd
        )
        host = FilterHost(child, self._terminal, self._signals, self._jobs)
        running = Filter(process, host, self._screen, self._editor, self._completer)
        at_end(running.close)
        with self._noting_line_hooks():
            running.introduce(self._hooks, self._relay.send)


def _is_pipe(fd: int) -> bool:
    with suppress(OSError):
        mode = os.fstat(fd).st_mode
        return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)  # ksh joins a pipeline with sockets
    return False


def _own_way_to_terminal() -> int:
    """A descriptor that works when stdout is redirected, and is non-blocking for us alone."""
    flags = os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY
    with suppress(OSError):
        return os.open(os.ttyname(0), flags)
    with suppress(OSError):  # after su, the device is another user's
        return os.open("/dev/tty", flags)
    return os.dup(0)


def _final_status(child: Child) -> int:
    if child.status is not None:
        return child.status
    for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
        signal.signal(number, lambda number, _: child.send_signal(number))
    return child.wait()
