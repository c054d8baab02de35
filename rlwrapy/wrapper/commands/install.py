"""This module adds the wrapper's features and commands to its editor, with their default keys.

Keys are written as in `editor.bindings`. They are bound in both emacs and vi modes, unless a keymap
is named in front of them.
"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ...editor.commands.transform import redo
from ...editor.editor import Editor
from ...editor.keynames import control
from ...editor.registry import Command
from ...editor.vi.textobjects import vi_text_object
from ...features import default_keys
from ...features.autosuggest import Autosuggest
from ...features.default_keys import add_with_keys
from ...features.entry_editor import EntryEditor
from ...features.forget_entry import EntryRemover
from ...features.history_expansion import HistoryExpansion
from ...features.multiline.bracket_marks import mark_partner
from ...features.multiline.history_keys import share_history_keys
from ...features.multiline.indentation import Indenter
from ...features.multiline.syntax import Syntax
from ...features.signature_help import SignatureHelp
from ...render.styles import Styles
from ..config.options import Options
from ..storage.history_store import HistoryStore
from .rlwrap import RlwrapCommands

if TYPE_CHECKING:
    from .extra import ExtraCommands

_TEXT_OBJECTS = "wW()b[]{}B<>\"'`e"


def install_features(
    editor: EntryEditor,
    options: Options,
    history_store: HistoryStore,
    syntax: Syntax,
    styles: Styles,
    indenter: Indenter,
    *,
    autosuggest: Autosuggest,
    remover: EntryRemover,
    may_continue: Callable[[], bool],
    extra: Callable[[], "ExtraCommands"],
) -> None:
    """Add the features that the options ask for. Each may wrap a command of an earlier one.

    `extra` is called only when one of its commands is run, so that they can be imported late.
    """
    editor.settings.blink_matching_paren = options.plain or syntax.name is None
    expansion = HistoryExpansion(
        editor,
        options.history_expansion,
        syntax,
        styles,
        is_own_entry=history_store.was_entered,
        numbered=history_store.numbered,
        recent=history_store.own_entry if options.share_history else None,
        # Readline treats text pasted without bracketed paste as typed, so it expands that too.
        expands_bursts=options.plain and options.history_expansion == "gnu",
    )
    expansion.install()
    if options.suggest:
        autosuggest.install(editor)
    if not options.plain:
        _add_extra_commands(editor, syntax, extra)
    if not options.plain and options.language:
        editor.hooks.redisplay.append(partial(mark_partner, syntax))
        default_keys.bind_language_keys(editor)
    # Under --plain these commands have no keys, but an inputrc can bind them.
    bindable: list[tuple[str, Command, str]] = [
        ("forget-history-entry", remover.forget_history_entry, "E[3;2~ ^Xk"),
        ("save-session", lambda editor, call: extra().save_session(editor, call), "^Xs"),
        ("page-output", lambda editor, call: extra().page_output(editor, call), "^Xp"),
        ("indent-entry", indenter.indent_entry, default_keys.INDENT_ENTRY_KEYS),
    ]
    for name, command, keys in bindable:
        add_with_keys(editor, name, command, "" if options.plain else keys)
    if not options.plain or options.continue_:
        default_keys.add_new_line_commands(editor, indenter)
        share_history_keys(editor)
    if options.pairs or options.continue_:
        from ...features.multiline import continuation, pairs

        closing = pairs.Pairs(syntax)
        if options.pairs:
            closing.install(editor)
        if options.continue_:
            continuation.Continuation(
                syntax, indenter, closing, styles, expansion.may_send, may_continue
            ).install(editor)
    if options.menu:
        editor.add_command("complete", lambda editor, call: extra().completion_menu(editor, call))


def _add_extra_commands(
    editor: Editor, syntax: Syntax, extra: Callable[[], "ExtraCommands"]
) -> None:
    """Add the commands that --plain leaves out."""
    default_keys.make_ctrl_x_a_prefix(editor)
    add = partial(add_with_keys, editor)
    default_keys.add_picker_command(
        editor, lambda editor, call: extra().fuzzy_search_history(editor, call)
    )
    add("completion-menu", lambda editor, call: extra().completion_menu(editor, call), "")
    add("copy-entry", lambda editor, call: extra().copy_entry(editor, call), "^Xc")
    add("vi-text-object", vi_text_object, "")
    add("redo", redo, "^X^_ emacs:M-^_ vi-command:g+")
    default_keys.add_entry_commands(editor, syntax)
    objects = (extent + kind for extent in "ia" for kind in _TEXT_OBJECTS)
    editor.keymaps["vi-operator"].update(dict.fromkeys(objects, "vi-text-object"))


def add_documentation_command(editor: Editor, signature_help: SignatureHelp) -> None:
    """Add show-documentation, and bind it to F1, C-x ? and vi's K."""
    keys = "EOP E[11~ E[[A ^X? vi-command:K"  # The first three are F1 on different terminals.
    add_with_keys(editor, "show-documentation", signature_help.show_documentation, keys)


def add_rlwraps_commands(editor: Editor, commands: RlwrapCommands) -> None:
    """Add rlwrap's commands under their rlwrap names, and bind C-o and C-^ as rlwrap does."""
    by_name: dict[str, Command] = {
        "rlwrap-accept-line": commands.accept_line,
        "rlwrap-accept-line-and-forget": commands.accept_line_and_forget,
        "rlwrap-call-editor": commands.call_editor,
        "rlwrap-direct-keypress": commands.direct_keypress,
        "rlwrap-direct-prefix": commands.direct_prefix,
        "rlwrap-hotkey": commands.hotkey,
        "rlwrap-hotkey-without-history": commands.hotkey_without_history,
    }
    for name, command in by_name.items():
        editor.add_command(name, command)
        # Older inputrc files write these names with underscores.
        editor.add_command(name.replace("-", "_"), command)
    for keymap in "emacs", "vi-insert", "vi-command":
        editor.keymaps[keymap][control("o")] = "rlwrap-accept-line-and-forget"
        editor.keymaps[keymap][control("^")] = "rlwrap-call-editor"
