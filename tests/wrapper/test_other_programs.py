"""The profiles of more languages, debuggers and clients, with the real programs or stand-ins."""

import os
import shlex
from contextlib import suppress
from pathlib import Path

import pytest

from tests.support.terminal import RLWRAPY, needs, repl

UP = "\x1b[A"
SFTP_SERVER = "/usr/lib/openssh/sftp-server"
# No client is given a host. Those with an editor of their own get -a.
PROGRAMS = {
    "luajit": ("luajit", "> "),
    "perl": ("perl -de0", "DB<1>"),
    "maxima": ("-a maxima", "(%i1) "),
    "coqtop": ("coqtop", "Coq < "),
    "yaegi": ("yaegi", "> "),
    "jdb": ("jdb", "> "),
    "jsc": ("jsc", ">>> "),
    "js102": ("-a js102", "js> "),
    "gjs": ("-a gjs", "gjs> "),
    "rhino": ("-a rhino", "js> "),
    "qjs": ("-a qjs", "qjs > "),
    "tnftp": ("-a tnftp", "ftp> "),
    "lftp": ("-a lftp", "lftp :~> "),
    "sftp": (f"-a sftp -D {SFTP_SERVER}", "sftp> "),
}


def start(home, name):
    command, prompt = PROGRAMS[name]
    if name == "sftp" and not Path(SFTP_SERVER).exists():
        pytest.skip("needs sftp-server")
    return home.wrap("-H", "history", *command.split(), prompt=prompt)


def cases(*rows):
    return [pytest.param(*row, marks=needs(row[0]), id=row[0]) for row in rows]


def stand_in(home, name, prompt):
    """Start a program of this name that prompts, and appends each line to the file `got`."""
    path = home.write(f"bin/{name}", f"#!/bin/sh\nexec {shlex.join(repl(prompt))}\n", True)
    return home.wrap("-H", "history", str(path), prompt=prompt)


@pytest.mark.parametrize(
    ("name", "first", "second", "answer"),
    cases(
        ("perl", "echo => 1", "!!echo $((776+1))", "777"),
        ("maxima", "1;", "3\n!! + 774;", "777"),
        ("yaegi", "ok := false", "!ok", ": true"),
        ("jdb", "version", "!1", "Unrecognized command: '!1'"),
        *((name, "5", "!1", "false") for name in ("jsc", "js102", "gjs", "rhino", "qjs")),
        *((name, "echo", "!echo $((776+1))", "777") for name in ("tnftp", "lftp", "sftp")),
    ),
)
def test_exclamation_mark_is_the_programs_own(home, name, first, second, answer):
    start(home, name).type(f"{first}\r").idle().type(f"{second}\r").sees(answer)


@pytest.mark.parametrize(
    ("name", "keys", "answer"),
    cases(
        ("luajit", 'print(string.upp\t("ok"))', "OK"),
        ("perl", 'p ucfi\t"ok"', "Ok"),
        ("jdb", "versi\t", "This is jdb version"),
        ("coqtop", "Definition zebra' := 777.\rCompute 0+zeb\t.", "= 777"),
    ),
)
def test_words_complete(home, name, keys, answer):
    start(home, name).type(keys + "\r").sees(answer)


@needs("maxima")
def test_maxima_gets_a_statement_whole_and_a_command_or_an_answer_at_once(home):
    t = start(home, "maxima").type("700 + /* ; */\r").type("77;\r").sees("777").sees("(%i2)")
    t.type(UP).ends_with("(%i2) 700 + /* ; */", "  ... 77;").send("\x03").ends_with("(%i2)")
    t.type(":lisp (+ 880 8)\r").sees("888")
    t.type("asksign(a);\r").sees("or zero?").idle().type("n;\r").sees("(%o2)")


@needs("perl")
def test_perl_script_gets_a_tab_as_data(home):
    home.write("ask.pl", '$| = 1; print "word> "; $_ = <STDIN>; s/\\t/TAB/; print')
    home.wrap("perl", "ask.pl", prompt="word> ").type("ucfi\t\r").sees("ucfiTAB")


@needs("gdb")
def test_gdb_completes_at_a_prompt_of_the_users_own(home):
    t = home.wrap("-a", "gdb", "-q", "-nx", "-ex", "set prompt mine> ", prompt="mine>")
    t.type("show versi\t\r").sees("GNU gdb").type("set prompt other% \r").ends_with("other%")
    t.type("show prom\t\r").sees("Gdb's prompt is")


@needs("picocom")
def test_picocom_sends_an_edited_line_to_the_device(home):
    device, port = os.openpty()
    os.set_blocking(device, False)
    received = bytearray()

    def has_received(data):
        with suppress(BlockingIOError):
            received.extend(os.read(device, 100))
        return received == data

    try:
        t = home.start(RLWRAPY, "-a", "picocom", os.ttyname(port)).ready("Terminal ready")
        os.write(device, b"eth0-uplink\r\nboard> ")
        t.sees("board>").type("show eth\t\r!1\r")
        t.until(lambda: has_received(b"show eth0-uplink \r!1\r"), lambda: received)
        t.type("x").send("\x03").until(lambda: has_received(b"show eth0-uplink \r!1\r\x03"))
    finally:
        os.close(device)
        os.close(port)


@pytest.mark.parametrize(
    ("name", "prompt"),
    [("q", "q)"), ("k", " "), ("ijconsole", "   "), ("d8", "d8> "), ("idris2", "Main> "),
     ("rocq", "Rocq < "), ("ggsci", "GGSCI (db1) 1> "), ("asmcmd", "ASMCMD> ")],
)  # fmt: skip
def test_exclamation_mark_reaches_a_stand_in(home, name, prompt):
    stand_in(home, name, prompt).enter("a:1", "b:2", "!2").got("a:1", "b:2", "!2")


@pytest.mark.parametrize(
    ("name", "prompt", "first", "last"),
    [
        ("lein", "user=> ", "(+ 1", "2)"),
        ("bb", "user=> ", "(+ 1", "2)"),
        ("ros", "* ", "(+ 1", "2)"),
        ("lx86cl64", "? ", "(+ 1", "2)"),
        ("gosh", "gosh> ", "(+ 1", "2)"),
        ("sicstus", "| ?- ", "X = 1,", "Y = 2."),
    ],
)
def test_statement_of_two_lines_is_one_entry(home, name, prompt, first, last):
    t = stand_in(home, name, prompt).enter(first)
    t.until(lambda: len(t.lines()) == 2 and t.lines()[-1].endswith("."))
    assert home.read("got") == ""
    t.enter(last).until(lambda: home.read("got").split() == f"{first} {last}".split())


@pytest.mark.parametrize(
    ("name", "prompt", "line"),
    [
        ("rman", "RMAN> ", "connect target 'sys/hunter2 as sysbackup'"),
        ("dgmgrl", "DGMGRL> ", "connect sys/hunter2"),
        ("ggsci", "GGSCI (db1) 1> ", "dblogin userid gg, password hunter2"),
        ("asmcmd", "ASMCMD> ", "pwcreate --asm +DATA/pw hunter2"),
        ("ftp", "ftp> ", "user me hunter2"),
    ],
)
def test_password_is_sent_and_not_saved(home, name, prompt, line):
    t = stand_in(home, name, prompt).enter(line, "help").got(line, "help")
    t.got("help", name="history")
