import os
import re
import signal
from pathlib import Path

import pytest

from tests.support.terminal import python, repl, sink
from tests.support.typist import END_PASTE, PASTE

EXAMPLE = Path(__file__).parents[3] / "examples" / "plugin.py"


def with_plugin(home, *statements):
    home.write("mine.py", "def setup(session):\n" + "".join(f" {each}\n" for each in statements))
    return home.wrap("-H", "h", "--plugin", "mine.py", *repl(), columns=120)


@pytest.mark.parametrize("last_key", ["\x04", "\x03"])
def test_what_a_plugin_has_written_to_a_file_is_there_at_the_end(home, last_key):
    t = with_plugin(
        home, "session.on_input(lambda line, f=open('out', 'w'): f.write(line) and line)"
    )
    t.type("hi\r").got("hi").send(last_key).status()
    assert home.read("out") == "hi"


@pytest.mark.parametrize(
    ("last_key", "variables", "status"),
    [("\x04", {}, 0), ("\x03", {}, -signal.SIGINT), ("\x04", {"PYTHONINSPECT": "1"}, 0)],
)
def test_plugins_global_file_is_flushed_once(home, last_key, variables, status):
    home.env |= variables
    home.write("p.py", "f = open('out', 'w')\ndef setup(s): s.on_input(lambda x: f.write(x) and x)")
    command = python("from rlwrapy.wrapper.main import main; main()")
    t = home.start(*command, "--plugin", "p.py", *repl()).ready().type("hi\r").got("hi")
    assert (t.send(last_key).status(), home.read("out")) == (status, "hi")
    assert b"SystemExit" not in t.output


THREADED = """import pathlib, threading
shared = pathlib.Path("shared").open("w")
def setup(session):
    hooks, threads = pathlib.Path("hooks").open("w"), open("threads", "w")
    write_threads = threads.write
    session.on_input(lambda x: shared.write(x) and hooks.write(x) and write_threads(x) and x)
    work = lambda: threading.Event().wait() and (session, threads)
    threading.Thread(target=work, daemon=True).start()
"""


@pytest.mark.parametrize("last_key", ["\x04", "\x03"])
def test_files_are_flushed_though_a_plugins_thread_is_running(home, last_key):
    home.write("p.py", THREADED)
    home.wrap("--plugin", "p.py", *repl()).type("hi\r").got("hi").send(last_key).status()
    assert [home.read(name) for name in ("shared", "hooks", "threads")] == ["hi"] * 3


def test_what_a_plugin_writes_at_its_exit_is_there_too(home):
    t = with_plugin(
        home,
        "import atexit; session.file = open('out', 'w')",
        "atexit.register(session.file.write, 'bye')",
    )
    assert (t.send("\x04").status(), home.read("out")) == (0, "bye")


def test_wait_for_a_plugins_thread_is_explained_and_can_be_given_up(home):
    t = with_plugin(home, "import threading as t; t.Thread(target=t.Event().wait).start()")
    t.send("\x04").sees("waiting for a plugin's thread")
    assert (t.is_restored(), t.send("\x03").status()) == (True, -signal.SIGINT)


def test_example(home):
    t = home.wrap("-H", "h", "--plugin", EXAMPLE, *repl()).shows("[sh] >")
    t.type("paint g\t\rmy token\r").got("paint green ", "my token").send("\x18d")
    t.until(lambda: re.search(r"> \d{4}-\d\d-\d\d$", t.lines()[-1]))
    assert home.read("h") == "paint green \n"


def test_input_and_output_can_be_rewritten_or_dropped(home):
    t = with_plugin(
        home,
        "session.on_input(lambda line: None if line == 'drop' else line + '!')",
        "session.on_output(str.upper)",
    )
    t.send("drop\ra\r").got("a!").shows("> drop", "> A!", ">")
    assert not (home.path / "__pycache__").exists()


def test_session_can_print_send_and_add_words(home):
    t = with_plugin(
        home,
        "session.print(f'{session.command[0]} in {session.directory[-4:]}\\a')",
        "session.send('first')",
        "session.add_words(['zebra'])",
    )
    t.got("first").send("z\t\r").got("first", "zebra ")
    assert t.lines()[0] == f"sh in {os.path.realpath(home.path)[-4:]}^G"


def test_completer_knows_the_line_and_the_prompt(home):
    t = with_plugin(home, "session.on_complete(lambda c, _: [f'{c.prompt}|{c.line}|{c.word}'])")
    t.send("a b\t\r").got("a > |a b|b ")


