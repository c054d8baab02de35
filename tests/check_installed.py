"""Check an installed copy from outside the checkout: python -m tests.check_installed COMMAND"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.terminal import Home


def check(command):
    prefix = command.resolve().parent.parent
    assert (prefix / "share/man/man1/rlwrapy.1").is_file(), "the man page is missing"
    assert list(prefix.glob("lib/*/site-packages/rlwrapy/py.typed")), "py.typed is missing"
    assert list(prefix.glob("lib/*/site-packages/rlwrapy/bundled/helpers/names.lisp")), "no helpers"
    assert b"common-lisp" in subprocess.check_output([command, "--show-config", "sbcl"], cwd="/")
    assert b"SYNOPSIS" in subprocess.check_output([command, "--manual"], cwd="/")
    with tempfile.TemporaryDirectory() as folder:
        home = Home(folder)
        try:
            t = home.start(command, "sqlite3", "-cmd", "create table zebras(n)", "shop.db")
            t.ready("sqlite> ").type("sel\tcount(*) from zeb\t;\r")
            t.ends_with("sqlite> select count(*) from zebras ;", "0", "sqlite>")
        finally:
            home.close()
    print(f"{command} completes for sqlite3")


if __name__ == "__main__":
    check(Path(sys.argv[1]))
