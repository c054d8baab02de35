"""What a bare terminal gets right, with real processes: data, job control and floods."""

import os
import shlex
import sys
import time

import psutil
import pytest

from tests.support.terminal import (
    PATIENCE,
    RLWRAPY,
    job_control_shell,
    needs,
    python,
    repl,
    sh,
    sink,
)
from tests.support.typist import END_PASTE, PASTE, UP

STOPS_ITSELF = """import os, signal, tty
tty.setraw(0); os.write(1, b"keys> ")
while os.read(0, 1) == b"\\x1a":
    os.write(1, b"tidied\\r\\n"); os.kill(os.getpid(), signal.SIGTSTP); os.write(1, b"back")
"""
LIBEDIT = """import ctypes, locale
locale.setlocale(locale.LC_ALL, "{}")
edit = ctypes.CDLL("libedit.so.2"); edit.readline.restype = ctypes.c_char_p
open("got", "ab", 0).write(edit.readline(b"> ") + b"\\n")
"""


@needs("sqlite3")
def test_rows_for_import_are_data_and_do_not_confuse_completion(home):
    t = home.wrap("sqlite3").enter("create table zebra(a, b);").ends_with("sqlite>")
    t.enter(".mode tabs").ends_with("sqlite>").enter(".import /dev/stdin zebra").idle()
    t.type("sel\tO'Neil (\r").idle().send("\x04").ends_with("sqlite>")
    t.type("select a || '+' || b from ze\t;\r").sees("sel+O'Neil (")


def test_users_word_list_is_completed_in_data_and_the_profiles_is_not(home):
    child = sh("printf '%% '; read a; printf 'Name: '; exec cat >got")
    home.wrap("-C", "tclsh", *child, prompt="%").enter("a").sees("Name:").type("lrepe\t\r").got(
        "lrepe\t"
    )
    home.write("words", "zebra")
    t = home.wrap("-C", "tclsh", "-f", "words", *child, prompt="%").enter("a").sees("Name:")
    t.type("ze\t\r").got("zebra ")


def test_data_is_not_coloured(home):
    child = sh("printf 'sqlite> '; read a; printf 'Row: '; exec cat >got")
    t = home.wrap("-C", "sqlite3", *child).send("select").has_colours(0, ("select", "magenta"))
    t.enter(";").sees("Row:").enter("select").got("select").has_colours(1)


@needs("sqlite3")
def test_tab_knows_the_statement_at_a_continuation_prompt_of_the_users_own(home):
    t = home.wrap("sqlite3", "-cmd", "create table t(stripes)", "-cmd", ".prompt 'db> ' 'more: '")
    t.ends_with("db>").type("select * from t").send("\n").ends_with("more:")
    t.type("where strip\t").sees("where stripes")


def test_script_does_not_recall_the_interpreters_history(home):
    home.write(".python_history", "interpreters\n")
    home.write("quiz.py", "print(input('> ') + '!', file=open('got', 'w'))")
    home.wrap(sys.executable, "quiz.py").send(UP + "\r").got("!")


@needs("sqlite3")
def test_each_line_keeps_its_prompt_when_output_is_piped(home):
    t = home.start(*sh(f"{RLWRAPY} sqlite3 | cat")).ready().enter("select").ends_with("   ...>")
    t.enter("6*7;").ends_with("sqlite> select", "   ...> 6*7;", "42", "sqlite>")


@pytest.mark.skipif(not os.path.exists("/usr/share/doc/libedit2"), reason="needs libedit")
@pytest.mark.parametrize(("locale", "line"), [("C.UTF-8", "aâé\tb"), ("C", "a\tb")])
def test_libedit_gets_no_ctrl_v_as_text(home, locale, line):
    t = home.wrap("-a", *python(LIBEDIT.format(locale))).idle()
    t.send(f"{PASTE}aâé\tb{END_PASTE}\r").got(line)


@needs("bash")
@pytest.mark.parametrize("inner", ["", RLWRAPY + " -n"])
def test_ctrl_z_stops_a_child_that_stops_itself(home, inner):
    home.write("child.py", STOPS_ITSELF)
    t = job_control_shell(home, f"{inner} {sys.executable} child.py").sees("keys>").idle()
    t.send("\x1a").sees("Stopped").ends_with("outer$")
    assert t.output.index(b"tidied") < t.output.index(b"Stopped")
    t.send("fg\r").sees("back").send("q").ends_with("backouter$")


@needs("bash")
def test_ctrl_z_stops_a_wrapper_inside_a_wrapper(home):
    t = job_control_shell(home, f"-n {RLWRAPY} {shlex.join(repl('in> '))}").ends_with("in>").idle()
    t.send("a").ends_with("in> a").send("\x1a").sees("Stopped").ends_with("outer$").send("fg\r")
    t.ends_with("in> a").send("b\r").got("ab")


def test_anchors_are_no_children_of_the_command_and_end_with_the_wrapper(home):
    t = home.wrap(*sink())
    (child,) = psutil.Process(t.process.pid).children(recursive=True)

    def anchors():
        everyone = psutil.process_iter(["status"])
        return [
            p for p in everyone if p != child and p.info["status"] != "zombie" and is_in_session(p)
        ]

    def is_in_session(process):
        try:
            return os.getsid(process.pid) == child.pid
        except OSError:
            return False

    t.until(lambda: len(anchors()) == 2).process.kill()
    t.until(lambda: not anchors())


def test_ctrl_c_drops_the_flood_that_the_terminal_has_not_taken(home):
    script = "trap ': >trapped; echo STOPPED; exit' INT; printf '> '; read x; yes"
    t = (
        home.wrap(*sh(script), emulate=False)
        .send("\r")
        .until(lambda: b"y\r\n" in home.terminals[0].output)
    )
    wrapper = psutil.Process(t.process.pid)
    family, looks_asleep = [wrapper, *wrapper.children(recursive=True)], 0
    while looks_asleep < 200:  # nothing is read meanwhile, so every buffer fills
        is_asleep = all(each.status() == "sleeping" for each in family)
        looks_asleep = looks_asleep + 1 if is_asleep else 0
    taken = len(t.output)
    os.write(t.master, b"\x03")
    deadline = time.monotonic() + PATIENCE
    while not (home.path / "trapped").exists():  # still without reading
        assert time.monotonic() < deadline
    t.until(lambda: b"STOPPED" in t.output)
    assert len(t.output) - taken < 50_000


def test_one_shot_asks_the_terminal_nothing_and_leaves_later_keys(home):
    ask = f"{RLWRAPY} -S 'Q> ' -o cat >>got"
    t = home.start(*sh(f"{ask}; {ask}")).ready("Q>").type("one").send("\r").got("one").send("two\r")
    assert (t.got("one", "two").status(), b"\x1b[c" in t.output) == (0, False)


def test_long_line_is_pushed_as_on_macos_through_a_real_tty(home):
    as_on_macos = """from rlwrapy.wrapper.process.input_queue import InputQueue
InputQueue.__init__.__defaults__ = (False,)
from rlwrapy.wrapper.main import main; main()"""
    t = home.start(*python(as_on_macos), *repl(), emulate=False).ready()
    t.send(f"{PASTE}{'a' * 10_000}{END_PASTE}\r").got("a" * 10_000).send("b\r").got(
        "a" * 10_000, "b"
    )
