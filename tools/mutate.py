"""Find out which small bugs the tests would miss: python tools/mutate.py rlwrapy/history

A mutant is the source with one deliberate mistake. It is killed if a test fails or takes too
long, and otherwise it survives. A survivor shows either a missing test, or a change that makes no
difference. The tests that run are those of the folder that mirrors the module's package.

Everything happens in a scratch copy of the project. Mutants are real bugs, though, and can remove
or signal the wrong thing, so run this as a user who has nothing to lose.
"""

import argparse
import ast
import os
import random
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import time
import venv
from collections.abc import Iterator
from copy import copy
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
COMMAND = "import sys\nfrom rlwrapy.wrapper.main import main\nsys.exit(main())\n"
OPPOSITES: list[tuple[type[ast.cmpop], type[ast.cmpop]]] = [
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
]
FLIPPED = dict(OPPOSITES) | {second: first for first, second in OPPOSITES}
DELETABLE = ast.Assign, ast.AugAssign, ast.Delete, ast.Raise, ast.Return, ast.Break, ast.Continue

Node = ast.expr | ast.stmt


class Mutant(NamedTuple):
    """One change to one module. Its `name` is the path, the line, and a number within the line."""

    name: str
    path: Path
    original: bytes
    old: Node
    new: Node

    def __str__(self) -> str:
        return f"{self.name}  {ast.unparse(self.old)}  ->  {ast.unparse(self.new)}"

    def source(self) -> bytes:
        """Return the text of the module with the change made."""
        lines = self.original.splitlines(keepends=True)
        old = self.old
        assert old.end_lineno is not None
        before = b"".join(lines[: old.lineno - 1]) + lines[old.lineno - 1][: old.col_offset]
        after = lines[old.end_lineno - 1][old.end_col_offset :] + b"".join(lines[old.end_lineno :])
        text = ast.unparse(self.new)
        if isinstance(self.new, ast.expr):
            text = f"({text})"
        return before + text.encode() + after


def replacements(node: Node) -> Iterator[Node]:
    """Yield each mistake that could be made in place of the node."""
    match node:
        case ast.Compare():
            for index, operator in enumerate(node.ops):
                operators = copy(node.ops)
                operators[index] = FLIPPED[type(operator)]()
                yield ast.Compare(node.left, operators, node.comparators)
        case ast.BoolOp():
            yield ast.BoolOp(ast.Or() if isinstance(node.op, ast.And) else ast.And(), node.values)
        case ast.UnaryOp(op=ast.Not()):
            yield node.operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield ast.Constant(value + 1)
        case ast.Expr(value=ast.Constant()):
            pass  # A docstring is not worth deleting.
        case _ if isinstance(node, (ast.Expr, *DELETABLE)):
            yield ast.Pass()


def nodes_within(parent: ast.AST) -> Iterator[Node]:
    """Yield every statement and expression, except the parts of f-strings.

    Python 3.11 does not report reliable positions for those.
    """
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, Node):
            yield node
        if not isinstance(node, ast.JoinedStr):
            yield from nodes_within(node)


def mutants_of(path: Path) -> Iterator[Mutant]:
    """Yield every mutant of a module, whose path is relative to the project."""
    source = (ROOT / path).read_bytes()
    count_on_line: dict[int, int] = {}
    for node in nodes_within(ast.parse(source)):
        for new in replacements(node):
            number = count_on_line[node.lineno] = count_on_line.get(node.lineno, 0) + 1
            yield Mutant(f"{path}:{node.lineno}:{number}", path, source, node, new)


def sample(target: str, count: int, seed: int) -> list[Mutant]:
    """Choose `count` mutants of a module or a package, or the one mutant that `target` names."""
    name, _, place = target.partition(":")
    path = Path(name).resolve().relative_to(ROOT)
    modules = sorted((ROOT / path).rglob("*.py")) if (ROOT / path).is_dir() else [ROOT / path]
    mutants = [mutant for module in modules for mutant in mutants_of(module.relative_to(ROOT))]
    if place:
        return [mutant for mutant in mutants if mutant.name == f"{path}:{place}"]
    random.Random(f"{seed} {path}").shuffle(mutants)
    return mutants[:count]


