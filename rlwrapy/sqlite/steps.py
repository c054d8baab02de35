"""This module runs long work in short steps, so that a key never has to wait for all of it."""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

# A piece of work is a generator that yields whenever it may be paused.
Steps = Iterator[None]


def finish(steps: Steps) -> None:
    """Do all of `steps` without a pause."""
    for _ in steps:
        pass


class StepQueue:
    """A step queue does pieces of work in order, in whichever thread has time for them.

    Only one thread takes a step at a time. Work that raises an exception is dropped.
    """

    def __init__(self) -> None:
        self._waiting = deque[Steps]()
        self._lock = threading.Lock()
        self._next_turn = threading.Lock()

    def add(self, steps: Steps) -> None:
        self._waiting.append(steps)

    @property
    def is_done(self) -> bool:
        return not self._waiting

    def run(self) -> None:
        """Do all the work, and let any other thread take its turn between two steps."""
        while self._waiting:
            with self._turn():
                self._step()

    @contextmanager
    def paused_after(self, seconds: float) -> Iterator[None]:
        """Work for up to `seconds` of CPU time, and then enter the context.

        No step is taken inside the context, so what the steps change can safely be read there.
        """
        with self._turn():
            deadline = time.thread_time() + seconds
            while self._waiting and time.thread_time() < deadline:
                self._step()
            yield

    def _step(self) -> None:
        if self._waiting:
            try:
                next(self._waiting[0])
            except StopIteration:
                self._waiting.popleft()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Hold the lock. The second lock stops a busy thread from retaking it ahead of a waiter."""
        with self._next_turn:
            self._lock.acquire()
        try:
            yield
        finally:
            self._lock.release()
