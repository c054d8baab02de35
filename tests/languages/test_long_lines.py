"""A long line is scanned again only from shortly before a change, with the same result."""

import random

import pytest

from rlwrapy import languages
from rlwrapy.features.highlight.lexer import Colourer
from rlwrapy.languages.source import Source

PIECES = ["a", "12", " ", " ", ", ", ",", "(", ")", "'b c'", '"d"', "f(x)", ";", "'", "{", "}"]


def scanned(source):
    state = source.state_before(source.row_count)
    return source.code_in(0), state.stage, state.frames


@pytest.mark.parametrize("name", [name for name in languages.NAMES if name != "parens"])
@pytest.mark.parametrize("start", ["", ".print ", "select "])
def test_edited_line_has_the_tokens_of_a_fresh_scan(name, start):
    rng = random.Random(name + start)
    language = languages.named(name)
    text = start + "".join(rng.choices(PIECES[:11], k=600))
    source = Source(language, text)
    at = len(text)
    for _ in range(25):
        at = rng.choice([at, at, at, len(text), rng.randrange(len(text))])
        typed = rng.choice(PIECES)
        text = text[: max(at - rng.choice([0, 0, 2]), 0)] + typed + text[at:]
        assert scanned(source.read(text)) == scanned(Source(language, text))


def test_key_at_the_end_of_a_long_line_scans_little_of_it(monkeypatch):
    language = languages.named("sqlite3")
    text = "select 1 in (" + "1234," * 2000
    source = Source(language, text).read(text + "5")
    tokens = []
    monkeypatch.setattr(language, "after", lambda token, state: tokens.append(token))
    source.read(text + "56")
    assert 0 < len(tokens) < 400


@pytest.mark.parametrize(("name", "piece"), [("sql", "(1,'a b'),"), ("common-lisp", "1234 ")])
def test_key_at_the_end_of_a_long_line_lexes_little_of_it(name, piece, monkeypatch):
    colourer = Colourer(name, None, False)
    text = "(list " + piece * 1000
    colourer.colours(text)
    lexed = []
    lex = colourer._lexer.get_tokens_unprocessed
    monkeypatch.setattr(
        colourer._lexer, "get_tokens_unprocessed", lambda rest: lexed.append(rest) or lex(rest)
    )
    assert colourer.colours(text + "5") == Colourer(name, None, False).colours(text + "5")
    assert 0 < sum(map(len, lexed)) < 1100
