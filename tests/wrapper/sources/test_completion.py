import os
import signal
import subprocess

import pytest

from tests.support.terminal import RLWRAPY, linux_only, repl, sh, sink
from tests.support.typist import Typist


@pytest.mark.parametrize(
    ("flags", "keys", "line"),
    [
        ([], "a\tb", "a\tb"),
        (["-f", "words"], "al\t", "alpha "),
        (["-f", "words", "-e", ""], "x=be\t", "x=beta"),
        (["-f", "words", "-e", "("], "ga\t", "ga"),
        (["-i", "-f", "words"], "ga\t", "Gamma "),
        (["-b", "", "-f", "words"], "al\t", "alpha-beta "),
        (["-f", "words", "-b", ""], "al\t", "alpha "),
        (["-b", "precisely:,", "-f", "words"], "x,al\t", "x,alpha-beta Gamma "),
        (["-H", "words", "-f", "."], "Ga\t", "Gamma "),
        (["-f", "missing"], "a", "a"),
    ],
)
def test_word_lists(home, flags, keys, line):
    home.write("words", "alpha-beta Gamma\n")
    home.wrap(*flags, *sink()).send(keys + "\r").got(line)


@pytest.mark.parametrize("name", [".config/rlwrapy/completions/demo", ".demo_completions"])
@pytest.mark.parametrize("encoding", ["utf-16", "latin-1", "utf-8-sig"])
def test_users_list_for_the_command_however_it_was_saved(home, name, encoding):
    home.write(name, "Größe\r\nother".encode(encoding))
    home.wrap("-C", "demo", *sink()).send("Gr\t\r").got("Größe ")


def test_bundled_list_is_off_under_plain(home):
    home.wrap("-C", "sbcl", *sink()).send("(multiple-value-b\t\n").got("(multiple-value-bind ")
    home.wrap("--plain", "-C", "sbcl", *sink()).send("defu\t\r").got("defu\t")


def test_remembered_words_come_from_output_and_input(home):
    t = home.wrap("-r", *sink("\x1b[1mmarmalade\x1b[0m\n> ")).send("quince\r").got("quince")
    t.type("mar\tqui\t\r").got("quince", "marmalade quince ")


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        ("cat he\tte\t", "cat hello world/test-1.txt "),
        ("cat hello w\ttest-\t", "cat hello world/test-1.txt "),
        ('(load "hello world/t\t', '(load "hello world/test-1.txt" '),
        ("k\ta\t", "kilo-a(1).txt "),
        ("x=kilo-b\t", "x=kilo-b.txt "),
    ],
)
def test_file_names_with_break_characters(home, keys, line):
    for name in "hello world/test-1.txt", "kilo-a(1).txt", "kilo-b.txt":
        home.write(name, "")
    home.wrap("-c", *sink()).type(keys + "\r").got(line)


@linux_only
def test_file_names_follow_the_childs_directory(home):
    home.write("sub/unique.txt", "")
    t = home.wrap("-c", *sh("cd sub; printf '> '; exec cat >../got"))
    t.send("uni\t\r").got("unique.txt ")


def test_word_list_from_a_pipe(home):
    t = home.start(*sh(f"echo Maybe | {RLWRAPY} -f /dev/fd/3 -S '> ' -o cat 3<&0 </dev/tty >got"))
    t.ready().send("M\t\r").got("Maybe ")


def test_word_list_that_never_ends_can_be_interrupted(home):
    os.mkfifo(home.path / "words")
    t = home.start(RLWRAPY, "-f", "words", *sink())
    with open(home.path / "words", "wb"):  # returns once the wrapper is reading
        assert (t.send("\x03").status(), t.is_restored()) == (-signal.SIGINT, True)


def test_word_list_in_the_locales_encoding(home):
    home.env["LANG"] = "ru_RU.KOI8-R"
    if (
        subprocess.run(["locale", "charmap"], env=home.env, capture_output=True).stdout
        != b"KOI8-R\n"
    ):
        pytest.skip("needs that locale")
    home.write("words", "t_склад".encode("koi8_r"))
    t = home.wrap("-f", "words", *sink(), emulate=False).send("t_\t\r")
    t.got("t_склад ".encode("koi8_r").decode(errors="surrogateescape"))


@pytest.mark.parametrize(
    ("command", "prompt", "definition", "keys", "line"),
    [
        ("tclsh", "% ", "set a 1", "puts $my_v\t", "puts $my_variable "),
        ("tclsh", "% ", "set my_vast 1", "puts $my_\t", "puts $my_va"),
        ("ocaml", "# ", "module L = struct let a = 1 end;;", "L.my_v\t", "L.my_variable "),
        ("ocaml", "# ", "module L = struct let my_vast = 1 end;;", "L.my_\t", "L.my_va"),
    ],
)
def test_users_list_is_asked_after_a_qualifier(home, command, prompt, definition, keys, line):
    home.write("words", "my_variable L.my_variable\n")
    t = home.wrap("-C", command, "-f", "words", *repl(prompt)).enter(definition).got(definition)
    t.ends_with(prompt.strip()).send(keys + "\n").got(definition, line)


def test_plugins_completer_is_asked_at_an_empty_prompt(home):
    home.write("p.py", "def setup(s):\n    s.on_complete(lambda completion, matches: ['hello'])\n")
    home.wrap("-C", "sbcl", "--plugin=p.py", *sink("* ")).send("\t").send("\n").got("hello ")


def test_folder_is_read_once_however_many_words_come_before_the_name(tmp_path, monkeypatch):
    (tmp_path / "zlast.txt").touch()
    monkeypatch.chdir(tmp_path)
    listed = []
    monkeypatch.setattr(os, "listdir", lambda path: listed.append(path) or [b"zlast.txt"])
    typist = Typist(flags=["-c"])
    typist.editor.completer = typist.core.completer
    typist.type("word " * 30 + "zla").type("\t")
    assert (typist.editor.line.text[-10:], len(listed)) == ("zlast.txt ", 1)
