"""The features that `Console`'s keywords switch on."""

import os
import subprocess
import termios

import pytest

from rlwrapy import Completer, Console, Editor, History, Macro
from tests.console.test_console import example
from tests.support.terminal import python
from tests.support.typist import END_PASTE, PASTE, UP

EVERYTHING = {"highlight": "sql", "suggest": True, "picker": True, "menu": True, "multiline": "sql"}
RIGHT = "\x1b[C"


@pytest.fixture
def make(pty):
    """Make a console with a history and completions, and begin a line."""
    consoles = []

    def make(inputrc="", environ=(), **features):
        editor = Editor(
            history=History(["select one;", "drop two;"]),
            completer=Completer(lambda completion: completion.starting(["zebra", "zebu"])),
            environ={"TERM": "xterm", **dict(environ)},
        )
        assert editor.configure(inputrc) == []
        consoles.append(Console(editor, input=pty[1], output=pty[1], **features))
        consoles[-1].begin("> ")
        return consoles[-1]

    yield make
    for console in reversed(consoles):
        console.end()


def typed(console, *pieces):
    """Type keys one by one, an escape sequence being one key, and return the line if it ends."""
    keys = [key for piece in pieces for key in ([piece] if piece[0] == "\x1b" else piece)]
    *early, last = (console.feed(key.encode()) for key in keys)
    assert set(early) <= {None}
    return last


@pytest.mark.parametrize("mode", ["emacs", "vi"])
@pytest.mark.parametrize("with_the_others", [False, True])
@pytest.mark.parametrize(
    ("feature", "keys", "line"),
    [
        ("suggest", ["sel", RIGHT, "\r"], "select one;"),
        ("picker", ["\x18rone\r\r"], "select one;"),
        ("menu", ["z\t\t\t\r;\r"], "zebu ;"),
        ("multiline", ["a (\r1);", UP, "\x1b[H", "b\r"], "ba (\n    1);"),
    ],
)
def test_feature_works_alone_and_with_the_others(make, mode, with_the_others, feature, keys, line):
    features = EVERYTHING if with_the_others else {feature: EVERYTHING[feature]}
    assert typed(make(f"set editing-mode {mode}", **features), *keys) == line


def test_only_what_is_asked_for_is_switched_on(make):
    console = make(menu=True)
    assert typed(console, "sel", RIGHT, "\x18r\r") == "sel"
    assert not console.editor.view().colours_of("select")


@pytest.mark.parametrize(
    ("features", "environ", "codes"),
    [
        ({"highlight": "sql"}, {}, ["\x1b[35m"]),
        ({"highlight": "sqlite3"}, {}, ["\x1b[35m"]),
        ({"highlight": "sql", "highlight_style": "bw"}, {}, ["\x1b[1m"]),
        ({"highlight": "sql"}, {"NO_COLOR": "1"}, []),
    ],
)
def test_colours(make, features, environ, codes):
    view = make(environ=environ, **features).editor.view()
    assert [colour for _, _, colour in view.colours_of("select")] == codes


@pytest.mark.parametrize(
    ("features", "message"),
    [
        ({"highlight": "pyton"}, "unknown language pyton; nearest is python"),
        ({"highlight": "sql", "highlight_style": "nosuch"}, "unknown style nosuch"),
        ({"multiline": "cobol"}, "unknown language cobol; .* sql"),
    ],
)
def test_unknown_name_is_refused_and_the_editor_is_unchanged(features, message):
    editor = Editor(environ={"NO_COLOR": "1"})
    with pytest.raises(ValueError, match=message):
        Console(editor, **EVERYTHING | features)
    assert (editor.commands.added, editor.hooks.redisplay) == ({}, [])


def test_program_may_say_when_an_entry_is_finished(make):
    console = make(multiline=lambda text: text.endswith("."))
    assert typed(console, "it's\rdone.\r") == "it's\ndone."
    console.begin()
    assert typed(console, "it's\r\r").strip() == "it's"
    console.begin()
    assert typed(console, "\r") == ""


def test_setting_that_an_entry_makes_applies_to_the_next(make):
    console = make(multiline="mysql")
    assert typed(console, "delimiter //\r") == "delimiter //"
    console.begin()
    assert typed(console, "a;\r//\r") == "a;\n//"


