"""Where keys and replies go, and how a line is framed."""

import termios

import pytest

from rlwrapy import limits
from tests.simulation import tty
from tests.simulation.children import CURSOR_QUERY, CURSOR_REPORT
from tests.simulation.puppet import (
    END_PASTE,
    LIBEDIT,
    NO_LNEXT,
    PASTE,
    Puppet,
    after_a_line,
    quoted,
)
from tests.simulation.world import blind


@pytest.mark.parametrize(
    ("flags", "modes", "prompt", "line", "framed"),
    [
        ([], tty.COOKED, b"", "a\x15\t", b"a\x16\x15\t\n"),
        ([], tty.modes(termios.ICANON | termios.ECHO), b"", "\x15", b"\x15\n"),
        (["-a"], tty.CBREAK, b"", "a\t", b"a\t\r"),
        (["-a"], tty.modes(0, keys={}), b"", "a\t", b"a\t\r"),
        (["-a", "--self-editing"], tty.CBREAK, b"", "a\t", b"a\x16\t\r"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "a b", b"a b\r"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "a(", b"\x1b[200~a(\x1b[201~\r"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "é", "\x1b[200~é\x1b[201~\r".encode()),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "jk", b"\x1b[200~jk\x1b[201~\r"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "a\x1b[201~", b"a\x1b[201~\r"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "", b"\r"),
        (["-a"], tty.READLINE, b"\x1b[?2004h", "a\t", quoted("a\t") + b"\r"),
        (["-a"], tty.READLINE, b"\x1b[?2004h", "é", "\x1b[200~é\x1b[201~\r".encode()),
        (["-a"], tty.READLINE, b"", "é", b"\x16\xc3\x16\xa9\r"),
        (["-a", "--line-ending=lf"], tty.RAW, b"", "a", b"a\n"),
        (["-a", "--line-ending=crlf"], tty.RAW, b"", "a", b"a\r\n"),
        (["-a", "--line-ending=lf"], tty.READLINE, b"", "a", b"\x16a\n"),
        (["-a", "--line-ending=crlf"], tty.COOKED, b"", "a", b"a\n"),
        (["-a"], LIBEDIT, b"", "aéb", b"\x16a\xc3\xa9\x16b\r"),
        (["-a"], LIBEDIT, b"", "é", b"\xc3\xa9\r"),
        (["-a", "--self-editing"], tty.CBREAK, b"", "é", b"\xc3\xa9\r"),
        (["-a"], tty.modes(0, keys=tty.KEYS | NO_LNEXT), b"", "a", b"a\r"),
        (["-a"], tty.modes(termios.ISIG, keys={}), b"", "a", b"a\r"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h...     ", "a", b"\x15a\r"),
        (["-a"], tty.CBREAK, b"...     ", "a", b"a\r"),
        (["-a"], tty.READLINE, b"\x1b[?2004h>  ", "a", b"\x16a\r"),
        (
            ["-a"],
            tty.READLINE,
            b"\x1b[?2004h",
            "\ta" * 1500,
            b"\x1b[200~%s\x1b[201~\r" % (b"\ta" * 1500),
        ),
        (["-a"], tty.READLINE, b"\x1b[?2004h", "a" * 3000, b"a" * 3000 + b"\r"),
        (["-a"], tty.READLINE, b"\x1b[?2004h", "\r" + "a" * 3000, b"\x16\r%s\r" % (b"a" * 3000)),
        (["-a"], tty.READLINE, b"", "j\t" + "a" * 3000, b"\x16j\x16\t%s\r" % (b"a" * 3000)),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_framing(flags, modes, prompt, line, framed):
    world = Puppet(*flags, modes=modes, prompt=prompt if prompt.endswith(b" ") else prompt + b"> ")
    world.relay.beware_of_keys("j")
    world.editor.start("", line)
    assert world.types("\r").sent == framed


def test_linenoise_gets_no_ctrl_v_under_a_profile(no_user_files):
    world = Puppet(command="sqlite3", modes=tty.RAW, prompt=b"sqlite> ")
    world.editor.start("", "a\t;")
    assert world.types("\r").sent == b"a\t;\r"


def test_long_line_is_pushed_past_the_kernels_limit():
    world = Puppet().gets("\x01" + "a" * 5000 + "\r")
    assert world.sent.replace(b"\x04", b"") == b"a" * 5000 + b"\n" and b"a\x04a" in world.sent


def test_many_lines_go_to_readline_as_pastes():
    world = Puppet("-a", modes=tty.READLINE, prompt=b"\x1b[?2004h> ").gets("a\r" * 200)
    assert world.sent == b"\x1b[200~a\x1b[201~\r"


def test_paste_keeps_its_brackets_only_for_a_child_that_asked_for_them():
    paste = f"{PASTE}a\r{END_PASTE}"
    world = Puppet(modes=tty.RAW).gets(paste).prints(b"\x1b[?2004h").gets(paste, "b")
    assert world.sent == b"a\r" + paste.encode() + b"b"


def test_paste_is_whole_when_the_child_changes_mode_in_the_middle():
    world = Puppet().gets(PASTE + "one ").becomes(tty.RAW, b"raw").gets("two" + END_PASTE)
    assert world.sent == b"one two"


def test_text_typed_ahead_goes_as_text_to_an_editor_that_takes_over():
    world = after_a_line().run(seconds=0.1).types("a\t").becomes(tty.READLINE, b"> ")
    assert (world.sent, world.editor.line.text) == (quoted("a\t"), "")


def test_text_follows_a_change_of_mode_only_if_that_lasts():
    world = after_a_line().gets("a\rb\rc").run(seconds=0.1).becomes(tty.COOKED).run(seconds=0.06)
    world.becomes(tty.NO_ECHO, b"Secret: ").run(seconds=0.06).becomes(tty.COOKED, b"> ")
    assert world.run(seconds=0.1).shown[-1].endswith("> c")


def test_line_being_typed_is_not_taken_by_a_password_prompt_that_a_paste_answers():
    world = after_a_line().computes().gets(f"{PASTE}hun{END_PASTE}", "\r", wait=0.1).types("b")
    world.computes(tty.NO_ECHO).run(seconds=0.2).becomes(tty.NO_ECHO, b"Secret: ").run(seconds=0.01)
    assert world.becomes(tty.COOKED, b"\n> ").run(seconds=1).shown[-1] == "> b"


def test_text_that_the_child_turns_out_to_want_as_a_secret_is_masked_without_more_output():
    world = Puppet().gets(f"{PASTE}0{END_PASTE}").sleeps().types("\r").run(seconds=0.4).types("hun")
    world.becomes(tty.COOKED).run(until=lambda: world.sent).sleeps(tty.NO_ECHO).prints(b"P: ")
    assert world.run(seconds=0.2).shown[-1] == "P: ***"


def test_keypad_keys_type_unless_they_are_bound():
    world = Puppet()
    world.editor.bind(r"\eOk", "beginning-of-line")
    assert world.gets("\x1bOq", "\x1bOk", "\x1bOm", "\x1bOM").sent == b"-1\n"


def test_plain_takes_a_burst_for_keys_but_still_keeps_its_secret():
    world = Puppet("--plain")
    world.editor.bind(r"\t", "backward-char")
    world.gets("ab\tc\rhun\r", wait=0.1).becomes(tty.NO_ECHO).run(seconds=0.1)
    assert (world.sent, world.history) == (b"acb\nhun\n", ["acb"])


def test_unbracketed_paste_goes_into_a_search_as_text():
    world = Puppet()
    world.editor.history.extend(["a\tb", "c"])
    assert world.types("\x12").gets("a\tb\r").sent == b"a\tb\n"


def test_escape_in_vi_mode_takes_no_longer_than_the_keyseq_timeout():
    world = Puppet()
    world.editor.configure("set editing-mode vi\nset keyseq-timeout 200")
    assert not world.gets("\x1b", wait=0.19).editor.in_vi_command_mode
    assert world.run(seconds=0.02).editor.in_vi_command_mode


def test_escape_ends_a_search_and_reaches_a_key_reader_at_once():
    assert Puppet().gets("\x12", "\x1b", wait=0.3).shown == [">"]
    assert Puppet(modes=tty.RAW).gets("\x1b").sent == b"\x1b"


def test_keys_that_a_macro_has_behind_enter_wait_their_turn():
    world = Puppet()
    world.editor.configure(r'"\C-t": "a\rb"')
    assert world.types("\x14").editor.line.text == ""
    assert world.run(seconds=0.1).editor.line.text == "b"


def test_reply_that_nobody_asked_for_is_dropped_unless_keys_pass_through():
    assert Puppet("-a", modes=tty.RAW).gets("\x1b[?1;2c").sent == b""
    assert Puppet(modes=tty.RAW).gets("\x1b[?1;2c").sent == b"\x1b[?1;2c"


def test_reply_waits_a_moment_for_the_child_to_leave_canonical_mode():
    for wait, sent in (0.5, CURSOR_REPORT), (1.2, b""):
        world = Puppet(prompt=CURSOR_QUERY).run(seconds=wait).sleeps(tty.RAW)
        assert world.run(seconds=0.1).sent == sent


def test_reply_is_not_kept_for_a_program_that_a_later_line_starts():
    world = Puppet(prompt=CURSOR_QUERY).run(seconds=0.5).types("a\r").becomes(tty.RAW)
    assert world.run(seconds=0.1).sent == b"a\n"


def test_reports_that_the_child_has_switched_on_reach_it():
    assert Puppet("-a", modes=tty.RAW, prompt=b"\x1b[?1004h").gets("\x1b[I").sent == b"\x1b[I"


def test_redrawing_the_prompt_does_not_ask_again():
    assert Puppet(prompt=b"> " + CURSOR_QUERY).types("a\x0c").screen.count(CURSOR_QUERY) == 1


def test_key_reader_gets_a_paste_at_once():
    assert Puppet(modes=tty.CBREAK).sleeps(tty.CBREAK).gets("y\rn\r" * 99).sent == b"y\rn\r" * 99


def test_mouse_report_keeps_its_place_among_keys():
    keys = "hi\x1b[<0;5;5Mthere"
    assert Puppet(modes=tty.RAW, prompt=b"\x1b[?1000h").gets(keys).sent == keys.encode()


@pytest.mark.parametrize("bursts", [["ta", "\x1b", "rb\rs"], ["ta\x1brb\rs"], ["tx\x1bsb\ns"]])
def test_vi_commands_in_a_clump_stay_commands(bursts):
    world = Puppet()
    world.editor.configure("set editing-mode vi")
    assert world.gets(*bursts, "\r", wait=0.7).sent == b"tb\ns\n"


@pytest.mark.parametrize(
    ("bursts", "line"),
    [
        (["a", "\t;\r"], b"a<>;\n"),
        (["a\t\r"], b"a<>\n"),
        (["(+ 1\t2)", "\r"], b"(+ 1\t2)\n"),
        (["\tmake\r"], b"\tmake\n"),
        (["a", "\tb\rc\r"], b"a\tb\nc\n"),
        (["a\x02\x1bf", "\tb\tc\r"], b"a<>b\tc\n"),
    ],
)
def test_tab_is_a_key_or_text_by_what_comes_with_it(bursts, line):
    world = Puppet()
    world.editor.configure(r'"\t": "<>"')
    assert world.gets(*bursts, wait=0.4).sent == line


def test_special_keys_are_those_of_the_tty_as_it_is_now():
    other = tty.modes(tty.COOKED[3], keys=tty.KEYS | {termios.VKILL: b"@"})
    assert Puppet().types("@\r").becomes(other).types("@\r").sent == b"@\n\x16@\n"


def test_keys_that_pass_through_are_not_held_up_by_each_other_or_by_a_sleeper():
    assert Puppet(modes=tty.RAW).sleeps(tty.RAW).gets("a\x01b", wait=0.001).sent == b"a\x01b"
    world = Puppet(modes=tty.RAW, view=blind)
    world.keeps_reading = True
    assert world.gets("a\rb\rc\r", wait=0.005).sent == b"a\rb\rc\r"


def test_keys_behind_a_line_are_not_edited_just_because_the_child_sleeps():
    world = Puppet(view=blind).gets("\x010\rhun")
    assert world.editor.line.text == ""


def test_pasted_lines_go_to_a_busy_key_reader_and_keys_do_not_overtake_them():
    world = Puppet().gets(f"{PASTE}0\r\ta{END_PASTE}", "\r").sleeps(tty.RAW).gets("x", wait=0.3)
    assert world.sent == b"0\n\ta\rx"


def test_unbracketed_paste_does_not_enter_the_editor_while_an_entry_waits():
    world = after_a_line("-a", modes=tty.READLINE).types("\t\r").gets("hun\rb").run(seconds=1)
    assert world.editor.line.text == "" and b"hun" not in world.screen


def test_keys_follow_a_pager_at_once_if_no_line_waits_for_the_editor():
    world = Puppet("-a", "-N", modes=tty.READLINE).types("0\r").run(seconds=0.1).types("q")
    world.effects.clear()
    world.has_job = True
    assert world.becomes(tty.READLINE, b":").run().sent == b"q"


def test_terminal_that_never_had_a_quote_key_does_not_make_every_child_a_readline():
    first_modes = tty.modes(tty.COOKED[3], keys=tty.KEYS | NO_LNEXT)
    assert Puppet("-a", modes=tty.READLINE, first_modes=first_modes).types("a\r").sent == b"a\r"


def test_secret_stays_one_if_echo_is_back_by_the_time_it_is_sent():
    world = Puppet(modes=tty.NO_ECHO).types("hun").becomes(tty.COOKED, b"late> ").types("\r")
    assert world.sent == b"hun\n" and b"hun" not in world.screen + world.log


def test_pasted_line_past_the_limit_is_refused_in_one_line(monkeypatch):
    monkeypatch.setattr(limits, "LINE_LENGTH", 20)
    assert "cannot exceed" in Puppet().gets("a" * 30 + "\r\n").shown[1]


def test_paste_mode_is_the_childs_own_while_keys_pass_through():
    screen = Puppet().becomes(tty.RAW, b"x").screen
    assert screen.rfind(b"\x1b[?2004l") > screen.rfind(b"\x1b[?2004h")
    screen = Puppet().becomes(tty.RAW, b"\x1b[?2004h").screen
    assert screen.rfind(b"\x1b[?2004l") < screen.rfind(b"\x1b[?2004h")


def test_paste_of_one_control_character_is_text():
    assert Puppet().gets(f"{PASTE}\x03{END_PASTE}").editor.line.text == "\x03"
