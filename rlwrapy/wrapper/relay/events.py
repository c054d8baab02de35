"""What the relay is told about the child, and what it asks the system to do."""

from enum import Enum, auto
from typing import NamedTuple

from ...terminal.modes import Modes


class Activity(Enum):
    BEHIND = auto()  # it has not read all that it was sent
    BUSY = auto()  # it runs, or waits for something other than its tty
    NAPPING = auto()  # it waits for something else, and has woken since the last look
    READING = auto()  # it waits for input from its tty
    ASLEEP = auto()  # it waits, and the system does not say for what


class Look(NamedTuple):
    """The child at one moment."""

    modes: Modes
    activity: Activity | None = None  # dear to find out, so given only when the relay asks
    has_foreground_job: bool = False  # it has job control, and has lent the tty to a job
    waits_for_a_child: bool = False  # given under -N alone


class Write(NamedTuple):
    """Put bytes into the child's tty, as if they had been typed there."""

    data: bytes


class DiscardInput:
    """Drop what the child has been sent and has not read."""


class SignalChild(NamedTuple):
    number: int
    to_foreground: bool = False


class SignalOwnJob(NamedTuple):
    """A script or pipeline that we are part of would have had a key's signal too."""

    number: int


class Suspend(NamedTuple):
    """Stop the child and ourselves."""

    tells_child: bool  # with SIGTSTP, if it has a handler for that


Effect = Write | DiscardInput | SignalChild | SignalOwnJob | Suspend
