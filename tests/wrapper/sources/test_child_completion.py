import os

import pytest

from tests.support.terminal import linux_only, needs, python, python_3_13

pytestmark = linux_only
OWN_EDITOR = """
import readline
words = ["dropall", "drain", "status", "two words", *(f"node{n}" for n in range(300))]
def complete(word, n):
    if word == "slow":
        open("go").read()
    return [*(each for each in words if each.startswith(word)), None][n]
readline.parse_and_bind("tab: complete")
readline.set_completer(complete)
while True:
    print(input("> "), file=open("got", "a"), flush=True)
"""


def start(home, *flags):
    flags = "-a", "--child-completion", "--no-suggest", "-C", "demo", "-l", "log", *flags
    return home.wrap(*flags, *python(OWN_EDITOR)).shows(">").idle()


@pytest.mark.parametrize("inputrc", ["", "set editing-mode vi"])
@pytest.mark.parametrize(
    ("keys", "line"),
    [
        ("sta\t", "status "),
        ("f(é, dro\t", "f(é, dropall "),
        ("f(d\t", "f(dr"),
        ("tw\t", "two words "),
        ("zz\t", "zz"),
        ("\tx", "\tx"),
    ],
)
def test_childs_matches_are_offered_and_nothing_else_is_seen(home, inputrc, keys, line):
    home.write("inputrc", inputrc)
    start(home).type(keys + "\r").got(line).shows(f"> {line}".expandtabs().rstrip(), ">")
    assert home.read("log").count("\n") == 1 and "\b" not in home.read("log")


def test_matches_are_listed_or_put_in_the_menu_by_us(home):
    start(home).type("f(dr\t\t").shows("> f(dr", "drain    dropall", "> f(dr")
    start(home).type("node\t\t").sees("Display all 300")
    start(home, "--menu").type("dr\to").shows("> dro", "dropall")


def test_keys_typed_during_the_exchange_come_after_it(home):
    start(home).type("sta").send("\tx\r").got("status x")


@pytest.mark.parametrize("inputrc", ["", "set editing-mode vi"])
def test_asking_after_a_blank_leaves_nothing_in_the_childs_line(home, inputrc):
    home.write("inputrc", inputrc)
    start(home).type("say ").send("\t\t").sees("Display all 305").send("n\x15hi\r").got("hi")


def test_child_that_is_slow_costs_a_bell_and_its_line_is_still_emptied(home):
    os.mkfifo(home.path / "go")
    t = start(home).send("slow\t").until(lambda: b"\a" in home.terminals[0].output)
    t.send("ly").shows("> slowly").send("\r")
    home.write("go", "")
    t.got("slowly").shows("> slowly", ">")


@pytest.mark.parametrize(
    ("command", "prompt", "keys", "line", "listed"),
    [
        pytest.param([command, *flags], *rest, marks=needs(command), id=os.path.basename(command))
        for command, flags, *rest in [
            ("python3", ["-q"], ">>>", "x = divm\tstr.is\t\t", "x = divmod(str.is", "str.isalpha("),
            ("gdb", ["-q"], "(gdb)", "disas\t", "disassemble", None),
            ("node", [], ">", "x = parseF\t; Math.co\t\t", "x = parseFloat; Math.co", "Math.cosh"),
            ("lua5.4", [], ">", 'dofile("inpu\t', 'dofile("inputrc', None),
            ("gnuplot", [], "gnuplot>", "load 'inpu\t", "load 'inputrc", None),
            *(
                (each, ["-q"], ">>>", "x = divm\tstr.is\t\t", "x = divmod(str.is", "str.isalpha(")
                for each in python_3_13()
            ),
        ]
    ],
)
def test_real_program(home, command, prompt, keys, line, listed):
    home.env["NODE_REPL_HISTORY"] = ""
    t = home.wrap("-a", "--child-completion", *command, prompt=prompt).ends_with(prompt)
    t.idle().type(keys)  # a child that is still at work is not asked
    t.until(lambda: t.lines()[-1].startswith(f"{prompt} {line}"))
    t.sees(listed or line)


@needs("bash")
def test_directory_gets_its_slash_and_a_name_keeps_its_space(home):
    for name in "sub/sp a1", "sub/sp a2":
        home.write(name, "")
    home.env["PS1"] = "> "
    t = home.wrap("-a", "--child-completion", "bash", "--norc").idle().type("ls su\t\t")
    t.shows("> ls sub/sp\\ a").send("\t\t").sees("sub/sp\\ a1  sub/sp\\ a2")


@pytest.mark.parametrize("program", python_3_13())
def test_indentation_that_python_adds_is_not_shown_since_it_is_not_sent(home, program):
    t = home.wrap("-a", program, "-q", prompt=">>>").ends_with(">>>").send("if 1:\r")
    t.ends_with("...").send("  print(6*7)").ends_with("...   print(6*7)").send("\r")
    t.ends_with("...").send("\r").ends_with("42", ">>>")


BY_FIRST_WORD = """
import readline
known = {"alter": "column", "drop": "collation"}
readline.set_completer(lambda _, n: [known.get(readline.get_line_buffer().split()[0]), None][n])
readline.parse_and_bind("tab: complete")
while True:
    print(input("> "), file=open("got", "a"), flush=True)
"""


@pytest.mark.parametrize(
    ("flags", "first", "word"),
    [
        ([], "alter table t", "column"),
        ([], "unknown", "collation"),
        (["--continue=postgresql"], "alter table t -- comment", "column"),
        (["--continue=postgresql"], "alter table t;", "collation"),
    ],
)
def test_child_is_given_the_statements_earlier_lines(home, flags, first, word):
    t = home.wrap("-a", "--child-completion", "-C", "demo", *flags, *python(BY_FIRST_WORD))
    t.type(first).send("\x16\n").type("drop col").idle().send("\t").sees(f"drop {word}")
