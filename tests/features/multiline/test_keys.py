"""The keys for lines, brackets and expressions, with no terminal."""

import pytest

from rlwrapy.render.styles import MARKED
from tests.support.typist import DOWN, END_PASTE, PASTE, UP, VI, Typist


def typist(shown="|", language="common-lisp", pairs=False, **options):
    flags = [f"--continue={language}"] if language else []
    flags += ["--pairs"] if pairs else []
    made = Typist(flags=flags, **options)
    made.editor.line.text = shown.replace("|", "")
    made.editor.line.point = shown.index("|")
    return made


def one_by_one(made, keys):
    for key in keys:
        made.type(key)
    return made.wait()


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("\x01", "a\n|  b c\nd"), ("\x05", "a\n  b c|\nd"), ("\x0b", "a\n  b |\nd"),
        ("\x0b\x0b", "a\n  b |d"), ("\x15", "a\n|c\nd"), ("\x15\x15\x19", "a\n  b |c\nd"),
        ("\x1b[H", "a\n|  b c\nd"), ("\x05\x06\x06\x17", "a\n  b c\n|"),
        ("\x1b\x01", "|a\n  b c\nd"), ("\x1b[1;5F", "a\n  b c\nd|"), ("\x18\x0b", "a\n  b |"),
        ("\x18\x7f", "|c\nd"), ("\x1bk", "|"), ("\x1bxkill-whole-line\r", "a\n|\nd"),
    ],
)  # fmt: skip
def test_emacs_line_keys(keys, shown):
    assert typist("a\n  b |c\nd").type(keys).shown == shown


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("0", "a\n|  b c\nd"), ("$^", "a\n  |b c\nd"), ("$l", "a\n  b |c\nd"),
        ("Ax", "a\n  b cx|\nd"), ("Ix", "a\n  x|b c\nd"), ("D", "a\n  |b\nd"),
        ("Cx", "a\n  bx|\nd"), ("dd", "a\n|d"), ("jdd", "a\n  |b c"), ("k2dd", "|d"), ("dd.", "|a"),
        ("ccx", "a\n  x|\nd"), ("yyp", "a\n  b c\n  |b c\nd"), ("ddP", "a\n  |b c\nd"),
        ("kJ", "a| b c\nd"), ("k3J", "a b c| d"), ("0i\x1b", "a\n|  b c\nd"), ("0Dax", "a\nx|\nd"),
        ("$dw", "a\n  b| \nd"), ("gg", "|a\n  b c\nd"), ("g$", "a\n  b c\n|d"), ("dae", "|"),
        ("0Ox", "a\nx|\n  b c\nd"),
    ],
)  # fmt: skip
def test_vi_line_keys(keys, shown):
    assert typist("a\n  b |c\nd", inputrc=VI).type("\x1b" + keys).wait().shown == shown


def test_library_keeps_readlines_ways():
    assert Typist().type("a\x16\nb\x15").shown == "|"


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        (UP * 2, "old|"),
        (UP + "\x02" + UP, "|a\nb"),
        (UP * 2 + DOWN * 2, "|"),
        ("x\x1b\ry" + UP * 2 + DOWN * 2, "x\ny|"),
    ],
)
def test_up_goes_on_walking_until_another_key_is_pressed(keys, shown):
    assert typist(history=["old", "a\nb"]).type(keys).shown == shown


@pytest.mark.parametrize(
    ("before", "keys", "after"),
    [
        ('(a| \'(b ")") c)', "\x1b\x06", '(a \'(b ")")| c)'),
        ("(a '(b ; (\n#\\)) |c)", "\x1b\x02", "(a |'(b ; (\n#\\)) c)"),
        ("(a|)", "\x1b\x06", "(a|)"),
        ('(a |"b\nc" d)', "\x1b\x0b", "(a | d)"),
        ("(a (b c)|", "\x18\x17", "(a |"),
        ("(a| (b c))", "\x1b\x14", "((b c) a|)"),
        ("(f (a) b|)", "\x18\x14", "(f b (a)|)"),
        ("(a (b |c))", "\x1b\x15", "(a |(b c))"),
        ("(|a (b c))", "\x1b\x04", "(a (|b c))"),
        ("|a b c", "\x1b2\x1b\x06", "a b| c"),
    ],
)
def test_expressions(before, keys, after):
    assert typist(before).type(keys).shown == after


