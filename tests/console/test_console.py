import asyncio
import errno
import fcntl
import os
import resource
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from rlwrapy import Console, Editor
from tests.support.terminal import PATIENCE, python
from tests.support.typist import END_PASTE, PASTE, UP

EXAMPLES = Path(__file__).parents[2] / "examples"


def program(home, source, prompt="> "):
    prelude = "from rlwrapy import *\nconsole = Console(); editor = console.editor\n"
    return home.start(*python(prelude + source)).ready(prompt)


def test_blocking_read_with_a_marked_prompt_and_initial_text(home):
    t = program(home, r"print(repr(console.read_line('top\n\1\33[1m\2>\1\33[0m\2 ', 'bc')))", ">")
    t.send("\x01a").shows("top", "> abc", cursor=(1, 3)).send("\r")
    assert (t.status(), t.lines(), t.is_restored()) == (0, ["top", "> abc", "'abc'"], True)


def test_end_of_file_and_timeout_raise(home):
    source = """
try: console.read_line('> ')
except EOFError: print('eof')
try: console.read_line('> ', 'kept', timeout=0.01)
except TimeoutError: print('late', editor.line.text)"""
    t = program(home, source).send("\x04")
    assert (t.status(), t.lines(), t.is_restored()) == (0, ["> eof", "> kept", "late kept"], True)


def test_keys_after_the_line_are_left_for_the_next_reader(home):
    t = program(home, "import os; console.read_line('> '); print(os.read(0, 9))").send("a\rb\n")
    t.sees("b'b\\n'")


def test_resize_redraws(home):
    t = program(home, "console.read_line('> ')").send("x" * 30).sees("x" * 30)
    t.resize(24, 20)
    t.shows("> " + "x" * 18, "x" * 12)


def test_hooks_run_in_order_and_can_end_the_line(home):
    source = """
editor.hooks.startup.append(lambda e: e.line.insert('start '))
editor.hooks.pre_input.append(lambda e: e.push('pushed '))
editor.hooks.redisplay.append(lambda e, view: setattr(view, 'prompt', f'{len(view.text)}> '))
editor.hooks.idle.append(lambda e: (e.line.insert('idle'), e.accept()))
print(console.read_line('> '))"""
    t = home.start(
        *python("from rlwrapy import *\nconsole = Console(); editor = console.editor" + source)
    )
    assert (t.status(), t.lines()) == (0, ["17> start pushed idle", "start pushed idle"])


def test_hide_show_and_erase_empty_line(home):
    source = """
console = Console(erase_empty_line=True)
console.begin('> '); console.feed(b'ab'); console.hide(); print('news'); console.show()
console.feed(b'\\r'); console.begin('> '); console.feed(b'\\r')
console.editor.accept_after = 1; console.begin('? '); print(console.feed(b'yn'))"""
    t = home.start(*python("from rlwrapy import *" + source))
    assert (t.status(), t.lines()) == (0, ["news", "> ab", "? y", "y"])


def test_await_lets_other_tasks_run(home):
    source = """
import asyncio
async def news():
    while editor.line.text != 'ab': await asyncio.sleep(0.001)
    console.print('news')
async def main():
    print((await asyncio.gather(console.read_line_async('> '), news()))[0])
asyncio.run(main())"""
    t = program(home, source).send("ab").shows("news", "> ab").send("\x01c\r")
    assert (t.status(), t.lines(), t.is_restored()) == (0, ["news", "> cab", "cab"], True)


def test_any_pair_of_descriptors():
    master, slave = os.openpty()
    console = Console(Editor(environ={"TERM": "xterm"}), input=slave, output=slave)
    console.begin("> ")
    assert console.feed(b"b\x01a") is None
    assert console.feed(b"\r") == "ab"
    os.close(master)
    os.close(slave)


