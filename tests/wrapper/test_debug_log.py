import rlwrapy
from tests.support.terminal import sh

CHILD = """printf 'OUTPUT> '; read x; stty -echo; printf 'Pw: '; read x; stty echo -icanon
printf key; head -c1"""


def test_log_has_versions_settings_answers_and_states_but_nothing_private(home):
    flags = ["--debug-log", "log", "-s", "77", "-g", "HIDDEN"]
    t = home.wrap(*flags, *sh(CHILD), "ARGUMENT").until(
        lambda: b"\x1b[c" in home.terminals[0].output
    )
    t.send("\x1bP>|XTerm(379)\x1b\\\x1b[?62c").enter("TYPED").sees("Pw:").send("HUSH\r")
    t.sees("key").until(lambda: "KEYS" in home.read("log")).send("k").status()
    log = home.read("log")
    assert "holds no typed text and no output" in log.splitlines()[0]
    for wanted in (
        f"rlwrapy {rlwrapy.__version__}, Python 3.",
        "ptyprocess 0.",
        "TERM=xterm-256color",
        "histsize = 77  # command line",
        "the terminal answered ^[P>|XTerm(379)",
        "LINE, because the tty is in canonical mode",
        "SECRET, because echo is off",
        "KEYS, because the tty is raw",
        "sent a line",
    ):
        assert wanted in log
    private = ["OUTPUT", "TYPED", "HUSH", "Pw:", "ARGUMENT", "HIDDEN"]
    assert [text for text in private if text in log] == []
    assert (home.path / "log").stat().st_mode & 0o777 == 0o600


def test_text_given_by_options_is_not_logged(home):
    home.wrap("--debug-log=log", "--send=SENT", "-PGIVEN", *sh("printf '> '; cat")).sees("GIVEN")
    assert "send = (not logged)" in home.read("log")
    assert "SENT" not in home.read("log") and "GIVEN" not in home.read("log")


def test_log_that_cannot_be_written_is_one_warning(home):
    t = home.wrap("--debug-log=no/log", *sh("printf '> '; cat >got"))
    t.sees("cannot log to no/log").send("a\r").got("a")
