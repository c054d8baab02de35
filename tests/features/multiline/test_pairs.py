"""When --pairs adds a closer, and when it must not."""

import pytest

from tests.support.typist import LEFT, Typist


def paired(keys, language="common-lisp"):
    typist = Typist(flags=[f"--continue={language}", "--pairs"])
    for key in keys:
        typist.type(key)
    return typist.wait()


def test_enter_inside_an_added_closer_continues_the_entry():
    typist = paired("(a\r")
    assert (typist.shown, typist.lines) == ("(a\n |)", [])


@pytest.mark.parametrize("sign", ["is_burst", "is_clump"])
def test_keys_that_come_too_fast_for_typing_get_no_closer(sign):
    typist = paired("")
    setattr(typist.editor.keyboard, sign, True)
    assert typist.type("(").shown == "(|"


def test_quoted_list_gets_its_closer():
    assert paired("'(").shown == "'(|)"


@pytest.mark.parametrize(("keys", "shown"), [('a "', 'a "|"'), ('a"', 'a"|'), ('( a"', '( a"|)')])
def test_quote_is_closed_only_at_the_start_of_a_word(keys, shown):
    assert paired(keys).shown == shown


def test_closer_that_the_cursor_has_passed_is_not_typed_over():
    assert paired("((\x06x" + LEFT * 2 + ")").shown == "(()|)x)"


def test_outer_closer_is_typed_over_after_moving_past_the_inner_one():
    assert paired("((\x06)").shown == "(())|"


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("a [", "a [|]"),
        ("a [b [c]", "a [b [c]|]"),
        ("a [b]", "a [b]|"),
        ("a [\x7f", "a |"),
        ("a \\[", "a \\[|"),
        ("a {[}", "a {[}|"),
        ("a {[\\]", "a {[\\]|]}"),
        ('a "["', 'a "["|'),
        ('a "[b "c"]"', 'a "[b "c"]"|'),
        ('a "b [', 'a "b [|]"'),
        ('a "[b]"', 'a "[b]"|'),
    ],
)
def test_brackets_are_paired_in_a_tcl_body(keys, shown):
    assert paired("if 1 {" + keys, "tcl").shown == f"if 1 {{{shown}}}"