def test_bindings_made_before_are_kept(make):
    inputrc = r""" "\C-xr": "mine"
                   "\r": "\n"
                   "\e\r":
                   "\C-x\C-kk": "longer" """
    keymap = make(inputrc, **EVERYTHING).editor.keymaps["emacs"]
    bound = [keymap.get(keys) for keys in ("\x18r", "\r", "\x1b\r", "\x18\x0b", "\x18\r")]
    assert bound == [Macro("mine"), Macro("\n"), None, None, "insert-newline"]


def test_inputrc_may_bind_the_features_commands(home, monkeypatch):
    inputrc = '"\\C-r": fuzzy-search-history\n"\\C-xr": undo\n'
    monkeypatch.setenv("INPUTRC", str(home.write("inputrc", inputrc)))
    keymap = Console(picker=True).editor.keymap
    assert (keymap["\x12"], keymap["\x18r"]) == ("fuzzy-search-history", "undo")


def test_features_stand_aside_for_a_secret(make, pty):
    console = make(**EVERYTHING)
    console.end()
    modes = termios.tcgetattr(pty[1])
    modes[3] &= ~termios.ECHO
    termios.tcsetattr(pty[1], termios.TCSANOW, modes)
    for keys, line in [
        (["sel", RIGHT, "\r"], "sel"),
        (["\x18rone\r"], "one"),
        (["z\t\t\t\r"], "zeb"),
        (["('\x18\r\r"], "('"),
    ]:
        console.begin("> ")
        assert typed(console, *keys) == line


def test_entry_typed_ahead_or_pasted_plainly_keeps_its_layout(make, pty):
    console = make(multiline="scheme")
    console.end()
    os.write(pty[0], b"(a\r\r    b\rc)\r")  # The tty turns each CR into LF.
    assert console.read_line("> ", timeout=9) == "(a\n\n    b\nc)"
    console.begin("> ")
    assert [console.feed(line) for line in (b"(a\r", b"b)\r")] == [None, "(a\nb)"]


@pytest.mark.parametrize("ending", ["", "\n"])
def test_whole_entries_are_read_from_a_file_too(tmp_path, ending):
    (tmp_path / "in").write_text("a\n\n';\n';\ndelimiter //\nb;\n//\nc\nd" + ending)
    with (tmp_path / "in").open() as source:
        console = Console(Editor(), input=source, multiline="mysql")
        entries = [console.read_line() for _ in range(4)]
        assert entries == ["a\n\n';\n';", "delimiter //", "b;\n//", "c\nd"]
        with pytest.raises(EOFError):
            console.read_line()


def test_ctrl_j_sends_an_unfinished_entry(make):
    assert typed(make(multiline="scheme"), "(a\n") == "(a"


def test_plain_console_imports_no_feature():
    source = "import rlwrapy, sys; rlwrapy.Console(rlwrapy.Editor()); print(*sys.modules)"
    modules = subprocess.check_output(python(source), text=True).split()
    heavy = ("pygments", "asyncio", "rlwrapy.features", "rlwrapy.languages")
    assert "rlwrapy.console.console" in modules
    assert [name for name in modules if name.startswith(heavy)] == []


def test_example_sql_repl(home):
    t = example(home, "sql_repl.py", prompt="sql>").enter("create table pets (", "name, nick);")
    t.ends_with("sql>").until(t.is_raw)
    assert [line.split()[-2:] for line in t.lines()[:2]] == [["pets", "("], ["name,", "nick);"]]
    t.send(f"{PASTE}insert into pets values ('a;', 7);\rselect 6 * 7;{END_PASTE}\r")
    t.ends_with("42", "sql>").until(t.is_raw).send("select n\t").sees("nick column of pets")
    t.has_colours(5, ("select", "magenta")).type("\t\r").send("from pets;\r")
    t.ends_with("sql> select name from pets;", "a;", "sql>").until(t.is_raw)
    t.send("sel").ends_with("sql> select name from pets;").send(RIGHT + "\r")
    t.until(lambda: t.lines().count("a;") == 2).ends_with("sql>").until(t.is_raw)
    t.send("\x18rcreate").sees("(history) create").send("\r\r")
    t.ends_with("error: table pets already exists", "sql>").until(t.is_raw).send("\x04")
    assert (t.status(), t.is_restored()) == (0, True)
