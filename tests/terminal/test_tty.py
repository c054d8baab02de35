"""The terminal device, on a pty that no other process uses."""

import errno
import fcntl
import os
import termios
import time

import pytest

from rlwrapy.terminal.modes import LFLAG, OFLAG, echoes, is_canonical
from rlwrapy.terminal.tty import Drawing, Terminal, TerminalGone


@pytest.fixture
def tty():
    master, slave = os.openpty()
    yield slave
    os.close(slave)
    os.close(master)


@pytest.fixture
def pipe():
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    yield reader, writer
    os.close(reader)
    os.close(writer)


def toggle(tty, local_flag):
    """Change a mode, as another program on the same terminal might."""
    modes = termios.tcgetattr(tty)
    modes[LFLAG] ^= local_flag
    termios.tcsetattr(tty, termios.TCSANOW, modes)


def failing(number):
    def fail(fd):
        raise termios.error(number, os.strerror(number))

    return fail


def test_keys_come_singly_and_unechoed_between_take_and_release(tty):
    def state():
        modes = termios.tcgetattr(tty)
        return terminal.is_taken, is_canonical(modes), echoes(modes)

    terminal = Terminal(tty, tty)
    terminal.take(kernel_keys=True)
    assert state() == (True, False, False)
    terminal.release()
    assert state() == (False, True, True)


def test_shared_terminal_is_restored_if_its_modes_are_still_ours(tty):
    terminal = Terminal(tty, tty, is_shared=True)
    terminal.take(kernel_keys=True)
    assert not terminal.is_borrowed
    terminal.release()
    assert is_canonical(termios.tcgetattr(tty))


def test_modes_that_a_pager_has_set_are_left_alone(tty):
    terminal = Terminal(tty, tty, is_shared=True)
    terminal.take(kernel_keys=True)
    toggle(tty, termios.IEXTEN)
    pagers_modes = termios.tcgetattr(tty)
    assert terminal.is_borrowed
    assert not terminal.allow_signals()
    terminal.release()
    assert termios.tcgetattr(tty) == pagers_modes


def test_signal_keys_can_be_allowed_for_a_while(tty):
    terminal = Terminal(tty, tty)
    terminal.take(kernel_keys=False)
    assert not termios.tcgetattr(tty)[LFLAG] & termios.ISIG
    assert terminal.allow_signals()
    assert termios.tcgetattr(tty)[LFLAG] & termios.ISIG


def test_modes_that_cannot_be_read_are_not_taken_for_another_programs(tty, monkeypatch):
    terminal = Terminal(tty, tty, is_shared=True)
    terminal.take(kernel_keys=False)
    monkeypatch.setattr(termios, "tcgetattr", failing(errno.EIO))
    assert terminal.allow_signals()


def test_signal_interrupts_the_wait_for_the_foreground(tty, monkeypatch):
    monkeypatch.setattr(termios, "tcdrain", failing(errno.EINTR))
    assert not Terminal(tty, tty).wait_for_foreground()


def test_hang_up_is_reported_while_waiting_for_the_foreground(tty, monkeypatch):
    monkeypatch.setattr(termios, "tcdrain", failing(errno.EIO))
    with pytest.raises(TerminalGone):
        Terminal(tty, tty).wait_for_foreground()


def test_discarded_output_keeps_its_mode_changes_and_resets_the_colour(tty, pipe):
    reader, writer = pipe
    terminal = Terminal(tty, writer)
    terminal.backlog += b"\x1b[31mflood\x1b[?2004hflood"
    terminal.discard_output()
    assert terminal.backlog == b""
    assert os.read(reader, 100) == b"\x1b[0m\x1b[?2004h"


@pytest.mark.parametrize(
    ("environ", "size"),
    [({"LINES": "9", "COLUMNS": "33"}, (9, 33)), ({"LINES": "0", "COLUMNS": "x"}, (24, 80))],
)
def test_terminal_without_a_size_takes_it_from_the_environment(tty, environ, size):
    assert Terminal(tty, tty).size(environ) == size


def test_read_returns_the_waiting_keys_and_then_nothing(tty, pipe):
    reader, writer = pipe
    terminal = Terminal(tty, tty)
    terminal.input_fd = reader  # A pipe has its data at once, which a pty may not.
    os.write(writer, b"keys")
    assert (terminal.read(), terminal.read()) == (b"keys", b"")


def test_visible_bell_reverses_the_screen_for_a_moment(tty, pipe, monkeypatch):
    reader, writer = pipe
    monkeypatch.setattr(time, "sleep", lambda seconds: os.write(writer, b"<pause>"))
    Terminal(tty, writer).show(Drawing(b"line", flashes=True))
    assert os.read(reader, 100) == b"line\x1b[?5h<pause>\x1b[?5l"


@pytest.mark.parametrize(
    ("output_flags", "written"),
    [(termios.OPOST | termios.ONLCR, b"a\nb\x1bDc"), (0, b"a\r\nb\nc")],
)
def test_shared_terminal_allows_for_the_returns_that_the_tty_adds(tty, pipe, output_flags, written):
    reader, writer = pipe
    terminal = Terminal(tty, writer, is_shared=True)
    terminal.original[OFLAG] = output_flags
    terminal.write(b"a\r\nb\nc")
    assert os.read(reader, 100) == written


def test_keys_are_given_back_one_at_a_time(tty, monkeypatch):
    """Many kernels forbid TIOCSTI, so the calls are only recorded."""
    calls = []
    monkeypatch.setattr(fcntl, "ioctl", lambda *arguments: calls.append(arguments))
    Terminal(tty, tty).give_back(b"ab")
    assert calls == [(tty, termios.TIOCSTI, b"a"), (tty, termios.TIOCSTI, b"b")]
