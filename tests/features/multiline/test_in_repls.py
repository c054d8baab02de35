"""Whole entries on screen, with stand-ins and with the real programs."""

import os

import pytest

from tests.support.terminal import linux_only, needs, python_3_13, repl, sh, sink
from tests.support.typist import END_PASTE, PASTE, UP


def test_unfinished_entry_is_marked_and_indented_from_the_prompts_edge(home):
    t = home.wrap("-C", "sbcl", *sink("lisp> "), prompt="lisp>").enter("(list 1", "2")
    t.shows("lisp> (list 1", "  ...       2", "  ...", cursor=(2, 12))
    assert b"\x1b[38;5;244m  ... " in t.output
    t.enter(")").got("(list 1", "      2", "      )")


@pytest.mark.parametrize(
    ("kind", "first", "second"), [("parens", "(a (b", "    c"), ("sql", "a", "  c")]
)
def test_older_kinds_indent_as_they_did_and_ctrl_j_sends_regardless(home, kind, first, second):
    home.wrap("--continue", kind, *sink()).enter(first).type("c").send("\n").got(first, second)


@pytest.mark.parametrize("end", ["\r", "\n"])
def test_lines_that_an_editor_sends_are_left_as_they_are(home, end):
    lines = ["(defun f (x)", "      (car", "x))"]
    t = home.wrap("-C", "sbcl", "--pairs", *sink())
    for line in lines:
        t.send(line + end).sees(line)
    t.got(*lines)


@pytest.mark.parametrize("keys", [["    b)", "\r"], ["b)\r"], ["\tb)", "\r"]])
def test_and_so_are_those_behind_a_line_that_was_typed(home, keys):
    t = home.wrap("-C", "sbcl", *sink()).enter("(when a").send(keys[0]).sees("b)")
    t.send("".join(keys[1:])).got("(when a", keys[0].rstrip())


ASKS = "while printf '* '; read -r a; printf %s; read -r b; do echo \"$b\" >>got; done"


@pytest.mark.parametrize("answer", ["sad :(", "!!"])
@pytest.mark.parametrize("question", ["'Mood? '", pytest.param("''", marks=linux_only)])
def test_answer_to_a_question_is_sent_as_it_is(home, question, answer):
    t = home.wrap("-C", "sbcl", *sh(ASKS % question), prompt="*").enter("(ask)").idle()
    t.enter(answer).got(answer).ends_with("*").enter("(a").ends_with("* (a", ".")


def test_no_code_is_suggested_at_a_question(home):
    t = home.wrap("-C", "sbcl", *sh(ASKS % "'Mood? '"), prompt="*").enter("(ask)")
    t.ends_with("Mood?").send("(").ends_with("Mood? (")


def test_first_prompt_is_the_repls_whatever_its_digits(home):
    counts = 'n=8; while printf "in $((n += 1)): "; read -r a; do echo "$a" >>got; done'
    t = home.wrap("--continue=sql", *sh(counts), prompt="in 9:").enter("a;").ends_with("in 10:")
    t.enter("b").ends_with("in 10: b", "   ...")


def test_user_can_name_a_prompt(home):
    child = sh("printf 'a> '; read a; printf 'b: '; cat")
    t = home.wrap("--continue=sql", "--repl-prompt", "^b: $", *child).enter("a;").ends_with("b:")
    t.enter("b").ends_with("b: b", "..")


def test_question_that_comes_before_the_repls_prompt_is_none(home):
    home.wrap("-C", "sqlplus", *sink("User: "), prompt="User:").enter("select").got("select")


def test_program_without_a_language_may_change_its_prompt(home):
    child = sh('p=a; while printf "$p> "; read -r p; do echo "$p" >>got; done')
    home.wrap(*child).enter("b").ends_with("b>").enter("!!").got("b", "b")


def test_pasted_form_is_stored_though_only_its_first_line_has_a_prompt(home):
    t = home.wrap("-H", "h", "-C", "sbcl", *sh("printf '* '; cat | cat >got"), prompt="*").idle()
    t.send(f"{PASTE}; why\r(a\r b){END_PASTE}\r").got("; why\x1fn(a\x1fn b)", name="h")


def test_plain_keeps_readlines_line_keys(home):
    t = home.wrap("--plain", *repl()).send(f"{PASTE}a\rb{END_PASTE}\x01c\r")
    t.got("ca", "b")


REPLS = {
    "sbcl": (["sbcl"], "*", ["(let ((a 6))", "(* a 7000))"]),
    "ecl": (["ecl"], ">", ["(let ((a 6))", "(* a 7000))"]),
    "clisp": (["clisp", "-q"], "]>", ["(let ((a 6))", "(* a 7000))"]),
    "guile": (["guile"], ")>", ["(let ((a 6))", "(* a 7000))"]),
    "csi": (["csi"], ">", ["(let ((a 6))", "(* a 7000))"]),
    "mit-scheme": (["mit-scheme"], "]=>", ["(let ((a 6))", "(* a 7000))"]),
    "racket": (["racket", "-q"], ">", ["(let ([a 6])", "(* a 7000))"]),
    "ocaml": (["ocaml"], "#", ["let a = 6 in", "a * 7000;;"]),
    "sml": (["sml"], "-", ["let val a = 6;", "in a * 7000 end;"]),
    "poly": (["poly"], ">", ["let val a = 6;", "in a * 7000 end;"]),
    "swipl": (
        ["swipl", "-g", "set_prolog_flag(readline, false)"],
        "?-",
        ["A = 6,", "B is A*7000."],
    ),
    "tclsh": (["tclsh"], "%", ["if 1 {", "expr 6*7000", "}"]),
    "dash": (["dash"], "$", ["for a in 6", "do echo $((a*7000))", "done"]),
}


