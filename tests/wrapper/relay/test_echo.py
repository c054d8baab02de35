"""What is shown of keys and lines, and the relay's own notices."""

import pytest

from tests.simulation import tty
from tests.simulation.children import CURSOR_QUERY
from tests.simulation.puppet import (
    END_PASTE,
    LIBEDIT,
    PASTE,
    Puppet,
)


def test_line_is_shown_before_it_is_sent_when_output_is_piped_and_only_once():
    world = Puppet(is_output_piped=True)
    world.editor.start("", "a\x15")
    world.tty.write = lambda data: world.screen.extend(b"answer\r\n")
    world.types("\r").prints(b"x\n").prints(b"a^\b").prints(b"^U\n")
    assert (world.shown, world.log) == (["> a^U", "answer", "x"], b"> x\r\na^\b^U\r\n")


@pytest.mark.parametrize("modes", [tty.NO_ECHO, tty.CBREAK])
@pytest.mark.parametrize(
    ("answer", "rows"),
    [
        ([b"d", b"ir\nok\n"], ["ok"]),
        ([b"ok\n", b"dir\n"], ["ok", "dir"]),
        ([b"my dir\n"], ["my dir"]),
        ([b"$ "], ["$"]),
    ],
)
def test_always_echo_shows_a_line_once(modes, answer, rows):
    world = Puppet("-E", "-a", modes=modes).types("dir\r")
    for piece in answer:
        world.prints(piece)
    assert world.shown == ["> dir", *rows]


def test_always_echo_leaves_the_echo_to_a_known_editor_or_the_tty():
    assert Puppet("-E", "-a", modes=tty.READLINE).types("a\r").shown == [">"]
    assert Puppet("-E").types("a\r").shown == ["> a"]


def test_output_that_only_began_like_the_echo_is_shown_after_a_moment():
    world = Puppet("-E", modes=tty.NO_ECHO).types("dir\r").prints(b"d")
    assert world.run(seconds=0.2).prints(b"ir\n").shown == ["> dir", "dir"]


@pytest.mark.parametrize(
    ("echo", "shown"),
    [
        ([b"hun", b"ter2\n"], "PIN:"),
        ([b"hunt \rer2\n"], "PIN:"),
        ([b"\rPIN: h", b"\rPIN: hunter", b"\rPIN: hunter2\n"], "PIN:"),
        ([b"hunter2 is wrong\n"], "PIN:  is wrong"),
        ([b"*******\n"], "PIN: *******"),
        ([b"next: "], "PIN: next:"),
        ([b"[hunter2]"], "PIN:"),
    ],
)
def test_echo_of_a_secret_is_removed_however_it_is_drawn(echo, shown):
    world = Puppet("-aPIN:", modes=tty.CBREAK, prompt=b"PIN: ").types("hunter2\r")
    for piece in echo:
        world.prints(piece).run(seconds=1 if piece == b"hun" else 0)
    assert world.run().shown == [shown] and b"hun" not in world.screen + world.log


@pytest.mark.parametrize("ending", [b"^C\n", b"^C"])
def test_echo_of_a_secret_that_an_interrupt_cuts_short_is_removed(ending):
    world = Puppet("-aPIN:", modes=tty.CBREAK, prompt=b"PIN: ").types("hunter2\r").prints(b"hun")
    assert b"hun" not in world.types("\x03").prints(ending).run().screen


def test_paste_mode_comes_back_after_a_reset():
    screen = Puppet().prints(b"\x1bc> ").screen
    assert screen.rfind(b"\x1b[?2004h") > screen.rfind(b"\x1bc")


def test_hint_waits_for_a_row_of_its_own():
    world = Puppet(modes=tty.RAW).types("1\r").prints(b"1\n2\x1b[4G\x1b[1A")
    assert world.prints(b"\nok\n> ").shown[:2] == ["> 1", "ok"]
    assert "-a edits anyway" in world.shown[2] and world.prints(b"\n").screen.count(b"anyway") == 1


