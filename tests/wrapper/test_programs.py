"""The bundled profiles, word lists and plugin, with the real programs."""

import os
import socket
import sqlite3
from contextlib import closing

import pytest

from tests.support.terminal import RLWRAPY, linux_only, needs
from tests.support.typist import END_PASTE, PASTE


@pytest.fixture
def shop(home):
    with closing(sqlite3.connect(home.path / "shop.db", isolation_level=None)) as database:
        database.executescript(
            'create table orders(id, total_price); create table "line items"(qty)'
        )
        yield database


@pytest.fixture
def shell(home, shop):
    return home.wrap("sqlite3", "-cmd", ".print hi", "shop.db", prompt="sqlite>").ends_with(
        "sqlite>"
    )


@needs("sqlite3")
def test_sqlite3_offers_a_fresh_schema(shell, shop):
    shell.type("select * from ord\t;\r").ends_with("sqlite> select * from orders ;", "sqlite>")
    shop.execute("create view zebras as select 1 as stripes")
    shell.type("SELEC\t* from zeb\t").ends_with("sqlite> SELECT * from zebras")


@needs("sqlite3")
def test_sqlite3_shows_a_multi_line_entry_as_if_typed_and_gets_its_tab(shell):
    shell.send(f"{PASTE}select\rhex('\t');\rselect 2;{END_PASTE}\r")
    shell.ends_with(
        "sqlite> select", "   ...> hex('   ');", "09", "sqlite> select 2;", "2", "sqlite>"
    )


@needs("sqlite3")
def test_sqlite3_gives_a_new_prompt_after_ctrl_c(home):
    shell = home.wrap("--no-clear-on-interrupt", "sqlite3", prompt="sqlite>").ends_with("sqlite>")
    shell.send("oops").sees("oops").send("\x03").ends_with("sqlite> oops^C", "sqlite>")
    shell.send("select 5;\r").ends_with("sqlite> select 5;", "5", "sqlite>")


@needs("sqlite3", "less")
def test_sqlite3_steps_aside_for_a_pager(shell):
    shell.send(".shell seq 100 | less -X\r").ends_with("23", ":").send("G").sees("(END)").send("q")
    shell.ends_with("sqlite>").send("elect 7;\x01s\r").ends_with("7", "sqlite>")


@pytest.mark.parametrize(
    ("command", "prompt", "keys", "answer"),
    [
        pytest.param(command, *rest, marks=needs(command), id=command)
        for command, *rest in [
            ("sbcl", "* ", "(string-upc\t'ok)", '"OK"'),
            ("guile", "> ", "(string-upcase (symbol->stri\t(quote ok)))", '"OK"'),
            ("ocaml", "# ", 'String.uppercase_a\t"ok";;', '"OK"'),
            ("tclsh", "% ", "string toupp\tok", "OK"),
            ("dash", "% ", "ech\tO\x16K | tr o O", "OK"),
            ("bc", "`warranty'.", "leng\t(10^776)", "777"),
        ]
    ],
)
def test_word_list_completes_for_the_real_program(home, command, prompt, keys, answer):
    home.env["PS1"] = "% "
    t = home.wrap(command, prompt=prompt).type(keys + "\r")
    t.until(lambda: any(row.endswith(answer) for row in t.lines()))


@needs("sbcl")
def test_sbcl_shows_a_continued_form_as_if_typed(home):
    t = home.wrap("--continue=parens", "sbcl", "--noinform", prompt="* ").type("(+ 1\r2)\r")
    t.shows("* (+ 1", "  2)", "3", "*")


@needs("ed")
def test_ed_keeps_its_own_exclamation_marks_and_gets_tabs(home):
    t = home.wrap("ed", "-s", "-p", "> ").send("!echo one >>got\r").got("one")
    t.send("!!\r").got("one", "one").send("a\r\tx\r.\rw text\r").got("\tx", name="text")


@needs("nc")
def test_nc_sends_lines_unexpanded_and_completes_what_it_has_seen(home):
    with socket.create_server(("127.0.0.1", 0)) as server:
        t = home.start(RLWRAPY, "nc", *map(str, server.getsockname()))
        connection, _ = server.accept()
        with connection, connection.makefile() as lines:
            connection.sendall(b"Content-Length\n")
            t.sees("Content-Length").type("Con\t\r!!\r")
            assert [lines.readline(), lines.readline()] == ["Content-Length \n", "!!\n"]


@needs("sqlite3")
def test_inputrc_that_sqlite3_reads_too_is_not_applied_twice(home):
    home.write("inputrc", 'set show-mode-in-prompt on\n"(": "\\C-v()\\C-b"')
    t = home.wrap("sqlite3", prompt="sqlite>").send("select (7\x05;")
    t.ends_with("@sqlite> select (7);").send("\r").ends_with("7", "@sqlite>")
    t.send("x").ends_with("@sqlite> x")


@linux_only  # elsewhere the child cannot be seen, and the line goes after a moment
@needs("sqlite3")
@pytest.mark.parametrize("paste", [f"{PASTE}%s{END_PASTE}\r", "%s\r"])
def test_sqlite3_gets_a_tab_that_is_pasted_behind_a_slow_statement(home, shell, paste):
    os.mkfifo(home.path / "go")
    shell.send(paste % ".shell read x <go\rselect hex('a\tb');").sees("1 line waits")
    home.write("go", "\n")
    shell.ends_with("610962", "sqlite>")
