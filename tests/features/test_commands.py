"""The commands that the wrapper adds, with no terminal."""

import pytest

from rlwrapy.features.fuzzy_match import Ranker, matched_positions
from tests.support.typist import DOWN, UP, VI, Typist, typed


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("fadiw", "f(|, 'b c', [d (e)]) naïve x"),
        ("fïciwok", "f(a, 'b c', [d (e)]) ok| x"),
        ("fïdaw", "f(a, 'b c', [d (e)]) |x"),
        ("$daw", "f(a, 'b c', [d (e)]) naïv|e"),
        ("diW", "| 'b c', [d (e)]) naïve x"),
        ("fcci'x", "f(a, 'x|', [d (e)]) naïve x"),
        ("da'", "f(a,|, [d (e)]) naïve x"),
        ("fedi(", "f(a, 'b c', [d (|)]) naïve x"),
        ("fed2ab", "f| naïve x"),
        ("feyi[$p", "f(a, 'b c', [d (e)]) naïve xd (e|)"),
        ("fbdiwfc.", "f(a, ' |', [d (e)]) naïve x"),
        ("ci{", "|f(a, 'b c', [d (e)]) naïve x"),
        ("Dug+", "|"),
    ],
)
def test_vi_text_objects_and_redo(keys, shown):
    assert typed("f(a, 'b c', [d (e)]) naïve x\x1b0" + keys, inputrc=VI, flags=[]) == shown


def test_redo_until_a_new_change():
    assert typed("a b\x17\x1f\x1f\x1b\x1f\x18\x1f", flags=[]) == "a |"
    assert typed("a b\x17\x1fc\x1b\x1f", flags=[]) == "a bc|"


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("long\x1b\rab" + UP, "lo|ng\nab"),
        ("long\x1b\rab" + UP + "\x06\x06" + DOWN, "long\nab|"),
        ("long\x1b\rab" + UP + UP, "old|"),
    ],
)
def test_up_and_down_cross_an_entry_before_the_history(keys, shown):
    assert typed(keys, history=["old"], flags=[]) == shown


@pytest.mark.parametrize(
    "command",
    ["history-search-backward", "history-substring-search-backward", "reverse-search-history"],
)
def test_arrow_crosses_an_entry_under_any_history_command_but_page_up_does_not(command):
    inputrc, keys = f'"\\e[A": {command}', "ab\x1b\rcd"
    assert typed(keys + UP, inputrc=inputrc, flags=[]) == "ab|\ncd"
    assert typed(keys + "\x1b[5~", history=["ab\ncde"], flags=[]) == "ab\ncd|e"


def test_search_that_follows_a_move_inside_the_entry_starts_afresh():
    inputrc, keys = '"\\e[A": history-search-backward', f"x{UP}\x01\x0bab\x1b\rcd{UP}{UP}"
    assert typed(keys, inputrc=inputrc, history=["x1", "abc", "x2"], flags=[]) == "ab|c"


@pytest.mark.parametrize(
    ("inputrc", "keys", "shown"),
    [
        (VI + '"\\C-x": kill-whole-line', "junk\x18run", "run|"),
        ('"\\C-xrr": "mine"', "\x18r", "|"),
        (VI + 'set keymap vi-command\n"g": beginning-of-line', "ab\x1bg+", "|ab"),
        (VI + 'set keymap vi-command\n"oo": "x"', "ab\x1bo", "a|b"),
        (VI + 'set keymap vi-command\n"i": forward-char', "ab c\x1b0di", "|b c"),
    ],
)
def test_extra_keys_give_way_to_the_users(inputrc, keys, shown):
    typist = Typist(inputrc, flags=[]).type(keys).wait()
    assert (typist.shown, typist.editor.view().prompt) == (shown, "> ")


def test_ranking_is_best_then_newest_with_duplicates_folded():
    newest_first = ["u-s-e-r", "abuser", "nothing", "USER two", "abuser", "user one"]
    batches = Ranker(newest_first).rank("user")
    assert [line for batch in batches for line in batch] == [
        "USER two",
        "user one",
        "abuser",
        "u-s-e-r",
    ]


def test_matched_positions():
    assert matched_positions("Select users", "usr sel") == {0, 1, 2, 7, 8, 10}
