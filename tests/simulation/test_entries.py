"""What hooks and the history get of an entry."""

import pytest

from tests.simulation import tty
from tests.simulation.puppet import (
    END_PASTE,
    PASTE,
    Puppet,
    after_a_line,
)


def test_hooks_see_a_typed_entry_whole_and_a_pasted_one_line_by_line():
    world, seen = Puppet("-m;"), []
    world.keeps_reading = True
    world.hooks.input.append(lambda text: seen.append(text) or (None if text == "no" else text * 2))
    world.types("a;b\r").gets(f"{PASTE}c\rno\rd;e{END_PASTE}", "\r")
    assert (seen, world.sent) == (["a\nb", "c", "no", "d\ne"], b"a\nba\nb\ncc\nd\ned\ne\n")
    assert (world.history, world.words) == (["a;b", "c\nno\nd;e"], ["a\nb", "c\nno\nd\ne"])
    assert "no" in world.shown


def test_entries_are_remembered_in_order_and_typed_ones_at_once():
    world = after_a_line("-a").types("a\r").gets(f"{PASTE}b{END_PASTE}", "\r", wait=0.4)
    assert world.types("c\r").run(seconds=0.4).history == ["0", "a"]
    world.keeps_reading = True
    assert world.becomes(tty.COOKED).run().history == ["0", "a", "b", "c"]


@pytest.mark.parametrize("text", ["a", f"{PASTE}a{END_PASTE}"])
def test_forgotten_line_is_sent_and_only_that_one_forgotten(text):
    world = Puppet().gets(text)
    world.relay.forget_line()
    world.types("\r").becomes(tty.COOKED).types("b\r")
    assert (world.sent, world.history, world.words) == (b"a\nb\n", ["b"], ["b"])


def test_lines_pasted_behind_a_password_are_judged_by_themselves():
    world, secrets = Puppet(modes=tty.NO_ECHO), []
    world.hooks.secret.append(lambda: secrets.append(None))
    world.gets(f"{PASTE}hun\rls{END_PASTE}", "\r").becomes(tty.COOKED).run()
    assert (world.sent, world.history, secrets) == (b"hun\nls\n", ["ls"], [None])


def test_output_is_not_logged_while_keys_pass_through():
    assert Puppet(modes=tty.RAW).log == b""
