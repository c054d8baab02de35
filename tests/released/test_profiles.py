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


def shown_rows(home, command):
    text = home.run("--show-config", command).stdout
    text = text.replace(rlwrapy.__path__[0], "PACKAGE").replace(str(home.path), "~")
    return [re.sub(" +# ", " # ", row) for row in text.splitlines()]


@pytest.mark.parametrize(("command", "recorded"), RECORDS)
def test_profile_has_its_released_settings(home, command, recorded):
    shown = shown_rows(home, command)
    assert [row for row in recorded if row not in shown] == []
