"""Slow loading that keys must not wait for, done in a thread."""

import os
import signal
import sys
import threading
from collections.abc import Callable

_BRIEF_TURN = 0.00005  # for which the thread may keep the interpreter from the loop


class Background:
    """`fd` becomes readable when the work is done; then call `finish`."""

    def __init__(self, work: Callable[[], None], warn: Callable[[str], None]) -> None:
        self._work, self._warn = work, warn
        self._error: Exception | None = None
        self.fd, self._done = os.pipe()
        self._usual_turn = sys.getswitchinterval()
        sys.setswitchinterval(_BRIEF_TURN)
        # The thread inherits this mask, which leaves all signals to the loop.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            threading.Thread(target=self._run, daemon=True).start()
        except RuntimeError:  # there are no threads to be had
            self._run()
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _run(self) -> None:
        try:
            self._work()
        except Exception as error:
            self._error = error
        os.write(self._done, b".")

    def finish(self) -> None:
        sys.setswitchinterval(self._usual_turn)
        os.close(self.fd)
        os.close(self._done)
        if self._error:
            self._warn(str(self._error))
