"""This module starts the child.

As a rule the child gets the user's command and environment unchanged. The exceptions are -t,
--live, and launcher scripts that run rlwrap themselves.
"""

import os
import shlex
import shutil
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from .. import bundled
from ..ownership import only_root_can_change
from ..textfile import write_to_cache
from .config import paths
from .config.options import COMMAND_LINE, Options
from .process.child import Child
from .process.inspection import ProcessInspector

# This many bytes of a script are searched for the word "rlwrap".
_LONGEST_LAUNCHER = 1 << 16


class LaunchResult(NamedTuple):
    """A LaunchResult holds the child that was started, and the connection for --live."""

    child: Child
    live_fd: int | None  # The helper of --live answers on this descriptor.


def launch(
    options: Options, inspector: ProcessInspector, warn: Callable[[str], object]
) -> LaunchResult:
    """Start the command in `options` as our child, in a pseudo-terminal."""
    command = options.command
    environment = inspector.original_environment()
    if options.set_term_name is not None:
        environment[b"TERM"] = os.fsencode(options.set_term_name)
    if options.profile and _starts_rlwrap(command[0]):
        is_replaced = _put_stand_in_on_path(environment) or _put_bundled_one_on_path(environment)
        if not (is_replaced or options.no_warnings):
            warn(f"{options.name} may edit with its own rlwrap, as no safe cache folder was found")
    ours = theirs = None
    if options.live and (with_helper := _live_command(options, warn)):
        import socket  # It is slow to import, and only --live needs it.

        command = with_helper
        ours, theirs = (end.detach() for end in socket.socketpair())
        os.set_inheritable(theirs, True)
        environment[b"RLWRAPY_LIVE"] = b"%d" % theirs
    child = Child(command, environment, not options.skip_setctty, inspector)
    if theirs is not None:
        os.close(theirs)
    return LaunchResult(child, ours)


def _live_command(options: Options, warn: Callable[[str], object]) -> list[str] | None:
    """Return the command with arguments added that load the helper of --live.

    Return None if the command has no such helper, and warn if --live was on the command line.
    """
    from ..symbols.programs import live_command

    command = live_command(options.command) if options.profile else None
    is_asked_for = options.settings[Options.live][-1].origin == COMMAND_LINE
    if command is None and is_asked_for and not options.no_warnings:
        warn("--live needs the REPL of sbcl or guile, started by its own name; going on without it")
    return command


def _starts_rlwrap(program: str) -> bool:
    """Return True if `program` is a script that mentions rlwrap, as Debian's clojure does.

    The rlwrap that such a launcher starts would do the line editing in our place.
    """
    if path := shutil.which(program):
        with suppress(OSError), open(path, "rb") as file:
            return file.read(2) == b"#!" and b"rlwrap" in file.read(_LONGEST_LAUNCHER)
    return False


def _put_stand_in_on_path(environment: dict[bytes, bytes]) -> bool:
    """Put an `rlwrap` that only runs its command at the front of the PATH in `environment`.

    The script is written to the cache. Return False if that cannot be done safely.
    """
    script = (
        f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -EPB -m {__package__}.stand_in "$0" "$@"\n'
    )
    folder = paths.cache_folder("launchers", f"{zlib.crc32(os.fsencode(script)):08x}")
    if not folder:
        return False
    with suppress(OSError):
        path = os.path.join(os.path.realpath(folder), "rlwrap")
        if _is_safe_to_run(path) and not os.path.exists(path):
            write_to_cache(path, os.fsencode(script), is_program=True)
    # This checks again, since someone else may have made one of the missing folders before we did.
    return _put_on_path(folder, environment)


def _put_bundled_one_on_path(environment: dict[bytes, bytes]) -> bool:
    """Put the stand-in that comes with the package on the PATH, and return False if that fails.

    It needs no cache folder, but it does need a variable that says which Python to run.
    """
    if not _put_on_path(bundled.path("helpers", "launcher"), environment):
        return False
    environment[b"RLWRAPY_PYTHON"] = os.fsencode(sys.executable)
    return True


def _put_on_path(folder: str, environment: dict[bytes, bytes]) -> bool:
    """Put `folder` first on the PATH if its `rlwrap` is safe to run, and return whether it is."""
    with suppress(OSError):
        folder = os.path.realpath(folder)
        path = os.path.join(folder, "rlwrap")
        can_be_added = b"PATH" in environment and os.pathsep not in folder
        if can_be_added and os.access(path, os.X_OK) and _is_safe_to_run(path):
            environment[b"PATH"] = os.fsencode(folder + os.pathsep) + environment[b"PATH"]
            return True
    return False


def _is_safe_to_run(path: str) -> bool:
    """Return False if we are root and another user could change the file at `path`.

    Under `sudo -E`, that is true of everything in the home directory.
    """
    return os.geteuid() != 0 or only_root_can_change(path)
