"""Ctrl-C while `read_line_async` waits."""

import signal

import pytest

from tests.console.test_console import program

ASK = """
import asyncio, signal, time
async def ask():
    try: print(await console.read_line_async('> '))
    except KeyboardInterrupt: print('!')
"""
RUNNERS = ["asyncio.run", "asyncio.new_event_loop().run_until_complete"]


def interrupted(t):
    return t.send("ab").ends_with("> ab").asleep().send("\x03")


@pytest.mark.parametrize("run", RUNNERS)
def test_ctrl_c_can_be_caught_again_and_again(home, run):
    source = f"""
async def main():
    handler = signal.getsignal(signal.SIGINT)
    for _ in range(3): await ask()
    print(signal.getsignal(signal.SIGINT) is handler)
{run}(main())"""
    t = program(home, ASK + source)
    for _ in range(2):
        interrupted(t).ends_with("> ab^C!", ">").until(t.is_raw)
    t.send("c\r")
    assert (t.status(), t.is_restored()) == (0, True)
    assert t.lines() == ["> ab^C!", "> ab^C!", "> c", "c", "True"]


def test_ctrl_c_goes_to_the_task_that_reads_and_spares_the_others(home):
    source = """
async def main():
    await asyncio.create_task(ask())
    print('main')
asyncio.run(main())"""
    t = interrupted(program(home, ASK + source))
    assert (t.status(), t.lines()) == (0, ["> ab^C!", "main"])


@pytest.mark.parametrize(
    "body",
    [
        "await read",
        "await asyncio.create_task(read)",
        "async with asyncio.TaskGroup() as g: g.create_task(read); g.create_task(tidy())",
        "async with asyncio.TaskGroup() as g: g.create_task(tidy()); await read",
        "async with asyncio.timeout(99): await read",
        "await asyncio.gather(read, asyncio.sleep(99))",
        "await asyncio.wait_for(read, 99)",
        "task = asyncio.create_task(read); await asyncio.sleep(99)",
    ],
)
def test_uncaught_ctrl_c_ends_the_program_cleanly(home, body):
    source = f"""
async def main():
    read = console.read_line_async('> ')
    other = asyncio.create_task(tidy())
    {body}
async def tidy():
    try: await asyncio.sleep(99)
    finally:
        for _ in range(20): await asyncio.sleep(0)
        print('tidied', file=open('got', 'w'))
asyncio.run(main())"""
    t = interrupted(program(home, ASK + source))
    assert (t.status(), t.is_restored(), home.read("got")) == (-signal.SIGINT, True, "tidied\n")
    assert (t.lines()[-1], b"never retrieved" in t.output) == ("KeyboardInterrupt", False)


def test_uncaught_ctrl_c_ends_a_loop_that_runs_for_ever(home):
    source = """
loop = asyncio.new_event_loop()
task = loop.create_task(console.read_line_async('> '))
loop.run_forever()"""
    t = interrupted(program(home, ASK + source))
    assert (t.status(), t.is_restored()) == (-signal.SIGINT, True)


def test_task_that_has_caught_ctrl_c_can_be_cancelled_later(home):
    source = """
async def reader(caught):
    await ask()
    caught.set()
    await asyncio.sleep(99)
async def main():
    task = asyncio.create_task(reader(caught := asyncio.Event()))
    await caught.wait()
    task.cancel()
    await asyncio.wait([task])
asyncio.run(main())"""
    assert interrupted(program(home, ASK + source)).status() == 0


def test_programs_own_handler_still_gets_ctrl_c(home):
    source = """
async def main():
    asyncio.get_running_loop().add_signal_handler(signal.SIGINT, console.print, 'mine')
    await ask()
asyncio.run(main())"""
    t = interrupted(program(home, ASK + source)).shows("mine", "> ab").send("\r")
    assert (t.status(), t.lines()[-1]) == (0, "ab")


def test_ctrl_c_interrupts_a_slow_command(home):
    source = """
editor.add_command('slow', lambda *_: (console.print('busy'), time.sleep(99)), '!')
asyncio.run(ask())"""
    t = program(home, ASK + source).send("!").sees("busy").asleep().send("\x03")
    assert (t.status(), t.lines()[-1], t.is_restored()) == (0, "> ^C!", True)


def test_second_ctrl_c_interrupts_a_task_that_blocks_the_loop(home):
    source = """
async def block():
    console.print('busy')
    time.sleep(99)
async def main(): await asyncio.gather(ask(), block())
asyncio.run(main())"""
    t = program(home, ASK + source).sees("busy").asleep().send("\x03")
    t.until(t.is_restored).asleep().send("\x03")
    assert (t.status(), t.is_restored()) == (-signal.SIGINT, True)
