"""What holds the project together: its layers, its public names and its generated files."""

import ast
import graphlib
import re
import runpy
import shutil
import sys
from pathlib import Path

import pytest

import rlwrapy

ROOT = Path(__file__).parent.parent
LAYERS = {
    "wrapper": 9,
    "sqlite": 8,
    "names": 7,
    "choosing": 6,
    "colouring": 5,
    "recalling": 5,
    "multiline": 4,
    "terminal": 3,
    "editor": 2,
    "history": 1,
    "completion": 1,
    "languages": 1,
}
WRAPPER_LAYERS = {"editing": 4, "system": 3, "relay": 2, "extensions": 1, "settings": 0}
GENERATED = runpy.run_path(str(ROOT / "tools/generate.py"))["FILES"]


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def sources(folder):
    """The Python files under a folder, which must have some."""
    paths = sorted((ROOT / folder).rglob("*.py"))
    assert paths, f"{folder} has no source files"
    return paths


def imports(path):
    """The full names of what a file imports. A public name stands for its module."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = [*base, *filter(None, [node.module])]
            for alias in node.names:
                public = getattr(rlwrapy, alias.name, None) if module == ["rlwrapy"] else None
                yield getattr(public, "__module__", ".".join([*module, alias.name]))


@pytest.mark.parametrize(
    ("package", "layers"), [("rlwrapy", LAYERS), ("rlwrapy.wrapper", WRAPPER_LAYERS)]
)
def test_imports_point_one_way(package, layers):
    for layer, height in layers.items():
        paths = sources(f"{package.replace('.', '/')}/{layer}")
        names = {name.removeprefix(package + ".") for path in paths for name in imports(path)}
        used = {name.partition(".")[0] for name in names} - {layer}
        assert {name for name in used if layers.get(name, -1) >= height} == set(), layer


def test_wrapper_has_no_import_circle():
    files = {module_name(path): path for path in sources("rlwrapy/wrapper")}
    graph = {
        module: {name if name in files else name.rpartition(".")[0] for name in imports(path)}
        for module, path in files.items()
    }
    assert set(files) <= set(graphlib.TopologicalSorter(graph).static_order())


def test_relay_makes_no_system_call_and_has_no_clock():
    for path in sources("rlwrapy/wrapper/relay"):
        assert {"os", "time", "select", "fcntl"}.isdisjoint(n.split(".")[0] for n in imports(path))
        assert not re.search(r"\b(termios|signal)\.[a-z]|\bopen\(", path.read_text()), path


def test_every_public_name_loads_and_is_documented():
    guide = (ROOT / "docs/api.md").read_text() + (ROOT / "docs/plugins.md").read_text()
    assert [name for name in rlwrapy.__all__ if not getattr(rlwrapy, name)] == []
    assert [name for name in rlwrapy.__all__ if not re.search(rf"`{name}\b", guide)] == []


@pytest.mark.parametrize("path", GENERATED)
def test_generated_file_is_up_to_date(path):
    if path.endswith("manual.txt") and not (shutil.which("mandoc") and sys.platform == "linux"):
        pytest.skip("needs Debian's mandoc")
    assert (ROOT / path).read_text() == GENERATED[path](), "run tools/generate.py"


@pytest.mark.parametrize(
    "page",
    ["README.md", "CHANGELOG.md", *(f"docs/{p.name}" for p in sorted(ROOT.glob("docs/*.md")))],
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)[)#]", (ROOT / page).read_text())
    assert [target for target in targets if not ((ROOT / page).parent / target).exists()] == []
