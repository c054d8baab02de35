"""In any locale, the child and the history file get the bytes that were typed."""

import functools
import os
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.charsets import charset_named
from tests.support.terminal import python, sink

ENCODINGS = ["big5", "big5hkscs", "gbk", "gb18030", "euc_jp", "euc_kr", "shift_jis"]
# For each encoding, these are the names of a language and a character map that make a locale.
LOCALES = {
    "big5": ("zh_TW", "BIG5"),
    "big5hkscs": ("zh_HK", "BIG5-HKSCS"),
    "gbk": ("zh_CN", "GBK"),
    "gb18030": ("zh_CN", "GB18030"),
    "euc_jp": ("ja_JP", "EUC-JP"),
    "euc_kr": ("ko_KR", "EUC-KR"),
    "shift_jis": ("ja_JP", "SHIFT_JIS"),
}
UP = b"\x1b[A"


def two_byte_codes(encoding):
    """Return every code of the encoding, assigned or not, in one list for each first byte."""
    leads = range(0x81, 0xFF)
    trails = [*range(0x40, 0x7F), *range(0x80, 0xFF)]
    if encoding.startswith("euc"):
        trails = range(0xA1, 0xFF)
        leads = [0x8E, *trails] if encoding == "euc_jp" else trails
    elif encoding == "shift_jis":
        leads = [*range(0x81, 0xA0), *range(0xE0, 0xFD)]
        trails = trails[:-2]
    return [[bytes([lead, trail]) for trail in trails] for lead in leads]


@functools.cache
def has_locale(name, charmap):
    if not shutil.which("locale"):
        return False
    command = ["env", f"LC_ALL={name}", "locale", "charmap"]
    return subprocess.run(command, capture_output=True, text=True).stdout.strip() == charmap


def use_locale(home, encoding):
    """Select a locale with this encoding, and build it if it is not installed."""
    language, charmap = LOCALES[encoding]
    home.env["LANG"] = name = f"{language}.{charmap}"
    if has_locale(name, charmap):
        return
    if shutil.which("localedef"):
        command = ["localedef", "-c", "-i", "C", "-f", charmap, str(home.path / name)]
        subprocess.run(command, capture_output=True, check=False)
    if not (home.path / name / "LC_CTYPE").exists():
        pytest.skip(f"needs the locale {name}")
    home.env["LOCPATH"] = str(home.path)


def holds(t, name, data):
    path = t.home.path / name
    return t.until(lambda: path.exists() and path.read_bytes().count(b"\n") >= data.count(b"\n"))


def got(t, data, name="got"):
    holds(t, name, data)
    assert (t.home.path / name).read_bytes() == data


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_two_byte_code_is_one_character_that_keeps_its_bytes(encoding):
    charset = charset_named(encoding)
    for row in two_byte_codes(encoding):
        texts = [charset.decode(code) for code in row]
        assert [charset.encode(text) for text in texts] == row
        # Big5-HKSCS has four codes for a letter with an accent.
        assert all(len(text.rstrip("\u0304\u030c")) == 1 for text in texts)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_two_byte_code_reaches_the_child_and_the_history_and_comes_back(home, encoding):
    use_locale(home, encoding)
    lines = [b"".join(row) for row in two_byte_codes(encoding)]
    lines = [b"".join(lines[start : start + 8]) for start in range(0, len(lines), 8)]
    everything = b"".join(line + b"\n" for line in lines)
    t = home.wrap("-H", "h", *sink(), emulate=False)
    for count, line in enumerate(lines, 1):
        t.send(line).until(lambda: t.pump(0.01) is False)
        holds(t.send("\r"), "got", b"\n" * count)
    got(t, everything)
    assert t.send("\x04").status() == 0
    assert (home.path / "h").read_bytes() == everything

    (home.path / "got").unlink()
    t = home.wrap("-H", "h", *sink(), emulate=False)
    for count in range(1, len(lines) + 1):
        holds(t.send(UP * len(lines) + b"\r"), "got", b"\n" * count)
    got(t, everything)
    assert b"is not all" not in t.output


