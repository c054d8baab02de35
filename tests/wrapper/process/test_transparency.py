"""The child cannot tell that it is wrapped, and the terminal is always given back."""

import os
import signal
import subprocess
import sys
import termios

import pytest

from tests.support.terminal import (
    RLWRAPY,
    job_control_shell,
    linux_only,
    needs,
    python,
    repl,
    sh,
    sink,
)
from tests.support.typist import END_PASTE, PASTE


@pytest.mark.parametrize(
    ("script", "status"), [("exit 7", 7), ("kill -USR1 $$", -signal.SIGUSR1), ("kill -9 $$", -9)]
)
def test_status_is_the_childs(home, script, status):
    t = home.start(RLWRAPY, *sh(script))
    assert (t.status(), t.is_restored()) == (status, True)


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("no-such", 127, "rlwrapy: no-such: command not found"),
        ("./text", 126, "rlwrapy: ./text: Permission denied"),
        ("\x1b[2J", 127, "rlwrapy: ^[[2J: command not found"),
    ],
)
def test_unusable_command(home, command, status, message):
    home.write("text", "x")
    t = home.start(RLWRAPY, command)
    assert (t.status(), t.lines()) == (status, [message])
    piped = home.run(command)
    assert (piped.returncode, piped.stderr) == (status, message + "\n")


def test_script_without_an_interpreter_line_runs(home):
    home.write("script", "echo ran $1", executable=True)
    assert home.start(RLWRAPY, "./script", "it").sees("ran it").status() == 0


def test_piped_input_runs_the_command_bare(home):
    done = home.run("-S", "unused", "cat", input=b"a\xff\n!!\n", text=False)
    assert (done.stdout, done.stderr) == (b"a\xff\n!!\n", b"")


def test_dumb_terminal_inside_emacs_runs_the_command_bare(home):
    home.env.update(INSIDE_EMACS="29,comint", TERM="dumb")
    t = home.start(RLWRAPY, *sh("echo $$"))
    assert (t.status(), t.lines()) == (0, [str(t.process.pid)])


def test_redirections_and_extra_descriptors(home):
    home.write("three", "out\n")
    t = home.start(*sh(f"{RLWRAPY} sh -c 'cat <&3; echo err >&2; read x; echo $x' 3<three >o 2>e"))
    t.until(t.is_raw).send("b\x01a\r")
    assert (t.status(), home.read("o"), home.read("e"), t.lines()) == (
        0,
        "out\nab\n",
        "err\n",
        ["ab"],
    )


@linux_only
@pytest.mark.parametrize(
    "prelude", ["", "export LC_CTYPE=C;", "trap '' HUP INT CHLD;", "exec 2>&-;"]
)
def test_child_inherits_what_it_would_have(home, prelude):
    home.env["LANG"] = "C"
    home.write("probe", "env; grep -E 'Sig(Ign|Blk)' /proc/self/status; ls /proc/self/fd; stty -a")
    probe = "sh -c 'echo $0; . ./probe' >"
    assert home.start(*sh(f"{prelude} exec {RLWRAPY} {probe} wrapped")).status() == 0
    assert home.start(*sh(f"{prelude} exec {probe} bare")).status() == 0
    assert home.read("wrapped") == home.read("bare") != ""


def test_output_is_whole_when_the_child_exits_at_once(home):
    t = home.start(RLWRAPY, "seq", "50000", emulate=False)
    assert t.status() == 0
    assert b"".join(b"%d\r\n" % n for n in range(1, 50001)) in t.output


@pytest.mark.parametrize("length", [4094, 4095, 4096, 8190, 50_000])
@pytest.mark.parametrize("child", [sink, repl])
def test_long_line_arrives_whole(home, child, length):
    line = ("0123456789" * 5000)[:length]
    home.wrap(*child(), emulate=False).send(f"{PASTE}{line}{END_PASTE}\rnext\r").got(line, "next")


def test_control_characters_and_foreign_bytes_arrive_as_entered(home):
    controls = bytes(code for code in [*range(32), 127] if code != 10)
    keys = b"".join(b"\x16%c" % code for code in controls) + b"\xff\xe9\r"
    home.wrap(*sink()).send(keys).got(controls.decode() + "\udcff\udce9")


def test_signal_keys_in_a_paste_are_text(home):
    home.wrap(*sink()).send(f"{PASTE}a\x03\x1a\x1cb{END_PASTE}\r").got("a\x03\x1a\x1cb")


