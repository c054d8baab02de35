"""Knowing the databases as the user's connection does, without touching them."""

import os
import sqlite3
from contextlib import closing

import pytest

from rlwrapy.sqlite import definitions
from rlwrapy.sqlite.dbfile import DatabaseFile
from rlwrapy.sqlite.shell import Shell
from rlwrapy.sqlite.steps import finish
from rlwrapy.sqlite.suggest import suggest


def started(command, folder, version=None, **environ):
    shell = Shell(command, str(folder), version)
    finish(shell.start({"HOME": str(folder), **environ}))
    return shell


def offered(shell, text):
    return [m.text for m in suggest(text, len(text), shell.connection.catalog()).matches]


@pytest.mark.parametrize(
    ("entered", "text", "wanted"),
    [
        ("create temp table zoo(a)", "select * from z", ["zoo"]),
        ("create table zoo(a)", "select * from z", []),  # the file would have it by now
        ("begin; create table zoo(a)", "select * from z", ["zoo"]),
        ("begin; create table zoo(a); rollback", "select * from z", []),
        ("begin; drop table users", "select * from us", []),
        ("begin; drop table posts", "drop index by", []),
        ("begin; alter table users rename to zoo", "select zoo.na", ["name"]),
        ("begin; alter table users rename name to nick", "select users.n", ["nick"]),
        ("begin; alter table users add column nick text", "select users.n", ["name", "nick"]),
        ("begin; alter table users drop name", "select users.n", []),
        (
            "savepoint a; create table z1(a); savepoint b; create table z2(a); rollback to b",
            "select * from z",
            ["z1"],
        ),
        ("savepoint a; create temp table zoo(a); release a; rollback", "select * from z", ["zoo"]),
        ("create temp table zoo as select name, 1 as n from users", "select zoo.", ["name", "n"]),
        ("create temp view zoo(a, b) as select 1, 2", "select zoo.", ["a", "b"]),
        ("create temp table zoo(a b c,,)", "select * from z", []),
        ("create temp table zoo(\na, -- one;\nb)\ngo\n", "select zoo.", ["a", "b"]),
        ("attach ':memory:' as m; create table m.zoo(a)", "select * from m.", ["zoo"]),
        ("attach 'sub/other.db' as o", "select * from o.", ["other"]),
        ("attach 'sub/other.db' as o; detach o", "select * from ot", []),
        (".cd sub\n.open --readonly 'other.db'\n", "select * from ", ["other"]),
        (".open file:sub/other.db?mode=ro\n", "select * from ", ["other"]),
        (
            ".open\ncreate virtual table zoo using fts5(a, tokenize = porter)",
            "select zoo.",
            ["a", "zoo", "rank"],
        ),
        (".open\ncreate table t(a default '\ngo\n', b)\ngo -- now\n", "select t.", ["a", "b"]),
        (".open :memory:\n.read script\n", "select * from ", ["scripted"]),
        (".open\n.import --csv rows.csv people\n", "select people.", ['"full name"', "age"]),
        (".open\n.import --skip 1 --csv rows.csv people\n", "select people.", ["Ann", '"3"']),
        (".import --schema temp rows.csv zoo\n", "select * from temp.", ["zoo"]),
        (".open sub/other.db", "select * from ", ["other"]),
        (".op 'sub/other.db' ", "select * from ", ["other"]),
        (".open\n.rea script", "select * from ", ["scripted"]),
        (".o sub/other.db\n.re script\n", "select * from ot", []),
        (".open -maxsize 9999 sub/other.db\n", "select * from ", ["other"]),
        (".open file://localhost{}/sub/other.db\n", "select * from ", ["other"]),
        (".open file://[/%00\n.open\ncreate table t(a)", "select * from ", ["t"]),
        (".open --deserialize sub/other.db\ncreate table t(a)", "select * from ", ["other", "t"]),
        (".open --zip a.zip\n", "select zip.r", ["rawdata"]),
        (".open\n.i -skip 1 -csv rows.csv people", "select people.", ["Ann", '"3"']),
        (".open\n.import --colsep ' ' rows.csv t", "select t.", ["full", '"name,age"']),
        ('.open\n.separator "\\t"\n.import rows.csv t', "select t.", ['"full name,age"']),
        (".open\n.import --csv '|zcat rows.gz' zoo", "select * from ", ["zoo"]),
        (".open\n.import --csv none.csv zoo", "drop table z", []),
        (".open\n.import <<E t\na,A,b\nit's\nE\nalter table t drop b", "select t.", ["a_1", "A_2"]),
        (".open\ncreate view v as select sum(1_000 order by 1) as n", "select v.", ["n"]),
        (".open\ncreate table t(a default 1_000)", "select t.", ["a"]),
        (".open\ncreate table z(order int)", "drop table z", []),
        (".open\n/* ;\n.open blog.db\n*/ create table t(a)", "select * from ", ["t"]),
        (".open\ninsert into a values(';\ncreate table z(a);')", "drop table z", []),
        (
            "begin; create table z1(a); attach '' as m; create table m.z2(a)",
            "drop table m.",
            ["z2"],
        ),
    ],
)
def test_session_is_followed(blog, tmp_path, entered, text, wanted):
    (tmp_path / "sub").mkdir()
    with closing(sqlite3.connect(tmp_path / "sub/other.db")) as other:
        other.execute("create table other(a)")
    (tmp_path / "script").write_text("create table scripted(a);\n.read script\nselect")
    (tmp_path / "rows.csv").write_text("full name,age\nAnn,3\n")
    shell = Shell(["sqlite3", "blog.db"], str(tmp_path))
    shell.on_input(entered.format(tmp_path) + ";")
    assert offered(shell, text) == wanted


