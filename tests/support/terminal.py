"""A real pty with an emulated screen, for driving a program as a person would."""

import contextlib
import fcntl
import functools
import glob
import itertools
import os
import re
import select
import shlex
import shutil
import signal
import subprocess
import sys
import termios
import time
from pathlib import Path

import psutil
import pyte
import pytest

from rlwrapy.terminal.modes import differ_only_in

RLWRAPY = str(Path(sys.executable).with_name("rlwrapy"))
PATIENCE = float(os.environ.get("PATIENCE", 20))
IUTF8 = 0o40000
pyte.Stream.csi["`"] = "cursor_to_column"  # pyte has this code under the wrong character.


@functools.cache
def is_usable(program):
    """A shim of pyenv's is on the PATH whether or not its version is selected."""
    path = shutil.which(program)
    if path is None or "python" not in program:
        return path is not None
    return subprocess.run([path, "-c", ""], capture_output=True, check=False).returncode == 0


def python_3_13():
    """In a list of one, or of none."""
    found = ["python3.13", *glob.glob(os.path.expanduser("~/.pyenv/versions/3.13*/bin/python"))]
    return [shutil.which(program) for program in found if is_usable(program)][-1:]


def needs(*programs):
    missing = [name for name in programs if not is_usable(name)]
    return pytest.mark.skipif(bool(missing), reason=f"needs {' and '.join(missing)}")


# RLWRAPY_PROCESSES=psutil or portable runs the tests against another back end.
BACK_END = {name: value for name, value in os.environ.items() if name == "RLWRAPY_PROCESSES"}
linux_only = pytest.mark.skipif(
    sys.platform != "linux" or bool(BACK_END), reason="needs Linux's /proc"
)


def sh(script):
    return ["sh", "-c", script]


def sink(prompt="> "):
    """Prompts once, and copies its input to the file `got`."""
    return sh(f"printf %s {shlex.quote(prompt)}; exec cat >got")


def repl(prompt="> "):
    """Prompts for each line, and appends it to the file `got`."""
    read = "IFS= read -r line; do printf '%s\\n' \"$line\" >>got; done"
    return sh(f"while printf %s {shlex.quote(prompt)}; {read}")


def python(source):
    return [sys.executable, "-c", source]


class Home:
    """A scratch home folder, which is also the current folder of what is started in it."""

    def __init__(self, path):
        self.path = Path(path)
        self.env = {
            "HOME": str(path),
            "PATH": os.environ["PATH"],
            "TERM": "xterm-256color",
            "LANG": "C.UTF-8",
            # sqlite3 ignores HOME. Some builds chmod this file, so it must not be a device.
            "SQLITE_HISTORY": str(self.path / "absent/history"),
            "INPUTRC": str(self.write("inputrc", "")),
            **BACK_END,
        }
        self.terminals = []

    def write(self, name, content, executable=False):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        if executable:
            path.chmod(0o755)
        return path

    def read(self, name):
        path = self.path / name
        return path.read_bytes().decode(errors="surrogateescape") if path.exists() else ""

    def start(self, *argv, **options):
        self.terminals.append(Terminal(argv, self, **options))
        return self.terminals[-1]

    def wrap(self, *arguments, prompt=">", **options):
        """Start rlwrapy, and wait for the command's prompt."""
        return self.start(RLWRAPY, *arguments, **options).ready(prompt)

    def run(self, *arguments, **options):
        """Run rlwrapy with no terminal."""
        options = {"input": "", "text": True, "capture_output": True, **options}
        return subprocess.run([RLWRAPY, *arguments], env=self.env, cwd=self.path, **options)

    def close(self):
        for terminal in self.terminals:
            terminal.close()


