"""The picker, the menu, redo and text objects. Most load when they are first run."""

from ... import Call, Editor
from ...editor.registry import on_demand

_TEXT_OBJECTS = "wW()b[]{}B<>\"'`e"
_MENU = on_demand("rlwrapy.choosing.menu", "completion-menu")


def redo(editor: Editor, call: Call) -> None:
    """Make again the change that was last undone."""
    if not all(editor.line.redo() for _ in range(call.count)):
        editor.ring_bell()


def install(editor: Editor) -> None:
    editor.keymaps["vi-insert"].pop("\x18", None)  # C-x becomes a prefix there too
    for module, name in (
        ("choosing.picker", "fuzzy-search-history"),
        ("editor.vi.textobjects", "vi-text-object"),
    ):
        editor.add_command(name, on_demand(f"rlwrapy.{module}", name))
    editor.add_command("completion-menu", _MENU)
    editor.add_command("redo", redo)
    editor.bind_extra(r"\C-xr", "fuzzy-search-history")
    editor.bind_extra(r"\C-x\C-_", "redo")
    editor.bind_extra(r"\e\C-_", "redo", "emacs")
    editor.bind_extra("g+", "redo", "vi-command")
    objects = (extent + kind for extent in "ia" for kind in _TEXT_OBJECTS)
    editor.keymaps["vi-operator"].update(dict.fromkeys(objects, "vi-text-object"))


def put_menu_on_tab(editor: Editor) -> None:
    editor.add_command("complete", _MENU)