def test_command_line_names_the_database_and_may_fill_it(blog, tmp_path):
    command = ["sqlite3", "-separator", ",", "blog.db", "-cmd", "create temp table ugly(a)"]
    assert offered(started(command, tmp_path), "select * from u") == ["ugly", "users"]


@pytest.mark.parametrize(
    "arguments", ["-screenwidth 70 blog.db", "--lookaside 1 2 blog.db", "-readonly -- blog.db"]
)
def test_value_of_an_option_is_not_the_database(blog, tmp_path, arguments):
    assert offered(started(["sqlite3", *arguments.split()], tmp_path), "drop table u") == ["users"]


def test_deserialized_database_changes_apart_from_its_file(blog, tmp_path):
    shell = started(["sqlite3", "-deserialize", "blog.db"], tmp_path)
    shell.on_input("create table ugly(a);")
    blog.execute("create table unseen(a)")
    assert offered(shell, "drop table u") == ["ugly", "users"]


def test_older_shell_keeps_the_semicolon_in_a_file_name(blog, tmp_path):
    shell = started(["sqlite3"], tmp_path, (3, 40))
    shell.on_input(".open blog.db;")
    assert offered(shell, "drop table u") == []


@pytest.mark.parametrize(
    ("flags", "version", "folder", "wanted"),
    [
        ([], (3, 53), "", ["config"]),
        ([], (3, 53), "xdg", ["xdg"]),
        ([], (3, 53), "empty", ["home"]),
        ([], (3, 40), "xdg", ["home"]),
        (["-noinit"], (3, 53), "", []),
        (["-init", "xdg/sqlite3/sqliterc"], (3, 53), "", ["xdg"]),
    ],
)
def test_init_script_is_the_one_that_the_shell_reads(home, flags, version, folder, wanted):
    home.write(".sqliterc", "create table home(a);")
    home.write(".config/sqlite3/sqliterc", "create table config(a);")
    home.write("xdg/sqlite3/sqliterc", "create table xdg(a)")
    environ = {"XDG_CONFIG_HOME": str(home.path / folder)} if folder else {}
    shell = started(["sqlite3", *flags], home.path, version, **environ)
    assert [item.name for item in shell.connection.catalog().items()] == wanted


