"""This module is the entry point of the `rlwrapy` command.

It imports the rest of the package only after undoing the effects of the PYTHON* variables.
"""

import os
import sys


def main() -> None:
    """Run the `rlwrapy` command with the arguments in `sys.argv`."""
    _set_aside_python_variables()

    from .command import run

    run(sys.argv[1:])


def _set_aside_python_variables() -> None:
    """Undo the effects that PYTHON* environment variables have had on this interpreter.

    They are meant for the child, which may itself be Python.
    """
    if sys.version_info >= (3, 15):
        sys.set_lazy_imports("normal")  # A lazy import would fail after an upgrade.
    if (paths := os.environ.get("PYTHONPATH")) and not sys.flags.ignore_environment:
        theirs = set(map(os.path.abspath, paths.split(os.pathsep)))
        # Search PYTHONPATH last. It stays on the path because plugins may need it.
        sys.path.sort(key=lambda path: os.path.abspath(path) in theirs)
    if sys.warnoptions:
        import warnings

        warnings.simplefilter("ignore")
    if os.geteuid() == 0 and os.stat(__file__).st_uid != 0:
        sys.dont_write_bytecode = True  # Do not leave root's files in a user's installation.
