"""Stopping and continuing a wrapped program from a shell works as it does for the bare program."""

import os
import re
import signal
import sys
from unittest.mock import MagicMock

import psutil
import pytest

from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.process.loop import Loop
from tests.support.terminal import job_control_shell, needs

pytestmark = needs("bash")

# As vi does, it stops its whole process group.
STOPS_ITS_GROUP = """import os, signal, tty
tty.setraw(0)
os.write(1, b"keys> ")
os.read(0, 1)
os.kill(0, signal.SIGTSTP)
os.write(1, b"back ")
os.write(1, b"got " + os.read(0, 1))
"""


def test_one_fg_continues_a_child_that_has_stopped_the_group_it_shares_with_us(home):
    home.write("child.py", STOPS_ITS_GROUP)
    t = job_control_shell(home, f"-X {sys.executable} child.py").sees("keys>")
    t.send("z").sees("Stopped").ends_with("outer$").send("fg\r").sees("back")
    t.send("q").sees("got q")
    assert t.output.count(b"Stopped") == 1


@pytest.mark.parametrize(
    "arrived", [[signal.SIGTSTP, signal.SIGCHLD], [signal.SIGCHLD, signal.SIGTSTP]]
)
def test_sigtstp_that_arrives_with_the_childs_stop_does_not_stop_us_again(arrived):
    relay, child, jobs = MagicMock(), MagicMock(), MagicMock()
    child.check.return_value = True
    loop = Loop(Options(["vi"], []), relay, child, *[MagicMock()] * 2, jobs, *[MagicMock()] * 3)
    loop._step = MagicMock()
    assert loop._act_on([*arrived, signal.SIGUSR1]) == [signal.SIGUSR1]
    jobs.suspend.assert_called_once()


# As less does, it leaves the alternate screen when it is told to stop, and returns to it after.
PAGER = r"""import os, signal, termios, tty
cooked = termios.tcgetattr(0)
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTSTP])
tty.setcbreak(0)
os.write(1, b"\033[?1049hfirst page")
signal.sigwait([signal.SIGTSTP])
os.write(1, b"\033[?1049l")
termios.tcsetattr(0, termios.TCSANOW, cooked)
os.kill(os.getpid(), signal.SIGSTOP)
tty.setcbreak(0)
os.write(1, b"\033[?1049hsecond page")
open("got", "w").write("drawn\n")
os.read(0, 1)
os.write(1, b"\033[?1049lbye")
"""


def test_alternate_screen_is_entered_and_left_in_turn_across_bg_and_fg(home):
    home.write("child.py", PAGER)
    t = job_control_shell(home, f"{sys.executable} child.py").sees("first page").idle()
    t.send("\x1a").sees("Stopped").ends_with("outer$").send("set -b; bg\r").got("drawn")
    t.until(lambda: t.output.count(b"Stopped") == 2)
    t.send("fg\r").sees("second page").send("q").sees("bye")
    assert re.findall(rb"\x1b\[\?1049([hl])", t.output) == [b"h", b"l", b"h", b"l"]


@needs("dash")
@pytest.mark.parametrize("start", ["dash", "sh -c 'read x; dash; exit $?'"])
def test_shell_with_job_control_works_in_our_session(home, start):
    home.write("rc", "PS1='inner> '")
    home.env["ENV"] = str(home.path / "rc")
    t = job_control_shell(home, f"-X {start}")
    if start != "dash":
        t.until(lambda: os.tcgetpgrp(t.master) != t.process.pid and t.is_raw()).send("\r")
    t.ends_with("inner>").enter("sh -c 'echo $$ >pid; echo started; exec cat >got'").ends_with(
        "started"
    )
    t.send("b\x01a\r").got("ab").send("\x03").sees("^C")
    t.until(lambda: not psutil.pid_exists(int(home.read("pid")))).idle()
    t.enter("exit 7").ends_with("outer$").send("echo status $?\r").sees("status 7")
    assert b"Stopped" not in t.output


def test_ctrl_c_reaches_the_commands_that_a_child_in_our_group_runs(home):
    home.write("child.sh", "trap : INT; sh -c 'echo started; exec sleep 600'; echo status $?")
    t = job_control_shell(home, "-X sh child.sh").ends_with("started")
    t.send("\x03").sees("status 130")
