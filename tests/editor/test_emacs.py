import pytest

from rlwrapy import Bell, ClearScreen, Redraw, limits
from tests.support.typist import END_PASTE, LEFT, PASTE, Typist, typed


def with_key(command):
    """An inputrc that puts a command on C-t."""
    return {"inputrc": f'"\\C-t": {command}'}


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("one two\x01\x06", "o|ne two"),
        ("one two\x1bb\x1bb\x1bf", "one| two"),
        ("one two\x1b[H\x1b[3~\x1bOF\x7f", "ne tw|"),
        ("ab\x1b[1~x\x1b[4~y\x1b[7~z\x1b[8~", "zxaby|"),
        ("one two\x1b[1;5D", "one |two"),
        ("a.b.c\x01\x1b2\x1d.", "a.b|.c"),
        ("one two\x17\x01\x19 ", "two |one "),
        ("one two three\x1b\x7f\x1b\x7f\x19\x19", "one two threetwo three|"),
        ("one\x15two\x15\x19\x1by", "one|"),
        ("one two\x01\x1bd\x0b\x19", "one two|"),
        ("one two\x01\x1bu\x1bc", "ONE Two|"),
        ("ONE TWO\x1b-\x1bl", "ONE two|"),
        ("größe\x01\x1bu", "GRÖßE|"),
        ("abc\x14", "acb|"),
        ("one, two\x1bt", "two, one|"),
        ("echo 'a b' c\x1b\x14", "echo c 'a b'|"),
        ("a   b\x02\x02\x1b\\", "a|b"),
        ("\x1b12x", "x" * 12 + "|"),
        ("\x1b1\x1b2x", "x" * 12 + "|"),
        ("abcd\x1b-2\x04\x19\x19", "abcdcd|"),
        ("abc\x00\x01\x18\x18", "abc|"),
        ("abc\x17def\x1f\x1f", "abc|"),
        ("abc\x17def\x1br", "|"),
        ("a" * 25 + "\x1f", "a" * 20 + "|"),
        ("\x18(ab\x02\x18)\x1b2\x18e", "aaa|bbb"),
        ("\x16\x01\x1b\t", "\x01\t|"),
        ("\x1b-2\x16\x01\x02x", "\x01\x02x|"),
        ("abc\x01\x1b[2~xy\x7f", "x| c"),
        ("one two\x1bB", "one |two"),
        (f"a{PASTE}b\rc\r\nd\t\x01~{END_PASTE}", "ab\nc\nd\t\x01~|"),
    ],
)
def test_default_keys(keys, shown):
    assert typed(keys) == shown


@pytest.mark.parametrize(
    ("command", "keys", "shown"),
    [
        ("kill-whole-line", "abc\x02\x14x\x19", "xabc|"),
        ("kill-region", "abcd\x02\x00\x02\x02\x14", "a|d"),
        ("copy-region-as-kill", "ab\x14\x19", "abab|"),
        ("copy-backward-word", "one two\x14\x19", "one twotwo|"),
        ("copy-forward-word", "one two\x01\x14\x19", "one|one two"),
        ("unix-filename-rubout", "ls /usr/lib/\x14", "ls /usr/|"),
        ("forward-backward-delete-char", "abc\x14\x01\x14", "|b"),
        ("universal-argument", "\x14\x14x", "x" * 16 + "|"),
        ("universal-argument", "\x143\x147", "777|"),
        ("prefix-meta", "one two\x14b", "one |two"),
        ("arrow-key-prefix", "ab\x14D", "a|b"),
        ("skip-csi-sequence", "a\x141;2Pb", "ab|"),
        ("backward-byte", "e\u0301\x14", "e|\u0301"),
        ("forward-byte", "e\u0301\x01\x14", "e|\u0301"),
        ("previous-screen-line", "x" * 100 + "\x14", "x" * 20 + "|" + "x" * 80),
        ("next-screen-line", "日" * 50 + "\x01\x14", "日" * 40 + "|" + "日" * 10),
    ],
)
def test_commands_without_a_key(command, keys, shown):
    assert typed(keys, **with_key(command)) == shown


