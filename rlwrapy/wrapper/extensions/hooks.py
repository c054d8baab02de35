"""This module defines the hooks through which plugins and filters see and change a session."""

from collections.abc import Callable, Iterable

from ...completion.completer import Completion
from ...features.signature_help import Doc, Hint

Rewrite = Callable[[str], str | None]
Complete = Callable[[Completion, list[str]], Iterable[str]]
Hotkey = Callable[[list[str]], list[str]]

# A filter answers with this to say that the text it was given is not a prompt.
NOT_A_PROMPT = "_THIS_CANNOT_BE_A_PROMPT_"


class FilterError(Exception):
    """A FilterError reports that the filter has failed.

    It ends the session, because the filter may have been guarding the input or output.
    """


class SessionHooks:
    """SessionHooks holds a list of hooks for each kind of event in a session.

    The hooks of a list run in order, and each gets what the one before it returned. A hook that
    rewrites text can return None to drop the text.
    """

    def __init__(self) -> None:
        self.input: list[Rewrite] = []
        self.output: list[Rewrite] = []
        self.prompt: list[Rewrite] = []
        self.history: list[Rewrite] = []
        self.complete: list[Complete] = []
        # For `hint` and `doc`, the last hook that has an answer is the one that is used.
        self.hint: list[Hint] = []
        self.doc: list[Doc] = []
        self.hotkey: list[Hotkey] = []
        self.signal: list[Callable[[int], int]] = []
        # These are told that a secret was entered, but not what it was.
        self.secret: list[Callable[[], object]] = []

    def clear(self) -> None:
        """Remove all hooks."""
        for hooks in vars(self).values():
            hooks.clear()


def rewritten(hooks: list[Rewrite], text: str) -> str | None:
    """Pass `text` through each hook in turn, and return the result.

    If a hook returns None or NOT_A_PROMPT, that is the result, and later hooks are not called.
    """
    for hook in list(hooks):
        result = hook(text)
        if result is None or result == NOT_A_PROMPT:
            return result
        text = result
    return text
