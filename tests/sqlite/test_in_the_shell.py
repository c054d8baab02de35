import pytest

from tests.support.terminal import needs, repl

pytestmark = needs("sqlite3")


@pytest.fixture
def start(home, blog):
    for name in "my data/a b.sql", "my data/a c.sql", "plain.sql", "it's.db":
        home.write(name, "")

    def start(*flags):
        t = home.wrap("--no-suggest", *flags, "sqlite3", "blog.db", prompt="sqlite>")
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


def test_bug_in_sql_completion_switches_off_that_alone(home):
    home.write(
        "p.py", "from rlwrapy.sqlite import shell\ndef setup(s): shell.Shell.__init__ = None"
    )
    t = home.wrap("-C", "sqlite3", "--plugin", "p.py", *repl(), columns=200).type("sel\t")
    t.sees("SQL completion is disabled after a TypeError").send("\x01-\n").got("-sel")
