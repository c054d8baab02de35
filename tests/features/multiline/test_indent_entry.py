"""indent-entry, which indents all the lines of an entry again."""

import pytest

from tests.support.terminal import sh
from tests.support.typist import END_PASTE, PASTE, VI, Typist

INDENT, UNDO = "\x1b\x11", "\x1f"
MESSY = "   (defun f (x)\n(when x\n\t\t(print x)\n   \n x))"
TIDY = "(defun f (x)\n  (when x\n    (print x)\n\n    x))"


def holding(text, language, inputrc="", flags=()):
    typist = Typist(inputrc, flags=["--continue", language, *flags])
    return typist.type(PASTE + text + END_PASTE)


def test_all_lines_are_indented_in_one_undo_step():
    typist = holding(MESSY, "common-lisp").type(INDENT)
    assert typist.editor.line.text == TIDY
    assert typist.type(UNDO).editor.line.text == MESSY


def test_vi_has_it_on_two_equals_signs():
    typist = holding(MESSY, "common-lisp", VI).type("\x1b").wait().type("==")
    assert typist.editor.line.text == TIDY
    assert typist.type("u").editor.line.text == MESSY


def test_cursor_stays_on_its_character():
    typist = holding(MESSY, "common-lisp")
    typist.editor.line.point = MESSY.index("print")
    assert typist.type(INDENT).editor.line.point == TIDY.index("print")


@pytest.mark.parametrize(
    ("language", "before", "after"),
    [
        ("scheme", '(f "a\n     b\n \nc"\nd)', '(f "a\n     b\n \nc"\n   d)'),
        (
            "sqlite3",
            "select 'a\n b', (\n1\n)\n     from t",
            "select 'a\n b', (\n    1\n  )\n  from t",
        ),
        ("sh", "if a; then\ncat <<E\n   x\nE\nb\n  fi", "if a; then\n  cat <<E\n   x\nE\n  b\nfi"),
    ],
)
def test_strings_and_here_documents_are_not_touched(language, before, after):
    assert holding(before, language).type(INDENT).editor.line.text == after


def test_plain_has_no_key_for_it():
    assert holding(MESSY, "common-lisp", flags=["--plain"]).type(INDENT).editor.line.text == MESSY


def test_key_is_not_taken_for_flow_control(home):
    child = sh("stty ixon; printf '> '; exec cat >got")
    t = home.wrap("--continue=scheme", *child).send(f"{PASTE}(f a\rb){END_PASTE}").sees("b)")
    t.send(INDENT).sees("    b)").send("\r").got("(f a", "   b)")
