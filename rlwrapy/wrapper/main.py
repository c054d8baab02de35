"""The `rlwrapy` command. The child is started early, and the rest loads while it starts."""

from __future__ import annotations

import gc
import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn

from ..text import encode, visible
from . import processes
from .arguments import parse_arguments
from .child import CannotRun, Child, become
from .options import Options, UsageError

_USAGE_STATUS, _FAILURE_STATUS = 2, 1


def main() -> NoReturn:
    gc.disable()  # start-up makes no garbage; the relay turns it back on
    try:
        status = _run(sys.argv[1:])
    except UsageError as error:
        status = _complain(str(error), _USAGE_STATUS)
    except CannotRun as error:
        status = _complain(str(error), error.status)
    except KeyboardInterrupt:
        status = -signal.SIGINT
    except BrokenPipeError:
        status = -signal.SIGPIPE
    except OSError as error:
        status = _complain(error.strerror or str(error), _FAILURE_STATUS)
    except Exception as error:
        status = _complain(f"internal error: {error!r}", _FAILURE_STATUS)
    _exit(status)


def _run(arguments: list[str]) -> int:
    flags, command = parse_arguments(arguments)
    given = Options(command, flags)
    if given.help or given.version:
        from . import reports

        return _print(reports.help_text() if given.help else reports.version(sys.argv[0]))
    is_report = given.show_config or given.show_history
    if not command and not is_report:
        if given.filter is None:
            raise UsageError("no command to run (see --help)")
        from .filters import describe_filter

        return describe_filter(given, _complain)
    if not is_report and not _has_a_terminal():
        try:
            become(command, processes.original_environment())
        except OSError as error:
            raise CannotRun(command[0], error.errno or 0) from None

    from .config import resolve

    options = resolve(given, flags)
    if is_report:
        from . import reports

        is_config = given.show_config is not None
        return _print(
            reports.configuration(options)
            if is_config
            else reports.numbered_history(options, _complain)
        )
    child = Child(command, options.set_term_name, own_session=not options.skip_setctty)

    from .assembly import wrap

    return wrap(options, child)


def _has_a_terminal() -> bool:
    """Emacs edits the lines of its dumb terminals itself."""
    in_emacs = "INSIDE_EMACS" in os.environ or os.environ.get("EMACS") == "t"
    return os.isatty(0) and not (in_emacs and os.environ.get("TERM") == "dumb")


def _print(text: str) -> int:
    with open(1, "wb", closefd=False) as output:
        output.write(encode(text + "\n" if text else ""))
    return 0


def _complain(message: str, status: int = _FAILURE_STATUS) -> int:
    with suppress(OSError):
        os.write(2, encode(f"rlwrapy: {visible(message)}\n"))
    return status


def _exit(status: int) -> NoReturn:
    """End with an exit status or, if it is negative, by that signal."""
    if status < 0:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # the child's core is the one of interest
        with suppress(OSError, ValueError):
            signal.signal(-status, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [-status])
        os.kill(os.getpid(), -status)
        status = 128 - status
    gc.freeze()  # so that the interpreter does not walk a large history on its way out
    sys.exit(status)