def tests_for(module: Path) -> list[Path]:
    """Return the test files that mirror a module's package, the best match first."""
    folder = ROOT.joinpath("tests", *module.parent.parts[1:])
    while not any(folder.glob("test_*.py")):
        folder = folder.parent

    def relevance(test: Path) -> tuple[bool, int]:
        return module.stem in test.stem, test.read_text().lower().count(module.stem)

    tests = sorted(sorted(folder.glob("test_*.py")), key=relevance, reverse=True)
    return [test.relative_to(ROOT) for test in tests]


class Scratch:
    """A copy of the project, with a virtual environment in which that copy is installed.

    Tests start the `rlwrapy` command with a clean environment, so PYTHONPATH would not reach it.
    """

    def __init__(self, folder: Path) -> None:
        self._tree = folder / "project"
        self._python = folder / "venv/bin/python"
        self._log = folder / "log"
        self._environ = {**os.environ, "HOME": str(folder), "TMPDIR": str(folder)}
        self._environ.pop("PYTHONPATH", None)
        self._timeouts: dict[tuple[Path, ...], float] = {}
        shutil.copytree(ROOT, self._tree, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        venv.create(folder / "venv", symlinks=True)
        # This lends the copy our packages, but not the .pth file of an editable install.
        packages = next(folder.glob("venv/lib/*/site-packages"))
        (packages / "project.pth").write_text(f"{self._tree}\n{sysconfig.get_path('purelib')}\n")
        command = self._python.with_name("rlwrapy")
        command.write_text(f"#!{self._python} -E\n{COMMAND}")
        command.chmod(0o755)
        check = [str(self._python), "-I", "-c", "import rlwrapy; print(rlwrapy.__file__)"]
        if not subprocess.check_output(check, text=True).startswith(str(self._tree)):
            sys.exit("the tests would not import the scratch copy")

    def is_killed(self, mutant: Mutant, tests: list[Path]) -> bool:
        """Return True if the tests notice the mutant. Exit if they fail even without it."""
        key = tuple(sorted(tests))
        if key not in self._timeouts:
            start = time.monotonic()
            if not self._passes(tests, timeout=None):
                sys.exit(f"{self._log.read_text()}\nthe tests fail without any mutant")
            self._timeouts[key] = 3 * (time.monotonic() - start) + 10
        self._write(mutant.path, mutant.source())
        try:
            return not self._passes(tests, self._timeouts[key])
        finally:
            self._write(mutant.path, mutant.original)

    def _write(self, path: Path, source: bytes) -> None:
        """Replace a module and remove its bytecode, which Python might take to be up to date."""
        module = self._tree / path
        module.write_bytes(source)
        for bytecode in module.parent.glob(f"__pycache__/{module.stem}.*"):
            bytecode.unlink()

    def _passes(self, tests: list[Path], timeout: float | None) -> bool:
        """Return True if the tests pass within `timeout` seconds."""
        command = [self._python, "-m", "pytest", "-x", "-q", "--tb=short", *tests]
        with self._log.open("w") as log:
            pytest = subprocess.Popen(
                [str(word) for word in command],
                cwd=self._tree,
                env=self._environ,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            return pytest.wait(timeout) == 0
        except subprocess.TimeoutExpired:
            return False
        finally:
            stop(pytest)


def stop(pytest: subprocess.Popen[bytes]) -> None:
    """End a run of pytest. An interrupt comes first, so that fixtures can end their processes."""
    pytest.send_signal(signal.SIGINT)
    try:
        pytest.wait(5)
    except subprocess.TimeoutExpired:
        os.killpg(pytest.pid, signal.SIGKILL)
        pytest.wait()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("targets", nargs="+", help="modules, packages, or names of mutants")
    parser.add_argument("--count", type=int, default=20, help="mutants for each target")
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same sample")
    parser.add_argument("--tests", nargs="+", type=Path, help="run these test files instead")
    options = parser.parse_args()
    mutants = []
    for target in options.targets:
        mutants += sample(target, options.count, options.seed) or sys.exit(f"no mutants: {target}")
    tests = {mutant.path: options.tests or tests_for(mutant.path) for mutant in mutants}
    killed = 0
    with tempfile.TemporaryDirectory(prefix="mutate") as folder:
        scratch = Scratch(Path(folder).resolve())
        for mutant in mutants:
            is_killed = scratch.is_killed(mutant, tests[mutant.path])
            killed += is_killed
            print("killed  " if is_killed else "SURVIVED", mutant, flush=True)
    print(f"{killed} of {len(mutants)} mutants were killed ({killed / len(mutants):.0%})")


if __name__ == "__main__":
    main()
