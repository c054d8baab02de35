import os
import subprocess
import sys
import termios

import pytest

from rlwrapy.terminal import modes
from rlwrapy.wrapper.process.inspection import ProcessInspector, for_this_system
from rlwrapy.wrapper.process.inspection.with_psutil import PsutilInspector
from rlwrapy.wrapper.process.pager_detection import PagerDetector
from rlwrapy.wrapper.relay.events import Activity
from tests.simulation import tty
from tests.simulation.puppet import Puppet
from tests.support.terminal import RLWRAPY, linux_only, needs, python, sh


def soon(holds):
    return any(holds() for _ in range(200_000))


@needs("lsof", "pgrep")
@pytest.mark.parametrize("make", [ProcessInspector, PsutilInspector, for_this_system])
def test_every_back_end_gives_the_same_answers(tmp_path, make):
    inspector, pipes = make(), {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(["sh", "-c", "echo; read x; cat; exit"], cwd=tmp_path, **pipes) as shell:
        shell.stdout.readline()
        assert inspector.current_directory(shell.pid) == os.path.realpath(tmp_path)
        assert not inspector.waits_for_a_child(shell.pid) and not inspector.has_children(shell.pid)
        shell.stdin.write(b"\nfor cat\n")
        shell.stdout.readline()
        assert inspector.has_children(shell.pid)
        assert soon(lambda: inspector.waits_for_a_child(shell.pid) is not False)


def test_slow_question_is_asked_only_about_modes_that_are_new():
    inspector, asked = ProcessInspector(), []
    inspector.has_children = lambda pid: asked.append(pid) or True
    pager_detector, pagers = PagerDetector(inspector, 1), tty.modes(0)
    assert not pager_detector.is_in_pager(tty.READLINE, has_had_input=False)
    turns = [tty.COOKED, tty.READLINE] * 50 + [pagers] * 50 + [tty.READLINE]
    assert [each for each in turns if pager_detector.is_in_pager(each, True)] == [pagers] * 50
    assert len(asked) == 1


back_ends = pytest.mark.parametrize("back_end", ["", "psutil", "portable"])


@back_ends
def test_background_child_does_not_end_editing(home, back_end):
    home.env["RLWRAPY_PROCESSES"] = back_end
    source = "import readline, subprocess; input('> '); subprocess.Popen(['sleep', '9'])\n"
    source += "print(input('2> '), file=open('got', 'w'))"
    t = home.wrap("-a", "-N", "-H", "h", *python(source)).send("a\r").ends_with("2>")
    t.send("b\r").got("b").got("a", "b", name="h")


@back_ends
@needs("less", "bash")
def test_pager_redraws_after_fg(home, back_end):
    home.env |= {"RLWRAPY_PROCESSES": back_end, "PS1": "$ "}
    home.write("page", "the text\n")
    t = home.start("bash", "--norc").ready("$").send(f"{RLWRAPY} less page\r").sees("(END)")
    t.send("\x1a").sees("Stopped").send("fg\r")
    t.until(lambda: b"the text" in t.output.rpartition(b"Stopped")[2])


@back_ends
@pytest.mark.parametrize(
    "variables",
    [{"LC_CTYPE": "C.UTF-8", "PYTHONUTF8": "1"}, {"LC_CTYPE": "C.UTF-8"}, {"LANG": "C"}],
)
def test_locale_reaches_the_command_as_it_was(home, back_end, variables):
    home.env |= {"RLWRAPY_PROCESSES": back_end, **variables}
    t = home.start(sys.executable, "-m", "rlwrapy", *sh('echo "[$LC_CTYPE]"'))
    t.shows(f"[{variables.get('LC_CTYPE', '')}]")


def test_keys_that_only_the_bsds_have_are_quoted(monkeypatch):
    monkeypatch.setattr(modes, "_UNNAMED_PLACES", modes.unnamed_places("freebsd14"))
    for name in "VERASE2", "VDSUSP", "VSTATUS":
        monkeypatch.delattr(termios, name, raising=False)
    bsd = tty.modes(
        termios.ICANON | termios.IEXTEN,
        keys={termios.VLNEXT: b"\x16", 7: b"\b", 11: b"\x19", 18: b"\x14"},
    )
    world = Puppet(modes=bsd)
    world.relay.send("\b\x19\x14")
    assert world.types("x").sent == b"\x16\b\x16\x19\x16\x14\n"


WAITS = {
    "os.read(fd, 1)": Activity.READING,
    "os.wait() if os.fork() else os.read(fd, 1)": Activity.READING,
    "select.select([fd], [], [])": Activity.WATCHING,
    "p = select.poll(); p.register(fd, select.POLLIN); p.poll()": Activity.WATCHING,
    "p = select.epoll(); p.register(fd, select.EPOLLIN); p.poll()": Activity.WATCHING,
    "threading.Thread(target=os.read, args=(fd, 1)).start()": Activity.WATCHING,
    "time.sleep(99) if os.fork() else os.read(fd, 1)": Activity.WATCHING,
}
JOB = "if pid := os.fork(): os.setpgid(pid, pid); time.sleep(99)\nwhile True: pass"
OTHERS = {
    "while True: pass": Activity.COMPUTING,
    "while True: time.sleep(0.01)": Activity.UNKNOWN,
    "for _ in range(40): threading.Thread(target=time.sleep, args=[99]).start()": Activity.UNKNOWN,
    JOB: Activity.ASLEEP,
    "os.kill(os.getpid(), 19) if not os.fork() else time.sleep(99)": Activity.ASLEEP,
}


@linux_only
@pytest.mark.parametrize(
    ("source", "activity"),
    [
        *((f"fd = 0; {wait}", activity) for wait, activity in WAITS.items()),
        *((f"fd = os.pipe()[0]; {wait}", Activity.ASLEEP) for wait in WAITS),
        *OTHERS.items(),
    ],
)
def test_what_a_child_is_doing(home, source, activity):
    t = home.start(*python(f"import os, select, threading, time\nprint('up')\n{source}")).sees("up")
    inspector, seen = for_this_system(), []

    def is_steadily_so():
        seen.append(inspector.activity(t.process.pid, t.slave))
        allowed = {activity, Activity.ASLEEP} if "0.01" in source else {activity}
        return activity in seen[-20:] and set(seen[-20:]) <= allowed and len(seen) >= 20

    t.until(is_steadily_so, lambda: seen[-20:])


@linux_only
def test_process_that_runs_is_not_taken_to_wait_for_its_helper(home):
    t = home.start(*sh("sleep 99 & echo up; while :; do :; done")).sees("up")
    assert {for_this_system().waits_for_a_child(t.process.pid) for _ in range(50)} == {False}
