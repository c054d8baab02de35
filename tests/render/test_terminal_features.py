"""These tests check the terminal queries, the modes we turn on, and that all are restored."""

import base64
import os
import re
import signal
import sys

import pytest

from rlwrapy import Editor
from rlwrapy.render import styles
from rlwrapy.render.display import Display
from rlwrapy.render.layout import Frame, Row
from rlwrapy.render.painter import Painter
from rlwrapy.render.terminal_features import TerminalFeatures
from rlwrapy.terminal.capabilities import TerminalAnswers
from rlwrapy.terminal.keycodes import usual_key
from tests.support.terminal import RLWRAPY, linux_only, python, repl, sh, sink

# This is our last query, which every terminal answers. The replies of three terminals follow it.
FENCE = b"\x1b[c"
KITTY = "\x1bP>|kitty(0.26.5)\x1b\\\x1b[>1;4000;26c\x1b[?62;c"
XTERM = "\x1b]11;rgb:ffff/ffff/ffff\x1b\\\x1bP>|XTerm(379)\x1b\\\x1b[>41;379;0c\x1b[?64;1c"
VTE = "\x1b[>65;7006;1c\x1b[?65;1;9c"
ON = b"\x1b[>5u"
OFF = b"\x1b[<u"


def answered(home, answers, *arguments, prompt=">"):
    """Start rlwrapy, wait for its terminal queries, and reply with `answers`."""
    t = home.wrap(*arguments, prompt=prompt, emulate=False)
    return t.until(lambda: FENCE in t.output).send(answers)


def in_kitty(home, *arguments):
    home.env["TERM"] = "xterm-kitty"
    return answered(home, KITTY, *arguments)


def is_on(t, on=ON, off=OFF):
    """Return True if the output has turned a key mode on more often than off."""
    return t.output.count(on) > t.output.count(off)


def marks(t):
    """Return the output with each prompt mark as its letter in brackets, and no other codes."""
    text = re.sub(r"\x1b\]133;(.)[^\a]*\a", r"[\1]", t.output.decode())
    return re.sub(r"\x1b(\[[^a-zA-Z]*.|\].*?\x1b\\)|\r", "", text)


@pytest.mark.parametrize(
    ("environ", "answers", "on", "off", "key"),
    [
        ({"TERM": "xterm-kitty"}, KITTY, ON, OFF, "\x1b[13;2u"),
        ({}, XTERM, b"\x1b[>4;1m", b"\x1b[>4m", "\x1b[27;2;13~"),
        ({"SSH_CONNECTION": "far"}, XTERM, b"\x1b[>4;1m", b"\x1b[>4m", "\x1b[27;2;13~"),
    ],
)
def test_shift_enter_is_asked_for_until_the_line_goes(home, environ, answers, on, off, key):
    home.env.update(environ)
    t = answered(home, answers, *sink()).type("one")
    t.until(lambda: is_on(t, on, off)).send(key).type("two\r").got("one", "two")
    t.until(lambda: not is_on(t, on, off))
    assert t.output.count(FENCE) == 1


def with_all_features(editor, may_be_reading):
    answers = TerminalAnswers()
    display = Display(editor, (24, 80), answers)
    switches = {"is_on": True, "has_marks": True, "has_keys": True}
    return display, TerminalFeatures(display, answers, may_be_reading, **switches)


def codes_at_a_prompt(environ, answers, text):
    """Return all that is written to a terminal that gives these answers."""
    editor = Editor(environ=environ)
    editor.line.text = text
    display, features = with_all_features(editor, may_be_reading=lambda: True)
    for now in 0, 1:
        features.update(now, is_editing=True, is_at_prompt=True, is_child_waiting=False)
    for reply in re.split(r"(?=\x1b[][P])", answers):
        features.take_reply(reply.encode(), 1, is_child_waiting=False)
    features.update(2, is_editing=True, is_at_prompt=True, is_child_waiting=False)
    return display.take_drawing().data


