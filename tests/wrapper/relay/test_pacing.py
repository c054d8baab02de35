"""When a line goes to the child."""

import pytest

from rlwrapy.wrapper.relay.events import Activity
from tests.simulation import tty
from tests.simulation.puppet import END_PASTE, PASTE, Puppet, after_a_line, quoted
from tests.simulation.world import blind

NOT_WAITING = [Activity.ASLEEP, Activity.COMPUTING, Activity.UNKNOWN]
ENTRIES = [["a", "\r", "b", "\r"], ["a\rb\r"], [f"{PASTE}a\nb{END_PASTE}", "\n"]]


def seen_as(activity):
    return lambda world: activity


def editor_is_away(activity):
    world = after_a_line("-a", modes=tty.READLINE)
    world.view = seen_as(activity)
    return world


@pytest.mark.parametrize("keys", ENTRIES)
@pytest.mark.parametrize("activity", NOT_WAITING)
@pytest.mark.parametrize("flags", [[], ["-a"]])
def test_lines_go_within_a_second_whatever_the_child_does(flags, activity, keys):
    world = after_a_line(*flags)
    world.view = seen_as(activity)
    assert world.gets(*keys).run(seconds=0.85).sent == b"a\nb\n"


@pytest.mark.parametrize(("activity", "wait"), list(zip(NOT_WAITING, [0.1, 0.6, 0.1], strict=True)))
def test_paste_waits_a_little_and_then_goes_all_together(activity, wait):
    world = after_a_line()
    world.view = seen_as(activity)
    assert world.gets("a\tb\r" * 50).run(seconds=wait).sent == b""
    assert world.run(until=lambda: world.sent).sent == b"a\tb\n" * 50


def test_line_goes_at_once_to_a_child_that_has_long_been_at_work():
    world = after_a_line().run(seconds=1).gets("a\rb\r")
    assert world.sent == b"a\n"  # the next may be a password, so the child gets time to say so
    assert world.run(seconds=0.3).sent == b"a\nb\n"


@pytest.mark.parametrize(
    ("activity", "keys", "wait"),
    [
        (Activity.COMPUTING, ["a\r\n"], 10),
        (Activity.COMPUTING, ["a", "\r"], 0.7),
        (Activity.ASLEEP, ["a\r\n"], 0.2),
        (Activity.UNKNOWN, ["\ta\r"], 0.7),
    ],
)
def test_how_long_a_line_waits_for_an_editor_that_is_away(activity, keys, wait):
    world = editor_is_away(activity).gets(*keys)
    assert world.run(until=lambda: world.sent).now == pytest.approx(wait, abs=0.15)


@pytest.mark.parametrize("activity", [Activity.ASLEEP, Activity.COMPUTING])
@pytest.mark.parametrize("text", ["a\tb", "a" * 5000])
def test_line_that_would_be_changed_waits_while_nobody_can_be_reading(activity, text):
    world = editor_is_away(activity).gets(text + "\r\n").run(seconds=30)
    assert (world.sent, world.shown[-1]) == (b"", NOTICE.format("1 line waits"))
    assert world.becomes(tty.READLINE, b"\n> ").sent.replace(b"\x16", b"") == f"{text}\r".encode()


NOTICE = "({} for demo to read; C-] sends now, C-c discards)"


def test_tab_goes_on_waiting_behind_lines_that_were_typed_ahead():
    world = editor_is_away(Activity.ASLEEP).gets("a\rb\tc\r")
    assert world.run(seconds=30).sent == b"a\n"


def test_waiting_lines_are_shown_unless_they_may_be_secrets_and_can_be_forced():
    world = editor_is_away(Activity.ASLEEP).types("a\t\r").run(seconds=0.1)
    world.gets(f"{PASTE}b\rc{END_PASTE}", "\r")
    assert not any("wait" in row for row in world.shown)
    assert world.run(seconds=1).shown[-2:] == ["a^I", NOTICE.format("3 lines wait")]
    assert world.types("\x1d").sent == b"a\t\nb\nc\n"
    assert world.types("\t\r").run(seconds=1).sent == b"a\t\nb\nc\n"


def test_line_feed_is_enter_whatever_waits():
    world = editor_is_away(Activity.ASLEEP).types("\t\n").run(seconds=1).types("\nb\n\x1d")
    assert world.sent == b"\t\n\nb\n"


def test_key_that_forces_lines_is_the_editors_while_nothing_waits():
    assert Puppet().types("ab\x01\x1dbX\r").sent == b"aXb\n"


def test_waiting_secret_is_not_shown():
    world = editor_is_away(Activity.ASLEEP).sleeps(tty.NO_ECHO).types("hun\t\r").run(seconds=1)
    assert "1 line waits" in world.shown[-1] and b"hun" not in world.screen


def test_keys_behind_a_waiting_entry_are_edited_after_a_moment():
    world = editor_is_away(Activity.ASLEEP).types("\t\r").gets("b", wait=0.001)
    assert world.editor.line.text == ""
    assert world.run(seconds=0.1).editor.line.text == "b"


def test_child_has_no_editor_once_it_prompts_without_one():
    world = after_a_line("-a", modes=tty.READLINE).becomes(tty.COOKED, b"\n$ ").types("1\r")
    assert world.types("\t\r").run(seconds=0.5).sent == b"1\n\t\n"


def test_key_reader_is_not_taken_for_an_editor():
    assert after_a_line("-a", modes=tty.CBREAK).types("\t\r").run(seconds=0.5).sent == b"\t\n"


