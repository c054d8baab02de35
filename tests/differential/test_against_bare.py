"""The same keys are played to real programs, bare and wrapped, and each must do the same.

What a program does is what it appends to the file `did`, and its exit status.
"""

import re
from typing import NamedTuple

import pytest

from rlwrapy.text import without_escapes
from tests.support.terminal import RLWRAPY, Home, needs
from tests.support.typist import END_PASTE, PASTE


class Program(NamedTuple):
    command: list[str]
    prompt: str  # a pattern for its prompts, the debugger's too
    note: str  # appends the word in place of WORD
    definition: list[str]  # of several lines; afterwards `call` appends "called"
    call: str
    error: str
    question: str  # prints "Name?", reads a line and appends it
    endless: str  # prints "started", and goes on until it is interrupted
    leave: str
    broken: tuple[str, ...] = ()  # it is rejected at its second line; the third appends "harm"
    after_interrupt: str = ""  # the key that it asks for


SBCL_NOTE = (
    '(with-open-file (s "did" :direction :output :if-exists :append :if-does-not-exist :create)'
    " (write-line {} s))"
)
GUILE_NOTE = '(let ((p (open-file "did" "a"))) (display {} p) (newline p) (close p))'
OCAML_NOTE = (
    'let c = open_out_gen [Open_append; Open_creat] 0o600 "did" in'
    ' output_string c ({} ^ "\\n"); close_out c'
)
TCL_NOTE = "set f [open did a]; puts $f {}; close $f"
PROLOG_NOTE = "open(did, append, S), writeln(S, {}), close(S)"
SQL_NOTE = "select writefile('did', coalesce(readfile('did'), '') || {} || char(10));"
SHELL_QUESTION = "printf 'Name%s ' '?'; head -1 >>did"
SHELL_ENDLESS = "echo start''ed; exec sleep 600"

PROGRAMS = {
    "sqlite3": Program(
        ["sqlite3"],
        "sqlite> ",
        SQL_NOTE.format("'WORD'"),
        ["create view v as", "select 'cal' ||", "'led' as word;"],
        SQL_NOTE.format("(select word from v)"),
        "selct 1;",
        ".shell ./ask",
        ".shell ./endless",
        ".quit",
    ),
    "sbcl": Program(
        ["sbcl", "--noinform"],
        r"(\*|\d\]) ",
        SBCL_NOTE.format('"WORD"'),
        ["(defun f ()", "; it's a comment (", SBCL_NOTE.format('"called"') + ")"],
        "(f)",
        "(car 1)",
        '(progn (format t "Name~a " #\\?) (finish-output) ' + SBCL_NOTE.format("(read-line)") + ")",
        '(progn (format t "start~a~%" "ed") (finish-output) (loop))',
        "(exit)",
        ("(defun g ()", "(absent:name)", SBCL_NOTE.format('"harm"') + ")"),
    ),
    "guile": Program(
        ["guile", "-q"],
        r"scheme@.*> ",
        GUILE_NOTE.format('"WORD"'),
        ["(define (f)", "; it's a comment (", GUILE_NOTE.format('"called"') + ")"],
        "(f)",
        "(car 1)",
        '(begin (display "Name") (display "? ") (force-output) '
        + GUILE_NOTE.format("((@ (ice-9 rdelim) read-line))")
        + ")",
        '(begin (display "start") (display "ed\\n") (force-output) (while #t (sleep 1)))',
        "(primitive-exit 0)",
        ("(define (g)", "#<bad>", GUILE_NOTE.format('"harm"') + ")"),
    ),
    "ocaml": Program(
        ["ocaml"],
        "# ",
        OCAML_NOTE.format('"WORD"') + ";;",
        ["let f () =", "(* a comment;; *)", OCAML_NOTE.format('"called"') + ";;"],
        "f ();;",
        "1 + true;;",
        'print_string ("Name" ^ "? "); ' + OCAML_NOTE.format("read_line ()") + ";;",
        'print_endline ("start" ^ "ed"); while true do ignore (ref [1]) done;;',
        "#quit;;",
    ),
    "tclsh": Program(
        ["tclsh"],
        "% ",
        TCL_NOTE.format("WORD"),
        ["proc f {} {", "# it's a comment", TCL_NOTE.format("called") + "}"],
        "f",
        "nosuch {1}",
        'puts -nonewline "Name\\x3f "; flush stdout; ' + TCL_NOTE.format("[gets stdin]"),
        "puts start\\x65d; after 600000",
        "exit",
    ),
    "swipl": Program(
        ["swipl", "-q", "-f", "none"],
        r"\?- ",
        PROLOG_NOTE.format("WORD") + ".",
        ["assertz((f :-", "% it's a comment.", PROLOG_NOTE.format("called") + "))."],
        "f.",
        "atom_length(1, 2, 3, 4 5).",
        "prompt1(''), format('Name~a ', [?]), flush_output, read_line_to_string(user_input, L), "
        + PROLOG_NOTE.format("L")
        + ".",
        "format('start~a~n', [ed]), repeat, fail.",
        "halt.",
        after_interrupt="a",
    ),
    "dash": Program(
        ["dash"],
        r"\$ ",
        "echo WORD >>did",
        ["f() {", "# it's a comment", "echo called >>did; }"],
        "f",
        "nosuch",
        "./ask",
        "./endless",
        "exit 0",
        ("if true; then", "&& true", "echo harm >>did", "fi"),
    ),
    "ed": Program(
        ["ed", "-p", "* "],
        r"\* ",
        "!echo WORD >>did",
        ["a", "called", "."],
        "W did",
        "99p",
        "!./ask",
        "!./endless",
        "Q",
    ),
}


