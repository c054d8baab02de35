"""Matching a word that holds break characters, with no editor."""

import pytest

from rlwrapy import Completer
from rlwrapy.completion.boundaries import longest_fit
from rlwrapy.completion.completer import Completion


@pytest.mark.parametrize(
    ("line", "words", "start", "matches"),
    [
        ("my fi", ["my file", "fire"], 0, ["my file"]),
        ("a my fi", ["my file", "fire"], 2, ["my file"]),
        ("my fi", ["fire"], 3, ["fire"]),
        ("my\nfi", ["my\nfile", "fire"], 3, ["fire"]),
    ],
)
def test_word_starts_at_the_earliest_boundary_of_its_line_that_matches(line, words, start, matches):
    completion = Completion(line, len(line) - 2, len(line))
    assert longest_fit(Completer(), completion, lambda: completion.starting(words)) == matches
    assert completion.start == start


def test_case_matters_unless_the_completion_is_told_otherwise():
    assert Completion("a", 0, 1).starting(["ab", "Ab"]) == ["ab"]
