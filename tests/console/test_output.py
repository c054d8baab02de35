"""Redirected output, and `print()` under `capture_print`."""

import shlex

import pytest

from tests.console.test_console import program
from tests.support.terminal import python, sh

# The key ! prints whatever has been typed before it, as Python code.
PRINTING = """
import logging, sys
def run(editor, call):
    code, editor.line.text = editor.line.text, 'kept'
    exec(code)
editor.add_command('run', run, '!')
"""


def redirected(home, source, redirection):
    prelude = "from rlwrapy import *\nconsole = Console(); editor = console.editor\n"
    return home.start(*sh(f"{shlex.join(map(str, python(prelude + source)))} {redirection}"))


@pytest.mark.parametrize("redirection", [">out", "</dev/tty >out 2>&1", "| cat >out"])
def test_line_stays_on_the_terminal_and_output_goes_to_the_file(home, redirection):
    source = """
editor.hooks.pre_input.append(lambda _: console.print('news'))
with console.capture_print(): print(console.read_line('\\33[1m>\\33[m '))"""
    t = redirected(home, source, redirection).ready().send("bc\x01a").shows("> abc").send("\r")
    assert (t.status(), t.lines(), t.is_restored()) == (0, ["> abc"], True)
    assert home.read("out") == "news\nabc\n"


def test_prompt_after_ctrl_c_has_its_own_row_though_print_goes_to_the_file(home):
    source = """
while True:
    try: console.read_line('> ')
    except KeyboardInterrupt: print()"""
    t = redirected(home, source, ">out").ready().send("abc").shows("> abc").asleep().send("\x03")
    t.shows("> abc^C", ">")


def test_output_that_the_program_chose_is_drawn_on(home):
    source = "out = open('out', 'w'); Console(output=out).read_line('> ')"
    t = redirected(home, source, "")
    t.until(t.is_raw).send("ab\r").status()
    assert ("> ab" in home.read("out"), t.lines()) == (True, [])


def capturing(home, before="pass", after="pass"):
    source = f"""
with console.capture_print():
    {before}
    console.read_line('> ')
    {after}
print(sys.stdout is sys.__stdout__ and sys.stderr is sys.__stderr__)"""
    return program(home, PRINTING + source)


@pytest.mark.parametrize(
    "code",
    [
        "print('a', 'é')",
        "print('a é', file=sys.stderr)",
        "print('a', end=' ', flush=True); print('é')",
        "logging.basicConfig(format='%(message)s'); logging.error('a é')",
        "[sys.stdout.buffer.write(bytes([byte])) for byte in 'a é\\n'.encode()]",
    ],
)
def test_print_goes_above_the_line(home, code):
    t = capturing(home).send(code + "!").shows("a é", "> kept").send("\x01x\r")
    assert (t.status(), t.lines()) == (0, ["a é", "> xkept", "True"])


def test_text_without_a_newline_is_neither_lost_nor_overwritten(home):
    t = capturing(home, before="print('early', end='')", after="print('late')")
    t.send("print('one\\ntwo', end=' ')!").shows("early", "one", "> kept").send("\r")
    assert (t.status(), t.lines()) == (0, ["early", "one", "> kept", "two late", "True"])


def test_held_text_is_printed_when_the_block_ends_during_a_read(home):
    source = """
console.begin('> ')
with console.capture_print(): print('half', end='')
input()"""
    program(home, source).shows("half", ">")


def test_redisplay_hook_may_print(home):
    hook = "editor.hooks.redisplay.append(lambda e, view: view.text and print('seen'))"
    t = capturing(home, before=hook).send("a").ends_with("seen", "> a").send("\r")
    assert t.status() == 0


def test_threads_print_while_keys_are_typed(home):
    source = """
import threading
thread = threading.Thread(target=lambda: [print('news', n) for n in range(20)])
editor.add_command('news', lambda *_: thread.start(), '!')
with console.capture_print(): console.read_line('> ')"""
    t = program(home, source).send("!").type("abc")
    t.shows(*(f"news {n}" for n in range(20)), "> abc")
