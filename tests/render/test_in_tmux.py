"""These tests draw characters of disputed width on a real terminal, tmux.

tmux adds up the widths of code points, whereas wcwidth measures whole graphemes.
"""

import pytest

from tests.support import real_terminals
from tests.support.terminal import RLWRAPY, needs, sink

pytestmark = needs("tmux")
DISPUTED = ["⚠️❤️", "👍🏽", "हिन्दी", "🇩🇪", "1️⃣"]


class Tmux(real_terminals.Tmux):
    """This is a small tmux window in which rlwrapy shows one row of output and then a prompt."""

    def __init__(self, home, prompt):
        super().__init__(home, [RLWRAPY, *sink("above\n" + prompt)], 8, 20)
        self._prompt = prompt
        self.reads("")

    def reads(self, text):
        """Wait until the rows after the first show the prompt and `text`, ignoring spaces."""
        wanted = (self._prompt + text).replace(" ", "")
        return self.shows(lambda r: r[0] == "above" and "".join(r[1:]).replace(" ", "") == wanted)


@pytest.fixture
def tmux(home, request):
    terminal = Tmux(home, getattr(request, "param", "sql> "))
    yield terminal
    terminal.close()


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
