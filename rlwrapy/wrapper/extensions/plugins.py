"""Loading plugins, and switching one off when it raises."""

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
_KEYMAPS = ("emacs", "vi-insert", "vi-command", "vi-operator")  # the rest are views of these
_TEXT_HOOKS = ("input", "output", "prompt", "history", "doc", "hint")
# What a hook that has failed is taken to have returned, if not the last thing that it was given.
_AS_IF_ABSENT: dict[str, object] = {"accept": True, "matches": [], "hint": None, "doc": None}


def load_plugin(
    path: str, session: Session, hooks: SessionHooks, complain: Callable[[str], None]
) -> None:
    plugin = _Plugin(path, session.editor, hooks, complain)
    atexit.register(plugin.remove)  # this runs after the plugin's own exit handlers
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
    name = PLUGIN_MODULE_PREFIX + os.path.splitext(os.path.basename(path))[0]
    # Not imported, so that nothing is written beside it and nothing beside it is on the path.
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = path
    vars(module)["open"] = _open_and_flush_at_exit
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec", dont_inherit=True), vars(module))
    return module


def _open_and_flush_at_exit(*arguments: Any, **named: Any) -> Any:
    """A plugin's `open`. Python itself does not flush a file that a running thread still holds."""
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
    """Guards what a plugin added, and can take all of it away again."""

    def __init__(
        self, path: str, editor: Editor, hooks: SessionHooks, complain: Callable[[str], None]
    ) -> None:
        self._path, self._editor, self._hooks, self._complain = path, editor, hooks, complain
        self._undo: list[Callable[[], object]] = []
        self._is_disabled = False

    @contextmanager
    def watching(self) -> Iterator[None]:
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
        """Take away all that it added. A file that only its hooks hold is thereby closed."""
        undos, self._undo = self._undo, []
        for undo in undos:
            undo()

    def disable(self, error: BaseException) -> None:
        if self._is_disabled:
            return
        self._is_disabled = True
        self.remove()
        where, trace = "", error.__traceback__
        while trace is not None:
            if trace.tb_frame.f_code.co_filename == self._path:
                where = f" at line {trace.tb_lineno}"
            trace = trace.tb_next
        cause = f"{type(error).__name__}{where}: {error}"
        self._complain(f"plugin {self._path} is disabled: {cause}")

    def _guard_hook(self, name: str, hook: Callable[..., Any]) -> Callable[..., Any]:
        def guarded(*arguments: Any) -> Any:
            try:
                return _checked(name, hook(*arguments))
            except (Exception, SystemExit) as error:
                self.disable(error)
                return _AS_IF_ABSENT.get(name, arguments[-1])

        return guarded

    def _guard_command(self, command: Command) -> Command:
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
    if value is None:
        table.pop(key, None)
    else:
        table[key] = value


def _checked(name: str, result: Any) -> Any:
    if name == "hint" and isinstance(result, tuple) and list(map(type, result)) == [str] * 3:
        return result
    if name in _TEXT_HOOKS and not isinstance(result, str | None):
        raise TypeError(f"its {name} hook returned {type(result).__name__}, not text")
    if name == "complete" or (name == "matches" and result is not None):
        result = list(result)
        if not all(isinstance(match, str) for match in result):
            raise TypeError("it offered a completion that is not text")
    return result
