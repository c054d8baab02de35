"""This module runs a session so that a bug in rlwrapy never ends the user's program.

The session is run inside one `try`. After an unexpected exception we save the traceback, rescue the
pending input and output, and go on as a plain relay until the child exits.
"""

import os
import signal
import stat
from collections.abc import Callable
from contextlib import suppress

from ..terminal.tty import Terminal, TerminalGone
from ..text import encode, visible
from .bug_report import save_traceback
from .config.options import Options
from .exiting import complain
from .launch import LaunchResult
from .process.child import Child
from .process.execution import CannotRun
from .process.inspection import ProcessInspector
from .process.plain_relay import PlainRelay
from .process.signals import SignalQueue
from .relay.rescue import RescuedIO


def supervise(options: Options, launched: LaunchResult, inspector: ProcessInspector) -> int:
    """Run the session, and return the child's exit status or the negated signal that killed it."""
    child = launched.child
    terminal = Terminal(0, _open_terminal(), is_shared=any(map(_is_pipe, (1, 2))))
    trace = _open_debug_log(options, inspector, terminal)
    session = own_status = None
    signals = SignalQueue(child.signal_mask)
    with suppress(TerminalGone):
        try:
            from .app import App  # The editor loads while the child is starting.

            child.wait_for_start()
            session = App(options, launched, inspector, terminal, signals, trace)
            own_status = session.run()
        except (TerminalGone, CannotRun):
            raise
        except Exception as error:
            if trace:
                trace(f"internal error ({type(error).__name__}); going on as a plain relay")
            rescued = session.rescue() if session else RescuedIO()
            notice = _notice(error, rescued, is_child_running=child.returncode is None)
            first_output = rescued.terminal_codes + notice + rescued.output
            PlainRelay(options, child, terminal, signals).run(first_output, rescued.input)
    if child.returncode is None:
        child.hang_up()
    return own_status or _final_status(child)


def _open_debug_log(
    options: Options, inspector: ProcessInspector, terminal: Terminal
) -> Callable[[str], None] | None:
    """Start the log of --debug-log and return its write function, or None without the option."""
    if options.debug_log is None:
        return None
    from .debug_log import DebugLog

    log = DebugLog(options.debug_log, complain)
    log.describe_session(options, inspector, terminal.size(os.environ))
    return log.write


def _notice(error: Exception, rescued: RescuedIO, is_child_running: bool) -> bytes:
    """Save the traceback, and return the message that tells the user of an internal error."""
    outcome = ", so line editing is off" if is_child_running else ""
    details = save_traceback(error, with_message=not rescued.may_hold_secret)
    rows = ["", f"rlwrapy: internal error ({type(error).__name__}){outcome}; {details}"]
    if rescued.unsent_text:
        rows += ["rlwrapy: this was not sent:", *rescued.unsent_text.split("\n")]
    return encode("".join(visible(row) + "\r\n" for row in rows))


def _is_pipe(fd: int) -> bool:
    with suppress(OSError):
        mode = os.fstat(fd).st_mode
        return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)  # ksh builds pipelines from sockets.
    return False


def _open_terminal() -> int:
    """Open the terminal on standard input for writing, and return the new descriptor.

    A descriptor of our own works when standard output is redirected, and can be non-blocking
    without affecting other processes.
    """
    flags = os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY
    with suppress(OSError):
        return os.open(os.ttyname(0), flags)
    with suppress(OSError):  # After su, the terminal's device belongs to another user.
        return os.open("/dev/tty", flags)
    return os.dup(0)


def _final_status(child: Child) -> int:
    """Wait for the child to exit, passing termination signals on to it, and return its status."""
    for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
        signal.signal(number, lambda number, _: child.send_signal(number))
    child.wait()
    return child.returncode or 0