def test_input_that_is_no_terminal_is_read_plainly(tmp_path):
    (tmp_path / "in").write_bytes(b"a\x01\xff\nlast")
    with (tmp_path / "in").open("rb") as source, (tmp_path / "out").open("wb") as target:
        console = Console(Editor(), input=source, output=target)
        assert [console.read_line("> "), console.read_line("> ")] == ["a\x01\udcff", "last"]
        with pytest.raises(EOFError):
            console.read_line()
    assert (tmp_path / "out").read_bytes() == b"> > "


def example(home, name, *arguments, prompt):
    return home.start(sys.executable, EXAMPLES / name, *arguments).ready(prompt)


def test_example_file_manager(home):
    home.write("my notes", "hello\n")
    t = example(home, "file_manager.py", prompt="files>").send("vi\tmy\t\r")
    t.shows('files> view "my notes"', "hello", "files>").send(UP).ends_with(
        'files> view "my notes"'
    )


def test_example_select_loop(home):
    os.mkfifo(home.path / "news")
    t = example(home, "select_loop.py", "cat", "news", prompt="say>").send("hi").sees("say> hi")
    home.write("news", "flash\n")
    t.shows("flash", "say> hi").send("\r").ends_with("you said hi", "say>")


def test_example_invert_case(home):
    t = example(home, "invert_case.py", prompt="text>").send("abCd\x01\x1b3\x1bi\r")
    assert (t.status(), t.lines()[-1]) == (0, "ABcd")


def test_example_history_shell(tmp_path):
    command = [sys.executable, EXAMPLES / "history_shell.py"]
    typed = "say one\n^one^two\n!no\ndelete 1\nsave\n"
    done = subprocess.run(command, input=typed, text=True, capture_output=True, cwd=tmp_path)
    assert done.stdout == "say two\n!no: event not found\n"
    assert (tmp_path / "history.txt").read_text() == "say two\ndelete 1\nsave\n"


def test_with_echo_off_no_search_listing_or_hook_shows_what_is_typed(home):
    source = """
import termios
modes = termios.tcgetattr(0); modes[3] &= ~termios.ECHO; termios.tcsetattr(0, 0, modes)
editor.completer = Completer(lambda _: ['zebra', 'zebu'])
editor.hooks.redisplay.append(lambda e, view: view.below.append([('', e.line.text)]))
editor.hooks.idle.append(lambda e: e.line.text and console.print('idle'))
console.read_line('> ')"""
    t = program(home, source).send("ze\t\t\t\x12ze").ends_with("idle", ">")
    t.send("\x03")
    assert t.status() != 0
    assert b"ze" not in t.output.partition(b"Traceback")[0]
    assert b"^C" not in t.output


def test_threads_print_while_keys_are_typed(home):
    source = """
import sys, threading
sys.setswitchinterval(1e-5)
def news(name):
    for n in range(100): console.print(f'{name}{n}')
threads = [threading.Thread(target=news, args=name) for name in 'ab']
editor.add_command('news', lambda *_: [thread.start() for thread in threads], '!')
console.read_line('> ')"""
    prelude = "from rlwrapy import *\nconsole = Console(); editor = console.editor\n"
    t = home.start(*python(prelude + source), rows=210).ready().send("!")
    for _ in range(50):
        t.send("x").pump(0.001)
    t.until(lambda: b"a99" in t.output and b"b99" in t.output).ends_with("> " + "x" * 50)
    assert sorted(t.lines()[:-1]) == sorted(f"{name}{n}" for name in "ab" for n in range(100))


def test_command_may_wait_for_a_thread_that_prints(home):
    source = """
from concurrent.futures import ThreadPoolExecutor
def slow(editor, call):
    editor.line.text = 'half'
    ThreadPoolExecutor().submit(console.print, 'news').result()
    editor.line.text = 'whole'
editor.add_command('slow', slow, '!')
console.read_line('> ')"""
    t = program(home, source).send("!").shows("news", "> whole")
    assert b"half" not in t.output