class Terminal:
    def __init__(self, argv, home, rows=24, columns=80, emulate=True, keys=None):
        self.home = home
        self.master, self.slave = os.openpty()
        self.screen = pyte.Screen(columns, rows) if emulate else None
        self.stream = pyte.ByteStream(self.screen) if emulate else None
        self.output = bytearray()
        self.resize(rows, columns)
        modes = termios.tcgetattr(self.slave)
        modes[0] = modes[0] & ~termios.IXON | IUTF8 * (sys.platform == "linux")
        for role, key in (keys or {}).items():
            modes[6][role] = key
        termios.tcsetattr(self.slave, termios.TCSANOW, modes)
        self.modes_before = termios.tcgetattr(self.slave)
        self.process = subprocess.Popen(
            argv,
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            env=home.env,
            cwd=home.path,
            start_new_session=True,
            preexec_fn=_take_terminal,
        )
        os.set_blocking(self.master, False)

    def resize(self, rows, columns):
        if self.screen:
            self.screen.resize(rows, columns)
        termios.tcsetwinsize(self.master, (rows, columns))

    def pump(self, seconds=0):
        if self.master is None or not select.select([self.master], [], [], seconds)[0]:
            return False
        data = os.read(self.master, 1 << 16)
        self.output += data
        if self.stream:
            self.stream.feed(data)
        return True

    def send(self, keys):
        data = memoryview(keys if isinstance(keys, bytes) else keys.encode())
        while data:
            readable, writable, _ = select.select([self.master], [self.master], [], PATIENCE)
            assert readable or writable, "keys are no longer being read"
            self.pump()
            if writable:
                with contextlib.suppress(BlockingIOError):
                    data = data[os.write(self.master, data[:4096]) :]
        return self

    def type(self, keys):
        """Send each tab and Enter by itself, and wait to see it act, or it would all be a paste."""
        for piece in re.findall("[^\t\r]+|.", keys):
            while self.pump():
                pass
            shown = len(self.output)
            self.send(piece).until(lambda shown=shown: len(self.output) > shown, lambda: keys)
        return self

    def enter(self, *lines):
        """Type lines as a person does: each Enter comes only once its text is on screen."""
        for line in lines:
            self.send(line).until(lambda line=line: self.before_cursor().endswith(line[-9:]))
            self.type("\r")
        return self

    def run(self, line, *prompts):
        """Enter a line, and wait for one of `prompts` on a later row.

        The old prompt stands alone for a moment too, between Enter and the line's echo.
        """
        self.send(line).until(lambda: self.before_cursor().endswith(line[-9:]))
        start = len(self.output)
        self.send("\r").until(lambda: b"\n" in self.output[start:])
        return self.until(lambda: self.screen.display[self.cursor()[0]].strip() in prompts)

    def before_cursor(self):
        y, x = self.cursor()
        return "".join(self.screen.display[:y]) + self.screen.display[y][:x]

    def until(self, holds, describe=lambda: ""):
        deadline = time.monotonic() + PATIENCE
        while not holds():
            assert time.monotonic() < deadline, f"gave up waiting; {describe()}\n{self.lines()}"
            self.pump(0.002) if self.master is not None else select.select([], [], [], 0.002)
        return self

    def ready(self, prompt=">"):
        return self.until(lambda: prompt.encode() in self.output and self.is_raw())

    def sees(self, text):
        return self.until(lambda: any(text in row for row in self.screen.display), lambda: text)

    def shows(self, *lines, cursor=None):
        """Wait until the screen is exactly these lines."""
        return self.until(
            lambda: self.lines() == list(lines) and cursor in (None, self.cursor()),
            lambda: f"wanted {lines} at {cursor}, cursor is at {self.cursor()}",
        )

    def ends_with(self, *lines):
        return self.until(lambda: self.lines()[-len(lines) :] == list(lines), lambda: lines)

    def got(self, *lines, name="got"):
        """Wait until the file holds exactly these lines."""
        wanted = "".join(line + "\n" for line in lines)
        return self.until(
            lambda: self.home.read(name) == wanted,
            lambda: f"{name} holds {self.home.read(name)[:200]!r}, not {wanted[:200]!r}",
        )

    def asleep(self):
        """Python notices a signal that comes just before it blocks only once it wakes."""
        process = psutil.Process(self.process.pid)
        return self.until(lambda: sys.platform != "linux" or process.status() == "sleeping")

    def idle(self):
        """Wait until the command and all that it has started are asleep."""

        def is_idle():
            with contextlib.suppress(psutil.Error):
                family = psutil.Process(self.process.pid).children(recursive=True)
                return all(each.status() in ("sleeping", "zombie") for each in family)

        return self.until(is_idle).until(is_idle)

    def is_raw(self):
        return not termios.tcgetattr(self.slave)[3] & termios.ICANON

    def is_restored(self):
        is_paste_off = self.output.rfind(b"\x1b[?2004l") >= self.output.rfind(b"\x1b[?2004h")
        return is_paste_off and differ_only_in(0, termios.tcgetattr(self.slave), self.modes_before)

    def lines(self):
        if not self.screen:
            return [bytes(self.output[-300:])]
        rows = [row.rstrip() for row in self.screen.display]
        while rows and not rows[-1]:
            rows.pop()
        return rows

    def colours(self, row):
        """The runs of coloured text in a row, each with its colour."""
        cells = (self.screen.buffer[row][x] for x in range(self.screen.columns))
        runs = itertools.groupby(cells, lambda cell: cell.fg)
        return [("".join(c.data for c in run), fg) for fg, run in runs if fg != "default"]

    def has_colours(self, row, *runs):
        return self.until(lambda: self.colours(row) == list(runs), lambda: self.colours(row))

    def cursor(self):
        return self.screen.cursor.y, self.screen.cursor.x

    def status(self):
        self.until(lambda: self.process.poll() is not None, lambda: "it has not exited")
        while self.pump():
            pass
        return self.process.returncode

    def hang_up(self):
        os.close(self.master)
        self.master = None

    def close(self):
        if self.process.poll() is None:
            with contextlib.suppress(psutil.Error):  # some, such as ghci, outlive a hang-up
                for child in psutil.Process(self.process.pid).children(recursive=True):
                    child.kill()
            with contextlib.suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
        if self.master is not None:
            self.hang_up()
        os.close(self.slave)
        self.process.wait()


def _take_terminal():
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)
    # A test run in the background, or under nohup, inherits these ignored.
    for number in signal.SIGINT, signal.SIGQUIT, signal.SIGHUP, signal.SIGTSTP:
        signal.signal(number, signal.SIG_DFL)


def job_control_shell(home, command):
    home.env["PS1"] = "outer$ "
    return home.start("bash", "--norc", "-i").ready("outer$ ").send(f"{RLWRAPY} {command}\r")