@pytest.mark.parametrize(
    ("environ", "answers", "text", "is_wanted"),
    [
        ({}, KITTY, "a", True),
        ({}, KITTY, "", False),
        ({}, "", "a", False),
        ({}, "\x1bP>|libvterm(0.3)\x1b\\\x1b[?1;2c", "a", False),  # This is vim inside kitty.
        ({"SSH_CONNECTION": "far"}, KITTY, "a", False),
        ({"SSH_TTY": "/dev/pts/1"}, KITTY, "a", False),
        ({"SUDO_USER": "me"}, KITTY, "a", False),
        ({"container": "podman"}, KITTY, "a", False),
        ({"TERM": "xterm"}, KITTY, "a", False),  # This is what docker exec sets.
    ],
)
def test_kittys_keys_are_on_only_for_a_line_with_text_and_with_no_sign_of_a_link(
    environ, answers, text, is_wanted
):
    codes = codes_at_a_prompt({"TERM": "xterm-kitty", **environ}, answers, text)
    assert (ON in codes) is is_wanted


@pytest.mark.parametrize("term", ["st-256color", "xterm-256color"])
def test_st_gets_no_code_that_it_takes_for_restoring_the_cursor(term):
    codes = codes_at_a_prompt({"TERM": term}, "\x1b[?6c", "a")
    assert FENCE in codes
    assert not re.search(rb"\x1b\[[^a-zA-Z]*[su]", codes)


def test_very_long_reply_or_key_is_passed_over():
    digits = b"1" * 1_000_000
    assert not TerminalAnswers().take(b"\x1b[>1;" + digits + b"x")
    assert usual_key(b"\x1b[1;" + digits + b"A").endswith(b"1A")


def test_key_mode_is_off_for_a_password_and_a_late_key_is_as_the_child_expects(home):
    script = """printf '> '; read a; stty -echo; printf 'Key: '; read b
        stty raw; printf raw; dd bs=1 count=1 of=got 2>&-; echo >>got"""
    t = in_kitty(home, *sh(script)).type("a")
    t.until(lambda: is_on(t)).send("\r").ready("Key:").type("secret")
    assert not is_on(t)
    t.send("\r").ready("raw").send("\x1b[97;5u").got("\x01")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGABRT])
def test_key_mode_is_off_for_an_editor_and_at_any_exit(home, number):
    os.mkfifo(home.path / "go")
    home.env["EDITOR"] = "echo editing; cat go #"
    t = in_kitty(home, *sink()).type("a")
    t.until(lambda: is_on(t)).send("\x1b[54;5u").until(lambda: b"editing" in t.output)
    assert not is_on(t)
    home.write("go", "")
    t.until(lambda: is_on(t)).process.send_signal(number)
    assert (t.status(), is_on(t), t.is_restored()) == (-number, False, True)


@pytest.mark.parametrize(("reads_at", "is_asked"), [(0.3, True), (60, False)])
def test_child_that_is_slow_to_read_after_its_prompt_is_looked_at_for_a_while(reads_at, is_asked):
    now = 0
    editor = Editor(environ={"TERM": "xterm"})
    display, features = with_all_features(editor, may_be_reading=lambda: now >= reads_at)
    while now is not None:
        features.update(now, is_editing=True, is_at_prompt=True, is_child_waiting=False)
        now = features.deadline
    assert (FENCE in display.take_drawing().data) is is_asked


def test_our_flags_are_popped_before_the_alternate_screen_is_left(home):
    home.env["EDITOR"] = "true"
    t = in_kitty(home, *sink("\x1b[?1049h> ")).type("a")
    t.until(lambda: is_on(t)).send("\x1b[54;5u").until(lambda: b"\x1b[?1049l" in t.output)
    assert OFF in t.output.partition(b"\x1b[?1049l")[0]


def test_ctrl_c_still_interrupts(home):
    t = in_kitty(home, *sink()).type("a")
    assert t.until(lambda: is_on(t)).send("\x1b[99;5u").status() == -signal.SIGINT


def test_modes_of_a_child_that_is_killed_are_undone(home):
    t = home.start(
        RLWRAPY, *sh(r"printf '\033[?1049h\033[?25l\033[>1u'; kill -9 $$"), emulate=False
    )
    t.status()
    assert b"\x1b[<u\x1b[?1049l\x1b[?25h" in t.output


