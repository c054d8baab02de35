"""What a release has made public keeps working. Each JSON file here records one, and never changes.

A signature is its parameters: `/name` is positional, `*:name` is by keyword, `=` gives a default.
A long option's prefixes are pairs, from the shortest to the longest of each run that works.
"""

import inspect
import json
from functools import reduce
from pathlib import Path
from types import SimpleNamespace

import pytest

import rlwrapy
from rlwrapy.editor.settings import variable_names
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.tables import OPTION_KEYS
from tests.support.terminal import sink

KINDS = {"POSITIONAL_ONLY": "/", "KEYWORD_ONLY": "*:", "VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.json")), ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_text())


def public_member(path):
    instances = SimpleNamespace(
        editor=rlwrapy.Editor(),
        Call=rlwrapy.Call(),
        Completion=rlwrapy.Completion("", 0, 0),
        Console=rlwrapy.Console(rlwrapy.Editor(), input=-1),
        Entry=rlwrapy.Entry(""),
        Expander=rlwrapy.Expander(rlwrapy.History()),
        History=rlwrapy.History(),
        HistoryFile=rlwrapy.HistoryFile("unused"),
        Keymap=rlwrapy.Keymap(),
    )
    names = path.split(".")
    root = instances if names[1:] and hasattr(instances, names[0]) else rlwrapy
    return reduce(getattr, names, root)


def parameters(function):
    return [
        KINDS.get(each.kind.name, "")
        + each.name
        + f"={each.default!r}" * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]


def test_names_and_signatures(release):
    assert {path for path in release["api"] if "." not in path} <= set(rlwrapy.__all__)
    for path, signature in release["api"].items():
        member = public_member(path)
        if signature is not None:
            old, new = signature.split(), parameters(member)
            assert new[: len(old)] == old, path
            assert all("=" in added for added in new[len(old) :]), path


def meaning(flag):
    setting = parse_arguments([flag, "sh", "sh"])[0][0]
    return setting.option, setting.text


def test_flags_and_their_prefixes(release):
    for letter, name in release["letters"].items():
        assert meaning(f"-{letter}") == meaning(f"--{name}")
    for name, ends in release["prefixes"].items():
        lengths = list(map(len, ends.split()))
        for length in {*lengths, *range(*[*lengths, lengths[0]][:2])}:
            assert meaning(f"--{name[:length]}") == meaning(f"--{name}")
    for name, kind in release["arguments"].items():
        assert (meaning(f"--{name}")[1] == "sh") == (kind == "required")
        assert parse_arguments([f"--{name}=1", "sh"])[0][0].text == "1"


def test_config_keys(release):
    assert set(release["config keys"]) <= set(OPTION_KEYS)


def test_commands_and_variables_of_the_engine(release):
    assert set(release["commands"]) <= set(rlwrapy.Editor().commands)
    assert set(release["variables"]) <= set(variable_names())


def test_commands_of_the_wrapper(home, release):
    home.write("list.py", "def setup(s): print(*s.editor.commands, file=open('names', 'w'))")
    t = home.wrap("--continue=sql", "--plugin", "list.py", *sink())
    t.until(lambda: home.read("names").endswith("\n"))
    assert set(release["wrapper commands"]) <= set(home.read("names").split())
