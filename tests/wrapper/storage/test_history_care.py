"""Forgetting entries, sharing and importing history, and keeping passwords out of it."""

import os

import pytest

from rlwrapy.wrapper.storage.password_statements import SqlPasswordFinder
from tests.support.terminal import needs, repl, sink
from tests.support.typist import DOWN, END_PASTE, PASTE, UP, VI

FORGET = "\x1b[3;2~"
HISTORY = "one\ntoken abc\ntwo\ntoken abc\n"
STORED = ".local/state/rlwrapy/{}_history"


@pytest.fixture(params=["", VI], ids=["emacs", "vi"])
def modes(request, home):
    home.write("inputrc", request.param)
    home.write("h", HISTORY)


@pytest.mark.usefixtures("modes")
@pytest.mark.parametrize(
    ("keys", "screen"),
    [
        (UP + FORGET, [">"]),
        ("x" + UP + "\x18k", ["> x"]),
        ("tok" + FORGET, ["> tok"]),
        ("\x12abc" + FORGET, [">"]),
        ("\x18rabc\r" + FORGET, [">"]),
        ("\x18r" + FORGET, ["(history)", "> two", "  one"]),
        ("\x18r\x18k" + DOWN, ["(history)", "  two", "> one"]),
    ],
)
def test_entry_is_forgotten_at_once_wherever_it_is_on_show(home, keys, screen):
    t = home.wrap("-H", "h", *sink()).send(keys).got("one", "two", name="h").shows(*screen)
    t.send("\r" * len(screen[1:2]) + "\x15" + UP + UP + "\r").got("one")


def test_with_nothing_on_show_or_under_plain_nothing_is_forgotten(home):
    home.write("h", HISTORY)
    home.wrap("-H", "h", "--no-suggest", *sink()).send(f"tok{FORGET}e").shows("> toke")
    home.wrap("-H", "h", "--plain", *sink()).send(f"{UP}{FORGET}d").shows("> token abcd")
    assert home.read("h") == HISTORY


def test_recalled_line_that_was_rewritten_is_no_longer_that_entry(home):
    home.write("h", HISTORY)
    home.wrap("-H", "h", *sink()).send(f"{UP}\x15new{FORGET}er").shows("> newer")
    assert home.read("h") == HISTORY


def test_words_go_with_an_entry_that_another_wrapper_forgets(home):
    t = home.wrap("-r", "--no-suggest", "-H", "h", "--share-history", *repl())
    t.enter("zany", "zebra").got("zany", "zebra")
    home.wrap("-H", "h", *repl()).send(UP + FORGET).got("zany", name="h")
    t.type("z\t").ends_with("> zany")


def test_forgetting_keeps_the_other_entries_byte_for_byte(home):
    home.write("h", "#1700000000\r\none\r\n#1700000001\r\na\x1fnb\r\n")
    t = home.wrap("-H", "h", *sink()).send(UP + FORGET)
    t.until(lambda: home.read("h") == "#1700000000\r\none\r\n")


@pytest.mark.parametrize("flags", [["-r"], ["-f", "."]])
def test_forgotten_words_are_not_completed(home, flags):
    home.write("h", "zany\ntoken zebra\n")
    t = home.wrap("-H", "h", "--no-suggest", *flags, *repl()).enter("zany", "token zebra")
    t.got("zany", "token zebra").type(f"{UP}{FORGET}z\t").ends_with("> zany")


@pytest.mark.parametrize("flags", [["-s", "-10"], []])
def test_file_that_cannot_be_changed_is_reported(home, flags):
    os.link(home.write("h", HISTORY), home.path / "link")
    home.wrap("-n", "-H", "h", *flags, *sink()).send(UP + FORGET).sees("rlwrapy: ")
    assert home.read("h") == HISTORY


def test_no_other_wrapper_writes_a_forgotten_entry_back(home):
    home.write("h", HISTORY)
    other = home.wrap("-H", "h", "-D", "2", "-s", "3", *sink()).send("new\r").got("new")
    home.wrap("-H", "h", *repl()).send(UP + UP + FORGET).got("one", "two", "new", name="h")
    assert other.send("\x04").status() == 0 and home.read("h") == "one\ntwo\nnew\n"


