"""This module saves the traceback of an unexpected exception, for the user's bug report."""

import os
import sys
import time
from contextlib import suppress

from .. import __version__
from ..ownership import leaving_to_owner
from ..text import encode
from .config import paths


def versions() -> str:
    """Return one line with the versions of rlwrapy, Python and the operating system."""
    system = os.uname()
    python = sys.version.split()[0]
    return f"rlwrapy {__version__}, Python {python}, {system.sysname} {system.release}"


def save_traceback(error: BaseException, with_message: bool = True) -> str:
    """Append the traceback to a private file, and return a phrase that says where it is.

    Pass `with_message=False` if the exception's message could quote a password.
    """
    import traceback  # It is slow to import, and seldom needed.

    if with_message:
        rows = traceback.format_exception(error)
    else:
        rows = [*traceback.format_tb(error.__traceback__), type(error).__name__ + "\n"]
    heading = f"{time.strftime('%Y-%m-%d %H:%M:%S')} {versions()}\n"
    if path := paths.state_folder("errors.log"):
        with suppress(OSError), leaving_to_owner(path):
            os.makedirs(os.path.dirname(path), 0o700, exist_ok=True)
            with open(os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600), "wb") as file:
                file.write(encode("".join([heading, *rows, "\n"])))
            return f"details are in {path}"
    return "the details could not be saved"
