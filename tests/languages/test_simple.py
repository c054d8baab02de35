"""The language that a profile's [language] table describes."""

import pytest

from rlwrapy.languages.simple import SimpleLanguage, SimpleRules
from rlwrapy.languages.source import Source

RULES = SimpleRules(
    comments=["#", "--"],
    block_comments={"--[[": "]]", "/*": "*/"},
    strings=['"', '"""', "'"],
    escape="\\",
    brackets={"(": ")", "do": "end"},
    terminators=[";", "go"],
    commands=["help", "."],
)


@pytest.mark.parametrize(
    "text",
    [
        "", "# only a comment", "a;", "a; # more", "a\nb;", "a\nGO", 'a ";\n";', 'a "\\"";',
        'a """x"y""";', "a /* ( */;", "a --[[ \n ( ]];", "do a; end;", "undo x;", "help",
        " HELP me", "help it's (", ".mode box", "a;\nhelp", "a);",
    ],
)  # fmt: skip
def test_finished(text):
    assert Source(SimpleLanguage(RULES), text).is_finished


@pytest.mark.parametrize(
    "text",
    [
        "a", "a; b", "a # ;", "a -- ;", 'a ";', 'a ";"', 'a "\\";', "a (b;", "do a;", "a; /* b",
        "helper", "a\nhelp", "a ago", "a; --[[ b",
    ],
)  # fmt: skip
def test_unfinished(text):
    assert not Source(SimpleLanguage(RULES), text).is_finished


@pytest.mark.parametrize(("text", "is_finished"), [("a", True), ("(a", False), ("'a\\'", True)])
def test_with_no_terminator_and_no_escape(text, is_finished):
    language = SimpleLanguage(RULES._replace(terminators=[], escape=""))
    assert Source(language, text).is_finished == is_finished


def test_lines_inside_brackets_are_indented():
    source = Source(SimpleLanguage(RULES), "do\n  f(\nx\n)\nend")
    assert [source.indentation(row) for row in range(1, 5)] == [2, 4, 2, 0]
