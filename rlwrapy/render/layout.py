"""This module lays out a view as rows of styled text for a screen of a given size.

Its functions are pure, and none of them draws. A span is a pair of style codes and text. A pen is
the style codes that are in force.
"""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise, repeat
from typing import NamedTuple

from ..editor.view import Span, Style, View
from ..text import graphemes, greatest_width, is_width_disputed, next_boundary, visible, width
from .prompt import Prompt
from .row_changes import character_start

_TAB_STOP = 8
_MORE = "..."


class Row(NamedTuple):
    """A row is one screen row of styled text, and its width in columns."""

    spans: tuple[Span, ...] = ()
    width: int = 0
    # True if the row is full and its text continues in the next row.
    wraps: bool = False
    # False if terminals disagree about the row's width. `width` is then the greatest possible.
    is_exact: bool = True


class Frame(NamedTuple):
    """A frame is all that the editor shows at one moment.

    `cursor` is a row and a column, counted from the frame's top left corner. `pen` holds the style
    codes to leave in force after painting.
    """

    rows: Sequence[Row] = (Row(),)
    cursor: tuple[int, int] = (0, 0)
    pen: str = ""


class _Page:
    """A page fills rows with text from left to right, and wraps at the right edge.

    `rows` holds the finished rows. `spans` and `x` are the text and the width of the current row.
    """

    def __init__(self, columns: int, spans: Sequence[Span] = ()) -> None:
        self.columns = columns
        self.rows: list[Row] = []
        self.spans: list[Span] = []
        self.x = 0
        # A row of uncertain width cannot be left to wrap, so it ends before the last column.
        self._row_end = columns
        # The margin starts each line of text after the first.
        self.margin: Span = ("", "")
        for style, text in spans:
            if text != "\n":
                self.add(style, text)
            elif not self.take_back_wrap():
                self.end_row()

    @property
    def room(self) -> int:
        """The number of columns that are still free in the current row."""
        return self._row_end - self.x

    @property
    def is_exact(self) -> bool:
        """True if all terminals agree about the width of the current row."""
        return self._row_end == self.columns

    def take_back_wrap(self) -> bool:
        """Undo the last row's wrap if nothing has been added since, and return True if so.

        A terminal does not wrap a full row until another character arrives.
        """
        if self.spans or not self.rows or not self.rows[-1].wraps:
            return False
        self.rows[-1] = self.rows[-1]._replace(wraps=False)
        return True

    def add(self, style: str, text: str) -> None:
        """Add text that has no control characters, and wrap it as needed."""
        if text.isascii():
            start = 0
            while start < len(text):
                piece = text[start : start + self._row_end - self.x]
                start += len(piece)
                self._put(style, piece, len(piece))
            return
        for grapheme in graphemes(text):
            if not self.fits(grapheme):
                self._put("", " " * self.room, self.room)
            if is_width_disputed(grapheme):
                self._row_end = self.columns - 1
            self._put(style, grapheme, greatest_width(grapheme))

    def fits(self, grapheme: str) -> bool:
        """Return True if `grapheme` fits in the current row. Anything fits in an empty row."""
        loses_column = self.is_exact and is_width_disputed(grapheme)
        room = self.room - 1 if loses_column else self.room
        return not self.x or greatest_width(grapheme) <= room

    def add_text(self, spans: Sequence[Span], printable: Callable[[str], str]) -> None:
        """Add spans of the user's text, which may hold newlines, tabs and control characters.

        `printable` turns a piece of text into its printable form.
        """
        for style, text in spans:
            if self.x + len(text) <= self._row_end and text.isascii() and text.isprintable():
                self._put(style, text, len(text))
            else:
                self._add_any_text(style, text, printable)

    def _add_any_text(self, style: str, text: str, printable: Callable[[str], str]) -> None:
        """Add one span by the slow path, which handles newlines, tabs and control characters."""
        for piece in re.split("([\t\n])", text) if "\n" in text or "\t" in text else [text]:
            if piece == "\n":
                self.end_row()
                self.add(*self.margin)
            elif piece == "\t":
                self.add(style, " " * min(_TAB_STOP - self.x % _TAB_STOP, self.room))
            else:
                self.add(style, printable(piece))

    def _put(self, style: str, text: str, size: int) -> None:
        """Append text that is `size` columns wide to the current row, and end the row if full."""
        if self.spans and self.spans[-1][0] == style:
            text = self.spans.pop()[1] + text
        self.spans.append((style, text))
        self.x += size
        if self.x >= self._row_end:
            self.end_row(wraps=self.is_exact)

    def end_row(self, wraps: bool = False) -> None:
        self.rows.append(Row(tuple(self.spans), self.x, wraps, self.is_exact))
        self.spans = []
        self.x = 0
        self._row_end = self.columns


