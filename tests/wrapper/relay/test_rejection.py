"""When the REPL rejects an entry or a paste part-way, the rest is not run."""

import pytest

from tests.simulation.puppet import Puppet, pasted
from tests.simulation.world import blind, honest

pytestmark = pytest.mark.usefixtures("no_user_files")

DEBUGGER = "\ndebugger invoked\n0] "
GUILE = "scheme@(guile-user)> "


class Repl(Puppet):
    """It takes a moment over each line, and then gives the next of its answers."""

    def __init__(self, command, prompt, *answers, **options):
        self._answers = list(answers)
        self.got = []
        super().__init__(command=command, prompt=prompt.encode(), **options)
        self.run(seconds=1)

    def feed_child(self):
        if self.is_child_reading and b"\n" in self.tty.readable:
            line, _, self.tty.readable[:] = self.tty.readable.partition(b"\n")
            self.got.append(line.decode().strip())
            self.is_child_reading, self.is_child_computing = False, True
            self.after(0.005, self._answer)

    def _answer(self):
        self.tty.print(self._answers.pop(0).encode() if self._answers else b"")
        self.is_child_reading = True


views = pytest.mark.parametrize("view", [honest, blind])
DEFINITION = "(defun f ()\r(bad:x)\r(one)\r(two))"
manners = pytest.mark.parametrize(
    "keys",
    [[*DEFINITION, "\r"], pasted(DEFINITION), [DEFINITION + "\r"]],
    ids=["typed", "marked", "unmarked"],
)


@views
@manners
@pytest.mark.parametrize(
    ("command", "prompt", "error"),
    [("sbcl", "* ", DEBUGGER), ("guile", GUILE, "While reading: bad\n" + GUILE)],
)
def test_rest_of_a_definition_is_withheld_and_can_be_yanked(command, prompt, error, keys, view):
    world = Repl(command, prompt, "", error, view=view).gets(*keys).run()
    assert world.got == ["(defun f ()", "(bad:x)"]
    assert world.shown[-2] == "rlwrapy: 2 lines were not sent after the error; C-y brings them back"
    assert world.types("\x19").editor.line.text.split() == ["(one)", "(two))"]
    assert len(world.file) == 1


@views
@pytest.mark.parametrize("keys", [pasted("(a)\r(b)\r(c)"), ["(a)\r(b)\r(c)\r"]])
def test_rest_of_a_paste_is_withheld_in_the_debugger(keys, view):
    world = Repl("sbcl", "* ", DEBUGGER, view=view).gets(*keys).run()
    assert (world.got, world.types("\x19").editor.line.text) == (["(a)"], "(b)\n(c)")
    assert "(b)" not in "".join(world.file)


def test_what_is_still_arriving_of_the_paste_is_withheld_too():
    world = Repl("sbcl", "* ", DEBUGGER).gets("(a)\r(b)\r(c", wait=0.05).gets(")\r(d)\r").run()
    assert (world.got, world.types("\x19").editor.line.text) == (["(a)"], "(b)\n(c)\n(d)")


@views
def test_paste_goes_on_in_the_debugger_until_it_goes_deeper(view):
    answers = [DEBUGGER, "1\n0] ", "\n0[2] ", "\n0] ", "\n* "]
    world = Repl("sbcl", "* ", *answers, view=view).types("(a)\r").run()
    assert world.gets("1\r(b)\r(c)\r").run().got == ["(a)", "1", "(b)"]
    assert world.gets("0\r0\r(d)\r").run().got[3:] == ["0", "0", "(d)"]


@views
@pytest.mark.parametrize("answers", [["1\n* "], ["", "1\n* "]])
def test_prompt_for_a_complete_form_before_the_open_one_is_no_error(answers, view):
    world = Repl("sbcl", "* ", *answers, view=view).gets(*pasted("(print 1) (defun f ()\r1\r2)"))
    assert len(world.run().got) == 3


@views
def test_repl_that_repeats_its_prompt_inside_a_form_gets_all_of_it(view):
    world = Repl("sbcl", "* ", "* ", "* ", view=view).gets(*pasted("(list\r1\r2)"))
    assert len(world.run().got) == 3


@views
def test_repl_that_answers_each_line_at_its_one_prompt_gets_all_of_it(view):
    world = Repl("sbcl", "* ", "ok\n* ", "ok\n* ", view=view).gets(*pasted("(list\r1\r2)"))
    assert len(world.run().got) == 3


def test_prompt_for_a_line_that_went_ahead_is_no_error():
    world = Repl("sbcl", "* ", "", "", "", view=blind).types("1\r").run(seconds=1).types("2\r")
    world.run(seconds=0.3).prints(b"1\n* ").gets(*pasted("(list\r3\r4)"), wait=0.015)
    assert world.prints(b"2\n* ").run().got == ["1", "2", "(list", "3", "4)"]


@views
def test_error_in_a_finished_statement_stops_nothing(view):
    world = Repl("sqlite3", "sqlite> ", "Error\nsqlite> ", view=view).gets("a;\rb;\r")
    assert world.run().got == ["a;", "b;"]


def test_line_that_a_plugin_sends_is_not_withheld():
    world = Repl("sbcl", "* ", DEBUGGER).gets(*pasted("(a)\r(b)"), wait=0.002)
    world.relay.send("(c)")
    assert world.run().got == ["(a)", "(c)"]


def test_line_after_a_complete_form_waits_for_a_slow_error():
    world = Puppet(command="guile", prompt=GUILE.encode(), view=blind).run(seconds=1)
    world.keeps_reading = True
    world.gets(*pasted("(foo) (define (c)\r(one))"), wait=0.1)
    assert world.prints(b"Unbound\nscheme@(guile-user) [1]> ").run().sent == b"(foo) (define (c)\n"


@pytest.mark.parametrize("ending", ["\r", "\r\r"])
def test_withheld_lines_of_a_form_are_stored(ending):
    world = Repl("sbcl", "* ", "", DEBUGGER).gets(*pasted(DEFINITION + ending)).run()
    assert (len(world.file), b"not saved" in world.screen) == (1, False)
