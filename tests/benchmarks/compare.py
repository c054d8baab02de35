"""rlwrapy against rlwrap, through a pty: python -m tests.benchmarks.compare [--runs N] [WORD...]

Each figure is the best of several runs, the programs taking turns. WORDs choose rows by title.
litecli takes part if it is on the PATH.
"""

import argparse
import os
import platform
import random
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from rlwrapy import Editor
from tests.support.terminal import RLWRAPY, Home, python, sh

UP, PASTE, END_PASTE = "\x1b[A", "\x1b[200~", "\x1b[201~"
SINK = sh("printf '> '; exec cat >got")
OURS, THEIRS, BARE, LITECLI = [RLWRAPY], ["rlwrap"], [], ["litecli"]
COLUMNS = {"rlwrapy": OURS, "rlwrap": THEIRS, "no wrapper": BARE, "litecli": LITECLI}
LONG_QUERY = (
    "select c.name, sum(o.total) from orders o join users c on c.id = 12 where note = 'a' " * 3
)[:200]
ROWS = []


def row(title, *sizes, against=(THEIRS,), unit="ms"):
    def register(measure):
        ROWS.append((title, sizes, against, unit, measure))
        return measure

    return register


def statements(count):
    rng = random.Random(count)
    tables, columns = ("users", "orders", "items", "events"), ("id", "name", "total", "created")
    return "".join(
        f"select {rng.choice(columns)} from {rng.choice(tables)} where id = {number};\n"
        for number in range(count)
    )


def prepared(home, name, make):
    if not (home.path / name).exists():
        home.write(name, make())
    return name


def history_flags(home, entries):
    name = prepared(
        home, f"history{entries}", lambda: "the oldest line\n" + statements(entries - 1)
    )
    return ["-H", name, "-s", f"-{max(entries, 300)}"]


def wait_for(terminal, text, start=0):
    """Block until output after `start` holds `text`, without the cost of emulating a screen."""
    while terminal.output.find(text, start) < 0:
        start = max(len(terminal.output) - len(text), start)
        assert terminal.pump(120), f"never saw {text}"
    return terminal


def launched(home, program, *flags, command=SINK):
    terminal = wait_for(home.start(*program, *flags, *command, emulate=False), b"> ")
    while not terminal.is_raw():
        terminal.pump(0.0002)
    return terminal


def timed(action):
    start = time.perf_counter()
    action()
    return (time.perf_counter() - start) * 1000


@row("launch until a recalled line is on screen (entries)", 100, against=(THEIRS, BARE))
def launch(home, program, size, *flags):
    if program is BARE:  # an interpreter that does nothing stands in
        return timed(lambda: home.start(*python("pass"), emulate=False).process.wait())
    flags = [*flags, *history_flags(home, size)]
    return timed(lambda: wait_for(launched(home, program, *flags).send(UP), b"select"))


@row("launch with the sqlite3 profile (entries)", 100, against=(BARE,))
def launch_with_profile(home, program, size):
    return launch(home, program, size, "-C", "sqlite3")


def key_times(terminal, keys, quiet):
    """Each until the screen is final: the last byte before `quiet` seconds with none."""
    times = []
    for key in keys:
        while terminal.pump(quiet):
            pass
        start = time.perf_counter()
        terminal.send(key).pump(10)
        end = time.perf_counter()
        while quiet and terminal.pump(quiet):
            end = time.perf_counter()
        times.append((end - start) * 1000)
    return times


@row("echo of one key, median (entries)", 100_000, 10_000)
def echo(home, program, size, summary=statistics.median):
    terminal = launched(home, program, *history_flags(home, size))
    return summary(
        key_times(terminal, "select total from items where id = 77 or name is null", 0.005)
    )


@row("echo of one key, mean (entries)", 100_000, 10_000)
def mean_echo(home, program, size):
    return echo(home, program, size, statistics.mean)


@row("a key at the end of 200 characters of SQL, coloured by us", 1)
def coloured_echo(home, program, size):
    colouring = ["--highlight=sql"] if program is OURS else []
    terminal = launched(home, program, "-H", os.devnull, *colouring)
    wait_for(terminal.send(LONG_QUERY), b"\x1b[35m" if program is OURS else b"where")
    return statistics.median(key_times(terminal, " and id = 77 or name is null", 0.005))


@row("a key at the end of a Lisp definition (lines)", 2000, 200, against=())
def definition_key(home, program, size):
    body = "".join(f'\r  (print (list a {n} "some text"))' for n in range(size - 2))
    terminal = launched(home, program, "-C", "sbcl", "-H", os.devnull)
    at_rest(terminal.send(f"{PASTE}(defun f (a){body}\r  {END_PASTE}"))
    return statistics.median(key_times(terminal, "(subseq (reverse a) 1 (length a))", 0.02))


@row("a key at the end of a pasted statement on one line (bytes)", 10_000, against=())
def statement_key(home, program, size):
    child = sh("printf 'sqlite> '; exec cat >got")
    terminal = launched(home, program, "-C", "sqlite3", "-H", os.devnull, command=child)
    at_rest(terminal.send(f"{PASTE}select 1 where 1 in ({'1234,' * (size // 5)}{END_PASTE}"))
    return statistics.median(key_times(terminal, "5678, abs(-1), 'x', 9)", 0.02))


