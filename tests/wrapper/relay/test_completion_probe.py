"""Asking the child's own editor to complete."""

import pytest

from rlwrapy import Completion
from tests.simulation import tty
from tests.simulation.puppet import (
    LIBEDIT,
    Puppet,
    quoted,
)


def consulting(modes=tty.READLINE, *flags):
    world = Puppet("-a", "--child-completion", *flags, modes=modes)
    world.editor.bind(r"\t", "complete")
    return world


@pytest.mark.parametrize("modes", [tty.COOKED, tty.NO_ECHO])
def test_child_that_reads_a_line_or_a_password_is_not_asked(modes):
    assert consulting(modes).types("a\t").run().sent == b""


def test_busy_child_is_not_asked():
    assert consulting().computes(tty.READLINE).types("a\tb").run().sent == b""


def test_interrupted_exchange_is_tidied_up_before_the_next_line_goes():
    world = consulting().types("a\t").prints(b"a").types("\x03b\r").run(seconds=5)
    assert world.sent == quoted("a") + b"\x03\x1b[F\x15"
    world.keeps_reading = True
    assert world.becomes(tty.READLINE).run().sent.endswith(b"\x03\x1b[F\x15" + quoted("b") + b"\r")


def test_exchange_ends_if_the_child_leaves_its_editor():
    world = consulting().types("a\t").becomes(tty.COOKED, b"crashed").run()
    assert (world.sent, world.shown) == (quoted("a"), ["> crasheda"])


def test_exchange_outlasts_a_moment_in_which_the_child_evaluates():
    world = consulting(LIBEDIT).types("a\t").sleeps().prints(b"a").run(seconds=0.2)
    world.keeps_reading = True
    world.becomes(LIBEDIT).run()
    assert (world.sent, world.shown) == (b"\x16a\t\t\x05\x15", ["> a"])


def test_line_is_emptied_when_the_child_is_back_from_a_long_absence():
    world = consulting().types("a\t").sleeps().prints(b"wait").run(seconds=4)
    assert world.shown == ["> waita"]
    world.keeps_reading = True
    world.becomes(tty.READLINE).types("\r").run()
    assert world.sent == quoted("a") + b"\x1b[F\x15a\n"


def test_question_before_a_long_list_is_answered_and_never_with_enter():
    world = consulting(LIBEDIT).types("a\t")
    for output in b"a", b"", b"\nDisplay all 2 possibilities? (y or n) ", b"\nab  ac\n> a":
        world.becomes(LIBEDIT, output).run(seconds=0.1)
    assert world.sent == b"\x16a\t\ty\x05\x15"
    assert world.becomes(LIBEDIT).run().core.completer.matches(Completion("a", 0, 1)) == [
        "ab",
        "ac",
    ]


@pytest.mark.parametrize("prompt", [b"delete all> ", b"\x1b[?2004h\x1b[?1049h> "])
def test_program_that_has_no_editor_is_sent_nothing(prompt):
    assert consulting(tty.CBREAK).prints(prompt).types("y\t").run().sent == b""


@pytest.mark.parametrize("prompt", [b"\x1b[?2004h> ", b"\x1b[1G> \x1b[3G"])
def test_editor_is_known_by_how_it_prompts(prompt):
    assert consulting(tty.RAW).prints(prompt).types("y\t").sent == b"y"


def test_helper_that_the_child_waits_for_while_it_completes_is_no_pager():
    world = consulting(tty.READLINE, "-N").types("a\t")
    world.has_pager = True
    assert (world.prints(b"a").run(seconds=0.1).editor.line.text, world.shown) == ("a", ["> a"])


def test_what_the_child_says_as_it_dies_in_an_exchange_is_shown():
    world = consulting().types("a\t").sleeps().prints(b"\nfatal error\n")
    assert "fatal error" in world.finish().shown
