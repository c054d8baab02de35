"""The `rlwrapy` command. The child is started early, and the rest loads while it starts."""

from __future__ import annotations

import gc
import os
import sys
from contextlib import suppress

from ..light_stdlib import NoReturn, signal
from ..text import encode, visible
from .launch import launch
from .settings.arguments import parse_arguments
from .settings.options import Options, UsageError
from .system.execution import CannotRun, become
from .system.processes import for_this_system

_USAGE_STATUS, _FAILURE_STATUS = 2, 1


def run(arguments: list[str]) -> NoReturn:
    try:
        status = _run(arguments)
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
    if given.help or given.version or given.manual or given.completions:
        return _describe_ourselves(given)
    processes = for_this_system()
    is_report = given.show_config or given.show_history
    if not command and not is_report:
        if given.filter is None:
            raise UsageError("no command to run (see --help)")
        from .extensions.filters import describe_filter

        return describe_filter(given, processes.original_environment(), _complain)
    if not is_report and not _has_a_terminal():
        try:
            become(command, processes.original_environment())
        except OSError as error:
            raise CannotRun(command[0], error.errno or 0) from None

    from .settings.config import resolve

    warnings: list[str] = []
    options = resolve(given, flags, warnings.append)
    if options.highlight or options.highlight_style:
        from .settings.languages import check_names

        check_names(options)
    warn = _keep_quiet if options.no_warnings else _complain
    for warning in warnings:
        warn(warning)
    if is_report:
        return _print(_report(options))
    launched = launch(options, processes, warn)

    from .assembly import wrap

    return wrap(options, launched, processes)


def _keep_quiet(message: str) -> None:
    pass


def _describe_ourselves(given: Options) -> int:
    from .settings import reports

    if given.help or given.version:
        return _print(reports.help_text() if given.help else reports.version(sys.argv[0]))
    if given.completions:
        from .settings.shell_completions import SCRIPTS

        return _print(SCRIPTS[given.completions]().removesuffix("\n"))
    if not os.isatty(1):
        return _print(reports.manual().removesuffix("\n"))
    from pydoc import pager

    pager(reports.manual())
    return 0


def _report(options: Options) -> str:
    from .settings import reports

    if options.show_config is not None:
        return reports.configuration(options)

    from .. import Editor
    from .editing.remembering import Remembering

    editor = Editor(options.name)
    editor.read_inputrc()  # for its history-size
    Remembering(options, editor.history, _complain).load(may_write=False)
    return reports.numbered_history(editor.history)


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
    if sys.flags.inspect:  # PYTHONINSPECT would turn the exit into a prompt
        os._exit(status)
    if "threading" in sys.modules:
        from .system.leftovers import explain_wait_for_threads

        explain_wait_for_threads(_complain)
    gc.freeze()  # so that the interpreter does not walk a large history on its way out
    sys.exit(status)
