"""Adding to the editor the extras that the options ask for."""

from collections.abc import Callable

from ... import Editor
from ...extras import forgetting, multiline, on_demand, suggestions
from ...extras.expansion import Expanding
from ..settings.options import Options
from .remembering import Remembering


def install_features(
    editor: Editor,
    options: Options,
    remembering: Remembering,
    *,
    forget_words: Callable[[str], None],
    is_for_another_reader: Callable[[], bool],
) -> None:
    def forget(entry: str) -> str | None:
        problem = remembering.forget(entry)
        forget_words(entry)
        return problem

    editor.settings.blink_matching_paren = True
    quotes = options.quote_characters
    expanding = Expanding(
        editor,
        options.history_expansion,
        quotes,
        is_own_entry=remembering.was_entered,
        numbered=remembering.numbered,
        # To Readline, a paste without brackets is typing.
        expands_bursts=options.plain and options.history_expansion == "gnu",
    )
    expanding.install()
    if options.suggest:
        suggestions.install(editor)
    if not options.plain:
        on_demand.install(editor)
    forgetting.install(editor, forget, binds_keys=not options.plain)
    if not options.plain or options.continue_:
        multiline.install(editor)
    if options.continue_:
        from ...extras import continuing

        continuing.install(
            editor, options.continue_, quotes, expanding.may_send, is_for_another_reader
        )
    if options.menu:
        on_demand.put_menu_on_tab(editor)
