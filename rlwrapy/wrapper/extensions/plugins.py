"""This module loads Python plugins, and disables a plugin when it raises an exception."""

from __future__ import annotations

import atexit
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from types import GeneratorType, ModuleType
from typing import Any
from weakref import WeakSet

from ...editor.editor import Editor
from ...editor.keyboard import Reading
from ...editor.registry import Call, Command, CommandFailed, CommandRefused
from ...limits import LimitError
from . import PLUGIN_MODULE_PREFIX
from .hooks import FilterError, SessionHooks
from .session import Session

_PLUGINS_FILES: WeakSet[Any] = WeakSet()
# The other keymaps are views of these.
_KEYMAPS = ("emacs", "vi-insert", "vi-command", "vi-operator")
_TEXT_HOOKS = ("input", "output", "prompt", "history", "doc", "hint")
# A hook that fails returns the value given here for its kind, or else its last argument unchanged.
_AS_IF_ABSENT: dict[str, object] = {"accept": True, "matches": [], "hint": None, "doc": None}


def load_plugin(
    path: str, session: Session, hooks: SessionHooks, complain: Callable[[str], None]
) -> None:
    """Run the plugin file at `path`, and call its `setup(session)`.

    If the plugin raises, during loading or later, all that it added is removed and `complain` is
    called with the cause.
    """
    plugin = _Plugin(path, session.editor, hooks, complain)
    atexit.register(plugin.remove)  # This runs after the plugin's own exit handlers.
    try:
        with plugin.watching():
            module = _run_file(path)
            # Python closes the files in a module at its exit only if the module is still alive
            # then. Left to the garbage collector, a file could be closed before its buffer.
            vars(module)["__rlwrapy_keeps__"] = module, session
            setup = getattr(module, "setup", None)
            if not callable(setup):
                raise TypeError("it defines no setup(session)")
            setup(session)
    except (Exception, SystemExit) as error:
        plugin.disable(error)


def _run_file(path: str) -> ModuleType:
    """Execute the Python file at `path` as a new module, and return the module."""
    name = PLUGIN_MODULE_PREFIX + os.path.splitext(os.path.basename(path))[0]
    # The file is not imported, so no bytecode is written beside it and its folder is not searched
    # for modules.
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = path
    vars(module)["open"] = _open_and_flush_at_exit
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec", dont_inherit=True), vars(module))
    return module


def _open_and_flush_at_exit(*arguments: Any, **named: Any) -> Any:
    """Open a file as `open` does, and have it flushed at exit. Plugins get this as `open`.

    Python itself does not flush a file that a running thread still holds.
    """
    file = open(*arguments, **named)  # noqa: SIM115
    _PLUGINS_FILES.add(file)
    return file


@atexit.register
def _flush_plugins_files() -> None:
    for file in list(_PLUGINS_FILES):
        with suppress(OSError, ValueError):
            if file.writable():
                file.flush()


class _Plugin:
    """A _Plugin tracks what one plugin has added, catches its errors, and can remove it all."""

    def __init__(
        self, path: str, editor: Editor, hooks: SessionHooks, complain: Callable[[str], None]
    ) -> None:
        self._path = path
        self._editor = editor
        self._hooks = hooks
        self._complain = complain
        self._undo: list[Callable[[], object]] = []
        self._is_disabled = False

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Record the hooks, keys, commands and completer that the plugin sets inside this context.

        On leaving the context, its functions are wrapped so that an exception disables the plugin.
        """
        editor = self._editor
        lists = {**vars(self._hooks), **vars(editor.hooks)}
        lengths = {name: len(hooks) for name, hooks in lists.items()}
        tables: list[Any] = [*(editor.keymaps[name] for name in _KEYMAPS), editor.commands.added]
        snapshots = list(map(dict, tables))
        completer = editor.completer
        try:
            yield
        finally:
            for name, hooks in lists.items():
                for index in range(lengths[name], len(hooks)):
                    hooks[index] = self._guard_hook(name, hooks[index])
                    self._undo.append(partial(hooks.remove, hooks[index]))
            for table, before in zip(tables, snapshots, strict=True):
                after = dict(table)
                for key in {*after, *before}:
                    if after.get(key) != before.get(key):
                        self._undo.append(partial(_restore, table, key, before.get(key)))
                        if table is editor.commands.added and key in table:
                            table[key] = self._guard_command(table[key])
            if editor.completer is not completer:
                self._undo.append(partial(setattr, editor, "completer", completer))
                guarded = self._guard_hook("matches", editor.completer.matches)
                vars(editor.completer)["matches"] = guarded

    def remove(self) -> None:
        """Undo all that the plugin added. This closes any file that only its hooks refer to."""
        undos, self._undo = self._undo, []
        for undo in undos:
            undo()

    def disable(self, error: BaseException) -> None:
        """Remove the plugin, and tell the user once of the error and the line that raised it."""
        if self._is_disabled:
            return
        self._is_disabled = True
        self.remove()
        where = ""
        trace = error.__traceback__
        while trace is not None:
            if trace.tb_frame.f_code.co_filename == self._path:
                where = f" at line {trace.tb_lineno}"
            trace = trace.tb_next
        cause = f"{type(error).__name__}{where}: {error}"
        self._complain(f"plugin {self._path} is disabled: {cause}")

    def _guard_hook(self, name: str, hook: Callable[..., Any]) -> Callable[..., Any]:
        """Wrap a hook so that an exception or a result of the wrong type disables the plugin."""

        def guarded(*arguments: Any) -> Any:
            try:
                return _checked(name, hook(*arguments))
            except (Exception, SystemExit) as error:
                self.disable(error)
                return _AS_IF_ABSENT.get(name, arguments[-1])

        return guarded

    def _guard_command(self, command: Command) -> Command:
        """Wrap an editor command so that an unexpected exception disables the plugin."""

        def guarded(editor: Editor, call: Call) -> Reading[None]:
            try:
                if isinstance(steps := command(editor, call), GeneratorType):
                    yield from steps
            except (CommandRefused, CommandFailed, LimitError, FilterError):
                raise
            except (Exception, SystemExit) as error:
                self.disable(error)

        return guarded


def _restore(table: Any, key: str, value: object) -> None:
    """Set `table[key]` back to `value`, or remove the key if `value` is None."""
    if value is None:
        table.pop(key, None)
    else:
        table[key] = value


def _checked(name: str, result: Any) -> Any:
    """Return the result of a hook of the kind `name`. Raises TypeError if its type is wrong."""
    if name == "hint" and isinstance(result, tuple) and list(map(type, result)) == [str] * 3:
        return result
    if name in _TEXT_HOOKS and not isinstance(result, str | None):
        raise TypeError(f"its {name} hook returned {type(result).__name__}, not text")
    if name == "complete" or (name == "matches" and result is not None):
        result = list(result)
        if not all(isinstance(match, str) for match in result):
            raise TypeError("it offered a completion that is not text")
    return result