def test_editor_that_the_options_name_is_waited_for_from_the_start():
    world = Puppet("-a", "--self-editing", prompt=b"").sleeps().types("\t\r")
    assert world.run(seconds=5).sent == b""


def test_line_waits_a_moment_for_the_reply_to_the_childs_query():
    world = Puppet("-a", modes=tty.RAW, prompt=b"> \x1b[>q").types("a\r").run(seconds=0.1)
    assert world.sent == b""
    assert world.run(seconds=0.3).sent == b"a\r"


def test_end_of_file_waits_for_the_childs_editor():
    world = after_a_line("-a", modes=tty.READLINE).types("\x04").run(seconds=5)
    assert (world.sent, world.becomes(tty.READLINE).run(seconds=0.2).sent) == (b"", b"\x04")


def test_one_shot_sends_end_of_file_after_the_line():
    assert Puppet("-o").types("a\r").run(seconds=0.3).sent == b"a\n\x04"


def test_alternate_screen_means_a_pager_until_the_terminal_is_reset():
    world = Puppet("-a", "-N", modes=tty.CBREAK, prompt=b"\x1b[?1;1049h").types("a")
    assert world.prints(b"\x1bc").types("b").sent == b"a"


def test_without_n_a_pager_is_edited_for_and_is_not_taken_for_readline():
    assert Puppet("-a", modes=tty.READLINE, prompt=b"\x1b[?1049h>").types("q\r").sent == b"q\r"


def test_unseen_child_gets_the_next_line_at_a_prompt_that_is_followed_by_quiet():
    world = Puppet(view=blind).run(seconds=1)
    world.keeps_reading = True
    assert world.gets("a\rb\rc\r").sent == b"a\n"
    assert world.prints(b"> ").run(seconds=0.005).sent == b"a\n"
    assert world.run(seconds=0.015).sent == b"a\nb\n"


def test_unseen_editor_gets_it_at_its_prompt_at_once():
    world = Puppet("-a", modes=tty.READLINE, view=blind)
    world.keeps_reading = True
    assert world.gets("a\rb\r").prints(b"a\n> ").sent == quoted("a") + b"\r" + quoted("b") + b"\r"


def test_unfinished_output_of_a_child_that_computes_is_no_prompt():
    assert after_a_line().computes().prints(b"wait... ").gets("a\r\n", wait=0.5).sent == b""


def test_text_without_a_line_end_is_no_new_prompt():
    world = Puppet("-a", modes=tty.RAW, view=blind)
    world.keeps_reading = True
    assert world.gets("a\rb\r").prints(b"a> ").run(seconds=0.1).sent == b"a\r"


def prompted_for_each(world, seconds):
    """How many lines of a paste a child has when it has slowly taken ten."""
    world.gets("a\r" * 50)
    for _ in range(10):
        world.sleeps().run(seconds=seconds).becomes(tty.COOKED, b"> ").run(seconds=0.02)
    return world.sent.count(b"\n")


def test_lines_go_one_by_one_for_as_long_as_the_child_is_seen_to_ask_for_each():
    assert prompted_for_each(Puppet(), 0.1) == 11


def test_prompts_alone_hold_up_no_line_for_more_than_a_second():
    assert prompted_for_each(Puppet(view=blind), 0.07) == 50


def test_silent_reader_gets_the_bulk_of_a_long_paste_together():
    world = Puppet().gets("a\r" * 300)
    for _ in range(11):
        world.becomes(tty.COOKED).run(seconds=0.005)
    assert world.sent.count(b"\n") == 300
    assert world.sleeps().gets("b\r" * 300).sent.count(b"b") == 0  # the next paste starts afresh


@pytest.mark.parametrize(("count", "is_code"), [(50, False), (300, True)])
def test_short_paste_and_code_go_one_by_one_for_longer(count, is_code):
    world = Puppet("--continue=parens")
    text = "(\n" + "a\n" * (count - 1) + ")" if is_code else "a\n" * count + "a"
    world.gets(PASTE + text + END_PASTE, "\r")
    for _ in range(20):
        world.becomes(tty.COOKED).run(seconds=0.01)
    assert world.sent.count(b"\n") == 21
    for _ in range(90):
        world.becomes(tty.COOKED).run(seconds=0.005)
    assert world.sent.count(b"\n") == count + 1


def test_line_that_goes_blind_is_not_quoted_since_another_may_read_it():
    world = Puppet("-a", modes=tty.READLINE, view=blind).sleeps(tty.READLINE)
    assert world.gets("a\rb\r", wait=1).sent == quoted("a") + b"\rb\n"


def test_looks_grow_rare_while_nothing_happens():
    world, looks = editor_is_away(Activity.ASLEEP), []
    world.view = lambda _: looks.append(None) or Activity.ASLEEP
    world.gets("\ta\r").run(seconds=10)
    assert 10 < len(looks) < 150


def test_opening_line_waits_for_a_prompt_where_reading_cannot_be_seen():
    world = Puppet("--send", "a", prompt=b"starting\r\n", view=blind).run(seconds=1.5)
    assert world.sent == b""
    assert world.prints(b"> ").run(seconds=0.02).sent == b"a\n"


def test_opening_line_does_not_hold_up_the_users():
    world = Puppet("--send", "a", prompt=b"", view=seen_as(Activity.ASLEEP))
    assert world.types("b\r").run(seconds=0.9).sent == b"a\nb\n"
