"""Which command lines can be given the helper of --live. No program is run."""

import pytest

from rlwrapy.symbols.programs import live_command


@pytest.fixture
def sbcl(home):
    return str(home.write("sbcl", b"\x7fELF", executable=True))


def test_helper_follows_sbcls_runtime_options(sbcl):
    command = live_command([sbcl, "--core", "my.core", "--load", "a.lisp"])
    assert command[:4] == [sbcl, "--core", "my.core", "--eval"]
    assert "names.lisp" in command[4]
    assert command[5:] == ["--load", "a.lisp"]


def test_script_gets_no_helper(sbcl):
    assert live_command([sbcl, "--script", "a.lisp"]) is None
