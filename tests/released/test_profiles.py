"""Each bundled profile keeps the settings that it had in a release.

A file in `profiles` holds what that release's --show-config printed: every row for a command that
has no profile ("unknown"), and for each other command the rows that differ from those.
"""

import json
import re
from pathlib import Path

import pytest

import rlwrapy

RECORDS = [
    pytest.param(command, rows, id=f"{path.stem}-{command}")
    for path in sorted(Path(__file__).with_name("profiles").glob("*.json"))
    for command, rows in json.loads(path.read_text()).items()
]
# A pattern for prompts may be rewritten, if it goes on matching those of these that it matched.
PROMPTS = [
    "sqlite> ", "SQL> ", "shop=# ", "shop=*> ", "mysql> ", "MariaDB [(none)]> ", "* ", "* * ",
    "0] ", "0[2] ", "3]] ", "> ", ">> ", "SHOP> ", "SHOP>> ", "[1]> ", "Break 1 [2]> ", "1 ]=> ",
    "2 error> ", "3 bkpt> ", '"a.rkt"> ', "racket/base> ", "scheme@(guile-user)> ",
    "scheme@(ice-9 q) [2]> ", "#;1> ", "user=> ", "# ", "  # ", "- ", "= - ", "# > ", "1 ?- ",
    "[debug] lists: 2 ?- ", "% ", "% % ", "text% ", "$ ", "> > $ ", "/tmp$ ",
]  # fmt: skip
# These rows were wrong, or have been changed on purpose.
CORRECTED = r"|".join([
    "clear-on-interrupt = true # --plain",  # It is --continue that implies it.
    "break-chars = false # default",  # The real default is shown.
    r'break-chars = .* # bundled profile (n\w*c\w*|nc\.\w+|telnet)',  # / and $ end a word.
])  # fmt: skip
# These programs share the word list of another.
SHARED_LISTS = {"ecl": "sbcl", "clisp": "sbcl", "chez": "chezscheme", "petite": "chezscheme"}


def as_shown_today(row, command):
    if command in SHARED_LISTS:
        row = row.replace(f"completions/{command}", f"completions/{SHARED_LISTS[command]}")
    return re.sub(r"profile (netcat|ncat|nc\.\w+)$", "profile nc", row)


def shown_rows(home, command):
    text = home.run("--show-config", command).stdout
    text = text.replace("builtin:sqlite3", "PACKAGE/bundled/plugins/sqlite3.py")  # its older name
    text = text.replace(rlwrapy.__path__[0], "PACKAGE").replace(str(home.path), "~")
    return [re.sub(" +# ", " # ", row) for row in text.splitlines()]


def is_prompt(row):
    return row.startswith(('repl-prompt = "', 'debugger-prompt = "'))


def takes_for_the_repls(rows, prompt):
    texts = (row.partition(" = ")[2] for row in rows if is_prompt(row))
    return any(re.search(json.JSONDecoder().raw_decode(text)[0], prompt) for text in texts)


@pytest.mark.parametrize(("command", "recorded"), RECORDS)
def test_profile_has_its_released_settings(home, command, recorded):
    shown = shown_rows(home, command)
    kept = [as_shown_today(row, command) for row in recorded if not re.fullmatch(CORRECTED, row)]
    assert [row for row in kept if row not in shown and not is_prompt(row)] == []
    known = [prompt for prompt in PROMPTS if takes_for_the_repls(recorded, prompt)]
    assert bool(known) == any(map(is_prompt, recorded)), "PROMPTS has none of this profile's"
    assert [prompt for prompt in known if not takes_for_the_repls(shown, prompt)] == []