@pytest.mark.parametrize(
    ("key", "usual"),
    [
        ("\x1b[1094::119;5u", "\x17"),  # This is Ctrl-W on a Russian layout.
        ("\x1b[1094::119u", "ц"),
        ("\x1b[1;129A", "\x1b[A"),  # Num Lock is on.
        ("\x1b[1;133C", "\x1b[1;5C"),
        ("\x1b[3;129~", "\x1b[3~"),
        ("\x1b[P", "\x1bOP"),
        ("\x1b[R", "\x1bOR"),
        ("\x1b[13~", "\x1bOR"),
        ("\x1b[57419u", "\x1b[A"),  # This is Up on the keypad.
    ],
)
def test_kittys_spellings(key, usual):
    assert usual_key(key.encode()).decode() == usual


@pytest.mark.parametrize(
    ("flags", "term"), [(["--plain"], "xterm-kitty"), ([], "eterm-color"), ([], "linux")]
)
def test_nothing_is_asked_or_marked(home, flags, term):
    home.env["TERM"] = term
    home.write("inputrc", "set editing-mode vi")
    t = home.wrap(*flags, *repl(), emulate=False).type("a\r").got("a").send("\x04")
    t.status()
    assert not re.search(rb"\x1b\]|\x1b\[[^a-zA-Z]*[cqu]", t.output)


def test_answer_that_comes_as_the_command_ends_is_not_left_for_the_shell(home):
    script = f"{RLWRAPY} sh -c 'printf \"> \"; read a; echo bye'; printf shell; exec cat >got"
    home.env["SSH_CONNECTION"] = "far"
    t = home.start(*sh(script), emulate=False).ready()
    t.until(lambda: FENCE in t.output).send("\r").until(lambda: b"\x1b[?2004l" in t.output)
    can_give_back = os.geteuid() == 0 and sys.platform == "linux"
    t.send(("ahead\r" if can_give_back else "") + KITTY).until(lambda: b"shell" in t.output)
    t.send("next\n").got(*["ahead", "next"] if can_give_back else ["next"])


@linux_only
def test_command_that_is_at_work_has_nothing_asked(home):
    child = sh("printf 'working... '; sleep 0.2; echo done; exec sleep 60")
    t = home.wrap(*child, prompt="done", emulate=False)
    assert FENCE not in t.output


def test_click_in_kitty_passes_over_the_margins(home):
    t = in_kitty(home, "--continue=sqlite3", *sink("\x1b]133;A\adb> "))
    t.type("abcd\ref").send("\x1b[D" * (2 + 4 + 1 + 2))
    t.until(lambda: b"\x1b[1A" in t.output).type("X").send("\n").got("abXcd", "ef")


def test_child_gets_the_answer_to_its_own_question_and_none_of_ours(home):
    child = r"""import os, tty
input("> "); tty.setraw(0); os.write(1, b"\x1b[cmine")
open("got", "wb").write(os.read(0, 99) + b"\n")"""
    t = home.wrap(*python(child), emulate=False)
    t.until(lambda: FENCE in t.output).send("\r").until(lambda: b"mine" in t.output)
    t.send(VTE + "\x1b[?1;2c").got("\x1b[?1;2c")


ECHOES = "while printf '> '; read a; do echo \"$a!\"; done"


def test_prompt_is_marked_only_with_its_entry_and_its_output(home):
    t = answered(home, VTE, *sh(ECHOES)).type("a")
    assert "[A]" not in marks(t)
    t.send("\r").until(lambda: marks(t).endswith("[A]> [B]a\n[C]a!\n> [D]")).type("b")
    assert marks(t).count("[A]") == 1


def test_output_starts_after_the_first_line_of_an_entry(home):
    t = answered(home, VTE, *sink()).type("a").send("\x18\r").type("b\r").got("a", "b")
    t.until(lambda: "[A]> [B]a\n[C]" in marks(t))


def test_output_is_marked_when_no_newline_is_echoed(home):
    script = "stty raw -echo; printf '> '; dd bs=1 count=1 >got 2>&-; printf working; cat >got"
    t = answered(home, VTE, "-a", *sh(script)).type("a\r")
    t.until(lambda: re.search(r"(?s)\[A\].*\[C\]", marks(t)))


