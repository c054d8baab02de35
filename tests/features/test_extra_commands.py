"""--send, --clear-on-interrupt, several password prompts, and keys in the newer encodings."""

import signal
from pathlib import Path

import pytest

from rlwrapy.terminal.keycodes import usual_key
from tests.support.terminal import RLWRAPY, linux_only, needs, repl, sh, sink
from tests.support.typist import VI

SHIFT_ENTER = "\x1b[13;2u"
both_modes = pytest.mark.parametrize("inputrc", ["", VI], ids=["emacs", "vi"])


def test_lines_are_sent_at_their_prompts_and_not_remembered(home):
    home.write(".config/rlwrapy/config.toml", 'send = ["a", "b"]')
    t = home.start(RLWRAPY, "-H", "h", "--send", "!!", *repl()).send("c\r")
    t.got("a", "b", "!!", "c").ends_with("> a", "> b", "> !!", "> c", ">")
    assert home.read("h") == "c\n"


def test_line_is_not_sent_to_a_password_prompt(home):
    asks = "stty -echo; printf PIN:; read x; stty echo; echo $x >got; printf '\\n> '; cat >>got"
    home.wrap("--send", "a", *sh(asks), prompt="PIN:").send("12\r").got("12", "a")


@needs("sqlite3")
def test_sqlite3_completes_from_what_was_sent(home):
    t = home.wrap("--send", "create table zebra(a);", "sqlite3", prompt="sqlite>")
    t.ends_with("sqlite> create table zebra(a);", "sqlite>").type("select * from \t").sees(
        "m zebra"
    )


@both_modes
@pytest.mark.parametrize("keys", ["oops", "a\x1b\x1b[13;2ub", "\x12", "\x18r"])
def test_ctrl_c_clears_the_line_and_then_interrupts(home, inputrc, keys):
    home.write("inputrc", inputrc)
    t = home.wrap("--clear-on-interrupt", *repl()).idle().type(keys).send("\x03").shows(">")
    t.send("kept\r").got("kept")
    assert t.send("\x03").status() == -signal.SIGINT


def test_cleared_text_can_be_yanked(home):
    home.wrap("-C", "nc", *sink()).idle().type("oops").send("\x03\x19\r").got("oops")


def test_ctrl_c_at_a_password_prompt_still_interrupts(home):
    t = home.wrap("--clear-on-interrupt", "-aPIN:", *sink("PIN:"), prompt="PIN:").send("12")
    assert t.shows("PIN:**").send("\x03").status() == -signal.SIGINT


def test_each_prompt_that_is_named_hides_its_answer(home):
    asks = "printf Seed:; read a; printf PIN:; read b; printf '> '; cat >got"
    t = home.wrap("-H", "h", "-aSeed:", "-aPIN:", *sh(asks), prompt="Seed:").send("alpha\r")
    t.ends_with("PIN:").send("47\r").ends_with(">").send("plain\r").got("plain")
    assert home.read("h") == "plain\n"
    t.shows("Seed:", "PIN:", "> plain")


@both_modes
@pytest.mark.parametrize("key", [SHIFT_ENTER, "\x1b[13;5u", "\x1b[27;2;13~", "\x1b[13;130:1u"])
def test_modified_enter_breaks_the_line(home, inputrc, key):
    home.write("inputrc", inputrc)
    home.wrap(*repl()).send(f"a{key}b").shows("> a", "b").send("\r").got("a", "b")


@pytest.mark.parametrize("flag", ["--plain", "-a>"])
def test_modified_enter_is_enter_under_plain_and_for_a_password(home, flag):
    home.wrap(flag, *sink()).send("a" + SHIFT_ENTER).got("a")


def test_other_keys_in_those_encodings_do_their_usual_job(home):
    home.write("inputrc", '"\\e[59;5u": "semi"')
    t = home.wrap(*sink()).send("b\x1b[97;5ua\x1b[27;5;59~\x1b[13u").got("asemib")
    assert t.send("\x1b[99;5u").status() == -signal.SIGINT


def test_program_that_reads_keys_gets_them_as_they_came(home):
    t = home.wrap(*sh("stty raw; printf '> '; head -c 8 >got")).send("\x1b[99;5u\n")
    t.got("\x1b[99;5u")


@pytest.mark.parametrize(
    ("spelled", "usual"),
    [
        ("98;3u", "\x1bb"), ("97;2u", "A"), ("49:33;2u", "!"), ("9;2u", "\x1b[Z"), ("27u", "\x1b"),
        ("127;5u", "\b"), ("27;7;104~", "\x1b\b"), ("32;5u", "\0"), ("47;5u", "\x1f"),
        ("57414u", "\r"), ("97;5:3u", ""), ("57441;2u", ""), ("97;9u", ""), ("9999999u", ""),
        ("3;2~", "\x1b[3;2~"), ("27;6;45~", "\x1f"), ("97;69u", "\x01"), ("233u", "é"),
    ],
)  # fmt: skip
def test_usual_key(spelled, usual):
    assert usual_key(b"\x1b[" + spelled.encode()) == usual.encode()


def test_key_that_the_program_makes_a_line_end_goes_to_it_at_once(home):
    t = home.wrap(*sh("stty eol '^]'; printf '> '; head -c 1 >got; echo >>got"))
    t.send("\x1d").got("\x1d")


@linux_only
def test_sqlplus_profile_hides_what_the_program_hides(home):
    wipes = "perl", "-e", '$0 = "wiped"; $| = 1; print "> "; <STDIN>', "scott/tiger"
    t = home.wrap("-C", "sqlplus", *wipes).send("x")
    t.until(lambda: b"tiger" not in Path(f"/proc/{t.process.pid}/cmdline").read_bytes())