@pytest.mark.parametrize(
    "begin",
    [
        lambda: Puppet(modes=tty.RAW, prompt=b"\x1b[?1049h").types("\r").prints(b"\x1b[?1049l"),
        lambda: Puppet(modes=tty.RAW).types("a"),
        lambda: Puppet().types("a\r").becomes(tty.RAW).run(seconds=0.1).types("\r"),
    ],
)
def test_no_hint_where_the_user_has_no_cause_to_wonder(begin):
    assert b"anyway" not in begin().prints(b"\n> ").screen


def test_answer_that_holds_a_secret_that_was_not_echoed_is_left_alone():
    assert Puppet(modes=tty.NO_ECHO).types("a\r").prints(b"bad\n").shown == ["> bad"]


def test_ttys_echo_of_a_secret_is_found_behind_other_output():
    world = Puppet("-aPIN:", prompt=b"PIN: ")
    world.tty.write = lambda data: None
    world.types("hun\r").prints(b"news\n10%\r").prints(b"hun\n")
    assert world.log == b"PIN: news\r\n10%\r\r\n"


def test_always_echo_learns_that_a_child_does_not_repeat_lines():
    world = Puppet("-E", modes=tty.NO_ECHO).types("1+1\r").becomes(tty.NO_ECHO, b"2\n> ")
    assert world.types("7\r").prints(b"7\n").shown == ["> 1+1", "2", "> 7", "7"]


def test_only_always_echo_shows_a_line_that_nobody_echoes():
    assert Puppet("-a", modes=tty.RAW).types("a\r").shown == [">"]
    assert Puppet("-a", "-E", modes=tty.RAW, prompt=b"\x1b[?2004h> ").types("a\r").shown == [">"]


def test_each_line_of_an_entry_gets_the_changed_prompt_and_a_dropped_one_stays():
    world = Puppet("-S", "$ ").gets(f"{PASTE}a\rb{END_PASTE}", "\r").becomes(tty.COOKED, b"> ")
    world.hooks.input.append(lambda line: None)
    assert world.run(seconds=0.2).types("c\r").shown == ["$ a", "$ b", "$ c", "$"]


def test_no_notice_while_only_a_reply_waits():
    assert Puppet(prompt=b"> " + CURSOR_QUERY).run(seconds=0.6).shown == [">"]


def test_hint_comes_only_after_a_line_has_ended_on_the_ordinary_screen():
    world = Puppet(modes=tty.RAW).types("\n").prints(b"x").prints(b"\x1b[?1049h\n")
    assert b"anyway" not in world.screen
    assert b"anyway" in world.prints(b"\x1b[?1049l\n> ").screen
    quiet = Puppet(modes=tty.RAW)
    quiet.relay.finish(1)
    assert b"anyway" not in quiet.prints(b"x").screen


def test_coloured_echo_keeps_the_modes_that_the_childs_editor_sets():
    world = Puppet("-a", modes=LIBEDIT)
    world.drawn._colours_of = lambda line: [(0, 1, "\x1b[35m")]
    world.types("a\r").prints(b"a\x1b[?25h\r\n")
    assert b"\x1b[?25h\x1b[35ma\x1b[0m\r\n" in world.screen


def test_recalled_entry_is_drawn_under_a_piped_prompt_though_the_echo_was_piped_too():
    world = Puppet("-a", modes=LIBEDIT, prompt=b"", is_output_piped=True)
    world.keeps_reading = True
    world.gets("\x1b[200~a\rb\x1b[201~", "\r").run(seconds=1)
    world.screen += b"a\r\nb\r\nsqlite> "
    assert [row.strip() for row in world.types("\x10").shown[-3:]] == ["sqlite>", "a", "b"]


def test_entry_of_several_lines_is_drawn_under_a_prompt_that_went_down_a_pipe():
    world = Puppet(prompt=b"", is_output_piped=True)
    world.screen += b"sqlite> "
    world.types("se").gets("\x1b[200~lect\r1;\x1b[201~").types("\x10\x01x\x0e\x05y")
    assert [row.strip() for row in world.shown] == ["sqlite>", "xselect", "1;y"]
