"""This module adds the features that a `Console`'s keywords ask for to its editor."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from .. import languages
from ..editor.bindings import default_keymaps
from ..editor.editor import Editor
from ..editor.keyboard import Reading
from ..editor.registry import Call, Command, CommandRefused
from ..editor.view import View
from ..features import default_keys
from ..features.autosuggest import Autosuggest
from ..features.completion_menu import completion_menu
from ..features.forget_entry import EntryRemover
from ..features.highlight.highlighter import Highlighter
from ..features.history_picker import fuzzy_search_history
from ..features.multiline.bracket_marks import mark_partner
from ..features.multiline.continuation import Continuation
from ..features.multiline.history_keys import share_history_keys
from ..features.multiline.indentation import Indenter
from ..features.multiline.pairs import Pairs
from ..features.multiline.syntax import Reader, Syntax
from ..languages.source import Source
from ..render.styles import Styles
from ..terminal.capabilities import TerminalAnswers, wants_colour
from .terminal_reader import EchoState

# Pygments has no lexer for Oracle, and its "sqlite3" is for transcripts with prompts in them.
_LEXERS = {"sqlite3": "sql", "oracle": "sql"}


def add_features(
    editor: Editor,
    *,
    highlight: str | None,
    highlight_style: str | None,
    suggest: bool,
    picker: bool,
    menu: bool,
    multiline: str | Callable[[str], bool] | None,
) -> None:
    """Add the features that `Console` describes. Each may wrap a command of an earlier one.

    Raises ValueError for an unknown language or style, before the editor is changed.
    """
    syntax = _make_syntax(multiline, editor.memory(EchoState))
    if highlight is not None:
        _add_colours(editor, highlight, highlight_style)
    styles = Styles(editor.environ, TerminalAnswers())
    autosuggest = Autosuggest(syntax, styles)
    with _keeping_own_bindings(editor), _inert_for_secrets(editor):
        if suggest:
            autosuggest.install(editor)
        if picker:
            remover = EntryRemover(editor.history.discard, autosuggest)
            default_keys.make_ctrl_x_a_prefix(editor)
            default_keys.add_picker_command(editor, partial(fuzzy_search_history, styles, remover))
        if multiline is not None:
            _add_whole_entries(editor, syntax, styles)
        if menu:
            for name in "complete", "completion-menu":
                editor.add_command(name, partial(completion_menu, styles))


def finish_check(multiline: str | Callable[[str], bool]) -> Callable[[str], bool]:
    """Return a function that says whether the lines read from a pipe or file make a whole entry."""
    syntax = _make_syntax(multiline, EchoState())

    def is_finished(text: str) -> bool:
        if not syntax.applies_to(text):
            return True
        if is_whole := syntax.read(text).is_finished:
            syntax.note_sent(text)
        return is_whole

    return is_finished


def _add_colours(editor: Editor, language: str, style: str | None) -> None:
    """Colour the line unless the user wants no colour. The names are checked in either case."""
    if not isinstance(language, str):
        raise TypeError(f"highlight must be the name of a language, not {language!r}")
    lexer = _LEXERS.get(language, language)
    highlighter = Highlighter(lexer, style, editor.environ, TerminalAnswers(), is_code=lambda: True)
    highlighter.load()

    def colour(editor: Editor, view: View) -> None:
        view.colours_of = highlighter.colours_of_line

    if wants_colour(editor.environ):
        editor.hooks.redisplay.insert(0, colour)


def _add_whole_entries(editor: Editor, syntax: Syntax, styles: Styles) -> None:
    """Make Enter continue an unfinished entry, and add the commands that edit several lines."""

    def mark_bracket(editor: Editor, view: View) -> None:
        if syntax.is_at_prompt():
            mark_partner(syntax, editor, view)

    def note_settings(editor: Editor) -> None:
        if syntax.applies_to(editor.line.text):
            syntax.note_sent(editor.line.text)

    editor.edits_by_line = True
    editor.hooks.redisplay.append(mark_bracket)
    editor.hooks.accept.append(note_settings)
    indenter = Indenter(syntax, is_on=True)
    default_keys.make_ctrl_x_a_prefix(editor)
    default_keys.add_entry_commands(editor, syntax)
    default_keys.bind_language_keys(editor)
    default_keys.add_new_line_commands(editor, indenter)
    keys = default_keys.INDENT_ENTRY_KEYS
    default_keys.add_with_keys(editor, "indent-entry", indenter.indent_entry, keys)
    share_history_keys(editor)
    continuation = Continuation(
        syntax, indenter, Pairs(syntax), styles, expand=lambda _: True, is_wanted=lambda: True
    )
    continuation.install(editor)


def _make_syntax(multiline: str | Callable[[str], bool] | None, echo: EchoState) -> Syntax:
    """Return the syntax that `multiline` gives. It treats a secret as data, and never as code."""

    def reader() -> Reader:
        return Reader.PROGRAM if echo.is_secret else Reader.REPL

    if callable(multiline):
        return _ProgramsSyntax(multiline, reader)
    if multiline is not None and multiline not in languages.NAMES:
        choices = ", ".join(sorted(languages.NAMES))
        raise ValueError(f"unknown language {multiline}; give a function, or one of {choices}")
    return Syntax(multiline, partial(languages.named, multiline), reader)


class _ProgramsSource(Source):
    """This source has brackets but no strings, and asks a function whether it is finished."""

    def __init__(self, is_finished: Callable[[str], bool]) -> None:
        super().__init__(languages.named(None, quotes=""))
        self._is_finished = is_finished

    @property
    def is_finished(self) -> bool:
        return not self.text.strip() or self._is_finished(self.text)


class _ProgramsSyntax(Syntax):
    """This is the syntax of a language for which the program says when an entry is finished."""

    def __init__(self, is_finished: Callable[[str], bool], reader: Callable[[], Reader]) -> None:
        source = _ProgramsSource(is_finished)
        super().__init__("the program's own", lambda: source.language, reader)
        self._programs_source = source

    def read(self, text: str) -> Source:
        return self._programs_source.read(text)


@contextmanager
def _keeping_own_bindings(editor: Editor) -> Iterator[None]:
    """After the block, put back each binding that an inputrc or the program had changed."""
    defaults = default_keymaps()
    before = {name: dict(editor.keymaps[name]) for name in ("emacs", "vi-insert", "vi-command")}
    yield
    for name, bindings in before.items():
        keymap = editor.keymaps[name]
        for keys in defaults[name].keys() - bindings.keys():
            keymap.pop(keys, None)
        # Setting a binding also removes any of the features' keys that conflict with it.
        keymap.update(bindings.items() - defaults[name].items())


@contextmanager
def _inert_for_secrets(editor: Editor) -> Iterator[None]:
    """Make each command that the block adds stand aside while a secret is being read.

    The command that it replaced runs then. If there was none, the bell rings.
    """
    before = dict(editor.commands)
    yield
    before.setdefault("accept-or-continue", lambda editor, call: editor.run("accept-line", call))
    for name, command in dict(editor.commands).items():
        if command is not before.get(name):
            editor.add_command(name, partial(_unless_secret, command, before.get(name)))


def _unless_secret(
    command: Command, replaced: Command | None, editor: Editor, call: Call
) -> Reading[None] | None:
    """Run `command` or, if the line is a secret, the command that it `replaced`."""
    if not editor.memory(EchoState).is_secret:
        return command(editor, call)
    if replaced is None:
        raise CommandRefused
    return replaced(editor, call)
