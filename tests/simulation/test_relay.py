"""The relay's rules one by one, with the time-outs that it ships with."""

import signal
import termios

import pyte
import pytest

from rlwrapy import limits
from rlwrapy.wrapper.editing.child_completion import ChildCompletion
from rlwrapy.wrapper.relay.events import SignalChild, SignalOwnJob, Suspend, Write
from tests.simulation import tty
from tests.simulation.children import CURSOR_QUERY, CURSOR_REPORT
from tests.simulation.world import World

PASTE, END_PASTE = "\x1b[200~", "\x1b[201~"
NO_LNEXT = {termios.VLNEXT: b"\0"}
LIBEDIT = tty.modes(termios.ISIG, keys=tty.KEYS | NO_LNEXT)


class Puppet(World):
    """A world whose child does what the test says, and reads only when it says so."""

    def __init__(self, *flags, modes=tty.COOKED, prompt=b"> ", **options):
        super().__init__(*flags, **options)
        self.becomes(modes, prompt)

    def becomes(self, modes, output=b"", is_reading=True):
        self.tty.set_modes(modes)
        self.is_child_reading = is_reading
        return self.prints(output)

    def works(self, modes=tty.COOKED):
        return self.becomes(modes, is_reading=False)

    def polls(self, modes=tty.COOKED):
        self.is_child_polling = True
        return self.works(modes)

    def prints(self, output):
        self.tty.print(output)
        return self.run(seconds=0.001)

    def _feed_child(self):
        if self.is_child_reading and self.tty.readable:
            self.tty.readable.clear()
            self.is_child_reading = self.keeps_reading

    keeps_reading = False

    def gets(self, *bursts, wait=0.02):
        for burst in bursts:
            self.send(burst.encode())
            self.run(seconds=wait)
        return self

    def types(self, keys):
        return self.gets(*keys)

    @property
    def sent(self):
        return b"".join(effect.data for effect in self.effects if isinstance(effect, Write))

    @property
    def shown(self):
        screen = pyte.Screen(80, 24)
        pyte.ByteStream(screen).feed(bytes(self.screen))
        return "\n".join(row.rstrip() for row in screen.display).rstrip().split("\n")


def after_a_line(*flags, **options):
    """The child has read one line, and is busy with it."""
    world = Puppet(*flags, **options).types("0\r").works()
    world.tty.readable.clear()
    world.effects.clear()
    return world


def quoted(text):
    return "".join("\x16" + character for character in text).encode()


# When lines go


def test_typed_line_goes_to_a_busy_child_as_type_ahead_once_it_has_had_time_to_react():
    world = Puppet().gets("\x010\r\x01a\r", wait=0.04)
    assert world.sent == b"0\n"
    assert world.run(seconds=0.1).sent == b"0\na\n"


@pytest.mark.parametrize(
    "keys",
    [["a", "\t", "\r"], [PASTE + "a" + END_PASTE, "\r"], ["a\r\n"], ["\x01" + "a" * 5000 + "\r"]],
)
def test_other_lines_wait_for_as_long_as_it_takes(keys):
    world = after_a_line().gets(*keys).run(seconds=30)
    assert world.sent == b""
    assert world.becomes(tty.COOKED).run(seconds=0.06).sent.startswith(b"a")


@pytest.mark.parametrize("flags", [["-a"], []])
def test_nothing_is_typed_ahead_between_the_prompts_of_an_editor(flags):
    world = after_a_line(*flags, modes=tty.READLINE).types("a\r").run(seconds=30)
    assert world.sent == b""
    assert world.becomes(tty.READLINE).run(seconds=0.06).sent == quoted("a") + b"\r"


def test_type_ahead_is_back_once_the_child_reads_lines_again():
    world = after_a_line(modes=tty.CBREAK)
    for key in "12":
        world.becomes(tty.COOKED).types(key + "\r").run(seconds=0.1)
    assert world.types("a\r").run(seconds=0.1).sent == b"1\n2\na\n"


def test_under_a_nothing_is_typed_ahead_in_any_mode():
    for modes in tty.COOKED, tty.RAW:
        assert after_a_line("-a").works(modes).types("a\r").run(seconds=30).sent == b""


def test_waiting_lines_are_shown_unless_they_may_be_secrets_and_can_be_forced():
    world = after_a_line("-a").types("a\r").gets(f"{PASTE}b\rc{END_PASTE}", "\r")
    assert world.shown == ["> 0"]
    notice = "(3 lines wait for demo to read; C-j sends now, C-c discards)"
    assert world.run(seconds=1).shown[-2:] == ["a", notice]
    assert world.types("x\n").sent == b""
    assert world.types("\n").sent == b"a\nb\nc\nx\n"
    assert world.types("d\r").run(seconds=1).sent == b"a\nb\nc\nx\n"


def test_ctrl_j_is_enter_while_nothing_is_seen_to_wait():
    assert Puppet().types("\n").sent == b"\n"


def test_waiting_secret_is_not_shown():
    world = after_a_line("-a").works(tty.NO_ECHO).types("hun\r").run(seconds=1)
    assert "1 line waits" in world.shown[-1] and b"hun" not in world.screen


def test_keys_behind_a_waiting_entry_are_edited_after_a_moment():
    world = after_a_line("-a").types("a\rb")
    assert world.editor.line.text == ""
    assert world.run(seconds=0.4).editor.line.text == "b"


