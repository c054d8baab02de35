"""The words of today's SQLite, and what an older shell is offered. NEW_SQLITE3 names a new one."""

import os
import re
import runpy
from pathlib import Path

import pytest

from rlwrapy.sqlite import functions, shell_words
from rlwrapy.sqlite.catalog import Catalog
from rlwrapy.sqlite.definitions import apply
from rlwrapy.sqlite.dotcommands import suggest_argument
from rlwrapy.sqlite.grammar import GRAMMAR
from rlwrapy.sqlite.suggest import suggest
from tests.support.terminal import needs

TOOL = runpy.run_path(str(Path(__file__).parents[2] / "tools/sqlite_words.py"))
TABLE = "create table t(a, b constraint positive check (b > 0))"
NEWER_STATEMENTS = [
    "alter table t alter column a set not null",
    "alter table t alter a drop not null",
    "alter table t add constraint small check (a < 9)",
    "alter table t drop constraint positive",
    "reindex expressions",
    "select string_agg(a, ',' order by b), median(a) from t",
    "select * from jsonb_each('1')",
]


def real_shell(program, version):
    shell = TOOL["RealShell"](program)
    if not program or shell.version() != version:
        pytest.skip(f"needs sqlite3 {version}")
    return shell


@pytest.fixture
def new():
    return real_shell(os.environ.get("NEW_SQLITE3"), shell_words.VERSION)


@needs("sqlite3")
def test_generated_words_are_up_to_date(new):
    text = TOOL["module"](new, real_shell("sqlite3", shell_words.OLDEST_VERSION))
    assert TOOL["TARGET"].read_text() == text, "run tools/sqlite_words.py"


@needs("sqlite3")
def test_functions_that_the_oldest_shell_lacks_say_which_version_they_need():
    old = real_shell("sqlite3", shell_words.OLDEST_VERSION)
    known = old.run("select name from pragma_function_list").split()
    assert functions.ALL.keys() - known == functions.FIRST_VERSIONS.keys() & functions.ALL.keys()


def test_grammar_has_every_keyword():
    assert set(shell_words.KEYWORDS) - set(re.findall(r"\w+", GRAMMAR.lower())) == set()


@pytest.mark.parametrize("statement", NEWER_STATEMENTS)
def test_each_word_of_a_newer_statement_is_offered(statement):
    catalog = Catalog({"main": {}})
    apply(TABLE, catalog)
    for word in re.finditer(r"\b(?!small|positive)[a-z_]{2,}", statement):
        assert word[0] in [m.text for m in suggest(statement, word.end(), catalog).matches]


@pytest.mark.parametrize("statement", NEWER_STATEMENTS)
def test_new_shell_takes_the_newer_statement(new, statement):
    assert "error" not in new.run(TABLE, statement).lower()


@pytest.mark.parametrize(
    ("line", "newest", "between", "oldest"),
    [
        (".mode b", "batch box", "box", "box"),
        (".mode ps", "psql", "psql", ""),
        (".mode box --w", "--widths --wordwrap --wrap --ww", *["--wordwrap --wrap --ww"] * 2),
        (".mode box --wrap 9 --quote r", "relaxed", "relaxed", ""),
        (".mode --quote j", "json", "json", "json"),
        (".mode --quote ma", "", "markdown", "markdown"),
        (".mode box --wordwrap ", *["on off"] * 3),
        (".mode box --border ", "on off", "on off", ""),
        (".timer o", "on off once", "on off", "on off"),
        (".scanstats e", "est", "est", ""),
        (".help w", "width www", "width", "width"),
        (".w", ".width .www", ".width", ".width"),
        (".intc", ".intck", ".intck", ""),
        (".limit pa", "parser_depth", "parser_depth", ""),
    ],
)
def test_dot_commands_suit_the_version(line, newest, between, oldest):
    for version, wanted in ((3, 53), newest), ((3, 46), between), ((3, 40), oldest):
        matches = suggest_argument(line, Catalog({}), version).matches
        assert " ".join(match.text for match in matches) == wanted


@pytest.mark.parametrize(
    "option", ["blob-quote", "border", "escape", "limits", "quote", "sw", "textjsonb", "title"]
)
def test_new_shell_takes_each_value_that_is_offered(new, option):
    line = f".mode --{option} "
    commands = [line + match.text for match in suggest_argument(line, Catalog({})).matches]
    assert commands
    assert new.run(*commands) == ""
