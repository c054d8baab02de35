"""Rules that matter only when two things meet: a paste and a prompt, a key and a slow terminal."""

import fcntl
import signal

import pytest

from rlwrapy import HistoryFile
from rlwrapy.features.multiline.syntax import Reader
from rlwrapy.wrapper.relay.events import Activity
from tests.simulation import tty
from tests.simulation.puppet import LIBEDIT, Puppet, after_a_line, pasted
from tests.simulation.world import System


def lisp(**options):
    return Puppet("--continue=common-lisp", **options)


def test_line_is_not_taken_for_code_while_a_watchers_prompt_may_be_for_an_earlier_one():
    world = lisp(view=lambda _: Activity.WATCHING)
    world.keeps_reading = True
    world.gets("a\rlogin\r").prints(b"> ").gets("; as me\rhun\r").prints(b"\nPassword: ")
    assert (world.sent.endswith(b"hun\n"), world.finish().file) == (True, ["a"])


def test_password_prompt_that_comes_in_two_pieces_is_seen_though_a_line_goes_between_them():
    world = Puppet("-a", modes=tty.RAW, view=lambda _: Activity.WATCHING)
    world.keeps_reading = True
    world.gets("a\rlogin\r").prints(b"\r\nPassw").gets("hun\rb\r").prints(b"ord>")
    assert (b"hun" in world.sent, "hun" in world.finish().file) == (True, False)


def test_rest_of_a_form_is_not_logged_if_its_first_line_went_blind():
    world = lisp().computes()
    world.gets(*pasted("(a\rhunter2)")).run(seconds=1).finish(has_succeeded=False)
    assert (world.sent, b"hunter2" in world.log) == (b"(a\nhunter2)\n", False)


@pytest.mark.parametrize(("entry", "is_stored"), [("(a\rb)", True), ("(a\rb\r\r", False)])
def test_only_a_form_that_is_closed_vouches_for_its_later_lines(entry, is_stored):
    world = lisp().gets(*pasted(entry)).run(seconds=1)
    assert (world.sent.startswith(b"(a\nb"), bool(world.file)) == (True, is_stored)


def test_one_prompt_does_not_show_that_a_repl_always_gives_one():
    world = lisp()
    world.keeps_reading = True
    assert world.types("a\r").relay.prompts.reader is Reader.REPL
    assert world.prints(b"> ").types("b\r").relay.prompts.reader is Reader.PROGRAM


def test_prompt_that_comes_just_before_the_child_is_seen_to_read_counts_for_the_line():
    def prompts_and_reads(world):
        if not world.sent:
            world.tty.print(b"Password: ")
        return Activity.READING

    world = after_a_line().gets("hun\r\n")
    world.view = prompts_and_reads
    assert (world.run().sent, world.file) == (b"hun\n", ["0"])


def test_what_the_child_said_in_an_exchange_that_ended_well_is_not_shown_at_exit():
    world = Puppet("-a", "--child-completion", modes=LIBEDIT)
    world.editor.bind(r"\t", "complete")
    world.types("a\t").sleeps().prints(b"\nunseen\n> a")
    world.keeps_reading = True
    assert b"unseen" not in world.becomes(LIBEDIT).run().finish().screen


def test_hangup_drops_the_lines_that_wait():
    world = after_a_line().types("a\r")
    world.signal(signal.SIGHUP)
    assert (world.run().sent, world.tty.signals) == (b"", [signal.SIGHUP])


def test_keys_ahead_of_ctrl_z_reach_the_child_before_we_stop(monkeypatch):
    world, unread = Puppet().sleeps(tty.CBREAK), []
    monkeypatch.setattr(System, "suspend", lambda _: unread.append(bytes(world.tty.readable)))
    world.gets("a\x1a")
    assert unread == [b"a"]


def test_child_is_held_back_while_the_terminal_is_behind_though_a_line_waits(monkeypatch):
    world = after_a_line()
    monkeypatch.setattr(System, "backlog", b"not yet taken" * 10_000)
    assert world.prints(b"more").types("a\r").tty.output.startswith(b"more")


def test_line_that_is_slow_to_draw_comes_back_when_output_stops():
    def take_time(editor, view):
        world.now += 0.01

    world = Puppet()
    world.editor.hooks.redisplay.append(take_time)
    assert world.types("a").prints(b"\nnews\n> ").shown[-1] == ">"
    assert world.run().shown[-1] == "> a"


def test_line_that_once_ended_a_statement_with_a_password_is_stored_where_it_does_not():
    world = Puppet("--forget-passwords")
    world.keeps_reading = True
    assert "b" not in world.types("alter user a identified by\rb\rc;\r").file
    assert world.types("b\r").file[-1] == "b"


def test_lock_that_is_never_released_is_waited_for_only_once(tmp_path, monkeypatch):
    monkeypatch.setattr("rlwrapy.history.file._LOCK_TIMEOUT", 0.05)
    file, naps = HistoryFile(tmp_path / "history"), []
    with open(file.path, "w") as holder:
        fcntl.flock(holder, fcntl.LOCK_EX)
        file.append(["a"])
        monkeypatch.setattr("time.sleep", naps.append)
        file.append(["b"])
    assert (file.read(), len(naps)) == (["a", "b"], 0)
