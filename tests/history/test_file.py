import errno
import fcntl
import os
import random
import resource
import signal
import stat
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy import Entry, HistoryFile
from rlwrapy.text import decode

ENTRIES = ["select 'café'", "a \\ b"]
SAVED = {
    "plain": "select 'café'\na \\ b\n".encode(),
    "no final newline": "select 'café'\na \\ b".encode(),
    "blank lines": "\nselect 'café'\n\n\na \\ b\n".encode(),
    "BOM and CRLF": "select 'café'\r\na \\ b\r\n".encode("utf-8-sig"),
    "CRLF, then LF": "select 'café'\r\na \\ b\n".encode(),
    "LF, then CRLF": "select 'café'\na \\ b\r\n".encode(),
    "CR": "select 'café'\ra \\ b\r".encode(),
    "UTF-16": "select 'café'\r\na \\ b".encode("utf-16"),
    "UTF-16 without a BOM": "select 'café'\na \\ b\n".encode("utf-16-be"),
    "bash": "#1700000000\nselect 'café'\n#1700000001\na \\ b\n".encode(),
    "libedit": b"_HiStOrY_V2_\nselect\\040'caf\\M-C\\M-)'\na\\040\\134\\040b\n",
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "history"


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_file_as_people_save_it_is_read_extended_and_trimmed(path, saved):
    path.write_bytes(saved)
    file = HistoryFile(path)
    assert file.read() == ENTRIES
    file.append(["né w\nline"])
    assert path.read_bytes().startswith(saved)
    assert file.read() == [*ENTRIES, "né w\nline"]
    file.trim(2)
    assert file.read() == [ENTRIES[1], "né w\nline"]


PYTHON_SAVED = b"def f():\r\n    return 1\r\n    \nx = 1\na=1\r\n\r\nb=2\n"
PYTHON_ENTRIES = ["def f():\n    return 1\n    ", "x = 1", "a=1\n\nb=2"]


def test_pythons_multi_line_entries_are_read_and_trimmed_whole(path):
    path.write_bytes(PYTHON_SAVED * 2)
    file = HistoryFile(path)
    assert file.read() == PYTHON_ENTRIES * 2
    file.append(["new"])
    file.trim(4)
    assert path.read_bytes() == PYTHON_SAVED + b"new\n"
    file.append(PYTHON_ENTRIES[2:])
    file.trim(None, unique=PYTHON_ENTRIES)
    assert file.read() == [*PYTHON_ENTRIES[:2], "new", PYTHON_ENTRIES[2]]


def test_pythons_entry_may_be_longer_than_a_block(path):
    entry = "if x:" + "\n    pass" * 10_000
    path.write_bytes(entry.replace("\n", "\r\n").encode() + b"\n")
    HistoryFile(path).append(["new"])
    assert HistoryFile(path).read() == [entry, "new"]


def test_pythons_file_is_rewritten_in_its_own_form_if_that_can_spell_the_entries(path):
    path.write_bytes(PYTHON_SAVED)
    file = HistoryFile(path)
    file.write([*PYTHON_ENTRIES, "new"])
    assert path.read_bytes() == PYTHON_SAVED + b"new\n"
    file.write(entries := [*PYTHON_ENTRIES, "a\r"])
    assert file.read() == entries


def test_crlf_file_with_an_indented_line_is_not_taken_for_pythons(path):
    path.write_bytes(b"if x:\r\n  y\r\nz\r\n")
    HistoryFile(path).append(["new"])
    assert HistoryFile(path).read() == ["if x:", "  y", "z", "new"]


def test_rewriting_keeps_libedits_header(path):
    path.write_bytes(SAVED["libedit"])
    HistoryFile(path).write(["a b"])
    assert path.read_bytes() == b"_HiStOrY_V2_\na\\040b\n"


def test_format_of_the_first_release(path):
    stored = b"plain \\n\ntwo\x1fnlines\n\x1f-#1700000000\n\x1f\x1f\x1fr\x1f0\ncaf\xe9\n"
    entries = ["plain \\n", "two\nlines", "#1700000000", "\x1f\r\0", "caf\udce9"]
    HistoryFile(path).append(entries)
    assert (path.read_bytes(), HistoryFile(path).read()) == (stored, entries)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


TRICKY = [
    "#1700000000",
    "_HiStOrY_V2_",
    "\ufeff",
    "\x1f",
    "\x1fn",
    "\r",
    "\n",
    "\0",
    "-",
    "\udcff\udcfe",
]


@given(st.lists(st.binary().map(decode) | st.lists(st.sampled_from(TRICKY)).map("".join)))
def test_any_entry_survives(tmp_path_factory, entries):
    file = HistoryFile(tmp_path_factory.mktemp("h") / "history")
    file.append([])
    for entry in entries:
        file.append([entry])
    assert file.read() == entries
    file.trim(2)
    assert file.read() == entries[-2:]


def test_large_file_is_read_whole(path):
    entries = [f"line {n}" if n % 5000 else f"two\nlines {n}" for n in range(30_000)]
    HistoryFile(path).write(entries)
    assert HistoryFile(path).read() == entries


def test_timestamps(path):
    HistoryFile(path, timestamps=True).write([Entry("a", time=1700000000)])
    assert path.read_text() == "#1700000000\na\n"
    assert HistoryFile(path).read()[0].time == 1700000000


def test_broken_utf16_is_reported_and_left_alone(path):
    path.write_bytes(broken := "abc\n".encode("utf-16")[:-1])
    for action in HistoryFile(path).read, lambda: HistoryFile(path).append(["x"]):
        with pytest.raises(OSError, match="not valid utf-16"):
            action()
    assert path.read_bytes() == broken


def test_trim_keeps_a_symlink_the_mode_and_the_owner(path, tmp_path):
    real = tmp_path / "real"
    real.write_bytes(b"a\nb\xe9\nc\nb\xe9\n")
    real.chmod(0o640)
    owner = 4242 if os.geteuid() == 0 else os.geteuid()
    os.chown(real, owner, -1)
    path.symlink_to(real)
    HistoryFile(path).trim(2, unique={"b\udce9"})
    assert (path.is_symlink(), real.read_bytes()) == (True, b"c\nb\xe9\n")
    assert (stat.S_IMODE(real.stat().st_mode), real.stat().st_uid) == (0o640, owner)
    assert sorted(os.listdir(tmp_path)) == ["history", "real"]


def test_trim_does_not_break_hard_links(path, tmp_path):
    path.write_text("a\nb\nc\n")
    os.link(path, tmp_path / "other")
    with pytest.raises(OSError, match="hard links"):
        HistoryFile(path).trim(1)
    assert path.read_text() == "a\nb\nc\n"


def test_special_file_is_never_replaced_or_waited_for(path):
    os.mkfifo(path)
    file = HistoryFile(path)
    assert file.read() == []
    file.append(["a"])
    file.trim(0)
    assert stat.S_ISFIFO(path.stat().st_mode)


def test_lock_that_is_never_released_costs_no_line(path, monkeypatch):
    monkeypatch.setattr("rlwrapy.history.file._LOCK_TIMEOUT", 0.01)
    path.write_text("a\n")
    with path.open() as holder:
        fcntl.flock(holder, fcntl.LOCK_EX)
        file = HistoryFile(path)
        file.append(["b"])
        with pytest.raises(OSError, match="keeps it locked"):
            file.trim(1)
    assert path.read_text() == "a\nb\n"


def worker(source, *arguments, **options):
    prelude = "import sys; from rlwrapy import HistoryFile; file = HistoryFile(sys.argv[1])\n"
    return subprocess.Popen([sys.executable, "-c", prelude + source, *arguments], **options)


@pytest.mark.parametrize("action", ["file.append(['x' * 50])", "file.trim(19)"])
def test_full_disk_leaves_the_file_as_it_was(path, tmp_path, action):
    path.write_text(before := "0123456789\n" * 20)
    room = 230 if "append" in action else 100
    process = worker(
        action,
        path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert b"File too large" in process.communicate()[1]
    assert (path.read_text(), os.listdir(tmp_path)) == (before, ["history"])


def test_sigkill_during_append_and_trim_loses_nothing(path):
    source = """
for number in range(int(sys.argv[2]), 10**9):
    file.append([str(number)]); print(number, flush=True); file.trim(20)"""
    rng, last = random.Random(1), -1
    for _ in range(8):
        with worker(source, path, str(last + 1), stdout=subprocess.PIPE) as process:
            for _ in range(rng.randint(21, 40)):
                confirmed = int(process.stdout.readline())
            sum(range(rng.randrange(100_000)))  # so that the moment varies
            process.send_signal(signal.SIGKILL)
        numbers = list(map(int, HistoryFile(path).read()))
        last = numbers[-1]
        assert last >= confirmed
        assert numbers[-20:] == list(range(last - 19, last + 1))


def test_eight_writers_that_also_trim_lose_nothing(path):
    path.write_text("old\n" * 1000)
    source = "for n in range(40): file.append([f'{sys.argv[2]} {n}']); file.trim(1000)"
    source = "import rlwrapy.history.file as module; module._LOCK_TIMEOUT = 60\n" + source
    assert [each.wait() for each in [worker(source, path, str(n)) for n in range(8)]] == [0] * 8
    entries = HistoryFile(path).read()
    assert len(entries) == 1000
    for name in map(str, range(8)):
        assert [e for e in entries if e[0] == name] == [f"{name} {n}" for n in range(40)]


@pytest.mark.parametrize("moment", ["fsync", "replace"])
def test_line_appended_without_the_lock_survives_a_trim(path, monkeypatch, moment):
    monkeypatch.setattr("rlwrapy.history.file._LOCK_TIMEOUT", 0)
    path.write_text("a\nb\nc\n")
    step = getattr(os, moment)
    monkeypatch.setattr(os, moment, lambda *args: (HistoryFile(path).append(["late"]), step(*args)))
    HistoryFile(path).trim(1)
    assert path.read_text() == "c\nlate\n"


def test_failed_append_without_the_lock_cuts_off_nobodys_lines(path, monkeypatch):
    def others_write_and_disk_fills(fd, data):
        os.write(fd, b"theirs\n")
        raise OSError(errno.ENOSPC, "full")

    path.write_text("old\n")
    monkeypatch.setattr("rlwrapy.history.file._LOCK_TIMEOUT", 0)
    monkeypatch.setattr("rlwrapy.history.file.write_all", others_write_and_disk_fills)
    with path.open() as holder, pytest.raises(OSError, match="full"):
        fcntl.flock(holder, fcntl.LOCK_EX)
        HistoryFile(path).append(["ours"])
    assert path.read_text() == "old\ntheirs\n"


def test_file_system_without_locks_is_written_and_trimmed(path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "no locks")

    monkeypatch.setattr(fcntl, "flock", refuse)
    HistoryFile(path).append(["a", "b", "c"])
    HistoryFile(path).trim(2)
    assert path.read_text() == "b\nc\n"


def test_stray_return_joins_no_entries(path):
    path.write_bytes(b"a\nls\r\n secret\nb\n")
    assert HistoryFile(path).read() == ["a", "ls", " secret", "b"]
