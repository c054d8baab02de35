"""Names, hints and documentation on screen, with stand-ins and with the real programs."""

import os
import socket

import pytest

from rlwrapy.languages.symbol import Symbol, format_records
from rlwrapy.symbols.live import LiveClient
from rlwrapy.symbols.programs import listing_command, live_command
from tests.support.terminal import needs, repl, sh, sink

F1 = "\x1bOP"
DEFINITION = '(defun frob (widget depth) "Polish it." 1)'


def lisp(home, *flags, **options):
    """With no sbcl to ask."""
    home.env["PATH"] = os.pathsep.join([str(home.path / "bin"), home.env["PATH"]])
    home.write("bin/sbcl", "#!/bin/sh\nexit 1\n", executable=True)
    t = home.wrap("-C", "sbcl", "--no-suggest", *flags, *repl(), **options)
    return t.enter(DEFINITION).got(DEFINITION).send("\x0c").shows(">")


def underlined(t, row):
    return "".join(cell.data for cell in t.screen.buffer[row].values() if cell.underscore)


def test_signature_is_under_the_entry_and_is_gone_after_enter(home):
    t = lisp(home).type("(frob 1 ").shows("> (frob 1", "(frob widget depth)", cursor=(0, 10))
    assert underlined(t, 1) == "depth"
    t.send("\n").shows("> (frob 1", ">")


def test_long_signature_keeps_the_current_argument_in_view(home):
    t = lisp(home, columns=17).type("(frob 1 ").shows("> (frob 1", "(frob ... depth)")
    assert underlined(t, 1) == "depth"


@pytest.mark.parametrize("key", [F1, "\x18?"])
def test_documentation_is_shown_even_without_hints(home, key):
    t = lisp(home, "--no-hints").type("(frob ").send(key)
    t.shows("> (frob", "frob: function", "(frob widget depth)", "Polish it.", "> (frob")


def test_known_name_beats_a_typo_on_the_screen(home):
    t = lisp(home).enter("(frobnicat)").ends_with(">").type("(frob").send("\t")
    t.type("1").ends_with("> (frob 1", "(frob widget depth)")
    t.send("\x15").type("(frobn").send("\t").ends_with("> (frobnicat")


def test_menu_says_what_each_is_and_has_words_from_the_screen_last(home):
    t = lisp(home, "--menu").enter("(froa)").ends_with(">").type("(fro").send("\t")
    t.ends_with("> (fro", "frob   function  froa             fround")


def test_there_is_no_hint_at_a_question_or_a_password_prompt(home):
    asks = "printf '> '; read a; printf 'Name? '; read b; stty -echo; printf 'Key: '; read c"
    home.write("mine.py", "def setup(session): session.on_hint(lambda text, point: 'HINT')")
    t = home.wrap("--plugin", "mine.py", *sh(asks)).type("a").shows("> a", "HINT").send("\r")
    t.ends_with("Name?").type("b").ends_with("Name? b").send("\r").ends_with("Key:").send("c\r")
    assert t.status() == 0
    assert b"HINT" not in t.output.partition(b"Name?")[2]


def test_plugin_gives_hints_and_documentation_and_may_fail(home):
    source = """def setup(session):
        session.on_hint(lambda text, point: ("at ", str(point), ".") if point < 3 else 3)
        session.on_doc(lambda text, point: "About \\x1b" + text)"""
    home.write("mine.py", source)
    t = home.wrap("--plugin", "mine.py", *sink(), columns=150).type("ab").shows("> ab", "at 2.")
    t.send(F1).shows("> ab", "About ^[ab", "> ab", "at 2.").send("c")
    t.sees("its hint hook returned int").send("\r").got("abc")


def test_sqlites_functions_have_hints_and_documentation(home):
    t = home.wrap("-C", "sqlite3", *sink()).type("select round(substr(a, f(1, 2")
    t.ends_with("substr(text, start[, length])")
    assert underlined(t, 1) == "start"
    t.send(F1).sees("The first character is 1")


LISTS = r"""#!/bin/sh
echo asked >>"$HOME/asked"; printf '\036\037zebra\037macro\037(zebra %s)\037\036'
"""


def test_library_is_asked_once_for_each_version_of_the_program(home):
    home.env["PATH"] = os.pathsep.join([str(home.path / "bin"), home.env["PATH"]])
    for parameter, times in ("old", 1), ("old", 1), ("newer", 2):
        if parameter not in home.read("bin/sbcl"):
            home.write("bin/sbcl", LISTS % parameter, executable=True)
        t = home.wrap("-C", "sbcl", *sink()).type("(zebra ").ends_with(f"(zebra {parameter})")
        t.got(*["asked"] * times, name="asked")
    assert len(os.listdir(home.path / ".cache/rlwrapy/names")) == 2


def test_slow_library_holds_up_no_key_and_ends_with_the_session(home):
    home.env["PATH"] = os.pathsep.join([str(home.path / "bin"), home.env["PATH"]])
    home.write("bin/sbcl", '#!/bin/sh\necho $$ >"$HOME/pid"; exec sleep 99', executable=True)
    t = home.wrap("-C", "sbcl", *sink()).until(lambda: home.read("pid"))
    t.type("(string-upc\t)\r").got("(string-upcase )").send("\x04").status()
    t.until(lambda: "sleep" not in home.read(f"/proc/{int(home.read('pid'))}/cmdline"))


