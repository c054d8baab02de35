"""Terminals that really wrap their rows anew, and answer questions."""

import json
import os
import select
import shlex
import shutil
import subprocess
import sys
import termios
import time
from pathlib import Path

import pytest

from tests.support.terminal import PATIENCE, Terminal

NODE_PATH = os.environ.get("NODE_PATH") or f"{sys.prefix}/node/node_modules"
needs_xterm_js = pytest.mark.skipif(
    not (shutil.which("node") and Path(NODE_PATH, "@xterm/headless").exists()),
    reason="needs npm install --prefix .venv/node @xterm/headless",
)


class Real:
    """`lines` are those of the scrollback and the screen, with wrapped rows joined."""

    def shows(self, holds):
        deadline = time.monotonic() + PATIENCE
        while not holds(lines := self.lines()):
            assert time.monotonic() < deadline, lines
        return self

    def reads(self, *wanted):
        return self.shows(lambda lines: lines == list(wanted))


def trimmed(lines):
    return "\n".join(line.rstrip() for line in lines).rstrip().split("\n")


class Tmux(Real):
    def __init__(self, home, argv, rows, columns):
        self._home = home
        self("new", "-d", "-x", str(columns), "-y", str(rows), shlex.join(argv))

    def __call__(self, *words):
        command = ["tmux", "-u", "-f", "/dev/null", "-S", "socket", *words]
        env = {**self._home.env, "SHELL": "/bin/sh"}  # The user may have no login shell.
        return subprocess.check_output(command, env=env, cwd=self._home.path, text=True)

    def send(self, keys):
        self("send-keys", "-H", *(f"{byte:x}" for byte in keys.encode()))
        return self

    def resize(self, rows, columns):
        """tmux tells the pane a moment later, and keys must not overtake that."""
        self("resize-window", "-x", str(columns), "-y", str(rows))
        fd = os.open(self("display", "-p", "#{pane_tty}").strip(), os.O_RDONLY | os.O_NOCTTY)
        self.shows(lambda _: termios.tcgetwinsize(fd) == (rows, columns))
        os.close(fd)

    def lines(self):
        return trimmed(self("capture-pane", "-pJ", "-S", "-").split("\n"))

    def close(self):
        self("kill-server")


class XtermJs(Real):
    def __init__(self, home, argv, rows, columns, reflows_cursors_line=False):
        script = Path(__file__).with_name("xterm.js")
        self._node = subprocess.Popen(
            ["node", script, *map(json.dumps, (rows, columns, reflows_cursors_line))],
            env={"PATH": os.environ["PATH"], "NODE_PATH": NODE_PATH},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self._ask()  # so that it is up before anything is asked of it
        self._pty = Terminal(argv, home, rows, columns, emulate=False)

    def _ask(self, **request):
        print(json.dumps(request), file=self._node.stdin, flush=True)
        reply = json.loads(self._node.stdout.readline())
        if reply["answers"]:
            os.write(self._pty.master, reply["answers"].encode())
        return reply["lines"]

    def send(self, keys):
        os.write(self._pty.master, keys.encode())
        return self

    def resize(self, rows, columns):
        self._ask(size=(rows, columns))
        termios.tcsetwinsize(self._pty.master, (rows, columns))

    def lines(self):
        is_waiting = select.select([self._pty.master], [], [], 0.002)[0]
        return trimmed(
            self._ask(data=os.read(self._pty.master, 1 << 16).hex() if is_waiting else "")
        )

    def close(self):
        self._pty.close()
        self._node.communicate()
