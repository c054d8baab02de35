"""These tests resize the window in real terminals that rewrap their rows."""

from functools import partial

import pytest

from tests.support.real_terminals import Tmux, XtermJs, needs_xterm_js
from tests.support.terminal import RLWRAPY, needs, sink

ABOVE = [*["."] * 20, "r1", "r2"]
WORDS = [f"word{n}" + "x" * (n % 5) for n in range(12)]
TERMINALS = [
    pytest.param(Tmux, marks=needs("tmux")),
    pytest.param(XtermJs, marks=needs_xterm_js),
]
# Each case has the keys to send, and the text that ends the screen once they have taken effect.
CASES = {
    "wrapped": (["a" * 100 + "Z"], "Z"),
    "to the edge": (["a" * 37 + "Z"], "Z"),
    "several lines": (["a" * 50, "\x18\r" + "b" * 30, "\x18\r" + "c" * 45 + "Z"], "Z"),
    "cursor above": (["a" * 50, "\x18\r" + "b" * 45 + "Z", "\x1b\x01" + "Y"], "Z"),
    "shortened": (["a" * 41, "\x18\r" + "b" * 88, "\x7f" * 35 + "Z"], "Z"),
    "menu": (["a" * 50 + " wo", "\t"], "word9xxxx"),
    "picker": (["\x18r"], "short"),
    "signature": (["select " + "a" * 40 + ", substr(Z"], "length])"),
}


def started(home, make, keys, end):
    """Start rlwrapy in the terminal that `make` creates, send `keys`, and wait to see `end`."""
    home.write("words", " ".join(WORDS))
    home.write("h", "short\n" + "long " * 7 + "\n")
    home.write(
        "p.py", "def setup(s): s.on_hint(lambda t, _: '(' in t and 'x ' * 14 + 'length])' or None)"
    )
    flags = "--menu", "--no-suggest", "-f", "words", "-H", "h", "--plugin", "p.py"
    terminal = make(home, [RLWRAPY, *flags, *sink("\n".join([*ABOVE, "> "]))], 24, 40)
    home.terminals.append(terminal)
    # Once a key has been shown, the terminal has been sent our queries.
    terminal.reads(*ABOVE, ">").send("#").reads(*ABOVE, "> #")
    terminal.send("\x7f").reads(*ABOVE, ">")
    for each in keys:
        before = terminal.lines()
        terminal.send(each).shows(lambda lines, before=before: lines != before)
    return terminal.shows(lambda lines: end in "".join(lines[len(ABOVE) :]))


def cleared_after_resizing(terminal, columns):
    """Resize the window, replace the entry with "done", and return the lines on screen."""
    terminal.resize(24, columns)
    return terminal.send("\x07\x1bkdone").shows(lambda lines: lines[-1].endswith("> done")).lines()


@pytest.mark.parametrize("columns", [20, 70])
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("make", TERMINALS)
def test_output_stays_and_no_row_is_stale(home, make, case, columns):
    terminal = started(home, make, *CASES[case])
    assert cleared_after_resizing(terminal, columns) == [*ABOVE, "> done"]


@needs_xterm_js
@pytest.mark.parametrize("columns", [23, 70])
@pytest.mark.parametrize("case", ["wrapped", "cursor above", "menu"])
def test_output_stays_where_the_cursors_line_is_wrapped_anew_too(home, case, columns):
    terminal = started(home, partial(XtermJs, reflows_cursors_line=True), *CASES[case])
    assert cleared_after_resizing(terminal, columns)[: len(ABOVE)] == ABOVE


def test_output_stays_in_a_terminal_that_does_not_answer(home):
    home.env["TERM_PROGRAM"] = "vscode"
    t = home.wrap(*sink("r1\nr2\n> "), columns=60).type("a" * 130)
    t.resize(24, 30)
    t.shows("r1", "r2", "> " + "a" * 28, *["a" * 30] * 3, "a" * 12)


def test_bare_prompt_is_drawn_again_with_the_childs_own_mark(home):
    t = home.wrap(*sink("\x1b]133;A\adb> ")).shows("db>")
    before = len(t.output)
    t.resize(24, 60)
    t.until(lambda: b"\x1b]133;A\adb> " in t.output[before:]).shows("db>")