def test_child_that_is_never_seen_waiting_gets_a_paste_after_a_while_line_by_line():
    world = Puppet().polls().gets("a\tb\rc\r", wait=1.9)
    assert world.sent == b""
    assert world.run(seconds=0.2).sent == b"a\tb\n"
    world.tty.readable.clear()
    assert world.run(seconds=0.06).sent == b"a\tb\nc\n"


def test_but_not_a_tab_if_it_may_yet_start_its_editor():
    assert Puppet("-a").polls().gets("a\tb\r", wait=30).sent == b""
    assert Puppet("-a").polls().gets("a\r\n", wait=3).sent == b"a\n"
    assert Puppet("-a").polls(tty.READLINE).gets("a\r\n", wait=3).sent == quoted("a") + b"\r"
    world = Puppet("-a", modes=tty.READLINE).polls(tty.READLINE).gets("a\r\n", wait=3)
    world.tty.readable.clear()
    assert world.polls().gets("\tb\r", wait=30).sent == quoted("a") + b"\r"


def test_child_that_is_only_slow_to_start_or_has_been_seen_waiting_is_waited_for():
    assert Puppet().works().gets("hun\r\n", wait=30).sent == b""
    assert after_a_line().polls().gets("hun\r\n", wait=30).sent == b""


def test_line_waits_for_the_reply_to_the_childs_query_but_not_for_ever():
    world = Puppet("-a", modes=tty.RAW, prompt=b"> \x1b[>q").types("a\r").run(seconds=0.4)
    assert world.sent == b""
    assert world.run(seconds=0.2).sent == b"a\n"


def test_end_of_file_waits_for_the_childs_editor():
    world = after_a_line("-a", modes=tty.READLINE).types("\x04").run(seconds=5)
    assert (world.sent, world.becomes(tty.READLINE).run(seconds=0.1).sent) == (b"", b"\x04")


def test_one_shot_sends_end_of_file_after_the_line():
    assert Puppet("-o").types("a\r").run(seconds=0.1).sent == b"a\n\x04"


def test_lines_for_the_editor_wait_for_a_pager_which_gets_the_keys():
    world = Puppet("-a", "-N", modes=tty.READLINE).gets(f"{PASTE}a\rb{END_PASTE}", "\r")
    world.works().run(seconds=1).types("x").effects.clear()
    world.has_pager = True
    assert world.becomes(tty.CBREAK, b":").types("q").run(seconds=5).sent == b"q"
    world.has_pager = False
    assert world.becomes(tty.READLINE, b"> ").run(seconds=0.1).sent == b"q" + quoted("b") + b"\r"
    assert world.editor.line.text == "x"


def test_program_that_a_wrapper_script_starts_is_no_such_pager():
    world = Puppet("-a", "-N").works().gets("a\rb\r")
    world.has_pager = True
    assert world.becomes(tty.CBREAK).run(seconds=0.1).sent.startswith(b"a\r")


def test_alternate_screen_means_a_pager_until_the_terminal_is_reset():
    world = Puppet("-a", "-N", modes=tty.CBREAK, prompt=b"\x1b[?1;1049h").types("a")
    assert world.prints(b"\x1bc").types("b").sent == b"a"


def test_without_n_a_pager_is_edited_for_and_is_not_taken_for_readline():
    assert Puppet("-a", modes=tty.READLINE, prompt=b"\x1b[?1049h").types("q\r").sent == b"q\n"


# Where the system does not say what a process waits for


def test_sleeping_child_gets_the_next_line_at_its_prompt_or_after_a_moment():
    world = Puppet(sees_processes=False)
    world.keeps_reading = True
    assert world.gets("a\rb\rc\r").sent == b"a\n"
    assert world.prints(b"> ").run(seconds=0.015).sent == b"a\nb\n"
    assert world.run(seconds=0.1).sent == b"a\nb\nc\n"


def test_sleeping_child_gets_a_long_paste_as_fast_as_it_reads():
    world = Puppet(sees_processes=False)
    world.keeps_reading = True
    assert world.gets("a\r" * 200).sent.count(b"\n") > 100


def test_sleeping_editor_gets_no_tab_between_prompts_whatever_it_prints():
    world = after_a_line("-a", modes=tty.READLINE, sees_processes=False).types("a\t\r")
    assert world.prints(b"\nworking").run(seconds=30).sent == b""
    assert world.becomes(tty.NO_ECHO).run(seconds=0.1).sent == b"a\t\n"


def test_sleeping_editor_gets_a_plain_line_at_a_prompt_or_after_a_while():
    for output, wait in (b"\nname: ", 0.1), (b"", 2.2):
        world = after_a_line("-a", modes=tty.READLINE, sees_processes=False).types("a\r")
        assert world.run(seconds=0.1).sent == b""
        assert world.prints(output).run(seconds=wait).sent == b"a\n"


# Bulk data


def pasted_for_a_reader_that_stalls(lines, *flags, prompt=b""):
    """What is sent once the child has read eight lines and takes no more."""
    world = Puppet(*flags).gets("".join(line + "\r" for line in lines), wait=0.001)
    for _ in range(8):
        world.becomes(tty.COOKED, prompt).run(seconds=0.005)
    return world.run(seconds=1).sent.decode().splitlines()


ROWS = [f"insert {number}" for number in range(30)]


