"""OCaml is indented as ocp-indent does it. That program laid out the phrases in the sample."""

import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.languages import named
from rlwrapy.languages.source import Source
from tests.support.terminal import needs
from tests.support.typist import Typist

SAMPLE = Path(__file__).with_name("samples") / "indented.ml"
PHRASES = [f"{phrase};;" for phrase in SAMPLE.read_text().split(";;\n") if phrase]


@pytest.mark.parametrize("phrase", PHRASES, ids=lambda phrase: phrase.partition("\n")[0])
def test_phrase_that_is_typed_line_by_line(phrase):
    typist = Typist(flags=["--continue=ocaml"])
    for key in "\r".join(line.strip() for line in phrase.split("\n")) + "\r":
        typist.type(key)
    assert typist.wait().lines == [phrase]


@needs("ocp-indent")
def test_sample_is_as_ocp_indent_lays_it_out():
    text = SAMPLE.read_text()
    done = subprocess.run(["ocp-indent"], input=text, capture_output=True, text=True, check=True)
    assert done.stdout == text


WORDS = """let in and = fun function -> match try with | if then else begin end ( ) [ ] { } ; ;; \
, x A type module struct sig val : <- |> for do done " (* *) \n \n \n"""


@given(st.lists(st.sampled_from(WORDS.split(" "))))
def test_any_text_gets_a_column(words):
    source = Source(named("ocaml"), " ".join(words))
    assert all((source.indentation(row) or 0) >= 0 for row in range(source.row_count))
