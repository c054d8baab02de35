"""What holds the project together: its layers, its public names and its generated files."""

import ast
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import rlwrapy

ROOT = Path(__file__).parent.parent
LAYERS = {"wrapper": 5, "extras": 4, "terminal": 3, "editor": 2, "history": 1, "completion": 1}
GENERATED = runpy.run_path(str(ROOT / "tools/generate.py"))["FILES"]


def imported_packages(path):
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = [*package[: len(package) - node.level + 1], *filter(None, [node.module])]
            for alias in node.names:
                public = getattr(rlwrapy, alias.name, None) if module == ["rlwrapy"] else None
                name = getattr(public, "__module__", ".".join([*module, alias.name]))
                yield name.split(".")[1]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    used = {
        name
        for path in (ROOT / "rlwrapy" / layer).rglob("*.py")
        for name in imported_packages(path)
    }
    assert {name for name in used - {layer} if LAYERS.get(name, 0) >= LAYERS[layer]} == set()


def test_every_public_name_loads_and_is_documented():
    guide = (ROOT / "docs/api.md").read_text() + (ROOT / "docs/plugins.md").read_text()
    assert [name for name in rlwrapy.__all__ if not getattr(rlwrapy, name)] == []
    assert [name for name in rlwrapy.__all__ if not re.search(rf"`{name}\b", guide)] == []


def test_slow_imports_stay_off_the_start_up_path():
    source = "import sys, rlwrapy.wrapper.command, rlwrapy.wrapper.assembly; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", source], text=True).split()
    assert {"wcwidth", "asyncio", "argparse", "subprocess", "readline"} & set(loaded) == set()


@pytest.mark.parametrize("path", GENERATED)
def test_generated_file_is_up_to_date(path):
    assert (ROOT / path).read_text() == GENERATED[path](), "run tools/generate.py"


@pytest.mark.parametrize(
    "page", ["README.md", *(f"docs/{p.name}" for p in sorted(ROOT.glob("docs/*.md")))]
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)[)#]", (ROOT / page).read_text())
    assert [target for target in targets if not ((ROOT / page).parent / target).exists()] == []
