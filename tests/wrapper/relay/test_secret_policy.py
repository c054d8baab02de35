"""Which pasted lines are stored, when, and what the user is told."""

import pytest

from rlwrapy.wrapper.relay.events import Activity
from tests.simulation import tty
from tests.simulation.puppet import Puppet, after_a_line, pasted
from tests.simulation.world import blind

NOT_SAVED = "not saved"


def unseen(*keys, flags=(), **options):
    """Nothing is known of the child but that it has taken these keys, as without /proc."""
    world = Puppet(*flags, **{"view": blind, **options}).run(seconds=1)
    world.keeps_reading = True
    return world.gets(*keys).run(seconds=0.5)


def watched(*keys):
    """The child always watches its input, and has taken these keys."""
    return unseen(*keys, view=lambda world: Activity.WATCHING)


def told(world):
    return [row for row in world.shown if NOT_SAVED in row]


# What is stored at once


def test_first_line_at_the_usual_prompt_is_stored_and_the_rest_is_pending():
    world = unseen("a\rb\r")
    assert (world.file, world.history) == (["a"], ["a", "b"])


def test_lines_are_stored_one_by_one_while_each_gets_the_usual_prompt():
    world = Puppet(prompt=b"1> ", view=blind).run(seconds=1)
    world.keeps_reading = True
    assert world.gets("a\rb\r").prints(b"2> ").run(seconds=0.1).file == ["a", "b"]


@pytest.mark.parametrize("paste", [pasted("/path"), ["/path\r\n"]])
def test_line_that_is_partly_typed_counts_as_typed(paste):
    assert unseen(*"get ", *paste, prompt=b"").file == ["get /path"]


def test_start_of_a_paste_that_comes_by_itself_is_not_typing():
    world = unseen(prompt=b"").gets("h", wait=0.001).gets("un\r\n").run(seconds=0.5)
    assert (world.sent, world.file) == (b"hun\n", [])


def test_pasted_line_under_a_typed_one_is_still_judged():
    world = unseen(*"get", *pasted(" x\rhun"))
    assert (world.sent, world.file) == (b"get x\nhun\n", [])


def test_typed_line_does_not_wait_for_pending_ones():
    assert watched("a\rb\r").types("c\r").file == ["a", "c"]


# When pending lines are stored


def test_pending_lines_are_stored_after_two_seconds_at_the_usual_prompt():
    world = unseen("a\rb\rc\rb\r").prints(b"> ")
    assert world.run(seconds=1.9).file == ["a"]
    assert (world.run(seconds=0.2).file, told(world)) == (["a", "b", "c", "b"], [])


def test_prompt_is_no_rest_while_a_line_is_unread():
    world = Puppet(view=blind).run(seconds=1).gets("a\rb\r").run(seconds=1).prints(b"> ")
    assert world.run(seconds=10).file == ["a"]


def test_pending_lines_are_stored_when_the_user_types_at_the_usual_prompt():
    assert unseen("a\rb\r").prints(b"> ").types("c\r").file == ["a", "b", "c"]


def test_pending_lines_are_stored_and_logged_after_thirty_seconds_or_a_successful_exit():
    assert watched("a\rb\r").run(seconds=29).file == ["a"]
    for world in watched("a\rb\r").run(seconds=31), watched("a\rb\r").finish():
        assert (world.file, world.log) == (["a", "b"], b"> a\r\nb\r\n")


@pytest.mark.parametrize("line", ["if password:", "else: ", "x = {'token': 1}"])
def test_echo_of_a_line_is_no_question(line):
    assert unseen(f"a\r{line}\r").finish().file == ["a", line]


def test_repls_own_prompt_is_no_question():
    world = unseen("a\rb\r", prompt=b"In [1]: ").prints(b"In [3]: ")
    assert world.run(seconds=3).file == ["a", "b"]


def test_output_that_is_cut_behind_a_colon_is_no_question():
    assert unseen("a\rb\r").prints(b"total: ").prints(b"7\n").finish().file == ["a", "b"]


# When they are dropped


