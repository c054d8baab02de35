"""This module holds the wrapper's own listeners, which are kept apart from users' hooks."""

from collections.abc import Callable


class Observers:
    """Lists of functions to call when something happens. Unlike hooks, they cannot alter it.

    - `entry` gets each accepted entry, before users' input hooks rewrite it.
    - `output` gets the child's output, except while keys go straight to the child.
    - `before_keys` is called before a step of the relay that has keys to handle.
    - `after_step` is called after every step.
    """

    def __init__(self) -> None:
        self.entry: list[Callable[[str], None]] = []
        self.output: list[Callable[[bytes], None]] = []
        self.before_keys: list[Callable[[], None]] = []
        self.after_step: list[Callable[[], None]] = []
