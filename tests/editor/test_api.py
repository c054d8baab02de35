"""What a program can do to an editor through the public API."""

import copy
import pickle

import pytest

from rlwrapy import Accepted, Call, Editor, Keymap, Macro, Output
from tests.support.typist import Typist


def with_command(command):
    return Typist(setup=lambda editor: editor.add_command("mine", command, r"\C-xm"))


def test_host_feeds_bytes_and_takes_events():
    editor = Editor()
    editor.feed(b"b\x01a\rnext")
    assert editor.next_event() == Accepted("ab")
    assert (editor.next_event(), editor.line.text) == (None, "next")


def test_command_gets_its_count_and_keys():
    calls = []
    with_command(lambda _, c: calls.append((c.count, c.explicit, c.keys, c.key))).type(
        "\x18m\x1b-3\x18m"
    )
    assert calls == [(1, False, "\x18m", "m"), (-3, True, "\x18m", "m")]


def test_command_can_read_keys_show_a_message_and_run_others():
    def surround(editor, call):
        editor.message = "with? "
        key = yield from editor.read_key()
        editor.message = None
        with editor.line.undo_group():
            editor.line.insert(key)
            yield from editor.run("backward-word", Call(2))
            editor.line.insert(key)

    typist = with_command(surround).type("a b c\x18m")
    assert typist.editor.view().prompt == "with? "
    assert typist.type("*").shown == "a *|b c*"
    assert typist.type("\x1f").editor.line.text == "a b c"


def test_command_can_kill_push_keys_and_list_words():
    def command(editor, call):
        editor.kill(0, 2)
        editor.push("\x05\x19")
        yield from editor.list_matches(["one", "two"])

    typist = with_command(command).type("abcd\x18m")
    assert (typist.shown, typist.printed, typist.editor.kill_ring.top) == (
        "cdab|",
        "one  two\n",
        "ab",
    )
    assert typist.editor.in_macro


def test_keymaps_can_be_made_copied_named_and_switched():
    typist = Typist()
    editor = typist.editor
    editor.keymaps["mine"] = editor.keymap.copy()
    assert editor.configure('set keymap mine\n"x": "y"') == []
    assert typist.type("x").shown == "x|"
    editor.keymap = editor.keymaps["mine"]
    assert typist.type("x").shown == "xy|"
    editor.keymap = Keymap({"q": "beginning-of-line"})
    assert typist.type("xq").shown == "|xy"


def test_keys_can_be_bound_looked_up_and_unbound():
    editor = Editor()
    editor.bind(r"\C-xa", Macro("hi"))
    assert editor.keymaps["emacs-ctlx"]["a"] == editor.keymap.lookup("\x18a") == Macro("hi")
    assert editor.keymap.keys_for("undo") == ["\x18\x15", "\x1f"]
    del editor.keymap["\x1f"]
    assert (editor.keymap.lookup("\x1f"), editor.keymap.lookup("é")) == (None, "self-insert")
    with pytest.raises(ValueError, match="unknown command fly"):
        editor.bind("x", "fly")


def test_runaway_macro_leaves_the_line_as_it_was():
    made = Typist(inputrc='"\\C-t": "z\\C-t"').type("keep\x02\x14")
    assert (made.shown, made.printed.count("macros cannot")) == ("kee|p", 1)


def test_line_can_be_copied_and_pickled():
    editor = Editor()
    editor.start("> ", "ab")
    for line in copy.deepcopy(editor.line), pickle.loads(pickle.dumps(editor.line)):
        assert (line.text, line.undo(), line.text) == ("ab", True, "")


def test_events_are_real_named_tuples():
    assert pickle.loads(pickle.dumps(Output("a")))._asdict() == {"text": "a", "keep_line": True}
