"""A short way to import our own modules at a launch, to which the usual way would add a fifth.

It takes no locks, so it must stop before a thread can start. Whatever has no .pyc that is up to
date is left to the usual way.
"""

import builtins
import marshal
import os
import sys
from collections.abc import Mapping, Sequence
from types import CodeType, ModuleType

from ..light_stdlib import MAGIC_NUMBER, ModuleSpec, SourceFileLoader

_usual_import = builtins.__import__


def start() -> None:
    builtins.__import__ = _import


def stop() -> None:
    builtins.__import__ = _usual_import


def _import(
    name: str,
    globals: Mapping[str, object] | None = None,
    locals: Mapping[str, object] | None = None,
    fromlist: Sequence[str] | None = (),
    level: int = 0,
) -> ModuleType:
    full_name = name
    if level and globals:
        package = str(globals.get("__package__")).rsplit(".", level - 1)[0]
        full_name = f"{package}.{name}" if name else package
    if (module := _loaded(full_name)) and fromlist:
        if "__path__" not in vars(module):
            return module
        for member in fromlist:
            if not hasattr(module, member):
                _loaded(f"{full_name}.{member}")
    return _usual_import(name, globals, locals, fromlist, level)


def _loaded(name: str) -> ModuleType | None:
    """The module, if it was loaded already or could be now."""
    if name in sys.modules or not name.startswith("rlwrapy."):
        return sys.modules.get(name)
    package_name, _, last_name = name.rpartition(".")
    package = _loaded(package_name)
    if name in sys.modules:  # the package has imported it
        return sys.modules[name]
    if package is None or "__path__" not in vars(package):
        return None
    stem = f"{package.__path__[0]}/{last_name}"
    for source, folders in (f"{stem}.py", None), (f"{stem}/__init__.py", [stem]):
        if code := _compiled(source):
            module = _new_module(name, source, folders)
            _run(code, module)
            setattr(package, last_name, module)
            return module
    return None


def _new_module(name: str, source: str, folders: list[str] | None) -> ModuleType:
    spec = ModuleSpec(name, SourceFileLoader(name, source), origin=source)
    spec.has_location, spec.submodule_search_locations = True, folders
    module = ModuleType(name)
    module.__spec__, module.__loader__ = spec, spec.loader
    module.__file__, module.__package__ = source, spec.parent
    if folders:
        module.__path__ = folders
    return module


def _run(code: CodeType, module: ModuleType) -> None:
    sys.modules[module.__name__] = module
    try:
        exec(code, vars(module))
    except BaseException:
        del sys.modules[module.__name__]
        raise


def _compiled(source: str) -> CodeType | None:
    """From its .pyc, if the header (PEP 552) fits this Python and the source as it is now."""
    folder, _, name = source.removesuffix(".py").rpartition("/")
    try:
        status = os.stat(source)
        data = _read(f"{folder}/__pycache__/{name}.{sys.implementation.cache_tag}.pyc")
    except OSError:
        return None
    header = MAGIC_NUMBER + _word(0) + _word(int(status.st_mtime)) + _word(status.st_size)
    return marshal.loads(data[len(header) :]) if data.startswith(header) else None


def _word(number: int) -> bytes:
    return (number & 0xFFFFFFFF).to_bytes(4, "little")


def _read(path: str) -> bytes:
    """With no file object, which costs more than the reading."""
    fd = os.open(path, os.O_RDONLY)
    try:
        return os.read(fd, os.fstat(fd).st_size)
    finally:
        os.close(fd)