@pytest.mark.parametrize(
    "question",
    [b"Password?\n> ", b"Mot de passe : ", b"Code: \n> ", b"Enter PIN> ", b"PIN: hunter2\n> "],
)
def test_question_drops_the_pending_lines(question):
    world = watched("a\rhunter2\r").run(seconds=20).prints(question).run().finish()
    assert (world.history, world.file, b"hunter2" in world.log) == (["a", "hunter2"], ["a"], False)
    reason = "pasted, and may be a password (a question followed)"
    assert told(world) == [f"rlwrapy: entry not saved: {reason}"]


def test_echo_going_off_drops_them_and_the_notice_waits_for_the_password():
    world = watched("a\rb\rhun\r").becomes(tty.NO_ECHO, b"\r").run()
    assert (world.file, told(world)) == (["a"], [])
    world.becomes(tty.COOKED, b"\n> ").run()
    assert (world.file, len(told(world))) == (["a"], 1)
    assert b"\x1b[2mrlwrapy: 2 entries not saved" in world.screen


def test_interrupt_or_failure_drops_them():
    for world in watched("a\rhun\r", "\x03").run(), watched("a\rhun\r").finish(has_succeeded=False):
        assert (world.file, len(told(world))) == (["a"], 1)


def test_watchers_prompt_may_be_for_a_line_that_it_has_already_taken():
    world = watched("a\rlogin\r").prints(b"> ").gets("hun\r\n").prints(b"\nPassword: ")
    assert world.finish().file == ["a"]


def test_line_that_comes_all_at_once_ahead_of_a_prompt_counts_as_pasted():
    world = after_a_line().gets("hunter2\r").run(seconds=1)
    assert (world.sent, world.becomes(tty.NO_ECHO).run().file) == (b"hunter2\n", ["0"])


@pytest.mark.parametrize("entry", ["hun", "b\nhun"])
def test_dropped_entry_is_stored_when_it_is_entered_again_at_the_usual_prompt(entry):
    world = unseen(*"a\r", *pasted(entry), "\x03").prints(b"\n> ").run(seconds=1)
    assert world.file == ["a"]
    assert world.gets("\x10", "\r").run(seconds=0.5).prints(b"> ").run().file == ["a", entry]


@pytest.mark.parametrize("flags", [["-n"], ["-g", "hun"], ["-s", "-9"]])
def test_no_notice_if_the_user_has_asked_for_none_or_for_no_saving(flags):
    assert told(unseen("a\rhun\r", "\x03", flags=flags).run()) == []


def test_user_is_told_of_a_statement_with_a_password_but_not_after_ctrl_o():
    world = Puppet("--forget-passwords").types("pragma key=1;\r").becomes(tty.COOKED, b"> ").run()
    assert world.shown == ["> pragma key=1;", "rlwrapy: entry not saved: it holds a password", ">"]
    assert told(Puppet("--forget-passwords").types("pragma key=1;\x0f").run()) == []


# Password prompts


@pytest.mark.parametrize("keys", [["hun\r\n"], [*"hun\r"]])
@pytest.mark.parametrize(
    "prompt", [b"Password: ", b"Enter PIN\x1b[0m ", b"passphrase for x:\n", b"API token: "]
)
def test_line_at_a_password_prompt_is_kept_nowhere_though_echo_is_on(prompt, keys):
    world = Puppet("-r", prompt=prompt).gets(*keys).run().finish()
    assert (world.sent, world.history, told(world)) == (b"hun\n", [], [])
    assert b"hun" not in world.log and "hun" not in world.words


@pytest.mark.parametrize(
    "prompt", [b"spin> ", b"tokens> ", b"me@box:~/passwords$ ", b"vault/secret> ", b"password\n"]
)
def test_prompt_that_only_resembles_one_is_no_secret(prompt):
    assert Puppet(prompt=prompt).gets("a\r\n").file == ["a"]


def test_repl_that_is_named_after_a_secret_is_known_by_its_pattern_or_its_return():
    assert Puppet("--repl-prompt=# $", prompt=b"password # ").types("a\r").file == ["a"]
    assert Puppet(prompt=b"token> ").types("a\r").file == ["a"]
    world = Puppet(prompt=b"my token> ").types("a\r").becomes(tty.COOKED, b"my token> ")
    assert world.types("b\r").file == ["b"]


def test_echo_of_a_typed_line_is_no_password_prompt():
    world = Puppet()
    world.keeps_reading = True
    assert world.types("if password:\rb\r").file == ["if password:", "b"]