def test_shared_history_follows_additions_trims_and_forgetting(home):
    home.write("h", HISTORY)
    first, second = (home.wrap("-H", "h", "--share-history", *repl()) for _ in "12")
    first.send("from first\r").got("from first")
    second.send(UP).shows("> from first").send(" too\r").got("from first", "from first too")
    assert home.wrap("-H", "h", "-s", "3", *repl()).send("\x04").status() == 0
    first.send(UP + UP + FORGET).got("token abc", "from first too", name="h")
    second.send("\x18r").ends_with("(history)", "> from first too", "  token abc")


def test_entries_keep_their_places_while_the_user_is_among_them(home):
    home.write("h", "one\ntwo\n")
    t = home.wrap("-H", "h", "--share-history", *sink()).send(UP).shows("> two")
    home.write("h", "a\nb\nc\n")
    t.send(UP).shows("> one").send(DOWN + DOWN).shows(">").send(UP).shows("> c")


def test_history_is_shared_only_if_asked(home):
    t = home.wrap("-H", "h", *sink()).send("mine\r").got("mine")
    home.write("h", "mine\ntheirs\n")
    t.send(UP).ends_with("mine")


@pytest.mark.parametrize("flags", [["-s", "-10"], ["-D", "2"]])
def test_sharing_keeps_this_runs_entries_as_the_flags_have_them(home, flags):
    home.write("h", "mine\nold\n")
    t = home.wrap("-H", "h", "--share-history", *flags, *sink()).send("mine\r").got("mine")
    home.write("h", home.read("h").replace("old", "older"))
    t.send(UP + UP + "\r").got("mine", "older")


@pytest.mark.parametrize(
    ("name", "variables", "file", "content", "entries"),
    [
        ("sqlite3", {}, ".sqlite_history", "a\npragma key='k';\nb\n", "a b"),
        ("sqlite3", {"SQLITE_HISTORY": "other"}, "other", "_HiStOrY_V2_\na\nb\n", "a b"),
        ("sqlite3", {"SQLITE_HISTORY": "absent"}, ".sqlite_history", "a\n", ""),
        ("node", {}, ".node_repl_history", "b\na", "a b"),
        ("psql", {}, ".psql_history", "a\x01b\n", "a\x1fnb"),
        ("python3.13", {}, ".python_history", "a\nskip\n", "a"),
    ],
)
def test_programs_own_history_comes_along_once(home, name, variables, file, content, entries):
    home.env |= {"SQLITE_HISTORY": "", **variables}
    home.write(file, content)
    for line in "x;", "y;":
        assert home.wrap("-g", "skip", "-C", name, *sink()).type(f"{line}\r\x04").status() == 0
    assert home.read(STORED.format(name)).split("\n") == [
        *filter(None, entries.split(" ")),
        "x;",
        "y;",
        "",
    ]
    assert home.read(file) == content


def test_import_waits_while_the_program_may_use_its_own_editor(home):
    home.write(".python_history", "a\n")
    assert home.wrap("-C", "python", *sink()).send("\x04").status() == 0
    home.write(".python_history", "a\nb\nc\n")
    t = home.wrap("-C", "python", *sink()).send(UP + FORGET)
    t.until(lambda: home.read(STORED.format("python")) == "a\nb\n")


def test_import_leaves_alone_a_file_that_another_wrapper_has_made_meanwhile(home):
    home.write("own", "imported\n")
    t = home.wrap("--import-history", "own", *repl())
    home.write(STORED.format("sh"), "theirs\n")
    t.send("ours\r").got("theirs", "ours", name=STORED.format("sh"))


def test_own_and_rlwraps_histories_are_joined(home):
    home.write("own", "a\nb\n")
    home.write(".demo_history", "b\nc\n")
    shown = home.run("--import-history", "own", "--show-history", "demo").stdout
    assert shown.split() == "1 a 2 b 3 c".split()


