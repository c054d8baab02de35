import subprocess

import pytest

from rlwrapy import Entry, History, readline
from tests.support.terminal import python
from tests.support.typist import UP

INSTALL = "import rlwrapy.readline; rlwrapy.readline.install()\n"


@pytest.fixture(autouse=True)
def empty_history():
    readline.clear_history()
    readline.set_history_length(-1)


def test_history_items_count_from_one_and_positions_from_zero():
    for line in "abc":
        readline.add_history(line)
    readline.replace_history_item(0, "A")
    readline.remove_history_item(1)
    assert [readline.get_history_item(n) for n in range(4)] == [None, "A", "c", None]
    with pytest.raises(ValueError, match="No history item"):
        readline.remove_history_item(2)


def test_history_files(tmp_path):
    path = tmp_path / "history"
    with pytest.raises(FileNotFoundError):
        readline.append_history_file(1, path)
    for line in "abc":
        readline.add_history(line)
    readline.set_history_length(3)
    readline.write_history_file(path)
    readline.append_history_file(1, path)
    readline.read_history_file(path)
    assert (path.read_text(), readline.get_current_history_length()) == ("b\nc\nc\n", 6)


def test_interactive_console_gets_completion_and_history(home):
    source = "import readline, rlcompleter, code; readline.parse_and_bind('tab: complete')\n"
    t = home.start(*python(INSTALL + source + "code.interact('')")).ready(">>> ")
    t.send("divm\t7, 2)\r").ends_with(">>> divmod(7, 2)", "(3, 1)", ">>>").ready(">>> ")
    t.send(UP).ends_with(">>> divmod(7, 2)")


def test_cmd_completes_its_commands(home):
    source = "import cmd\nclass Shell(cmd.Cmd):\n def do_greet(self, who): print('hi', who)\n"
    t = home.start(*python(INSTALL + source + "Shell().cmdloop()")).ready("(Cmd) ")
    t.send("gr\t you\r").shows("(Cmd) greet you", "hi you", "(Cmd)")


def test_pdb_completes_names(home):
    t = home.start(*python(INSTALL + "zebra = 42\nbreakpoint()\npass")).ready("(Pdb) ")
    t.send("p zeb\t\r").ends_with("42", "(Pdb)")


def test_input_from_a_pipe_is_untouched(home):
    command = python(INSTALL + "print(input('? '))")
    assert subprocess.check_output(command, input=b"a\tb\n", env=home.env) == b"? a\tb\n"


def test_pre_input_hook_can_be_read_back():
    readline.set_pre_input_hook(print)
    assert readline.get_pre_input_hook() is print
    readline.set_pre_input_hook()
    assert readline.get_pre_input_hook() is None


@pytest.mark.parametrize(
    "store",
    [
        lambda history: history.add(None),
        lambda history: history.extend(["b", b"c"]),
        lambda history: history.__setitem__(0, 1),
        lambda history: history.__setitem__(slice(1), ["b", None]),
        lambda history: history.add(Entry(None)),
        lambda history: setattr(history, "limit", 1e3),
        lambda _: History([None]),
    ],
)
def test_history_refuses_a_wrong_type_and_stays_as_it_was(store):
    history = History(["a"])
    with pytest.raises(TypeError):
        store(history)
    assert (list(history), history.limit) == (["a"], None)