def at_rest(prompt: Prompt, height: int, columns: int) -> Frame:
    """Return a frame of the prompt alone, with the cursor where the terminal would leave it."""
    page = _Page(columns, prompt.spans)
    cursor = len(page.rows), page.x
    for style, text in prompt.rest:
        page.add(style, text)
    if page.take_back_wrap():
        cursor = min(cursor, (len(page.rows) - 1, columns))
    else:
        page.end_row()
    return _window(page.rows, cursor, height, prompt.pen)


def as_printed(prompt: Prompt, height: int, columns: int) -> Frame:
    """Return the frame that is on screen after the terminal has printed and wrapped the prompt.

    If the prompt takes several rows and its width is uncertain, we cannot know where they break.
    The frame then has the fewest rows possible, filled with a placeholder so that all are redrawn.
    """
    frame = at_rest(prompt, height, columns)
    if len(frame.rows) == 1 or all(row.is_exact for row in frame.rows):
        return frame
    lines = "".join(text for _, text in prompt.spans).split("\n")
    least = (sum(width(each[0]) for each in graphemes(line)) for line in lines)
    count = min(sum(max(-(-size // columns), 1) for size in least), height)
    unknown = Row((("", "\0"),), columns - 1, is_exact=False)
    return Frame([unknown] * count, (count - 1, unknown.width), prompt.pen)


def with_hard_breaks(prompt: Prompt, columns: int) -> Prompt:
    """Return the prompt with a newline wherever it wraps, so that only its last row can scroll."""
    page = _Page(columns, prompt.spans)
    spans = [span for row in page.rows for span in (*row.spans, ("", "\n"))]
    return prompt._replace(spans=spans + page.spans)


def wrapped(
    prompt: Prompt,
    view: View,
    height: int,
    columns: int,
    printable: Callable[[str], str] = visible,
) -> Frame:
    """Lay out the prompt and the text on as many rows as they need, and return the frame.

    If they need more than `height` rows, only the rows around the cursor are kept. `printable`
    turns a piece of text into its printable form.
    """
    page = _Page(columns, prompt.spans)
    first_row = len(page.rows)
    first_column = page.x
    page.margin = margin(view, first_column, columns)
    before, after = _around_cursor(view, prompt.pen, height * columns)
    page.add_text(before, printable)
    cursor = len(page.rows), page.x
    if after:
        _, text = after[0]
        under_cursor = printable(text[: next_boundary(text, 0)])
        if under_cursor[:1] > "~" and not page.fits(under_cursor):
            cursor = len(page.rows) + 1, 0
        page.add_text(after, printable)
    if view.hint[1]:
        _add_hint(page, prompt.pen + view.hint[0], view.hint[1], printable)
    if prompt.rest and len(page.rows) == first_row:
        _keep_right_prompt(page, prompt.rest, first_column)
    page.end_row()
    if not view.below:
        return _window(page.rows, cursor, height, prompt.pen)
    below = [_cut(spans, columns - 1, printable) for spans in view.below[: height - 1]]
    frame = _window(page.rows, cursor, height - len(below), prompt.pen)
    return frame._replace(rows=[*frame.rows, *below])


def margin(view: View, prompt_width: int, columns: int) -> Span:
    """Return the span that stands before each line of an entry but the first.

    It holds spaces that align the line with the first, a continuation mark, or both.
    """
    size = prompt_width if view.is_aligned and prompt_width <= columns // 2 else 0
    if view.continuation_style is None:
        return "", " " * size
    mark = f"{_MORE} "
    return view.continuation_style, mark[-size:].rjust(size) if size > 1 else mark[-2:]


def _add_hint(page: _Page, style: str, hint: str, printable: Callable[[str], str]) -> None:
    """Add the hint after the text, shortened if need be to fit in the rest of the current row."""
    # The row must not fill up, even if the hint makes its width uncertain.
    room = page.room - 2
    if room <= 0:
        return
    first_line, newline, _ = hint[: 4 * room].partition("\n")
    shown = _cut([(style, printable(first_line.expandtabs()))], room + 1)
    if newline or shown.width > room or len(hint) > 4 * room:
        shown = _cut([*_cut(shown.spans, room - len(_MORE)).spans, (style, _MORE)], room)
    if shown.width <= room:
        for span in shown.spans:
            page.add(*span)


def _keep_right_prompt(page: _Page, rest: Sequence[Span], start: int) -> None:
    """Add the text that the prompt drew to the right of the cursor, unless the line reaches it.

    `rest` is that text, and `start` is the column at which it begins.
    """
    cells = cells_of(rest)[: page.columns - start]
    gap = next((index for index, cell in enumerate(cells) if cell != ("", " ")), 0)
    if page.x < start + gap:
        for style, text in cells[page.x - start :]:
            page.add(style, text)
        if page.take_back_wrap():
            page.spans = list(page.rows[-1].spans)
            page.x = page.rows.pop().width


def scrolled(
    prompt: Prompt,
    view: View,
    height: int,
    columns: int,
    printable: Callable[[str], str] = visible,
) -> Frame:
    """Lay out the text on one row that scrolls sideways, and return the frame.

    A `<` or a `>` at the edge shows that there is more text on that side.
    """
    line_start = max((i + 1 for i, span in enumerate(prompt.spans) if span[1] == "\n"), default=0)
    page = _Page(columns, prompt.spans[:line_start])
    before, after = _around_cursor(view, prompt.pen, columns)
    cells = cells_of([*prompt.spans[line_start:], *((s, printable(text)) for s, text in before)])
    cursor = len(cells)
    cells += cells_of([(style, printable(text)) for style, text in after])
    cells += cells_of(
        [(prompt.pen + view.hint[0], printable(view.hint[1][:columns].partition("\n")[0]))]
    )
    room = max(columns - 1, 1)
    stride = max(columns // 3, 1)
    start = 0 if cursor < room - 1 else min((cursor - room + 1) // stride * stride + stride, cursor)
    shown = cells[start : start + room]
    if start + room < len(cells):
        shown[-2:] = [*shown[-2:-1], ("", ">")] if shown[-1][1] else [("", " "), ("", ">")]
    if start and len(shown) > 1:
        shown[:2] = [("", "<"), shown[1] if shown[1][1] else ("", " ")]
    rows = [*page.rows, _cut(shown, room)]
    frame = _window(rows, (len(page.rows), cursor - start), height, prompt.pen)
    below = [_cut(spans, room, printable) for spans in view.below[: height - 1]]
    return frame._replace(rows=[*frame.rows, *below])


def _around_cursor(view: View, pen: str, screenful: int) -> tuple[list[Span], list[Span]]:
    """Return the styled spans of the text before the cursor, and those from the cursor on.

    Text too far from the cursor to be seen is left out, so a huge line costs no more than a screen.
    """
    text = view.text
    cursor = max(0, min(view.cursor, len(text)))
    first = max(cursor // screenful - 2, 0) * screenful
    last = min(cursor + 2 * screenful, len(text))
    styles = view.colours_of(text)
    if view.styles:
        styles = _overlaid(styles, view.styles, first, last)
    return _runs(text, first, cursor, styles, pen), _runs(text, cursor, last, styles, pen)


def _runs(text: str, start: int, end: int, styles: Sequence[Style], pen: str) -> list[Span]:
    """Split `text[start:end]` into spans of one style each, with the styles added to `pen`.

    The styles must be in order and must not overlap.
    """
    if start >= end:
        return []
    runs: list[Span] = []
    for low, high, codes in styles:
        if low >= end:
            break
        if high > start:
            if low > start:
                runs.append((pen, text[start:low]))
                start = low
            runs.append((pen + codes, text[start : high if high < end else end]))
            start = high
    if start < end:
        runs.append((pen, text[start:end]))
    return runs


def _overlaid(
    colours: Sequence[Style], styles: Sequence[Style], first: int, last: int
) -> list[Style]:
    """Merge `styles` on top of `colours`, and return ordered ranges that do not overlap.

    The styles may overlap each other. Colours outside `first` to `last` are left out.
    """
    colour_from = {}
    for start, end, codes in colours:
        if end >= first and start <= last:
            colour_from[start] = codes
            colour_from[end] = ""
    edges = {*colour_from, *(edge for style in styles for edge in style[:2])}
    merged = []
    colour = ""
    for start, end in pairwise(sorted(edges)):
        colour = colour_from.get(start, colour)
        on_top = [codes for low, high, codes in styles if low <= start < high]
        merged.append((start, end, colour + "".join(on_top)))
    return merged


def _window(rows: list[Row], cursor: tuple[int, int], height: int, pen: str) -> Frame:
    """Return a frame of at most `height` of the rows, chosen so that the cursor is in it."""
    if len(rows) <= height:
        return Frame(rows, cursor, pen)
    top = max(cursor[0] - height + 1, 0)
    rows = rows[top : top + height]
    rows[-1] = rows[-1]._replace(wraps=False)
    return Frame(rows, (cursor[0] - top, cursor[1]), pen)


def cells_of(spans: Sequence[Span]) -> list[Span]:
    """Split spans into one cell for each column. A wide character's later cells have no text."""
    cells: list[Span] = []
    for style, text in spans:
        if text.isascii():
            cells += zip(repeat(style), text)
            continue
        for grapheme in graphemes(text):
            if size := greatest_width(grapheme):
                cells += [(style, grapheme), *repeat((style, ""), size - 1)]
            elif cells:
                # A character without width shares the cell of the one before it.
                x = character_start(cells, len(cells) - 1)
                cells[x] = cells[x][0], cells[x][1] + grapheme
    return cells


def _cut(spans: Sequence[Span], columns: int, printable: Callable[[str], str] = str) -> Row:
    """Return the spans as one row, cut off after `columns` columns.

    `printable` turns a piece of text into its printable form, if it does not have that yet.
    """
    page = _Page(max(columns, 2), [(s, printable(text[: 2 * columns])) for s, text in spans])
    page.end_row()
    return page.rows[0]._replace(wraps=False)
