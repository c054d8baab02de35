"""A command that reads a key takes all of it, and no motion splits what is one character."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.text import graphemes
from tests.support.typist import END_PASTE, LEFT, PASTE, VI, Typist, typed

SPECIAL_KEYS = [LEFT, "\x1bOP", "\x1b[15~", "\x1b[1;5C"]


@pytest.mark.parametrize("key", SPECIAL_KEYS)
@pytest.mark.parametrize(
    "command", ["f", "T", "r", "m", "`", "d", "c", "y", "d2", "cf", "dt", "d`"]
)
def test_special_key_cancels_a_vi_command(command, key):
    typist = Typist(VI).type(f"one two three\x1b0w{command}{key}").wait()
    assert (typist.shown, typist.editor.in_vi_command_mode) == ("one |two three", True)


@pytest.mark.parametrize("key", SPECIAL_KEYS)
@pytest.mark.parametrize("command", ["\x1d", "\x1b\x1d", "\x18", "\x1b"])
def test_special_key_cancels_an_emacs_command_or_prefix(command, key):
    assert typed(f"ab{command}{key}", words=["abc"]) == "ab|"


def test_key_that_comes_in_pieces_is_waited_for():
    assert Typist(VI).type("ab\x1b0r\x1b").type("[").type("D").shown == "|ab"


def test_cancelled_command_is_not_the_one_to_repeat():
    assert typed(f"abc\x1b0xdf{LEFT}.", inputrc=VI) == "|c"


@pytest.mark.parametrize(
    ("inputrc", "keys", "pasted", "shown"),
    [
        (VI, "one two\x1b0r", "ö", "|öne two"),
        (VI, "one two\x1b0r", "dd", "d|dne two"),
        (VI, "one two\x1b0f", "wo", "one t|wo"),
        (VI, "one two\x1b0dt", "w", "|wo"),
        (VI, "one\x1b0d", "dd", "dd|one"),
        (VI, "one\x1b0m", "dd", "|one"),
        ("", "one two\x01\x1d", "w", "one t|wo"),
        ("", "a\x16", "\x01b", "a\x01b|"),
        ("", "a\x18", "\x01b", "a\x01b|"),
        ("", "\x1bp", "\x07\r", "\x07\n|"),
        ("set completion-query-items 1", "a\x1b?", "y\x01", "ay\x01|"),
    ],
)
def test_pasted_text_is_text(inputrc, keys, pasted, shown):
    assert typed(keys + PASTE + pasted + END_PASTE, inputrc=inputrc, words=["ab", "ac"]) == shown


def test_a_programs_own_command_gets_whole_keys():
    def note(editor, call):
        keys.append((yield from editor.read_key()))

    keys = []
    typist = Typist(setup=lambda editor: editor.add_command("note", note, r"\C-t"))
    typist.type(f"\x14{LEFT}\x14e\u0301\x14{PASTE}ab{END_PASTE}\x14\x1b").wait()
    assert (keys, typist.shown) == ([LEFT, "e\u0301", "ab", "\x1b"], "|")


CLUSTERS = ["e\u0301", "❤️", "👍🏽", "👨‍👩‍👧", "हि", "1️⃣", " ", "a", ".", "é"]
VI_KEYS = [
    *"wbeWBEhlxX~$0p",
    "dw",
    "db",
    "de",
    "ye",
    "rx",
    "fe",
    "te",
    "f\u0301",
    "2|",
    "a\x17\x1b",
]
EMACS_KEYS = [*("\x1b" + key for key in "fbdtuc\x7f"), *"\x01\x02\x06\x04\x14\x17", "\x1d\u0301"]


@given(st.lists(st.sampled_from(CLUSTERS), min_size=1), st.booleans(), st.data())
def test_no_command_splits_a_grapheme(clusters, is_vi, data):
    typist = Typist(VI * is_vi).type("".join(clusters) + "\x1b0" * is_vi)
    for key in data.draw(st.lists(st.sampled_from(VI_KEYS if is_vi else EMACS_KEYS))):
        typist.type(key).wait()
        for side in typist.shown.split("|"):
            assert {each.lower() for each in graphemes(side)} <= {*CLUSTERS, "x"}


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("größe x\x1b0dw", "|x"),
        ("one two\x1b0yerXl~$p", "XNe twoon|e"),
        ("\x1b4k?a\rn", "|a3"),
        ("\x1b/a\rnnN", "|a2"),
        ("abc\x1b0cfzx", "|bc"),
        ("show\x1bQ;", "show a3;|"),
    ],
)
def test_vi_as_its_users_expect(keys, shown):
    inputrc = VI + 'set keymap vi-command\n"Q": yank-last-arg'
    assert typed(keys, inputrc=inputrc, history=["a1", "b", "a2", "c", "a3"]) == shown


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("\x12É", "|école"),
        ("\x1bpÉC\r", "|école"),
        ("ÉC\x1b[5~", "éc|ole"),
        ("\x1bpÉC\r\x10", "a|"),
    ],
)
def test_searches_can_ignore_case_and_go_to_the_entry(keys, shown):
    assert typed(keys, inputrc="set search-ignore-case on", history=["a", "école", "z"]) == shown


def test_command_is_run_by_name_with_its_count():
    typist = Typist().type("abc\x1b2\x1bxbackward-c")
    assert (typist.editor.view().prompt, typist.type("\t").shown) == ("> !", "backward-char|")
    assert typist.type("\r").shown == "a|bc"
    assert "yank-pop" in typist.type("\x1bxyank \x07").printed
    assert typist.type("\x1bxno-such\r\x1bx\x7f").shown == "a|bc"


def test_program_can_show_macros_itself():
    typist, seen = Typist('C-t: dump-macros\nC-y: "x"'), []
    typist.editor.hooks.dump_macro.append(lambda editor, keys, macro: seen.append((keys, *macro)))
    assert (typist.type("\x14").printed, seen) == ("", [("\x19", "x")])
