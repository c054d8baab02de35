import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy import Entry, History
from rlwrapy.history.packed import PackedLines

LINES = st.lists(st.text("ab", min_size=1, max_size=3), max_size=6)


def test_limit_drops_the_oldest_and_keeps_numbers():
    history = History("abc", limit=2)
    history.add("d")
    assert (list(history), history.base) == (["c", "d"], 3)
    with pytest.raises(ValueError, match="negative"):
        history.limit = -1


def test_entries_carry_time_and_data():
    history = History(["a", Entry("b", time=5)])
    history.entry(0).data = {"cwd": "/"}
    assert (history.entry(0).data, history.entry(1).time) == ({"cwd": "/"}, 5)


def test_entries_can_be_changed_and_removed():
    history = History("abcab")
    history[2] = "x"
    history.discard("a")
    del history[0]
    assert list(history) == ["x", "b"]


@given(st.lists(LINES.filter(bool), max_size=4), LINES, st.integers(0, 30), st.data())
def test_packed_history_behaves_as_a_list(blocks, added, limit, data):
    history = History(PackedLines("\n" + "\n".join(block) + "\n" for block in blocks), limit)
    history.extend(added)
    model = [line for block in (*blocks, added) for line in block]
    model = model[max(len(model) - limit, 0) :]
    assert (list(history), history[:], list(reversed(history))) == (model, model, model[::-1])

    text, start = data.draw(st.text("ab", max_size=2)), data.draw(st.integers(-1, 30))
    holding = [index for index, line in enumerate(model) if text in line]
    starting = [index for index, line in enumerate(model) if line.startswith(text)]
    assert history.find(text, start) == max((i for i in holding if i <= start), default=None)
    found = history.find(text, start, forward=True, prefix=True)
    assert found == min((i for i in starting if i >= start), default=None)


def test_limit_can_be_read_back():
    assert (History(limit=2).limit, History().limit) == (2, None)


def test_clearing_starts_the_numbers_again():
    history = History("abc", limit=2)
    history.clear()
    assert (list(history), history.base) == ([], 1)


@pytest.mark.parametrize(
    "change",
    [History.clear, lambda history: history.add("c"), lambda history: history.discard("a")],
    ids=["clear", "add", "discard"],
)
def test_every_change_gives_a_new_revision(change):
    history = History("ab")
    before = history.revision
    change(history)
    assert history.revision != before
