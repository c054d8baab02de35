"""No helper process outlives the wrapper, or its own time limit."""

import contextlib
import shlex

import psutil
import pytest

from rlwrapy.helper_process import output_of, running_helper
from tests.support.terminal import RLWRAPY, sh, sink

STUBBORN = '#!/bin/sh\ntrap "" PIPE HUP TERM; echo $$ >"$HOME/pid"; exec sleep 600\n'


def is_running(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != "zombie"
    return False


LISTER = ["-C", "tclsh"], ""
RULE = [], "\t"
FILTER = ["-z", "./helper"], ""
FILTER_UNDER_A_SHELL = ["-z", "'./helper'; true"], ""


@pytest.mark.parametrize(("flags", "keys"), [LISTER, RULE, FILTER, FILTER_UNDER_A_SHELL])
def test_helper_ends_when_the_wrapper_is_killed(home, flags, keys):
    for name in "helper", "bin/tclsh":
        home.write(name, STUBBORN, executable=True)
    home.write(".config/rlwrapy/config.toml", '[[completion]]\nrun = ["./helper"]')
    home.env["PATH"] = f"{home.path}/bin:{home.env['PATH']}"
    # The outer shell keeps the session alive, so that no hang-up does the watchdog's work.
    t = home.start(*sh(shlex.join([RLWRAPY, *flags, *sink("% ")]) + "; exec sleep 600")).ready("")
    t.send(keys).until(lambda: home.read("pid").endswith("\n"))
    (wrapper,) = psutil.Process(t.process.pid).children()
    helper = psutil.Process(int(home.read("pid")))
    t.until(lambda: wrapper.status() == "sleeping")  # It has told the watchdog what to watch.
    wrapper.kill()
    t.until(lambda: not is_running(helper))


def test_time_limit_holds_while_nobody_attends_to_the_helper():
    with running_helper(["sleep", "600"], time_limit=0) as process:
        assert process.wait(timeout=20) == -9


def test_nothing_is_left_after_a_helper_has_run():
    before = psutil.Process().children()
    assert output_of(["echo", "hi"], time_limit=20) == b"hi\n"
    assert output_of(["no such program"], time_limit=20) == b""
    assert psutil.Process().children() == before
