"""C-x p, which shows what the last entry printed in the pager."""

import shlex

import psutil
import pytest

from rlwrapy import limits
from tests.simulation.puppet import Puppet
from tests.support.terminal import job_control_shell, needs, sh

PAGE = "\x18p"
SHELL = sh("""while printf '> '; IFS= read -r line; do eval "$line"; done""")


def paged(t):
    t.send(PAGE).until(lambda: t.home.read("paged"))
    return t.home.read("paged")


@pytest.fixture
def t(home):
    home.env["PAGER"] = "cat >part; mv part paged"
    return home.wrap(*SHELL)


def test_pager_gets_only_what_the_last_entry_printed_and_the_line_is_kept(t):
    t.enter("echo earlier").enter(r"seq 5000; printf '\033[31mred\033[m\r\n1%%\r99%%'")
    t.ends_with("99%>").run("", ">").send("echo 6")
    assert paged(t).splitlines()[:5001] == [*map(str, range(1, 5001)), "red"]
    t.ready().ends_with("> echo 6").enter("7").ends_with("67", ">")


def test_echo_of_each_line_of_an_entry_is_left_out(t):
    t.send("echo a\x18\recho b").sees("echo b").send("\r").ends_with("b", ">")
    assert paged(t) == "a\nb\n"


def test_output_without_a_newline_is_kept_and_the_prompt_is_not(t):
    assert paged(t.run("printf word", "word>")) == "word\n"


def test_output_that_comes_meanwhile_is_shown_afterwards(home):
    home.env["PAGER"] = "touch open; until test -e printed; do sleep 0.01; done"
    late = "(until test -e open; do sleep 0.01; done; echo la''te; touch printed) & echo ok"
    home.wrap(*SHELL, columns=200).enter(late).ends_with("ok", ">").send(PAGE).sees("late")


def test_nothing_to_show_and_no_pager_each_give_one_line(home):
    home.env["PAGER"] = "no-such-pager"
    t = home.wrap(*SHELL).send(PAGE).sees("rlwrapy: the last entry printed nothing")
    t.enter("echo a").ends_with("a", ">").send(PAGE).sees("cannot run the pager no-such-pager")


def test_cut_is_told_in_the_pager_and_after_it(home):
    home.env["PAGER"] = "sed -n '1p;$p' >part; mv part paged"
    t = home.wrap(*SHELL, emulate=False).send("yes $(seq 300) | head -16000; echo e''nd\r")
    t.until(lambda: t.output[-99:].count(b"end\r\n> "))
    assert paged(t) == "[rlwrapy: only the last 16 MB of the output were kept]\nend\n"
    t.until(lambda: b"rlwrapy: only the last 16 MB" in t.output[-300:])


def test_no_more_than_the_limit_is_kept(monkeypatch):
    monkeypatch.setattr(limits, "LAST_OUTPUT", 10)
    world = Puppet().types("go\r").prints(b"111\r\n222\r\n").prints(b"333\r\n> ")
    assert world.core._watched.transcript.last_output(with_colours=False) == "333\n"


@needs("less")
def test_default_pager_is_less_with_colours_and_no_wrapping(home):
    t = home.wrap(*SHELL).run(r"printf '\033[31mred\033[m%0200d\n' 0", ">")
    t.send("half" + PAGE).sees("(END)")
    assert [t.colours(row) for row in range(24)].count([("red", "red")]) >= 1
    assert any(row.startswith("red000") and row.endswith(">") for row in t.lines())
    t.send("q").ends_with("> half")


@needs("bash", "less")
@pytest.mark.parametrize("key", [PAGE, "\x1e"])
def test_ctrl_z_in_the_pager_or_the_editor_suspends_the_job(home, key):
    home.env["EDITOR"] = "less"
    t = (
        job_control_shell(home, shlex.join(SHELL))
        .ends_with(">")
        .enter("echo a")
        .ends_with("a", ">")
    )
    t.send("half" + key).sees("(END)").send("\x1a").sees("Stopped")
    (less,) = (p for p in psutil.Process(t.process.pid).children(True) if p.name() == "less")
    before = len(t.until(lambda: less.status() == "stopped").output)
    t.send("fg\r").until(lambda: b"(END)" in t.output[before:])
    t.send("q").ends_with("> half")
