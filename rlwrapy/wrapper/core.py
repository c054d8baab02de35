"""Builds and connects the parts of a session that edit and relay lines.

Nothing here touches the terminal or the child's pty, so the tests and the simulation run on this
very wiring. `app.py` joins it to the real ones.
"""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ..editor.view import no_colours
from ..features.autosuggest import Autosuggest
from ..features.entry_editor import EntryEditor
from ..features.forget_entry import EntryRemover
from ..features.highlight.highlighter import Highlighter
from ..features.multiline.indentation import Indenter
from ..features.multiline.syntax import Reader, Syntax
from ..features.signature_help import Doc, Hint, SignatureHelp
from ..render.display import Display
from ..render.styles import Styles
from ..render.terminal_features import TerminalFeatures
from ..terminal.capabilities import TerminalAnswers, wants_colour
from ..terminal.modes import Modes
from ..text import decode
from .commands import install
from .commands.rlwrap import RlwrapCommands
from .config.options import COMMAND_LINE, Options
from .extensions.hooks import SessionHooks
from .relay.child_observer import ChildObserver
from .relay.events import AT_WORK, Activity
from .relay.observers import Observers
from .relay.output.notices import Notices
from .relay.output.screen import Screen
from .relay.relay import Relay
from .sources.completer import CompletionSource, HookSource, WrapperCompleter
from .sources.factory import SourceFactory
from .sources.tab import TabKey
from .sources.words import WordSource
from .storage.history_scope import project_folder
from .storage.history_store import HistoryStore
from .storage.recorder import EntryRecorder

if TYPE_CHECKING:
    from .commands.extra import ExtraCommands
    from .storage.session_log import SessionLog


class ChildProcess(Protocol):
    """Tells the session about the wrapped command: its first tty modes, activity and folder."""

    first_modes: Modes

    def activity(self) -> Activity: ...
    def directory(self) -> str: ...


class Host(NamedTuple):
    """Holds what a session needs from the system: the environment, the terminal and a clock."""

    environ: Mapping[str, str]
    size: tuple[int, int]  # These are the terminal's rows and columns.
    now: float
    is_output_piped: bool
    when_idle: Callable[[Callable[[], object]], None]  # It runs slow work in the background.
    # This lends the terminal to another program, such as a text editor.
    terminal_lent: Callable[[], AbstractContextManager[int]]
    childs_environment: Callable[[], dict[bytes, bytes]]
    live_fd: int | None = None  # The helper of --live answers on this descriptor.
    trace: Callable[[str], None] | None = None  # It writes to the debug log.


