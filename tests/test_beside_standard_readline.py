"""The same program and keys under the standard `readline` module and under ours."""

import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.terminal import Home, linux_only, python
from tests.support.typist import UP

standard = pytest.importorskip("readline")
pytestmark = pytest.mark.skipif("libedit" in standard.__doc__, reason="needs GNU Readline")

INSTALL = "import rlwrapy.readline; rlwrapy.readline.install()\n"
PRELUDE = """
import os, readline, signal, sys, termios
def note(*_): print('noted', file=open('got', 'w'))
def ask():
    try: print(repr(input('> ')))
    except BaseException as error: print(type(error).__name__)
def attempt(function, *arguments):
    try: function(*arguments)
    except OSError as error: print(type(error).__name__)
"""
ECHO_OFF = "m = termios.tcgetattr(0); m[3] &= ~termios.ECHO; termios.tcsetattr(0, 0, m)\n"
HISTORY = "for line in 'abc': readline.add_history(line)\n"
INPUT_HOOK = """
import ctypes
calls = []
hook = ctypes.CFUNCTYPE(ctypes.c_int)(lambda: calls.append(1) or len(calls) == 3 and note() or 0)
variable = ctypes.c_void_p.in_dll(ctypes.pythonapi, 'PyOS_InputHook')
variable.value = ctypes.cast(hook, ctypes.c_void_p).value
ask()"""


def typed(t):
    t.ready().send("ab").sees("> ab")
    # The standard module misses a signal that comes just before it starts to wait.
    t.until(lambda: ") S " in Path(f"/proc/{t.process.pid}/stat").read_text())


def noted(t):
    t.got("noted").until(t.is_raw)


def sends(number):
    return lambda t: t.process.send_signal(number)


def prompted(t):
    t.ready()


def prompted_again(t):
    t.until(lambda: t.lines()[-1] == ">" and len(t.lines()) > 1).until(t.is_raw)


def pastes(text):
    """As a terminal does it: in brackets if the program has asked for them."""
    return lambda t: t.send(f"\x1b[200~{text}\x1b[201~" if b"\x1b[?2004h" in t.output else text)


def handled(name, handler="note"):
    return f"signal.signal(signal.{name}, {handler}); ask()"


# A program, and what the user does: keys, or a function of the terminal.
CASES = {
    "editing and recall": ("ask(); ask()", typed, "\x01c\r", prompted_again, UP + "d\r"),
    "end of file": ("ask()", prompted, "\x04"),
    "buffer after a line": ("ask(); print(repr(readline.get_line_buffer()))", typed, "\r"),
    "Ctrl-C": ("ask()", typed, "\x03"),
    "completion": (
        "import rlcompleter; readline.parse_and_bind('tab: complete'); ask()",
        prompted,
        "divm\t\r",
    ),
    "completion in a string": (
        "readline.set_completer(lambda _, n: ['apple', None][n]);"
        "readline.parse_and_bind('tab: complete'); ask()",
        prompted,
        "x('a\t\r",
    ),
    "indenting": (
        "import rlcompleter; readline.parse_and_bind('tab: complete'); ask()",
        prompted,
        "\tx\r",
    ),
    "echo off": (ECHO_OFF + "ask()", prompted, "secret\x01a \r"),
    "paste": (
        "lines = input('> '), input(); print('\\33[H\\33[2J', lines)",
        prompted,
        pastes("a = 1\rb = 2\r"),
    ),
    "Ctrl-C with a handler": (handled("SIGINT"), typed, "\x03", noted, "c\r"),
    "timer": (handled("SIGALRM"), typed, sends(signal.SIGALRM), noted, "\x01c\r"),
    "handler that prints": (
        handled("SIGTERM", "lambda *_: (print('term'), note())"),
        *(typed, sends(signal.SIGTERM), noted, "c\r"),
    ),
    "handler that raises": (handled("SIGALRM", "lambda *_: 1 / 0"), typed, sends(signal.SIGALRM)),
    "handler that asks": (handled("SIGINT", "lambda *_: input()"), typed, "\x03"),
    "handler that sets another": (
        handled("SIGINT", "lambda *_: (signal.signal(2, signal.SIG_IGN), note())")
        + "; print(signal.getsignal(2))",
        *(typed, "\x03", noted, "\r"),
    ),
    "input hook": (INPUT_HOOK, prompted, noted, "ab\r"),
    "tilde in an init file's name": (
        """print('"x": "hello"', file=open('rc', 'w')); readline.read_init_file('~/rc'); ask()""",
        *(prompted, "x\r"),
    ),
    "unreadable init files": ("for name in '.', 'no': attempt(readline.read_init_file, name)",),
    "tilde in a history file's name": ("attempt(readline.write_history_file, '~/history')",),
    "history to a device": (
        HISTORY + "readline.set_history_length(1); readline.write_history_file('/dev/stdout')\n"
        "readline.append_history_file(2, '/dev/stdout')",
    ),
    "history with a hard link": (
        HISTORY + "open('h', 'w'); os.link('h', 'old'); readline.write_history_file('h')\n"
        "os.link('h', 'long'); readline.set_history_length(2)\n"
        "readline.append_history_file(1, 'h')\n"
        "print([open(name).read() for name in ('h', 'old', 'long')])",
    ),
}


def outcome(folder, source, steps):
    home = Home(folder)
    try:
        home.write("inputrc", "set enable-bracketed-paste on\n")
        t = home.start(*python(source))
        for step in steps:
            t.send(step) if isinstance(step, str) else step(t)
        assert t.status() == 0, t.lines()
        return t.lines(), t.cursor(), t.is_restored()
    finally:
        home.close()


@linux_only
@pytest.mark.parametrize("case", CASES)
def test_same_results_and_screen(tmp_path, case):
    source, *steps = CASES[case]
    expected = outcome(tmp_path / "standard", PRELUDE + source, steps)
    assert outcome(tmp_path / "ours", INSTALL + PRELUDE + source, steps) == expected


# This calls each function with each value, and prints which of the calls raise TypeError.
WRONG_TYPES = """
import readline
class Index:
    def __index__(self): return 0
calls = '''add_history(v) insert_text(v) parse_and_bind(v) set_completer_delims(v)
    get_history_item(v) remove_history_item(v) replace_history_item(v,'x')
    replace_history_item(0,v) replace_history_item(99,v) set_history_length(v) set_auto_history(v)
    append_history_file(v,'x') append_history_file(1,v) read_history_file(v) write_history_file(v)
    read_init_file(v) set_completer(v) set_startup_hook(v) set_pre_input_hook(v)
    set_completion_display_matches_hook(v)'''
for call in calls.split():
    for number, v in enumerate([None, 1.0, 0, True, Index(), 'x', b'x', ['x'], print]):
        readline.add_history('a')
        try: eval('readline.' + call)
        except TypeError: print(call, number)
        except (OSError, ValueError): pass
"""


def test_same_types_are_refused(home):
    theirs, ours = (
        subprocess.run(python(source), env=home.env, cwd=home.path, capture_output=True, check=True)
        for source in (WRONG_TYPES, INSTALL + WRONG_TYPES)
    )
    assert b"add_history(v) 0" in theirs.stdout
    assert ours.stdout.splitlines() == theirs.stdout.splitlines()
