"""Typing into an editor that has no terminal."""

import os
from contextlib import nullcontext
from types import SimpleNamespace

from rlwrapy import Accepted, Completer, Editor, EndOfInput, History, Output
from rlwrapy.text import encode
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.core import Host, SessionCore
from rlwrapy.wrapper.relay.events import Activity
from tests.simulation.tty import COOKED

UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"
PASTE, END_PASTE = "\x1b[200~", "\x1b[201~"
VI = "set editing-mode vi\n"
IDLE_CHILD = SimpleNamespace(
    first_modes=COOKED, activity=lambda: Activity.READING, directory=os.getcwd
)


def make_core(options, child, **changes):
    """Build a session as the command does, on a terminal of 80 columns with no background work."""
    host = Host(
        environ={"TERM": "xterm"},
        size=(24, 80),
        now=0,
        is_output_piped=False,
        when_idle=lambda work: None,
        terminal_lent=nullcontext,
        childs_environment=dict,
    )
    return SessionCore(options, child, host._replace(**changes))


class Typist:
    """A host that remembers accepted lines and lets a timeout pass only when told to."""

    def __init__(
        self, inputrc="", history=(), words=(), setup=None, completer=None, environ=None, flags=None
    ):
        """With `flags`, it types into the editor of a session that has those options."""
        environ = {"TERM": "xterm-256color", **(environ or {})}
        completer = completer or Completer(lambda completion: completion.starting(words))
        if flags is None:
            self.editor = Editor(
                "demo", history=History(history), completer=completer, environ=environ
            )
        else:
            settings = parse_arguments(["--no-suggest", "-H", os.devnull, *flags])[0]
            self.core = make_core(Options(["demo"], settings), IDLE_CHILD, environ=environ)
            self.editor = self.core.editor
            self.editor.history.extend(history)
            self.editor.completer = completer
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
