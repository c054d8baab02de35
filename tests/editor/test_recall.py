import pytest

from tests.support.typist import DOWN, END_PASTE, LEFT, PASTE, UP, Typist, typed

HISTORY = ["select one", "drop two", "select three 'x y'"]
KEYS = """
"\\C-xp": history-search-backward
"\\C-xn": history-search-forward
"\\C-xs": history-substring-search-backward
"\\C-xf": fetch-history
"\\C-xa": non-incremental-reverse-search-history-again
"""


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        (UP + UP, "drop two|"),
        ("new" + UP + DOWN, "new|"),
        ("\x1b<", "select one|"),
        ("new\x1b<\x1b>", "new|"),
        ("\x1b2\x18f", "drop two|"),
        (UP + "!" + UP + DOWN, "select three 'x y'!|"),
        (UP + "!" + UP + "?" + DOWN + "\x1f", "select three 'x y'|"),
        ("\x1b.", "'x y'|"),
        ("\x1b.\x1b.", "two|"),
        ("\x1b0\x1b.\x1b.", "drop|"),
        ("\x1b\x19", "three|"),
        ("\x12sel\x12\n", "|select one"),
        ("\x12two" + LEFT, "drop| two"),
        ("\x12twx\x7fo\x05", "drop two|"),
        ("new\x12two\x07", "new|"),
        ("\x12dr\x17\x19\x1b", "|drop two"),
        (f"\x12{PASTE}one{END_PASTE}\n", "select |one"),
        ("\x12two\n\x1b>\x12\x12\n", "drop |two"),
        ("\x1b<\x13thr\n", "select |three 'x y'"),
        (UP + " zz" + UP + "\x1b>\x12zz\n", "select three 'x y' |zz"),
        ("\x1bptwo\r", "drop |two"),
        ("\x1bp^sel\r\x18a", "|select one"),
        ("sel\x18p\x18p", "sel|ect one"),
        ("sel\x18p\x18p\x18n", "sel|ect three 'x y'"),
        ("two\x18s", "drop |two"),
    ],
)
def test_keys(keys, shown):
    assert typed(keys, history=HISTORY, inputrc=KEYS) == shown


def test_search_prompt_says_what_is_sought_and_whether_it_failed():
    typist = Typist(history=HISTORY).type("\x12two")
    assert (typist.editor.view().prompt, typist.shown) == ("(reverse-i-search)`two': ", "drop |two")
    assert typist.type("x").editor.view().prompt == "(failed reverse-i-search)`twox': "


def test_accepting_an_edited_entry_leaves_the_original():
    typist = Typist(history=["one"]).type(UP + "!\r" + UP + UP)
    assert (list(typist.editor.history), typist.shown) == (["one", "one!"], "one|")


@pytest.mark.parametrize(("switch", "shown"), [("off", "one!|"), ("on", "one|")])
def test_revert_all_at_newline(switch, shown):
    inputrc = f"set revert-all-at-newline {switch}"
    assert typed(UP + "!" + DOWN + "x\r" + UP + UP, history=["one"], inputrc=inputrc) == shown


def test_operate_and_get_next_walks_a_run_of_entries():
    assert Typist(history=HISTORY).type("\x1b<\x0f\x0f\r").lines == HISTORY


def test_history_preserve_point():
    inputrc = "set history-preserve-point on"
    assert typed("abcd\x02" + UP + UP, history=HISTORY, inputrc=inputrc) == "dro|p two"


def test_modified_entry_is_marked():
    typist = Typist("set mark-modified-lines on", HISTORY).type(UP)
    assert typist.editor.view().prompt == "> "
    assert typist.type("x").editor.view().prompt == "*> "


def test_isearch_terminators():
    assert (
        typed("\x12two;x", history=HISTORY, inputrc='set isearch-terminators ";"') == "drop x|two"
    )
