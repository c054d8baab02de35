"""Who is taken to read the next line, by the prompts that real programs print."""

import pytest

from rlwrapy.features.multiline.syntax import Reader
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.config_file import resolve
from rlwrapy.wrapper.config.options import Options
from tests.simulation import tty
from tests.simulation.puppet import Puppet
from tests.simulation.world import blind, honest

REPL, MORE, DATA = Reader.REPL, Reader.CONTINUATION, Reader.PROGRAM

pytestmark = pytest.mark.usefixtures("no_user_files")


def dialogue(command, turns, *flags, **options):
    """`turns` are the child's output and the user's line, alternately. Ctrl-J sends each line."""
    world = Puppet(*flags, command=command, prompt=turns[0].encode(), **options)
    world.keeps_reading = True
    for line, output in zip(turns[1::2], turns[2::2], strict=True):
        world.run(seconds=1).types(line + "\n").run(seconds=0.3).prints(output.encode())
    return world


@pytest.mark.parametrize("view", [honest, blind])
@pytest.mark.parametrize(
    ("command", "turns", "reader"),
    [
        # The prompt changes.
        ("sqlite3", ["SQLite-3.54 memory-> ", ".open a.db", "SQLite-3.54 a.db-> "], REPL),
        ("sqlite3", ["SQLite-3.54 a.db-> ", ".connection 1", "SQLite-3.54 memory-> "], REPL),
        ("mariadb", ["me@box [(none)]> ", "use shop", "me@box [shop]> "], REPL),
        ("psql", ["shop=# ", "begin;", "shop=*# "], REPL),
        ("psql", ["[shop] # ", "begin;", "[shop]* # "], REPL),
        ("sbcl", ["CL-USER> ", "(in-package :shop)", "SHOP> "], REPL),
        ("sbcl", ["CL-USER> ", "(car 1)", "error\n0] ", "0", "CL-USER> ", "(a)", "A> "], REPL),
        ("dash", ["$ ", "PS1='$PWD> '", "/tmp> ", "cd /", "/> "], REPL),
        ("dash", ["~ % ", "a", "~ % ", "b", "Cost$ ", "1", "~ % ", "cd /", "/ % "], REPL),
        ("sqlite3", ["sqlite> ", ".prom 'db% '", "db% "], REPL),
        # Nothing has been sent that could start a program.
        ("sbcl", ["* ", "", ""], REPL),
        ("sbcl", ["* ", "; note", "", "", ""], REPL),
        ("sml", ["- ", "", "= "], REPL),
        ("poly", ["> ", "(* note *)", "# "], REPL),
        ("swipl", ["?- ", "% note", "|    "], REPL),
        ("ocaml", ["# ", "(* note *)", "  "], REPL),
        # Output has no final newline.
        ("tclsh", ["% ", "a", "two words% "], REPL),
        ("dash", ["$ ", "a", "two words$ "], REPL),
        ("sqlite3", ["sqlite> ", "a;", "two wordssqlite> "], REPL),
        ("racket", ["> ", "(a)", "Name> "], DATA),
        # A statement has been sent in part.
        ("sqlite3", ["sqlite> ", "select", "   ...> "], MORE),
        ("sqlite3", ["SQLite-3.54 a-> ", "select", "            ;-> "], MORE),
        ("sqlite3", ["db> ", "select", "more> "], MORE),
        ("sbcl", ["* ", "(list", ""], MORE),
        ("sqlite3", ["db> ", "select", "more> ", "1;", "db> "], REPL),
        # A program reads data.
        ("psql", ["shop=# ", "\\copy t from stdin", ">> "], DATA),
        ("psql", ["shop> ", "\\copy t from stdin", ">> "], DATA),
        ("psql", ["shop=# ", "\\! sh", "$ "], DATA),
        ("sqlite3", ["sqlite> ", ".import /dev/stdin t", ""], DATA),
        ("sqlite3", ["sqlite> ", ".import /dev/stdin t", "", "O'Neil", ""], DATA),
        ("sbcl", ["CL-USER> ", "(ask)", "Name: "], DATA),
        ("sbcl", ["Name> ", "me", "* ", "(ask)", "Name> "], DATA),
        # The command line runs a script.
        ("ocaml calc.ml", ["sums> "], DATA),
        ("ocaml calc.ml", [""], DATA),
        ("racket game.rkt", ["> "], DATA),
        ("guile app.scm", ["scheme@(guile-user)> "], REPL),
        ("python3 quiz.py", ["quiz> "], DATA),
    ],
)
def test_reader(command, turns, reader, view):
    assert dialogue(command, turns, view=view).relay.prompts.reader is reader


