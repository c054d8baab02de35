"""Adding to the editor the extras that the options ask for."""

from ... import Editor
from ...extras import multiline, on_demand, suggestions
from ...extras.expansion import Expanding
from ..settings.options import Options
from .remembering import Remembering


def install_features(editor: Editor, options: Options, remembering: Remembering) -> None:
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
    if not options.plain or options.continue_:
        multiline.install(editor)
    if options.continue_:
        multiline.install_continuation(editor, options.continue_, quotes, expanding.may_send)
    if options.menu:
        on_demand.put_menu_on_tab(editor)
