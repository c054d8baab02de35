"""Loading our own modules. Python's general way would add a fifth to a launch."""

import marshal
import os
import sys
from collections.abc import Sequence
from types import CodeType, ModuleType

from ..light_stdlib import MAGIC_NUMBER, ModuleSpec, SourceFileLoader


class OwnModules:
    """For `sys.meta_path`. What is no plain source file is left to the general search."""

    def find_spec(
        self, name: str, folders: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if not folders or not name.startswith("rlwrapy."):
            return None
        stem = f"{folders[0]}/{name.rpartition('.')[2]}"
        for file, inner_folders in (f"{stem}.py", None), (f"{stem}/__init__.py", [stem]):
            if os.access(file, os.R_OK):
                spec = ModuleSpec(name, _Loader(name, file), origin=file)
                spec.has_location, spec.submodule_search_locations = True, inner_folders
                spec.cached = ""  # only for `__cached__`
                return spec
        return None


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        try:
            code = _compiled(self.path)
        except OSError:
            code = None
        if code is None:
            super().exec_module(module)
        else:
            exec(code, vars(module))


def _compiled(source: str) -> CodeType | None:
    """From the usual .pyc, if its header (PEP 552) fits this Python and the source as it is now."""
    folder, _, name = source.removesuffix(".py").rpartition("/")
    data = _read(f"{folder}/__pycache__/{name}.{sys.implementation.cache_tag}.pyc")
    status = os.stat(source)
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
