"""--history-scope, and --export-history."""

import pytest

from tests.support.terminal import RLWRAPY, needs, repl

UP = "\x1b[A"


def start_in(home, folder, *flags):
    (home.path / folder).mkdir(parents=True, exist_ok=True)
    flags = ["--history-scope=project", "-C", "demo", *flags]
    return home.start("env", "-C", folder, RLWRAPY, *flags, *repl()).ready()


def work_in(home, folder, *entries):
    t = start_in(home, folder)
    for entry in entries:
        t.run(entry, ">")
    t.send("\x04").status()


@pytest.fixture
def projects(home):
    home.write("shop/.git", "")
    work_in(home, "shop/src", "list shop one", "list shop two")
    work_in(home, "staff", "list staff")
    return home


def test_up_offers_this_projects_entries_first_and_then_the_rest(projects):
    t = start_in(projects, "shop").send(UP).shows("> list shop two")
    t.send(UP).shows("> list shop one").send(UP).shows("> list staff")


def test_suggestion_is_from_this_project_and_searches_go_on_into_the_whole_history(projects):
    t = start_in(projects, "shop").send("li").shows("> list shop two")
    t.send("\x15\x12staff").sees("list staff").send("\x07\x18rstaff").sees("> list staff")


def test_default_order_and_the_file_are_as_before(projects):
    projects.wrap("-C", "demo", *repl()).send(UP).shows("> list staff")
    text = projects.read(".local/state/rlwrapy/demo_history")
    assert text == "list shop one\nlist shop two\nlist staff\n"
    assert sorted(path.name for path in (projects.path / "shop").rglob("*")) == [
        ".git",
        "got",
        "src",
    ]


def test_entry_that_repeats_another_projects_last_becomes_this_ones_too(projects):
    work_in(projects, "new", "list staff")
    work_in(projects, "shop", "later")
    start_in(projects, "new").send(UP).shows("> list staff")


def test_forgotten_entry_is_gone_everywhere_and_does_not_return(projects):
    t = projects.wrap("-C", "demo", *repl()).send(UP * 2).shows("> list shop two")
    t.send("\x18k").shows(">").send("\x04").status()
    stored = [path.read_text() for path in (projects.path / ".local").rglob("*") if path.is_file()]
    assert not any("shop two" in text for text in stored)
    work_in(projects, "staff", "list shop two")
    start_in(projects, "shop").send(UP).shows("> list shop one")


def test_shared_history_keeps_this_projects_entries_first(projects):
    t = start_in(projects, "shop", "--share-history")
    work_in(projects, "staff", "news")
    t.send(UP).shows("> list shop two").send(UP * 2).shows("> news")


def test_exported_history_is_plain_text(home):
    home.write("inputrc", "set history-size 1")
    home.write("h", "one\x1fn  two\na \\ b\x1b[2J\n")
    assert home.run("-H", "h", "--export-history", "x").stdout == "one\n  two\na \\ b\x1b[2J\n"
    t = home.start(RLWRAPY, "-H", "h", "-m", "--export-history", "x")
    t.shows("one", "  two", "a", "b^[[2J")


@needs("sqlite3")
def test_database_has_its_own_entries_first_and_open_is_followed(home):
    def shell(database):
        return home.wrap("--history-scope=database", "sqlite3", database, prompt="sqlite> ")

    for name in "shop", "staff":
        shell(f"{name}.db").run(f"select '{name}';", "sqlite>").send("\x04").status()
    t = shell("file:shop.db?mode=rwc").send(UP).ends_with("sqlite> select 'shop';").send("\x15")
    t.run(".open staff.db", "sqlite>").send(UP).ends_with("sqlite> select 'staff';")


def test_database_scope_in_another_program_is_warned_of(home):
    home.wrap("--history-scope=database", *repl()).sees("needs sqlite3; going on without it")
