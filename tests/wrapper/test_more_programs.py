"""More of the bundled profiles and word lists, with the real programs."""

import socket
from contextlib import contextmanager

import pytest

from tests.support.terminal import PATIENCE, RLWRAPY, needs

# Chez, GHCi and some builds of swipl keep their own editors unless they are told otherwise.
PROGRAMS = {
    "sml": (["sml"], "\n- "),
    "poly": (["poly"], "> "),
    "csi": (["csi"], "#;1> "),
    "scheme": (["-C", "scheme", "chezscheme", "--eedisable"], "> "),
    "chezscheme": (["chezscheme", "--eedisable"], "> "),
    "chez": (["-C", "chez", "chezscheme", "--eedisable"], "> "),
    "petite": (["petite", "--eedisable"], "> "),
    "mit-scheme": (["mit-scheme"], "]=> "),
    "swipl": (["swipl", "-g", "set_prolog_flag(readline, false)"], "?- "),
    "ghci": (["-a", "ghci"], "> "),
    "gnuplot": (["gnuplot"], "gnuplot> "),
    "dc": (["dc"], ""),
}


def start(home, name):
    command, prompt = PROGRAMS[name]
    return home.wrap(*command, prompt=prompt)


def cases(*rows):
    real_name = {"chez": "chezscheme", "scheme": "chezscheme"}
    return [
        pytest.param(*row, marks=needs(real_name.get(row[0], row[0])), id=row[0]) for row in rows
    ]


@contextmanager
def connected(home, client):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        t = home.start(RLWRAPY, client, *map(str, server.getsockname()))
        connection, _ = server.accept()
        connection.settimeout(PATIENCE)
        with connection, connection.makefile() as lines:
            connection.sendall(b"Content-Length\r\n")
            yield t.sees("Content-Length"), lines


@pytest.mark.parametrize(
    ("name", "keys", "answer"),
    cases(
        ("sml", 'String.map Char.toUp\t"ok";', '"OK"'),
        ("poly", 'String.map Char.toUp\t"ok";', '"OK"'),
        ("csi", "(symbol->string (symbol-app\t'o 'k))", '"ok"'),
        ("scheme", "(string-upc\t(symbol->string 'ok))", '"OK"'),
        ("chezscheme", '(path-exte\t"a.OK")', '"OK"'),
        ("chez", '(path-exte\t"a.OK")', '"OK"'),
        ("petite", '(path-exte\t"a.OK")', '"OK"'),
        ("mit-scheme", '(string-pad-l\t"k" 2 #\\o)', '"ok"'),
        ("swipl", "true,upcase_a\t(ok,Y).", "'OK'"),
        ("ghci", "775+fromEnu\t'\\2'", "777"),
        ("gnuplot", 'print 775+strle\t("ab")', "777"),
    ),
)
def test_word_list_completes(home, name, keys, answer):
    start(home, name).type(keys + "\r").sees(answer)


@pytest.mark.parametrize(
    ("name", "definition", "keys", "line"),
    cases(
        ("sml", "val zebra' = 1;", "1:zeb\t", "1:zebra'"),
        ("poly", "val zebra' = 1;", "1:zeb\t", "1:zebra'"),
        *(
            (name, "(define zz-zebra 1)", "`zz-\t", "`zz-zebra")
            for name in ("csi", "scheme", "chezscheme", "chez", "petite", "mit-scheme")
        ),
        ("swipl", "X = zebra.", "user:zeb\t", "user:zebra"),
        ("ghci", "zebra' = 1", "1/zeb\t", "1/zebra'"),
        ("gnuplot", "zebra = 1", "1/zeb\t", "1/zebra"),
    ),
)
def test_new_name_completes_by_the_languages_own_breaks(home, name, definition, keys, line):
    t = start(home, name).type(definition + "\r")
    t.until(lambda: "zebra" not in t.lines()[-1]).type(keys).sees(line)


@pytest.mark.parametrize(
    ("name", "first", "second"),
    cases(
        ("sml", "val v = ref 776;", "!v + 1;"),
        ("poly", "val v = ref 776;", "!v + 1;"),
        ("swipl", "true.", "X is 776+1, Y = !-1 ."),
        ("ghci", "xs = [776]", "xs !! 0 + 1"),
        ("gnuplot", "x = 0", "print 776 + !x"),
        ("dc", "dc", "!dc -e '776 1+p'"),
    ),
)
def test_exclamation_mark_is_the_languages_own(home, name, first, second):
    start(home, name).type(f"{first}\r{second}\r").sees("777")


@needs("swipl")
def test_swipl_gets_single_keys_between_answers(home):
    t = start(home, "swipl").type("member(X, [a, b, c]).\r").ends_with("X = a")
    t.send(";").ends_with("X = a ;", "X = b").send(";").sees("X = c.")


@needs("chezscheme")
def test_chez_keeps_its_own_editor(home):
    """Only that editor can go back up into a form whose first line has been entered."""
    t = home.wrap("-n", "chezscheme", prompt="> ").type("(+ 1\r2")
    t.type("\x10\x05 774\x0e\x05)\r").sees("777")


@needs("gnuplot")
def test_gnuplot_gets_a_tab_and_has_file_names_completed(home):
    home.write("sums.gp", "print 776 + 1")
    t = start(home, "gnuplot").type('load "sums.\t\r').ends_with("777", "gnuplot>")
    t.send('print strlen("a\x16\tb")').sees('b")').send("\r").ends_with("3", "gnuplot>")


@needs("gnuplot", "less")
def test_gnuplot_steps_aside_for_a_pager(home):
    t = start(home, "gnuplot").type("!seq 100 | less -X\r").ends_with("23", ":")
    t.send("G").sees("(END)").send("q").ends_with("gnuplot>")


@pytest.mark.parametrize(
    "client",
    [
        pytest.param(client, marks=needs(client))
        for client in ("telnet", "ncat", "netcat", "nc.openbsd", "nc.traditional")
    ],
)
def test_client_sends_lines_unexpanded_and_completes_what_it_has_seen(home, client):
    with connected(home, client) as (t, lines):
        t.type("Content-\t\r!!\r")
        assert [lines.readline(), lines.readline()] == ["Content-Length \n", "!!\n"]
