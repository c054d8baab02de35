import os
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.wrapper.extensions import filter_protocol as protocol
from tests.support.terminal import RLWRAPY, needs, repl, sh, sink
from tests.support.typist import UP

INSTALLED = "/usr/share/rlwrap/filters"
needs_rlwraps_filters = pytest.mark.skipif(not os.path.isdir(INSTALLED), reason="needs rlwrap")

# A filter that shares no code with the wrapper. `answer` is given by each test.
FILTER = """#!{python}
import os, signal, struct, sys
source = open(int(os.environ["RLWRAP_INPUT_PIPE_FD"]), "rb")
target = open(int(os.environ["RLWRAP_OUTPUT_PIPE_FD"]), "wb", buffering=0)
def say(tag, text):
    target.write(struct.pack("=BI", tag, len(text.encode()) + 1) + text.encode() + b"\\n")
def fields(*texts):
    return "".join("%08x%s" % (len(text.encode()), text) for text in texts)
while header := source.read(5):
    tag, length = struct.unpack("=BI", header)
    text = source.read(length).decode()[:-1]
    print(tag, repr(text), file=open("messages", "a"), flush=True)
    if tag == 127:
        say(tag, "".join("ny"[each in {tags}] for each in range(7)))
    else:
        say(tag, {answer})
"""


def filtered(home, tags, answer, *arguments):
    source = FILTER.format(python=sys.executable, tags=tags, answer=answer)
    home.write("filters/mine", source, executable=True)
    home.env["RLWRAP_FILTERDIR"] = str(home.path / "filters")
    return home.start(RLWRAPY, "-H", "h", "-z", "mine", *(arguments or repl())).ready()


def test_input_history_and_prompt_are_rewritten(home):
    t = filtered(home, [0, 2, 4], "text and text + str(tag)").shows("> 4").send("a\r").got("a0")
    t.shows("> 4a0", "> 4")
    assert home.read("h") == "a2\n"


def test_output_is_rewritten_and_a_rejected_prompt_left_alone(home):
    answer = "text.replace('a', 'A\\n') if tag == 1 else '_THIS_CANNOT_BE_A_PROMPT_'"
    filtered(home, [1, 4], answer).send("bab\r").shows("> bA", "b", ">")


def test_filter_can_feed_the_child_at_the_start(home):
    filtered(home, [0], "text or 'hello\\n'").got("hello")


def test_opening_reply_without_a_newline_is_not_sent(home):
    filtered(home, [0], "text or 'hello'").send("a\r").got("a")


def test_text_that_a_filter_prints_as_its_own_echo_follows_the_prompt(home):
    answer = "(say(254, 'echo') or text[1:]) if text.startswith('a') else text"
    filtered(home, [1], answer).shows(">").send("a\r").shows("> echo", ">")


@pytest.mark.parametrize("word", [r"s/a\.c/x/", "s/(a)*b/x/;", "#ff0000", "~"])
def test_arguments_without_quotes_arrive_as_they_are(home, word):
    home.write("filters/note", '#!/bin/sh\nprintf "%s\\n" "$@" >got', executable=True)
    home.env["RLWRAP_FILTERDIR"] = str(home.path / "filters")
    home.run("-z", f"note {word}")
    assert home.read("got") == word + "\n"


def test_completion_and_out_of_band_messages(home):
    answer = """say(252, "zebra zoo") or say(253, "zoo") or say(254, "note\\n") or (
        say(251, "@rl_variable_bind::comment-begin::--::") or text + fields("extra"))"""
    t = filtered(home, [3], answer).send("e\t").shows("note", "> extra")
    t.send("z\x1b*\x1b#").got("--extra extra zebra ")


def test_hotkey_rewrites_the_line_and_the_history(home):
    home.write("inputrc", "C-t: rlwrap-hotkey")
    home.write("h", "old\n")
    t = filtered(home, [5], "fields('Mmm', 'peanut', ' soup', 'one\\ntwo', '2')")
    t.send("pea\x14").shows("> peanut soup", "Mmm", cursor=(0, 8)).send(UP).shows("> two")
    assert home.read("h") == "one\ntwo\n"
    assert "00000001\\x1400000003pea0000000000000004old\\n000000011" in home.read("messages")


def test_hotkey_can_accept_the_line(home):
    home.write("inputrc", "C-t: rlwrap-hotkey-without-history")
    filtered(home, [5], "fields('', 'sent', '\\n', '', '0')").send("\x14").got("sent")


