"""This module defines what the relay is told about the child, and the effects that it asks for.

The loop passes a `ChildSnapshot` to each step of the relay, and then carries out each `Effect`.
"""

from enum import Enum, auto
from typing import NamedTuple

from ...terminal.modes import Modes


class Activity(Enum):
    """What the child is doing. Its stopped and background jobs are ignored."""

    READING = auto()  # It is blocked reading its tty, and has nothing else under way.
    WATCHING = auto()  # One part of it waits for the tty, and another may be working.
    BEHIND = auto()  # It has not read all that it was sent.
    COMPUTING = auto()
    ASLEEP = auto()  # It waits for something else, and has not woken since the last check.
    UNKNOWN = auto()  # It cannot be inspected, or it wakes at times and may be polling.
    # The system never reports the last two. `Pacer` infers them.
    PROMPTING = auto()  # It is not seen to wait, but it has printed a new prompt.
    TAKING_DATA = auto()  # It has read many lines in a row without prompting.


SEEN_WAITING = (Activity.READING, Activity.WATCHING)
AT_WORK = (Activity.COMPUTING, Activity.ASLEEP)


class ChildSnapshot(NamedTuple):
    """What the loop has found out about the child and its tty at one moment."""

    modes: Modes
    # This is slow to find out, so it is None unless the relay has asked for it.
    activity: Activity | None = None
    # The child has job control, and has given the tty to one of its jobs.
    has_foreground_job: bool = False
    # The child waits for a program that it started. This is checked only under -N.
    waits_for_a_child: bool = False
    # The tty's unread input has been discarded since the last snapshot.
    has_flushed: bool = False


class Write(NamedTuple):
    """Tells the loop to write bytes to the child's tty, as if they had been typed there."""

    data: bytes


class PushInput:
    """Tells the loop to let the child read a partial line from a canonical tty."""


class DiscardOutput:
    """Tells the loop to drop the output that has not yet been written to the terminal."""


class DiscardInput:
    """Tells the loop to drop the input that the child has been sent and has not read."""


class SignalChild(NamedTuple):
    """Tells the loop to signal the child or, with `to_foreground`, its tty's foreground job."""

    number: int
    to_foreground: bool = False


class SignalOwnJob(NamedTuple):
    """Tells the loop to signal the script or pipeline that the wrapper is a part of.

    On a bare terminal, a key such as Ctrl-C would have signalled those processes too.
    """

    number: int


class Suspend(NamedTuple):
    """Tells the loop to stop the child and then the wrapper, as Ctrl-Z does."""

    tells_child: bool  # Send the child SIGTSTP, if it has a handler for that signal.


Effect = Write | PushInput | DiscardInput | DiscardOutput | SignalChild | SignalOwnJob | Suspend
