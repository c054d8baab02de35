"""Drawing on a real terminal that adds up code points where wcwidth measures graphemes."""

import shlex
import subprocess
import time

import pytest

from tests.support.terminal import PATIENCE, RLWRAPY, needs, sink

pytestmark = needs("tmux")
DISPUTED = ["⚠️❤️", "👍🏽", "हिन्दी", "🇩🇪", "1️⃣"]


class Tmux:
    def __init__(self, home, prompt):
        self._home, self._prompt = home, prompt
        command = shlex.join([RLWRAPY, *sink("above\n" + prompt)])
        self("new", "-d", "-x", "20", "-y", "8", command)
        self.reads("")

    def __call__(self, *words):
        command = ["tmux", "-u", "-f", "/dev/null", "-S", "socket", *words]
        return subprocess.check_output(command, env=self._home.env, cwd=self._home.path, text=True)

    def send(self, keys):
        self("send-keys", "-H", *(f"{byte:x}" for byte in keys.encode()))
        return self

    def shows(self, holds):
        deadline = time.monotonic() + PATIENCE
        while not holds(rows := self("capture-pane", "-p").rstrip("\n").split("\n")):
            assert time.monotonic() < deadline, rows
        return self

    def reads(self, text):
        """Wait until the rows under the first read as the prompt and this text."""
        wanted = (self._prompt + text).replace(" ", "")
        return self.shows(lambda r: r[0] == "above" and "".join(r[1:]).replace(" ", "") == wanted)


@pytest.fixture
def tmux(home, request):
    terminal = Tmux(home, getattr(request, "param", "sql> "))
    yield terminal
    terminal("kill-server")


@pytest.mark.parametrize("cluster", DISPUTED)
@pytest.mark.parametrize("times", [1, 9])
def test_every_edit_lands_where_it_should(tmux, cluster, times):
    text = f"{cluster}a" * times
    tmux.send(text).reads(text).send("\x01X").reads("X" + text)
    tmux.send("\x05\x02Y").reads(f"X{text[:-1]}Ya").send("\x15").reads("a")


def test_cursor_is_where_the_terminal_itself_would_have_it(tmux):
    def column():
        return tmux("display", "-p", "#{cursor_x}")

    tmux.send("❤️👍🏽").reads("❤️👍🏽")
    after_both = column()
    tmux.send("ab\x02\x02").reads("❤️👍🏽ab").shows(lambda _: column() == after_both)


@pytest.mark.parametrize(
    "tmux", ["❤️ a prompt of more than a row> ", "❤️❤️❤️❤️ nearly full> "], indirect=True
)
def test_prompt_that_the_terminal_has_wrapped_by_its_own_count_stays_whole(tmux):
    tmux.send("abcdefghij").reads("abcdefghij").send("\rx").reads("abcdefghijx")
