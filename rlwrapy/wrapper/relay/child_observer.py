"""What is known of the child, gathered for those who decide by it."""

from collections.abc import Callable

from ...terminal.modes import Modes
from ..config.options import Options
from .child_state import ChildState
from .events import Activity
from .output.scanner import OutputScanner
from .prompt_detection import PromptDetector


class ChildObserver:
    """The three views of the child, which the relay keeps up to date.

    `scanner` reads its output, `picture` has its state, and `prompts` says who is reading.
    `activity` looks at what it is doing right now, which is costly.
    """

    def __init__(
        self,
        options: Options,
        first_modes: Modes,
        activity: Callable[[], Activity],
        is_output_piped: bool,
    ) -> None:
        self.activity = activity
        self.scanner = OutputScanner()
        self.child_state = ChildState(options, self.scanner, first_modes, is_output_piped)
        self.prompts = PromptDetector(options, self.child_state, self.scanner, activity)

    def usual_prompt(self) -> str:
        """Return the prompt if it is one at which the child usually reads, and else nothing."""
        return self.scanner.prompt if self.prompts.is_at_usual_prompt else ""