@pytest.mark.parametrize("grapheme", ["e\u0301", "👩‍👩‍👧", "🇩🇪", "👍🏽"])
def test_cursor_moves_by_grapheme(grapheme):
    assert typed(f"a{grapheme}{LEFT}") == f"a|{grapheme}"
    assert typed(f"a{grapheme}\x7f") == "a|"
    assert typed(f"{grapheme}a\x01\x04") == "|a"
    assert typed(f"a{grapheme}\x14") == f"{grapheme}a|"


@pytest.mark.parametrize("mode", ["emacs", "vi"])
@pytest.mark.parametrize("key", ["[15~", "[1;2A", "OP", "O2Q", "[[A", "[<0;5;7M", "[2$", "[I"])
def test_unknown_escape_sequence_inserts_nothing(mode, key):
    assert typed(f"a\x1b{key}b", inputrc=f"set editing-mode {mode}") == "ab|"


def test_bytes_that_are_not_utf8_are_kept():
    assert Typist().type(b"caf\xe9 \xff\r").lines == ["caf\udce9 \udcff"]


def test_ctrl_d_ends_input_only_on_an_empty_line():
    assert Typist().type("\x04").has_ended
    assert not Typist().type("a\x04\x01\x04").has_ended


def test_insert_comment_toggles_with_an_argument():
    typist = Typist("set comment-begin -- ").type("a\x1b#--b\x1b1\x1b#")
    assert typist.lines == ["--a", "b"]


def test_tilde_expand(monkeypatch):
    monkeypatch.setenv("HOME", "/home/me")
    assert typed("cat ~/x\x1b~") == "cat /home/me/x|"


def test_screen_commands_are_events():
    events = Typist().type("\x0c\x1b\x0c\x1b1\x0c\x02").events
    assert events[:2] == [ClearScreen(False), ClearScreen(True)]
    assert [type(event) for event in events[2:]] == [Redraw, Bell]


def test_argument_is_shown_while_it_is_typed():
    typist = Typist().type("\x1b-12")
    assert typist.editor.view().prompt == "(arg: -12) "
    assert typist.type("\x06").editor.view().prompt == "> "


def test_paste_is_the_active_region_until_the_next_key():
    typist = Typist().type(f"a{PASTE}bc{END_PASTE}")
    assert typist.editor.view().styles == [(1, 3, "\x1b[7m")]
    assert typist.type("d").editor.view().styles == []


def test_closing_bracket_blinks_at_its_partner():
    typist = Typist("set blink-matching-paren on").type('(a "(" [b])')
    assert typist.shown == '|(a "(" [b])'
    assert typist.wait().shown == '(a "(" [b])|'


def test_last_macro_can_be_printed():
    assert (
        Typist(**with_key("print-last-kbd-macro")).type("\x18(a\x01\x18)\x14").printed == "a\\C-a\n"
    )


def test_status_names_the_terminal():
    assert "xterm-256color, 80 columns" in Typist(**with_key("tty-status")).type("\x14").printed


def test_huge_argument_is_refused():
    typist = Typist().type("a\x1b99999999x")
    assert "cannot exceed 1,000,000" in typist.printed
    assert len(typist.shown) < 1000


@pytest.mark.parametrize("keys", ["\x1b200x", f"{PASTE}{'x' * 200}{END_PASTE}"])
def test_overlong_line_is_refused_and_the_rest_kept(monkeypatch, keys):
    monkeypatch.setattr(limits, "LINE_LENGTH", 100)
    typist = Typist().type("a" + keys + "b")
    assert "a line cannot exceed 100 characters" in typist.printed
    assert typist.shown == "ab|"


def test_two_editors_share_nothing():
    first, second = Typist('"\\C-t": "macro"'), Typist()
    first.type("killed\x15")
    assert second.type("ab\x19\x14").shown == "ba|"
