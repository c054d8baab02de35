"""Adding to the editor the extras that the options ask for."""

from collections.abc import Callable

from ... import Editor
from ...multiline import brackets, lines
from ...multiline.syntax import Syntax
from ...recalling import forgetting, suggestions
from ...recalling.expansion import Expanding
from ..settings.options import Options
from . import on_demand
from .remembering import Remembering


def install_features(
    editor: Editor,
    options: Options,
    remembering: Remembering,
    *,
    forget_words: Callable[[str], None],
    may_continue: Callable[[], bool],
) -> None:
    def forget(entry: str) -> str | None:
        problem = remembering.forget(entry)
        forget_words(entry)
        return problem

    syntax = editor.memory(Syntax)
    syntax.name = options.language
    syntax.quotes = options.values.get(Options.quote_characters)
    editor.settings.blink_matching_paren = options.plain or syntax.name is None
    expanding = Expanding(
        editor,
        options.history_expansion,
        is_own_entry=remembering.was_entered,
        numbered=remembering.numbered,
        recent=remembering.own_entry if options.share_history else None,
        # To Readline, a paste without brackets is typing.
        expands_bursts=options.plain and options.history_expansion == "gnu",
    )
    expanding.install()
    if options.suggest:
        suggestions.install(editor)
    if not options.plain:
        on_demand.install(editor)
        lines.install_line_keys(editor)
        brackets.install(editor)
    forgetting.install(editor, forget, binds_keys=not options.plain)
    if not options.plain or options.continue_:
        lines.install(editor)
    if options.pairs:
        from ...multiline.pairs import Pairs

        editor.memory(Pairs).install(editor)
    if options.continue_:
        from ...multiline import continuing

        continuing.install(editor, expanding.may_send, may_continue)
    if options.menu:
        on_demand.put_menu_on_tab(editor)