@row("TAB on one of 10,000 files, behind so many words", 30, 1)
def file_completion(home, program, size):
    for name in "zlast.txt", *(f"img_{number}.png" for number in range(10_000)):
        prepared(home, f"files/{name}", str)
    terminal = launched(home, ["env", "-C", "files", *program], "-c", "-H", os.devnull)
    start = len(at_rest(terminal.send("word " * size + "zla")).output)
    return timed(lambda: wait_for(terminal.send("\t"), b"st.txt", start))


def in_a_database(home, program, tables):
    """A session at its prompt. Ours and rlwrap's are in front of the real sqlite3."""
    path = home.path / f"tables{tables}.db"
    if not path.exists():
        columns = ", ".join(f"column{number} text" for number in range(20))
        script = "".join(f"create table table{n}({columns});" for n in range(tables - 1))
        with closing(sqlite3.connect(path)) as database:
            database.executescript(f"begin; {script} create table zebrafish({columns}); commit;")
    home.env["PROMPT_TOOLKIT_NO_CPR"] = "1"
    command = {"rlwrap": ["-a", "-N", "sqlite3"], "litecli": []}.get(program[0], ["sqlite3"])
    terminal = wait_for(home.start(*program, *command, path.name, emulate=False), b">")
    return terminal.until(terminal.is_raw)


def at_rest(terminal):
    while terminal.pump(1):
        pass
    return terminal


@row("sqlite3: launch until a key is on screen (tables)", 10, against=(THEIRS, LITECLI))
def database_launch(home, program, size):
    return timed(lambda: wait_for(in_a_database(home, program, size).send("~"), b"~"))


@row("sqlite3: echo of one key, median (tables)", 10, against=(THEIRS, LITECLI))
def database_key(home, program, size):
    terminal = at_rest(in_a_database(home, program, size))
    return statistics.median(key_times(terminal, "select column1 from table1 where", 0.05))


@row(
    "sqlite3: TAB on a table's name, after the first (tables)",
    2000,
    10,
    against=(LITECLI,),
)
def database_tab(home, program, size):
    terminal = at_rest(in_a_database(home, program, size))
    for _ in "first", "second":
        start = len(at_rest(terminal.send("\x05\x15select * from ze")).output)
        taken = timed(lambda start=start: wait_for(terminal.send("\t"), b"fish", start))
    return taken


def output_time(home, program, flags, name):
    terminal = home.start(
        *program, *flags, *sh(f"printf '> '; read x; cat {name}; echo THE-END"), emulate=False
    )
    wait_for(terminal, b"> ").until(lambda: not program or terminal.is_raw())
    return timed(lambda: wait_for(terminal.send("\r"), b"THE-END"))


