"""The parts of a session that edit and relay lines, wired together.

Nothing here touches the terminal or a process, so the simulation runs on this very wiring.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Protocol

from ..editor.editor import Editor
from ..features.multiline.history_keys import share_tab
from ..features.multiline.syntax import Syntax
from ..render.display import Display
from ..terminal.modes import Modes
from ..text import decode
from .commands import default_keys
from .commands.install import install_features
from .commands.rlwrap import RlwrapCommands
from .config.options import Options
from .extensions.hooks import SessionHooks
from .relay.child_observer import ChildObserver
from .relay.events import AT_WORK, Activity
from .relay.output.notices import Notices
from .relay.output.screen import Screen
from .relay.relay import Relay
from .sources.completer import WrapperCompleter
from .storage.history_store import HistoryStore
from .storage.log_file import LogFile
from .storage.password_statements import PasswordStatementFinder
from .storage.recorder import EntryRecorder
from .storage.session_log import SessionLog


class ChildProcess(Protocol):
    """What the core needs to know of the wrapped command."""

    first_modes: Modes

    def activity(self) -> Activity: ...
    def directory(self) -> str: ...


class SessionCore:
    """Makes the editor, the screen, the history and the relay. Call `add_commands` next."""

    def __init__(
        self,
        options: Options,
        child: ChildProcess,
        environ: Mapping[str, str],
        size: tuple[int, int],
        now: float,
        *,
        is_output_piped: bool,
        trace: Callable[[str], None] | None = None,
    ) -> None:
        self._options = options
        self._observer = ChildObserver(options, child.first_modes, child.activity, is_output_piped)
        self._has_users_line_hooks = False
        self.hooks = SessionHooks()
        self.completer = WrapperCompleter(options, child.directory, self.hooks, self.is_data)
        self.editor = Editor(options.name, completer=self.completer, environ=environ)
        self.screen = screen = Screen(options, Display(self.editor, size), self.hooks, now)
        # The terminal's answers would go to a pager behind us, or to whoever reads after -o.
        screen.features.is_on &= not (is_output_piped or options.one_shot)
        screen.features.may_be_reading = lambda: child.activity() not in AT_WORK
        screen.features.has_keys = options.filter is None  # which may itself read the terminal
        self.history_store = HistoryStore(options, self.editor.history, screen.warn)
        self._log_file = LogFile(options.logfile, screen.warn) if options.logfile else None
        self.log = (
            SessionLog(self._log_file.write, self._observer.usual_prompt)
            if self._log_file
            else None
        )
        notices = Notices(screen, is_quiet=options.no_warnings)
        recorder = EntryRecorder(
            options, self.history_store, self.completer.words, notices, self.log
        )
        self.relay = Relay(
            options, self.editor, screen, self.hooks, self._observer, recorder, notices, now, trace
        )

    def close_log(self) -> None:
        if self.log and self._log_file:
            self.log.finish()
            self._log_file.close()

    def is_data(self) -> bool:
        """Whether the line is surely not code. Of a program with no language or prompt patterns,
        we know too little to say so."""
        options = self._options
        is_known = options.language or options.repl_prompt or options.runs_script
        return bool(is_known) and self.editor.memory(Syntax).is_data()

    def add_commands(self, terminal_lent: Callable[[], AbstractContextManager[int]]) -> None:
        """Add the wrapper's commands and features. Do so before plugins and the inputrc."""
        options, editor, relay = self._options, self.editor, self.relay
        rlwraps_commands = RlwrapCommands(
            options,
            self.hooks,
            forget_line=relay.forget_line,
            send_keys=relay.send_keys,
            replace_history=self.history_store.replace,
            terminal_lent=terminal_lent,
        )
        default_keys.add_rlwraps_commands(editor, rlwraps_commands)
        install_features(
            editor,
            options,
            self.history_store,
            forget_words=partial(self.completer.forget_words, editor.history),
            may_continue=self._may_continue,
        )
        if not options.plain:
            default_keys.add_clipboard_command(editor, self.screen.display.write)
        if options.hints or not options.plain:
            default_keys.add_documentation_command(editor, self.hooks)
        if options.child_completion and options.edits_always:
            from .sources.child_editor import ChildEditorSource

            asking = ChildEditorSource(relay.probe)
            asking.install(editor)
            self.completer.childs_matches = asking.matches
        self.completer.tab_without_a_source(editor)
        if not options.plain or options.continue_:
            editor.memory(Syntax).reader = lambda: self._observer.prompts.reader
            share_tab(editor)

    def start(self) -> None:
        """Begin to listen to the output, and start the first line. Plugins come before this."""
        options, screen = self._options, self.screen
        if options.remember:
            screen.listeners.append(lambda data: self.completer.words.on_output(decode(data)))
        if self.log:
            screen.listeners.append(self.log.write)
        if self.log and options.forget_passwords:
            watch = PasswordStatementFinder(options.language)
            self.hooks.input.append(partial(self.log.conceal_passwords, watch))
        self.editor.start("", options.pre_given or "")

    @contextmanager
    def adding_users_hooks(self) -> Iterator[None]:
        """Note the hooks that a user's plugin or filter adds meanwhile."""
        on_input, on_accept = self.hooks.input, self.editor.hooks.accept
        line_hooks = len(on_input) + len(on_accept)
        completion_hooks = len(self.hooks.complete)
        yield
        self._has_users_line_hooks |= len(on_input) + len(on_accept) > line_hooks
        self.completer.has_users_source |= len(self.hooks.complete) > completion_hooks

    def _may_continue(self) -> bool:
        """Whether Enter may hold an unfinished entry, if only the profile has asked for that.

        A user's hook may be there to finish each line, and then it must get them. And if the
        prompts go down a pipe, we could not draw them again in front of an entry's lines.
        """
        if not self._options.is_from_profile(Options.continue_):
            return True
        return not (self._has_users_line_hooks or self._observer.prompts.are_prompts_unseen)
