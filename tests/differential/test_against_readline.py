import ctypes
import itertools

import pytest

from rlwrapy import Editor
from tests.differential import oracle as system
from tests.differential.cases import KINDS
from tests.differential.compare import Oracle, differences, finished, ours

try:
    LIBRARY = system.load()
except OSError as error:
    pytest.skip(f"needs GNU Readline 8.3: {error}", allow_module_level=True)


@pytest.mark.parametrize("kind", KINDS)
def test_generated_cases_agree(kind):
    oracle = Oracle()
    wrong = [finished(case) for case in differences(oracle, kind, count=120, seed=2)]
    assert [ours(case) for case in wrong] == [oracle(case) for case in wrong]
    oracle.close()


def test_the_oracle_really_edits_and_knows_the_terminal():
    oracle = Oracle()
    case = {
        "kind": "emacs",
        "inputrc": "",
        "history": [],
        "words": [],
        "keys": ["xb\x01\x1b[3~a\r"],
    }
    assert oracle(case) == ["ab"]
    oracle.close()


def test_every_command_of_readline_exists():
    LIBRARY.rl_funmap_names.restype = ctypes.POINTER(ctypes.c_char_p)
    names = {name.decode() for name in itertools.takewhile(bool, LIBRARY.rl_funmap_names())}
    assert len(names) >= 144
    assert names - set(Editor().commands) == set()
