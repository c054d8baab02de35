import os
import subprocess
import sys
import termios

import pytest

from rlwrapy.terminal import modes
from rlwrapy.wrapper.relay.events import Activity
from rlwrapy.wrapper.system.handover import Handover
from rlwrapy.wrapper.system.processes import Processes, for_this_system
from rlwrapy.wrapper.system.processes.with_psutil import PsutilProcesses
from tests.simulation import tty
from tests.simulation.world import World
from tests.support.terminal import RLWRAPY, linux_only, needs, python, sh


def soon(holds):
    return any(holds() for _ in range(200_000))


@needs("lsof", "pgrep")
@pytest.mark.parametrize("make", [Processes, PsutilProcesses, for_this_system])
def test_every_back_end_gives_the_same_answers(tmp_path, make):
    processes, pipes = make(), {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(["sh", "-c", "echo; read x; cat; exit"], cwd=tmp_path, **pipes) as shell:
        shell.stdout.readline()
        assert processes.current_directory(shell.pid) == os.path.realpath(tmp_path)
        assert not processes.waits_for_a_child(shell.pid) and not processes.has_children(shell.pid)
        shell.stdin.write(b"\nfor cat\n")
        shell.stdout.readline()
        assert processes.has_children(shell.pid)
        assert soon(lambda: processes.waits_for_a_child(shell.pid) is not False)


def test_slow_question_is_asked_only_about_modes_that_are_new():
    processes, asked = Processes(), []
    processes.has_children = lambda pid: asked.append(pid) or True
    handover, pagers = Handover(processes, 1), tty.modes(0)
    assert not handover.is_in_pager(tty.READLINE, has_had_input=False)
    turns = [tty.COOKED, tty.READLINE] * 50 + [pagers] * 50 + [tty.READLINE]
    assert [each for each in turns if handover.is_in_pager(each, True)] == [pagers] * 50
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
    world = World()
    world.tty.set_modes(bsd)
    world.is_child_reading, world._feed_child = True, lambda: None
    world.relay.send("\b\x19\x14")
    world.send(b"x")
    assert world.run().effects[0].data == b"\x16\b\x16\x19\x16\x14\n"


WAITS = {
    "read": "os.read(fd, 1)",
    "select": "select.select([fd], [], [])",
    "poll": "p = select.poll(); p.register(fd, select.POLLIN); p.poll()",
    "epoll": "p = select.epoll(); p.register(fd, select.EPOLLIN); p.poll()",
    "thread": "threading.Thread(target=select.select, args=([fd], [], [])).start()",
    "grandchild": "os.wait() if os.fork() else select.select([fd], [], [])",
}


@linux_only
@pytest.mark.parametrize("wait", WAITS.values(), ids=WAITS)
def test_waiting_for_the_tty_is_told_from_waiting_for_something_else(wait):
    master, slave = os.openpty()
    pipe, other_end = os.pipe()
    processes, children = for_this_system(), []
    try:
        for fd in pipe, slave:
            source = f"import os, select, threading; fd = {fd}; print(flush=True); {wait}"
            command = [sys.executable, "-c", source]
            children.append(subprocess.Popen(command, stdout=subprocess.PIPE, pass_fds=[fd]))
            children[-1].stdout.readline()
        assert soon(lambda: processes.activity(children[1].pid, slave) is Activity.READING)
        assert {for_this_system().activity(children[0].pid, slave) for _ in range(20)} == {
            Activity.BUSY
        }
    finally:
        os.write(master, b"\n")
        os.write(other_end, b"\n")
        for child in children:
            child.communicate()
        for fd in master, slave, pipe, other_end:
            os.close(fd)
