"""What a plugin is given."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from ...editor.editor import Editor
from ...features.signature_help import Doc, Hint
from .hooks import Complete, Rewrite, SessionHooks

H = TypeVar("H")


class Session:
    """The running wrapper. The `on_` methods add a hook, and work as decorators.

    A text hook returns the text to use, or None to drop it. No hook sees what is entered at
    a password prompt.
    """

    def __init__(
        self,
        editor: Editor,
        command: Sequence[str],
        hooks: SessionHooks,
        *,
        directory: Callable[[], str],
        print: Callable[[str], None],
        send: Callable[[str], None],
        add_words: Callable[[Iterable[str]], None],
    ) -> None:
        self._editor, self._command, self._hooks = editor, tuple(command), hooks
        self._directory, self._add_words = directory, add_words
        self._print, self._send = print, send

    @property
    def editor(self) -> Editor:
        return self._editor

    @property
    def command(self) -> Sequence[str]:
        """The wrapped program and its arguments."""
        return self._command

    @property
    def directory(self) -> str:
        """The wrapped program's current directory."""
        return self._directory()

    def print(self, text: str) -> None:
        """Show plain text above the prompt."""
        self._print(text)

    def send(self, line: str) -> None:
        """Send a line to the program, past the hooks and the history."""
        self._send(line)

    def add_words(self, words: Iterable[str]) -> None:
        """Offer these words for completion from now on."""
        self._add_words(words)

    def on_input(self, hook: Rewrite) -> Rewrite:
        """Rewrite each accepted entry, whole, before the program gets it."""
        return _added(self._hooks.input, hook)

    def on_output(self, hook: Rewrite) -> Rewrite:
        """Rewrite output, which comes in pieces that need not be whole lines."""
        return _added(self._hooks.output, hook)

    def on_prompt(self, hook: Rewrite) -> Rewrite:
        """Rewrite the prompt."""
        return _added(self._hooks.prompt, hook)

    def on_history(self, hook: Rewrite) -> Rewrite:
        """Rewrite each line before it is remembered."""
        return _added(self._hooks.history, hook)

    def on_complete(self, hook: Complete) -> Complete:
        """Given the request and the matches so far, return the matches to offer."""
        return _added(self._hooks.complete, hook)

    def on_hint(self, hook: Hint) -> Hint:
        """Given the entry and the cursor's place, return a row to show under it, or None.

        The row is a text, or three of which the middle one is marked.
        """
        return _added(self._hooks.hint, hook)

    def on_doc(self, hook: Doc) -> Doc:
        """Given the entry and the cursor's place, return what F1 is to show, or None."""
        return _added(self._hooks.doc, hook)


def _added(hooks: list[H], hook: H) -> H:
    hooks.append(hook)
    return hook
