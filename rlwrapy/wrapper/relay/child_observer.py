"""This module gathers the objects that keep track of the child, so that others can share them."""

from collections.abc import Callable

from ...terminal.modes import Modes
from ..config.options import Options
from .child_state import ChildState
from .events import Activity
from .output.scanner import OutputScanner
from .prompt_detection import PromptDetector
from .transcript import Transcript


class ChildObserver:
    """Holds all that is known about the child. The relay keeps it up to date.

    - `scanner` reads the child's output for terminal modes, queries and the prompt.
    - `child_state` says how the child takes input at present.
    - `prompts` says whether the REPL or some other program will read the next line.
    - `transcript` holds this run's entries, and the output of the latest.
    - `activity` asks the system what the child is doing at this moment, which is slow.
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
        self.transcript = Transcript(self.scanner, self.prompts, options.error_output)

    def usual_prompt(self) -> str:
        """Return the current prompt if the child usually reads at it, or else an empty string."""
        return self.scanner.prompt if self.prompts.is_at_usual_prompt else ""
