"""What hooks, the history and its file get of an entry."""

import pytest

from rlwrapy.wrapper.relay.events import Activity
from tests.simulation import tty
from tests.simulation.puppet import END_PASTE, PASTE, Puppet, after_a_line
from tests.simulation.world import blind


def pasted(text):
    return f"{PASTE}{text}{END_PASTE}", "\r"


def watched(*keys):
    """The child always watches its input, and has taken these keys."""
    world = Puppet(view=lambda world: Activity.WATCHING)
    world.keeps_reading = True
    return world.gets(*keys)


def test_hooks_see_each_entry_whole_typed_or_pasted():
    world, seen = Puppet("-m;"), []
    world.keeps_reading = True
    world.hooks.input.append(lambda text: seen.append(text) or text + "!")
    world.types("a;b\r").gets(*pasted("c\rd;e"))
    assert (seen, world.sent) == (["a\nb", "c\nd\ne"], b"a\nb!\nc\nd\ne!\n")
    assert (world.file, world.keeper.words) == (["a;b", "c\nd;e"], ["a\nb", "c\nd\ne"])


def test_entry_that_a_hook_drops_stays_on_screen_and_can_be_recalled():
    world = Puppet()
    world.hooks.input.append(lambda text: None)
    world.types("a\r").gets(*pasted("b"))
    assert (world.shown, world.history, world.file) == (["> a", "> b", ">"], ["a", "b"], ["a", "b"])


def test_typed_line_is_stored_before_the_hooks_for_input_or_the_child_have_it():
    world, known = after_a_line(), []
    world.hooks.input.append(lambda text: known.extend(world.history) or text)
    assert (world.types("a\r").file, world.sent, known) == (["0", "a"], b"", ["0", "a"])


def test_entries_are_remembered_in_order():
    world = after_a_line().computes().gets(*pasted("b")).run(seconds=0.1).types("c\r")
    world.keeps_reading = True
    assert world.becomes(tty.COOKED).run().file == ["0", "b", "c"]


@pytest.mark.parametrize("text", ["a", f"{PASTE}a{END_PASTE}"])
def test_forgotten_line_is_sent_and_only_that_one_forgotten(text):
    world = Puppet().gets(text)
    world.relay.forget_line()
    world.types("\r").becomes(tty.COOKED).types("b\r")
    assert (world.sent, world.history, world.keeper.words) == (b"a\nb\n", ["b"], ["b"])


def test_lines_pasted_behind_a_password_are_judged_by_themselves():
    world, secrets = Puppet(modes=tty.NO_ECHO), []
    world.hooks.secret.append(lambda: secrets.append(None))
    world.gets(*pasted("hun\rls")).becomes(tty.COOKED).run()
    assert (world.sent, world.file, secrets) == (b"hun\nls\n", ["ls"], [None])


@pytest.mark.parametrize(("prefix", "kept"), [("", ["a", "b"]), ("first\n", [])])
def test_entry_with_a_password_inside_is_never_joined_across_it(prefix, kept):
    world = Puppet()
    world.hooks.input.append(lambda text: prefix + text)
    world.gets(*pasted("a\rhun\rb"))
    for modes in [tty.COOKED] * bool(prefix) + [tty.NO_ECHO, tty.COOKED]:
        world.becomes(modes).run(seconds=0.02)
    assert world.history == world.file == kept


def test_line_that_goes_blind_can_be_recalled_but_is_in_no_file():
    world = Puppet().gets("a\rhunter2\r").run().prints(b"hunter2: what?\nno hunter2\n").finish()
    assert (world.history, world.file) == (["a", "hunter2"], ["a"])
    assert world.log == b"> a\r\n\r\nhunter2: what?\r\nno \r\n"


def test_entry_with_one_such_line_is_kept_off_disk_whole_also_when_it_is_recalled():
    world = Puppet().gets(*pasted("a\rhun")).run().becomes(tty.COOKED).becomes(tty.COOKED)
    world.editor.line.text = "a\nhun"
    assert (world.types("\r").run().history, world.file) == (["a\nhun"] * 2, [])


@pytest.mark.parametrize(("prompt", "stored"), [(b"2> ", ["a", "b"]), (b"wait... ", ["a"])])
def test_unseen_child_is_trusted_at_its_usual_prompt_alone(prompt, stored):
    world = Puppet(prompt=b"1> ", view=blind).run(seconds=1)
    world.keeps_reading = True
    assert world.gets("a\rb\r").prints(prompt).run().file == stored


@pytest.mark.parametrize("prompt", [b"Password: ", b"Enter PIN\x1b[0m ", b"passphrase for x:\n"])
def test_line_pasted_at_something_like_a_password_prompt_is_not_stored_though_echo_is_on(prompt):
    world = Puppet(prompt=prompt).gets("hun\r\n")
    assert (world.sent, world.file) == (b"hun\n", [])


@pytest.mark.parametrize("question", [b"Password?\n> ", b"Mot de passe : ", b"Code: \n> "])
def test_watchers_line_is_not_stored_if_a_question_follows(question):
    world = watched("a\rhunter2\r").run(seconds=20).prints(question).run().finish()
    assert (world.history, world.file, b"hunter2" in world.log) == (["a", "hunter2"], ["a"], False)


def test_nor_if_echo_goes_off_without_one():
    assert watched("a\rhun\r").becomes(tty.NO_ECHO, b"\r").run().finish().file == ["a"]


def test_nor_if_the_watcher_is_interrupted_or_fails_first():
    assert watched("a\rhun\r", "\x03").run().file == ["a"]
    assert watched("a\rhun\r").finish(has_succeeded=False).file == ["a"]


def test_otherwise_it_is_stored_and_logged_later():
    for world in watched("a\rb\r").run(), watched("a\rb\r").finish():
        assert (world.file, world.log) == (["a", "b"], b"> a\r\nb\r\n")


def test_watchers_prompt_may_be_for_a_line_that_it_has_already_taken():
    world = watched("a\rlogin\r").prints(b"> ").gets("hun\r\n").prints(b"\nPassword: ")
    assert world.finish().file == ["a"]


def test_typed_line_does_not_wait_for_that_verdict():
    assert watched("a\rb\r").types("c\r").file == ["a", "c"]


def test_output_is_not_logged_while_keys_pass_through():
    assert Puppet(modes=tty.RAW).log == b""


def asks_for_a_password(world, flushes):
    world.tty.set_modes(tty.NO_ECHO, discards_input=flushes)
    return world.becomes(tty.NO_ECHO, b"P: ").run(seconds=0.1)


@pytest.mark.parametrize(("flushes", "sent", "shown"), [(True, b"", ""), (False, b"a\n", " *")])
def test_what_was_typed_ahead_shares_the_fate_of_the_ttys_own_input(flushes, sent, shown):
    world = after_a_line().computes().types("a\r").run(seconds=0.1).types("b")
    asks_for_a_password(world, flushes)
    assert (world.sent, world.shown[-1]) == (sent, "P:" + shown)


def test_so_do_keys_that_have_not_been_edited_yet():
    world = asks_for_a_password(Puppet().gets("\x010\r\x01a\r", wait=0.015), flushes=True)
    assert world.sent == b"0\n"


@pytest.mark.parametrize("keys", [["hun\r\n"], pasted("hun"), [f"{PASTE}hun{END_PASTE}"]])
def test_but_a_pasted_password_outlasts_the_flush(keys):
    world = after_a_line().computes().run(seconds=0.1).gets(*keys)
    assert asks_for_a_password(world, flushes=True).types("\r").run().sent.startswith(b"hun\n")
