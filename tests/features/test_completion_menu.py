"""The completion menu's keys and rows, with no terminal."""

import pytest

from rlwrapy import Completer
from tests.support.typist import LEFT, RIGHT, UP, Typist

WORDS = ["select", "selection", "set", "show"]


def opened_menu():
    """Return a typist whose menu has two rows and two columns."""
    typist = Typist(flags=["--menu"], words=WORDS)
    typist.editor.columns = 25
    return typist.type("s\t")


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("\t", "select|"),
        ("\t\t", "selection|"),
        (UP, "show|"),
        ("\t" + RIGHT, "set|"),
        ("\t\t" + LEFT, "show|"),
        ("\t" * 5, "select|"),
    ],
)
def test_walking_puts_in_the_match_without_ending_the_word(keys, shown):
    assert opened_menu().type(keys).shown == shown


def test_choosing_ends_the_word_but_not_the_line():
    typist = opened_menu().type("\t\r")
    assert (typist.shown, typist.lines) == ("select |", [])


def test_rows_are_aligned_and_have_no_padding_at_the_end():
    rows = ["".join(text for _, text in row) for row in opened_menu().editor.view().below]
    assert rows == ["select     set", "selection  show"]


def test_last_match_in_a_row_keeps_its_description():
    def source(completion):
        completion.descriptions = {"set": "verb", "sum": "noun"}
        return completion.descriptions

    typist = Typist(flags=["--menu"], completer=Completer(source)).type("s\t")
    [row] = typist.editor.view().below
    assert "".join(text for _, text in row) == "set verb  sum noun"
