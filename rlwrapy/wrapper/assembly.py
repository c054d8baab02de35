"""Putting a session together from its options, running it, and taking it down."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from .. import Editor, languages
from ..colouring.highlighting import Highlighter
from ..multiline.shared_keys import share_tab
from ..multiline.syntax import Syntax
from ..terminal.abilities import wants_colour
from ..terminal.display import Display, bind_tty_keys
from ..terminal.tty import Terminal, TerminalGone
from ..text import PASTE_MODE, decode, encode
from .editing import added_commands
from .editing.audience import Audience
from .editing.commands import RlwrapCommands
from .editing.completing import WrapperCompleter
from .editing.features import install_features
from .editing.hints import show_hint
from .editing.keeping import Keeping
from .editing.log import Log
from .editing.passwords import PasswordWatch
from .editing.remembering import Remembering
from .extensions.hooks import FilterError, Hooks
from .extensions.session import Session
from .launch import Launched
from .relay.delivery.doubts import Trust
from .relay.events import AT_WORK
from .relay.output.screen import Screen
from .relay.relay import Relay
from .relay.rescue import Rescued
from .settings.options import Options
from .system.background import Background
from .system.filter_host import FilterHost
from .system.jobs import Jobs
from .system.logfile import LogFile
from .system.loop import Loop
from .system.processes import Processes
from .system.signals import Signals

_STUCK_TERMINAL = 1.0


class Assembly:
    """Makes the pieces of a session, and gives each what it uses."""

    def __init__(
        self,
        options: Options,
        launched: Launched,
        processes: Processes,
        terminal: Terminal,
        signals: Signals,
    ) -> None:
        child, self._live_fd = launched
        self._options, self._child, self._processes = options, child, processes
        self._terminal = terminal
        self._signals = signals
        is_piped = terminal.is_shared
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
            trace=self._open_debug_log(),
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
        """Run until the child exits. Returns an exit status of our own if a filter has failed."""
        with ExitStack() as cleanup:
            cleanup.push(self._restore_terminal)
            try:
                self._jobs.wait_for_foreground(may_show_output=not self._has_output_readers)
                typed_early = self._terminal.finished_lines()
                self._jobs.take_terminal()
                self._set_up(cleanup.callback)
                self._loop.run(typed_early)
            except FilterError as error:
                self._hooks.clear()
                self._relay.finish(time.monotonic())
                self._screen.fail(str(error))
                return 1
        return None

    def rescue(self) -> Rescued:
        """Gather what was under way when `run` raised. Any part may be broken, and is skipped."""
        display = self._screen.display
        rescued = Rescued(may_hold_secret=True)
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

        preload(self._processes)

    def _open_debug_log(self) -> Callable[[str], None] | None:
        if self._options.debug_log is None:
            return None
        from .system.debug_log import DebugLog

        log = DebugLog(self._options.debug_log, self._screen.warn)
        log.describe_session(self._options, self._processes, self._terminal.size(os.environ))
        return log.write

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
        if is_asked and not self._processes.can_mirror_arguments:
            screen.warn("-U needs Linux: ps still shows the command's arguments")
        if options.mirror_arguments:
            self._loop.after_step.append(partial(self._processes.mirror_arguments, self._child.pid))
        if options.share_history:
            self._loop.before_keys.append(self._catch_up_with_history)
        self._add_commands()
        self._background.when_idle(self._preload)
        self._background.when_idle(self._completer.read_bundled_words)
        if options.highlight and wants_colour(os.environ):
            self._add_colours(options.highlight)
        has_names = options.language in languages.WITH_NAMES and not options.plain
        if has_names:
            self._add_names(at_end)
        if options.hints and (has_names or options.plugin):
            editor.hooks.redisplay.append(partial(show_hint, self._hooks))
        if options.plugin:  # before the inputrc, which may bind their commands
            self._load_plugins()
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
        self._keeping.log = log = Log(LogFile(path, self._screen.warn).write)
        self._screen.listeners.append(log.write)
        if self._options.forget_passwords:
            watch = PasswordWatch(self._options.language)
            self._hooks.input.append(partial(log.conceal_passwords, watch))
        at_end(log.finish)
        at_end(partial(self._relay.entries.settle, Trust.DOUBTFUL))  # if the terminal has gone

    def _add_commands(self) -> None:
        added_commands.add_rlwraps_commands(self._editor, self._rlwraps_commands())
        install_features(
            self._editor,
            self._options,
            self._remembering,
            forget_words=partial(self._completer.forget_words, self._editor.history),
            may_continue=self._may_continue,
        )
        if not self._options.plain:
            added_commands.add_clipboard_command(self._editor, self._screen.display.write)
        if self._options.hints or not self._options.plain:
            added_commands.add_documentation_command(self._editor, self._hooks)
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

    def _rlwraps_commands(self) -> RlwrapCommands:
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

    def _load_plugins(self) -> None:
        from .extensions import plugins

        session = Session(
            self._editor,
            self._options.command,
            self._hooks,
            directory=self._child.directory,
            print=self._background.from_any_thread(self._screen.print),
            send=self._background.from_any_thread(self._relay.send),
            add_words=self._background.from_any_thread(self._completer.words.add),
        )
        self._background.when_idle(partial(plugins.preload_bundled, self._options.plugin))
        for path in self._options.plugin:
            with self._jobs.interruptible(), self._noting_line_hooks(plugins.is_bundled(path)):
                plugins.load_plugin(path, session, self._hooks, self._screen.complain)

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

        child, environment = self._child, self._processes.original_environment()
        process = FilterProcess(
            self._options, environment, child.pid, child.fd, self._terminal.input_fd
        )
        host = FilterHost(child, self._terminal, self._signals, self._jobs)
        running = Filter(process, host, self._screen, self._editor, self._completer)
        at_end(running.close)
        with self._noting_line_hooks():
            running.introduce(self._hooks, self._relay.send)
