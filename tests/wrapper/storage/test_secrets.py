import os
import re

import pytest

from tests.support.terminal import linux_only, python, sh
from tests.support.typist import END_PASTE, PASTE, UP

REST = 'echo "$x" >secret; printf "\\n> "; exec cat >got'
ECHO_OFF = 'stty -echo; printf "Password: "; read -r x; stty echo; ' + REST
ECHO_ON = 'printf "Password:\\n"; read -r x; ' + REST
RAW = 'stty -icanon; printf "Password: "; read -r x; stty icanon; ' + REST
SPY = """
def setup(session):
    def spy(text):
        print(text, file=open("spied", "a"), flush=True)
        return text
    for add in session.on_input, session.on_output, session.on_history:
        add(spy)
    session.editor.hooks.redisplay.append(lambda editor, view: spy(view.text))
"""


def files_holding(home, text):
    files = (path for path in home.path.rglob("*") if path.is_file())
    return [path.name for path in files if text.encode() in path.read_bytes()]


@pytest.mark.parametrize(
    ("flags", "script"),
    [([], ECHO_OFF), (["-a"], ECHO_OFF), (["-aPassword:"], ECHO_ON), (["-aPassword:"], RAW)],
)
def test_secret_is_masked_and_goes_nowhere_but_to_the_child(home, flags, script):
    home.write("h", "earlier\n")
    home.write("spy.py", SPY)
    watchers = ["-H", "h", "-r", "-l", "log", "--plugin", "spy.py"]
    t = home.wrap(*flags, *watchers, *sh(script), prompt="Password:")
    t.send("hunter2\x15!! hunter2").sees("*" * 10).send("\r").ends_with(">")
    t.send(f"\x19hunt\t\r{UP}{UP}\r").got("hunt", "earlier").send("\x04").status()
    assert home.read("secret") == "!! hunter2\n"
    assert files_holding(home, "hunter2") == ["secret"]
    assert b"hunter2" not in t.output
    assert "*" not in "".join(t.lines())


def test_secret_is_not_recorded_in_a_keyboard_macro(home):
    t = home.wrap(*sh("printf '> '; read x; " + ECHO_OFF)).send("\x18(a\r").sees("Password:")
    t.send("hunter2\r").ends_with(">").send("\x18)\x18e").got("a")
    assert b"hunter2" not in t.output


def test_secret_typed_before_echo_goes_off_is_not_remembered(home):
    os.mkfifo(home.path / "go")
    t = home.wrap("-H", "h", *sh("printf '> '; read x <go; " + ECHO_OFF)).send("hun").sees("hun")
    home.write("go", "\n")
    t.shows("> Password: ***").send("ter2\r").got("hunter2", name="secret")
    assert files_holding(home, "hun") == ["secret"]


def test_half_a_secret_stays_masked_when_echo_comes_back(home):
    os.mkfifo(home.path / "go")
    script = "stty -echo; printf 'P: '; read x <go; stty echo; printf 'late> '; cat >got"
    t = home.wrap(*sh(script), prompt="P:").send("hun").sees("***")
    home.write("go", "\n")
    t.shows("P: late> ***")


def test_always_echo_shows_input_although_echo_is_off(home):
    t = home.wrap("-E", *sh(ECHO_OFF), prompt="Password:").send("seen\r")
    t.shows("Password: seen", "", ">")


@pytest.mark.parametrize(
    "wait",
    [
        "read x <go",
        "printf 'wait... '; read x <go",
        "python3 -c 'import os, select; select.select([os.open(\"go\", os.O_RDWR)], [], [])'",
    ],
)
@pytest.mark.parametrize("paste", ["me\rhunter2\rnext\r", f"{PASTE}me\rhunter2\rnext{END_PASTE}\r"])
def test_secret_pasted_behind_a_slow_step_is_typed_ahead_and_is_in_no_file(home, paste, wait):
    os.mkfifo(home.path / "go")
    child = sh(f"printf '> '; read x; {wait}; {ECHO_OFF}")
    t = home.wrap("-H", "h", "-l", "log", *child).send(paste)
    t.until(lambda: re.search(rb"(?s)hunter2\r\n.*next\r\n", t.output.rpartition(b"me\r\n")[2]))
    home.write("go", "\n")
    t.got("next").type("typed\r").got("next", "typed").send("\x04").status()
    assert (home.read("secret"), files_holding(home, "hunter2")) == ("hunter2\n", ["secret"])
    assert home.read("h").endswith("typed\n")


def test_secret_pasted_to_a_child_that_always_watches_its_input_is_in_no_file(home):
    child = sh(f"cat | {{ printf '> '; read x; read y; {ECHO_ON.replace('read -r x', 'x=$y')}; }}")
    t = home.wrap("-H", "h", "-l", "log", *child).send("me\rhunter2\r")
    t.got("hunter2", name="secret").send("\x04").status()
    assert files_holding(home, "hunter2") == ["secret"]


def test_text_typed_before_getpass_is_thrown_away_as_on_a_bare_terminal(home):
    os.mkfifo(home.path / "go")
    source = "import getpass; print('> '); open('go').read(); print(getpass.getpass() + '!')"
    t = home.wrap(*python(source)).send("early").sees("early")
    home.write("go", "")
    t.ends_with("Password:").send("late\r").ends_with("late!")


def test_ctrl_c_does_not_print_half_a_secret(home):
    t = home.wrap(*sh(ECHO_OFF), prompt="Password:").send("hunt").sees("****").send("\x03")
    t.status()
    assert b"hunt" not in t.output


def test_one_line_pasted_without_marks_ahead_of_a_password_prompt_is_in_no_file(home):
    os.mkfifo(home.path / "go")
    script = f"printf '> '; read a; printf '> '; read a; read b <go; {ECHO_OFF}"
    t = home.wrap("-H", "h", *sh(script)).enter("first").ends_with(">").enter("second").idle()
    t.enter("hunter2").type("x").type("\r").got("first", "second", "x", name="h")
    home.write("go", "\n")
    t.got("x").sees("entry not saved").send("\x04").status()
    assert files_holding(home, "hunter2") == ["secret"]


@pytest.mark.parametrize("keys", ["{}\r", PASTE + "select 1;\r{}\rselect 2;" + END_PASTE + "\r"])
def test_statement_with_a_password_is_not_in_the_log(home, keys):
    script = "printf '> '; while read -r a; do printf '\\033[1m%s\\033[0m\\n' \"$a\"; done"
    t = home.wrap("-C", "sqlite3", "-l", "log", *sh(script))
    t.send(keys.format("pragma key='hunter2';")).sees("hunter2").enter("done;").send(
        "\x04"
    ).status()
    assert (files_holding(home, "hunter2"), "done;" in home.read("log")) == ([], True)


@linux_only
def test_line_on_probation_stays_out_of_the_log_if_the_terminal_goes(home):
    watcher = """import os, select, threading
threading.Thread(target=threading.Event().wait, daemon=True).start()
print("> ", end="", flush=True)
while select.select([0], [], []):
    open("got", "ab", 0).write(os.read(0, 99))"""
    t = home.wrap("-l", "log", *python(watcher)).send("login\rhunter2\r").got("login", "hunter2")
    t.sees("hunter2").hang_up()
    t.until(lambda: t.process.poll() is not None)
    assert files_holding(home, "hunter2") == ["got"]
