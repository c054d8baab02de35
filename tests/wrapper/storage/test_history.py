import stat

import pytest

from tests.support.terminal import repl, sink
from tests.support.typist import END_PASTE, PASTE, UP

STATE = ".local/state/rlwrapy/demo_history"


def session(home, flags, keys):
    t = home.wrap(*flags, *repl())
    assert t.send(keys + "\x04").status() == 0
    return t


def test_line_is_stored_privately_before_the_child_has_it(home):
    t = home.wrap("-C", "demo", *sink()).send("one\r").got("one")
    t.process.kill()
    assert home.read(STATE) == "one\n"
    assert stat.S_IMODE((home.path / STATE).stat().st_mode) == 0o600


def test_rlwraps_file_is_imported_once_and_left_untouched(home):
    home.write(".demo_history", "old\n")
    session(home, ["-C", "demo"], UP + "er\r")
    session(home, ["-C", "demo"], "")
    assert (home.read(STATE), home.read(".demo_history")) == ("old\nolder\n", "old\n")


def test_rlwrap_home_and_a_name_counted_from_the_end(home):
    home.env["RLWRAP_HOME"] = str(home.path / "kept")
    session(home, ["-C", "3"], "one\r")
    assert home.read("kept/sh_history") == "one\n"


@pytest.mark.parametrize(
    ("flags", "stored"),
    [
        ([], "a|b|a| c"),
        (["-D", "0"], "a|a|b|a| c"),
        (["-D", "2"], "b|a| c"),
        (["-g", "^[[:blank:]]|B"], "a"),
        (["-s", "2"], "a| c"),
        (["-s", "-2"], "a"),
    ],
)
def test_what_is_stored(home, flags, stored):
    home.write("h", "a\n")
    session(home, ["-H", "h", *flags], "a\rb\r\rforgotten\x0fa\r c\r")
    assert home.read("h").splitlines() == stored.split("|")


def test_size_in_an_inputrc_never_shortens_the_file(home):
    home.write("inputrc", "set history-size 1")
    home.write("h", "a\nb\n")
    session(home, ["-H", "h"], UP + UP + "!\r")
    assert home.read("h") == "a\nb\nb!\n"


def test_multi_line_entry_comes_back_whole(home):
    session(home, ["-H", "h"], f"{PASTE}select 1\r  from t;{END_PASTE}\r")
    home.wrap("-H", "h", *sink()).send(UP).shows("> select 1", "  from t;")


def test_wrappers_that_share_a_file_keep_each_others_lines(home):
    terminals = [home.wrap("-H", "h", "-s", "17", *repl()) for _ in range(8)]
    home.write("h", "old\n" * 17)
    for number, t in enumerate(terminals):
        t.send(f"{number}a\r{number}b\r\x04")
    assert [t.status() for t in terminals] == [0] * 8
    assert sorted(home.read("h").split()) == [*(f"{n}{x}" for n in range(8) for x in "ab"), "old"]


def test_unwritable_file_is_one_warning_and_lines_are_stored_once_it_can_be(home):
    t = home.wrap("-H", "later/h", *repl()).send("one\rtwo\r").got("one", "two")
    (home.path / "later").mkdir()
    assert t.send("\x04").status() == 0
    assert t.output.count(b"cannot save history in later/h: No such file") == 1
    assert home.read("later/h") == "one\ntwo\n"


def test_file_in_another_code_page_is_named_and_its_bytes_kept(home):
    home.write("h", b"caf\xe9\n")
    home.wrap("-H", "h", *sink()).sees("h is not all utf-8").send(UP + "\r").got("caf\udce9")


def test_show_history_gives_the_numbers_of_expansion(home):
    home.write(STATE, "dropped\none\x1b[2J\ntwo\x1fnlines\n")
    shown = home.run("-s", "2", "--show-history", "demo").stdout
    assert shown == "    2  one^[[2J\n    3  two\n       lines\n"
    home.wrap("-s", "2", "-C", "demo", *sink()).type("!3\r\r").got("two", "lines")


@pytest.mark.parametrize("flags", [["-s", "3"], ["-D", "2"]])
def test_numbers_hold_while_wrappers_add_drop_and_trim(home, flags):
    home.write("h", "a\nb\nc\n")
    flags = ["-H", "h", *flags]
    t = home.wrap(*flags, *sink("1> ")).type("a\rmine\r").got("a", "mine")
    assert home.wrap(*flags, "cat", prompt="").send("other\r\x04").status() == 0
    rows = home.run(*flags, "--show-history", "sh").stdout.splitlines()
    number = next(row.split()[0] for row in rows if row.endswith("mine"))
    t.type(f"!{number}\r").got("a", "mine", "mine")


def test_operate_and_get_next_follows_on_when_all_repeats_are_dropped(home):
    home.write("inputrc", "C-t: operate-and-get-next")
    home.write("h", "a\nb\nc\nd\n")
    home.wrap("-H", "h", "-D", "2", *sink()).send(UP * 4 + "\x14" * 3).got(*"abc")
