"""The entry point. It imports the rest only once PYTHON* variables can no longer affect that."""

import os
import sys


def main() -> None:
    _set_aside_python_variables()

    from .command import run

    run(sys.argv[1:])


def _set_aside_python_variables() -> None:
    """Undo what these variables did to us: they are meant for the child, which may be a Python."""
    if sys.version_info >= (3, 15):
        sys.set_lazy_imports("normal")  # a late import would fail after an upgrade
    if (paths := os.environ.get("PYTHONPATH")) and not sys.flags.ignore_environment:
        theirs = set(map(os.path.abspath, paths.split(os.pathsep)))
        sys.path.sort(key=lambda path: os.path.abspath(path) in theirs)  # last, for plugins
    if sys.warnoptions:
        import warnings

        warnings.simplefilter("ignore")
    if os.geteuid() == 0 and os.stat(__file__).st_uid != 0:
        sys.dont_write_bytecode = True  # root's files would be left in a user's installation
