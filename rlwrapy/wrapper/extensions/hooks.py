"""The one interface through which plugins and filters see and change a session."""

from collections.abc import Callable, Iterable

from ...completion.completer import Completion
from ...features.signature_help import Doc, Hint

Rewrite = Callable[[str], str | None]
Complete = Callable[[Completion, list[str]], Iterable[str]]
Hotkey = Callable[[list[str]], list[str]]

NOT_A_PROMPT = "_THIS_CANNOT_BE_A_PROMPT_"


class FilterError(Exception):
    """The filter has failed. It may have been guarding something, so the session ends."""


class SessionHooks:
    """Each hook gets what the one before returned. A rewrite that returns None drops the text."""

    def __init__(self) -> None:
        self.input: list[Rewrite] = []
        self.output: list[Rewrite] = []
        self.prompt: list[Rewrite] = []
        self.history: list[Rewrite] = []
        self.complete: list[Complete] = []
        self.hint: list[Hint] = []  # of these two, the last that has an answer gives it
        self.doc: list[Doc] = []
        self.hotkey: list[Hotkey] = []
        self.signal: list[Callable[[int], int]] = []
        self.secret: list[Callable[[], object]] = []  # told that a secret was entered, no more

    def clear(self) -> None:
        for hooks in vars(self).values():
            hooks.clear()


def rewritten(hooks: list[Rewrite], text: str) -> str | None:
    for hook in list(hooks):
        result = hook(text)
        if result is None or result == NOT_A_PROMPT:
            return result
        text = result
    return text