class SessionCore:
    """Makes the editor, the screen, the history, the relay and the sources of completions."""

    def __init__(self, options: Options, child: ChildProcess, host: Host) -> None:
        self._options = options
        self._child = child
        self._host = host
        self._at_close: list[Callable[[], None]] = []
        self.hooks = SessionHooks()
        self.observers = Observers()
        self._watched = ChildObserver(
            options, child.first_modes, child.activity, host.is_output_piped
        )
        self._syntax = Syntax(options.language, options.make_language, self._reader)
        self._indenter = Indenter(self._syntax, is_on=bool(options.continue_))
        self.editor = EntryEditor(options.name, host.environ, self._syntax, options.plain)
        answers = TerminalAnswers()
        self._styles = Styles(host.environ, answers)
        highlighter = self._make_highlighter(answers)
        self.screen = self._make_screen(answers, highlighter)
        self.history_store = HistoryStore(options, self.editor.history, self.screen.warn)
        self.word_source = WordSource(options, self.editor.history)
        self._notices = Notices(self.screen, is_quiet=options.no_warnings)
        self.relay = self._make_relay()
        self._add_commands()
        factory = SourceFactory(
            options, self._syntax, self._watched, self.relay, self.observers, host.when_idle
        )
        self.completer = self._make_completer(factory)
        self._at_close += factory.at_close
        self.editor.completer = self.completer
        if highlighter:
            highlighter.install(self.editor)
        self._add_signature_help(factory.hints, factory.docs)
        if options.history_scope == "project":
            self.history_store.use_scope(project_folder())
        elif options.history_scope == "database":
            self._scope_history_by_database()
        if options.share_history:
            self.observers.before_keys.append(self._catch_up_with_history)

    def close(self) -> None:
        """Finish the log, and stop any helper process."""
        while self._at_close:
            self._at_close.pop()()

    # The screen and the relay

    def _make_highlighter(self, answers: TerminalAnswers) -> Highlighter | None:
        options = self._options
        if not options.highlight or not wants_colour(self._host.environ):
            return None
        is_users = options.is_on_by_user(Options.highlight)
        highlighter = Highlighter(
            options.highlight,
            options.highlight_style,
            self._host.environ,
            answers,
            is_code=lambda: is_users or not self._is_data(),
        )
        self._host.when_idle(highlighter.load)
        return highlighter

    def _make_screen(self, answers: TerminalAnswers, highlighter: Highlighter | None) -> Screen:
        options = self._options
        host = self._host
        display = Display(self.editor, host.size, answers)
        features = TerminalFeatures(
            display,
            answers,
            may_be_reading=lambda: self._child.activity() not in AT_WORK,
            # The terminal's answers would go to a pager behind us, or to whoever reads after -o.
            is_on=not (options.plain or host.is_output_piped or options.one_shot),
            has_marks=options.prompt_marks,
            has_keys=options.filter is None,  # A filter may itself read the terminal.
        )
        colours_of = highlighter.colours_of_line if highlighter else no_colours
        return Screen(
            options,
            display,
            features,
            self._styles,
            colours_of,
            self.hooks,
            self.observers,
            host.now,
        )

    def _make_relay(self) -> Relay:
        options = self._options
        words = self.word_source.words
        self.observers.output.append(self._watched.transcript.note_output)
        if options.remember:
            self.observers.output.append(lambda data: words.on_output(decode(data)))
        notices = self._notices
        recorder = EntryRecorder(options, self.history_store, words, notices, self._open_log())
        return Relay(
            options,
            self.editor,
            self.screen,
            self._syntax,
            self.hooks,
            self.observers,
            self._watched,
            recorder,
            notices,
            self._host.now,
            self._host.trace,
        )

    def _open_log(self) -> "SessionLog | None":
        if self._options.logfile is None:
            return None
        from .storage import log_file, session_log

        file = log_file.LogFile(self._options.logfile, self.screen.warn)
        log = session_log.SessionLog(file.write, self._watched.usual_prompt)
        self.observers.output.append(log.write)
        self._at_close += [file.close, log.finish]
        return log

    # Commands and completion

    def _add_commands(self) -> None:
        rlwraps_commands = RlwrapCommands(
            self._options,
            self.hooks,
            forget_line=self.relay.forget_line,
            send_keys=self.relay.send_keys,
            replace_history=self.history_store.replace,
            terminal_lent=self._host.terminal_lent,
        )
        install.add_rlwraps_commands(self.editor, rlwraps_commands)
        autosuggest = Autosuggest(self._syntax, self._styles)
        remover = EntryRemover(self._remove_entry, autosuggest)
        install.install_features(
            self.editor,
            self._options,
            self.history_store,
            self._syntax,
            self._styles,
            self._indenter,
            autosuggest=autosuggest,
            remover=remover,
            may_continue=self._may_continue,
            extra=cache(partial(self._make_extra_commands, remover)),
        )

    def _make_extra_commands(self, remover: EntryRemover) -> "ExtraCommands":
        from .commands.extra import ExtraCommands

        return ExtraCommands(
            self._options,
            self.screen,
            self.relay,
            self._watched.transcript,
            self.history_store,
            remover,
            self._child.directory,
            self._host.terminal_lent,
        )

    def _make_completer(self, factory: SourceFactory) -> WrapperCompleter:
        options = self._options
        host = self._host
        sources: list[CompletionSource | None] = [  # They are asked in this order.
            factory.rules(is_users=True),
            HookSource(self.hooks),
            factory.sql(self.editor, host.environ, self.screen.complain),
            factory.rules(is_users=False),
            factory.child_editor(),
            factory.symbols(
                self.word_source,
                self._notices,
                self._child.directory,
                host.childs_environment,
                host.live_fd,
            ),
            self.word_source,
        ]
        in_use = list(filter(None, sources))
        completer = WrapperCompleter(options, in_use, self._child.directory, self._is_data)
        indenter = self._indenter if self._tells_code_from_data else None
        tab_key = TabKey(completer, self._syntax, indenter, factory.preparations, self._is_data)
        tab_key.install(self.editor)
        self._host.when_idle(self.word_source.read_bundled_words)
        return completer

    def _add_signature_help(self, own_hints: list[Hint], own_docs: list[Doc]) -> None:
        options = self._options
        hints = [self.hooks.hint, own_hints]
        docs = [self.hooks.doc, own_docs]
        signature_help = SignatureHelp(self._syntax, self._styles, hints, docs)
        if options.hints or not options.plain:
            install.add_documentation_command(self.editor, signature_help)
        if options.hints and (own_hints or options.plugin):
            self.editor.hooks.redisplay.append(signature_help.show_hint)

    # Callbacks that the parts are given

    @property
    def _tells_code_from_data(self) -> bool:
        return not self._options.plain or bool(self._options.continue_)

    def _reader(self) -> Reader:
        return self._watched.prompts.reader if self._tells_code_from_data else Reader.REPL

    def _is_data(self) -> bool:
        """Return True if the line being edited is surely data for a program, and not code.

        Of a program with no language and no prompt patterns, we know too little to say so.
        """
        options = self._options
        is_known = options.language or options.repl_prompt or options.runs_script
        return bool(is_known) and self._syntax.is_data()

    def _may_continue(self) -> bool:
        """Return True if Enter may keep an unfinished entry in the editor, for more lines.

        If only the profile asks for that, it gives way in two cases. A user's hook may be there to
        finish each line, and then it must get them. And if the prompts go down a pipe, we could not
        draw them again in front of an entry's lines.
        """
        if not self._options.is_from_profile(Options.continue_):
            return True
        has_users_hooks = self.hooks.input or self.editor.hooks.accept
        return not (has_users_hooks or self._watched.prompts.are_prompts_unseen)

    def _remove_entry(self, entry: str) -> str | None:
        problem = self.history_store.forget(entry)
        self.word_source.forget(entry)
        return problem

    def _scope_history_by_database(self) -> None:
        """Have the history follow the database that sqlite3 has open."""
        options = self._options
        if not (options.completes_sql or options.name == "sqlite3"):
            if options.settings[Options.history_scope][-1].origin == COMMAND_LINE:
                self.screen.warn("--history-scope=database needs sqlite3; going on without it")
            return
        from ..sqlite.open_database import OpenDatabase

        database = OpenDatabase(options.command, self._child.directory)
        self.history_store.use_scope(database.path)

        def follow(entry: str) -> None:
            if database.follow(entry):
                self.history_store.use_scope(database.path)
                self.history_store.catch_up()

        self.observers.entry.append(follow)

    def _catch_up_with_history(self) -> None:
        """Load the entries that other sessions have stored, unless the user is browsing history."""
        if not (self.editor.recall.in_history or self.editor.is_in_command):
            for entry in self.history_store.catch_up():
                self.word_source.forget(entry)