@pytest.mark.parametrize(
    ("answers", "flags", "prompt"),
    [("", [], "> "), (VTE, ["--no-prompt-marks"], "> "), (VTE, [], "\x1b]133;A\a> ")],
)
def test_no_marks_in_silence_or_when_turned_off_or_for_a_child_with_its_own(
    home, answers, flags, prompt
):
    t = answered(home, answers, *flags, *repl(prompt)).type("a\r").got("a").type("b")
    assert b"133;B" not in t.output


def test_key_copies_the_entry_but_no_secret(home):
    script = "printf '> '; read a; read b; stty -echo; printf 'Key: '; read c"
    t = home.wrap(*sh(script)).type("é").send("\x18\r").type("b").send("\x18c").sees("clipboard")
    t.send("\r").sees("Key:").type("secret").send("\x18c\r").status()
    assert re.findall(rb"\x1b\]52;c;(.*?)\a", t.output) == [base64.b64encode("é\nb".encode())]


@pytest.mark.parametrize(
    ("inputrc", "wanted"),
    [("", "62460"), ("set show-mode-in-prompt on\nset vi-ins-mode-string \\1\\e[5 q\\2", "50")],
)
def test_cursor_shows_vis_mode_and_is_put_back(home, inputrc, wanted):
    def shapes():
        return re.sub(r"(.)\1+", r"\1", b"".join(re.findall(rb"\x1b\[(\d) q", t.output)).decode())

    home.write("inputrc", "set editing-mode vi\nset keyseq-timeout 1\n" + inputrc)
    t = answered(home, VTE, *sink()).type("ab")
    for key in "\x1bR\x03":
        t.until(shapes)
        before = shapes()
        t.send(key).until(lambda before=before: inputrc or shapes() != before)
    t.status()
    assert shapes() == wanted


@pytest.mark.parametrize(
    ("environ", "answers", "wanted"),
    [
        ({"TERM": "xterm"}, "", "2;4"),
        ({"TERM": "xterm"}, XTERM, "38;5;244"),
        ({"TERM": "xterm-256color"}, "", "38;5;244"),
        ({"TERM": "xterm-256color"}, VTE, "2"),
        ({"TERM": "xterm-256color", "NO_COLOR": "1"}, "", "2;4"),
        ({"TERM": "xterm-256color", "VIM_TERMINAL": "900"}, "", "2;4"),
        ({"TERM": "xterm-kitty"}, "\x1b]11;rgb:ff/ff/ff\a", "38;5;244"),
    ],
)
def test_suggestion_can_be_told_from_typed_text(environ, answers, wanted):
    known = TerminalAnswers()
    for reply in re.split(r"(?=\x1b[][P])", answers):
        known.take(reply.encode())
    assert styles.Styles(environ, known).unsent == f"\x1b[{wanted}m"


def test_colours_are_darker_on_a_light_background(home):
    t = answered(home, XTERM, "--highlight=sql", *sink()).type("42")
    t.until(lambda: b"\x1b[34m42" in t.output)


def test_moving_in_a_menu_writes_two_cells_and_no_style_is_on_when_it_scrolls():
    def menu(selected):
        spans = tuple((styles.SELECTED if n == selected else "", f"name{n} ") for n in range(5))
        return Frame([Row(), Row(spans, 30), Row((("", "more"),), 4)])

    painter = Painter(80, Frame())
    assert "\x1b[7mname4 \x1b[0m\r\n" in painter.paint(menu(4))
    assert re.findall(r"name\d|more", painter.paint(menu(1))) == ["name1", "name4"]


def test_hint_about_single_keys_waits_for_a_fresh_prompt(home):
    child = r"""import os, tty
tty.setraw(0); os.write(1, b"> ")
while key := os.read(0, 1):
    os.write(1, {b"\r": b"\r\n  ", b")": b")\r\n> "}.get(key, key))"""
    t = home.wrap("-C", "x", *python(child), columns=120).type("(f\r1").shows("> (f", "  1")
    t.send(")").sees("reads single keys").ends_with(">")
