"""This module defines `Session`, the object that a plugin's `setup` function receives."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from ...editor.editor import Editor
from ...features.signature_help import Doc, Hint
from .hooks import Complete, Rewrite, SessionHooks

H = TypeVar("H")


class Session:
    """A Session is a plugin's interface to the running wrapper.

    The `on_` methods add a hook, and work as decorators. A text hook returns the text to use, or
    None to drop it. No hook sees what is entered at a password prompt.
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
        self._editor = editor
        self._command = tuple(command)
        self._hooks = hooks
        self._directory = directory
        self._add_words = add_words
        self._print = print
        self._send = send

    @property
    def editor(self) -> Editor:
        """The line editor, to which a plugin may add commands and key bindings."""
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
        """Send a line to the program, bypassing the hooks and the history."""
        self._send(line)

    def add_words(self, words: Iterable[str]) -> None:
        """Offer these words for completion from now on."""
        self._add_words(words)

    def on_input(self, hook: Rewrite) -> Rewrite:
        """Add a hook that rewrites each accepted entry, as a whole, before the program gets it."""
        return _added(self._hooks.input, hook)

    def on_output(self, hook: Rewrite) -> Rewrite:
        """Add a hook that rewrites output, which comes in pieces that need not be whole lines."""
        return _added(self._hooks.output, hook)

    def on_prompt(self, hook: Rewrite) -> Rewrite:
        """Add a hook that rewrites the prompt."""
        return _added(self._hooks.prompt, hook)

    def on_history(self, hook: Rewrite) -> Rewrite:
        """Add a hook that rewrites each line before it is added to the history."""
        return _added(self._hooks.history, hook)

    def on_complete(self, hook: Complete) -> Complete:
        """Add a hook that gets the request and the matches so far, and returns those to offer."""
        return _added(self._hooks.complete, hook)

    def on_hint(self, hook: Hint) -> Hint:
        """Add a hook that returns a row to show under the entry, or None.

        The hook gets the entry and the cursor's position. The row is a string, or three strings of
        which the middle one is highlighted.
        """
        return _added(self._hooks.hint, hook)

    def on_doc(self, hook: Doc) -> Doc:
        """Add a hook that returns the documentation for F1 to show, or None.

        The hook gets the entry and the cursor's position.
        """
        return _added(self._hooks.doc, hook)


def _added(hooks: list[H], hook: H) -> H:
    """Append `hook` to `hooks` and return it, so that the caller works as a decorator."""
    hooks.append(hook)
    return hook
