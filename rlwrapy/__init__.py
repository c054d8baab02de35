"""rlwrapy offers line editing, history and completion in pure Python, as GNU Readline does.

The public API is the names in `__all__` and the module `rlwrapy.readline`; docs/api.md lists their
members. Everything else is internal.
"""

# This module imports nothing, not even typing: it runs before the command has set aside a
# PYTHONPATH that may hide the standard library.
TYPE_CHECKING = False

__version__ = "0.4.0"

__all__ = [
    "Accepted",
    "Bell",
    "Call",
    "ClearScreen",
    "Completer",
    "Completion",
    "Console",
    "Editor",
    "EndOfInput",
    "Entry",
    "Expander",
    "ExpansionError",
    "History",
    "HistoryFile",
    "Keymap",
    "LimitError",
    "Macro",
    "Output",
    "Redraw",
    "Session",
    "View",
    "__version__",
]

if TYPE_CHECKING:
    from .completion.completer import Completer, Completion
    from .console.console import Console
    from .editor.editor import Editor
    from .editor.events import Accepted, Bell, ClearScreen, EndOfInput, Output, Redraw
    from .editor.keymap import Keymap, Macro
    from .editor.registry import Call
    from .editor.view import View
    from .history.entries import Entry, History
    from .history.expansion import Expander, ExpansionError
    from .history.file import HistoryFile
    from .limits import LimitError
    from .wrapper.extensions.session import Session
else:
    # Each public name is imported from its module when it is first used.
    _MODULES = {
        "completion.completer": ("Completer", "Completion"),
        "editor.editor": ("Editor",),
        "editor.events": ("Accepted", "Bell", "ClearScreen", "EndOfInput", "Output", "Redraw"),
        "editor.keymap": ("Keymap", "Macro"),
        "editor.registry": ("Call",),
        "editor.view": ("View",),
        "history.entries": ("Entry", "History"),
        "history.expansion": ("Expander", "ExpansionError"),
        "history.file": ("HistoryFile",),
        "limits": ("LimitError",),
        "console.console": ("Console",),
        "wrapper.extensions.session": ("Session",),
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        if name == "readline":
            return import_module(f"{__name__}.readline")
        for module, names in _MODULES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
