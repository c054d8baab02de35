"""What is imported at launch, what soon afterwards, and that nothing is imported later still."""

import ast
import re
import shlex
from pathlib import Path

import pytest

import rlwrapy
from tests.support.terminal import needs, python, repl, sink

SOURCES = sorted(Path(rlwrapy.__path__[0]).rglob("*.py"))
AFTER_THE_FIRST_PAINT = {
    "asyncio", "psutil", "pygments", "readline", "subprocess",
    "wcwidth", "rlwrapy.sqlite", "rlwrapy.symbols.tracker", "rlwrapy.features.picker",
}  # fmt: skip
LISTER = """
import sys
def setup(session):
    session.print(" ".join(sorted(set(sys.modules) & {names})) + " are loaded")
"""
# Once the background work is done, this lets only the standard library be imported.
UNINSTALLER = """
import sys, threading, time
class Uninstalled:
    def find_spec(self, name, path, target=None):
        if name.partition(".")[0] not in sys.stdlib_module_names:
            print(name, file=open("missed", "a"))
            raise ImportError(name)
def uninstall(session):
    while "rlwrapy.wrapper.preload" not in sys.modules or threading.active_count() > 2:
        time.sleep(0.01)
    sys.meta_path.insert(0, Uninstalled())
    session.print("uninstalled")
def setup(session):
    threading.Thread(target=uninstall, args=[session], daemon=True).start()
"""


@pytest.mark.parametrize("profile", ["none", "sqlite3"])
def test_first_prompt_comes_without_what_is_slow_to_load(home, profile):
    names = {*AFTER_THE_FIRST_PAINT, "platformdirs", "ptyprocess", "tomllib"}
    home.write("lister.py", LISTER.format(names=names))
    t = home.wrap("-C", profile, "--plugin", "lister.py", *sink()).sees("are loaded")
    for_profile = "" if profile == "none" else "tomllib "
    assert t.lines()[0] == f"platformdirs ptyprocess {for_profile}are loaded"


def uninstalled(home, profile, prompt):
    home.write("uninstaller.py", UNINSTALLER)
    home.env["EDITOR"] = "sed -i.old s/x/edited/"
    flags = ["-C", profile, "--plugin", "uninstaller.py", "--continue=parens"]
    flags = flags if profile == "none" else flags[:-1]
    return home.wrap(*flags, *repl(prompt), prompt=prompt).sees("uninstalled")


def test_editing_goes_on_after_an_uninstall(home):
    rule = '[[completion]]\nafter = "^go $"\nrun = ["echo", "north"]\n'
    home.write(".config/rlwrapy/config.toml", rule)
    t = uninstalled(home, "none", "> ").enter("(one)")
    t.send("日की👩‍💻").sees("日").resize(24, 50)
    t.send("\x1b[D\x7f\x05\x15").type("go \t\r").got("(one)", "go north ")
    t.send("\x18r").sees("(one)").send("one").type("\r").type("\r").got(
        "(one)", "go north ", "(one)"
    )
    t.send("x\x1e").sees("edited").type("\r").enter("!!")
    t.got("(one)", "go north ", "(one)", "edited", "edited")
    assert home.read("missed") == ""


def test_sql_is_completed_after_an_uninstall(home):
    t = uninstalled(home, "sqlite3", "sqlite> ").enter("create table zebra(n);")
    t.type("select substr(").sees("substr(text").type("n, 1) from ze\t").sees("from zebra")
    assert home.read("missed") == ""


@needs("tclsh")
def test_names_and_bundled_words_are_completed_after_an_uninstall(home):
    t = uninstalled(home, "tclsh", "% ").enter("proc zebra {} {}")
    t.type("zeb\t").sees("% zebra").type("[lrepe\t").sees("[lrepeat")
    assert home.read("missed") == ""


@needs("bash")
def test_session_that_starts_in_the_background_imports_all_that_it_will_need(home):
    source = """import sys
from rlwrapy.wrapper.process.job_control import JobControl
wait = JobControl.wait_for_foreground
class Uninstalled:
    def find_spec(self, name, path, target=None):
        assert name.partition(".")[0] in sys.stdlib_module_names, name
uninstall = lambda: sys.meta_path.insert(0, Uninstalled())
JobControl.wait_for_foreground = lambda *a, **k: uninstall() or wait(*a, **k)
from rlwrapy.wrapper.main import main; main()"""
    home.write("run", shlex.join(["exec", *python(source), "-C", "sqlite3", *repl("sqlite> ")]))
    t = home.start("bash", "--norc", "-i").ready("").send("set -b; sh run &\r").sees("Stopped")
    t.send("fg\r").ends_with("sqlite>").type("sel\t'é';\r").got("select 'é';")
    assert b"internal error" not in t.output


def test_no_private_module_is_imported():
    imported = set()
    for node in (node for path in SOURCES for node in ast.walk(ast.parse(path.read_text()))):
        if isinstance(node, ast.Import):
            imported.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            imported.add(node.module)
    assert "ptyprocess.ptyprocess" in imported
    assert {name for name in imported if re.search(r"(^|\.)_", name)} == {"__future__"}