@pytest.mark.parametrize(
    "entry",
    [
        "connect scott/tiger@db", " CONN a/b", "select 1;\nconnect a/\"b c\"", "pragma key='k';",
        "create user a IDENTIFIED  BY b;", "alter user a identified\nby b", "PRAGMA x.rekey = k",
        "create user a identified with plugin by 'b'", "pragma hexkey(\"00\")", "!sqlplus -s a/b",
        "alter role a with password 'b';", "create user a password E'b'", "\\c password=b",
        "set password for a = 'b'", "attach 'a.db' as a key 'k';", "copy from a/b@db insert t",
        "\\c postgresql://a:b@host/db", "update users set password = 'b'",
        "alter role a password $$b$$",
        "insert into u(id, password) values (1, 'x')",
        ".open file:a.db?key=k", "update t set user_password='b'", "a/b@db", "connect\na/b",
        "pragma \"key\"='k'", "pragma /* a */ key -- b\n='k'", "\\setenv PGPASSWORD b",
        "\tconne a/b", 'conn "my a"/b', "connect target a/b@db", "host expdp a/b@db",
        "@x.sql a/b@c", "!sqlldr userid=a/b", "select '--', crypt('b', x)",
        "select '/*'; pragma /**/ key='k'",
    ],
)  # fmt: skip
def test_statement_holds_a_password(entry):
    assert SqlPasswordFinder(None).finds_one_in(entry)


@pytest.mark.parametrize(
    "entry",
    [
        "connect scott", "connect / as sysdba", "connect scott@db/service", "connect by a/b > 1",
        "select password from users;", 'select "password", a from t', "pragma foreign_keys=on;",
        "select 'password', 1", "create table t(id primary key, password text)", "\\password",
        "attach 'key' as k;", "select a/b from t", "\\c postgresql://a@host:5432/db", "pragma key;",
        "@sql/setup.sql", "host ls a/b",
    ],
)  # fmt: skip
def test_statement_holds_none(entry):
    assert not SqlPasswordFinder(None).finds_one_in(entry)


@pytest.mark.parametrize("name", ["sqlplus", "psql"])
def test_password_stays_out_of_the_file_and_the_words_beside_the_users_pattern(home, name):
    t = home.wrap("--no-suggest", "-r", "-g", "^skip", "-C", name, *repl())
    lines = "connect a/zebra9", "skip", "alter user a identified by", "zebra8;", "zesty;"
    t.enter(*lines).got(*lines).type("ze\t").ends_with("> zesty")
    assert home.read(STORED.format(name)) == "zesty;\n"


@pytest.mark.parametrize("flags", [[], ["--share-history"]])
def test_entry_with_a_password_stays_whole_in_memory_and_off_disk(home, flags):
    lines = ["a;", "pragma", "key=1;", "b;"]
    t = home.wrap("-H", "h", "--forget-passwords", *flags, *repl()).type("old;\r").got("old;")
    t.send(PASTE + "\r".join(lines) + END_PASTE + "\r").got("old;", *lines)
    t.send("!!\r").got("old;", *lines, *lines).send("c;\r").got("old;", "c;", name="h")
    t.send(UP + UP + "\r").got("old;", *lines, *lines, "c;", *lines).send("\x04").status()
    assert home.read("h") == "old;\nc;\n"


@needs("sqlite3")
def test_password_is_not_learnt_from_a_wrapped_echo_or_an_error(home):
    t = home.wrap("--no-suggest", "sqlite3", prompt="sqlite>", columns=30).ends_with("sqlite>")
    t.type("select 'zesty';\rpragma key = 'a b c zebra9999' x;\r").sees("error").ends_with(
        "sqlite>"
    )
    t.type("select 'ze\t").ends_with("sqlite> select 'zesty'")
    assert home.read(STORED.format("sqlite3")) == "select 'zesty';\n"


def test_line_that_another_wrapper_forgot_is_stored_when_it_is_entered_anew(home):
    home.write("h", "a\nx\n")
    first = home.wrap("-H", "h", *sink())
    home.wrap("-H", "h", *sink()).send(UP + FORGET).got("a", name="h")
    first.enter("x", "x", "b").got("a", "x", "b", name="h")


@pytest.mark.parametrize(
    ("name", "file", "content", "entries"),
    [
        ("python3", ".python_history", "x\nd = {\r\n1: 2,\r\n}\n", "x\nd = {\x1fn1: 2,\x1fn}\n"),
        ("python3", ".python_history", "x\r\ny\r\n", "x\ny\n"),
        ("node", ".node_repl_history", "]\r 7,\ra = [\nx", "x\na = [\x1fn 7,\x1fn]\n"),
        ("node", ".node_repl_history", "y\r\nx\n", "x\ny\n"),
    ],
)
def test_entries_of_several_lines_are_imported_whole(home, name, file, content, entries):
    home.write(file, content)
    t = home.wrap("-a", "-C", name, *sink())
    t.until(lambda: home.read(STORED.format(name)) == entries)
