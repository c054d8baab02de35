"""The history store on its own, with files but no terminal."""

import pytest

from rlwrapy import History
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.config_file import resolve
from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.storage.history_store import HistoryStore

pytestmark = pytest.mark.usefixtures("no_user_files")


def loaded(path, *flags, warn=pytest.fail):
    settings = parse_arguments(["-H", str(path), *flags])[0]
    history = History()
    store = HistoryStore(Options(["demo"], settings), history, warn)
    store.load()
    return store, history


def enter(store, line):
    store.add(line)
    store.store([line])


def test_closing_saves_the_lines_that_are_waiting(tmp_path):
    store, _ = loaded(tmp_path / "h")
    enter(store, "last")
    store.close()
    assert (tmp_path / "h").read_text() == "last\n"


def test_closing_without_a_file_neither_warns_nor_makes_one(tmp_path):
    store, _ = loaded(tmp_path / "h")
    store.close()
    assert not (tmp_path / "h").exists()


def test_file_that_is_only_read_is_never_trimmed(tmp_path):
    (tmp_path / "h").write_text("a\nb\nc\n")
    store, _ = loaded(tmp_path / "h", "--histsize=-2")
    store.close()
    assert (tmp_path / "h").read_text() == "a\nb\nc\n"


def test_lines_that_cannot_be_saved_give_one_warning_and_are_tried_again(tmp_path):
    path = tmp_path / "absent/h"
    warnings = []
    store, _ = loaded(path, warn=warnings.append)
    for line in "a", "b":
        enter(store, line)
        store.save()
    assert len(warnings) == 1
    path.parent.mkdir()
    store.close()
    assert path.read_text() == "a\nb\n"


def test_repeated_line_is_stored_again_if_another_wrapper_removed_it(tmp_path):
    (tmp_path / "h").write_text("a\nb\n")
    store, _ = loaded(tmp_path / "h")
    (tmp_path / "h").write_text("a\n")
    enter(store, "b")
    store.save()
    assert (tmp_path / "h").read_text() == "a\nb\n"


def test_catching_up_keeps_only_the_newest_copy_of_our_lines_under_d2(tmp_path):
    (tmp_path / "h").write_text("a\nb\n")
    store, history = loaded(tmp_path / "h", "-D", "2")
    enter(store, "a")
    store.save()
    store.catch_up()
    assert list(history) == ["b", "a"]


@pytest.mark.parametrize(("arguments", "entries"), [([], ["1 + 1"]), (["script.py"], [])])
def test_repls_own_history_is_imported_for_the_repl_but_not_for_a_script(
    tmp_path, monkeypatch, arguments, entries
):
    monkeypatch.delenv("PYTHON_HISTORY", raising=False)
    (tmp_path / ".python_history").write_text("1 + 1\n")
    options = resolve(Options(["python3", *arguments], []), [], pytest.fail)
    history = History()
    HistoryStore(options, history, pytest.fail).load()
    assert list(history) == entries
