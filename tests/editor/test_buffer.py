"""The buffer on its own: its positions, its undo list and its record of pasted text."""

import pytest

from rlwrapy.editor.buffer import Buffer


def texts_while_undoing(line):
    texts = []
    while line.undo():
        texts.append(line.text)
    return texts


def test_setting_the_text_replaces_all_of_it():
    line = Buffer("old")
    line.text = "new text"
    assert (line.text, line.point) == ("new text", 8)


@pytest.mark.parametrize(("wanted", "position"), [(-1, 0), (0, 0), (2, 2), (9, 3)])
def test_cursor_and_mark_stay_within_the_text(wanted, position):
    line = Buffer("abc")
    line.point = wanted
    line.mark = wanted
    assert (line.point, line.mark) == (position, position)


@pytest.mark.parametrize(("mark", "point"), [(1, 3), (3, 1)])
def test_region_is_in_order_whichever_end_has_the_cursor(mark, point):
    line = Buffer("abcd")
    line.select(mark, point)
    assert (line.region, line.mark_active) == ((1, 3), True)


def test_typing_is_undone_twenty_bytes_at_a_time():
    line = Buffer()
    line.type("x" * 45)
    assert texts_while_undoing(line) == ["x" * 40, "x" * 20, ""]


def test_typing_after_an_undo_joins_the_typing_before_it():
    line = Buffer()
    line.type("ab")
    line.delete(0, 1)
    line.undo()
    line.point = 2
    line.type("c")
    assert texts_while_undoing(line) == [""]


def test_typing_never_joins_a_group():
    line = Buffer()
    with line.undo_group():
        line.insert("a")
        line.insert("b")
    line.type("c")
    assert texts_while_undoing(line) == ["ab", ""]


def test_redo_says_whether_there_was_a_step_to_make_again():
    line = Buffer()
    line.insert("a")
    assert line.redo() is False
    line.undo()
    assert (line.redo(), line.text) == (True, "a")


def test_nothing_is_redone_inside_a_group():
    line = Buffer()
    line.insert("a")
    line.undo()
    with line.undo_group():
        assert (line.redo(), line.text) == (False, "")


def test_pastes_are_one_span_only_if_they_touch():
    line = Buffer("> ")
    line.paste("ab")
    line.paste("cd")
    line.type(" ")
    line.paste("e")
    assert line.pasted == [(2, 6), (7, 8)]


def test_pasted_spans_follow_the_edits_around_them():
    line = Buffer()
    line.paste("abcd")
    line.replace(2, 2, "XY")
    assert line.pasted == [(0, 2), (4, 6)]
    line.delete(0, 3)
    assert line.pasted == [(1, 3)]


@pytest.mark.parametrize(("length", "steps"), [(1000, 50), (1001, 1)])
def test_more_text_than_anyone_types_at_once_is_one_undo_step(length, steps):
    line = Buffer()
    line.type("x" * length)
    assert len(texts_while_undoing(line)) == steps
