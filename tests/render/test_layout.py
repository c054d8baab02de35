"""Laying out a view in rows, with no screen."""

from rlwrapy.editor.view import View
from rlwrapy.render.layout import wrapped
from rlwrapy.render.prompt import parse_prompt


def test_rows_under_the_line_use_every_column_but_the_last():
    view = View()
    view.below = [[("", "0123456789abc")]]
    frame = wrapped(parse_prompt("> ", 10), view, height=5, columns=10)
    assert "".join(text for _, text in frame.rows[-1].spans) == "012345678"
