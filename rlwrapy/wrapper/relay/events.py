"""What the relay is told about the child, and what it asks the system to do."""

from enum import Enum, auto
from typing import NamedTuple

from ...terminal.modes import Modes


class Activity(Enum):
    """What the child is doing. Its stopped and background jobs do not count."""

    READING = auto()  # it is blocked reading its tty, and has nothing else under way
    WATCHING = auto()  # a part of it waits for the tty, and another may be at work
    BEHIND = auto()  # it has not read all that it was sent
    COMPUTING = auto()
    ASLEEP = auto()  # it waits for something else, and has not woken since the last look
    UNKNOWN = auto()  # it cannot be seen, or wakes now and then and may be polling
    # These are `pacing`'s own conclusions.
    PROMPTING = auto()  # it is not seen to wait, but has given a new prompt
    TAKING_DATA = auto()  # it has read many lines in a row without prompting


SEEN_WAITING = (Activity.READING, Activity.WATCHING)
AT_WORK = (Activity.COMPUTING, Activity.ASLEEP)


class ChildSnapshot(NamedTuple):
    """The child at one moment."""

    modes: Modes
    activity: Activity | None = None  # dear to find out, so given only when the relay asks
    has_foreground_job: bool = False  # it has job control, and has lent the tty to a job
    waits_for_a_child: bool = False  # given under -N alone
    has_flushed: bool = False  # its tty's unread input has been thrown away since the last look


class Write(NamedTuple):
    """Put bytes into the child's tty, as if they had been typed there."""

    data: bytes


class PushInput:
    """Hand the reader what a canonical tty holds of a line, without ending the line."""


class DiscardOutput:
    """Drop the output that the terminal has not yet taken."""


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


Effect = Write | PushInput | DiscardInput | DiscardOutput | SignalChild | SignalOwnJob | Suspend
