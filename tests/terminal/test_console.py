import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from rlwrapy import Console, Editor
from tests.support.terminal import python
from tests.support.typist import UP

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


def test_ctrl_c_raises_keyboard_interrupt_on_a_sane_terminal(home):
    source = "try: console.read_line('> ')\nexcept KeyboardInterrupt: print('!')"
    t = program(home, source).send("ab").sees("> ab").send("\x03")
    assert (t.status(), t.lines(), t.is_restored()) == (0, ["> ab^C!"], True)


def test_fatal_signal_restores_the_terminal_first(home):
    t = program(home, "console.read_line('> ')")
    t.process.terminate()
    assert (t.status(), t.is_restored()) == (-signal.SIGTERM, True)


def test_editing_goes_on_after_the_programs_own_handler(home):
    source = "import signal; signal.signal(signal.SIGALRM, lambda *_: print('ring'))\n"
    t = program(home, source + "print(console.read_line('> '))").send("ab").sees("> ab")
    t.process.send_signal(signal.SIGALRM)
    t.shows("> ab", "ring", "> ab").send("c\r").ends_with("> abc", "abc")


def test_signal_handling_can_be_switched_off(home):
    t = program(home, "Console(catch_signals=False).read_line('> ')")
    t.process.terminate()
    assert (t.status(), t.is_restored()) == (-signal.SIGTERM, False)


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


def test_size_set_by_the_host_outlasts_a_signal(home):
    source = "import signal; signal.signal(signal.SIGALRM, lambda *_: print('ring'))\n"
    t = program(
        home, source + "console.resize((24, 30)); console.read_line('> '); print(editor.columns)"
    )
    t.process.send_signal(signal.SIGALRM)
    t.ends_with("ring", ">").send("\r")
    assert (t.status(), t.lines()[-1]) == (0, "30")