def test_ctrl_c_gets_out_of_a_paste_that_never_ends(home):
    t = home.wrap(*sink()).send(f"ab{PASTE}cd").sees("> ab")
    t.until(lambda: t.send("\x03").pump(0.02) and t.process.wait(20))
    assert t.status() == -signal.SIGINT


def test_many_pasted_lines_arrive_in_order(home):
    lines = [f"line {number}" for number in range(1500)]
    home.wrap(*sink(), emulate=False).send("\r".join(lines) + "\r").got(*lines)


def test_ctrl_c_discards_the_line_and_leaves_it_on_screen(home):
    source = """
while True:
    try: print(input('> '), file=open('got', 'a'), flush=True)
    except KeyboardInterrupt: print()"""
    t = home.wrap(*python(source)).send("gone").sees("> gone").send("\x03")
    t.shows("> gone^C", ">").send("kept\r").got("kept")


def test_ctrl_c_reaches_a_child_that_never_reads(home):
    t = home.wrap(*sh("printf '> '; exec sleep 60"), emulate=False)
    t.send(("x" * 99 + "\r") * 2000).send("\x03")
    assert t.status() == -signal.SIGINT


def test_flood_arrives_whole_and_in_order(home):
    t = home.wrap(*sh("printf '> '; read x; seq 200000; read x"), emulate=False).send("\r")
    t.until(lambda: b"\n200000\r\n" in t.output[-200:])
    assert b"".join(b"%d\r\n" % number for number in range(1, 200_001)) in t.output


def test_ctrl_c_stops_a_flood_that_the_terminal_does_not_take(home):
    t = home.wrap(*sh("printf '> '; exec yes"), emulate=False)
    os.write(t.master, b"\x03")
    assert t.process.wait(20) == -signal.SIGINT
    assert termios.tcgetattr(t.slave) == t.modes_before


def test_ctrl_c_also_interrupts_the_script_that_we_are_part_of(home):
    t = home.start(*sh(f"trap 'echo hit >got' INT; {RLWRAPY} -S '> ' cat")).ready()
    t.send("\x03").got("hit")


def test_childs_own_interrupt_key_is_obeyed(home):
    t = home.wrap(*sh("stty intr '^G'; printf '> '; exec cat")).send("\x03\x07")
    assert t.status() == -signal.SIGINT


@pytest.mark.parametrize("name", ["HUP", "INT", "QUIT", "TERM", "USR1", "USR2"])
def test_signals_are_forwarded(home, name):
    t = home.wrap(*sink()).send("half").sees("half")
    t.process.send_signal(number := signal.Signals[f"SIG{name}"])
    assert (t.status(), t.is_restored(), t.lines()) == (-number, True, ["> half"])


def test_resize_is_forwarded(home):
    t = home.wrap(*sh("printf '> '; read x; stty size >got"))
    t.resize(31, 57)
    t.send("\r").got("31 57")


@needs("bash")
def test_ctrl_z_and_fg_return_to_the_same_spot(home):
    t = job_control_shell(home, """sh -c 'printf "in: "; exec cat >got'""").ends_with("in:")
    t.send("helo\x02").ends_with("in: helo").send("\x1a").sees("Stopped").ends_with("outer$")
    t.send("fg\r").ends_with("in: helo").send("l\r").got("hello")


@needs("bash")
def test_child_that_stops_itself_stops_the_job(home):
    t = job_control_shell(home, "sh -c 'kill -STOP $$; echo on >got'").sees("Stopped")
    t.ends_with("outer$").send("fg\r").got("on")


@needs("dash")
def test_ctrl_z_goes_to_the_job_of_a_wrapped_shell(home):
    home.env["PS1"] = "> "
    t = home.wrap("dash").send("sh -c 'echo started; exec cat'\r").ends_with("started")
    t.send("\x1a").sees("Stopped").ends_with(">")


def test_raw_mode_passes_keys_through_with_one_hint(home):
    t = home.wrap(*sh("stty raw -echo; printf '> '; dd bs=1 count=5 of=got 2>/dev/null"))
    assert t.send("\x01\x03\r\t\r").status() == 0
    assert (home.read("got"), t.output.count(b"-a edits anyway")) == ("\x01\x03\r\t\r", 1)


def test_hint_can_be_silenced(home):
    t = home.wrap("-n", *sh("stty raw -echo; printf '> '; dd bs=1 count=1 >/dev/null 2>&1"))
    assert (t.send("\r").status(), t.lines()) == (0, [">"])