class Person:
    """Works in one program, and waits for its prompt after each statement."""

    def __init__(self, home, program, is_wrapped):
        home.env["PS1"] = "$ "
        home.write("ask", f"#!/bin/sh\n{SHELL_QUESTION}\n", executable=True)
        home.write("endless", f"#!/bin/sh\n{SHELL_ENDLESS}\n", executable=True)
        self.program, self.is_wrapped, self._home = program, is_wrapped, home
        self.terminal = home.start(*[RLWRAPY] * is_wrapped, *program.command, columns=250, rows=12)
        self._since = 0
        self.waits_for(program.prompt)

    def waits_for(self, pattern):
        """Wait until the output since the last key ends so, or the program has ended."""

        def is_there():
            output = without_escapes(self.terminal.output[self._since :].decode(errors="replace"))
            return re.search(f"({pattern})$", output) or self.terminal.process.poll() is not None

        self.terminal.until(is_there, lambda: pattern)

    def presses(self, keys):
        self._since = len(self.terminal.output)
        self.terminal.send(keys)

    def types(self, *lines):
        for line in lines:
            for piece in re.findall("[^\t]+|\t", line):
                self.presses(piece)
                self.terminal.until(lambda: len(self.terminal.output) > self._since)
            self.terminal.until(lambda line=line: self._shows(line))
            self.presses("\r")
            self.terminal.until(lambda: b"\n" in self.terminal.output[self._since :])

    def _shows(self, line):
        """Return True if the line is echoed. A late prompt of a bare program may follow it."""
        row = self.terminal.before_cursor()
        return row.endswith(line[-1]) or line in row

    def enters(self, *lines):
        self.types(*lines)
        self.waits_for(r"\n.*" + self.program.prompt)

    def notes(self, word):
        self.enters(self.program.note.replace("WORD", word))

    def pastes(self, *lines):
        """A terminal marks the paste if it has been asked to, and then Enter must follow."""
        output, text = self.terminal.output, "\r".join(lines) + "\r"
        is_marked = output.rfind(b"\x1b[?2004h") > output.rfind(b"\x1b[?2004l")
        self.presses(f"{PASTE}{text}{END_PASTE}\r" if is_marked else text)

    def has_done(self, word):
        self.terminal.until(lambda: word in self._home.read("did"), lambda: word)

    def leaves(self):
        if self.terminal.process.poll() is None:
            self.presses(self.program.leave + "\r")
        return self.terminal.status(), self._home.read("did").splitlines()


def definitions_and_errors(person):
    program = person.program
    person.enters(*program.definition)
    person.enters(program.error)
    person.enters(program.call)
    return ["called"]


def pastes(person):
    program = person.program
    person.pastes(*program.definition, program.call, program.note.replace("WORD", "last"))
    person.has_done("last")
    person.waits_for(program.prompt)
    return ["called", "last"]


def questions(person):
    answer = "it's (so\t[{ !!"
    person.types(person.program.question)
    person.waits_for(r"Name\? ")
    person.enters(answer)
    person.notes("after")
    return [answer, "after"]


def interrupts(person):
    program = person.program
    person.notes("before")
    person.types(program.endless)
    person.waits_for(r"started\s*")
    person.presses("\x03")
    if program.after_interrupt:
        person.waits_for(r"\? ")
        person.presses(program.after_interrupt)
    person.waits_for(program.prompt)
    if program.command == ["tclsh"]:  # Ctrl-C ends it
        return ["before"]
    person.notes("after")
    return ["before", "after"]


def rejected_definition(person):
    """On a bare terminal the error shows at the second line, and the person stops there."""
    person.enters(*person.program.broken[: None if person.is_wrapped else 2])
    person.notes("after")
    return ["after"]


def rejected_paste(person):
    person.pastes(*person.program.broken)
    person.waits_for(r"\n(?s:.*)(debugger|While reading)(?s:.*)" + person.program.prompt)
    person.notes("after")
    return ["after"]


def end_of_file_in_a_definition(person):
    person.notes("before")
    person.types(person.program.definition[0])
    person.terminal.idle()
    person.presses("\x04")
    person.terminal.status()
    return ["before"]


CASES = [
    *(
        (name, story)
        for name in PROGRAMS
        for story in (definitions_and_errors, pastes, questions, interrupts)
    ),
    *((name, rejected_definition) for name in ("sbcl", "guile", "dash")),
    *((name, rejected_paste) for name in ("sbcl", "guile")),
    *((name, end_of_file_in_a_definition) for name in ("sqlite3", "tclsh")),
]


@pytest.mark.parametrize(
    ("name", "story"),
    [
        pytest.param(name, story, marks=needs(name), id=f"{name}-{story.__name__}")
        for name, story in CASES
    ],
)
def test_program_does_the_same_as_bare(tmp_path, name, story):
    outcomes = []
    for is_wrapped in False, True:
        home = Home(tmp_path / f"wrapped-{is_wrapped}")
        try:
            person = Person(home, PROGRAMS[name], is_wrapped)
            expected = story(person)
            outcomes.append(person.leaves())
        finally:
            home.close()
    bare, wrapped = outcomes
    assert bare[1] == expected, "the story does not play as it was meant to"
    assert wrapped == bare
