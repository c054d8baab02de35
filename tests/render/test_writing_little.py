"""A screen reader speaks all that is printed, so these tests check what each key prints."""

import re

import pyte
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.editor.view import View
from rlwrapy.render import layout
from rlwrapy.render.display import Display
from rlwrapy.render.painter import Painter
from rlwrapy.render.prompt import parse_prompt
from rlwrapy.terminal.capabilities import TerminalAnswers
from rlwrapy.text import without_escapes
from tests.render.test_display import EDITS, Bench

LEFT = "\x02"
RIGHT = "\x06"
HOME = "\x01"
BACKSPACE = "\x7f"
LONG = "the quick brown fox jumps over the lazy dog and runs far away"


def spoken(bench, keys):
    """Type the keys one by one, and return the text that they print."""
    start = len(bench.written)
    for key in keys:
        bench.type(key)
    return re.sub("[\0-\x1f]", "", without_escapes(bench.written[start:].decode()))


@pytest.mark.parametrize(
    ("term", "line", "keys", "text"),
    [
        ("xterm", "hello world" + HOME, "ab", "ab"),
        ("xterm", "hello world" + HOME, RIGHT * 2 + BACKSPACE + "\x04", ""),
        ("xterm", "日本語です" + HOME, "a本\x04", "a本"),
        ("xterm", "hello world" + HOME + RIGHT, "\x14", "eh"),
        ("xterm", "", "पानी पीना", "पानी पीना"),
        ("xterm", "", "ที่นี่", "ที่นี่"),
        ("xterm", "पानी ok", LEFT * 3 + RIGHT * 3 + BACKSPACE, ""),
        ("xterm", "say पानी", HOME + RIGHT * 4, ""),
        ("xterm", "say पानी" + HOME + RIGHT * 4, RIGHT, "पा"),
        ("xterm", "say पानी", BACKSPACE, "पान"),
        ("vt100", "hello" + LEFT * 2, "X", "Xlo"),
        ("dumb", "hello world", LEFT * 4 + HOME, ""),
        ("dumb", "hello world" + HOME, RIGHT * 2, "he"),
        ("dumb", "hello world" + HOME + RIGHT, "\x14", "eh"),
        ("dumb", "hello", BACKSPACE, " "),
        ("dumb", "", "पानी", "पानी"),
        ("dumb", "पानी ok", LEFT * 2, ""),
    ],
)
def test_keys_print_only_what_changes(term, line, keys, text):
    assert spoken(Bench(columns=40, term=term).type(line), keys) == text


@pytest.mark.parametrize(("key", "line"), [("X", "X" + LONG), ("\x04", LONG[1:])])
def test_edit_in_a_wrapped_line_prints_only_the_edges_of_its_rows(key, line):
    bench = Bench(columns=24).type(LONG + HOME)
    assert len(spoken(bench, key)) <= 7
    assert bench.state == Bench(columns=24).type(line + HOME + RIGHT * (key == "X")).state


def test_text_is_not_shifted_in_tmux_which_would_then_wrap_the_row_at_a_resize():
    bench = Bench()
    bench.display = Display(bench.editor, (6, 12), answers := TerminalAnswers())
    answers.take(b"\x1bP>|tmux 3.3a\x1b\\")
    assert spoken(bench.type("hello" + LEFT * 2), "X") == "Xlo"


def test_typing_along_a_suggestion_prints_only_the_keys():
    def suggest(editor, view):
        view.hint = "\x1b[2m", LONG.removeprefix(view.text)

    bench = Bench(columns=80)
    with bench.editor.showing(suggest):
        assert spoken(bench.type("t"), "he quick") == "he quick"


@given(st.lists(st.lists(st.sampled_from(EDITS), max_size=4).map("".join)))
def test_dumb_terminal_shows_what_a_fresh_paint_would(steps):
    bench = Bench(term="dumb", columns=20)
    for step in steps:
        bench.type(step)
    fresh = Bench(term="dumb", columns=20)
    fresh.editor.line.text = bench.editor.line.text
    fresh.editor.line.point = bench.editor.line.point
    assert bench.state == fresh.type("").state


def painted(views):
    """Paint the views in turn, and return each cell's text and colour, and the cursor."""
    screen = pyte.Screen(14, 8)
    stream = pyte.Stream(screen)
    painter = Painter(14, layout.Frame(), can_shift=True)
    for view in views:
        stream.feed(painter.paint(layout.wrapped(parse_prompt("> ", 14), view, 8, 14)))
    cells = (screen.buffer[y][x] for y in range(8) for x in range(14))
    return (
        [(cell.data, cell.data != " " and cell.fg) for cell in cells],
        screen.cursor.y,
        screen.cursor.x,
    )


SPLICES = st.tuples(st.integers(0, 40), st.integers(0, 4), st.text("abcd 日\n", max_size=4))


@given(st.lists(SPLICES, min_size=1, max_size=8))
def test_shifted_and_coloured_rows_equal_a_fresh_paint(splices):
    text = LONG[:40]
    views = []
    for start, length, new in [(0, 0, ""), *splices]:
        text = text[:start] + new + text[start + length :]
        views.append(view := View("> ", text, min(start, len(text))))
        view.styles = [(*word.span(), "\x1b[31m") for word in re.finditer("[a-d]+", text)]
    assert painted(views) == painted(views[-1:])