def test_text_typed_ahead_goes_to_a_child_that_turns_raw(home):
    os.mkfifo(home.path / "go")
    t = home.wrap(*sh("printf '> '; read x <go; stty raw; echo; dd bs=1 count=2 of=got"))
    t.send("ab").sees("> ab")
    home.write("go", "\n")
    assert (t.status(), home.read("got")) == (0, "ab")


def test_terminal_without_a_size(home):
    home.wrap(*sink(), rows=0, columns=0, emulate=False).send("b\x01a\r").got("ab")


def test_dumb_terminal(home):
    home.env["TERM"] = "dumb"
    t = home.wrap(*sink()).send("b").sees("> b").send("\x01a").shows("> ab", cursor=(0, 3))
    t.send("\r").got("ab")
    assert b"\x1b" not in t.output


def test_erase_and_kill_keys_from_stty(home):
    t = home.wrap(*sink(), keys={termios.VERASE: b"#", termios.VKILL: b"@"})
    t.send("gone@abx#c\r").got("abc")


def test_terminal_vanishing_hangs_the_child_up_and_keeps_history(home):
    t = home.wrap("-H", "h", *sink()).send("one\r").got("one")
    t.hang_up()
    assert (t.status(), home.read("h")) == (-signal.SIGHUP, "one\n")


@pytest.mark.skipif(sys.platform != "linux", reason="they are Linux's")
@pytest.mark.parametrize("name", ["SIGIO", "SIGPWR", "SIGRTMIN"])
def test_rare_signal_ends_the_child_and_leaves_the_terminal_sane(home, name):
    t = home.wrap(*sink())
    t.process.send_signal(number := getattr(signal, name))
    assert (t.status(), t.is_restored()) == (-number, True)


def test_child_that_closes_its_tty_is_waited_for(home):
    os.mkfifo(home.path / "go")
    t = home.wrap(*sh("printf '> '; exec <&- >&- 2>&-; read x <go; exit 3"))
    home.write("go", "\n")
    assert t.status() == 3


def test_grandchild_holding_the_tty_is_not_waited_for(home):
    t = home.start(RLWRAPY, *sh("trap '' HUP; sleep 60 & echo $! >pid; exit 4"))
    assert t.status() == 4
    os.kill(int(home.read("pid")), signal.SIGKILL)


def wrapped_after(home, patch):
    source = f"from rlwrapy.wrapper.main import main\n{patch}\nmain()"
    return home.start(*python(source), *sink()).ready()


def test_lines_and_end_of_file_typed_before_we_have_started_arrive(home):
    t = home.start(RLWRAPY, *sink()).send("a\r\x04")
    assert (t.status(), home.read("got")) == (0, "a\n")


@needs("bash")
def test_job_started_in_the_background_works_after_fg(home):
    t = job_control_shell(home, """sh -c 'printf "in: "; exec cat >got' & wait""").sees("Stopped")
    t.ends_with("outer$").send("fg\r").ends_with("in:").send("b\x01a\r").got("ab")


@needs("bash")
def test_job_in_the_background_does_not_get_the_modes_of_the_shells_editor(home):
    os.mkfifo(home.path / "go")
    home.write("child", "printf 'in: '; exec cat >got")
    t = job_control_shell(home, "-v; set -o emacs").sees("drop-in").ends_with("outer$")
    t.send(f"{{ read x <go; exec {RLWRAPY} sh child; }} &\r").sees("[1]").ends_with("outer$")
    t.until(t.is_raw).home.write("go", "\n")
    t.until(lambda: (home.path / "got").exists()).send("fg\r").ends_with("in:")
    t.send("b\x01a\r").got("ab")


def test_module_runs_in_a_folder_that_shadows_the_standard_library(home):
    home.write("signal.py", "raise SystemExit('shadowed')")
    done = subprocess.run(
        [sys.executable, "-m", "rlwrapy", "-v"], cwd=home.path, capture_output=True
    )
    assert done.stdout.startswith(b"rlwrapy ")


@needs("bash")
@pytest.mark.parametrize("first", ["", "bg; wait; "])
def test_stopped_job_can_be_killed(home, first):
    home.write("child", "trap 'echo terminated >got; exit' TERM; printf 'in: '; read x")
    t = job_control_shell(home, "sh child").ends_with("in:").send("\x1a").sees("Stopped")
    t.ends_with("outer$").send(first + "kill %1\r").got("terminated")