def test_log_ends_before_a_frame_whose_checksum_is_wrong(blog, tmp_path):
    blog.executescript("pragma journal_mode = wal; create table early(x)")
    intact = (tmp_path / "blog.db-wal").stat().st_size
    blog.executescript("create table torn(x); create table late(x)")
    log = bytearray((tmp_path / "blog.db-wal").read_bytes())
    log[intact + 2000] ^= 1
    (tmp_path / "copy.db").write_bytes((tmp_path / "blog.db").read_bytes())
    (tmp_path / "copy.db-wal").write_bytes(log)
    names = set(DatabaseFile(str(tmp_path / "copy.db")).schema())
    assert names & {"early", "torn", "late"} == {"early"}
    with closing(sqlite3.connect(tmp_path / "copy.db")) as copy:
        assert copy.execute("select count(*) from sqlite_master where sql > ''").fetchone() == (
            len(names),
        )


def test_locked_database_is_read_and_a_missing_one_is_not_made(blog, tmp_path):
    blog.execute("begin exclusive")
    assert "users" in DatabaseFile(str(tmp_path / "blog.db")).schema()
    assert DatabaseFile(str(tmp_path / "none.db")).schema() == {}
    assert os.listdir(tmp_path) == ["blog.db"]


def test_write_ahead_log_is_read_as_far_as_it_is_committed(blog, tmp_path):
    file = DatabaseFile(str(tmp_path / "blog.db"))
    blog.executescript("pragma journal_mode = wal; pragma cache_size = 1; create table fresh(x)")
    assert "fresh" in file.schema()
    blog.execute("pragma wal_checkpoint(restart)")
    blog.executescript("drop table fresh; begin; create table unsure as select zeroblob(999999)")
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert {"fresh", "unsure"}.isdisjoint(file.schema())
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("encoding", "page_size"), [("utf8", 512), ("utf16be", 4096), ("utf16le", 65536)]
)
def test_large_schema_in_any_format(tmp_path, encoding, page_size):
    tables = {f"tablé{n}": [f"c{m}" for m in range(1 + n * 7 % 900)] for n in range(0, 300, 3)}
    with closing(sqlite3.connect(tmp_path / "big.db")) as database:
        script = "".join(f"create table {n}({','.join(columns)});" for n, columns in tables.items())
        pragmas = f"pragma page_size = {page_size}; pragma encoding = {encoding};"
        database.executescript(f"{pragmas} begin; {script} commit")
    schema = DatabaseFile(str(tmp_path / "big.db")).schema()
    assert {name: [c.name for c in item.body.columns] for name, item in schema.items()} == tables


def test_damaged_file_leaves_what_was_known(blog, tmp_path):
    path = tmp_path / "blog.db"
    file, data = DatabaseFile(str(path)), path.read_bytes()
    known = file.schema()
    for damaged in data[:100] + b"\5\0\0\0\0\0\0\0\0\0\0\1", data[:100] + b"\xff" * 50, data[:101]:
        path.write_bytes(damaged)
        assert file.schema() == known


def test_only_what_is_new_in_the_log_is_read(blog, tmp_path, monkeypatch):
    file = DatabaseFile(str(tmp_path / "blog.db"))
    blog.executescript("""pragma journal_mode = wal; pragma wal_autocheckpoint = 0;
        create table big as select zeroblob(4000000)""")
    assert "big" in file.schema()
    blog.execute("create table fresh(x)")
    reads, pread = [], os.pread
    monkeypatch.setattr(os, "pread", lambda *where: reads.append(where) or pread(*where))
    assert {"big", "fresh"} <= file.schema().keys()
    assert len(reads) < 20


def test_table_is_parsed_only_when_it_is_wanted(blog, tmp_path, monkeypatch):
    blog.executescript("create table unread_1(a); create table unread_2(b, zebra)")
    parsed, body = [], definitions._body
    monkeypatch.setattr(
        definitions, "_body", lambda *given: parsed.append(given[1]) or body(*given)
    )
    shell = Shell(["sqlite3", "blog.db"], str(tmp_path))
    assert offered(shell, "select * from users join unr") == ["unread_1", "unread_2"]
    assert offered(shell, "select zeb") == ["zebra"]
    assert [name for name in parsed if name.startswith("unread")] == ["unread_2"]


def test_older_shell_takes_no_value_for_quote(tmp_path):
    (tmp_path / "rows").write_text("one,two\n")
    shell = started(["sqlite3"], tmp_path, (3, 40))
    shell.on_input(".mode --quote csv\n.import rows t")
    assert offered(shell, "select * from t where tw") == ["two"]
