import os
import signal

import pytest

from rlwrapy import Console, Editor


@pytest.fixture
def pty():
    ends = os.openpty()
    yield ends
    for end in ends:
        os.close(end)


@pytest.fixture
def console(pty):
    console = Console(Editor(environ={"TERM": "xterm"}), input=pty[1], output=pty[1])
    handler = signal.getsignal(signal.SIGTERM)
    yield console
    console.end()
    signal.signal(signal.SIGTERM, handler)