@pytest.mark.parametrize(
    ("command", "flags", "turns", "reader"),
    [
        ("python3 db.py", ["--continue=sql"], ["db> "], REPL),
        ("racket app.rkt", ["--repl-prompt=^> $"], ["> "], REPL),
        (
            "demo",
            ["--continue=sql", "--repl-prompt=^b: $"],
            ["a> ", "1;", "b: ", "2;", "a> "],
            REPL,
        ),
        ("demo", ["--continue=sql", "--no-first-prompt"], ["a> "], Reader.UNKNOWN),
        ("demo", ["--continue-prompt=^more"], ["a> ", "1", "more> "], MORE),
        ("demo", ["--debugger-prompt=^dbg"], ["a> ", "1", "dbg: "], REPL),
        ("demo", ["--prompt-command=^be "], ["a> ", "be b", "b% "], REPL),
        ("demo", [], ["a> ", "be b", "b% "], DATA),
        ("calc x.calc", ["--script-arguments=calc$"], ["a> "], DATA),
    ],
)
def test_users_settings(command, flags, turns, reader):
    assert dialogue(command, turns, *flags).relay.prompts.reader is reader


@pytest.mark.parametrize(("prompt", "then"), [(b"shop=# ", b">> "), (b"shop> ", b"me@box> ")])
def test_prompts_count_while_the_childs_own_editor_has_the_keys(prompt, then):
    world = Puppet(command="psql", modes=tty.READLINE, prompt=prompt).types("\\!\r")
    assert world.becomes(tty.COOKED, b"\\!\n" + then).relay.prompts.reader is DATA


def test_line_that_is_typed_ahead_of_a_repl_at_work_is_code():
    assert dialogue("sbcl", ["* ", "(a)", ""]).computes().relay.prompts.reader is REPL


@pytest.mark.parametrize(
    ("command", "is_script"),
    [
        ("python3 x.py", True),
        ("python3.13 -u -W error x.py -i", True),
        ("python3 -c pass", True),
        ("python3 -m http.server", True),
        ("python3 -i x.py", False),
        ("python3 -q -X dev", False),
        ("python3 -m asyncio", False),
        ("ocaml -I +unix unix.cma x.ml", True),
        ("ocaml -noinit x", True),
        ("ocaml -I +unix unix.cma", False),
        ("ocaml str.cma", False),
        ("ocaml -init mine.ml", False),
        ("sbcl --script x", True),
        ("sbcl --noinform --load x", False),
        ("clisp -q x.lisp", True),
        ("clisp -q -i x.lisp", False),
        ("clisp -repl x.lisp", False),
        ("guile -L . x.scm", True),
        ("guile -c 1", True),
        ("guile -q -l x.scm", False),
        ("racket -t x.rkt", True),
        ("racket -it x.rkt", False),
        ("racket -I typed/racket", False),
        ("racket -q", False),
        ("tclsh x.tcl", True),
        ("tclsh", False),
        ("dash -c ls", True),
        ("dash -o vi -i", False),
        ("node x.js", True),
        ("node -r x.js", False),
        ("lua -i x.lua", False),
        ("sqlite3 shop.db", False),
        ("-C python env X=1 python3 x.py", True),
        ("-C python env X=1 python3", False),
        ("-C dash ssh box", False),
    ],
)
def test_arguments_that_mean_a_script(command, is_script):
    flags, words = parse_arguments(command.split())
    assert resolve(Options(words, flags), flags, print).runs_script is is_script


def test_line_of_many_spaces_is_sent():
    world = Puppet()
    world.editor.line.text = " " * 2_000_000 + "x"
    assert world.gets("\n").run().sent.endswith(b" x\n")


@pytest.mark.parametrize(
    ("turns", "reader"), [([], REPL), (["select 1;", "1\ndb: "], REPL), ([".shell sh", "$ "], DATA)]
)
def test_prompt_that_the_user_has_set_may_end_in_a_colon(turns, reader):
    world = dialogue("sqlite3", ["sqlite> ", '.prompt "db: "', "db: ", *turns])
    assert world.relay.prompts.reader is reader


def test_tab_is_a_tab_in_data_though_the_childs_editor_completes_code():
    world = dialogue("python3 quiz.py", ["Name: "], "-a", "--child-completion")
    world.editor.bind(r"\t", "complete")
    assert world.types("ab\tc\r").sent == b"ab\tc\n"