def test_script_that_is_named_by_its_path_is_not_run_again(home):
    script = str(home.write("tclsh", "#!/bin/sh\nssh far tclsh", executable=True))
    assert script not in (listing_command("tclsh", script) or [])
    assert live_command([str(home.write("sbcl", "#!/bin/sh\n", executable=True))]) is None


@pytest.mark.parametrize(
    ("command", "prompt", "typed", "hint", "rest", "completed"),
    [
        pytest.param(*case, marks=needs(case[0].split()[0]), id=case[0])
        for case in [
            ("sbcl", "*", "(subseq ", "(subseq sequence start", "(sb-ext:run-p", "run-program"),
            ("ecl", ">", "(subseq ", "(subseq sequence start", "(m-v-b", "multiple-value-bind"),
            ("guile -q", ">", "(substring ", "(substring str start", "(c-w-o-s", "output-string"),
            ("chezscheme --eedisable", ">", "(cons ", "(cons _ _)", "(c-w-v", "call-with-values"),
            ("mit-scheme", "]=>", "(cons ", "(cons _ _)", "(c-w-v", "call-with-values"),
            ("csi -n", ">", "(substring ", "(substring s start", "(c-w-v", "call-with-values"),
            ("racket -q", ">", "(cons ", "(cons _ _)", "(first-or-fa", "first-or-fa"),
            ("clojure", "=>", "(assoc-in ", "(assoc-in m [k & ks] v)", "(clojure.set/un", "union"),
            ("ocaml", "#", "List.map ", "map : ('a -> 'b)", "(Hashtbl.repl", "Hashtbl.replace "),
            ("tclsh", "%", "string map ", "string map ?-nocase?", "[lsort -dec", "-decreasing"),
            ("swipl", "?-", "nth1(", "nth1(?Index, ?List, ?Elem)", "lists:max_m", "max_member"),
        ]
    ],
)
def test_library_of_the_real_program(home, command, prompt, typed, hint, rest, completed):
    t = home.wrap(*command.split(), prompt=prompt).type(typed).sees(hint)
    t.type(rest + "\t").sees(completed.strip())


@pytest.mark.parametrize(
    ("command", "prompt", "definition", "last"),
    [
        pytest.param(
            ["sbcl", "--noinform", "--no-userinit"],
            "*",
            '(progn (setf (fdefinition (intern (reverse "ARBEZ"))) (lambda (n) (1+ n))) 41999)',
            "*",
            marks=needs("sbcl"),
        ),
        pytest.param(
            ["guile", "-q"],
            ">",
            '(begin (module-define! (current-module) (string->symbol (string-reverse "arbez"))'
            " (lambda (n) (1+ n))) 41999)",
            "$1",
            marks=needs("guile"),
        ),
    ],
)
def test_live_knows_a_computed_name_and_leaves_the_last_value(
    home, command, prompt, definition, last
):
    t = home.wrap("--live", *command, prompt=prompt, columns=200).enter(definition)
    t.until(lambda: t.output.count(b"41999\r\n")).idle().type("(zeb\t").ends_with("(zebra n)")
    t.enter(f"{last})").sees("42000")


@needs("sbcl", "guile")
def test_live_goes_between_sbcls_two_kinds_of_option_and_into_no_script():
    command = live_command(["sbcl", "--core", "c", "--noinform", "--load", "x"])
    assert command[:5] + command[6:] == "sbcl --core c --noinform --eval --load x".split()
    assert [live_command(each.split()) for each in ("sbcl --script x", "guile x.scm")] == [None] * 2


def test_live_says_when_it_cannot_be_had(home):
    home.wrap("--live", *sink(), columns=120).sees("--live needs the REPL of sbcl or guile")


def test_late_answer_is_dropped_and_no_question_piles_up():
    ours, theirs = socket.socketpair()
    live = LiveClient(ours.fileno())
    assert live.complete("", "a") == live.complete("", "b") == []
    assert theirs.recv(99) == b"complete\n\na\n"
    theirs.sendall(format_records([Symbol("", "apple", "function")]).encode() + b"\x04")
    assert live.explain("p", "c\nd") == live.explain("p", "c") == []
    assert theirs.recv(99) == b"explain\np\nc\n"


def test_profile_serves_although_the_launcher_starts_rlwrap(home):
    script = 'echo "$PATH" >path; printf "user=> "; exec cat >got'
    launcher = f"#!/bin/sh\nexec rlwrap -r -c -C clojure -b '()' sh -c '{script}'"
    t = home.wrap(home.write("clj", launcher, executable=True), prompt="=>")
    t.type("(macroexpand-\t").enter("", "1)").got("(macroexpand-1 ", " 1)")
    t.got(home.env["PATH"], name="path")


def test_without_first_prompt_only_a_named_one_is_the_repls(home):
    home.wrap("-C", "clojure", *sink()).enter("sad :(").got("sad :(")
