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
# Each package's parts, from the top down. A part may import only from the rows below its own.
LAYERS = {
    "rlwrapy": [
        "__main__ readline",
        "wrapper",
        "sqlite symbols console",
        "features",
        "render",
        "editor terminal",
        "history completion languages",
        "textfile helper_process",
        "text limits ownership bundled",
        "charsets",
    ],
    "rlwrapy.wrapper": [
        "main stand_in",
        "command",
        "actions supervisor",
        "app exiting debug_log",
        "core launch preload preload_all",
        "commands sources",
        "process storage",
        "relay",
        "extensions bug_report",
        "config",
    ],
}
GENERATED = runpy.run_path(str(ROOT / "tools/generate.py"))["FILES"]


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def sources(folder):
    """The Python files under a folder, which must have some."""
    paths = sorted((ROOT / folder).rglob("*.py"))
    assert paths, f"{folder} has no source files"
    return paths


def imports(path, with_types=True):
    """The full names of what a file imports. A public name stands for its module."""
    package = path.relative_to(ROOT).parent.parts
    tree = ast.parse(path.read_text())
    if not with_types:
        tree.body = [
            each for each in tree.body if not ast.unparse(each).startswith("if TYPE_CHECKING")
        ]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = [*base, *filter(None, [node.module])]
            for alias in node.names:
                public = getattr(rlwrapy, alias.name, None) if module == ["rlwrapy"] else None
                yield getattr(public, "__module__", ".".join([*module, alias.name]))


@pytest.mark.parametrize("package", LAYERS)
def test_imports_point_one_way(package):
    depths = {part: depth for depth, row in enumerate(LAYERS[package]) for part in row.split()}
    folder = package.replace(".", "/")
    parts = {}
    for path in sources(folder):
        parts.setdefault(path.relative_to(ROOT / folder).parts[0].removesuffix(".py"), []).append(
            path
        )
    assert set(parts) - {"__init__"} == set(depths), "every part must have a layer"
    upward = set()
    for part, depth in depths.items():
        names = {name for path in parts[part] for name in imports(path)}
        inside = (
            name.removeprefix(package + ".") for name in names if name.startswith(package + ".")
        )
        used = {name.partition(".")[0] for name in inside} - {part}
        upward |= {(part, name) for name in used if depths.get(name, depth + 1) <= depth}
    assert upward == set()


def test_package_has_no_import_circle():
    """Imports that are only for the type checker do not count."""
    files = {module_name(path): path for path in sources("rlwrapy")}
    graph = {}
    for module, path in files.items():
        names = imports(path, with_types=False)
        graph[module] = {name if name in files else name.rpartition(".")[0] for name in names}
        graph[module].discard(module)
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
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", (ROOT / page).read_text()):
        text = ((ROOT / page).parent / (target or Path(page).name)).read_text()
        headings = re.findall(r"(?m)^#+ (.*)", text.lower())
        assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
