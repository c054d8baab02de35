import os
import subprocess

import pytest

from tests.support.terminal import RLWRAPY, needs, repl, sh
from tests.support.typist import END_PASTE, PASTE

pytestmark = needs("sqlite3")


@pytest.fixture
def start(home, blog):
    for name in "my data/a b.sql", "my data/a c.sql", "plain.sql", "it's.db":
        home.write(name, "")

    def start(*flags):
        t = home.wrap("--no-suggest", *flags, "sqlite3", "-list", "blog.db", prompt="sqlite>")
        return t.ends_with("sqlite>")

    return start


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        ("sel\t* fr\tus\twh\t", "select * from users where"),
        ("select group_c\t", "select group_concat("),
        ("select * from users u where u\t", "select * from users u where u"),
        ("select * from users usr where us\tn\t", "select * from users usr where usr.name"),
        ('select * from "post t\tx', 'select * from "post tags" x'),
        (".read pl\tx", ".read plain.sql x"),
        (".read my\t\tb\t", '.read "my data/a b.sql"'),
        (".read 'my\t", ".read 'my data/"),
        (".cd \t", '.cd "my data/'),
        ("attach it\t", "attach 'it''s.db'"),
        (".output std\t", ".output stdout"),
    ],
)
def test_tab(start, keys, line):
    start("--no-hints").type(keys).ends_with(f"sqlite> {line}")


def test_words_on_screen_are_for_strings_and_for_when_nothing_fits(start):
    t = start().type("select 'usual', 'zebra';\r").ends_with("usual|zebra", "sqlite>")
    t.type("select ze\t1), 'usu\t from us\t")
    t.ends_with("sqlite> select zeroblob(1), 'usual' from users")
    t.send("\x15").type("zeb\t").ends_with("sqlite> zebra")


def test_statement_that_was_begun_on_lines_already_sent(start):
    t = start("--no-continue").type("select * from posts\r").ends_with("   ...>")
    t.type("where tit\t").ends_with("   ...> where title")


def test_menu_says_what_each_match_is(start):
    t = start("--menu").send("select ti from posts" + "\x02" * 11 + "\t")
    t.ends_with("title text      time  function")


def test_users_rule_comes_before_the_plugin(home, start):
    rule = "[[command.sqlite3.completion]]\nafter = 'from $'\nwords = ['ulterior']"
    home.write(".config/rlwrapy/config.toml", rule)
    start().type("select 1 from u\t").ends_with("sqlite> select 1 from ulterior")


@pytest.mark.parametrize(
    ("flags", "line"),
    [
        (["--plugin", "builtin:sqlite3"], "select "),
        (["--plugin", "/old/site-packages/rlwrapy/bundled/plugins/sqlite3.py"], "select "),
        (["-C", "sqlite3", "--no-plugin"], "sel"),
    ],
)
def test_sql_completion_is_switched_as_a_plugin(home, flags, line):
    home.wrap(*flags, *repl()).type("sel\t").send("\n").got(line)


def test_bug_in_sql_completion_is_reported_and_costs_one_answer(home):
    plugin = """from rlwrapy.sqlite import completer
def setup(session):
    suggest = completer.suggest
    completer.suggest = lambda text, *rest: suggest(text, *rest) if text != "sel" else 1 / 0"""
    home.write("p.py", plugin)
    t = home.wrap("-C", "sqlite3", "--plugin", "p.py", *repl(), columns=200).type("sel\t")
    t.sees("internal error (ZeroDivisionError) in SQL completion").type("e\t").send("\n")
    t.got("select ")


def test_shell_in_a_removed_folder_completes_without_a_complaint(home, blog):
    script = f'mkdir gone; cd gone; rmdir ../gone; exec {RLWRAPY} sqlite3 "$HOME/blog.db"'
    t = home.start(*sh(script)).ready("sqlite> ").type("attach 'a.db' as a;\r")
    t.type("select * from us\t").sees("from users")
    assert b"rlwrapy:" not in t.output


def test_shell_is_offered_only_the_functions_that_its_version_has(start):
    trial = ["sqlite3", "-init", os.devnull, ":memory:", "select unhex(1)"]
    has_it = subprocess.run(trial, capture_output=True, check=False).returncode == 0
    t = start("--no-hints").type("select unh\t!")
    t.ends_with("sqlite> select unhex(!" if has_it else "sqlite> select unh!")


def test_script_that_a_pasted_line_writes_is_followed(start):
    writing = ".shell sleep 0.3; echo 'create temp table zebra(a);' >new.sql"
    t = start().send(f"{PASTE}{writing}\n.read new.sql\nselect 6 * 7;{END_PASTE}\r")
    t.ends_with("42", "sqlite>").type("select * from z\t").sees("from zebra")


def test_tab_completes_by_itself_once_a_large_script_has_been_followed(home, start):
    tables = "".join(f"create table t{number}(a, b);\n" for number in range(3000))
    home.write("many.sql", f"begin;\n{tables}create table zebra(a);\ncommit;\n")
    t = start().enter(".read many.sql").ends_with("sqlite> .read many.sql", "sqlite>")
    t.send("select * from zeb\t").sees("zebra")
