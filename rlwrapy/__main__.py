"""`python -m rlwrapy` is the `rlwrapy` command."""

from .wrapper.main import main

main()