@pytest.mark.parametrize("encoding", [*ENCODINGS, "utf-8", "cp1251"])
@given(st.lists(st.binary(max_size=5) | st.sampled_from([b"\x8f\xa2\xb7", b"\xa4\xd4", b"\x810"])))
def test_any_bytes_survive_however_they_are_split_into_reads(encoding, reads):
    charset = charset_named(encoding)
    text = ""
    unfinished = b""
    for data in [*reads, b"\r"]:
        more, unfinished = charset.decode_whole(unfinished + data)
        text += more
    assert charset.encode(text) == b"".join(reads) + b"\r"


def test_character_that_the_encoding_lacks_does_not_spoil_its_neighbours():
    charset = charset_named("big5")
    assert charset.encode(charset.decode(b"\xf9\xd8\xff") + "😀") == b"\xf9\xd8\xff?"


@pytest.mark.parametrize(
    ("encoding", "code"),
    [
        ("big5", b"\xf9\xd8"),
        ("big5", b"\xc8\x5c"),
        ("big5hkscs", b"\x88\x62"),
        ("gbk", b"\xa1\x40"),
    ],
)
def test_backspace_takes_a_whole_code(home, encoding, code):
    use_locale(home, encoding)
    t = home.wrap(*sink(), emulate=False)
    got(t.send(code * 2 + b"\x7f\r"), code + b"\n")


@pytest.mark.parametrize(
    ("encoding", "text", "columns"),
    [
        ("gbk", "“中”…★", 10),
        ("euc_jp", "○×αｱé", 9),
        ("euc_kr", "·※", 4),
        ("shift_jis", "ｱ→", 3),
        ("gb18030", "“ß", 3),
    ],
)
def test_width_is_that_of_the_encoding(home, encoding, text, columns):
    use_locale(home, encoding)
    t = home.wrap("--plain", *sink(), emulate=False)
    t.send(text.encode(encoding)).until(lambda: t.output.endswith(text.encode(encoding)))
    t.send("\x01").until(lambda: t.output.endswith(b"\x1b[%dD" % columns))


def test_code_of_two_code_points_is_quoted_whole_for_readline(home):
    pytest.importorskip("readline")
    use_locale(home, "big5hkscs")
    child = "import os, readline; open('got', 'wb').write(os.fsencode(input('> ')) + b'\\n')"
    home.write("inputrc", "set enable-bracketed-paste off")
    t = home.wrap("-a", *python(child), emulate=False)
    got(t.send(b"\x88\x62\x02\r"), b"\x88\x62\n")


@pytest.mark.parametrize("variable", ["LANG", "LC_ALL"])
def test_eight_bit_text_is_shown_as_it_is_in_the_c_locale(home, variable):
    home.env[variable] = "C"
    text = "長野".encode("euc_jp")  # The first code is valid UTF-8, and the last byte begins one.
    t = home.wrap(*sink(), emulate=False)
    t.send(text).until(lambda: t.output.endswith(text))
    t.send("\x01").until(lambda: t.output.endswith(b"\x1b[4D"))


def test_folder_whose_name_python_cannot_decode_is_completed(home):
    use_locale(home, "big5")
    (home.path / os.fsdecode(b"\xf9\xd8\xad\xb1")).mkdir()
    t = home.wrap("-c", *sink(), emulate=False)
    t.send(b"\xf9\xd8").until(lambda: t.output.endswith(b"\xf9\xd8"))
    got(t.type("\t\r"), b"\xf9\xd8\xad\xb1/\n")


def test_eight_bit_matches_are_listed_as_they_are_in_the_c_locale(home):
    home.env["LANG"] = "C"
    for name in b"x\xc6\xfc", b"x\xcb\xdc":
        home.write(os.fsdecode(name), "")
    t = home.wrap("--plain", "-c", *sink(), emulate=False).type("x").send("\x1b?")
    t.until(lambda: b"x\xc6\xfc  x\xcb\xdc" in t.output)
