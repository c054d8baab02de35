"""The extras under the real wrapper, in both editing modes."""

import os

import pytest

from tests.support.terminal import repl, sh, sink
from tests.support.typist import DOWN, RIGHT, UP, VI

HISTORY = "select name from users;\ndrop table logs;\nselect 1;\ndrop table logs;\n"
FLAGS = "-H", "h", "-f", "words"


@pytest.fixture(autouse=True, params=["emacs", "vi"])
def mode(request, home):
    home.write("inputrc", VI if request.param == "vi" else "")
    home.write("h", HISTORY)
    home.write("words", "select selection set show")
    return request.param


def test_suggestion_is_taken_only_by_moving_right(home):
    t = home.wrap(*FLAGS, *repl()).send("sel").shows("> select 1;", cursor=(0, 5))
    assert b"\x1b[38;5;244mect 1;" in t.output
    t.send("\x1b[F\r").shows("> sel", ">").send("select n" + RIGHT + "\r")
    t.got("sel", "select name from users;")


@pytest.mark.parametrize(
    ("flags", "term"), [(["--no-suggest"], "xterm"), (["--plain"], "xterm"), ([], "dumb")]
)
def test_no_suggestion(home, flags, term):
    home.env["TERM"] = term
    t = home.wrap(*flags, *FLAGS, *sink()).send("sel").shows("> sel")
    t.send(RIGHT + "\r").got("sel")


def test_picker_narrows_moves_and_fills_the_line(home):
    t = home.wrap(*FLAGS, *sink()).send("\x18r")
    t.shows("(history)", "> drop table logs;", "  select 1;", "  select name from users;")
    t.send("sl" + DOWN).shows("(history) sl", "  select 1;", "> select name from users;")
    assert [t.screen.buffer[1][x].underscore for x in (2, 3, 4)] == [True, False, True]
    t.send(" zz").shows("(history) sl zz", "  no match").send("\x17usr\r")
    t.shows("> select name from users;").send("\r").got("select name from users;")


@pytest.mark.parametrize("key", ["\x07", "\x1b"])
def test_cancelled_picker_leaves_nothing_behind(home, key):
    t = home.wrap(*FLAGS, *sink()).send("mine\x18rdr").sees("> drop table")
    t.send(key).shows("> mine", cursor=(0, 6))


def test_picker_has_no_colour_under_no_color(home):
    home.env["NO_COLOR"] = "1"
    t = (
        home.wrap(*FLAGS, *sink())
        .send("\x18rsel")
        .shows("(history) sel", "> select 1;", "  select name from users;")
    )
    assert {cell.fg for row in t.screen.buffer.values() for cell in row.values()} == {"default"}


def test_picker_on_a_dumb_terminal_stays_on_its_row(home):
    home.env["TERM"] = "dumb"
    t = (
        home.wrap(*FLAGS, *sink())
        .send("\x18rusr")
        .shows("(history) usr  -> select name from users;")
    )
    t.send("\r\r").got("select name from users;")


@pytest.mark.parametrize(
    ("keys", "rows"),
    [
        ("dro", ["> drop table logs;"]),
        ("\x18r1", ["(history) 1", "> select 1;"]),
        ("sh\x7fe\t\t", ["> select", "select     set", "selection"]),
    ],
)
def test_extras_survive_output_and_resize(home, keys, rows):
    os.mkfifo(home.path / "news")
    t = home.wrap("--menu", *FLAGS, *sh("cat news & printf '> '; cat")).send(keys).sees(rows[-1])
    home.write("news", "\nnews\n> ")
    t.sees("news").resize(24, 25)
    t.shows(">", "news", *rows)


def test_menu_is_walked_narrowed_and_chosen_from(home):
    t = home.wrap("--menu", *FLAGS, *sink(), columns=25).send("s\t")
    t.shows("> s", "select     set", "selection  show").send("\t" + RIGHT).sees("> set")
    t.until(lambda: t.screen.buffer[1][11].reverse).send("\x1b[Z").sees("> selection")
    t.send("\x07x\x15se\t").shows("> se", "select     set", "selection")
    t.send("l").shows("> sel", "select     selection").send(DOWN + DOWN + "\r")
    t.shows("> selection").send("\r").got("selection ")


def test_long_menu_fits_a_small_screen(home):
    home.write("words", " ".join(f"word{number:03}" for number in range(200)))
    t = home.wrap("--menu", *FLAGS, *sink(), rows=4, columns=10).send("w\t\x1b[Z")
    t.shows("> word199", "word198", "word199", "rows 199-")


def test_newline_key_makes_one_entry(home, mode):
    t = home.wrap(*FLAGS, *repl()).send("one" + ("\x1bo" if mode == "vi" else "\x1b\r") + "two")
    t.shows("> one", "two").send(UP).shows("> one", "two", cursor=(0, 5))
    t.send("\r").shows("> one", "> two", ">")
    assert home.read("h") == HISTORY + "one\x1fntwo\n"


def test_redo(home):
    home.wrap(*FLAGS, *sink()).send("a b\x17\x1f").shows("> a b").send("\x18\x1f").shows("> a")


def test_extras_are_inert_at_a_password_prompt(home):
    child = sh("stty -echo; printf '> '; IFS= read -r x; echo \"$x\" >got")
    t = home.wrap("--menu", "--continue=sql", *FLAGS, *child).send("sel\x18r\t" + RIGHT)
    t.shows("> *****").send("\r").got("selr\t")


@pytest.mark.parametrize("key", ["\xa0", "\u200d"])
def test_key_that_prints_nothing_is_still_typed_in_the_menu(home, key):
    t = home.wrap("--menu", *FLAGS, *sink()).send("se\t").sees("selection")
    t.send(key + "\r").got("se" + key)
