import pytest

from tests.support.typist import LEFT, VI, Typist, typed

LINE = "one two.x (three) four"


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("0ww", "one two|.x (three) four"),
        ("02W", "one two.x |(three) four"),
        ("bB", "one two.x |(three) four"),
        ("02e", "one tw|o.x (three) four"),
        ("02E", "one two.|x (three) four"),
        ("5|", "one |two.x (three) four"),
        ("0%", "one two.x (three|) four"),
        ("0fo;,", "one tw|o.x (three) four"),
        ("0te2;", "one two.x (th|ree) four"),
        ("bma0`a", "one two.x (three) |four"),
        ("0dw.", "|.x (three) four"),
        ("0d2W", "|(three) four"),
        ("02d2w", "|(three) four"),
        ("0dfx", "| (three) four"),
        ("0dtx", "|x (three) four"),
        ("dFx", "one two.|r"),
        ("0dfz", "|" + LINE),
        ("0f(d%", "one two.x | four"),
        ("0wD", "one| "),
        ("dd", "|"),
        ("0cwNEW\x1b", "NE|W two.x (three) four"),
        ("0cwNEW\x1bw.", "NEW NEW|.x (three) four"),
        ("0cwNEW\x1bu", "one| two.x (three) four"),
        ("ccx\x1b", "|x"),
        ("0yw$p", LINE + "one| "),
        ("0xp", "n|oe two.x (three) four"),
        ("3X", "one two.x (three) |r"),
        ("02rz", "z|ze two.x (three) four"),
        ("03~", "ONE| two.x (three) four"),
        ("0Rab\x1b", "a|be two.x (three) four"),
        ("0Rabc\x7f\x7f", "a|ne two.x (three) four"),
        ("02sab\x1b", "a|be two.x (three) four"),
        ("Snew\x1b", "ne|w"),
        ("I>\x1bA<\x1b", ">" + LINE + "|<"),
        ("A日本語\x1b.", LINE + "日本語日本|語"),
        ("xxx0xU", "|" + LINE),
        ("k", "|second entry"),
        ("kkj", "|second entry"),
        ("G", "|first entry"),
        ("2G", "|second entry"),
        ("/entry\rn", "|first entry"),
        ("/entry\rnN", "|second entry"),
        ("_", LINE + " entry|"),
        ("1_", LINE + " second|"),
        ("\x1b\x1b0", "|" + LINE),
        ("a\x17\x17", "one two.x (three|"),
        ("\x05\x01", "|" + LINE),
    ],
)
def test_command_mode(keys, shown):
    assert typed(LINE + "\x1b" + keys, inputrc=VI, history=["first entry", "second entry"]) == shown


@pytest.mark.parametrize(
    ("key", "shown"), [("\\", "select|"), ("*", "select selector |"), ("=", "se|l")]
)
def test_completion_keys(key, shown):
    assert typed("sel\x1b0" + key, inputrc=VI, words=["select", "selector"]) == shown


def test_comment_key_accepts_the_line():
    assert Typist(VI).type("abc\x1b#").lines == ["#abc"]


def test_lone_escape_waits_for_keyseq_timeout():
    typist = Typist(VI + "set keyseq-timeout 30").type("ab\x1b")
    assert (typist.editor.timeout, typist.shown) == (0.03, "ab|")
    assert typist.wait().shown == "a|b"


def test_arrow_keys_stay_in_insert_mode():
    assert typed(f"ac{LEFT}b", inputrc=VI) == "ab|c"


def test_mode_strings_show_from_the_first_prompt_and_each_line_starts_inserting():
    typist = Typist(VI + "set show-mode-in-prompt on\nset vi-cmd-mode-string \\1\\e[1m\\2:")
    assert typist.editor.view().prompt == "(ins)> "
    assert typist.type("a\x1b").wait().editor.view().prompt == "\x01\x1b[1m\x02:> "
    assert typist.type("\r").editor.view().prompt == "(ins)> "


def test_two_letter_escape_falls_back_to_typing():
    inputrc = VI + '"jk": vi-movement-mode'
    assert typed("ajbjk0", inputrc=inputrc) == "|ajb"
    assert typed("aj", inputrc=inputrc) == "aj|"


def test_yank_pop_swaps_what_was_put():
    inputrc = VI + "set keymap vi\nq: vi-yank-pop"
    assert typed("a b\x1b0x$xpq", inputrc=inputrc) == " |a"


def test_repeating_an_insertion_that_recorded_no_text_inserts_nothing():
    typist = Typist(VI + '"\\C-t": vi-insertion-mode\n').type("ab\x14\x1b").wait()
    assert typist.type(".").editor.line.text == "ab"