@pytest.mark.parametrize(
    ("shown", "marked"),
    [('(a "(" ; (\n#\\( (b))|', [0]), ("|(a #\\) b)", [8]), ('(a ")|"', []), ("(a |b)", [])],
)
def test_partner_of_the_bracket_at_the_cursor_is_marked(shown, marked):
    styles = typist(shown).editor.view().styles
    assert styles == [(at, at + 1, MARKED) for at in marked]


def test_vi_matches_brackets_past_strings_too():
    assert typist('(|a ")" b) c', inputrc=VI).type("\x1b%").shown == '(a ")" b|) c'
    assert typist('(a| ")" b) c', inputrc=VI).type("\x1bdi(").shown == "(|) c"


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ('(a "b', '(a "b|")'), ('(a ")" b)', '(a ")" b)|'), ("(\x7f", "|"), ("'(#\\(", "'(#\\(|)"),
        ('"\\"', '"\\"|"'), ("; (", "; (|"), ("a\x01(", "(|a"), ("(a\rb", "(a\n b|)"),
        ("(a\x7f\x7f", "|"), ("(#\\)", "(#\\)|)"),
    ],
)  # fmt: skip
def test_pairs(keys, shown):
    assert one_by_one(typist(pairs=True), keys).shown == shown


@pytest.mark.parametrize(
    ("language", "keys"), [("ocaml", "'(' :: '\"' ::"), ("tcl", 'regexp {[^"]} {"}')]
)
def test_pairs_leave_alone_what_stands_for_itself(language, keys):
    assert one_by_one(typist(language=language, pairs=True), keys).shown == keys + "|"


def test_pairs_are_never_made_in_a_paste_or_a_line_that_is_sent():
    assert typist(pairs=True).type(f"{PASTE}(a{END_PASTE}").shown == "(a|"
    made = typist(pairs=True).type("(")
    made.editor.keyboard.is_clump = True
    assert made.type("(a)").shown == "((a)|)"


@pytest.mark.parametrize(
    ("language", "keys", "shown"),
    [
        ("common-lisp", "(when a\r\t\tb", "(when a\n  b|"),
        ("common-lisp", "(when a\r b\r", "(when a\n   b\n  |"),
        ("common-lisp", '(a "b\r\tc', '(a "b\n\tc|'),
        ("common-lisp", "(when a\x1b\r\x1b\r", "(when a\n\n  |"),
        ("common-lisp", "(when a\r\x15b\x01\t", "(when a\n  |b"),
        ("sh", "if a; then\rb\rfi", "if a; then\n  b\nfi|"),
        ("sh", "if a; then\rfind", "if a; then\n  find|"),
        ("tcl", "if a {\r}", "if a {\n}|"),
        ("sqlite3", "select\r\ta", "select\n\ta|"),
    ],
)
def test_indentation_as_it_is_typed(language, keys, shown):
    assert one_by_one(typist(language=language), keys).shown == shown


@pytest.mark.parametrize(("text", "line"), [("    b", "    b"), ("b\nc", "b\nc"), ("b", "  b")])
def test_paste_with_a_layout_of_its_own_keeps_it(text, line):
    assert typist().type(f"(when a\r{PASTE}{text}{END_PASTE}").shown == f"(when a\n{line}|"


def test_enter_on_an_empty_last_line_sends_except_in_a_string():
    assert typist().type("(list 1\r\r").lines == ["(list 1\n"]
    assert typist().type('"a\r\r\r').lines == []
