"""What a launch loads, and the two things that make it load less."""

import importlib.util
import os
import py_compile
import typing
from pathlib import Path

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


@pytest.fixture
def source(tmp_path):
    """It says "new", but has a .pyc that fits it and says "old"."""
    path = tmp_path / "module.py"
    for age in "old", "new":
        path.write_text(f"age = '{age}'")
        os.utime(path, (1000, 1000))
        if age == "old":
            mode = py_compile.PycInvalidationMode.TIMESTAMP
            py_compile.compile(path, importlib.util.cache_from_source(path), invalidation_mode=mode)
    return path


def age_of(source):
    spec = OwnModules().find_spec("rlwrapy.module", [str(source.parent)])
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module.age


def test_compiled_module_is_used_while_it_fits_its_source(source):
    assert age_of(source) == "old"


def test_source_with_another_time_is_compiled_anew(source):
    os.utime(source, (2000, 2000))
    assert age_of(source) == "new"


def test_source_with_another_size_is_compiled_anew(source):
    source.write_text("age = 'newer'")
    os.utime(source, (1000, 1000))
    assert age_of(source) == "newer"


def test_module_of_another_python_is_compiled_anew(source):
    compiled = Path(importlib.util.cache_from_source(source))
    compiled.write_bytes(b"\0\0" + compiled.read_bytes()[2:])
    assert age_of(source) == "new"


def test_module_that_was_never_compiled_loads(source):
    os.remove(importlib.util.cache_from_source(source))
    assert age_of(source) == "new"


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
