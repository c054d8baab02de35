"""This module makes the sources of completions that only some sessions have."""

from collections.abc import Callable, Mapping

from ... import languages
from ...editor.editor import Editor
from ...features.multiline.syntax import Syntax
from ...features.signature_help import Doc, Hint
from ..config.options import BUNDLED, Options
from ..relay.child_observer import ChildObserver
from ..relay.observers import Observers
from ..relay.output.notices import Notices
from ..relay.relay import Relay
from .completer import CompletionSource
from .tab import Preparation
from .words import WordSource


class SourceFactory:
    """Makes a source, and has it told of the session's events.

    A method returns None if the options do not call for its source. `hints` and `docs` collect the
    sources' providers of signatures and documentation, `preparations` what TAB does first, and
    `at_close` what to call at the end.
    """

    def __init__(
        self,
        options: Options,
        syntax: Syntax,
        watched: ChildObserver,
        relay: Relay,
        observers: Observers,
        when_idle: Callable[[Callable[[], object]], None],
    ) -> None:
        self._options = options
        self._syntax = syntax
        self._watched = watched
        self._relay = relay
        self._observers = observers
        self._when_idle = when_idle
        self.preparations: list[Preparation] = []
        self.hints: list[Hint] = []
        self.docs: list[Doc] = []
        self.at_close: list[Callable[[], None]] = []

    def rules(self, is_users: bool) -> CompletionSource | None:
        """Return the source for the user's completion rules, or for the bundled profile's."""
        rules = [
            each for each in self._options.rules if each.origin.startswith(BUNDLED) != is_users
        ]
        if not rules:
            return None
        from .rules import RuleSource

        return RuleSource(rules, self._options.case_insensitive, serves_data=is_users)

    def sql(
        self, editor: Editor, environ: Mapping[str, str], complain: Callable[[str], None]
    ) -> CompletionSource | None:
        """Return the source for sqlite3. `complain` prints a message about a bug in it."""
        if not self._options.completes_sql:
            return None
        from .sql import SqlSource, load_assistant

        source = SqlSource(
            editor,
            self._syntax,
            self._options.command,
            environ,
            self._when_idle,
            complain,
        )

        def look_for_prompt() -> None:
            if self._watched.prompts.is_at_repl_prompt and not self._relay.has_waiting_lines:
                source.note_prompt()

        self._observers.after_step.append(look_for_prompt)
        self._observers.output.append(source.note_output)
        self._observers.entry.append(source.note_entry)
        self.hints.append(source.hint)
        self.docs.append(source.doc)
        self.preparations.append(source.await_names)
        self._when_idle(load_assistant)
        return source

    def child_editor(self) -> CompletionSource | None:
        """Return the source that asks the child's own line editor."""
        if not (self._options.child_completion and self._options.edits_always):
            return None
        from .child_editor import ChildEditorSource

        source = ChildEditorSource(self._relay.probe, self._syntax)
        self.preparations.append(source.ask)
        return source

    def symbols(
        self,
        word_source: WordSource,
        notices: Notices,
        directory: Callable[[], str],
        childs_environment: Callable[[], dict[bytes, bytes]],
        live_fd: int | None,
    ) -> CompletionSource | None:
        """Return the source for the names that a REPL knows."""
        options = self._options
        if options.language not in languages.WITH_NAMES or options.plain:
            return None
        from . import symbols

        source = symbols.SymbolCompleter(
            options,
            self._syntax,
            word_source,
            self._when_idle,
            directory,
            childs_environment,
            live_fd,
        )

        def look_for_prompt() -> None:
            is_editing = not self._watched.child_state.rules.passes_keys
            if is_editing and self._watched.prompts.is_at_repl_prompt:
                source.note_prompt()
                if advice := source.take_advice():
                    notices.add(advice)

        self._observers.after_step.append(look_for_prompt)
        self._observers.entry.append(source.note_entry)
        if options.language in symbols.LANGUAGES_THAT_PRINT_DEFINITIONS:
            self._observers.output.append(source.note_output)
        self.hints.append(source.hint)
        self.docs.append(source.doc)
        self.at_close.append(source.close)
        return source
