import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy import limits
from rlwrapy.text import encode
from tests.support.typist import END_PASTE, PASTE, Typist

HISTORY = ["select 1;", "(a 'b c')", "two\nlines", "日本語 e\u0301"]
WORDS = ["select", "set", "sé"]
EXTRAS = ["--continue=common-lisp", "--pairs", "--suggest"]


def all_commands():
    editor = Typist(flags=EXTRAS).editor
    return sorted(set(editor.commands) - {"re-read-init-file"})


COMMAND_KEYS = {f"\x1b[{900 + number}~": name for number, name in enumerate(all_commands())}
KEYS = st.lists(
    st.sampled_from(list(COMMAND_KEYS))
    | st.characters(max_codepoint=127)
    | st.sampled_from(list('dcyiaw("!2\x1b\x1b\x18'))
    | st.sampled_from(
        ["se", "a b", "é", "日", "\u0301", "\udcff", "\x1b-", PASTE + "x\r" + END_PASTE]
    ),
    max_size=40,
).map("".join)
MODES = st.sampled_from(["emacs", "vi"])


@pytest.fixture(autouse=True, scope="module")
def short_lines():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "LINE_LENGTH", 5000)
        patch.setattr(limits, "NUMERIC_ARGUMENT", 300)
        yield


def typist_in(mode):
    def setup(editor):
        editor.keymaps["emacs"].pop("\x18\x12")
        for keymap in "emacs", "vi-insert", "vi-command":
            editor.keymaps[keymap].update(COMMAND_KEYS)

    return Typist(f"set editing-mode {mode}", HISTORY, WORDS, setup, flags=EXTRAS)


@given(MODES, KEYS)
def test_no_keys_raise_or_leave_the_cursor_outside_the_line(mode, keys):
    typist = typist_in(mode)
    for key in keys:
        view = typist.type(key).editor.view()
        assert 0 <= view.cursor <= len(view.text)
    assert typist.wait().editor.timeout is None


@given(MODES, KEYS, st.data())
def test_input_split_at_any_byte_gives_the_same_result(mode, keys, data):
    whole, raw = typist_in(mode).type(keys).wait(), encode(keys)
    cuts = sorted(data.draw(st.lists(st.integers(0, len(raw)), max_size=8)))
    split = typist_in(mode)
    for start, end in zip([0, *cuts], [*cuts, len(raw)], strict=True):
        split.type(raw[start:end])
    assert (split.wait().lines, split.shown) == (whole.lines, whole.shown)


@given(MODES, KEYS)
def test_undoing_everything_restores_the_line_and_redo_brings_it_back(mode, keys):
    typist = typist_in(mode).type("the (line) é")
    typist.type("\x1b" * (mode == "vi")).wait()
    line = typist.editor.line
    line.clear_undo()
    line.clear_undo = lambda: None  # as in Readline, vi's first escape would
    typist.editor.hooks.accept.insert(0, lambda _: False)
    typist.type(keys).wait()
    edited, steps = line.text, 0
    while line.undo():
        steps += 1
    assert line.text == "the (line) é"
    for _ in range(steps):
        line.redo()
    assert line.text == edited


INPUTRC_PIECES = [
    *"\"'\\: \n#=<", "set ", "$if ", "$else", "$endif", "$include ", "\\C-", "\\M-", "\\x", "\\77",
    "Control-", "version", "mode", "keymap ", "vi", "history-size ", "yank", "9" * 30, "\0", "é",
]  # fmt: skip


@given(st.lists(st.sampled_from(INPUTRC_PIECES) | st.text(max_size=3), max_size=25).map("".join))
def test_any_inputrc_gives_at_most_one_warning_a_line(text):
    typist = Typist(text)
    assert len(typist.problems) <= text.count("\n") + 1
    typist.type("ab\r").wait()
