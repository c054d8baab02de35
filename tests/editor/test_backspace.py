"""Backspace takes back what one key typed."""

import pytest

from tests.support.typist import Typist


@pytest.mark.parametrize("word", ["पानी", "नमस्ते", "தமிழ்", "น้ำ", "ที่", "ខ្មែរ", "بَ", "න්\u200d"])
def test_signs_and_joined_letters_go_one_by_one(word):
    typist = Typist().type(word)
    for length in reversed(range(len(word))):
        assert typist.type("\x7f").shown == word[:length] + "|"


@pytest.mark.parametrize("whole", ["👩‍💻", "👍🏽", "🇬🇧", "❤️", "1️⃣", "e\u0301", "\u1112\u1161\u11ab"])
def test_emoji_and_accented_letters_go_whole(whole):
    assert Typist().type(f"क{whole}\x7f").shown == "क|"


def test_count_takes_back_that_many_keys():
    assert Typist().type("पानी\x1b3\x7f").shown == "प|"


def test_delete_takes_a_whole_syllable():
    assert Typist().type("पानी\x01\x04").shown == "|नी"


@pytest.mark.parametrize("search", ["\x12", "\x1bp"])
def test_search_string_loses_one_sign(search):
    typist = Typist().type(f"{search}पानी\x7f")
    view = typist.editor.view()
    assert (view.prompt + view.text).rstrip("': ").endswith("पान")
