"""No helper process outlives the wrapper, or its own time limit."""

import contextlib

import psutil
import pytest

from rlwrapy.helper_process import output_of, running_helper
from tests.support.terminal import sink

STUBBORN = '#!/bin/sh\ntrap "" PIPE HUP TERM; echo $$ >"$HOME/pid"; exec sleep 600\n'


def is_running(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != "zombie"
    return False


def start_lister(home):
    home.write("bin/tclsh", STUBBORN, executable=True)
    home.env["PATH"] = f"{home.path}/bin:{home.env['PATH']}"
    return home.wrap("-C", "tclsh", *sink("% "), prompt="%")


def start_rule(home):
    home.write(".config/rlwrapy/config.toml", '[[completion]]\nrun = ["./helper"]')
    return home.wrap(*sink()).send("\t")


def start_filter(home):
    return home.wrap("-z", "./helper", *sink(), prompt="")


@pytest.mark.parametrize("start", [start_lister, start_rule, start_filter])
def test_helper_ends_when_the_wrapper_is_killed(home, start):
    home.write("helper", STUBBORN, executable=True)
    t = start(home).until(lambda: home.read("pid").endswith("\n"))
    family = psutil.Process(t.process.pid).children(recursive=True)
    assert int(home.read("pid")) in [each.pid for each in family]
    t.process.kill()
    t.until(lambda: not any(map(is_running, family)), lambda: family)


def test_time_limit_holds_while_nobody_attends_to_the_helper():
    with running_helper(["sleep", "600"], time_limit=0) as process:
        assert process.wait(timeout=20) == -9


def test_nothing_is_left_after_a_helper_has_run():
    before = psutil.Process().children()
    assert output_of(["echo", "hi"], time_limit=20) == b"hi\n"
    assert output_of(["no such program"], time_limit=20) == b""
    assert psutil.Process().children() == before
