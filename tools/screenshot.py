"""Make the README's pictures from the screens of real sessions: python tools/screenshot.py"""

import os
import select
import sqlite3
import sys
import tempfile
import termios
from contextlib import closing
from html import escape
from pathlib import Path

import pyte
from pyte.screens import Char

ROWS, COLUMNS = 12, 76
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 20, 16
PAPER, INK, FAINT = "#1d2027", "#d8dee9", "808080"
COLOURS = {"magenta": "#c678dd", "green": "#98c379", "cyan": "#56b6c2", FAINT: "#7f8794"}
SHOP = """
create table customers(id integer primary key, name text, city text, joined date);
create table orders(
    id integer, customer_id integer references customers, total real, status text, placed date);
insert into customers values (1, 'Acme', 'Oslo', null), (2, 'Globex', 'Lima', null);
insert into orders(customer_id, total) values (1, 120), (1, 80), (2, 310);
"""
# Each piece is sent at once, and then the screen is left to settle.
SESSIONS = {
    "session.svg": [
        *("rlwrapy --menu sqlite3 -box shop.db\r", "select name, city from cu", "\t"),
        *("where city <> 'Rome' limit 2;\r", "select c.name, sum(o.total) as spent\r"),
        *("from customers c join orders o on ", "\t", "\r", "where o.", "\t", "\t", "\t", "\t"),
    ],
    "lisp.svg": [
        *("rlwrapy sbcl --noinform\r", "(defun abbreviate (name &key (size 1))", "\r"),
        *('"The first letters of NAME."', "\r", "(subseq name 0 size))", "\r", "(m-v-b", "\t"),
        *("(whole rest) (floor 7 2)", "\r", "(list whole", "\r", "(abb", "\t", '"Lisp" :s', "\t"),
    ],
}


def session(home: Path, pieces: list[str]) -> pyte.Screen:
    with closing(sqlite3.connect(home / "shop.db")) as database:
        database.executescript(SHOP)
    environment = {
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        "HOME": str(home),
        "LANG": "C.UTF-8",
        "TERM": "xterm-256color",
        "PS1": "$ ",
    }
    pid, terminal = os.forkpty()
    if not pid:
        termios.tcsetwinsize(0, (ROWS, COLUMNS))
        os.chdir(home)
        os.execve("/bin/sh", ["sh"], environment)
    stream = pyte.ByteStream(screen := pyte.Screen(COLUMNS, ROWS))
    for keys in ["", *pieces]:
        os.write(terminal, keys.encode())
        while select.select([terminal], [], [], 0.7)[0]:
            stream.feed(os.read(terminal, 4096))
    os.close(terminal)
    os.waitpid(pid, 0)
    return screen


def cell(character: Char, x: int, y: int) -> str:
    left, top = MARGIN + x * CELL_WIDTH, MARGIN + y * CELL_HEIGHT
    colour, drawing = COLOURS.get(character.fg, INK), ""
    if character.reverse:
        size = f'width="{CELL_WIDTH}" height="{CELL_HEIGHT}"'
        drawing, colour = f'<rect x="{left}" y="{top}" {size} fill="{colour}"/>', PAPER
    if character.data.strip():
        style = f'fill="{colour}"'
        if character.bold:
            style += ' font-weight="bold"'
        if character.underscore:
            style += ' text-decoration="underline"'
        drawing += f'<text x="{left}" y="{top + 15}" {style}>{escape(character.data)}</text>'
    return drawing


def child_state(screen: pyte.Screen) -> str:
    row, column = screen.cursor.y, screen.cursor.x
    screen.buffer[row][column] = screen.buffer[row][column]._replace(reverse=True)
    width, height = COLUMNS * CELL_WIDTH + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN
    rows = ("".join(cell(screen.buffer[y][x], x, y) for x in range(COLUMNS)) for y in range(ROWS))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-size="15" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" shape-rendering="crispEdges">\n'
        f'<rect width="{width}" height="{height}" rx="8" fill="{PAPER}"/>\n'
        + "\n".join(rows)
        + "\n</svg>\n"
    )


if __name__ == "__main__":
    for name, pieces in SESSIONS.items():
        with tempfile.TemporaryDirectory() as folder:
            drawing = child_state(session(Path(folder), pieces))
        (Path(__file__).parent.parent / "docs" / name).write_text(drawing)
