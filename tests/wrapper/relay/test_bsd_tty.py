"""Long lines and ends of file on a tty that behaves as macOS's does."""

import pytest

from tests.simulation import tty
from tests.simulation.children import Child
from tests.simulation.machine import Machine
from tests.simulation.puppet import Puppet, pasted
from tests.simulation.world import World, blind


@pytest.fixture(autouse=True)
def short_canonical_lines(monkeypatch):
    monkeypatch.setattr("rlwrapy.wrapper.relay.send.framing.LONGEST_CANONICAL_LINE", 1000)


def reading_bytes(machine, delay=0):
    child = Child(machine, ["line", "line"], lambda *_: delay)
    machine.start(child.run()).run()
    return child


def test_model_shows_an_end_of_file_where_a_line_is_pushed_with_ctrl_d():
    child = reading_bytes(machine := Machine(is_xnu=True))
    machine.send(b"ab\x04cd\r")
    assert (b"ab^D\b\b" in machine.run().screen, child.lines[0]) == (True, b"<end of file>")


@pytest.mark.parametrize("delay", [0, 0.5])
@pytest.mark.parametrize("length", [1000, 1001, 2000, 5500])
def test_long_line_reaches_a_reader_of_single_bytes_whole(length, delay):
    line = ("abc\x15é" * length).encode()[:length].decode(errors="ignore")
    child = reading_bytes(world := World(view=blind, is_xnu=True), delay)
    for keys in pasted(f"first\r{line}\rlast"):
        world.send(keys.encode())
    world.run()
    assert child.lines == [b"first", line.encode(), b"last"]
    assert (b"^D" in world.screen, world.tty.modes) == (False, tty.COOKED)


def pushing():
    world = Puppet(view=blind, is_xnu=True).sleeps().gets(*pasted("a" * 3000)).run(seconds=1)
    assert world.tty.modes != tty.COOKED
    return world


def test_keys_are_still_edited_while_a_piece_waits_to_be_read():
    assert pushing().types("b").editor.line.text == "b"


def test_ctrl_c_puts_the_modes_back():
    assert pushing().types("\x03").tty.modes == tty.COOKED


def test_modes_that_the_child_sets_meanwhile_are_left_alone():
    world = pushing()
    world.keeps_reading = True
    assert world.becomes(tty.CBREAK).run().tty.modes == tty.CBREAK


def test_end_of_file_of_one_shot_leaves_no_echo():
    world = Puppet("-o", is_xnu=True)
    world.keeps_reading = True
    assert (world.types("a\r").run().sent, world.finish().shown) == (b"a\n\x04", ["> a"])


def test_echo_of_the_users_end_of_file_is_no_part_of_the_next_prompt():
    world = Puppet("--repl-prompt=^db> $", "--no-first-prompt", is_xnu=True, prompt=b"db> ")
    assert world.types("a\r").prints(b"^D\b\bdb> ").relay.prompts.is_at_repl_prompt
