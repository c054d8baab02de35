"""When a line goes to the child."""

import pytest

from tests.simulation import tty
from tests.simulation.puppet import (
    END_PASTE,
    PASTE,
    Puppet,
    after_a_line,
    quoted,
)


def test_typed_line_goes_to_a_busy_child_as_type_ahead_once_it_has_had_time_to_react():
    world = Puppet().gets("\x010\r\x01a\r", wait=0.04)
    assert world.sent == b"0\n"
    assert world.run(seconds=0.1).sent == b"0\na\n"


@pytest.mark.parametrize(
    "keys",
    [["a", "\t", "\r"], [PASTE + "a" + END_PASTE, "\r"], ["a\r\n"], ["\x01" + "a" * 5000 + "\r"]],
)
def test_other_lines_wait_for_as_long_as_it_takes(keys):
    world = after_a_line().gets(*keys).run(seconds=30)
    assert world.sent == b""
    assert world.becomes(tty.COOKED).run(seconds=0.06).sent.startswith(b"a")


@pytest.mark.parametrize("flags", [["-a"], []])
def test_nothing_is_typed_ahead_between_the_prompts_of_an_editor(flags):
    world = after_a_line(*flags, modes=tty.READLINE).types("a\r").run(seconds=30)
    assert world.sent == b""
    assert world.becomes(tty.READLINE).run(seconds=0.06).sent == quoted("a") + b"\r"


def test_type_ahead_is_back_once_the_child_reads_lines_again():
    world = after_a_line(modes=tty.CBREAK)
    for key in "12":
        world.becomes(tty.COOKED).types(key + "\r").run(seconds=0.1)
    assert world.types("a\r").run(seconds=0.1).sent == b"1\n2\na\n"


def test_under_a_nothing_is_typed_ahead_in_any_mode():
    for modes in tty.COOKED, tty.RAW:
        assert after_a_line("-a").works(modes).types("a\r").run(seconds=30).sent == b""


def test_waiting_lines_are_shown_unless_they_may_be_secrets_and_can_be_forced():
    world = after_a_line("-a").types("a\r").gets(f"{PASTE}b\rc{END_PASTE}", "\r")
    assert world.shown == ["> 0"]
    notice = "(3 lines wait for demo to read; C-j sends now, C-c discards)"
    assert world.run(seconds=1).shown[-2:] == ["a", notice]
    assert world.types("x\n").sent == b""
    assert world.types("\n").sent == b"a\nb\nc\nx\n"
    assert world.types("d\r").run(seconds=1).sent == b"a\nb\nc\nx\n"


def test_ctrl_j_is_enter_while_nothing_is_seen_to_wait():
    assert Puppet().types("\n").sent == b"\n"


def test_waiting_secret_is_not_shown():
    world = after_a_line("-a").works(tty.NO_ECHO).types("hun\r").run(seconds=1)
    assert "1 line waits" in world.shown[-1] and b"hun" not in world.screen


def test_keys_behind_a_waiting_entry_are_edited_after_a_moment():
    world = after_a_line("-a").types("a\rb")
    assert world.editor.line.text == ""
    assert world.run(seconds=0.4).editor.line.text == "b"


def test_child_that_is_never_seen_waiting_gets_a_paste_after_a_while_line_by_line():
    world = Puppet().polls().gets("a\tb\rc\r", wait=1.9)
    assert world.sent == b""
    assert world.run(seconds=0.2).sent == b"a\tb\n"
    world.tty.readable.clear()
    assert world.run(seconds=0.06).sent == b"a\tb\nc\n"


def test_but_not_a_tab_if_it_may_yet_start_its_editor():
    assert Puppet("-a").polls().gets("a\tb\r", wait=30).sent == b""
    assert Puppet("-a").polls().gets("a\r\n", wait=3).sent == b"a\n"
    assert Puppet("-a").polls(tty.READLINE).gets("a\r\n", wait=3).sent == quoted("a") + b"\r"
    world = Puppet("-a", modes=tty.READLINE).polls(tty.READLINE).gets("a\r\n", wait=3)
    world.tty.readable.clear()
    assert world.polls().gets("\tb\r", wait=30).sent == quoted("a") + b"\r"


def test_child_that_is_only_slow_to_start_or_has_been_seen_waiting_is_waited_for():
    assert Puppet().works().gets("hun\r\n", wait=30).sent == b""
    assert after_a_line().polls().gets("hun\r\n", wait=30).sent == b""


def test_line_waits_for_the_reply_to_the_childs_query_but_not_for_ever():
    world = Puppet("-a", modes=tty.RAW, prompt=b"> \x1b[>q").types("a\r").run(seconds=0.4)
    assert world.sent == b""
    assert world.run(seconds=0.2).sent == b"a\n"


def test_end_of_file_waits_for_the_childs_editor():
    world = after_a_line("-a", modes=tty.READLINE).types("\x04").run(seconds=5)
    assert (world.sent, world.becomes(tty.READLINE).run(seconds=0.1).sent) == (b"", b"\x04")


def test_one_shot_sends_end_of_file_after_the_line():
    assert Puppet("-o").types("a\r").run(seconds=0.1).sent == b"a\n\x04"