def test_inputrc_can_bind_a_plugins_command_which_can_read_keys(home):
    home.write("inputrc", "C-t: twice")
    t = with_plugin(
        home,
        "def twice(editor, call): editor.line.insert((yield from editor.read_key()) * 2)",
        "session.editor.add_command('twice', twice)",
    )
    t.send("\x14x\r").got("xx")


@pytest.mark.parametrize(
    ("faulty", "cause"),
    [
        ("1 / 0", "ZeroDivisionError at line 3: division by zero"),
        ("session.on_input(lambda line: 1 / 0)", "ZeroDivisionError at line 3"),
        ("session.on_output(lambda text: 5)", "its output hook returned int, not text"),
        ("session.on_complete(lambda *_: exit(3))", "SystemExit"),
        ("session.editor.add_command('x', lambda *_: 1 / 0, r'\\C-e')", "ZeroDivisionError"),
        ("session.editor.hooks.redisplay.append(lambda *_: 1 / 0)", "ZeroDivisionError"),
        ("def", "SyntaxError"),
    ],
)
def test_plugin_that_raises_is_reported_once_and_disabled(home, faulty, cause):
    t = with_plugin(home, "session.editor.bind(r'\\C-a', 'yank')", faulty)
    t.send("a\x05\t\x15a\r").got("a").send("c\x01b\x05d\r").got("a", "bcd").sees(cause)
    assert t.output.count(b"plugin mine.py is disabled") == 1


def test_missing_plugin_is_reported(home):
    t = home.wrap("--plugin", "none.py", *repl(), columns=120)
    t.sees("plugin none.py is disabled: FileNotFoundError").send("a\r").got("a")


def test_key_that_a_plugin_masks_is_never_drawn(home):
    home.write(
        "p.py",
        "def setup(session):\n"
        "    def mask(editor, view):\n"
        "        view.text = view.text[:2] + '*' * len(view.text[2:])\n"
        "    session.editor.hooks.redisplay.append(mask)\n",
    )
    t = home.wrap("--plugin", "p.py", *sink()).send("p").shows("> p").send("=").shows("> p=")
    assert b"Z" not in t.asleep().send("Z").shows("> p=*").output


SEMICOLON = "session.on_input(lambda line: line.rstrip(';') + ';')"


def test_input_hook_gets_a_pasted_entry_whole(home):
    t = with_plugin(home, SEMICOLON).send(f"{PASTE}delete from t\rwhere a{END_PASTE}\r")
    t.got("delete from t", "where a;")


@pytest.mark.parametrize(
    ("flags", "lines"), [([], ["a;", "b;"]), (["--continue=sqlite3"], ["a", "b;"])]
)
def test_hook_that_finishes_lines_gets_them_unless_the_user_asks_to_continue(home, flags, lines):
    home.write("mine.py", f"def setup(session): {SEMICOLON}")
    home.wrap("-C", "sqlite3", "--plugin", "mine.py", *flags, *repl()).type("a\rb;\r").got(*lines)


def test_completion_hook_has_its_turn_after_a_profiles_rule(home):
    home.write("mine.py", "def setup(s): s.on_complete(lambda c, found: [*found, 'remote'])")
    home.wrap("-C", "ed", "--plugin", "mine.py", *repl()).type("e rem\t\r").got("e remote")


def test_pasted_line_has_the_historys_turn_first_and_is_kept_if_a_hook_takes_it(home):
    t = with_plugin(
        home,
        "seen = []",
        "session.on_history(lambda line: seen.append(line) or line)",
        "session.on_input(lambda line: None if line == ':mine' else f'{line} {len(seen)}')",
    )
    t.send("a\r:mine\rb\r").got("a 1", "b 3").got("a", ":mine", "b", name="h")


def test_thread_prints_and_sends_at_once_and_an_accept_hook_need_return_nothing(home):
    os.mkfifo(home.path / "go")
    t = with_plugin(
        home,
        "import threading",
        "later = lambda: (open('go').read(), session.print('news'), session.send('sent'))",
        "threading.Thread(target=later, daemon=True).start()",
        "session.editor.hooks.accept.append(lambda editor: None)",
    )
    t.enter("typed").got("typed").idle()
    home.write("go", "")
    t.sees("news").got("typed", "sent")


def test_each_plugin_file_is_a_module_of_its_own(home):
    source = """import sys
def setup(s):
    s.on_input(lambda line: line + sys.modules[__name__].MARK)
"""
    home.write("one.py", source + "MARK = '1'")
    home.write("two.py", source + "MARK = '2'")
    home.wrap("--plugin=one.py", "--plugin=two.py", *repl()).type("a\r").got("a12")
