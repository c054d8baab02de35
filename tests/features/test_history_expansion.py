import pytest

from tests.support.terminal import sink
from tests.support.typist import END_PASTE, PASTE, UP, Typist

HISTORY = ["x = 1", "open a.txt"]


def typing(mode, keys, own=HISTORY, language=None):
    """The entries in `own` have been entered in this run."""
    flags = [f"--history-expansion={mode}", "-D0"]
    flags += [f"--continue={language}", "--no-continue"] if language else []
    typist = Typist("C-t: magic-space", flags=flags)
    for entry in HISTORY:
        add = typist.core.history_store.add if entry in own else typist.editor.history.add
        add(entry)
    typist.editor.start("> ")
    return typist.type(keys)


@pytest.mark.parametrize(
    ("typed", "sent"),
    [("!!", "open a.txt"), ("!1", "x = 1"), ("!-2", "x = 1"), ("^a.txt^b c", "open b c")],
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


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("view !$", "view a.txt"), ("!x", "x = 1"), ("!-1:$:r", "a"), ("^open", " a.txt")],
)
def test_auto_shows_other_expansions_for_review(typed, shown):
    typist = typing("auto", typed + "\r")
    assert (typist.lines, typist.shown) == ([], shown + "|")
    assert typist.type("\r").lines == [shown]
    assert typing("auto", typed + "\r\x1f\r").lines == [typed]


@pytest.mark.parametrize("typed", ["!!", "!2", "!-1", "^a.txt^a.txt"])
def test_auto_shows_an_entry_of_an_earlier_run_first(typed):
    typist = typing("auto", typed + "\r", own=["x = 1"])
    assert (typist.lines, typist.shown) == ([], "open a.txt|")


@pytest.mark.parametrize("mode", ["auto", "gnu"])
def test_pasted_text_stays_pasted_when_it_is_edited(mode):
    keys = f"{PASTE}xs !! 22{END_PASTE}\x7f\x01!1:0 \r"
    assert typing(mode, keys + "\r" * (mode == "auto")).lines == ["x xs !! 2"]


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
    t = home.wrap("-H", "h", *sink()).type("open a\rview !$\r")
    t.shows("> open a", "view a", "(expanded: Enter sends this; C-_ and Enter send it as typed)")
    t.send("\r").got("open a", "view a").shows("> open a", "view a")
    assert home.read("h") == "open a\nview a\n"


@pytest.mark.parametrize("mode", ["auto", "gnu"])
def test_lines_pasted_without_brackets_are_not_expanded(home, mode):
    lines = ["x = 1", "xs !! 2", "", "!!", "^1^2"]
    home.wrap("--history-expansion", mode, *sink()).send("\r".join(lines) + "\r").got(*lines)


def test_expansion_comes_before_an_entry_is_judged_unfinished(home):
    t = home.wrap("--continue=sql", *sink()).type("select 1;\r!!\r^1^2\r")
    t.got("select 1;", "select 1;", "select 2;")


def test_refused_expansion_stays_refused_as_the_entry_goes_on(home):
    t = home.wrap("--continue=sql", "--no-suggest", *sink()).enter("a;", "b !!")
    t.type("\x1f").type("\r").enter("c;")
    t.got("a;", "b !!", "  c;")


@pytest.mark.parametrize(
    ("language", "entry"),
    [
        ("sqlite3", "select 1; -- !! check"),
        ("sqlite3", "select 'C:\\', ' !!';"),
        ("sqlite3", ".print ' !!'"),
        ("sh", "cat <<E\n!!\nE"),
        ("common-lisp", "(a #| !! |#)"),
        ("common-lisp", "(list !open)"),
        (None, "a !open"),
    ],
)
def test_auto_asks_the_language_and_takes_a_name_only_at_the_start(language, entry):
    typist = typing("auto", "", language=language)
    typist.editor.line.text = entry
    assert typist.type("\r").lines == [entry]


def test_quote_that_starts_no_string_does_not_hide_a_reference():
    typist = typing("auto", "", language="common-lisp")
    assert typist.type("(list 'a !$ )\r").shown == "(list 'a a.txt )|"


def test_last_entry_is_this_wrappers_own_though_history_is_shared(home):
    t = home.wrap("-H", "h", "--share-history", *sink()).enter("a 1", "b 2").got("a 1", "b 2")
    home.write("h", "a 1\nb 2\ntheirs\n")
    t.enter("!!", "!-2", "^1^3").got("a 1", "b 2", "b 2", "a 1", "a 3")
