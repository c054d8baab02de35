"""This module builds a session from its options, runs it, and cleans up after it."""

import os
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial

from ..render.display import bind_tty_keys
from ..terminal.tty import Terminal, TerminalGone
from ..text import PASTE_MODE, encode
from .config.options import Options
from .core import Host, SessionCore
from .extensions.hooks import FilterError
from .launch import LaunchResult
from .process.background_tasks import BackgroundTasks
from .process.inspection import ProcessInspector
from .process.job_control import JobControl
from .process.loop import Loop
from .process.signals import SignalQueue
from .relay.output.screen import Screen
from .relay.rescue import RescuedIO

# Seconds to wait for the terminal at the end, unless the child has exited normally.
_TERMINAL_TIMEOUT = 1.0


class App:
    """An App connects a session's core to the terminal, the child, the loop and the extensions."""

    def __init__(
        self,
        options: Options,
        launched: LaunchResult,
        inspector: ProcessInspector,
        terminal: Terminal,
        signals: SignalQueue,
        trace: Callable[[str], None] | None,
    ) -> None:
        child = launched.child
        self._options = options
        self._child = child
        self._inspector = inspector
        self._terminal = terminal
        self._signals = signals
        self._background = BackgroundTasks(lambda message: self._screen.warn(message))
        host = Host(
            environ=os.environ,
            size=terminal.size(os.environ),
            now=time.monotonic(),
            is_output_piped=terminal.is_shared,
            when_idle=self._background.when_idle,
            terminal_lent=lambda: self._jobs.terminal_lent(),
            childs_environment=inspector.original_environment,
            live_fd=launched.live_fd,
            trace=trace,
        )
        self._core = SessionCore(options, child, host)
        self._editor = self._core.editor
        self._screen: Screen = self._core.screen
        self._relay = self._core.relay
        self._jobs: JobControl = JobControl(
            child, terminal, signals, self._screen, self._relay, trace
        )
        self._loop = Loop(
            options,
            self._relay,
            child,
            terminal,
            signals,
            self._jobs,
            self._background,
            self._core.observers,
            self._core.history_store.save,
        )

    def run(self) -> int | None:
        """Run the session until the child exits. Return 1 if a filter has failed, else None."""
        with ExitStack() as cleanup:
            cleanup.push(self._restore_terminal)
            try:
                if self._terminal.is_in_background:  # The first paint may be much later.
                    self._import_everything()
                self._jobs.wait_for_foreground(may_show_output=not self._has_output_readers)
                self._loop.unread_keys = self._terminal.finished_lines()
                self._jobs.take_terminal()
                self._set_up(cleanup.callback)
                self._loop.run()
            except FilterError as error:
                self._core.hooks.clear()
                self._relay.finish(time.monotonic())
                self._screen.fail(str(error))
                return 1
        return None

    def rescue(self) -> RescuedIO:
        """Return the input and output that were still pending when `run` raised an exception.

        Any part of the session may be broken by then, so a step that fails is skipped.
        """
        display = self._screen.display
        rescued = RescuedIO(may_hold_secret=True)
        with suppress(Exception):
            rescued = self._relay.rescue_input(self._loop.unread_keys)
        codes = b"" if display.is_dumb else encode(PASTE_MODE[1])
        with suppress(Exception):
            display.take_drawing()  # Discard the pending drawing, which may be incomplete.
            display.set_modes(editing=False, paste_anyway=self._relay.child_wants_paste)
            self._screen.features.leave()
            codes = display.take_drawing().data
        output = self._loop.unshown_output
        with suppress(Exception):
            output = output or encode(self._screen.childs_prompt)
        return rescued._replace(terminal_codes=codes, output=output)

    def _preload(self) -> None:
        """Import the modules that any session may need later."""
        from .preload import preload

        preload(self._inspector)

    def _import_everything(self) -> None:
        """Import every optional feature, and read the bundled word list, ahead of their use."""
        from .preload_all import load_colours

        load_colours(self._options)
        self._preload()
        self._core.word_source.read_bundled_words()

    @property
    def _has_output_readers(self) -> bool:
        """True if a plugin, a filter, the log or --remember needs to see the child's output.

        They must not miss any output, and they are set up only once we have the terminal.
        """
        options = self._options
        return bool(options.plugin or options.filter or options.logfile or options.remember)

    def _restore_terminal(self, kind: object, error: BaseException | None, trace: object) -> None:
        """Restore the prompt and the terminal's modes when `run` ends, unless a bug ended it."""
        if isinstance(error, Exception) and not isinstance(error, TerminalGone):
            return  # After a bug, the plain relay goes on using the terminal.
        try:
            self._screen.uncook()
        finally:
            has_exited = self._child.returncode is not None and self._child.returncode >= 0
            self._jobs.release_terminal(None if has_exited else _TERMINAL_TIMEOUT, is_for_good=True)

    def _set_up(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        """Load the plugins, inputrc, history and word lists, and start the editor and filter.

        `at_end` registers a function to be called when the session ends.
        """
        options = self._options
        editor = self._editor
        screen = self._screen
        if options.renice:
            os.nice(1)
        is_asked = options.mirror_arguments and not options.is_from_profile(
            Options.mirror_arguments
        )
        if is_asked and not self._inspector.can_mirror_arguments:
            screen.warn("-U needs Linux: ps still shows the command's arguments")
        if options.mirror_arguments:
            mirror = partial(self._inspector.mirror_arguments, self._child.pid)
            self._core.observers.after_step.append(mirror)
        self._background.when_idle(self._preload)
        at_end(self._core.close)
        if options.plugin_files:  # Plugins load first, because the inputrc may bind their commands.
            self._load_plugins()
        self._apply_inputrc()
        self._core.history_store.load()
        at_end(self._core.history_store.close)
        with self._jobs.interruptible():  # A word list may be a pipe that never ends.
            self._core.word_source.load(screen.warn)
        editor.start("", options.pre_given or "")
        if options.filter is not None:
            self._start_filter(at_end)

    def _load_plugins(self) -> None:
        from .extensions import plugins, session

        for_plugins = session.Session(
            self._editor,
            self._options.command,
            self._core.hooks,
            directory=self._child.directory,
            print=self._background.from_any_thread(self._screen.print),
            send=self._background.from_any_thread(self._relay.send),
            add_words=self._background.from_any_thread(self._core.word_source.add_users_words),
        )
        for path in self._options.plugin_files:
            with self._jobs.interruptible():
                plugins.load_plugin(path, for_plugins, self._core.hooks, self._screen.complain)

    def _apply_inputrc(self) -> None:
        """Read the inputrc, bind the tty's special keys, and update the relay's bound keys."""
        editor = self._editor
        for problem in editor.read_inputrc():
            self._screen.warn(problem)
        bind_tty_keys(editor, self._terminal.original)
        self._relay.beware_of_keys("".join({k[0] for k in editor.keymap if " " <= k[0] <= "~"}))

    def _start_filter(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        """Start the filter that -z names, and add its hooks to the session."""
        from .extensions import filter_process, filters
        from .process.filter_host import FilterHost

        child = self._child
        environment = self._inspector.original_environment()
        process = filter_process.FilterProcess(
            self._options, environment, child.pid, child.fd, self._terminal.input_fd
        )
        host = FilterHost(child, self._terminal, self._signals, self._jobs)
        core = self._core
        running = filters.Filter(
            process, host, self._screen, self._editor, core.completer, core.word_source
        )
        at_end(running.close)
        running.introduce(core.hooks, self._relay.send)
