"""What the loop waits for, and the order in which it acts, with everything around it mocked."""

from unittest.mock import MagicMock, call

import pytest

from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.process.foreground import ForegroundGuard
from rlwrapy.wrapper.process.loop import Loop
from rlwrapy.wrapper.relay.events import Write
from rlwrapy.wrapper.relay.observers import Observers
from tests.simulation.tty import COOKED

KEYS, SCREEN, CHILD, SIGNALS, BACKGROUND = range(5)


@pytest.fixture
def system():
    """Return a quiet system, whose `mock_calls` lists the calls to all its parts in order."""
    system = MagicMock()
    system.clock.return_value = 0.0
    system.wait_for.return_value = [], []
    system.relay.configure_mock(wants_keys=True, deadline=None)
    system.relay.wants_activity.return_value = False
    system.child.configure_mock(fd=CHILD, returncode=None)
    system.child.input.configure_mock(wants_to_write=False, timeout=None)
    system.child.modes.return_value = COOKED
    system.child.read_output.return_value = b""
    system.terminal.configure_mock(input_fd=KEYS, output_fd=SCREEN, backlog=b"")
    system.signals.configure_mock(fd=SIGNALS, has_news=False)
    system.background.configure_mock(fd=BACKGROUND, waiting=())
    return system


@pytest.fixture
def loop(system):
    return Loop(
        Options(["demo"], []),
        system.relay,
        system.child,
        system.terminal,
        system.signals,
        system.jobs,
        system.background,
        Observers(),
        system.save_history,
        clock=system.clock,
        wait_for=system.wait_for,
    )


def test_first_drawing_comes_before_the_child_is_looked_at(system, loop):
    system.child.returncode = 0
    loop.run()
    calls = system.mock_calls
    assert calls.index(call.relay.paint(with_line=True)) < calls.index(call.child.modes())


def test_line_is_saved_and_drawn_and_then_sent_in_the_same_turn(system, loop):
    system.relay.effects.return_value = [Write(b"line\n")]
    loop.turn()
    expected = [
        call.save_history(),
        call.relay.paint(with_line=True),
        call.jobs.flush(),
        call.child.input.add(b"line\n"),
        call.child.input.write(),
    ]
    assert [each for each in system.mock_calls if each in expected] == expected


@pytest.mark.parametrize(("backlog", "is_read"), [(1, True), (1 << 16, False)])
def test_child_is_not_read_while_the_terminal_is_far_behind(system, loop, backlog, is_read):
    system.terminal.backlog = b"x" * backlog
    loop.turn()
    readers, writers, _ = system.wait_for.call_args.args
    assert (CHILD in readers, writers) == (is_read, [SCREEN])


def test_keys_are_read_while_the_terminal_catches_up(system, loop):
    system.terminal.backlog = b"flood"
    system.terminal.read.return_value = b"q"
    system.child.foreground = ForegroundGuard(shares_session=False)
    system.wait_for.return_value = [KEYS], [SCREEN]
    loop.turn()
    system.terminal.write.assert_called_once()
    assert system.relay.step.call_args.kwargs["keys"] == b"q"


def test_background_work_starts_at_the_first_pause(system, loop):
    system.background.waiting = [print]
    loop.turn()
    system.background.start.assert_called_once()


def test_background_work_waits_for_a_busy_child_for_only_a_second(system, loop):
    system.background.waiting = [print]
    system.wait_for.return_value = [CHILD], []
    for now, has_started in (0.0, False), (0.9, False), (1.0, True):
        system.clock.return_value = now
        loop.turn()
        assert system.background.start.called == has_started
