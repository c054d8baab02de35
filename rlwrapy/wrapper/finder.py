"""Finding our own modules. The general search, and file objects, would add a tenth to a launch."""

import os
from collections.abc import Sequence

from ..light_stdlib import ModuleSpec, SourceFileLoader


class _Loader(SourceFileLoader):
    def get_data(self, path: str) -> bytes:
        fd = os.open(path, os.O_RDONLY)
        try:
            data, size = b"", os.fstat(fd).st_size
            while len(data) < size and (more := os.read(fd, size)):
                data += more
            return data
        finally:
            os.close(fd)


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
                spec.cached = ""  # only for `__cached__`; the loader works out the path anew
                return spec
        return None