def test_descriptors_above_1023(pty):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= hard < 2048 or sys.platform == "darwin":
        pytest.skip("needs many descriptors, and poll on a terminal")
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2048), hard))
    high = fcntl.fcntl(pty[1], fcntl.F_DUPFD, 1024)
    try:
        console = Console(Editor(environ={"TERM": "xterm"}), input=high, output=high)
        console.editor.hooks.idle.append(lambda _: os.write(pty[0], b"b\x01a\r"))
        assert console.read_line("> ") == "ab"
    finally:
        os.close(high)
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def test_await_on_a_descriptor_that_the_event_loop_refuses(console, pty):
    refusals, threads = [], threading.active_count()

    def refuse(*arguments):
        refusals.append(arguments)
        assert len(refusals) < 10, "it spins"
        raise OSError(errno.EINVAL, "Invalid argument")

    async def main():
        asyncio.get_running_loop().add_reader = refuse
        cancelled = asyncio.create_task(console.read_line_async("> "))
        for _ in range(100):
            await asyncio.sleep(0)  # one turn of the loop
        cancelled.cancel()
        await asyncio.wait([cancelled])
        assert (len(refusals), threading.active_count()) == (1, threads)
        asyncio.get_running_loop().call_soon(os.write, pty[0], b"ab\r")
        async with asyncio.timeout(PATIENCE):
            return await console.read_line_async("> ")

    assert asyncio.run(main()) == "ab"


def test_long_line_in_a_file_is_read_in_blocks_and_the_rest_is_left(tmp_path, monkeypatch):
    (tmp_path / "in").write_bytes(b"x" * 1_000_000 + b"\nrest")
    reads, read = [], os.read
    monkeypatch.setattr(os, "read", lambda *arguments: reads.append(1) or read(*arguments))
    with (tmp_path / "in").open("rb") as source:
        assert Console(Editor(), input=source).read_line() == "x" * 1_000_000
        assert (source.read(), len(reads) < 1000) == (b"rest", True)


def test_pipe_is_not_read_past_the_line():
    reading, writing = os.pipe()
    with open(reading, "rb") as source:
        os.write(writing, b"a\rb\nrest")
        os.close(writing)
        assert (Console(Editor(), input=source).read_line(), source.read()) == ("a\rb", b"rest")


def test_endless_line_does_not_outlast_the_timeout():
    with open("/dev/zero", "rb") as source, pytest.raises(TimeoutError):
        Console(Editor(), input=source).read_line(timeout=0)


def test_plain_lines_may_be_fed_in_any_pieces():
    with open(os.devnull) as source:
        console = Console(Editor(), input=source)
        pieces = b"a", b"b\n\nc\nd", None, None, None
        assert [console.feed(piece) for piece in pieces] == [None, "ab", "", "c", "d"]


def test_prompt_with_a_return_starts_at_the_margin(home):
    t = program(home, r"print('wait', end='', flush=True); console.read_line('\rready> ')")
    t.send("abc").shows("ready> abc")


def test_paste_is_read_in_blocks_and_what_follows_its_line_is_left(home):
    source = """import os
reads, read = [], os.read
os.read = lambda *how: reads.append(1) or read(*how)
line = console.read_line('> ')
print(len(line), len(reads) < len(line) / 2, read(0, 9))"""
    t = program(home, source).send(PASTE + "some text\r" * 30_000 + END_PASTE + "\rb\n")
    t.sees("300000 True b'b\\n'")


def test_console_reads_standard_input_by_default():
    assert Console(Editor(environ={})).fileno() == 0


def test_mistake_in_the_users_inputrc_is_reported(home, pty, monkeypatch, capsys):
    monkeypatch.setenv("INPUTRC", str(home.write("inputrc", "set no-such-variable on\n")))
    Console(input=pty[1], output=pty[1])
    report = capsys.readouterr().err
    assert report.startswith("rlwrapy: ")
    assert "no-such-variable" in report
