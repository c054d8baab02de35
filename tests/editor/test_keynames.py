"""Writing keys in the notation of an inputrc."""

import pytest

from rlwrapy.editor.keynames import format_keys, parse_keys


@pytest.mark.parametrize(
    ("keys", "text"),
    [("\x1b[A", r"\e[A"), ("\x18a", r"\C-xa"), ("\x7f", r"\C-?"), ('\\"', r"\\\"")],
)
def test_keys_are_written_in_their_usual_form_and_read_back(keys, text):
    assert (format_keys(keys), parse_keys(text)) == (text, keys)
