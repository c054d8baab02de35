"""A console that is reading a line when a signal comes."""

import asyncio
import os
import signal
import sys

import pytest

from rlwrapy import Console, Editor
from tests.console.test_console import program
from tests.support.terminal import needs


def test_ctrl_c_raises_keyboard_interrupt_on_a_sane_terminal(home):
    source = "try: console.read_line('> ')\nexcept KeyboardInterrupt: print('!')"
    t = program(home, source).send("ab").sees("> ab").asleep().send("\x03")
    assert (t.status(), t.lines(), t.is_restored()) == (0, ["> ab^C!"], True)


def test_fatal_signal_restores_the_terminal_first(home):
    t = program(home, "console.read_line('> ')")
    t.asleep().process.terminate()
    assert (t.status(), t.is_restored()) == (-signal.SIGTERM, True)


def test_editing_goes_on_after_the_programs_own_handler(home):
    source = "import signal; signal.signal(signal.SIGALRM, lambda *_: console.print('ring'))\n"
    t = program(home, source + "print(console.read_line('> '))").send("ab").sees("> ab")
    t.asleep().process.send_signal(signal.SIGALRM)
    t.shows("ring", "> ab").send("c\r").ends_with("> abc", "abc")


@pytest.mark.parametrize("name", ["SIGALRM", "SIGTERM"])
def test_line_is_drawn_again_after_a_handler_has_printed(home, name):
    source = f"import signal; signal.signal(signal.{name}, lambda *_: print('busy'))\n"
    t = program(home, source + "console.read_line('> ')").send("ab").sees("> ab")
    t.asleep().process.send_signal(getattr(signal, name))
    t.shows("busy", "> ab").send("\x01z").shows("busy", "> zab")


def test_signal_handling_can_be_switched_off(home):
    t = program(home, "Console(catch_signals=False).read_line('> ')")
    t.asleep().process.terminate()
    assert (t.status(), t.is_restored()) == (-signal.SIGTERM, False)


def test_size_set_by_the_host_outlasts_a_signal(home):
    source = "import signal; signal.signal(signal.SIGHUP, lambda *_: console.print('ring'))\n"
    t = program(
        home, source + "console.resize((24, 30)); console.read_line('> '); print(editor.columns)"
    )
    t.asleep().process.send_signal(signal.SIGHUP)
    t.ends_with("ring", ">").send("\r")
    assert (t.status(), t.lines()[-1]) == (0, "30")


def test_handler_that_exits_at_once_leaves_a_sane_terminal(home):
    source = "import os, signal; signal.signal(signal.SIGTERM, lambda *_: os._exit(3))\n"
    t = program(home, source + "console.read_line('> ')")
    t.asleep().process.terminate()
    assert (t.status(), t.is_restored()) == (3, True)


def test_hang_up_with_a_handler_is_the_end_of_input(home):
    source = """
import signal
signal.signal(signal.SIGHUP, lambda *_: None)
try: console.read_line('> ')
except EOFError: print('eof', file=open('got', 'w'))"""
    t = program(home, source)
    t.hang_up()
    t.got("eof")


@needs("bash")
def test_stopped_read_resumes_and_can_be_killed_in_the_background(home):
    home.write("ask.py", "from rlwrapy import Console; Console().read_line('ask: ')")
    home.env["PS1"] = "sh$ "
    t = home.start("bash", "--norc", "-b").ready("sh$ ").send(f"{sys.executable} ask.py\r")
    t.ends_with("ask:").send("ab").ends_with("ask: ab").send("\x1a").ends_with("sh$")
    t.send("fg\r").ends_with("ask: ab").send("\x1a").ends_with("sh$").send("bg\r")
    t.until(lambda: t.output.count(b"Stopped") == 3).send("kill %1\r").sees("Terminated")


def test_timers_handler_runs_with_echo_still_off(home):
    source = """
import signal, termios
signal.signal(signal.SIGALRM, lambda *_: console.print(str(termios.tcgetattr(0)[3] & termios.ECHO)))
console.read_line('> ')"""
    t = program(home, source)
    t.asleep().process.send_signal(signal.SIGALRM)
    t.shows("0", ">")


def test_handler_set_during_a_read_outlasts_it(console):
    console.begin("> ")
    signal.signal(signal.SIGTERM, print)
    console.end()
    assert signal.getsignal(signal.SIGTERM) is print


def test_handler_saved_during_a_read_can_be_put_back_after_it(console):
    calls = []
    signal.signal(signal.SIGTERM, handler := lambda *_: calls.append("term"))
    console.begin("> ")
    saved = signal.signal(signal.SIGTERM, signal.SIG_IGN)
    console.end()
    signal.signal(signal.SIGTERM, saved)
    signal.raise_signal(signal.SIGTERM)
    console.begin("> ")
    signal.raise_signal(signal.SIGTERM)
    console.end()
    assert (calls, signal.getsignal(signal.SIGTERM)) == (["term", "term"], handler)


def test_asyncio_hears_once_of_a_signal_that_comes_while_drawing(console):
    calls, signals = [], [signal.SIGTERM]
    console.editor.hooks.redisplay.append(lambda *_: signals and signal.raise_signal(signals.pop()))

    async def main():
        loop, done = asyncio.get_running_loop(), asyncio.Event()
        loop.add_signal_handler(signal.SIGTERM, calls.append, "term")
        loop.add_signal_handler(signal.SIGUSR1, done.set)
        console.begin("> ")
        console.end()
        signal.raise_signal(signal.SIGUSR1)
        await done.wait()

    asyncio.run(main())
    assert calls == ["term"]


def test_handlers_timeout_error_is_not_taken_for_the_end_of_input(monkeypatch):
    def interrupted(*_):
        raise TimeoutError("from a handler")

    monkeypatch.setattr(os, "read", interrupted)
    with open(os.devnull) as source, pytest.raises(TimeoutError, match="from a handler"):
        Console(Editor(), input=source).read_line()


def test_signal_that_another_thread_gets_ends_the_wait(home):
    os.mkfifo(home.path / "go")
    source = """import signal, threading
def kill():
    open('go').read()
    signal.pthread_kill(threading.get_ident(), signal.SIGINT)
threading.Thread(target=kill).start()
try: console.read_line('> ')
except KeyboardInterrupt: print('interrupted')"""
    t = program(home, source).asleep()
    home.write("go", "")
    t.sees("interrupted")
