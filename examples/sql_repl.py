"""A REPL for SQLite with colours, suggestions, the picker, the menu and whole entries.

Try: python examples/sql_repl.py [DATABASE]

Enter runs a statement once it ends with a semicolon. TAB opens a menu of keywords, tables and
columns. Right accepts the faint suggestion, C-x r searches the history, and Ctrl-D quits.
"""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing
from functools import partial

from rlwrapy import Completer, Completion, Console

KEYWORDS = "create delete from insert into select set table update values where".split()
COLUMNS = """
    select t.name, c.name from sqlite_master t, pragma_table_info(t.name) c where t.type = 'table'
"""


def matches(database: sqlite3.Connection, completion: Completion) -> list[str]:
    """Return the keywords, tables and columns that fit, and describe each for the menu."""
    completion.descriptions = dict.fromkeys(KEYWORDS, "keyword")
    for table, column in database.execute(COLUMNS):
        completion.descriptions |= {table: "table", column: f"column of {table}"}
    return completion.starting(completion.descriptions)


def statements(entry: str) -> Iterator[str]:
    """Split an entry into its statements, since a paste may hold several."""
    statement = ""
    for character in entry:
        statement += character
        if character == ";" and sqlite3.complete_statement(statement):
            yield statement
            statement = ""
    yield statement


def repl(database: sqlite3.Connection) -> None:
    console = Console(
        highlight="sql",  # colours
        suggest=True,  # suggestions from the history
        picker=True,  # the history picker, on C-x r
        menu=True,  # the completion menu, on TAB
        multiline="sqlite3",  # whole entries
    )
    console.editor.completer = Completer(partial(matches, database))
    while True:
        try:
            entry = console.read_line("sql> ")
            if entry.strip():
                console.editor.history.add(entry)
            for statement in statements(entry):
                for row in database.execute(statement):
                    print(*row, sep=" | ")
        except sqlite3.Error as error:
            print(f"error: {error}")
        except KeyboardInterrupt:
            print()
        except EOFError:
            print()
            return


def main() -> None:
    path = sys.argv[1] if sys.argv[1:] else ":memory:"
    try:
        database = sqlite3.connect(path, isolation_level=None)
    except sqlite3.Error as error:
        sys.exit(f"{path}: {error}")
    with closing(database):
        repl(database)


if __name__ == "__main__":
    main()
