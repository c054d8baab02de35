"""Adding to the editor the features that the options ask for."""

from collections.abc import Callable

from ...editor.editor import Editor
from ...features import autosuggest
from ...features.completion_menu import completion_menu
from ...features.history_expansion import HistoryExpansion
from ...features.multiline import continuation, history_keys
from ...features.multiline.bracket_marks import mark_partner
from ...features.multiline.pairs import Pairs
from ...features.multiline.syntax import Syntax
from ..config.options import Options
from ..storage.history_store import HistoryStore
from . import default_keys


def install_features(
    editor: Editor,
    options: Options,
    history_store: HistoryStore,
    *,
    forget_words: Callable[[str], None],
    may_continue: Callable[[], bool],
) -> None:
    def forget(entry: str) -> str | None:
        problem = history_store.forget(entry)
        forget_words(entry)
        return problem

    syntax = editor.memory(Syntax)
    syntax.name = options.language
    syntax.quotes = options.values.get(Options.quote_characters)
    editor.settings.blink_matching_paren = options.plain or syntax.name is None
    expanding = HistoryExpansion(
        editor,
        options.history_expansion,
        is_own_entry=history_store.was_entered,
        numbered=history_store.numbered,
        recent=history_store.own_entry if options.share_history else None,
        # To Readline, a paste without brackets is typing.
        expands_bursts=options.plain and options.history_expansion == "gnu",
    )
    expanding.install()
    if options.suggest:
        autosuggest.install(editor)
    if not options.plain:
        editor.code_of = syntax.code_of
        default_keys.add_extra_commands(editor)
    if not options.plain and options.language:
        editor.hooks.redisplay.append(mark_partner)
        editor.bind_extra("M-^T", "transpose-expressions", "emacs")  # for the shell's words
    editor.remove_entry = forget
    default_keys.add_forget_command(editor, with_keys=not options.plain)
    if not options.plain or options.continue_:
        default_keys.add_new_line_commands(editor)
        history_keys.share_history_keys(editor)
    if options.pairs:
        editor.memory(Pairs).install(editor)
    if options.continue_:
        continuation.install(editor, expanding.may_send, may_continue)
    if options.menu:
        editor.add_command("complete", completion_menu)
