"""These tests check what the display draws on an emulated screen, with no pty in between."""

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy import Bell, Editor
from rlwrapy.render.display import Display
from rlwrapy.render.prompt import parse_prompt
from rlwrapy.terminal.capabilities import TerminalAnswers
from rlwrapy.text import encode


class Bench:
    """A bench connects an editor and its display to a screen that pyte emulates."""

    def __init__(self, prompt="> ", rows=6, columns=12, inputrc="", term="xterm", lang="C.UTF-8"):
        self.screen = pyte.Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.written = b""
        self.editor = Editor(environ={"TERM": term, "LANG": lang})
        answers = TerminalAnswers()
        answers.name = "xterm"  # Like pyte, xterm does not rewrap rows at a resize.
        self.editor.configure(inputrc)
        self.editor.start(prompt)
        self.display = Display(self.editor, (rows, columns), answers)
        self.write(encode(prompt))
        self.display.rest_on(prompt)

    def write(self, data):
        self.written += data
        self.stream.feed(data)

    def type(self, keys):
        self.editor.feed(encode(keys))
        while (event := self.editor.next_event()) is not None:
            self.display.perform(event)
        self.display.show()
        self.write(self.display.take_drawing().data)
        return self

    def hide(self):
        self.display.hide()
        self.write(self.display.take_drawing().data)
        return self

    @property
    def state(self):
        """The rows on screen without trailing white space, and the cursor's row and column."""
        rows = "\n".join(row.rstrip() for row in self.screen.display).rstrip("\n").split("\n")
        return rows, (self.screen.cursor.y, self.screen.cursor.x)


@pytest.mark.parametrize(
    ("prompt", "keys", "rows", "cursor"),
    [
        ("> ", "0123456789", ["> 0123456789"], (1, 0)),
        ("> ", "0123456789ab\x01", ["> 0123456789", "ab"], (0, 2)),
        ("> ", "012345678日\x02", ["> 012345678", "日"], (1, 0)),
        ("> ", "a\x16\nb\x16\tc", ["> a", "b       c"], (1, 9)),
        ("> ", "\x16\x1b[2J\udcffx", ["> ^[[2J\\377x"], (1, 0)),
        ("\x1b]0;title\a\x1b[1m日本\x1b[0m> ", "abcdefg", ["日本> abcdef", "g"], (1, 1)),
        ("loading\r> ", "a", ["> a"], (0, 3)),
        ("a long, long prompt> ", "abc", ["a long, long", " prompt> abc"], (2, 0)),
        ("exactly 12> ", "a", ["exactly 12>", "a"], (1, 1)),
    ],
)
def test_layout(prompt, keys, rows, cursor):
    bench = Bench(prompt)
    before = bench.state
    assert bench.type(keys).state == (rows, cursor)
    assert bench.hide().state == before


def test_tall_line_shows_the_rows_around_the_cursor():
    bench = Bench(rows=3).type("start" + "x" * 60 + "end")
    assert bench.state == (["x" * 12, "x" * 12, "x" * 7 + "end"], (2, 10))
    assert bench.type("\x01").state == (["> startxxxxx", "x" * 12, "x" * 12], (0, 2))


def test_typing_at_the_end_writes_only_the_key():
    bench = Bench().type("a")
    assert bench.type("b").written == b"> ab"


def test_typing_keeps_the_style_that_the_prompt_left_on():
    bench = Bench("\x1b[31m> ").type("ab\x01x\x0b")
    assert bench.screen.buffer[0][2].fg == bench.screen.cursor.attrs.fg == "red"


def test_horizontal_scroll_mode():
    bench = Bench(inputrc="set horizontal-scroll-mode on").type("0123456789abc")
    assert bench.state == (["<789abc"], (0, 7))
    assert bench.type("\x01").state == (["> 01234567>"], (0, 2))


def test_dumb_terminal_gets_no_escape_codes():
    bench = Bench(term="dumb").type("acd\x02\x02b").type("\x05\x7f\x12").type("\x07")
    assert bench.state == (["> abc"], (0, 5))
    assert b"\x1b" not in bench.written


def test_dumb_terminal_edits_after_a_prompt_that_wraps():
    bench = Bench("a long prompt> ", term="dumb").type("b\x01a")
    assert bench.state == (["a long promp", "t> ab"], (1, 4))
    assert bench.hide().state == (["a long promp", "t>"], (1, 3))


def test_output_meta_off_spells_out_high_bytes():
    assert Bench(inputrc="set output-meta off").type("é").state[0] == ["> \\303\\251"]