def lines_file(home, size):
    return prepared(home, f"lines{size}", lambda: statements(size // 40)[:size])


@row("child output (bytes)", 5_000_000, 500_000, against=(THEIRS, BARE))
def output(home, program, size):
    return output_time(home, program, [], lines_file(home, size))


@row("child output under -r (bytes)", 5_000_000, 500_000)
def remembered_output(home, program, size):
    return output_time(home, program, ["-r"], lines_file(home, size))


def delivery_time(home, program, keys, text):
    (home.path / "got").unlink(missing_ok=True)
    home.write("pasted", "")
    terminal, got = launched(home, program, "-H", "pasted"), home.path / "got"
    terminal.until(got.exists)
    return timed(lambda: terminal.send(keys).until(lambda: got.stat().st_size >= len(text)))


@row("paste without brackets (lines)", 2000, 200)
def plain_paste(home, program, size):
    text = "".join(f"insert into users values ({n}, 'user number {n}');\n" for n in range(size))
    return delivery_time(home, program, text.replace("\n", "\r"), text)


@row("the same with no `)` in the text (lines)", 200)
def plain_paste_without_parens(home, program, size):
    text = statements(size)
    return delivery_time(home, program, text.replace("\n", "\r"), text)


@row("one bracketed paste (lines)", 500, 50)
def bracketed_paste(home, program, size):
    text = statements(size)
    home.write("inputrc", "set enable-bracketed-paste on\n")
    return delivery_time(
        home, program, PASTE + text[:-1].replace("\n", "\r") + END_PASTE + "\r", text
    )


@row("launch, find the oldest with C-r (entries)", 1_000_000, 100_000)
def search(home, program, size):
    flags = history_flags(home, size)
    return timed(lambda: wait_for(launched(home, program, *flags).send("\x12oldest"), b" line"))


@row("launch, complete one word (words)", 500_000, 50_000)
def complete(home, program, size):
    def words():
        rng = random.Random(size)
        return "".join(f"w{rng.getrandbits(40):x}\n" for _ in range(size)) + "zebrafish\n"

    name = prepared(home, f"words{size}", words)
    return timed(lambda: wait_for(launched(home, program, "-f", name).send("zeb\t"), b"fish"))


@row("slowest key in the picker, until its echo (entries)", 100_000, 10_000, against=())
def picker_echo(home, program, size):
    terminal = wait_for(
        launched(home, program, *history_flags(home, size)).send("\x18r"), b"(history)"
    )
    return max(key_times(terminal, "usr sel 99z", 0))


@row("picker key that nothing matches, until it says so (entries)", 100_000, 10_000, against=())
def picker_result(home, program, size):
    terminal = launched(home, program, *history_flags(home, size)).send("\x18rusr sel 9")
    while terminal.pump(0.3):
        pass
    return timed(lambda: wait_for(terminal.send("z"), b"no match"))


@row("one pasted line (bytes)", 1_000_000, 100_000, against=())
def long_line(home, program, size):
    return delivery_time(home, program, PASTE + "x" * size + END_PASTE + "\r", "x" * size)


@row("one line typed without brackets (bytes)", 1_000_000, 100_000, against=())
def long_typed_line(home, program, size):
    return delivery_time(home, program, "x" * size + "\r", "x" * size)


@row("Enter on a long line under -g '.*password.*' (bytes)", 500_000, 50_000, against=())
def forget_matching(home, program, size):
    line = "(1,'some text')," * (size // 16)
    return delivery_time(
        home, [*program, "-g", ".*password.*"], PASTE + line + END_PASTE + "\r", line
    )


@row("one statement pasted under --continue (lines)", 10_000, 1000, against=())
def continued_paste(home, program, size):
    text = "insert into t values\n" + "(1, 'some name here', 3.5),\n" * size + "(0, '', 0);\n"
    return delivery_time(home, [*program, "--continue=sql"], text.replace("\n", "\r"), text)


@row("one line fed to the library in blocks (bytes)", 10_000_000, 1_000_000, against=())
def fed_line(home, program, size):
    def feed(editor):
        for _ in range(size // 4000):
            editor.feed(b"x" * 4000)
            editor.next_event()

    return timed(lambda: feed(Editor()))


@row("output without a newline (bytes)", 100_000_000, 10_000_000, against=(BARE,))
def endless_line(home, program, size):
    return output_time(home, program, [], prepared(home, f"x{size}", lambda: b"x" * size))


def process_status(terminal, field):
    status = Path(f"/proc/{terminal.process.pid}/status").read_text()
    return int(status.partition(f"\n{field}:")[2].split()[0])


def peak_memory(home, program, flags, script):
    terminal = home.start(*program, *flags, *sh(f"{script}; echo THE-END; read x"), emulate=False)
    return process_status(wait_for(terminal, b"THE-END"), "VmHWM") / 1024


@row("peak memory for that (bytes)", 100_000_000, 10_000_000, against=(), unit="MB")
def endless_line_memory(home, program, size):
    return peak_memory(home, program, [], f"cat {prepared(home, f'x{size}', lambda: b'x' * size)}")


@row("peak memory under -r (distinct words)", 10_000_000, 1_000_000, against=(), unit="MB")
def endless_words(home, program, size):
    return peak_memory(home, program, ["-r"], f"seq {size} | cat")


@row("resident memory when idle", 1, unit="MB")
def idle_memory(home, program, size):
    return process_status(launched(home, program, "-H", os.devnull), "VmRSS") / 1024


@row("wake-ups in one idle second", 1, unit="")
def idle_wakeups(home, program, size):
    terminal = launched(home, program, "-H", os.devnull)
    time.sleep(0.3)
    before = process_status(terminal, "voluntary_ctxt_switches")
    time.sleep(1)
    return process_status(terminal, "voluntary_ctxt_switches") - before


def best(home, measure, programs, size, runs):
    figures = {name: [] for name, program in COLUMNS.items() if program in programs}
    for _ in range(runs):
        for name, results in figures.items():
            results.append(measure(home, COLUMNS[name], size))
            home.close()
            home.terminals.clear()
    return {name: min(results) for name, results in figures.items()}


def cell(figure, unit):
    return "" if figure is None else f"{figure:,.{2 if 0 < figure < 10 else 0}f} {unit}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    if not shutil.which("rlwrap"):
        sys.exit("the benchmark needs rlwrap")
    theirs = subprocess.check_output(["rlwrap", "-v"], text=True).strip()
    print(f"Python {platform.python_version()}, {theirs}, {os.cpu_count()} cores\n")
    print(f"| work | size | {' | '.join(COLUMNS)} |\n|---|--:|{'--:|' * len(COLUMNS)}")
    with tempfile.TemporaryDirectory() as folder:
        home = Home(folder)
        for title, sizes, against, unit, measure in ROWS:
            is_chosen = not options.words or any(word in title for word in options.words)
            programs = [OURS, *(each for each in against if not each or shutil.which(each[0]))]
            for size in sizes if is_chosen else ():
                found = best(home, measure, programs, size, options.runs)
                cells = " | ".join(cell(found.get(name), unit) for name in COLUMNS)
                print(f"| {title} | {f'{size:,}' if size > 1 else ''} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
