"""This module writes the file of --debug-log: what a bug report needs, and nothing private."""

import os
import time
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version

from ..text import ENCODING, encode, visible
from .bug_report import versions
from .config.options import Options
from .config.reports import settings_in_force
from .process.inspection import ProcessInspector
from .storage.log_file import LogFile

_FIRST_LINE = "rlwrapy debug log. It holds no typed text and no output of the command."
_DEPENDENCIES = ("platformdirs", "psutil", "ptyprocess", "pygments", "wcwidth")
_VARIABLES = ("TERM", "TERM_PROGRAM", "COLORTERM", "LANG", "LC_ALL", "LC_CTYPE", "NO_COLOR")
# These options are not logged: their values are input for the command, or may quote a password.
_PRIVATE_OPTIONS = (Options.send, Options.pre_given, Options.forget_matching, Options.filter)


class DebugLog:
    """A DebugLog appends lines to a file, each stamped with the seconds since the session began."""

    def __init__(self, path: str, warn: Callable[[str], None]) -> None:
        self._file = LogFile(path, warn)
        self._start = time.monotonic()
        self._file.write(encode(_FIRST_LINE + "\n"))

    def write(self, text: str) -> None:
        self._file.write(encode(f"{time.monotonic() - self._start:8.3f}  {visible(text)}\n"))

    def describe_session(
        self, options: Options, inspector: ProcessInspector, size: tuple[int, int]
    ) -> None:
        """Write the versions, the terminal's description and the settings."""
        self.write(versions())
        self.write("packages: " + ", ".join(f"{name} {_version(name)}" for name in _DEPENDENCIES))
        self.write(f"process inspection: {type(inspector).__name__}")
        variables = [f"{name}={os.environ[name]}" for name in _VARIABLES if name in os.environ]
        self.write(f"terminal: {size[1]}x{size[0]}, {ENCODING}, {', '.join(variables)}")
        program, *arguments = options.command
        self.write(f"command: {program}, with {len(arguments)} arguments that are not logged")
        private = [option.name for option in _PRIVATE_OPTIONS if option in options.settings]
        for setting, origin in settings_in_force(options):
            name = setting.partition(" ")[0]
            shown = f"{name} = (not logged)" if name in private else setting
            self.write(f"setting: {shown}  # {origin}")


def _version(package: str) -> str:
    """Return the version of an installed package, or "absent" if it is not installed."""
    try:
        return version(package)
    except PackageNotFoundError:
        return "absent"