@pytest.mark.parametrize(
    ("style", "drawing"),
    [("audible", (b"\a", False)), ("visible", (b"", True)), ("none", (b"", False))],
)
def test_bell_style(style, drawing):
    display = Bench(inputrc=f"set bell-style {style}").display
    display.perform(Bell())
    assert display.take_drawing() == drawing


@pytest.mark.parametrize(
    ("inputrc", "codes"),
    [
        ("", b"\x1b[?2004h"),
        ("set enable-bracketed-paste off\nset enable-keypad on", b"\x1b[?1h\x1b="),
        ("set enable-bracketed-paste off\nset convert-meta on", b"\x1b[?1034h"),
        ("set enable-bracketed-paste off\nset convert-meta on\nset enable-meta-key off", b""),
    ],
)
def test_terminal_modes_follow_the_variables(inputrc, codes):
    bench = Bench(inputrc=inputrc)
    bench.display.set_modes(editing=True)
    assert bench.type("").written == b"> " + codes


EDITS = [
    "a",
    "word ",
    "日",
    "é",
    "\x16\n",
    "\x16\t",
    "\x16\x01",
    *"\x01\x02\x05\x06\x0b\x17\x19\x1f\x7f",
]
SIZES = st.tuples(st.integers(1, 8), st.integers(6, 20))


@given(
    st.sampled_from(["", "> ", "\x1b[32m日> \x1b[0m"]),
    st.sampled_from(["", "set horizontal-scroll-mode on"]),
    SIZES,
    st.lists(st.lists(st.sampled_from(EDITS), max_size=6).map("".join) | st.integers(6, 20)),
)
def test_screen_equals_a_fresh_paint_after_any_edits_and_resizes(prompt, inputrc, size, steps):
    bench = Bench(prompt, *size, inputrc)
    for step in steps:
        if isinstance(step, int):
            bench.screen.resize(size[0], step)
            bench.display.resize((bench.screen.lines, bench.screen.columns))
        bench.type(step if isinstance(step, str) else "")
    fresh = Bench(prompt, size[0], bench.screen.columns, inputrc)
    fresh.editor.line.text = bench.editor.line.text
    fresh.editor.line.point = bench.editor.line.point
    assert bench.state == fresh.type("").state


PROMPT_PIECES = [
    "ab",
    "> ",
    "日",
    "\r",
    "\b",
    "\t",
    "\x1b[K",
    "\x1b[1m",
    "\x1b[2D",
    "\x1b[3C",
    "\x1b]0;t\a",
]


@given(st.lists(st.sampled_from([p for p in PROMPT_PIECES if p != "日"]), max_size=10).map("".join))
def test_typing_starts_where_the_terminal_left_the_cursor(prompt):
    bench = Bench(prompt, columns=100)
    before = bench.state
    assert bench.type("X").screen.display[0][before[1][1]] == "X"
    assert bench.hide().state == before


@given(
    st.lists(
        st.sampled_from([*PROMPT_PIECES, *"\x1b[;\x01\x02\nHJA9\udc80"]) | st.text(max_size=2)
    ),
    st.integers(2, 20),
)
def test_any_prompt_is_reduced_to_text_without_controls(pieces, columns):
    prompt = parse_prompt("".join(pieces), columns)
    texts = [text for _, text in prompt.spans + prompt.rest if text != "\n"]
    assert not any(character < " " for text in texts for character in text)


def test_eight_bit_prompt_and_search_are_drawn_as_they_are_in_the_c_locale():
    bench = Bench("\udcc6\udcfc> ", columns=40, lang="C").type("\x12\udcc6\udcfc")
    assert b"`\xc6\xfc'" in bench.written
    assert b"\xc6\xfc>" in bench.type("\x07").written[4:]


def test_output_meta_off_spells_out_high_bytes_in_the_c_locale():
    bench = Bench(inputrc="set output-meta off", lang="C")
    assert bench.type("\udcfc").state[0] == ["> \\374"]


def test_line_is_drawn_from_the_left_edge_when_it_turns_out_not_to_be_utf8():
    bench = Bench(lang="C").type("\udcc4\udcb9").type("\udcc6\udcfc")
    assert bench.written.endswith(b"\r> \xc4\xb9\xc6\xfc")


def test_wrapped_row_is_joined_again_after_the_next_has_been_erased():
    bench = Bench().type("0123456789a").type("\x7f")
    assert bench.written.rpartition(b"\x1b[K")[2].endswith(b"9 \b")
