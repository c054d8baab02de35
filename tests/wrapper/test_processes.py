import os
import subprocess

import pytest

from rlwrapy.wrapper import processes
from tests.support.terminal import needs


@needs("lsof", "pgrep")
@pytest.mark.parametrize("has_proc", sorted({processes.HAS_PROC, False}))
def test_answers_are_the_same_with_and_without_proc(tmp_path, monkeypatch, has_proc):
    monkeypatch.setattr(processes, "HAS_PROC", has_proc)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(["sh", "-c", "echo; read x; cat; exit"], cwd=tmp_path, **pipes) as shell:
        shell.stdout.readline()
        assert processes.current_directory(shell.pid) == os.path.realpath(tmp_path)
        assert not processes.waits_for_a_child(shell.pid)
        shell.stdin.write(b"\nfor cat\n")
        shell.stdout.readline()
        assert any(processes.waits_for_a_child(shell.pid) for _ in range(100_000))
