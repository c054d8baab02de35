"""What a launch loads, and the two things that make it load less."""

import importlib.util
import os
import py_compile
import sys
import typing
from pathlib import Path

import pytest

import rlwrapy
from rlwrapy import light_stdlib
from rlwrapy.wrapper import quick_imports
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


def test_plugin_finds_the_usual_way_of_importing(home):
    home.write("p.py", "def setup(session): session.print(repr(__import__))")
    home.wrap("--plugin", "p.py", *sink()).sees("<built-in function __import__>")


@pytest.fixture
def package(tmp_path, monkeypatch):
    """Writes and compiles the modules of `rlwrapy.scratch`, which are imported the quick way."""
    monkeypatch.setattr(rlwrapy, "__path__", [str(tmp_path)])
    monkeypatch.setattr(rlwrapy, "scratch", None, raising=False)

    def write(name, text):
        path = tmp_path / "scratch" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        os.utime(path, (1000, 1000))
        py_compile.compile(path, invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
        return path

    write("__init__.py", "")
    quick_imports.start()
    yield write
    quick_imports.stop()
    for name in [name for name in sys.modules if name.startswith("rlwrapy.scratch")]:
        del sys.modules[name]


def test_our_modules_and_packages_are_imported_with_no_search(package, monkeypatch):
    package("inner/__init__.py", "from .leaf import names")
    leaf = package("inner/leaf.py", "from .. import other\nnames = __name__, __file__, other.x")
    package("other.py", "from os import sep as x")
    monkeypatch.setattr(sys, "meta_path", [])
    from rlwrapy.scratch.inner import names

    assert names == ("rlwrapy.scratch.inner.leaf", str(leaf), "/")
    assert rlwrapy.scratch.inner.leaf.__spec__.origin == str(leaf)


def test_module_that_its_package_imports_runs_once(package):
    package("__init__.py", "runs = []\nfrom . import module")
    package("module.py", "from . import runs\nruns.append(1)")
    from rlwrapy.scratch.module import runs

    assert runs == [1]


def test_module_that_fails_is_not_left_half_loaded(package):
    package("module.py", "1 / 0")
    with pytest.raises(ZeroDivisionError):
        import rlwrapy.scratch.module  # noqa: F401
    assert "rlwrapy.scratch.module" not in sys.modules


@pytest.mark.parametrize("name", ["missing", "missing.inner", "module.inner"])
def test_module_that_does_not_exist_is_the_usual_error(package, name):
    package("module.py", "")
    with pytest.raises(ModuleNotFoundError):
        __import__(f"rlwrapy.scratch.{name}")


@pytest.mark.parametrize(
    ("text", "time", "damage", "loaded"),
    [
        ("new", 1000, None, "old"),
        ("new", 2000, None, "new"),
        ("longer", 1000, None, "longer"),
        ("new", 1000, lambda pyc: pyc.write_bytes(b"\0\0" + pyc.read_bytes()[2:]), "new"),
        ("new", 1000, Path.unlink, "new"),
    ],
)
def test_pyc_is_used_only_while_it_fits_its_source_and_python(package, text, time, damage, loaded):
    source = package("module.py", "age = 'old'")
    source.write_text(f"age = '{text}'")
    os.utime(source, (time, time))
    if damage:
        damage(Path(importlib.util.cache_from_source(source)))
    from rlwrapy.scratch.module import age

    assert age == loaded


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
