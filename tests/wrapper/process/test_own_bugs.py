"""A bug of ours costs the line editing, and never the user's program."""

import shlex
import signal

import pytest

from tests.support.terminal import needs, python, repl, sh

ERRORS = ".local/state/rlwrapy/errors.log"
# From the time that the file `broken` exists, the function raises.
INJECTION = """
import os, pkgutil
owner = pkgutil.resolve_name("rlwrapy.{owner}")
real = owner.{name}
def faulty(*arguments, **named):
    if os.path.exists("broken"):
        raise KeyError("in" + "jected")
    return real(*arguments, **named)
owner.{name} = faulty
from rlwrapy.wrapper.main import main
main()
"""
EDITOR = "editor.editor:Editor.next_event"
RENDERER = "render.display:Display.show"
RELAY = "wrapper.relay.child_state:ChildState.update"
SENDING = "wrapper.relay.send.framing:Framer.frame"


def faulty_wrapper(function):
    owner, _, name = function.rpartition(".")
    return python(INJECTION.format(owner=owner, name=name))


def start(home, function, *arguments, prompt=">"):
    return home.start(*faulty_wrapper(function), *arguments, columns=200).ready(prompt)


def broken(home, function, *arguments):
    t = start(home, function, *arguments)
    home.write("broken", "")
    return t.send("x").sees("line editing is off").send("\x15")


@pytest.mark.parametrize("function", [EDITOR, RENDERER, RELAY])
def test_program_goes_on_with_the_line_that_was_being_typed(home, function):
    t = start(home, function, "-H", "h", *repl()).enter("one").got("one").send("tw").sees("> tw")
    home.write("broken", "")
    t.send("o").ends_with("> two").send("x\x7f\r").got("one", "two")
    t.ends_with("> two", ">").send("three\r").got("one", "two", "three")
    assert (t.send("\x04").status(), t.is_restored()) == (0, True)
    notice = (
        f"internal error (KeyError), so line editing is off; details are in {home.path}/{ERRORS}"
    )
    assert [row for row in t.lines() if "rlwrapy" in row] == [f"rlwrapy: {notice}"]
    assert "Traceback" in home.read(ERRORS) and "KeyError: 'injected'" in home.read(ERRORS)
    assert (home.path / ERRORS).stat().st_mode & 0o777 == 0o600
    assert home.read("h") == "one\n"


@pytest.mark.parametrize(
    "function",
    [SENDING, RENDERER, "editor.editor:Editor.start", "wrapper.process.loop:Loop._carry_out"],
)
def test_line_that_was_entered_is_run_once(home, function):
    t = start(home, function, *repl()).send("one").sees("> one").asleep()
    home.write("broken", "")
    t.send("\r").sees("line editing is off").send("two\r").got("one", "two")


def test_unfinished_entry_of_several_lines_is_shown_and_not_run(home):
    t = start(home, RENDERER, "--continue=sql", *repl()).enter("delete").send("from").sees("from")
    home.write("broken", "")
    t.send("x").ends_with("rlwrapy: this was not sent:", "delete", "  fromx", ">")
    t.send("next\r").got("next")


def test_output_that_was_being_shown_is_not_lost(home):
    child = sh("printf '> '; read x; touch broken; echo answer; read x")
    start(home, "wrapper.relay.output.screen:Screen.write", *child).enter("go").sees("answer")


def test_bug_while_setting_up(home):
    home.write("broken", "")
    t = start(home, "editor.editor:Editor.read_inputrc", *repl()).sees("line editing is off")
    t.send("one\r").got("one")


def test_message_is_not_saved_at_a_password_prompt(home):
    t = start(home, EDITOR, *sh("stty -echo; printf 'Password> '; cat >got")).send("s").sees("*")
    home.write("broken", "")
    t.send("e").sees("line editing is off").send("cret\r").got("secret")
    assert "KeyError" in home.read(ERRORS) and "injected" not in home.read(ERRORS)


def test_bug_in_background_work_leaves_editing_on(home):
    home.write("broken", "")
    t = start(home, "wrapper.sources.words:WordSource.read_bundled_words", *repl())
    t.sees("in background work").send("b\x01a\r").got("ab")
    assert "injected" in home.read(ERRORS)


@pytest.mark.parametrize("flags", [[], ["-X"]])
def test_plain_relay_passes_on_ctrl_c(home, flags):
    t = broken(home, EDITOR, *flags, *sh("printf '> '; exec cat")).enter("a")
    assert (t.send("\x03").status(), t.is_restored()) == (-signal.SIGINT, True)


def test_plain_relay_passes_on_the_size_and_signals(home):
    t = broken(home, RELAY, *sh("printf '> '; trap 'stty size' WINCH; while :; do read x; done"))
    t.resize(20, 60)
    t.sees("20 60").process.terminate()
    assert t.status() == -signal.SIGTERM


@needs("bash")
def test_plain_relay_stops_at_ctrl_z(home):
    home.write("broken", "")
    home.write("run", shlex.join(["exec", *faulty_wrapper(RELAY), *repl()]))
    home.env["PS1"] = "outer$ "
    t = home.start("bash", "--norc", "-i").ready("outer$ ").send("sh run\r")
    t.sees("line editing is off").ends_with(">").send("\x1a").sees("Stopped").ends_with("outer$")
    t.send("fg\r").ends_with("sh run").idle().until(t.is_raw).send("one\r").got("one")


def test_line_typed_before_a_bug_in_setting_up_is_run(home):
    home.write("broken", "")
    t = home.start(*faulty_wrapper("editor.editor:Editor.read_inputrc"), *repl())
    t.send("early\r").got("early")


def test_password_prompt_gets_no_line_of_send_and_shows_no_half_password(home):
    child = sh("printf 'Password> '; exec cat >got")
    t = start(home, RENDERER, "-aPassword>", "--send=opening", *child).send("hun").sees("***")
    home.write("broken", "")
    t.send("t").sees("line editing is off").send("again\r").got("again")
    assert b"hun" not in t.output


def test_plain_relay_obeys_one_shot_and_sigterm_for_sigint(home):
    assert broken(home, EDITOR, "-o", *sh("printf '> '; cat")).send("a\r").status() == 0
    (home.path / "broken").unlink()
    t = broken(home, EDITOR, "-I", *sh("printf '> '; exec cat")).enter("a")
    assert t.send("\x03").status() == -signal.SIGTERM


def test_debug_log_tells_of_the_bug(home):
    broken(home, EDITOR, "--debug-log=log", *repl())
    assert "internal error (KeyError)" in home.read("log")
