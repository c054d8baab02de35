"""Statements of several lines in the real sqlite3."""

import pytest

from tests.support.terminal import linux_only, needs
from tests.support.typist import UP, VI

pytestmark = needs("sqlite3")


@pytest.fixture(params=["", VI], ids=["emacs", "vi"])
def shell(home, request):
    home.write("inputrc", request.param)
    command = "sqlite3", "-list", ":memory:"
    return home.wrap("--no-suggest", *command, prompt="sqlite>").ends_with("sqlite>")


def test_statement_is_aligned_sent_as_typed_and_comes_back_whole(shell):
    shell.type("create table t(\ra)").ends_with("sqlite> create table t(", "    ... a)")
    shell.type(";\rselect hex(\rsubstr(sql, 15)) from sqlite_master;\r").ends_with(
        "280A6129", "sqlite>"
    )
    shell.send(UP).ends_with("sqlite> select hex(", "    ... substr(sql, 15)) from sqlite_master;")
    shell.send("\x1b[F" + UP + "\x7f" * 4 + "length(\r").ends_with("4", "sqlite>")


def test_rest_of_a_statement_that_was_sent_early_is_not_held_back(shell):
    shell.send("select 'a\n").sees("  ...>").send("b';\r").ends_with("a", "b", "sqlite>")
    shell.type("select\r1").ends_with("sqlite> select", "    ... 1")


@pytest.mark.parametrize(
    ("command", "prompt"),
    [(".shell printf 'name? '; head -n 1 >got", "name?"), (".shell head -n 1 >got", "")],
)
def test_program_that_the_shell_started_gets_each_line(shell, command, prompt):
    shell.send(command + "\r").ends_with(prompt or f"sqlite> {command}")
    shell.idle().send("it's\r").got("it's").ends_with("sqlite>")
    shell.type("select\r1").ends_with("sqlite> select", "    ... 1")


def test_data_that_the_shell_reads_itself_is_sent_too(shell):
    shell.send(".import /dev/stdin t\r").ends_with("sqlite> .import /dev/stdin t")
    shell.type("a\rit's\r").send("\x04").ends_with("sqlite>")
    shell.send("select * from t;\r").ends_with("it's", "sqlite>")


@linux_only
def test_statement_that_is_typed_during_a_query_stays_whole(shell):
    endless = "with c(x) as (select 1 union all select x from c) select count(*) from c;"
    shell.send(endless + "\r").sees("count(*)").type("select\r1").ends_with("select", ". 1")
    assert shell.home.read(".local/state/rlwrapy/sqlite3_history") == endless + "\n"
