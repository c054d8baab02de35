"""This module is the `rlwrapy` command: it reads the options, then reports or runs a session."""

import os
import signal
from typing import NoReturn

from .bug_report import save_traceback
from .config.arguments import CommandNotFound, parse_arguments
from .config.config_file import resolve
from .config.mistakes import UsageError
from .config.options import Options
from .exiting import complain, exit_with
from .launch import launch
from .process.execution import CannotRun, become
from .process.inspection import for_this_system
from .supervisor import supervise

_USAGE_STATUS = 2
_FAILURE_STATUS = 1
_NOT_FOUND_STATUS = 127


def run(arguments: list[str]) -> NoReturn:
    """Run rlwrapy with these command-line arguments, report any error, and exit."""
    try:
        status = _run(arguments)
    except UsageError as error:
        complain(str(error))
        status = _NOT_FOUND_STATUS if isinstance(error, CommandNotFound) else _USAGE_STATUS
    except CannotRun as error:
        complain(str(error))
        status = error.status
    except KeyboardInterrupt:
        status = -signal.SIGINT
    except BrokenPipeError:
        status = -signal.SIGPIPE
    except OSError as error:
        complain(error.strerror or str(error))
        status = _FAILURE_STATUS
    except Exception as error:
        complain(f"internal error ({type(error).__name__}); {save_traceback(error)}")
        status = _FAILURE_STATUS
    exit_with(status)


def _run(arguments: list[str]) -> int:
    """Print a report or run a session, and return the exit status or a negated signal number.

    If there is no terminal to edit on, the command replaces this process.
    """
    flags, command = parse_arguments(arguments)
    given = Options(command, flags)
    is_about_ourselves = given.help or given.version or given.manual or given.completions
    if is_about_ourselves or given.reported_command or not command:
        from .actions import run_action

        return run_action(given, flags)
    inspector = for_this_system()
    if not _has_a_terminal():
        try:
            become(command, inspector.original_environment())
        except OSError as error:
            raise CannotRun(command[0], error.errno or 0) from None
    options = resolve(given, flags, complain)
    launched = launch(options, inspector, complain)
    return supervise(options, launched, inspector)


def _has_a_terminal() -> bool:
    """Return True if standard input is a terminal on which we should edit lines.

    A dumb terminal inside Emacs does not count, because Emacs edits its lines itself.
    """
    in_emacs = "INSIDE_EMACS" in os.environ or os.environ.get("EMACS") == "t"
    return os.isatty(0) and not (in_emacs and os.environ.get("TERM") == "dumb")
