"""What a launch loads, and the two things that make it load less."""

import typing

import pytest

from rlwrapy import light_stdlib
from rlwrapy.wrapper.finder import OwnModules
from tests.support.terminal import sink

SLOW_TO_LOAD = {
    "argparse", "asyncio", "pathlib", "platformdirs", "readline", "shutil", "signal", "subprocess",
    "tomllib", "typing", "wcwidth",
}  # fmt: skip
ON_FIRST_USE = {
    "choosing", "editor.vi", "history.expansion", "multiline.lines", "names", "sqlite",
    "wrapper.editing.commands",
}  # fmt: skip
LISTER = """
import sys
def setup(session):
    session.print(" ".join(sorted(set(sys.modules) & set({names}))) + " are loaded")
"""


@pytest.mark.parametrize("profile", ["none", "sqlite3", "sbcl"])
def test_first_prompt_comes_without_what_is_slow_to_load(home, profile):
    names = {*SLOW_TO_LOAD, *(f"rlwrapy.{name}" for name in ON_FIRST_USE)}
    home.write("lister.py", LISTER.format(names=names))
    t = home.wrap("-C", profile, "--plugin", "lister.py", *sink()).sees("are loaded")
    assert t.lines()[0] == " are loaded"


def test_finder_knows_our_modules_and_packages_and_leaves_the_rest(tmp_path):
    (tmp_path / "package").mkdir()
    for name in "module.py", "package/__init__.py":
        (tmp_path / name).touch()
    find, folders = OwnModules().find_spec, [str(tmp_path)]
    assert find("rlwrapy.module", folders).origin == str(tmp_path / "module.py")
    assert find("rlwrapy.module", folders).submodule_search_locations is None
    assert find("rlwrapy.package", folders).submodule_search_locations == [f"{tmp_path}/package"]
    assert find("rlwrapy.missing", folders) is find("other.module", folders) is None


@pytest.mark.parametrize("base", [typing.NamedTuple, light_stdlib.NamedTuple])
def test_light_named_tuple_acts_as_the_real_one(base):
    class Place(base):
        row: int
        column: int = 2
        name: str = ""

    assert [Place(1), Place(1, name="a"), Place(column=3, row=4)] == [
        (1, 2, ""), (1, 2, "a"), (4, 3, ""),
    ]  # fmt: skip
    moved = Place(1)._replace(column=5)
    assert (type(moved), moved.row, moved.column) == (Place, 1, 5)
    assert Place.__match_args__ == ("row", "column", "name")
