import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.wrapper.relay.output.last_line import LastLine, split_unfinished
from tests.support.terminal import RLWRAPY, repl, sh, sink
from tests.support.typist import END_PASTE, PASTE, UP


@pytest.fixture
def talker(home):
    """Starts a child that also prints whatever the test writes to the returned file."""
    os.mkfifo(home.path / "news")
    with open(os.open(home.path / "news", os.O_RDWR), "wb", buffering=0) as news:
        child = sh("cat news & printf '> '; exec cat >got")
        yield lambda *flags: (home.wrap(*flags, *child), news)


def test_session_looks_as_it_would_unwrapped(home):
    child = sh(r'printf "1\n2\n> "; read x; printf "\033[1AX\n10%%\r99%%\n> "; read x; echo "[$x]"')
    screens = []
    for argv in child, [RLWRAPY, *child]:
        t = (
            home.start(*argv)
            .ends_with(">")
            .send("abc")
            .sees("> abc")
            .send("\r")
            .ends_with("99%", ">")
        )
        t.send("w" * 100 + "\r").status()
        screens.append((t.lines(), t.cursor()))
    assert screens[0] == screens[1]


def test_output_leaves_the_line_cursor_and_undo_list_intact(talker):
    t, news = talker()
    t.send("helo wor\x17\x02\x02").shows("> helo", cursor=(0, 5))
    news.write(b"\nnews\n>> ")
    t.shows(">", "news", ">> helo", cursor=(2, 6)).send("\x1f\r").got("helo wor")


def test_output_leaves_a_search_intact(home, talker):
    home.write("h", "one\ntwo\n")
    t, news = talker("-H", "h")
    t.send("\x12o").shows("(reverse-i-search)`o': two")
    news.write(b"\nnews\n> ")
    t.shows(">", "news", "(reverse-i-search)`o': two").send("n\r").got("one")


def test_prompt_split_in_the_middle_of_a_sequence_or_character(talker):
    t, news = talker()
    t.send("a").sees("> a")
    for piece, shown in (b"\n1\x1b[3", "1a"), (b"1m2\xe6\x97", "12a"), (b"\xa5\x1b[0m ", "12日 a"):
        news.write(piece)
        t.shows(">", shown)
    assert t.screen.buffer[1][1].fg == "red"


def test_clear_screen_redraws_the_prompt_in_its_colours(home):
    t = home.wrap(*sink("1\n\x1b[32mdb>\x1b[0m ")).send("a\x0c").shows("db> a", cursor=(0, 5))
    assert t.screen.buffer[0][0].fg == "green"


def test_listing_leaves_the_line_above_and_below(home):
    home.write("words", "select set")
    home.wrap("-f", "words", *sink()).send("se\t\t").shows("> se", "select  set", "> se")


def test_escape_codes_in_history_are_shown(home):
    home.write("h", "a\x1b[2Jb\n")
    home.wrap("-H", "h", *sink()).send(UP).shows("> a^[[2Jb")


def test_lines_of_one_entry_alternate_with_the_childs_prompts(home):
    t = home.wrap(*repl()).send(f"{PASTE}one\rtwo\rthree{END_PASTE}").shows("> one", "two", "three")
    t.send("\r").shows("> one", "> two", "> three", ">")


@pytest.mark.parametrize(
    ("flags", "prompt", "colour"),
    [
        (["-S", "new> "], "new> a", "default"),
        (["-pgreen"], "> a", "green"),
        (["-p0;34", "-S", "new> "], "new> a", "blue"),
        (["-pESC[31m", "-w", "-10"], "> a", "red"),
        (["-S", "new> ", "-O", "^never"], "> a", "default"),
        (["-S", "new> ", "-O", "!^>[[:blank:]]$", "-w", "60000"], "new> a", "default"),
    ],
)
def test_cooked_prompt_stays_on_screen(home, flags, prompt, colour):
    t = home.wrap(*flags, *repl()).send("a\r").shows(prompt, prompt[:-2])
    t.until(lambda: t.screen.buffer[0][0].fg == t.screen.buffer[1][0].fg == colour)


@pytest.mark.parametrize("wait", ["10", "-10"])
def test_line_that_was_no_prompt_after_all_is_restored(talker, wait):
    t, news = talker("-S", "new> ", "-w", wait)
    t.shows("new>")
    news.write(b"more\n")
    t.shows("> more", "new>")


def test_patient_mode_never_shows_the_raw_prompt(home):
    t = home.wrap("-S", "new> ", "-w", "-10", *sink("raw: "), prompt="new>")
    assert b"raw" not in t.output


def test_colours_can_be_stripped_and_a_coloured_prompt_is_not_recoloured(home):
    stripped = home.wrap("-A!", *sink("\x1b[32m>\x1b[0m ")).send("a").sees("> a")
    kept = home.wrap("-pred", *sink("\x1b[32m>\x1b[0m ")).send("a").sees("> a")
    assert (stripped.screen.buffer[0][0].fg, kept.screen.buffer[0][0].fg) == ("default", "green")


def test_endless_line_keeps_its_column_in_little_memory():
    tail = LastLine()
    for _ in range(100):
        tail.add(b"x" * 10_001, columns=80)
    assert len(tail.text) < 20_000
    assert len(tail.text) % 80 == 1_000_100 % 80


@given(
    st.lists(st.sampled_from(["a", "日", "👍", "\x1b[1;31m", "\x1b]0;t\a", "\x1b]8;;\x1b\\"])),
    st.data(),
)
def test_output_is_only_ever_cut_between_whole_sequences(pieces, data):
    stream = "".join(pieces).encode()
    cut = data.draw(st.integers(0, len(stream)))
    whole, held = split_unfinished(stream[:cut])
    assert whole + held == stream[:cut]
    assert whole in ["".join(pieces[:count]).encode() for count in range(len(pieces) + 1)]


@pytest.mark.parametrize("prompt", ["\x1b7\x1b[20G12:00\x1b8> ", "> \x1b7\x1b[20`12:00\x1b8"])
def test_prompt_that_draws_further_along_its_row(home, prompt):
    t = home.wrap(*sink("first\n" + prompt), columns=24).send("ab\x01X")
    t.shows("first", "> Xab              12:00", cursor=(1, 3)).send("y" * 20)
    t.shows("first", "> X" + "y" * 20 + "a", "b")


def test_prompt_that_draws_on_another_row_and_comes_back(home):
    t = home.wrap(*sink("> \x1b7\nstatus\x1b8")).sees("status").send("ab\x0c")
    t.shows("> ab", cursor=(0, 4))


def test_question_and_pager_leave_the_typed_line_standing(home):
    home.write("words", " ".join(f"word{number}" for number in range(100, 300)))
    t = home.wrap("-f", "words", *sink(), columns=60).send("say word\t\t")
    t.shows("> say word", "Display all 200 possibilities? (y or n)").send("\x1b[A")
    t.shows("> say word", "Display all 200 possibilities? (y or n)", "> say word")


@pytest.mark.parametrize(
    ("entry", "shown"), [("ab\x1fncd", "> ab..."), ("a" + "b" * 40, "> a" + "b" * 12 + "...")]
)
def test_suggestion_takes_no_more_than_the_rest_of_its_row(home, entry, shown):
    home.write("h", entry + "\n")
    home.wrap("-H", "h", *sink(), columns=20).send("a").shows(shown, cursor=(0, 3))
