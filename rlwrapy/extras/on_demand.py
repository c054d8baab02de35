"""The keys of the extras that most sessions never use. Each is loaded when it is first run."""

from .. import Editor
from ..editor.registry import Command, on_demand

_TEXT_OBJECTS = "wW()b[]{}B<>\"'`e"


def _on_demand(module: str, function: str) -> Command:
    return on_demand(f"{__package__}.{module}", function)


def install(editor: Editor) -> None:
    editor.keymaps["vi-insert"].pop("\x18", None)  # C-x becomes a prefix there too
    editor.add_command("fuzzy-search-history", _on_demand("picker", "fuzzy_search_history"))
    editor.add_command("completion-menu", _on_demand("menu", "completion_menu"))
    editor.add_command("redo", _on_demand("redo", "redo"))
    editor.bind_extra(r"\C-xr", "fuzzy-search-history")
    editor.bind_extra(r"\C-x\C-_", "redo")
    editor.bind_extra(r"\e\C-_", "redo", "emacs")
    editor.bind_extra("g+", "redo", "vi-command")
    editor.add_command("vi-text-object", _on_demand("textobjects", "vi_text_object"))
    objects = (extent + kind for extent in "ia" for kind in _TEXT_OBJECTS)
    editor.keymaps["vi-operator"].update(dict.fromkeys(objects, "vi-text-object"))


def put_menu_on_tab(editor: Editor) -> None:
    editor.add_command("complete", _on_demand("menu", "completion_menu"))
