"""The flags and bindable commands that no other file covers."""

import os
import signal
import stat
from pathlib import Path

from tests.support.terminal import RLWRAPY, linux_only, python, sh, sink
from tests.support.typist import END_PASTE, PASTE

RAW_SINK = sh("stty raw -echo; printf '> '; exec cat >got")


def test_one_shot_with_initial_text_replaces_read(home):
    t = home.start(*sh(f"x=$({RLWRAPY} -S 'Pizza? ' -P Marg -o cat); echo $x >got"))
    t.sees("Pizza? Marg").send("herita\r").got("Margherita")
    assert (t.status(), t.lines()) == (0, ["Pizza? Margherita"])


def test_always_readline_edits_for_a_raw_child(home):
    home.wrap("-a", *RAW_SINK).send("b\t\x01a\r").until(lambda: home.read("got") == "ab\t\r")


def test_self_editing_child_gets_controls_quoted(home):
    t = home.wrap("-a", "--self-editing", *RAW_SINK).send("a\tb\r")
    t.until(lambda: home.read("got") == "a\x16\tb\r")


def test_raw_child_that_takes_pastes_gets_controls_in_one(home):
    child = sh(r"stty raw -echo; printf '\033[?2004h> '; exec cat >got")
    home.wrap("-a", "--line-ending=lf", *child).send("a\tb\rc\r").got(
        f"{PASTE}a\tb{END_PASTE}", "c"
    )


@linux_only
def test_no_children_steps_aside_while_the_child_waits_for_its_own(home):
    child = sh("stty raw; sh -c 'printf \"> \"; exec dd bs=1 count=1 of=got 2>/dev/null'; exit 0")
    t = home.wrap("-a", "-N", *child)
    assert (t.send("\x01").status(), home.read("got")) == (0, "\x01")


def test_term_name(home):
    home.start(RLWRAPY, "-t", "vt100", *sh("echo $TERM >got")).got("vt100")


def test_sigint_as_sigterm(home):
    assert home.wrap("-I", *sink()).send("\x03").status() == -signal.SIGTERM


def test_renice_lowers_only_our_priority(home):
    t = home.wrap("-R", *sh("echo $$ >pid; printf '> '; cat"))
    ours, theirs = (
        os.getpriority(os.PRIO_PROCESS, pid) for pid in (t.process.pid, int(home.read("pid")))
    )
    assert ours == min(theirs + 1, 19)


def test_skip_setctty_keeps_the_session_and_still_interrupts(home):
    t = home.wrap("-X", *sh("echo $$ >pid; printf '> '; exec cat >got")).send("b\x01a\r").got("ab")
    assert os.getsid(int(home.read("pid"))) == t.process.pid
    assert t.send("\x03").status() == -signal.SIGINT


def test_polling_notices_raw_mode_without_a_key_or_output(home):
    os.mkfifo(home.path / "go")
    t = home.wrap("-W", *sh("printf '> '; read x <go; stty raw -echo; dd bs=1 count=1 of=got"))
    t.send("a").sees("> a")
    home.write("go", "\n")
    assert (t.status(), home.read("got")) == (0, "a")


@linux_only
def test_mirror_arguments_hides_what_the_child_hides(home):
    t = home.wrap("-U", *sh("printf '> '; exec cat"), "hunter2").send("a\r")
    shown = Path(f"/proc/{t.process.pid}/cmdline")
    t.until(lambda: shown.read_bytes().rstrip(b"\0") == b"rlwrapy\0cat")


def test_log_is_private_and_has_both_sides(home):
    home.wrap("-l", "log", *python("print(input('> ').upper())")).send("ab\r").status()
    assert home.read("log") == "> ab\r\nAB\r\n"
    assert stat.S_IMODE((home.path / "log").stat().st_mode) == 0o600


def test_log_that_cannot_be_written_is_a_warning(home):
    home.wrap("-l", "no/log", *sink()).sees("cannot log to no/log").send("a\r").got("a")


def test_parentheses_blink_by_default_and_respect_quote_characters(home):
    t = home.wrap("-q", '"', *sink()).send("(a 'b)")
    t.until(lambda: b"b)\x1b[6D" in t.output).shows("> (a 'b)", cursor=(0, 8))


def test_multi_line_substitute_is_sent_as_a_newline_and_remembered_as_typed(home):
    home.wrap("-m;;", "-H", "h", *sink()).send("a;;b\r").got("a", "b")
    assert home.read("h") == "a;;b\n"


def test_call_editor_gets_a_private_file_and_the_cursor(home):
    script = 'echo "$1 ${2##*/} $(ls -l "$2" | cut -c1-10) $(cat "$2")" >seen; echo "x\ny" >"$2"'
    home.write("edit", f"#!/bin/sh\n{script}", executable=True)
    (home.path / "t m p").mkdir()
    home.env.update(RLWRAP_EDITOR="./edit %L:%C %F", TMPDIR=str(home.path / "t m p"))
    t = home.wrap("-m", "-M", ".sql", *sink()).send("a \\ bc\x02\x1e").ends_with("> x \\ y")
    t.send("\r").got("x", "y")
    assert home.read("seen") == "2:2 line.sql -rw------- a\nbc\n"
    assert os.listdir(home.path / "t m p") == []


def test_editor_that_fails_leaves_the_line(home):
    home.env["EDITOR"] = "false"
    home.wrap(*sink()).send("ab\x1e").sees("status 1").ends_with("> ab")


def test_direct_keypress_and_prefix(home):
    home.write(
        "inputrc", "C-g: rlwrap-direct-keypress\nC-t: rlwrap-direct-prefix\nC-y: rlwrap-accept-line"
    )
    home.wrap("-a", "--line-ending=lf", *RAW_SINK).send("ab\x07\x14x\x19").got("\x07\x14xab")


def test_inputrc_sees_the_commands_name_and_its_mistakes_are_warned_of(home):
    home.write("inputrc", '$if demo\nC-t: "mine"\n$endif\nC-a: fly')
    t = home.wrap("-C", "demo", *sink(), columns=200).sees("inputrc: line 4: unknown command fly")
    t.send("\x14\r").got("mine")