def start(home, name):
    command, prompt, lines = REPLS[name]
    home.env["PS1"] = "$ "
    t = home.wrap("--no-suggest", *command, prompt="", rows=50)
    return at_prompt(t, prompt), prompt, lines


def at_prompt(t, prompt):
    return t.until(lambda: t.lines()[-1:] and t.lines()[-1].endswith(prompt)).idle()


@pytest.mark.parametrize("name", [pytest.param(name, marks=needs(name)) for name in REPLS])
def test_definition_is_one_entry_that_ctrl_c_drops_and_up_brings_back(home, name):
    t, prompt, lines = start(home, name)
    at_prompt(t.enter(lines[0]).send("\x03"), prompt)
    at_prompt(t.enter(*lines).sees("42000"), prompt).send(UP + "\r")
    t.until(lambda: "".join(t.lines()).count("42000") == 2)
    assert home.read(f".local/state/rlwrapy/{name}_history").count("\n") == 1
    assert b"^C" not in t.output.partition(prompt.encode())[2]


@needs("sbcl")
def test_sbcl_reads_code_after_an_empty_line_and_in_its_debugger(home):
    t, _, lines = start(home, "sbcl")
    t.type("\r").idle().enter(lines[0]).until(lambda: t.lines()[t.cursor()[0]] == ".")
    t.enter("(error a))")
    at_prompt(t, "0]").enter(lines[0]).until(lambda: t.lines()[t.cursor()[0]] == "..")


@pytest.mark.parametrize("python", python_3_13())
def test_python_3_13_gets_a_pasted_block_whole(home, python):
    t = home.wrap("-a", python, "-q", prompt=">>>").ends_with(">>>")
    t.send(f"{PASTE}def f():\r    a = 1\r\r    return a + 41\r\rf() * 1000{END_PASTE}\r")
    t.ends_with("... f() * 1000", "...").send("\r").ends_with("42000", ">>>")


@pytest.mark.parametrize(
    ("name", "prompt", "question"),
    [
        ("ocaml", "# ", "Item # "),
        ("dash", "$ ", "Ticket # "),
        ("sml", "- ", "> "),
        ("tclsh", "% ", "Discount in % "),
        ("racket", "> ", "name> "),
        ("swipl", "1 ?- ", "Sure?- "),
        ("sbcl", "* ", "3 * "),
    ],
)
def test_question_that_ends_as_the_prompt_does_is_a_question(home, name, prompt, question):
    asks = f"printf %s '{prompt}'; read -r a; printf %s '{question}'; exec cat >got"
    t = home.wrap("-C", name, *sh(asks), prompt=prompt).type("a").send("\n")
    t.ends_with(question.strip()).enter('(" {').got('(" {')


def test_ctrl_c_stops_a_program_that_is_reading(home):
    t = home.wrap("dash", prompt=" ").enter("true").enter("cat; echo ON$?").idle().type("abc")
    t.send("\x03").sees("abc^C")


@needs("swipl")
def test_clauses_after_user_are_whole_entries(home):
    t = home.wrap("swipl", "-q", "-f", "none", prompt="?-").enter("[user].").ends_with("|:")
    t.enter("a(X) :-", "b(X).").ends_with("|: a(X) :-", "|:     b(X).", "|:")


def test_prompt_that_backs_over_its_last_blank_is_known(home):
    script = r"printf '[1]> '; read a; printf 'Break 1 [2]> \b '; exec cat >got"
    t = home.wrap("-C", "clisp", *sh(script)).enter("(car 1)").sees("Break").enter("(list")
    t.ends_with("Break 1 [2]> (list", "         ...")


def test_output_behind_the_prompt_leaves_the_next_line_to_the_repl(home):
    os.mkfifo(home.path / "go")
    script = "printf '* '; read a; printf '* '; read b <go; echo tick; exec cat >got"
    t = home.wrap("-C", "sbcl", *sh(script), prompt="*").enter("1").ends_with("* 1", "*")
    home.write("go", "\n")
    t.sees("tick").idle().enter("(a").ends_with("(a", ".")


def test_prompt_that_follows_a_login_is_the_repls(home):
    child = sh('printf "Name: "; read a; while printf "app> "; read -r a; do echo "$a" >>got; done')
    t = home.wrap("--continue=sql", *child, prompt="Name:").enter("me;").ends_with("app>")
    t.enter("a;").ends_with("app>").enter("!!").got("a;", "a;").ends_with("app>")
    t.enter("b").ends_with("app> b", " ...")


@needs("sqlite3")
def test_prompt_that_the_user_sets_is_the_repls(home):
    typed = home.wrap("sqlite3").enter(".prompt 'db% '")
    for t in typed, home.wrap("--send", ".prompt 'db% '", "sqlite3"):
        t.ends_with("db%").enter("select").ends_with("db% select", "...")


def test_gnu_expansion_is_for_every_prompt(home):
    t = home.wrap("-C", "sbcl", "--history-expansion=gnu", *sh(ASKS % "'Mood? '"), prompt="*")
    t.enter("(ask)").ends_with("Mood?").enter("!!").got("(ask)")


@needs("sqlite3")
@linux_only
def test_interrupted_readline_is_still_at_the_repls_prompt(home):
    t = (
        home.wrap("sqlite3")
        .ends_with("sqlite>")
        .idle()
        .send("\x03")
        .ends_with("sqlite> ^C", "sqlite>")
    )
    t.idle().type("select 1").send("\x03").ends_with("sqlite> ^C", "sqlite>")
    t.send("\x19").ends_with("sqlite> ^C", "sqlite> select 1")
