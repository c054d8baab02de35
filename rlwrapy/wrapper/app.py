"""Putting a session together from its options, running it, and taking it down."""

import os
import time
from collections.abc import Callable
from contextlib import ExitStack, nullcontext, suppress
from functools import partial

from .. import languages
from ..features.highlight.highlighter import Highlighter
from ..features.multiline.syntax import Syntax
from ..features.signature_help import show_hint
from ..render.display import bind_tty_keys
from ..terminal.capabilities import wants_colour
from ..terminal.tty import Terminal, TerminalGone
from ..text import PASTE_MODE, encode
from .config.options import Options
from .core import SessionCore
from .extensions.hooks import FilterError
from .extensions.session import Session
from .launch import LaunchResult
from .process.background_tasks import BackgroundTasks
from .process.filter_host import FilterHost
from .process.inspection import ProcessInspector
from .process.job_control import JobControl
from .process.loop import Loop
from .process.signals import SignalQueue
from .relay.rescue import RescuedIO

_STUCK_TERMINAL = 1.0


class App:
    """Joins the session's core to the terminal, the child, the loop and the user's extensions."""

    def __init__(
        self,
        options: Options,
        launched: LaunchResult,
        inspector: ProcessInspector,
        terminal: Terminal,
        signals: SignalQueue,
        trace: Callable[[str], None] | None,
    ) -> None:
        child, self._live_fd = launched
        self._options = options
        self._child = child
        self._inspector = inspector
        self._terminal = terminal
        self._signals = signals
        self._core = core = SessionCore(
            options,
            child,
            os.environ,
            terminal.size(os.environ),
            time.monotonic(),
            is_output_piped=terminal.is_shared,
            trace=trace,
        )
        self._hooks = core.hooks
        self._completer = core.completer
        self._editor = core.editor
        self._screen = core.screen
        self._history_store = core.history_store
        self._relay = core.relay
        self._jobs = JobControl(child, terminal, signals, core.screen, core.relay, trace)
        self._background = BackgroundTasks(core.screen.warn)
        self._loop = Loop(
            options,
            core.relay,
            child,
            terminal,
            signals,
            self._jobs,
            self._background,
            core.history_store.save,
        )

    def run(self) -> int | None:
        """Run until the child exits. Returns an exit status of our own if a filter has failed."""
        with ExitStack() as cleanup:
            cleanup.push(self._restore_terminal)
            try:
                if self._terminal.is_in_background:  # the first paint may be a long way off
                    self._import_everything()
                self._jobs.wait_for_foreground(may_show_output=not self._has_output_readers)
                self._loop.unread_keys = self._terminal.finished_lines()
                self._jobs.take_terminal()
                self._set_up(cleanup.callback)
                self._loop.run()
            except FilterError as error:
                self._hooks.clear()
                self._relay.finish(time.monotonic())
                self._screen.fail(str(error))
                return 1
        return None

    def rescue(self) -> RescuedIO:
        """Gather what was under way when `run` raised. Any part may be broken, and is skipped."""
        display = self._screen.display
        rescued = RescuedIO(may_hold_secret=True)
        with suppress(Exception):
            rescued = self._relay.rescue_input(self._loop.unread_keys)
        codes = b"" if display.is_dumb else encode(PASTE_MODE[1])
        with suppress(Exception):
            display.take_drawing()  # it may be half drawn
            display.set_modes(editing=False, paste_anyway=self._relay.child_wants_paste)
            self._screen.features.leave()
            codes = display.take_drawing().data
        output = self._loop.unshown_output
        with suppress(Exception):
            output = output or encode(self._screen.childs_prompt)
        return rescued._replace(terminal_codes=codes, output=output)

    def _preload(self) -> None:
        from .preload import preload

        preload(self._inspector)

    def _import_everything(self) -> None:
        from .preload_all import load_colours

        load_colours(self._options)
        self._preload()
        self._completer.read_bundled_words()

    @property
    def _has_output_readers(self) -> bool:
        """They must miss none of it, and are set up only once we have the terminal."""
        options = self._options
        return bool(options.plugin or options.filter or options.logfile or options.remember)

    def _catch_up_with_history(self) -> None:
        """Not while the user is somewhere in the list: the entries must keep their places."""
        if not (self._editor.recall.in_history or self._editor.is_in_command):
            for entry in self._history_store.catch_up():
                self._completer.forget_words(self._editor.history, entry)

    def _add_colours(self, language: str) -> None:
        is_users = self._options.is_on_by_user(Options.highlight)
        highlighter = Highlighter(
            language,
            self._options.highlight_style,
            os.environ,
            is_code=lambda: is_users or not self._core.is_data(),
        )
        highlighter.install(self._editor)
        self._screen.colours_of = highlighter.colours_of_line
        self._background.when_idle(highlighter.load)

    def _add_names(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        from .sources import symbols

        child_state, hooks = self._relay.child_state, self._hooks
        names = symbols.SymbolCompleter(
            self._options,
            self._editor.memory(Syntax),
            self._background,
            self._child.directory,
            self._inspector.original_environment,
            self._live_fd,
        )

        def look_for_prompt() -> None:
            if not child_state.rules.passes_keys and self._relay.prompts.is_at_repl_prompt:
                names.note_prompt()

        at_end(names.close)
        self._loop.after_step.append(look_for_prompt)
        self._completer.known_names = names.matches
        hooks.input.append(names.note_entry)
        hooks.hint.append(names.hint)
        hooks.doc.append(names.doc)
        if self._options.language in symbols.LANGUAGES_THAT_PRINT_DEFINITIONS:
            self._screen.listeners.append(names.note_output)

    def _restore_terminal(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, Exception) and not isinstance(error, TerminalGone):
            return  # after a bug, the plain relay keeps the terminal
        try:
            self._screen.uncook()
        finally:
            is_calm = self._child.returncode is not None and self._child.returncode >= 0
            self._jobs.release_terminal(None if is_calm else _STUCK_TERMINAL, is_for_good=True)

    def _set_up(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        options, editor, screen = self._options, self._editor, self._screen
        if options.renice:
            os.nice(1)
        is_asked = options.mirror_arguments and not options.is_from_profile(
            Options.mirror_arguments
        )
        if is_asked and not self._inspector.can_mirror_arguments:
            screen.warn("-U needs Linux: ps still shows the command's arguments")
        if options.mirror_arguments:
            self._loop.after_step.append(partial(self._inspector.mirror_arguments, self._child.pid))
        if options.share_history:
            self._loop.before_keys.append(self._catch_up_with_history)
        self._core.add_commands(self._jobs.terminal_lent)
        self._background.when_idle(self._preload)
        self._background.when_idle(self._completer.read_bundled_words)
        if options.highlight and wants_colour(os.environ):
            self._add_colours(options.highlight)
        has_names = options.language in languages.WITH_NAMES and not options.plain
        if has_names:
            self._add_names(at_end)
        if options.hints and (has_names or options.plugin):
            editor.hooks.redisplay.append(partial(show_hint, self._hooks.hint))
        if options.plugin:  # before the inputrc, which may bind their commands
            self._load_plugins()
        self._apply_inputrc()
        self._history_store.load()
        at_end(self._history_store.close)
        with self._jobs.interruptible():  # a list may be a pipe that never ends
            self._completer.load_words(editor.history, screen.warn)
        at_end(self._core.close_log)
        self._core.start()
        if options.filter is not None:
            self._start_filter(at_end)

    def _load_plugins(self) -> None:
        from .extensions import plugins

        session = Session(
            self._editor,
            self._options.command,
            self._hooks,
            directory=self._child.directory,
            print=self._background.from_any_thread(self._screen.print),
            send=self._background.from_any_thread(self._relay.send),
            add_words=self._background.from_any_thread(self._completer.add_users_words),
        )
        self._background.when_idle(partial(plugins.preload_bundled, self._options.plugin))
        for path in self._options.plugin:
            noting = nullcontext() if plugins.is_bundled(path) else self._core.adding_users_hooks()
            with self._jobs.interruptible(), noting:
                plugins.load_plugin(path, session, self._hooks, self._screen.complain)

    def _apply_inputrc(self) -> None:
        editor = self._editor
        for problem in editor.read_inputrc():
            self._screen.warn(problem)
        bind_tty_keys(editor, self._terminal.original)
        self._relay.beware_of_keys("".join({k[0] for k in editor.keymap if " " <= k[0] <= "~"}))

    def _start_filter(self, at_end: Callable[[Callable[[], None]], object]) -> None:
        from .extensions.filter_process import FilterProcess
        from .extensions.filters import Filter

        child, environment = self._child, self._inspector.original_environment()
        process = FilterProcess(
            self._options, environment, child.pid, child.fd, self._terminal.input_fd
        )
        host = FilterHost(child, self._terminal, self._signals, self._jobs)
        running = Filter(process, host, self._screen, self._editor, self._completer)
        at_end(running.close)
        with self._core.adding_users_hooks():
            running.introduce(self._hooks, self._relay.send)
