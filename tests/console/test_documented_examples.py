"""Each Python example in the library's manual is run, and does what the text says."""

import re
from pathlib import Path

import pytest

from tests.support.terminal import python
from tests.support.typist import UP

DOCS = Path(__file__).parents[2] / "docs"
EXAMPLES = [
    source
    for page in ("api.md", "from-c.md")
    for source in re.findall(r"(?s)```python\n(.*?)```", (DOCS / page).read_text())
]
# For each example in order: a word of its source, then keys to type and what they bring on screen.
SESSIONS = [
    ("# Ctrl-D", "ab\r", "you said ab", UP + "c\r", "you said abc"),
    ("password", "hunter2\r", "7 characters"),
    ("picker", "s\t", "select  set", "lect 1\x1b[C\r", "'select 1 + 1;'"),
    ("sentence", "a\rb.\r", r"'a\nb.'"),
    ("read_line_async", "ab", "> ab", "\x03", "^C", "c\r", "you said c"),
    ("select.select", "ab\r", "you said ab"),
    ("capture_print", "ab", "you have mail", "\r", "you said ab"),
    ("def matches", "sto\tmy\t", "> stop my file"),
    ("class Files", "my\t", r"file> my\ file"),
    ("HistoryFile", "!!!\r", "saved old!"),
    ("Macro", "\x14", "> today"),
    ("surround", "ab\x18s*", "> *ab*"),
    ("show_length", "ab\rc", "3 characters"),
    ("Accepted", "", "hello world"),
    ("code.interact", "* 7\x016 \r", "42"),
    ("except EOFError", "ab\r", "you said ab"),
]


@pytest.mark.parametrize(
    ("source", "session"), list(zip(EXAMPLES, SESSIONS, strict=True)), ids=[s[0] for s in SESSIONS]
)
def test_example(home, source, session):
    word, *steps = session
    assert word in source
    for name in "my file", "my file~":
        home.write(name, "")
    home.write("history.txt", "old\n")
    t = home.start(*python(source))
    for keys, shown in zip(steps[::2], steps[1::2], strict=True):
        if keys:
            t.until(t.is_raw).asleep().send(keys)
        t.sees(shown)
    assert b"Traceback" not in t.output