def test_silent_reader_gets_like_lines_without_waiting():
    assert pasted_for_a_reader_that_stalls(ROWS) == ROWS


@pytest.mark.parametrize("other", ["hunter2", "correct horse", "insert", "insert \t1"])
def test_any_other_line_waits(other):
    assert pasted_for_a_reader_that_stalls([*ROWS, other, *ROWS]) == ROWS


def test_all_lines_wait_for_a_child_that_prompts_or_may_have_an_editor():
    assert pasted_for_a_reader_that_stalls(ROWS, prompt=b"> ") == ROWS[:9]
    assert pasted_for_a_reader_that_stalls(ROWS, "-a") == ROWS[:9]


def test_what_a_child_did_with_one_paste_says_nothing_about_the_next():
    world = Puppet()
    world.keeps_reading = True
    world.gets("\r".join(ROWS) + "\r", wait=1).works().effects.clear()
    assert world.gets("\r".join(ROWS) + "\r", wait=1).sent == b""


# Framing


@pytest.mark.parametrize(
    ("flags", "modes", "prompt", "line", "framed"),
    [
        ([], tty.COOKED, b"", "a\x15\t", b"a\x16\x15\t\n"),
        ([], tty.modes(termios.ICANON | termios.ECHO), b"", "\x15", b"\x15\n"),
        (["-a"], tty.CBREAK, b"", "a\t", b"a\t\n"),
        (["-a"], tty.modes(0, keys={}), b"", "a\t", b"a\t\n"),
        (["-a", "--self-editing"], tty.CBREAK, b"", "a\t", b"a\x16\t\r"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "a b", b"a b\n"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "a(", b"\x1b[200~a(\x1b[201~\n"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "é", "\x1b[200~é\x1b[201~\n".encode()),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "jk", b"\x1b[200~jk\x1b[201~\n"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "a\x1b[201~", b"a\x1b[201~\n"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h", "", b"\n"),
        (["-a"], tty.READLINE, b"\x1b[?2004h", "a\t", quoted("a\t") + b"\r"),
        (["-a"], tty.READLINE, b"\x1b[?2004h", "é", "\x1b[200~é\x1b[201~\r".encode()),
        (["-a"], tty.READLINE, b"", "é", b"\x16\xc3\x16\xa9\r"),
        (["-a"], LIBEDIT, b"", "é", b"\x16\xc3\xa9\r"),
        (["-a", "--self-editing"], tty.CBREAK, b"", "é", b"\xc3\xa9\r"),
        (["-a"], tty.modes(0, keys=tty.KEYS | NO_LNEXT), b"", "a", b"a\n"),
        (["-a"], tty.modes(termios.ISIG, keys={}), b"", "a", b"a\n"),
        (["-a"], tty.CBREAK, b"\x1b[?2004h...     ", "a", b"\x15a\n"),
        (["-a"], tty.CBREAK, b"...     ", "a", b"a\n"),
        (["-a"], tty.READLINE, b"\x1b[?2004h>  ", "a", b"\x16a\r"),
        (
            ["-a"],
            tty.READLINE,
            b"\x1b[?2004h",
            "a" * 3000,
            b"\x1b[200~%s\x1b[201~\r" % (b"a" * 3000),
        ),
        (["-a"], tty.READLINE, b"\x1b[?2004h", "\r" + "a" * 3000, b"\x16\r%s\r" % (b"a" * 3000)),
        (["-a"], tty.READLINE, b"", "j\t" + "a" * 3000, b"\x16j\x16\t%s\r" % (b"a" * 3000)),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_framing(flags, modes, prompt, line, framed):
    world = Puppet(*flags, modes=modes, prompt=prompt)
    world.relay.beware_of_keys("j")
    world.editor.start("", line)
    assert world.types("\r").sent == framed


def test_long_line_is_pushed_past_the_kernels_limit():
    world = Puppet().gets("\x01" + "a" * 5000 + "\r")
    assert world.sent.replace(b"\x04", b"") == b"a" * 5000 + b"\n" and b"a\x04a" in world.sent


def test_many_lines_go_to_readline_as_pastes():
    world = Puppet("-a", modes=tty.READLINE, prompt=b"\x1b[?2004h> ").gets("a\r" * 100)
    assert world.sent == b"\x1b[200~a\x1b[201~\r"


# Where keys go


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
    world = after_a_line().gets(f"{PASTE}hun{END_PASTE}", "\r", wait=0.4).types("b")
    world.works(tty.NO_ECHO).run(seconds=0.2).becomes(tty.NO_ECHO, b"Secret: ").run(seconds=0.01)
    assert world.becomes(tty.COOKED, b"\n> ").run(seconds=1).shown[-1] == "> b"


def test_text_that_the_child_turns_out_to_want_as_a_secret_is_masked_without_more_output():
    world = Puppet().gets(f"{PASTE}0{END_PASTE}").works().types("\r").run(seconds=0.4).types("hun")
    world.becomes(tty.COOKED).run(until=lambda: world.sent).works(tty.NO_ECHO).prints(b"P: ")
    assert world.run(seconds=0.2).shown[-1] == "P: ***"


def test_keypad_keys_type_unless_they_are_bound():
    world = Puppet()
    world.editor.bind(r"\eOk", "beginning-of-line")
    assert world.gets("\x1bOq", "\x1bOk", "\x1bOm", "\x1bOM").sent == b"-1\n"


def test_plain_takes_a_burst_for_keys_but_still_keeps_its_secret():
    world = Puppet("--plain")
    world.editor.bind(r"\t", "backward-char")
    world.gets("ab\tc\rhun\r", wait=1).becomes(tty.NO_ECHO).run(seconds=0.1)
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
    assert Puppet().gets("\x12", "\x1b", wait=0.2).shown == [">"]
    assert Puppet(modes=tty.RAW).gets("\x1b").sent == b"\x1b"


def test_keys_that_a_macro_has_behind_enter_wait_their_turn():
    world = Puppet()
    world.editor.configure(r'"\C-t": "a\rb"')
    assert world.types("\x14").editor.line.text == ""
    assert world.run(seconds=0.1).editor.line.text == "b"


# Replies


def test_reply_that_nobody_asked_for_is_dropped_unless_keys_pass_through():
    assert Puppet("-a", modes=tty.RAW).gets("\x1b[?1;2c").sent == b""
    assert Puppet(modes=tty.RAW).gets("\x1b[?1;2c").sent == b"\x1b[?1;2c"


def test_reply_waits_a_moment_for_the_child_to_leave_canonical_mode():
    for wait, sent in (0.5, CURSOR_REPORT), (1.2, b""):
        world = Puppet(prompt=CURSOR_QUERY).run(seconds=wait).works(tty.RAW)
        assert world.run(seconds=0.1).sent == sent


def test_reply_is_not_kept_for_a_program_that_a_later_line_starts():
    world = Puppet(prompt=CURSOR_QUERY).run(seconds=0.5).types("a\r").becomes(tty.RAW)
    assert world.run(seconds=0.1).sent == b"a\n"


def test_reports_that_the_child_has_switched_on_reach_it():
    assert Puppet("-a", modes=tty.RAW, prompt=b"\x1b[?1004h").gets("\x1b[I").sent == b"\x1b[I"


def test_redrawing_the_prompt_does_not_ask_again():
    assert Puppet(prompt=b"> " + CURSOR_QUERY).types("a\x0c").screen.count(CURSOR_QUERY) == 1


# Signals


def test_ctrl_c_drops_all_that_waits_and_remembers_only_what_was_read():
    world = Puppet().gets(f"{PASTE}a\rhun{END_PASTE}", "\r", "b\rc\r", "\x03")
    assert world.effects[-1] == SignalOwnJob(signal.SIGINT)
    assert (world.becomes(tty.COOKED).run().sent, world.history) == (b"a\n\x03", ["a"])


def test_ctrl_c_leaves_the_line_on_screen_but_not_half_a_secret():
    assert Puppet().types("ab\x03").shown == ["> ab^C"]
    assert b"hu" not in Puppet(modes=tty.NO_ECHO).types("hu\x03").screen


def test_ctrl_c_reaches_an_editor_that_reads_it_as_a_key():
    world = Puppet("-a", modes=tty.RAW).types("ab\x03")
    assert (world.sent, world.editor.line.text, world.tty.signals) == (b"\x03", "", [])
    assert SignalOwnJob(signal.SIGINT) not in world.effects


def test_quoted_ctrl_c_is_text_also_behind_a_line():
    world = Puppet().gets("\x010\r\x16\x03\r", wait=0.2).becomes(tty.COOKED).run(seconds=0.1)
    assert (world.sent, world.tty.signals) == (b"0\n\x16\x03\n", [])


def test_interrupted_readline_gets_a_new_prompt_and_does_not_skip_over_it():
    world = Puppet("-a", modes=tty.READLINE).types("a\x03").prints(b"^C\r").run(seconds=0.2)
    world.types("b\x03").prints(b"\x1b[C").prints(b"\x1b[C^C\r").run(seconds=0.2)
    assert world.shown == ["> a^C", "> b^C", ">"]


def test_child_that_starts_a_new_line_itself_gets_no_second_prompt():
    world = Puppet("-a", modes=tty.READLINE).types("a\x03").prints(b"\n> ").run(seconds=0.2)
    assert world.shown == ["> a", ">"]


def test_ctrl_z_stops_us_and_tells_a_child_whose_screen_it_is():
    assert Puppet().types("\x1a").effects == [Suspend(tells_child=True)]
    for modes in tty.READLINE, tty.RAW:
        assert Puppet("-a", modes=modes).types("\x1a").effects == [Suspend(tells_child=False)]


def test_signal_keys_go_to_the_job_that_a_wrapped_shell_runs_and_to_nobody_else():
    for key in "\x03\x1a":
        world = Puppet("-I")
        world.has_job = True
        world.hooks.signal.append(lambda number: signal.SIGQUIT)
        last = Write(b"\x1a") if key == "\x1a" else SignalChild(signal.SIGQUIT, True)
        assert world.types(key).effects[1:] == [last]


def test_key_is_not_echoed_if_the_inputrc_says_so_and_is_never_signalled_twice():
    world = Puppet()
    assert SignalChild not in map(type, world.types("\x03").effects)
    world.editor.configure("set echo-control-characters off")
    assert world.types("\x03").effects[-2:] == [SignalChild(signal.SIGINT, True), SignalOwnJob(2)]
    assert world.sent == b"\x03"


def test_control_keys_are_ordinary_where_the_tty_has_them_off():
    assert Puppet().types("\x13").effects == []
    assert Puppet(modes=tty.RAW).types("\x03").effects == [Write(b"\x03")]


def test_ctrl_c_after_a_quote_key_that_the_child_got_is_no_text():
    world = Puppet().types("\x16").becomes(tty.CBREAK, b"key?").types("\x03")
    assert SignalOwnJob(signal.SIGINT) in world.effects


def test_childs_terminal_modes_are_undone_while_the_terminal_is_lent():
    world = Puppet(modes=tty.CBREAK, prompt=b"\x1b[?1049h\x1b=\x1b[?25l\x1b[?1h\x1b[?1l\x1b[?7l")
    world.relay.leave_terminal()
    world.relay.regain_terminal()
    assert world.prints(b"x").screen.endswith(
        b"\x1b[?1049l\x1b[?25h\x1b>\x1b[?1049h\x1b[?25l\x1b=x"
    )


def test_signals_can_be_translated_or_swallowed():
    assert SignalChild(signal.SIGTERM, True) in Puppet("-I").types("\x03").effects
    world = Puppet()
    world.hooks.signal.append(lambda number: 0)
    world.types("a\x03").signal(signal.SIGINT)
    assert (world.run().effects, world.editor.line.text) == ([], "a")


def test_sigint_from_outside_drops_the_line_and_other_signals_do_not():
    world = Puppet().types("a")
    for number, text in (signal.SIGUSR1, "a"), (signal.SIGINT, ""):
        world.signal(number)
        assert (world.run().effects[-1], world.editor.line.text) == (SignalChild(number), text)


def test_child_without_our_tty_for_its_own_is_signalled_by_us():
    effects = Puppet("-X").types("\x03").effects
    assert effects[1:] == [Write(b"\x03"), SignalChild(signal.SIGINT, True)]


@pytest.mark.parametrize(("flag", "sent"), [(termios.IXANY, b"\x13\x11"), (0, b"\x13")])
def test_any_key_resumes_output_under_ixany(flag, sent):
    modes = tty.modes(tty.COOKED[3], input=termios.IXON | flag)
    assert Puppet(modes=modes).types("a\x13bc").sent == sent


# Echo


def test_line_is_shown_before_it_is_sent_when_output_is_piped_and_only_once():
    world = Puppet(is_output_piped=True)
    world.editor.start("", "a\x15")
    world.tty.write = lambda data: world.screen.extend(b"answer\r\n")
    world.types("\r").prints(b"x\n").prints(b"a^\b").prints(b"^U\n")
    assert (world.shown, world.log) == (["> a^U", "answer", "x"], b"> x\r\na^\b^U\r\n")


@pytest.mark.parametrize("modes", [tty.NO_ECHO, tty.CBREAK])
@pytest.mark.parametrize(
    ("answer", "rows"),
    [
        ([b"d", b"ir\nok\n"], ["ok"]),
        ([b"ok\n", b"dir\n"], ["ok", "dir"]),
        ([b"my dir\n"], ["my dir"]),
        ([b"$ "], ["$"]),
    ],
)
def test_always_echo_shows_a_line_once(modes, answer, rows):
    world = Puppet("-E", "-a", modes=modes).types("dir\r")
    for piece in answer:
        world.prints(piece)
    assert world.shown == ["> dir", *rows]


def test_always_echo_leaves_the_echo_to_a_known_editor_or_the_tty():
    assert Puppet("-E", "-a", modes=tty.READLINE).types("a\r").shown == [">"]
    assert Puppet("-E").types("a\r").shown == ["> a"]


def test_output_that_only_began_like_the_echo_is_shown_after_a_moment():
    world = Puppet("-E", modes=tty.NO_ECHO).types("dir\r").prints(b"d")
    assert world.run(seconds=0.2).prints(b"ir\n").shown == ["> dir", "dir"]


@pytest.mark.parametrize(
    ("echo", "shown"),
    [
        ([b"hun", b"ter2\n"], "PIN:"),
        ([b"hunt \rer2\n"], "PIN:"),
        ([b"\rPIN: h", b"\rPIN: hunter", b"\rPIN: hunter2\n"], "PIN:"),
        ([b"hunter2 is wrong\n"], "PIN:  is wrong"),
        ([b"*******\n"], "PIN: *******"),
        ([b"next: "], "PIN: next:"),
        ([b"[hunter2]"], "PIN:"),
    ],
)
def test_echo_of_a_secret_is_removed_however_it_is_drawn(echo, shown):
    world = Puppet("-aPIN:", modes=tty.CBREAK, prompt=b"PIN: ").types("hunter2\r")
    for piece in echo:
        world.prints(piece).run(seconds=1 if piece == b"hun" else 0)
    assert world.run().shown == [shown] and b"hun" not in world.screen + world.log


@pytest.mark.parametrize("ending", [b"^C\n", b"^C"])
def test_echo_of_a_secret_that_an_interrupt_cuts_short_is_removed(ending):
    world = Puppet("-aPIN:", modes=tty.CBREAK, prompt=b"PIN: ").types("hunter2\r").prints(b"hun")
    assert b"hun" not in world.types("\x03").prints(ending).run().screen


def test_paste_mode_comes_back_after_a_reset():
    screen = Puppet().prints(b"\x1bc> ").screen
    assert screen.rfind(b"\x1b[?2004h") > screen.rfind(b"\x1bc")


# Hooks and history


def test_hooks_see_a_typed_entry_whole_and_a_pasted_one_line_by_line():
    world, seen = Puppet("-m;"), []
    world.keeps_reading = True
    world.hooks.input.append(lambda text: seen.append(text) or (None if text == "no" else text * 2))
    world.types("a;b\r").gets(f"{PASTE}c\rno\rd;e{END_PASTE}", "\r")
    assert (seen, world.sent) == (["a\nb", "c", "no", "d\ne"], b"a\nba\nb\ncc\nd\ned\ne\n")
    assert (world.history, world.words) == (["a;b", "c\nno\nd;e"], ["a\nb", "c\nno\nd\ne"])
    assert "no" in world.shown


def test_entries_are_remembered_in_order_and_typed_ones_at_once():
    world = after_a_line("-a").types("a\r").gets(f"{PASTE}b{END_PASTE}", "\r", wait=0.4)
    assert world.types("c\r").run(seconds=0.4).history == ["0", "a"]
    world.keeps_reading = True
    assert world.becomes(tty.COOKED).run().history == ["0", "a", "b", "c"]


@pytest.mark.parametrize("text", ["a", f"{PASTE}a{END_PASTE}"])
def test_forgotten_line_is_sent_and_only_that_one_forgotten(text):
    world = Puppet().gets(text)
    world.relay.forget_line()
    world.types("\r").becomes(tty.COOKED).types("b\r")
    assert (world.sent, world.history, world.words) == (b"a\nb\n", ["b"], ["b"])


def test_lines_pasted_behind_a_password_are_judged_by_themselves():
    world, secrets = Puppet(modes=tty.NO_ECHO), []
    world.hooks.secret.append(lambda: secrets.append(None))
    world.gets(f"{PASTE}hun\rls{END_PASTE}", "\r").becomes(tty.COOKED).run()
    assert (world.sent, world.history, secrets) == (b"hun\nls\n", ["ls"], [None])


def test_output_is_not_logged_while_keys_pass_through():
    assert Puppet(modes=tty.RAW).log == b""


# The hint


def test_hint_waits_for_a_row_of_its_own():
    world = Puppet(modes=tty.RAW).types("1\r").prints(b"1\n2\x1b[4G\x1b[1A")
    assert world.prints(b"\nok\n> ").shown[:2] == ["> 1", "ok"]
    assert "-a edits anyway" in world.shown[2] and world.prints(b"\n").screen.count(b"anyway") == 1


@pytest.mark.parametrize(
    "begin",
    [
        lambda: Puppet(modes=tty.RAW, prompt=b"\x1b[?1049h").types("\r").prints(b"\x1b[?1049l"),
        lambda: Puppet(modes=tty.RAW).types("a"),
        lambda: Puppet().types("a\r").becomes(tty.RAW).run(seconds=0.1).types("\r"),
    ],
)
def test_no_hint_where_the_user_has_no_cause_to_wonder(begin):
    assert b"anyway" not in begin().prints(b"\n> ").screen


# Changes of mode in the middle of some input


def test_rest_of_a_paste_waits_to_see_what_a_key_reader_does_with_its_line():
    world = Puppet(modes=tty.CBREAK).gets("y\rhun\r", wait=0.03)
    assert world.sent == b"y\r"
    assert world.becomes(tty.NO_ECHO).run().sent == b"y\rhun\n"


def test_keys_that_pass_through_are_not_held_up_by_each_other_or_by_a_sleeper():
    assert Puppet(modes=tty.RAW).works(tty.RAW).gets("a\x01b", wait=0.001).sent == b"a\x01b"
    world = Puppet(modes=tty.RAW, sees_processes=False)
    world.keeps_reading = True
    assert world.gets("a\rb\rc\r", wait=0.005).sent == b"a\rb\rc\r"


def test_keys_behind_a_line_are_not_edited_just_because_the_child_sleeps():
    world = Puppet(sees_processes=False).gets("\x010\rhun")
    assert world.editor.line.text == ""


def test_pasted_lines_go_to_a_busy_key_reader_and_keys_do_not_overtake_them():
    world = Puppet().gets(f"{PASTE}0\r\ta{END_PASTE}", "\r").works(tty.RAW).gets("x", wait=0.3)
    assert world.sent == b"0\n\ta\nx"
    world = Puppet().gets(f"{PASTE}0\ra{END_PASTE}", "\r").works(tty.READLINE).gets("x", wait=1)
    assert world.sent == b"0\n"


def test_long_line_is_not_typed_ahead_to_a_key_reader():
    world = Puppet().gets(f"{PASTE}0\r{'a' * 5000}{END_PASTE}", "\r").works(tty.RAW)
    assert world.run(seconds=5).sent == b"0\n"


def test_unbracketed_paste_does_not_enter_the_editor_while_an_entry_waits():
    world = after_a_line("-a").types("a\r").gets("hun\rb").run(seconds=1)
    assert world.editor.line.text == "" and b"hun" not in world.screen


def test_keys_follow_a_pager_at_once_if_no_line_waits_for_the_editor():
    world = Puppet("-a", "-N", modes=tty.READLINE).types("0\r").run(seconds=0.1).types("q")
    world.effects.clear()
    world.has_job = True
    assert world.becomes(tty.READLINE, b":").run().sent == b"q"


def test_terminal_that_never_had_a_quote_key_does_not_make_every_child_a_readline():
    first_modes = tty.modes(tty.COOKED[3], keys=tty.KEYS | NO_LNEXT)
    assert Puppet("-a", modes=tty.READLINE, first_modes=first_modes).types("a\r").sent == b"a\n"


def test_secret_stays_one_if_echo_is_back_by_the_time_it_is_sent():
    world = Puppet(modes=tty.NO_ECHO).types("hun").becomes(tty.COOKED, b"late> ").types("\r")
    assert world.sent == b"hun\n" and b"hun" not in world.screen + world.log


def test_answer_that_holds_a_secret_that_was_not_echoed_is_left_alone():
    assert Puppet(modes=tty.NO_ECHO).types("a\r").prints(b"bad\n").shown == ["> bad"]


def test_ttys_echo_of_a_secret_is_found_behind_other_output():
    world = Puppet("-aPIN:", prompt=b"PIN: ")
    world.tty.write = lambda data: None
    world.types("hun\r").prints(b"news\n10%\r").prints(b"hun\n")
    assert world.log == b"PIN: news\r\n10%\r\r\n"


def test_always_echo_learns_that_a_child_does_not_repeat_lines():
    world = Puppet("-E", modes=tty.NO_ECHO).types("1+1\r").becomes(tty.NO_ECHO, b"2\n> ")
    assert world.types("7\r").prints(b"7\n").shown == ["> 1+1", "2", "> 7", "7"]


def test_only_always_echo_shows_a_line_that_nobody_echoes():
    assert Puppet("-a", modes=tty.RAW).types("a\r").shown == [">"]
    assert Puppet("-a", "-E", modes=tty.RAW, prompt=b"\x1b[?2004h> ").types("a\r").shown == [">"]


def test_each_line_of_an_entry_gets_the_changed_prompt_and_a_dropped_one_stays():
    world = Puppet("-S", "$ ").gets(f"{PASTE}a\rb{END_PASTE}", "\r").becomes(tty.COOKED, b"> ")
    world.hooks.input.append(lambda line: None)
    assert world.run(seconds=0.2).types("c\r").shown == ["$ a", "$ b", "$ c", "$"]


def test_bug_in_the_editor_is_reported_once_and_never_with_a_secret():
    world = Puppet()
    world.editor.add_command("end-of-line", lambda editor, call: {}[editor.line.text])
    assert world.types("a\x05\x05").screen.count(b"KeyError('a')") == 1
    world = Puppet(modes=tty.NO_ECHO).types("hun")
    world.relay._editors.current.add_command("end-of-line", lambda e, call: {}[e.line.text])
    assert b"failed" in world.types("\x05").screen and b"hun" not in world.screen


def test_pasted_line_past_the_limit_is_refused_in_one_line(monkeypatch):
    monkeypatch.setattr(limits, "LINE_LENGTH", 20)
    assert "cannot exceed" in Puppet().gets("a" * 30 + "\r\n").shown[1]


def test_paste_mode_is_the_childs_own_while_keys_pass_through():
    screen = Puppet().becomes(tty.RAW, b"x").screen
    assert screen.rfind(b"\x1b[?2004l") > screen.rfind(b"\x1b[?2004h")
    screen = Puppet().becomes(tty.RAW, b"\x1b[?2004h").screen
    assert screen.rfind(b"\x1b[?2004l") < screen.rfind(b"\x1b[?2004h")


def test_line_stays_above_the_shell_that_gets_the_terminal_and_only_a_line_does():
    for modes, rows in (tty.COOKED, ["> a", "$"]), (tty.RAW, ["> $"]):
        world = Puppet(modes=modes).types("a")
        world.relay.leave_terminal()
        world.screen += world._display.take_drawing().data + b"$"
        assert world.shown == rows


def test_line_reader_gets_no_prompt_from_us_after_ctrl_c():
    assert Puppet().types("\x03").run().shown == ["> ^C"]


def test_paste_of_one_control_character_is_text():
    assert Puppet().gets(f"{PASTE}\x03{END_PASTE}").editor.line.text == "\x03"


def test_no_notice_while_only_a_reply_waits():
    assert Puppet(prompt=b"> " + CURSOR_QUERY).run(seconds=0.6).shown == [">"]


def test_hint_comes_only_after_a_line_has_ended_on_the_ordinary_screen():
    world = Puppet(modes=tty.RAW).types("\n").prints(b"x").prints(b"\x1b[?1049h\n")
    assert b"anyway" not in world.screen
    assert b"anyway" in world.prints(b"\x1b[?1049l\n").screen
    quiet = Puppet(modes=tty.RAW)
    quiet.relay.finish(1)
    assert b"anyway" not in quiet.prints(b"x").screen


def test_text_without_a_line_end_is_no_new_prompt():
    world = Puppet("-a", modes=tty.RAW, sees_processes=False)
    world.keeps_reading = True
    assert world.gets("a\rb\r").prints(b"a").run(seconds=0.01).sent == b"a\n"


# Asking the child's own editor


def consulting(modes=tty.READLINE):
    world = Puppet("-a", modes=modes)
    ChildCompletion(world.relay.consultation).install(world.editor)
    world.editor.bind(r"\t", "complete")
    return world


@pytest.mark.parametrize("modes", [tty.COOKED, tty.NO_ECHO])
def test_child_that_reads_a_line_or_a_password_is_not_asked(modes):
    assert consulting(modes).types("a\t").run().sent == b""


def test_busy_child_is_not_asked():
    assert consulting().works(tty.READLINE).types("a\tb").run().sent == b""


def test_interrupted_exchange_is_tidied_up_before_the_next_line_goes():
    world = consulting().types("a\t").prints(b"a").types("\x03b\r").run(seconds=5)
    assert world.sent == quoted("a") + b"\x03"
    world.keeps_reading = True
    assert world.becomes(tty.READLINE).run().sent.endswith(b"\x03\x05\x15" + quoted("b") + b"\r")


def test_exchange_ends_if_the_child_leaves_its_editor():
    world = consulting().types("a\t").becomes(tty.COOKED, b"crashed").run()
    assert (world.sent, world.shown) == (quoted("a"), ["> crasheda"])


def test_exchange_outlasts_a_moment_in_which_the_child_evaluates():
    world = consulting(LIBEDIT).types("a\t").works().prints(b"a").run(seconds=0.2)
    world.keeps_reading = True
    world.becomes(LIBEDIT).run()
    assert (world.sent, world.shown) == (b"\x16a\t\t\x05\x15", ["> a"])


def test_line_is_emptied_when_the_child_is_back_from_a_long_absence():
    world = consulting().types("a\t").works().prints(b"wait").run(seconds=4)
    assert world.shown == ["> waita"]
    world.keeps_reading = True
    world.becomes(tty.READLINE).types("\r").run()
    assert world.sent == quoted("a") + b"\x05\x15" + quoted("a") + b"\r"


def test_question_before_a_long_list_is_answered_and_never_with_enter():
    world = consulting(LIBEDIT).types("a\t")
    for output in b"a", b"", b"\nDisplay all 2 possibilities? (y or n) ", b"\nab  ac\n> a":
        world.becomes(LIBEDIT, output).run(seconds=0.1)
    assert world.sent == b"\x16a\t\ty\x05\x15"
    assert world.relay.consultation.answer == (0, ["ab", "ac"], True)


def test_opening_line_waits_for_a_prompt_where_reading_cannot_be_seen():
    world = Puppet("--send", "a", prompt=b"starting\r\n", sees_processes=False).run(seconds=1)
    assert world.sent == b""
    assert world.prints(b"> ").sent == b"a\n"


def test_clearing_the_line_drops_the_rest_of_its_paste_but_no_entered_line():
    world = after_a_line("--clear-on-interrupt").gets("a\x01\r", wait=0.4).types("b")
    world.gets("c\rd\re\r", "\x03").types("f\r")
    world.keeps_reading = True
    assert world.becomes(tty.COOKED).run(seconds=1).sent == b"a\nf\n"


def test_coloured_echo_keeps_the_modes_that_the_childs_editor_sets():
    world = Puppet("-a", modes=LIBEDIT)
    world.drawn.colours_of = lambda line: [(0, 1, "\x1b[35m")]
    world.types("a\r").prints(b"a\x1b[?25h\r\n")
    assert b"\x1b[?25h\x1b[35ma\x1b[0m\r\n" in world.screen


@pytest.mark.parametrize(
    ("typed", "key", "modes", "echo"),
    [
        ("a", b"b", tty.COOKED, b"b"),
        ("a", b"b", tty.NO_ECHO, b""),
        ("a", b"\t", tty.COOKED, b""),
        ("a\x01", b"b", tty.COOKED, b""),
        ("a\x18", b"b", tty.COOKED, b""),
        ("a" * 77, b"b", tty.COOKED, b""),
    ],
)
def test_only_a_key_that_will_be_appended_in_the_open_is_echoed_early(typed, key, modes, echo):
    assert Puppet().types(typed).run().relay.early_echo(key, modes) == echo


def test_password_is_not_echoed_early():
    world = Puppet("-a>").types("abc")
    assert b"b" not in world.screen and world.shown == ["> ***"]


@pytest.mark.parametrize("hint", ["", "b", "bcd", "xyz", "日本"])
def test_early_echo_over_a_hint_or_a_wrong_guess_is_put_right(hint):
    def decorate(editor, view):
        view.hint = "\x1b[2m", hint * (view.text == "a")

    world = Puppet()
    world.editor.hooks.redisplay.append(decorate)
    world.editor.add_command(
        "self-insert", lambda editor, call: editor.line.insert(call.key.swapcase())
    )
    assert world.types("AB").shown == ["> ab"]


def test_unseen_reader_between_prompts_gets_a_line_once_it_has_long_been_silent():
    world = Puppet("-a", modes=tty.READLINE, sees_processes=False).types("0\r")
    world.becomes(tty.COOKED, b"0\r\n").run(seconds=2.5).effects.clear()
    assert world.types("a\r").sent == b"a\n"


def test_password_that_looks_like_its_stars_is_not_echoed_early_either():
    assert b"b" not in Puppet("-a>").types("**b").screen


def test_key_is_not_echoed_early_in_a_line_that_is_shown_as_other_text():
    world = Puppet()
    world.editor.hooks.redisplay.append(
        lambda editor, view: setattr(view, "text", view.text.upper())
    )
    assert b"b" not in world.types("ab").screen
