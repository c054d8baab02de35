import tracemalloc

import pytest

from rlwrapy import limits
from rlwrapy.textfile import read_text

SNOWMAN_BYTES = "\udce2\udc98\udc83"

# The locale's encoding, the file, its text, and what the warning says.
FILES = [
    ("koi8-r", "привет".encode("koi8-r"), "привет", None),
    ("euc_jp", "日本語".encode("euc_jp"), "日本語", None),
    ("gbk", "中文".encode("gbk"), "中文", None),
    ("gbk", b"plain", "plain", None),
    ("utf-8", "café".encode(), "café", None),
    ("koi8-r", "привет".encode("utf-16"), "привет", None),
    ("gbk", "é".encode("utf-8-sig"), "é", None),
    ("koi8-r", "привет".encode(), "привет", None),
    ("gbk", "中文".encode(), "中文", None),
    ("euc_jp", "日本語".encode(), "日本語", None),
    ("gbk", "目录".encode("gbk"), "目录", "could be GBK or UTF-8"),
    ("gbk", "茅".encode("gbk"), "茅", "could be GBK or UTF-8"),
    ("koi8-r", "её".encode("koi8-r"), "её", "could be KOI8-R or UTF-8"),
    ("utf-8", "é ".encode() + b"\x80 \xe9", "é € é", "Windows-1252"),
    ("euc_jp", "日本".encode("euc_jp") + b" \xff", "日本 \udcff", "neither EUC_JP nor UTF-8"),
    ("koi8-r", "да ☃".encode(), "да " + SNOWMAN_BYTES, "KOI8-R lacks"),
    ("koi8-r", "да ☃".encode("utf-16"), "да " + SNOWMAN_BYTES, "KOI8-R lacks"),
]


@pytest.mark.parametrize(("locale", "data", "text", "warning"), FILES)
def test_encoding_is_found_or_the_guess_is_named(
    tmp_path, monkeypatch, locale, data, text, warning
):
    monkeypatch.setattr("rlwrapy.textfile.ENCODING", locale)
    path, warnings = tmp_path / "words", []
    path.write_bytes(data)
    assert read_text(str(path), warnings.append) == read_text(str(path)) == text
    assert [str(path) in line and warning in line for line in warnings] == [True] * bool(warning)


def test_file_that_is_too_large_is_refused_before_it_is_read(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(limits.TEXT_FILE + 1)
    tracemalloc.start()
    try:
        with pytest.raises(OSError, match="larger than"):
            read_text(file.name)
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()
