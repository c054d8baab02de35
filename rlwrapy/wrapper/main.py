"""The entry point. It imports nothing until the PYTHON* variables can no longer steer that."""

import gc
import os
import sys


def main() -> None:
    gc.disable()  # start-up makes no garbage; the loop turns it back on
    _set_aside_python_variables()

    from . import quick_imports

    quick_imports.start()

    from .command import run

    run(sys.argv[1:])


def _set_aside_python_variables() -> None:
    """They are meant for the child, which may be quite another Python."""
    if (paths := os.environ.get("PYTHONPATH")) and not sys.flags.ignore_environment:
        theirs = set(map(os.path.abspath, paths.split(os.pathsep)))
        sys.path.sort(key=lambda path: os.path.abspath(path) in theirs)  # last, for plugins
    if sys.warnoptions:
        import warnings

        warnings.simplefilter("ignore")
    if os.geteuid() == 0 and os.stat(__file__).st_uid != 0:
        sys.dont_write_bytecode = True  # root's files would be left in a user's installation
