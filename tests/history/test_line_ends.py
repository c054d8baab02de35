"""Files with CR line ends, and LF files with a stray CR."""

import pytest

from rlwrapy import HistoryFile

LONG = "x" * 10_000
FILES = {
    "one entry": ("one\r", ["one"], "\r"),
    "no last line end": ("one\rtwo", ["one", "two"], "\r"),
    "long first entry": (f"{LONG}\rtwo\r", [LONG, "two"], "\r"),
    "only a long entry": (f"{LONG}\r", [LONG], "\r"),
    "one entry with CRLF": ("one\r\n", ["one"], "\r\n"),
    "CRLF across the sample's edge": ("x" * 4095 + "\r\nb\r\n", ["x" * 4095, "b"], "\r\n"),
    "CRLF with a long last entry": (f"a\r\n{LONG}\r\n", ["a", LONG], "\r\n"),
    "CRLF with empty lines": ("a\r\n\r\nb\r\n\r\n", ["a", "b"], "\r\n"),
    "stray inside the only entry": ("a\rb\n", ["a\rb"], "\n"),
    "stray inside a long entry": (f"a\r{LONG}\nb\n", [f"a\r{LONG}", "b"], "\n"),
    "stray inside an unended entry": ("a\nb\rc", ["a", "b\rc"], "\n"),
    "stray before an entry": ("b\n\rb\n", ["b", "\rb"], "\n"),
    "stray after the first entry": ("a\r\nb\n", ["a", "b"], "\n"),
    "stray after the last entry": ("a\nb,\r\n", ["a", "b,"], "\n"),
    "stray after a long last entry": (f"a\n{LONG}\r\n", ["a", LONG], "\n"),
    "stray as the last character": ("a\nb,\r", ["a", "b,"], "\n"),
    "stray before an unended, indented entry": ("a\nb,\r\n c", ["a", "b,", " c"], "\r\n"),
    "stray near an indented entry": ("a,\r\nb\n c\n", ["a,", "b", " c"], "\n"),
}


@pytest.fixture(params=["utf-8", "utf-16"])
def encoding(request):
    return request.param


@pytest.fixture
def saved(tmp_path, encoding):
    def save(text):
        (tmp_path / "history").write_bytes(text.encode(encoding))
        return HistoryFile(tmp_path / "history")

    return save


@pytest.mark.parametrize(("text", "entries", "newline"), FILES.values(), ids=FILES)
class TestFile:
    def test_is_read_and_appended_to(self, saved, tmp_path, encoding, text, entries, newline):
        file = saved(text)
        assert file.read() == entries
        file.append([" new"])
        file.append([" newer"])
        assert file.read() == [*entries, " new", " newer"]
        written = (tmp_path / "history").read_bytes().decode(encoding)
        assert written.startswith(text) and written.endswith(f" new{newline} newer{newline}")

    def test_is_trimmed(self, saved, text, entries, newline):
        for limit in range(1, len(entries) + 1):
            file = saved(text)
            file.trim(limit)
            assert file.read() == entries[-limit:]

    def test_loses_only_what_is_forgotten(self, saved, text, entries, newline):
        for entry in entries:
            file = saved(text)
            file.discard(entry)
            file.append(["new"])
            assert file.read() == [*(each for each in entries if each != entry), "new"]


def test_file_with_nothing_to_remove_is_not_rewritten(saved, tmp_path, encoding):
    file = saved("a\nb\r")
    file.discard("c")
    file.trim(5, unique=["a"])
    assert (tmp_path / "history").read_bytes() == "a\nb\r".encode(encoding)
