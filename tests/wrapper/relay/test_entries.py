"""What hooks, the history and its file get of an entry."""

import pytest

from tests.simulation import tty
from tests.simulation.puppet import END_PASTE, PASTE, Puppet, after_a_line, pasted
from tests.simulation.world import blind


def test_hooks_see_each_entry_whole_typed_or_pasted():
    world, seen = Puppet("-m;"), []
    world.keeps_reading = True
    world.hooks.input.append(lambda text: seen.append(text) or text + "!")
    world.types("a;b\r").gets(*pasted("c\rd;e"))
    assert (seen, world.sent) == (["a\nb", "c\nd\ne"], b"a\nb!\nc\nd\ne!\n")
    assert world.file == ["a;b", "c\nd;e"]


def test_entry_that_a_hook_drops_stays_on_screen_and_can_be_recalled():
    world = Puppet()
    world.hooks.input.append(lambda text: None)
    world.types("a\r").gets(*pasted("b"))
    assert (world.shown, world.history, world.file) == (["> a", "> b", ">"], ["a", "b"], ["a", "b"])


def test_typed_line_is_stored_before_the_hooks_for_input_or_the_child_have_it():
    world, known = after_a_line(), []
    world.hooks.input.append(lambda text: known.extend(world.history) or text)
    assert (world.types("a\r").file, world.sent, known) == (["0", "a"], b"", ["0", "a"])


def test_entries_are_remembered_in_order():
    world = after_a_line().computes().gets(*pasted("b")).run(seconds=0.1).types("c\r")
    world.keeps_reading = True
    assert world.becomes(tty.COOKED).run().file == ["0", "b", "c"]


@pytest.mark.parametrize("text", ["a", f"{PASTE}a{END_PASTE}"])
def test_forgotten_line_is_sent_and_only_that_one_forgotten(text):
    world = Puppet().gets(text)
    world.relay.forget_line()
    world.types("\r").becomes(tty.COOKED).types("b\r")
    assert (world.sent, world.history) == (b"a\nb\n", ["b"])


def test_lines_pasted_behind_a_password_are_judged_by_themselves():
    world, secrets = Puppet(modes=tty.NO_ECHO), []
    world.hooks.secret.append(lambda: secrets.append(None))
    world.gets(*pasted("hun\rls")).becomes(tty.COOKED).run()
    assert (world.sent, world.file, secrets) == (b"hun\nls\n", ["ls"], [None])


@pytest.mark.parametrize(("prefix", "kept"), [("", ["a", "b"]), ("first\n", [])])
def test_entry_with_a_password_inside_is_never_joined_across_it(prefix, kept):
    world = Puppet()
    world.hooks.input.append(lambda text: prefix + text)
    world.gets(*pasted("a\rhun\rb"))
    for modes in [tty.COOKED] * bool(prefix) + [tty.NO_ECHO, tty.COOKED]:
        world.becomes(modes).run(seconds=0.02)
    assert world.history == world.file == kept


def test_output_is_not_logged_while_keys_pass_through():
    assert Puppet(modes=tty.RAW).log == b""


def asks_for_a_password(world, flushes):
    world.tty.set_modes(tty.NO_ECHO, discards_input=flushes)
    return world.becomes(tty.NO_ECHO, b"P: ").run(seconds=0.1)


@pytest.mark.parametrize(("flushes", "sent", "shown"), [(True, b"", ""), (False, b"a\n", " *")])
def test_what_was_typed_ahead_shares_the_fate_of_the_ttys_own_input(flushes, sent, shown):
    world = after_a_line().computes().types("a\r").run(seconds=0.1).types("b")
    asks_for_a_password(world, flushes)
    assert (world.sent, world.shown[-1]) == (sent, "P:" + shown)


def test_so_do_keys_that_have_not_been_edited_yet():
    world = asks_for_a_password(Puppet().gets("\x010\r\x01a\r", wait=0.015), flushes=True)
    assert world.sent == b"0\n"


@pytest.mark.parametrize("keys", [["hun\r\n"], pasted("hun"), [f"{PASTE}hun{END_PASTE}"]])
def test_but_a_pasted_password_outlasts_the_flush(keys):
    world = after_a_line().computes().run(seconds=0.1).gets(*keys)
    assert asks_for_a_password(world, flushes=True).types("\r").run().sent.startswith(b"hun\n")


@pytest.mark.parametrize("modes", [tty.COOKED, tty.NO_ECHO])
def test_enter_after_a_paste_that_ends_in_a_line_end_sends_no_empty_line(modes):
    assert Puppet(modes=modes).gets(*pasted("a\r")).run().sent == b"a\n"


def test_line_end_that_was_typed_is_kept():
    assert Puppet().gets("a", "\x18\r", "\r").run().sent == b"a\n\n"


@pytest.mark.parametrize("mode", ["emacs", "vi"])
def test_ctrl_d_sends_an_unfinished_entry_and_ends_the_input(mode):
    world = Puppet("--continue=sql")
    world.editor.use_mode(mode)
    assert world.types("a\r\x04").run().sent == b"a\n\x04"


def test_ctrl_d_that_is_deleting_does_not_run_on_into_sending():
    assert Puppet("--continue=sql").types("a\rb\x02\x04\x04\x04\x04").run().sent == b""


def test_keys_behind_the_line_of_one_shot_are_left_for_the_next_program():
    world = Puppet("-o", view=blind).run(seconds=1)
    world.keeps_reading = True
    world.gets("a\rb\r").types("c").run(seconds=0.1)
    assert (world.sent, bytes(world.keys)) == (b"a\n\x04", b"c")
    assert world.finish().relay.keys_for_next_program == b"b\r"


def test_child_that_outlasts_the_end_of_file_of_one_shot_gets_keys_again():
    assert Puppet("-o").types("a\r").types("\x03").run().tty.signals
