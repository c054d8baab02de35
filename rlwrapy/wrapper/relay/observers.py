"""The wrapper's own listeners, which are kept apart from users' hooks."""

from collections.abc import Callable


class Observers:
    """Lists of functions that are told what happens. Unlike hooks, they can change nothing."""

    def __init__(self) -> None:
        self.entry: list[Callable[[str], None]] = []  # each entry, before users' hooks rewrite it
        self.output: list[Callable[[bytes], None]] = []  # output, except while keys pass through
        self.before_keys: list[Callable[[], None]] = []
        self.after_step: list[Callable[[], None]] = []
