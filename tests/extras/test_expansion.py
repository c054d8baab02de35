import pytest

from rlwrapy.extras import expansion
from tests.support.terminal import sink
from tests.support.typist import END_PASTE, PASTE, UP, Typist

HISTORY = ["x = 1", "open a.txt"]


def typing(mode, keys):
    setup = lambda editor: expansion.install(editor, mode)  # noqa: E731
    return Typist("C-t: magic-space", HISTORY, setup=setup).type(keys)


@pytest.mark.parametrize(
    ("typed", "sent"),
    [("!!", "open a.txt"), ("!1", "x = 1"), ("!-1:$:r", "a"), ("^a.txt^b c", "open b c")],
)
def test_auto_sends_a_bare_reference_at_once(typed, sent):
    assert typing("auto", typed + "\r").lines == [sent]


@pytest.mark.parametrize(
    "line",
    [
        "a != b",
        "(set! x)",
        "wow!!",
        "'a !!'",
        '"a \\" !x"',
        "!ls",
        "q, !.",
        "!! !9",
        "^zz^y",
        "\\!!",
    ],
)
def test_auto_sends_the_childs_own_marks_as_typed(line):
    assert typing("auto", line + "\r").lines == [line]


def test_auto_leaves_pasted_text_and_recalled_lines_alone():
    assert typing("auto", f"{PASTE}y = !x{END_PASTE}\r{UP}\r").lines == ["y = !x"] * 2


@pytest.mark.parametrize(("typed", "shown"), [("view !$", "view a.txt"), ("!x", "x = 1")])
def test_auto_shows_other_expansions_for_review(typed, shown):
    typist = typing("auto", typed + "\r")
    assert (typist.lines, typist.shown) == ([], shown + "|")
    assert typist.type("\r").lines == [shown]
    assert typing("auto", typed + "\r\x1f\r").lines == [typed]


def test_gnu_expands_anywhere_and_explains_a_failure():
    assert typing("gnu", 'wow!$ "!1:0"\r').lines == ['wowa.txt "x"']
    typist = typing("gnu", "!no\r")
    assert (typist.lines, typist.shown) == ([], "!no|")
    assert typist.printed == "rlwrapy: !no: event not found\n"


@pytest.mark.parametrize("mode", ["auto", "gnu"])
def test_p_only_prints(mode):
    typist = typing(mode, "!!:p\r")
    assert (typist.lines, typist.printed, typist.shown) == ([], "open a.txt\n", "|")


def test_off_changes_nothing():
    assert typing("off", "!!\x14\r").lines == ["!! "]


def test_expanding_commands():
    assert typing("auto", "a !$\x14b").shown == "a a.txt b|"
    assert typing("auto", "!1 !2\x1b^").shown == "x = 1 open a.txt|"


def test_review_on_screen_and_only_the_result_in_history(home):
    t = home.wrap("-H", "h", *sink()).send("open a\rview !$\r").shows("> open a", "view a")
    t.send("\r").got("open a", "view a")
    assert home.read("h") == "open a\nview a\n"


def test_lines_pasted_without_brackets_are_not_held_for_review(home):
    home.wrap(*sink()).send("x = 1\ry = !x\rz = 2\r").got("x = 1", "y = !x", "z = 2")
