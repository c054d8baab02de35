"""This module runs the `rlwrapy` command for `python -m rlwrapy`."""

import os
import sys

from .wrapper.main import main

if sys.path[0] == os.getcwd():
    del sys.path[0]  # Otherwise a user's file such as signal.py would hide the standard module.
main()
