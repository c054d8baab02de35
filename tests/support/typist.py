"""Typing into an editor that has no terminal."""

import os

from rlwrapy import Accepted, Completer, Editor, EndOfInput, History, Output
from rlwrapy.features.multiline.history_keys import share_tab
from rlwrapy.text import encode
from rlwrapy.wrapper.commands.install import install_features
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.storage.history_store import HistoryStore

UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
PASTE, END_PASTE = "\x1b[200~", "\x1b[201~"
VI = "set editing-mode vi\n"


class Typist:
    """A host that remembers accepted lines and lets a timeout pass only when told to."""

    def __init__(self, inputrc="", history=(), words=(), setup=None, completer=None, environ=None):
        self.editor = Editor(
            "demo",
            history=History(history),
            completer=completer or Completer(lambda completion: completion.starting(words)),
            environ={"TERM": "xterm-256color", **(environ or {})},
        )
        if setup:
            setup(self.editor)
        self.problems = self.editor.configure(inputrc)
        self.editor.start("> ")
        self.events, self.lines = [], []

    def type(self, keys):
        self.editor.feed(keys if isinstance(keys, bytes) else encode(keys))
        while (event := self.editor.next_event()) is not None:
            self.events.append(event)
            if isinstance(event, Accepted):
                self.lines.append(event.line)
                if event.line:
                    self.editor.history.add(event.line)
                self.editor.start("> ")
        return self

    def wait(self):
        """Let every timeout pass."""
        while self.editor.timeout is not None:
            self.editor.expire()
            self.type("")
        return self

    @property
    def shown(self):
        """The text on view, with | at the cursor."""
        view = self.editor.view()
        return view.text[: view.cursor] + "|" + view.text[view.cursor :]

    @property
    def printed(self):
        return "".join(event.text for event in self.events if isinstance(event, Output))

    @property
    def has_ended(self):
        return any(isinstance(event, EndOfInput) for event in self.events)


def typed(keys, **setup):
    return Typist(**setup).type(keys).wait().shown


def add_features(editor, *flags):
    """What the wrapper adds to its editor for these flags, but for suggestions."""
    options = Options(["demo"], parse_arguments(["--no-suggest", "-H", os.devnull, *flags])[0])
    history_store = HistoryStore(options, editor.history, print)
    install_features(editor, options, history_store, forget_words=bool, may_continue=lambda: True)
    share_tab(editor)
