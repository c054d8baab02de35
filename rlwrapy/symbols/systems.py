"""This module finds the source files of ASDF systems, in the folders where ASDF and Quicklisp look.

No Lisp code is run, so a system is not found if only an init file says where it is.
"""

import os
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice

from ..languages.lisp import asdf
from ..languages.source import Source

_MOST_FOLDERS = 5000  # At most this many folders are searched in each tree.
_OWN_TREES = ("~/common-lisp", "~/quicklisp/local-projects", "~/.roswell/local-projects")
_QUICKLISPS = ("~/quicklisp", "~/.quicklisp", "~/.roswell/lisp/quicklisp")


class SystemFinder:
    """A finder lists the source files of a system, from the .asd files that are on the disk."""

    def __init__(self, folders: list[str], read: Callable[[str], Source | None]) -> None:
        """Search `folders` before the usual places. `read` scans a file, or returns None."""
        self._read = read
        self._definition_files: dict[str, str] = {}
        self._unsearched = _definition_files(folders)

    def files(self, system: str, known: set[str]) -> Iterator[str]:
        """Yield the paths of a system's files and then its dependencies', as `load` takes them.

        Dependencies in `known` are skipped, and the others are added to it. Nothing is yielded if
        the system cannot be found.
        """
        waiting = deque([system])
        while waiting:
            files, dependencies = self._parts(waiting.popleft())
            yield from files
            waiting += (name for name in dict.fromkeys(dependencies) if name not in known)
            known.update(dependencies)

    def _parts(self, system: str) -> tuple[list[str], list[str]]:
        """Return the files of one system, and the names of the systems that it depends on."""
        primary, _, secondary = system.partition("/")
        path = self._definition_file(primary)
        source = self._read(path) if path else None
        defined = asdf.systems(source) if source else {}
        folder = os.path.dirname(os.path.realpath(path))
        if system in defined:
            files = [os.path.join(folder, file) for file in defined[system].files]
            return files, defined[system].dependencies
        if primary in defined:  # In a package-inferred system, each file is a system of its own.
            file = os.path.join(folder, defined[primary].folder, f"{secondary}.lisp")
            if source := self._read(file):
                return [file], asdf.inferred_dependencies(source)
        return [], []

    def _definition_file(self, system: str) -> str:
        """Return the path of a system's .asd file, or "". The search goes only as far as needed."""
        name = f"{system}.asd"
        while name not in self._definition_files and (path := next(self._unsearched, "")):
            self._definition_files.setdefault(os.path.basename(path), path)
        return self._definition_files.get(name, "")


def _definition_files(folders: list[str]) -> Iterator[str]:
    """Yield the paths of the .asd files in `folders`, and then of those in the usual places."""
    registry = os.environ.get("CL_SOURCE_REGISTRY", "").split(os.pathsep)
    data_home = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
    data_folders = os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share"
    # As in CL_SOURCE_REGISTRY, a path that ends with two slashes stands for a whole tree.
    places = [
        *(folder.rstrip("/") for folder in folders),
        *filter(os.path.isabs, registry),
        *(f"{tree}//" for tree in _OWN_TREES),
        *(
            f"{folder}/common-lisp/{subfolder}"
            for folder in (data_home, *data_folders.split(os.pathsep))
            for subfolder in ("systems", "source//")
        ),
        *(f"{quicklisp}/local-projects//" for quicklisp in _QUICKLISPS[1:]),
        *(f"{quicklisp}/dists//" for quicklisp in _QUICKLISPS),
    ]
    for place in places:
        most = _MOST_FOLDERS if place.endswith("//") else 1
        for folder, names in islice(_nearest_first(os.path.expanduser(place)), most):
            yield from (os.path.join(folder, name) for name in names if name.endswith(".asd"))


def _nearest_first(top: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each folder under `top` with its files' names, breadth first, but no hidden folder.

    Of two releases that Quicklisp has unpacked, the later one comes first.
    """
    waiting = deque([top])
    while waiting:
        for folder, subfolders, names in islice(os.walk(waiting.popleft()), 1):
            yield folder, names
            visible = (name for name in subfolders if not name.startswith("."))
            waiting += (os.path.join(folder, name) for name in sorted(visible, reverse=True))