# The log


def test_log_lacks_only_the_echo_of_a_dropped_line():
    world = unseen("a\r1234\r").prints(b"Password: \n> 1234\nsum 1234\ntotal: 991234\n").finish()
    assert world.log == b"> a\r\n\r\nPassword: \r\n> \r\nsum 1234\r\ntotal: 991234\r\n"


def test_log_keeps_output_that_came_before_the_dropped_line():
    world = unseen("a\rb\r").prints(b"no 1234\n").gets("1234\r\n").run(seconds=1)
    assert world.finish(has_succeeded=False).log == b"> a\r\n\r\nno 1234\r\n\r\n"


def test_log_keeps_output_that_resembles_a_password_read_with_echo_off():
    world = Puppet(modes=tty.NO_ECHO, prompt=b"Pw: ").types("1234\r")
    world.becomes(tty.COOKED, b"\nroom 1234\n1234\n> ").types("a\r").prints(b"1234\n")
    assert world.finish().log == b"Pw: \r\nroom 1234\r\n\r\n> a\r\n1234\r\n"


# Questions that take a line sent ahead before we can see echo go off


@pytest.mark.parametrize("after", [b"\n$ ", b"$ ", b"$ done\n$ "])
@pytest.mark.parametrize(
    "question",
    [
        b"Password> ", b"Key> ", b"Password ", b"Enter password for bob (not shown) ",
        b"Password (input hidden)... ", b"Clave: ", b"API token [none] ",
    ],
)  # fmt: skip
def test_question_that_was_answered_at_once_drops_the_pending_lines(question, after):
    world = unseen("a\rhunter2\r", prompt=b"$ ").prints(question + after).run(seconds=3).finish()
    assert (world.file, b"hunter2" in world.log, len(told(world))) == (["a"], False, 1)


@pytest.mark.parametrize(
    "output",
    [b"$ $ one\n$ ", b"token:\n$ ", b"X-Token: 1\n$ ", b"<b> \n$ ", b"SHOP> \n1 \nSHOP> "],
)
def test_output_that_is_no_question_keeps_the_pending_lines(output):
    world = unseen("a\rb\r", prompt=b"$ ").prints(output).run(seconds=3)
    assert world.finish().file == ["a", "b"]


@pytest.mark.parametrize("label", [b"Building: ", b"Checking password policy... "])
@pytest.mark.parametrize("delay", [0.01, 1])
def test_label_of_a_slow_step_is_no_question_while_the_lines_lie_unread(label, delay):
    world = Puppet(view=blind, prompt=b"$ ").run(seconds=1).gets("a\rb\rc\r", wait=delay)
    world.prints(label).run(seconds=2)
    world.keeps_reading = True
    assert world.prints(b"ok\n$ ").run(seconds=3).finish().file == ["a", "b", "c"]


def test_line_that_is_read_at_a_question_is_dropped():
    world = unseen("a\r", prompt=b"$ ").prints(b"Code: ").gets("1234\r\n").run(seconds=1)
    assert world.prints(b"$ ").finish().file == ["a"]


@pytest.mark.parametrize("output", [b"X-Token:\n", b"token:\n", b"password: % "])
def test_typed_line_is_stored_after_output_that_only_resembles_a_question(output):
    world = Puppet(prompt=b"% ").types("a\r").becomes(tty.COOKED, output)
    assert world.types("b\r").file == ["a", "b"]


# Prompts that --password-prompt names

NAMED = ["--password-prompt", r"^Clave\] $"]


def test_answer_to_a_named_prompt_is_kept_nowhere():
    world = Puppet(*NAMED).run(seconds=1).types("login\r").prints(b"Clave] ").types("hun\r")
    assert (world.sent, world.history) == (b"login\nhun\n", ["login"])


@pytest.mark.parametrize(("flags", "stored"), [(NAMED, ["a"]), ([], ["a", "hun"])])
@pytest.mark.parametrize("output", [b"Clave] \r\n> ", b"Clave] ok\r\n> "])
def test_line_pasted_ahead_of_a_named_prompt_is_dropped(flags, stored, output):
    assert unseen("a\rhun\r", flags=flags).prints(output).run(seconds=3).file == stored
