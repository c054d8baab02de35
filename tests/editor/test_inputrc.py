import os

import pytest

from rlwrapy import Editor, Macro
from rlwrapy.editor.keynames import format_keys, parse_keys
from rlwrapy.editor.settings import variable_names
from tests.support.typist import Typist, typed


@pytest.mark.parametrize(
    ("line", "keys"),
    [
        ("Control-t", "\x14"),
        ("C-T", "\x14"),
        ("Meta-Rubout", "\x1b\x7f"),
        ("Meta-Control-h", "\x1b\x08"),
        ("TAB", "\t"),
        ("Space", " "),
        (r'"\C-x\C-t"', "\x18\x14"),
        (r'"\M-x"', "\x1bx"),
        (r'"\C-\M-x"', "\x1b\x18"),
        (r'"\e[11~"', "\x1b[11~"),
        (r'"\C-?"', "\x7f"),
        (r'"\033q"', "\x1bq"),
        (r'"\x1bq"', "\x1bq"),
        (r'"\C-x\""', '\x18"'),
        (r'"\303\251"', "é"),
        ('"é"', "é"),
    ],
)
def test_key_spellings(line, keys):
    assert typed(keys, inputrc=f'{line}: "hit"') == "hit|"


def test_every_escape_is_read_and_can_be_written_back():
    keys = parse_keys(r"\a\b\d\e\f\n\r\t\v\\\"\'\101\x42\377")
    assert keys == "\a\b\x7f\x1b\f\n\r\t\v\\\"'AB\udcff"
    assert parse_keys(format_keys(keys + "\x1c")) == keys + "\x1c"


@pytest.mark.parametrize(
    ("test", "holds"),
    [
        ("mode=emacs", True),
        ("mode=vi", False),
        ("term=xterm", True),
        ("term=xterm-256color", True),
        ("term=rxvt", False),
        ("version >= 8.2", True),
        ("version<8", False),
        ("Demo", True),
        ("Bash", False),
        ("bell-style != none", True),
        ("mark-directories == off", False),
    ],
)
def test_conditions(test, holds):
    inputrc = f'$if {test}\n$if demo\nC-t: "yes"\n$endif\n$else\nC-t: "no"\n$endif'
    assert typed("\x14", inputrc=inputrc) == ("yes|" if holds else "no|")


def test_set_keymap_chooses_where_bindings_go():
    inputrc = 'set keymap emacs-ctlx\na: "x"\nset keymap emacs-meta\na: "m"'
    assert typed("a\x18a\x1ba", inputrc=inputrc) == "axm|"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("set no-such-thing on", "unknown variable no-such-thing"),
        ("set editing-mode nano", "'nano' is not one of emacs, vi"),
        ("set keymap nowhere", "unknown keymap nowhere"),
        ("C-a: fly", "unknown command fly"),
        ("Hyper-a: yank", "unknown key name Hyper-a"),
        ('"\\C-a: yank', 'no closing "'),
        ("$endif", "$endif without $if"),
        ("$unless x", "unknown directive $unless"),
    ],
)
def test_bad_line_is_one_warning_and_the_rest_applies(tmp_path, line, cause):
    path = tmp_path / "inputrc"
    path.write_text(f'# comment\n{line}\nC-t: "ok"\n')
    editor = Editor()
    assert editor.read_inputrc(str(path)) == [f"{path}: line 2: {cause}"]
    assert editor.keymap["\x14"] == Macro("ok")


def test_commands_of_bash_are_passed_over_quietly():
    typist = Typist('"\\C-a": shell-backward-word')
    assert (typist.problems, typist.type("ab\x01").shown) == ([], "|ab")


def test_include_loop_stops_and_a_missing_include_is_quiet(tmp_path):
    (tmp_path / "a").write_text(f'$include {tmp_path}/none\n$include {tmp_path}/b\nC-t: "a"')
    (tmp_path / "b").write_text(f"$include {tmp_path}/a\nset bell-style none")
    editor = Editor()
    [problem] = editor.read_inputrc(str(tmp_path / "a"))
    assert "b: line 1: $include loop" in problem
    assert (editor.settings.bell_style, editor.keymap["\x14"]) == ("none", Macro("a"))


def test_deep_includes_stop(tmp_path):
    for depth in range(20):
        (tmp_path / str(depth)).write_text(f"$include {tmp_path}/{depth + 1}")
    [problem] = Editor().read_inputrc(str(tmp_path / "0"))
    assert problem.endswith("cannot nest more than 10 deep")