def test_lines_for_the_editor_wait_for_a_pager_which_gets_the_keys():
    world = Puppet("-a", "-N", modes=tty.READLINE).gets(f"{PASTE}a\rb{END_PASTE}", "\r")
    world.works().run(seconds=1).types("x").effects.clear()
    world.has_pager = True
    assert world.becomes(tty.CBREAK, b":").types("q").run(seconds=5).sent == b"q"
    world.has_pager = False
    assert world.becomes(tty.READLINE, b"> ").run(seconds=0.1).sent == b"q" + quoted("b") + b"\r"
    assert world.editor.line.text == "x"


def test_program_that_a_wrapper_script_starts_is_no_such_pager():
    world = Puppet("-a", "-N").works().gets("a\rb\r")
    world.has_pager = True
    assert world.becomes(tty.CBREAK).run(seconds=0.1).sent.startswith(b"a\r")


def test_alternate_screen_means_a_pager_until_the_terminal_is_reset():
    world = Puppet("-a", "-N", modes=tty.CBREAK, prompt=b"\x1b[?1;1049h").types("a")
    assert world.prints(b"\x1bc").types("b").sent == b"a"


def test_without_n_a_pager_is_edited_for_and_is_not_taken_for_readline():
    assert Puppet("-a", modes=tty.READLINE, prompt=b"\x1b[?1049h").types("q\r").sent == b"q\n"


def test_sleeping_child_gets_the_next_line_at_its_prompt_or_after_a_moment():
    world = Puppet(sees_processes=False)
    world.keeps_reading = True
    assert world.gets("a\rb\rc\r").sent == b"a\n"
    assert world.prints(b"> ").run(seconds=0.015).sent == b"a\nb\n"
    assert world.run(seconds=0.1).sent == b"a\nb\nc\n"


def test_sleeping_child_gets_a_long_paste_as_fast_as_it_reads():
    world = Puppet(sees_processes=False)
    world.keeps_reading = True
    assert world.gets("a\r" * 200).sent.count(b"\n") > 100


def test_sleeping_editor_gets_no_tab_between_prompts_whatever_it_prints():
    world = after_a_line("-a", modes=tty.READLINE, sees_processes=False).types("a\t\r")
    assert world.prints(b"\nworking").run(seconds=30).sent == b""
    assert world.becomes(tty.NO_ECHO).run(seconds=0.1).sent == b"a\t\n"


def test_sleeping_editor_gets_a_plain_line_at_a_prompt_or_after_a_while():
    for output, wait in (b"\nname: ", 0.1), (b"", 2.2):
        world = after_a_line("-a", modes=tty.READLINE, sees_processes=False).types("a\r")
        assert world.run(seconds=0.1).sent == b""
        assert world.prints(output).run(seconds=wait).sent == b"a\n"


def pasted_for_a_reader_that_stalls(lines, *flags, prompt=b""):
    """What is sent once the child has read eight lines and takes no more."""
    world = Puppet(*flags).gets("".join(line + "\r" for line in lines), wait=0.001)
    for _ in range(8):
        world.becomes(tty.COOKED, prompt).run(seconds=0.005)
    return world.run(seconds=1).sent.decode().splitlines()


ROWS = [f"insert {number}" for number in range(30)]


def test_silent_reader_gets_like_lines_without_waiting():
    assert pasted_for_a_reader_that_stalls(ROWS) == ROWS


@pytest.mark.parametrize("other", ["hunter2", "correct horse", "insert", "insert \t1"])
def test_any_other_line_waits(other):
    assert pasted_for_a_reader_that_stalls([*ROWS, other, *ROWS]) == ROWS


def test_all_lines_wait_for_a_child_that_prompts_or_may_have_an_editor():
    assert pasted_for_a_reader_that_stalls(ROWS, prompt=b"> ") == ROWS[:9]
    assert pasted_for_a_reader_that_stalls(ROWS, "-a") == ROWS[:9]


def test_what_a_child_did_with_one_paste_says_nothing_about_the_next():
    world = Puppet()
    world.keeps_reading = True
    world.gets("\r".join(ROWS) + "\r", wait=1).works().effects.clear()
    assert world.gets("\r".join(ROWS) + "\r", wait=1).sent == b""


def test_long_line_is_not_typed_ahead_to_a_key_reader():
    world = Puppet().gets(f"{PASTE}0\r{'a' * 5000}{END_PASTE}", "\r").works(tty.RAW)
    assert world.run(seconds=5).sent == b"0\n"


def test_text_without_a_line_end_is_no_new_prompt():
    world = Puppet("-a", modes=tty.RAW, sees_processes=False)
    world.keeps_reading = True
    assert world.gets("a\rb\r").prints(b"a").run(seconds=0.01).sent == b"a\n"


def test_opening_line_waits_for_a_prompt_where_reading_cannot_be_seen():
    world = Puppet("--send", "a", prompt=b"starting\r\n", sees_processes=False).run(seconds=1)
    assert world.sent == b""
    assert world.prints(b"> ").sent == b"a\n"


def test_unseen_reader_between_prompts_gets_a_line_once_it_has_long_been_silent():
    world = Puppet("-a", modes=tty.READLINE, sees_processes=False).types("0\r")
    world.becomes(tty.COOKED, b"0\r\n").run(seconds=2.5).effects.clear()
    assert world.types("a\r").sent == b"a\n"
