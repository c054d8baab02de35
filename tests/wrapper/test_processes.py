import os
import subprocess
import sys

import pytest

from rlwrapy.wrapper.relay.events import Activity
from rlwrapy.wrapper.system.processes import Processes, for_this_system
from tests.support.terminal import linux_only, needs


def soon(holds):
    return any(holds() for _ in range(200_000))


@needs("lsof", "pgrep")
@pytest.mark.parametrize("make", [Processes, for_this_system])
def test_every_back_end_gives_the_same_answers(tmp_path, make):
    processes, pipes = make(), {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(["sh", "-c", "echo; read x; cat; exit"], cwd=tmp_path, **pipes) as shell:
        shell.stdout.readline()
        assert processes.current_directory(shell.pid) == os.path.realpath(tmp_path)
        assert not processes.waits_for_a_child(shell.pid)
        shell.stdin.write(b"\nfor cat\n")
        shell.stdout.readline()
        assert soon(lambda: processes.waits_for_a_child(shell.pid))


WAITS = {
    "read": "os.read(fd, 1)",
    "select": "select.select([fd], [], [])",
    "poll": "p = select.poll(); p.register(fd, select.POLLIN); p.poll()",
    "epoll": "p = select.epoll(); p.register(fd, select.EPOLLIN); p.poll()",
    "thread": "threading.Thread(target=select.select, args=([fd], [], [])).start()",
    "grandchild": "os.wait() if os.fork() else select.select([fd], [], [])",
}


@linux_only
@pytest.mark.parametrize("wait", WAITS.values(), ids=WAITS)
def test_waiting_for_the_tty_is_told_from_waiting_for_something_else(wait):
    master, slave = os.openpty()
    pipe, other_end = os.pipe()
    processes, children = for_this_system(), []
    try:
        for fd in pipe, slave:
            source = f"import os, select, threading; fd = {fd}; print(flush=True); {wait}"
            command = [sys.executable, "-c", source]
            children.append(subprocess.Popen(command, stdout=subprocess.PIPE, pass_fds=[fd]))
            children[-1].stdout.readline()
        assert soon(lambda: processes.activity(children[1].pid, slave) is Activity.READING)
        assert {for_this_system().activity(children[0].pid, slave) for _ in range(20)} == {
            Activity.BUSY
        }
    finally:
        os.write(master, b"\n")
        os.write(other_end, b"\n")
        for child in children:
            child.communicate()
        for fd in master, slave, pipe, other_end:
            os.close(fd)
