"""Is it finished? In each table an entry is cut at every line's end, and only the whole is."""

import os
import subprocess
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.languages import NAMES, named
from rlwrapy.languages.language import TokenKind
from rlwrapy.languages.source import Source
from tests.support.terminal import needs

ENTRIES = {
    "common-lisp": [
        "", "; (", "a)", "(list 'a 1)", "(a\n)", '"a\n\\"\n"', "#\\(", "(#\\)\n#\\;)", "|a (\nb|",
        "#| #| |#\n|#", "'\na", "#+\nsbcl\n(a\n)",
        "#'\ncar", "[a", "#(1\n2)", "a\\(", '(a) "\n"', "`(a ,\nb)",
    ],
    "scheme": [
        "(let ([a 1]\n))", "#\\[", "#;\n(a)", "#!/bin/x (\n!#", "#!eof", ",help", "|a(|",
        "#vu8(\n)", "#<<END\n(\nEND", "'\n()", "(#{a)}#\n#{(}#)",
    ],
    "clojure": [
        "{:a [1\n]}", "\\(", '#"a\\"\n"', "^:a\nb", "@\na", "a'", "#{\n}", "(a ; )\n)", "#_\na",
    ],
    "ocaml": [
        "", "(* a *)", "let f x =\nx;;", "'\"';;", '"a;;\n";;', '(* "*)" \n*) 1;;',
        "{a|;;|}\n|a};;", "module M = struct let a = 1;;\nend;;", "(1;;",
        "let x' = 1 and f (a : 'a) = a\n;; (* b *)", "(* (* *) ;;\n*)", "(* it's '\"' *)",
        '#use "a"\n;;',
    ],
    "sml": [
        "val a = 1\n;", "let val a = 1;\nin a;\na end;", '#"\\"";', '"a\\\n \\b";', "(1;\n2);",
        "structure S = struct val a = 1;\nend;", "(* ; (* *)\n*)", "fun f (x : 'a) = x';",
    ],
    "prolog": [
        "a.", "a :-\nb.", "X =..\nL.", "X = 'a.\n'.", "X = 0'. ,\nb.", "X = 0''' .", "a. % b",
        "a(.", "X = 1.5\n.", "/* a.\n*/", "X = a.b\n.", "X = '\\x41\\'.", "% a",
    ],
    "tcl": [
        "set a {\n}", 'set a "b\n"', "set a [\n]", "set a b{", 'set a b"', "# {", "a \\\nb",
        "a \\\\", 'proc a {} {\n"}', "if 1 {\n# {\n}\n}", 'set a "[b "c\n"]"', "a {*}{\n}",
        "a ${b\n}", "a }", "a \\{", "a ;# [", "a # {\n}", 'a {"{"\n}}', "a {[}",
    ],
    "sh": [
        "echo if", "if a\nthen b\nfi", "for a in do\ndo :\ndone", "a |\nb", "a &&\n\nb", "a &",
        "a \\\nb", "cat <<E\n'\nE", "cat <<-'E' <<F\n\tE\nF", "echo $((1 << 2))", "a # '", "a#'\n'",
        "f()\n{\n}", "case a in\n(a) b;;\nc|d) e\nesac", 'a "$(b ")"\n)"', "a `\n`", "a ${b:-\n}",
        "(a\n)", "a {", "while a; do b; done | c", "a $(if b\nthen c; fi)", "a ${#b} $#",
        "! if a\nthen b; fi",
    ],
    "sqlite3": ["select\n1;", ".print it's", "select [a;\n];", "select 'C:\\';", "select 1\ngo"],
    "sql": [
        "select 1 -- ;\n;", ".tables", "# it's", "a\n.5\n;", "'\ngo\n'\n/", "select 1 \\gx", "a\\G",
        "\\d", "select $a$;$$\n$a$;", "select E'\\';\n';", "create trigger t begin a;\nend;",
        "create trigger t after insert on a\nexecute f();", "select array[']'];",
        "select ARRAY [1, ']'], a[']'], [['[', ']']];", "select [it's;\n];",
    ],
    "postgresql": [
        "select (1;\n);", "select $$;\n$$;", "select E'a''\\';\n';", "select 'C:\\';", "a\n\\gset",
        "/* /* */ ;\n*/\n;", "select a[1], $1\n;", "a \\;\nb;", "quit", "\\echo it's",
        "select a$b$\n;", "create function f() begin atomic\nselect case when a then 1 end;\nend;",
        "begin;", "copy t from stdin;", "a; /* b */\nc;",
        "/* a */\ncreate function f() begin atomic b;\nend;",
    ],
    "mysql": [
        "select `a;\n`;", "select 'a\\';\n';", "select 1\n\\G", "select 1 # ;\n;", "select 1--1;",
        "use db", "select \\N\n;", "select (1;", "/*!1 a */\n;", "-- it's", "--- it's",
    ],
    "oracle": [
        "select q'[it's;\n]' from a;", "begin\nnull;\nend;\n/", "select 1\n/", "desc a", "@a.sql",
        "create or replace procedure p is begin\nnull; end;\n/", "create table t(a)\n;",
        "prompt it's", "set lines 9", "set role\na;", "exec a -\nb", "connect a/b", "declare a;\n.",
    ],
    "parens": [
        "(list 'a 1)", "(f 'a '(b\n))", "f('(')", "[a ; ]\n]", '"\\"\n"', "#| (\n|#", "#\\(",
    ],
}  # fmt: skip


