"""This module keeps us in the terminal's foreground when the child shares our session (-X).

Under -X the user's terminal is the child's controlling terminal too. A shell with job control
therefore makes itself, and then each of its jobs, that terminal's foreground process group. But
they all read from the pty, and we are the one who must read the terminal, which a background
process cannot do. So we take the foreground back each time, and remember who had claimed it.
"""

import os
import signal
from contextlib import suppress

from ...terminal.polling import is_in_background
from ...terminal.tty import Terminal, TerminalGone

_STOPS_A_BACKGROUND_JOB = {signal.SIGTTIN, signal.SIGTTOU}


class ForegroundGuard:
    """This takes the foreground back from the child and its jobs. Without -X it does nothing.

    `claimant` is the process group from which the foreground was last taken back.
    """

    def __init__(self, shares_session: bool) -> None:
        """Call this before the child starts, while the foreground is still as the shell set it."""
        self._shares_session = shares_session
        self._is_on = False
        self._unblock_later: set[int] = set()
        self.claimant: int | None = None
        self._has_started_in_foreground = not is_in_background(0)

    def start(self) -> None:
        """Guard the foreground, which the user's shell has given to our job.

        The child can claim it at any moment, so we block the signals that would then stop us.
        """
        if self._shares_session and not self._is_on:
            blocked = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS_A_BACKGROUND_JOB)
            self._unblock_later = set(_STOPS_A_BACKGROUND_JOB - blocked)
            self._is_on = True
        self.reclaim()

    def stop(self) -> None:
        """Stop guarding the foreground, because the user's shell may take it."""
        if self._is_on:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, self._unblock_later)
        self._is_on = False
        self._has_started_in_foreground = False

    def start_if_ours(self, child_pid: int) -> None:
        """Start guarding if the foreground is known to be our job's, or the child's."""
        if self._shares_session:
            with suppress(OSError):
                if self._has_started_in_foreground or os.tcgetpgrp(0) in (os.getpgrp(), child_pid):
                    self.start()

    def reclaim(self) -> bool:
        """Take the foreground back if it has been claimed, and return True if it had been."""
        with suppress(OSError):
            if self._is_on and (group := os.tcgetpgrp(0)) != os.getpgrp():
                os.tcsetpgrp(0, os.getpgrp())
                self.claimant = group
                return True
        return False

    def read_keys(self, terminal: Terminal) -> bytes:
        """Read the keys that are waiting, and try again if a claim has made the read fail."""
        while True:
            try:
                return terminal.read()
            except TerminalGone:
                if not self.reclaim():
                    raise
