"""Make docs/session.svg from the screen of a real session: python tools/screenshot.py"""

import os
import select
import sqlite3
import sys
import tempfile
from contextlib import closing
from html import escape
from pathlib import Path

import ptyprocess
import pyte
from pyte.screens import Char

ROWS, COLUMNS = 16, 76
CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 20, 16
PAPER, INK, COLOURS = "#1d2027", "#d8dee9", {"brown": "#f0c674", "green": "#98c379"}
SHOP = """
create table customers(name, city); create table orders(customer, total_price);
insert into orders values ('Acme', 120), ('Acme', 80), ('Globex', 310);
"""
HISTORY = """\
select name from customers where city = 'Oslo';
select * from orders order by total_price desc;
.schema orders
select customer, count(*) from orders group by customer;
"""
KEYS = [
    "rlwrapy -pGreen sqlite3 -box shop.db\r",
    "sel\tcustomer, sum(total_p\t\b) as spent from orders group by 1;\r",
    "\x18r",
    "ord sel",
]


def session(home: Path) -> pyte.Screen:
    with closing(sqlite3.connect(home / "shop.db")) as database:
        database.executescript(SHOP)
    (home / "sqlite3_history").write_text(HISTORY)
    environment = {
        "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        "HOME": str(home),
        "RLWRAP_HOME": str(home),
        "LANG": "C.UTF-8",
        "TERM": "xterm",
        "PS1": "$ ",
    }
    shell = ptyprocess.PtyProcess.spawn(["sh"], home, environment, dimensions=(ROWS, COLUMNS))
    stream = pyte.ByteStream(screen := pyte.Screen(COLUMNS, ROWS))
    for keys in ["", *KEYS]:
        shell.write(keys.encode())
        while select.select([shell.fd], [], [], 0.7)[0]:
            stream.feed(os.read(shell.fd, 4096))
    shell.close(force=True)
    return screen


def cell(character: Char, x: int, y: int) -> str:
    left, top = MARGIN + x * CELL_WIDTH, MARGIN + y * CELL_HEIGHT
    colour, drawing = COLOURS.get(character.fg, INK), ""
    if character.reverse:
        size = f'width="{CELL_WIDTH}" height="{CELL_HEIGHT}"'
        drawing, colour = f'<rect x="{left}" y="{top}" {size} fill="{colour}"/>', PAPER
    if character.data.strip():
        style = f'fill="{colour}"' + ' font-weight="bold"' * character.bold
        drawing += f'<text x="{left}" y="{top + 15}" {style}>{escape(character.data)}</text>'
    return drawing


def picture(screen: pyte.Screen) -> str:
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
    with tempfile.TemporaryDirectory() as folder:
        (Path(__file__).parent.parent / "docs/session.svg").write_text(
            picture(session(Path(folder)))
        )
