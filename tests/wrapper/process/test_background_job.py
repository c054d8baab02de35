"""In the background the child works on, and shows what it would bare, until it wants the tty."""

import os

import pytest

from tests.support.terminal import job_control_shell, needs

pytestmark = needs("bash")


def sent_to_background(home, rest, typed=""):
    """Its work, which was stopped before it was done, ends once `go` exists."""
    home.write("child", f"echo working; while [ ! -e go ]; do sleep 0.01; done; {rest}")
    t = job_control_shell(home, "-l log sh child").sees("working")
    t.type(typed).send("\x1a").sees("Stopped").ends_with("outer$").send("set -b; bg\r").sees(
        "child &"
    )
    return t


def test_after_bg_the_child_works_to_its_end_and_its_output_shows(home):
    t = sent_to_background(home, "echo the answer; exit 7")
    home.write("go", "")
    t.sees("the answer").sees("Exit 7")
    assert "the answer" in home.read("log")


def test_after_bg_the_job_stops_when_the_child_wants_input(home):
    t = sent_to_background(home, "printf 'in: '; exec cat >got")
    home.write("go", "")
    t.until(lambda: t.output.count(b"Stopped") == 2)
    t.send("fg\r").until(lambda: t.output.count(b"in: ") == 2)
    t.send("b\x01a\r").got("ab")


def test_fg_takes_back_a_job_that_is_at_work_in_the_background(home):
    t = sent_to_background(home, "printf 'in: '; exec cat >got")
    t.send("fg\r").until(lambda: os.tcgetpgrp(t.master) != t.process.pid and t.is_raw())
    home.write("go", "")
    t.ends_with("in:").send("b\x01a\r").got("ab")


def test_after_bg_a_child_that_turns_raw_shows_its_lines_but_waits_to_draw(home):
    t = sent_to_background(home, "echo result; stty raw; printf '\\033[Kdrawn\\r\\n'; exec cat")
    home.write("go", "")
    t.until(lambda: t.output.count(b"Stopped") == 2)
    assert (b"result" in t.output, b"drawn" in t.output) == (True, False)
    t.send("fg\r").sees("drawn")


def test_job_at_work_in_the_background_can_be_killed(home):
    sent_to_background(home, "").send("kill %1\r").sees("Terminated")


def test_half_typed_line_is_not_printed_again_when_the_job_ends(home):
    t = sent_to_background(home, "echo bye", typed="half")
    home.write("go", "")
    assert b"half" not in t.sees("Done").output.partition(b"child &")[2]


@pytest.mark.parametrize("first", ["", "bg; wait; "])
def test_last_words_of_a_job_that_is_killed_are_shown(home, first):
    home.write("child", "trap 'echo cleaned up; exit 3' TERM; printf 'in: '; read x")
    t = job_control_shell(home, "sh child").ends_with("in:").send("\x1a").sees("Stopped")
    t.ends_with("outer$").send(f"set -b; {first}kill %1\r").sees("cleaned up").sees("Exit 3")


def test_job_started_in_the_background_runs_to_its_end(home):
    job_control_shell(home, "sh -c 'echo $((6 * 7)); exit 3' & wait").sees("42").sees("Exit 3")


def test_job_started_in_the_background_keeps_its_output_for_the_log(home):
    t = job_control_shell(home, "-l log sh -c 'echo $((6 * 7)); read x' & wait").sees("Stopped")
    t.send("fg\r").until(lambda: "42" in home.read("log"))
