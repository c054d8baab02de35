"""The extras' commands, with no terminal."""

import pytest

from rlwrapy.extras import multiline, on_demand
from rlwrapy.extras.continuation import unfinished_form, unfinished_sql
from rlwrapy.extras.fuzzy import Ranker, matched_positions
from tests.support.typist import DOWN, UP, VI, typed


def extras(editor):
    multiline.install(editor)
    on_demand.install(editor)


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
    assert typed("f(a, 'b c', [d (e)]) naïve x\x1b0" + keys, inputrc=VI, setup=extras) == shown


def test_redo_until_a_new_change():
    assert typed("a b\x17\x1f\x1f\x1b\x1f\x18\x1f", setup=extras) == "a |"
    assert typed("a b\x17\x1fc\x1b\x1f", setup=extras) == "a bc|"


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("long\x1b\rab" + UP, "lo|ng\nab"),
        ("long\x1b\rab" + UP + "\x06\x06" + DOWN, "long\nab|"),
        ("long\x1b\rab" + UP + UP, "old|"),
    ],
)
def test_up_and_down_cross_an_entry_before_the_history(keys, shown):
    assert typed(keys, history=["old"], setup=extras) == shown


@pytest.mark.parametrize(
    ("text", "is_finished"),
    [
        ("(a [b])", True), ("(a", False), ('"a', False), ('(a ")")', True), ("(a ; )", False),
        ("#\\(", True), ("'(it's)", True), ("#| (", False), ("a)", True), ('"\\""', True),
    ],
)  # fmt: skip
def test_finished_forms(text, is_finished):
    assert (unfinished_form(text, '"') is None) == is_finished


@pytest.mark.parametrize(
    ("text", "is_finished"),
    [
        ("select 1;", True), ("select 1", False), ("select ';", False), ("select 1; -- it's", True),
        ("select 1 -- ;", False), (".tables", True), ("", True), ("/* ;", False), ("a; b", False),
        ("create trigger t after insert on a begin select 1;", False), ("select 1\ngo", True),
        ("create trigger t after insert on a begin select 1; END;", True),
    ],
)  # fmt: skip
def test_finished_sql(text, is_finished):
    assert (unfinished_sql(text, "") is None) == is_finished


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