@pytest.mark.parametrize(("name", "entry"), [(n, e) for n, all in ENTRIES.items() for e in all])
def test_entry_is_finished_at_its_last_line_and_no_sooner(name, entry):
    source, lines = Source(named(name)), entry.split("\n")
    verdicts = [source.read("\n".join(lines[: n + 1])).is_finished for n in range(len(lines))]
    assert verdicts == [False] * (len(lines) - 1) + [True]


@pytest.mark.parametrize(("name", "piece"), [("scheme", "#{"), ("tcl", ";#")])
def test_long_line_is_not_searched_to_its_end_again_and_again(name, piece):
    start = time.process_time()
    Source(named(name), "{" + piece * 50_000 + "}")
    assert time.process_time() - start < 5


def test_users_own_quotes_count_under_parens():
    assert not Source(named("parens", "'"), "(f 'a)").is_finished


def test_mysqls_delimiter_holds_for_later_entries():
    source = Source(named("mysql"), "delimiter //").next_entry()
    assert [source.read(text).is_finished for text in ("a;", "a;\nend //")] == [False, True]


def test_rows_for_copy_are_no_sql():
    assert Source(named("postgresql"), "copy t from stdin;\nit's\n\\.").is_finished


@pytest.mark.parametrize(
    "text",
    [
        "select [it's];", "-- it's", "/* a */", "select 1; -- it's", "select (1;", "#it's", "  ",
        "select 1;\n.print it's\nselect 2;", ".print a\nselect 'b", "select 1\n/", "select '\ngo",
        "select\n.5", " .tables", "\\d", "select 1\nGO -- now", "select 1 /*\n;", 'select "a;',
        "create trigger t after insert on a begin\nselect 1;", "select 'a\n\n';", "select `a;",
        "create trigger t after insert on a begin\nselect 1;\nend;", "select 1; select", "\n\n",
    ],
)  # fmt: skip
@needs("sqlite3")
def test_entry_is_finished_when_the_sqlite3_shell_takes_it_so(text):
    run = ["sqlite3", "-init", os.devnull, "-batch"]
    shown = subprocess.run(run, input=text + "\n.print ready\n", capture_output=True, text=True)
    assert Source(named("sqlite3"), text).is_finished == ("ready" in shown.stdout.split("\n"))


def test_entry_that_grows_is_not_read_again_from_its_start():
    language, lines = named("sql"), []
    source = Source(language)
    language.end_line = lambda line, *_: lines.append(line)
    for text in "a", "a\nb", "a\nb\nc", "a\nb\nc\nd":
        source.read(text)
    assert lines == list("aabbccd")


PIECES = [
    *"()[]{}'\"`|\\;#$%./*-<!, \t\n\na1é", "\n", "<<E", "E", "$(", "$((", "(*", "*)", "#|", "|#",
    ";;", "/*", "$$", "if ", "case ", "in ", "let ", "end ", "begin ", "do ", "q'", "0'", ":-",
    "(flet (",
]  # fmt: skip
texts = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)


@pytest.mark.parametrize("name", [*NAMES, None])
@given(first=texts, second=texts)
def test_any_text_is_read_alike_afresh_and_after_another(name, first, second):
    fresh, resumed = Source(named(name), first + second), Source(named(name), first + first)
    resumed.read(first + second)
    assert (resumed.is_finished, resumed.masked()) == (fresh.is_finished, fresh.masked())
    assert len(fresh.masked(TokenKind)) == len(fresh.text)
    assert all((fresh.indentation(row) or 0) >= 0 for row in range(fresh.row_count))


def test_a_line_keeps_only_so_many_open_brackets():
    source = Source(named("scheme"), "(\n" * 1000)
    assert (len(source.state_before(1000).frames), source.is_finished) == (100, False)


def test_shell_line_of_only_a_backslash_continues_the_entry():
    source = Source(named("sh"))
    assert [source.read(text).is_finished for text in ("\\", "\\\na")] == [False, True]
