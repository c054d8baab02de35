"""This module lists the names that come with an installed REPL.

A second copy of the program is run once to print them, and the result is cached.
"""

import hashlib
import os
import signal
import subprocess
import tempfile
from collections.abc import Mapping
from contextlib import suppress

from ..helper_process import running_helper
from ..languages import symbol
from ..languages.definitions import DefinitionReader
from ..textfile import write_to_cache
from .index import SymbolIndex

_TIME_LIMIT = 60.0
_LOWEST_PRIORITY = 19


class LibraryLister:
    """A lister loads the symbols of a REPL's library, from the cache or from a helper process."""

    def __init__(self, command: list[str], environment: Mapping[bytes, bytes], cache: str) -> None:
        """Prepare to run `command`, whose last argument is the path of our helper script.

        `cache` is the cache folder, or "" if there is none.
        """
        self._command = command
        self._environment = environment
        self._cache = cache
        self._process: subprocess.Popen[bytes] | None = None
        self._scratch: tempfile.TemporaryDirectory[str] | None = None
        self._is_stopped = False

    def load(self, dialect: DefinitionReader) -> SymbolIndex:
        """Return an index of the library's symbols, which is empty if they cannot be listed.

        This may take seconds, and may be called in a thread.
        """
        index = SymbolIndex(dialect)
        path = ""
        with suppress(OSError):
            path = self._cache_path()
            for name in symbol.parse(_read(path)):
                index.add(name)
            return index
        with suppress(OSError, subprocess.SubprocessError):
            for name in symbol.parse(self._ask()):
                if name.kind != symbol.SOURCE:
                    index.add(name)
                    continue
                with suppress(OSError):
                    for each in dialect.documented(_read(name.text), name.namespace):
                        index.add(each)
            if self._cache and path:
                write_to_cache(path, symbol.format_records(index).encode())
        return index

    def stop(self) -> None:
        """Kill the helper process and remove its folder, so that neither outlives the session."""
        self._is_stopped = True
        if self._process is not None and self._process.returncode is None:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        if self._scratch is not None:
            self._scratch.cleanup()

    def _cache_path(self) -> str:
        """Return the cache file's path, which changes if the program or the helper does."""
        program = os.path.realpath(self._command[0])
        helper = self._command[-1]
        status = os.stat(program)
        key = repr((program, status.st_size, status.st_mtime_ns, _read(helper)))
        digest = hashlib.sha256(key.encode()).hexdigest()[:16]
        name = f"{os.path.basename(self._command[0])}-{digest}"
        return os.path.join(self._cache or os.devnull, name)

    def _ask(self) -> str:
        """Run the helper process, and return its output.

        It runs in an empty folder, where it finds no project's settings and can do no harm.
        """
        self._scratch = tempfile.TemporaryDirectory(prefix="rlwrapy-", ignore_cleanup_errors=True)
        with (
            self._scratch as folder,
            running_helper(
                self._command, _TIME_LIMIT, directory=folder, environment=self._environment
            ) as process,
        ):
            self._process = process
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, process.pid, _LOWEST_PRIORITY)
            output, _ = process.communicate(timeout=0 if self._is_stopped else _TIME_LIMIT)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, self._command)
        return output.decode(errors="replace")


def _read(path: str) -> str:
    with open(path, encoding="utf-8", errors="replace") as file:
        return file.read()