def test_starts_with_no_home_and_keeps_history_in_memory(home):
    source = "import pwd, os; pwd.getpwuid = {}.__getitem__; del os.environ['HOME']"
    t = wrapped_after(home, source).type("a\r").send("\x1b[A\r").got("a", "a")
    assert sorted(os.listdir(home.path)) == ["got", "inputrc"]
    t.shows("> a", "a")


@pytest.mark.skipif(os.geteuid() != 0, reason="needs root")
def test_root_in_anothers_home_leaves_all_to_its_owner(home):
    os.chown(home.path, 54321, 54321)
    home.wrap("-l", "log", *sh("printf '> '; read x")).send("a\r").status()
    made = [path for path in home.path.rglob("*") if path.name != "inputrc"]
    assert len(made) == 5 and {path.stat().st_uid for path in made} == {54321}


@linux_only
def test_starts_with_little_address_space(home):
    t = home.start(*sh('ulimit -v 200000; exec "$@"'), "-", RLWRAPY, *sink())
    t.ready().send("b\x01a\r").got("ab")


def test_starts_with_many_descriptors_open(home):
    source = """import os, resource
resource.setrlimit(resource.RLIMIT_NOFILE, (2048, 2048))
for fd in range(3, 1100): os.dup2(0, fd)"""
    wrapped_after(home, source).send("a\tb\rc\r").got("a\tb", "c")


def test_python_variables_are_the_childs_alone(home):
    for name in "typing", "signal", "platformdirs", "termios":
        home.write(f"lib/{name}.py", "raise SystemExit('the wrong module')")
    meant = {"PYTHONPATH": "lib", "PYTHONINSPECT": "1", "PYTHONWARNINGS": "always"}
    home.env |= {**meant, "PYTHON_LAZY_IMPORTS": "all", "PYTHONOPTIMIZE": "2"}
    launch = python("from rlwrapy.wrapper.main import main; main()")
    t = home.start(*launch, *sh("echo $PYTHONPATH $PYTHONINSPECT $PYTHONWARNINGS; exit 3"))
    assert (t.status(), t.lines()) == (3, ["lib 1 always"])


@needs("less")
@pytest.mark.parametrize("pager", ["less", "{ read x; less; }"])
def test_terminal_is_sane_after_a_pager_that_we_are_piped_to(home, pager):
    os.mkfifo(home.path / "go")
    os.mkfifo(home.path / "end")
    child = "sh -c 'read x <go; echo; echo text; read x <end'"
    t = home.start(*sh(f"{RLWRAPY} {child} | {pager}")).until(
        lambda: b"2004h" in home.terminals[0].output
    )
    home.write("go", "\n")
    t.sees("text")
    home.write("end", "\n")
    t.sees("(END)").until(lambda: (t.send("q\r").pump(0.05), t.process.poll())[1] is not None)
    assert (t.status(), t.is_restored()) == (0, True)


def test_lines_come_before_their_answers_when_output_is_piped(home):
    child = """sh -c 'while printf "> "; read x; do printf "got\\n$x\\n"; done'"""
    t = home.start(*sh(f"{RLWRAPY} {child} | tee log")).ready()
    rows = []
    for line in "abcdef":
        rows += [f"> {line}", "got", line]
        t.type(line + "\r").shows(*rows, ">")


@needs("bash", "less")
def test_pager_leaves_the_alternate_screen_at_ctrl_z_and_is_redrawn(home):
    home.write("text", "some text")
    t = job_control_shell(home, "less text").sees("(END)").idle()  # or less misses the signal
    t.send("\x1a").sees("Stopped")
    assert t.output.rfind(b"\x1b[?1049l") > t.output.rfind(b"\x1b[?1049h")
    t.ends_with("outer$").send("fg\r").until(lambda: t.output.count(b"some text") > 1)


def test_childs_own_readline_neither_completes_nor_rebinds(home):
    source = """import readline
readline.parse_and_bind('tab: complete'); readline.parse_and_bind('"x": "bound"')
readline.parse_and_bind('bind ^I rl_complete'); readline.set_completer(lambda *_: 1 / 0)
print(input('> '), file=open('got', 'w'))"""
    home.wrap("-a", *python(source)).send("x\té\r").got("x\té")


def test_paste_reaches_a_child_that_polls(home):
    source = """import os, select, time
print('> ')
while True:
    time.sleep(0.01)
    if select.select([0], [], [], 0)[0]: open('got', 'ab', 0).write(os.read(0, 99))"""
    home.wrap(*python(source)).send("a\tb\rc\r").got("a\tb", "c")
