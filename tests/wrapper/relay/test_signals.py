"""Signal keys, signals and flow control."""

import signal
import termios

import pytest

from rlwrapy.wrapper.relay.events import Activity, SignalChild, SignalOwnJob, Write
from tests.simulation import tty
from tests.simulation.puppet import (
    END_PASTE,
    PASTE,
    Puppet,
    after_a_line,
    pasted,
)
from tests.simulation.world import blind


def test_ctrl_c_drops_all_that_waits_and_stores_no_entry_that_was_cut_short():
    world = Puppet().gets(f"{PASTE}a\rhun{END_PASTE}", "\r", "b\rc\r", "\x03")
    assert world.effects[-1] == SignalOwnJob(signal.SIGINT)
    assert (world.becomes(tty.COOKED).run().sent, world.file) == (b"a\n\x03", [])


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
    assert Puppet().types("\x1a").effects == [(signal.SIGSTOP, True)]
    for modes in tty.READLINE, tty.RAW:
        assert Puppet("-a", modes=modes).types("\x1a").effects == [(signal.SIGSTOP, False)]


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
    world = Puppet("-X").types("\x03")
    assert (world.effects[1:], world.shown) == ([SignalChild(signal.SIGINT, True)], ["> ^C"])


@pytest.mark.parametrize(("flag", "sent"), [(termios.IXANY, b"\x13\x11"), (0, b"\x13")])
def test_any_key_resumes_output_under_ixany(flag, sent):
    modes = tty.modes(tty.COOKED[3], input=termios.IXON | flag)
    assert Puppet(modes=modes).types("a\x13bc").sent == sent


def test_line_stays_above_the_shell_that_gets_the_terminal_and_only_a_line_does():
    for modes, rows in (tty.COOKED, ["> a", "$"]), (tty.RAW, ["> $"]):
        world = Puppet(modes=modes).types("a")
        world.relay.leave_terminal()
        world.screen += world.display.take_drawing().data + b"$"
        assert world.shown == rows


def test_line_reader_gets_no_prompt_from_us_after_ctrl_c():
    assert Puppet().types("\x03").run().shown == ["> ^C"]


@pytest.mark.parametrize(
    ("activity", "output", "is_cleared"),
    [
        (Activity.READING, b"", True),
        (Activity.WATCHING, b"> ", True),
        (Activity.UNKNOWN, b"> ", True),
        (Activity.WATCHING, b"", False),
        (Activity.UNKNOWN, b"wait... ", False),
        (Activity.ASLEEP, b"", False),
        (Activity.COMPUTING, b"> ", False),
    ],
)
def test_ctrl_c_only_clears_the_line_of_a_child_that_is_idle(activity, output, is_cleared):
    world = after_a_line("--clear-on-interrupt").prints(output).run(seconds=0.1)
    world.view = lambda _: activity
    assert (world.types("q\x03").sent, world.editor.line.text) == (
        b"" if is_cleared else b"\x03",
        "",
    )


def test_prompt_that_a_line_was_typed_ahead_of_does_not_show_a_child_to_be_idle():
    world = after_a_line("--clear-on-interrupt").types("a\r").run(seconds=1)
    world.tty.readable.clear()
    assert world.prints(b"> ").run(seconds=0.1).types("q\x03").sent == b"a\n\x03"


def test_ctrl_c_drops_what_was_typed_ahead_though_there_is_text_to_clear():
    world = after_a_line("--clear-on-interrupt").types("drop\r").run(seconds=1).types("q\x03")
    assert (world.tty.readable, world.tty.signals) == (b"", [signal.SIGINT])


def test_ctrl_c_drops_the_opening_lines():
    world = Puppet("--send", "a", "--send", "b").types("\x03").becomes(tty.COOKED, b"\n> ")
    assert world.run().sent == b"a\n\x03"


@pytest.mark.parametrize("flags", [[], ["--clear-on-interrupt"]])
def test_line_after_ctrl_c_is_not_forgotten_in_place_of_the_one_that_was_dropped(flags):
    world = Puppet(*flags).types("a")
    world.relay.forget_line()
    assert world.types("\x03b\r").file == ["b"]


def test_ctrl_c_drops_waiting_input_and_output_unless_the_tty_says_not_to():
    world = Puppet().types("ab\x03")
    assert (world.editor.line.text, world.has_discarded_output) == ("", True)
    recorder = tty.modes(tty.COOKED[3] | termios.NOFLSH)
    world = Puppet(modes=recorder).types("ab\x03")
    assert (world.editor.line.text, world.has_discarded_output) == ("ab", False)
    assert world.tty.signals == [signal.SIGINT]


def test_ctrl_c_clears_the_line_after_an_entry_whose_later_lines_got_no_prompt():
    world = Puppet("--clear-on-interrupt", command="tclsh", prompt=b"% ", view=blind).run(seconds=1)
    world.keeps_reading = True
    world.gets(*pasted("proc f {} {\rputs 1\r}")).run(seconds=1).prints(b"% ").run(seconds=1)
    world.types("ab\x03").run(seconds=1)
    assert (world.tty.signals, world.editor.line.text) == ([], "")


def test_ctrl_d_reaches_an_editor_that_has_disabled_the_ttys_end_of_file_key():
    modes = tty.modes(termios.ISIG, keys=tty.KEYS | {termios.VLNEXT: b"\0", termios.VEOF: b"\0"})
    assert Puppet("-a", modes=modes).types("\x04").sent == b"\x04"
