"""Patterns take linear time. Nothing is timed: a quadratic one would need many minutes here."""

from types import SimpleNamespace

import pytest

from rlwrapy import HistoryFile, languages
from rlwrapy.languages.calls import CallSite
from rlwrapy.languages.lisp import scheme
from rlwrapy.languages.ml import definitions as ml
from rlwrapy.languages.prolog import definitions as prolog
from rlwrapy.languages.source import Source
from rlwrapy.languages.tcl import definitions as tcl
from rlwrapy.render.prompt import parse_prompt
from rlwrapy.wrapper.config.posix_regex import compile_extended
from rlwrapy.wrapper.sources.probe_answers import from_listing
from rlwrapy.wrapper.storage.history_import import own_entries
from rlwrapy.wrapper.storage.password_statements import SqlPasswordFinder

MANY = 500_000
SPACES = " " * MANY


@pytest.mark.parametrize(
    ("start", "unit"),
    [("password", " "), ("password for a", " "), ("host a/", " "), ("/", "sqlplus -")],
)
def test_passwords(start, unit):
    entry = start + unit * (MANY // 2 // len(unit)) + "."
    assert not SqlPasswordFinder(None).finds_one_in(entry)
    assert SqlPasswordFinder(None).finds_one_in(entry + "\npassword 'x'")


@pytest.mark.parametrize("filler", [b"\n", b"\r\n"])
def test_history_that_ends_in_empty_lines(tmp_path, filler):
    (tmp_path / "h").write_bytes(b"a\nb\n" + filler * MANY)
    HistoryFile(tmp_path / "h").trim(1)
    assert HistoryFile(tmp_path / "h").read() == ["b"]


def test_sql_command_with_quotes_that_never_close():
    text = ".print " + '"\\' * (MANY // 4)
    source = Source(languages.named("sqlite3"), text + " 'a b'")
    assert source.masked() == text + " " * 6


def test_paste_of_empty_lines_for_psql():
    language = languages.named("postgresql")
    assert language.is_one_paste("\n" * MANY + "a")
    assert not language.is_one_paste("\n" * MANY + "a\n \\d")


def test_ocaml_declaration_with_wide_gaps():
    dialect = ml.OCamlDefinitions(languages.named("ocaml"))
    [name] = dialect.documented(f"val f : a{SPACES}-> (* c *) b{SPACES}", "")
    assert name.signatures == "f : a ->b"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (":- module(a,\n" * (MANY // 5), []),
        (f":- module(m, [{'a' * MANY}, f/0]).\nf.\ng.", ["f", "g"]),
        (f":- dynamic {'a' * MANY}, f/1.", ["f"]),
        (f":- consult({'a' * MANY}(f)).", ["f"]),
    ],
    ids=["headers", "exports", "dynamic", "files"],
)
def test_prolog_directives(text, names):
    if names:
        facts = prolog.PrologDefinitions().facts(Source(languages.named("prolog"), text), True)
    else:
        facts = prolog.PrologDefinitions().documented(text, "")
    assert sorted({name.text for name in facts}) == names


def test_guiles_documentation_without_line_ends():
    text = "\ff\n - Scheme Procedure: f x\nDoc." + "\fa - Scheme Procedure: " * (MANY // 2)
    assert [name.signatures for name in scheme.SchemeDefinitions().documented(text, "")] == [
        "(f x)"
    ]


def test_tcl_parameters_with_braces_that_never_close():
    assert tcl._usage("{" * MANY + " {a 1}}") == "{" * (MANY - 1) + " ?a?"
    assert tcl.TclDefinitions().parameter("f " + "{ " * MANY, CallSite("f", [""])) == (2, 3)


def test_prompt_with_markers_that_never_close():
    text = "\x01\x1b[1m\x02>"
    assert parse_prompt(text + "\x01" * MANY * 4, 80) == parse_prompt(text, 80)


def test_listing_with_a_wide_remark():
    assert from_listing("a", [f"Display all {SPACES}ax\nay", "ab  ac"]).matches == ["ab", "ac"]


def test_history_to_import_with_variables_that_never_close():
    named = "${a:-" * (MANY // 2)
    options = SimpleNamespace(import_history=named, forget_matching=None, forget_passwords=False)
    warnings = []
    assert own_entries(options, warnings.append) == []
    assert warnings[0].startswith(f"cannot read {named}")


@pytest.mark.parametrize(
    "expression", ["[" * MANY, "[" + "[:" * MANY, "{" + "0" * MANY + "["], ids=["[", "[:", "{"]
)
def test_expression_that_never_closes(expression):
    with pytest.raises(ValueError, match="is not closed"):
        compile_extended(expression)