def test_signal_is_translated(home):
    assert filtered(home, [6], "'15'", *sink()).send("\x03").status() == -15


def test_filter_sees_stars_for_a_secret(home):
    child = sh("stty -echo; printf '> '; read x; echo $x >got")
    filtered(home, [0, 1, 2], "text.lower()", *child).send("HUNTER2\r").got("HUNTER2")
    assert "0 '***'" in home.read("messages")
    assert "HUNTER2" not in home.read("messages")


@pytest.mark.parametrize(
    ("failure", "message"),
    [
        ("sys.exit()", "has died"),
        ("say(255, 'no\\ngood')", "failed: no good"),
        ("say(3, '')", "answered with the wrong tag, 3"),
        ("target.write(b'garbage')", "sent a message with the unknown tag 103"),
        ("target.write(bytes([0, 255, 255, 255, 255]))", "sent a message of more than 64,000,000"),
    ],
)
def test_failure_is_explained_with_history_saved_and_the_terminal_sane(home, failure, message):
    t = filtered(home, [0], f"text and ({failure}, signal.pause())").send("a\r")
    assert (t.status(), t.is_restored(), home.read("h")) == (1, True, "a\n")
    assert t.lines()[-1].startswith(f"rlwrapy: filter mine {message}")


def test_filter_that_hangs_can_be_interrupted(home):
    t = filtered(home, [0], "text and signal.pause()").send("a\r")
    t.until(lambda: "0 'a'" in home.read("messages")).send("\x03")
    assert (t.status(), t.is_restored(), home.read("h")) == (1, True, "a\n")
    assert t.lines()[-1] == "rlwrapy: filter mine did not answer, and was interrupted"


def test_missing_filter(home):
    t = home.start(RLWRAPY, "-z", "no-such", *sh("trap '' HUP; exec sleep 60"))
    assert (t.status(), t.is_restored()) == (1, True)
    t.sees("rlwrapy: filter no-such is not in")


@needs("perl")
@needs_rlwraps_filters
def test_installed_filters_are_found_and_run_unchanged(home):
    t = home.start(RLWRAPY, "-z", "pipeline count_in_prompt : simple_macro", *repl())
    t.sees("prompt ").send("$d((rum)) and $d\r").got("rum and rum")


@needs("perl")
@needs_rlwraps_filters
def test_filter_without_a_command_prints_its_help(home):
    assert "Usage: rlwrap -z count_in_prompt" in home.run("-z", "count_in_prompt").stdout


@given(st.lists(st.binary().map(protocol.decode)), st.integers(0, 6))
def test_any_fields_survive_the_trip(fields, tag):
    buffer = bytearray(protocol.pack(tag, protocol.join_fields(fields)))
    received_tag, text = protocol.take_message(buffer)
    assert (received_tag, protocol.split_fields(text), buffer) == (tag, fields, b"")


@given(
    st.binary()
    | st.lists(st.sampled_from([b"\0", b"\1", b"\n", b"0000000", b"2", b"\xfe"])).map(b"".join)
)
def test_any_bytes_are_a_message_or_a_complaint(data):
    buffer = bytearray(data)
    try:
        message = protocol.take_message(buffer)
        assert (message is None) == (buffer == data)
        protocol.split_fields(protocol.decode(data))
    except ValueError as error:
        assert str(error).startswith(("a ", "fields"))


def test_hotkey_does_not_write_back_what_another_wrapper_forgot(home):
    home.write("inputrc", "C-t: rlwrap-hotkey")
    home.write("h", "secret\nold\n")
    t = filtered(home, [5], "fields('', 'x', '', 'secret\\nold\\nnew', '3')")
    home.write("h", "old\n")
    t.send("\x14").got("old", "new", name="h")


def test_filter_that_finishes_lines_gets_them_whatever_the_profile_says(home):
    filtered(home, [0], "text and text + ';'", "-C", "sqlite3", *repl()).send("a\r").got("a;")


def test_filter_can_hold_its_own_exchange_on_the_pty(home):
    pty = "int(os.environ['RLWRAP_MASTER_PTY_FD'])"
    heard = f"__import__('select').select([{pty}], [], []) and os.read({pty}, 1).decode()"
    answer = f"text and os.write({pty}, b'x') and {heard}"
    filtered(home, [0], answer).shows(">").send("a\r").got("xx")


def test_empty_completion_leaves_the_word(home):
    t = filtered(home, [3], "fields('', '', '')")
    t.type("show stack\t\r").got("show stack")
