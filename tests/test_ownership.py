"""What root makes in another user's home, as under `sudo -E`."""

import os

import pytest

from rlwrapy import HistoryFile
from rlwrapy.ownership import leaving_to_owner, only_root_can_change
from rlwrapy.textfile import write_to_cache
from rlwrapy.wrapper.launch import _put_stand_in_on_path

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="needs root")
USER = 54321


@pytest.fixture
def theirs(tmp_path, monkeypatch):
    folder = tmp_path / "home"
    folder.mkdir()
    os.chown(folder, USER, USER)
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    return folder


@pytest.fixture
def roots(tmp_path):
    (tmp_path / "system").mkdir()
    return tmp_path / "system"


def owners(folder):
    return {path.lstat().st_uid for path in folder.rglob("*")}


def test_cache_is_theirs_when_it_is_made_and_when_it_is_replaced(theirs):
    path = theirs / ".cache/rlwrapy/names/tclsh"
    for data in b"old", b"new":
        write_to_cache(str(path), data)
        assert (path.read_bytes(), owners(theirs)) == (data, {USER})


def test_failed_cache_leaves_no_draft(theirs):
    (theirs / "names").mkdir()
    with pytest.raises(IsADirectoryError):
        write_to_cache(str(theirs / "names"), b"")
    assert os.listdir(theirs) == ["names"]


def test_history_and_its_draft_are_theirs(theirs, monkeypatch):
    seen = []
    monkeypatch.setattr(os, "fsync", lambda fd: seen.append(owners(theirs)))
    HistoryFile(theirs / "h").write(["a"])
    assert seen == [{USER}] and owners(theirs) == {USER}


@pytest.mark.parametrize("owner", [USER, 0])
def test_cache_behind_a_symlink_is_theirs_only_in_a_folder_of_theirs(theirs, roots, owner):
    os.chown(roots, owner, owner)
    (theirs / ".cache").symlink_to(roots)
    write_to_cache(str(theirs / ".cache/rlwrapy/names"), b"")
    assert owners(roots) == {owner}


def test_symlink_in_place_of_the_draft_is_not_written_through(theirs, roots):
    (roots / "file").write_text("root's")
    (theirs / f"names.{os.getpid()}").symlink_to(roots / "file")
    write_to_cache(str(theirs / "names"), b"new")
    assert ((roots / "file").read_text(), owners(roots)) == ("root's", {0})


def test_links_that_appear_meanwhile_are_not_followed(theirs, roots):
    (roots / "file").touch()
    with leaving_to_owner(str(theirs / "folder/file")):
        (theirs / "folder").symlink_to(roots)
    with leaving_to_owner(str(theirs / "file")):
        os.link(roots / "file", theirs / "file")
    assert (roots.stat().st_uid, owners(roots)) == (0, {0})


def test_root_neither_makes_nor_runs_a_launcher_in_their_home(theirs, roots, monkeypatch):
    environment = {b"PATH": b"/bin"}
    _put_stand_in_on_path(environment)
    assert (environment, os.listdir(theirs)) == ({b"PATH": b"/bin"}, [])

    monkeypatch.setenv("HOME", str(roots))
    _put_stand_in_on_path(own := {b"PATH": b"/bin"})
    assert own[b"PATH"].startswith(bytes(roots.resolve()))

    (roots / ".cache").rename(theirs / ".cache")
    monkeypatch.setenv("HOME", str(theirs))
    _put_stand_in_on_path(environment)
    assert environment == {b"PATH": b"/bin"}


@pytest.mark.parametrize(("mode", "is_safe"), [(0o755, True), (0o775, False), (0o1777, True)])
def test_folder_that_others_can_write_is_unsafe_unless_sticky(roots, mode, is_safe):
    (roots / "script").touch(0o700)
    roots.chmod(mode)
    assert only_root_can_change(str(roots.resolve() / "script")) == is_safe
