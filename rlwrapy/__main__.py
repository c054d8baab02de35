"""`python -m rlwrapy` is the `rlwrapy` command."""

import os
import sys

from .wrapper.main import main

if sys.path[0] == os.getcwd():
    del sys.path[0]  # a signal.py there is the user's, and not the standard library's
main()