@pytest.mark.parametrize("macro", [r"\C-t", r"x\C-t\C-t", r"\C-ty"])
def test_macro_that_calls_itself_stops(macro):
    typist = Typist(f'"\\C-t": "{macro}"').type("\x14\x15ok")
    assert (typist.printed, typist.shown) == (
        "rlwrapy: macros cannot nest more than 16 deep\n",
        "ok|",
    )


def test_users_file_is_found_and_can_be_read_again(tmp_path):
    path = tmp_path / ".inputrc"
    path.write_text('C-t: "old"')
    typist = Typist(environ={"HOME": str(tmp_path)}, setup=Editor.read_inputrc)
    path.write_text('C-t: "new"')
    assert typist.type("\x14\x18\x12\x14").shown == "oldnew|"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_file_as_people_save_it(tmp_path, encoding, newline):
    path = tmp_path / "inputrc"
    path.write_bytes(f'set bell-style none{newline}C-t: "café"'.encode(encoding))
    editor = Editor()
    assert len(editor.read_inputrc(str(path))) == (encoding == "latin-1")  # a guess is owned up to
    assert (editor.settings.bell_style, editor.keymap["\x14"]) == ("none", Macro("café"))


@pytest.mark.skipif(not os.path.exists("/etc/inputrc"), reason="needs /etc/inputrc")
def test_system_file_loads_without_a_warning():
    editor = Editor(environ={"TERM": "rxvt"})
    assert editor.read_inputrc("/etc/inputrc") == []


@pytest.mark.parametrize("dump", ["dump-variables", "dump-functions", "dump-macros"])
def test_dumps_can_be_read_back(dump):
    inputrc = f'C-t: {dump}\n"\\e[Z": "a\\"\\C-b"\nset comment-begin "-- "\nset keyseq-timeout 7'
    first = Typist(inputrc).type("\x1b1\x14").printed
    second = Typist(f"C-t: {dump}\n" + first)
    assert second.problems == []
    assert second.type("\x1b1\x14").printed == first != "\n"


def test_all_variables_of_readline_are_known():
    assert len(variable_names()) == 51


def test_convert_meta_reads_the_eighth_bit_as_escape():
    assert Typist("set convert-meta on").type(b"one two\xe2").shown == "one |two"


def test_byte_oriented_edits_bytes():
    assert Typist("set byte-oriented on").type("é\x7f\r").lines == ["\udcc3"]


def test_history_size_limits_the_list():
    assert list(Typist("set history-size 2", ["a", "b", "c"]).editor.history) == ["b", "c"]


def test_active_region_colours():
    inputrc = "set active-region-start-color \\e[44m\nset active-region-end-color \\e[49m"
    view = Typist(inputrc).type("abc\x02\x18\x18").editor.view()
    assert view.styles == [(0, 2, "\x1b[44m"), (2, 3, "\x1b[49m")]
    assert Typist("set enable-active-region off").type("abc\x18\x18").editor.view().styles == []


@pytest.mark.parametrize(
    ("inputrc", "keys", "shown"),
    [
        ("set editing-mode vim", "ab\x1bx", "|a"),
        ("\\C-t:kill-whole-line", "ab\x14", "|"),
        ("\\M-\\C-t: kill-whole-line", "ab\x1b\x14", "|"),
        ('$if version >= 8.3\nC-t: "new"\n$endif', "\x14", "new|"),
    ],
)
def test_what_readline_makes_of_loose_spellings(inputrc, keys, shown):
    typist = Typist(inputrc).type(keys).wait()
    assert (typist.problems, typist.shown) == ([], shown)


def test_too_many_includes_are_one_problem(tmp_path):
    (tmp_path / "part").write_text("set bell-style none")
    (tmp_path / "main").write_text(f"$include {tmp_path}/part\n" * 300)
    [problem] = Editor().read_inputrc(str(tmp_path / "main"))
    assert problem.endswith("line 201: $include cannot read more than 200 files")


def test_bad_line_in_a_file_that_is_included_often_is_one_problem(tmp_path):
    (tmp_path / "part").write_text("set nonsense on")
    (tmp_path / "main").write_text(f"$include {tmp_path}/part\n" * 100)
    [problem] = Editor().read_inputrc(str(tmp_path / "main"))
    assert problem.endswith("unknown variable nonsense")
