"""This module finds vi's text objects: the words, strings and brackets of `ciw`, `yi"` or `da(`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..registry import Call, CommandRefused
from .motions import BLANK, Classifier, bigword_class, class_end, class_start, word_class

if TYPE_CHECKING:
    from ..editor import Editor

Span = tuple[int, int]

_BRACKETS = {key: pair[:2] for pair in ("()b", "[]", "{}B", "<>") for key in pair}
_QUOTES = "\"'`"


def _words(text: str, point: int, count: int, around: bool, classify: Classifier) -> Span:
    """Return the span of `count` words from the one at `point`, with white space if `around`."""
    start = class_start(text, point, classify, classify(text[point]))
    end = start
    for _ in range(min(count, len(text))):
        end = class_end(text, end, classify, BLANK) if around else end
        if end < len(text):
            end = class_end(text, end, classify, classify(text[end]))
    is_on_word = classify(text[point]) != BLANK
    return _with_white_space(text, start, end) if around and is_on_word else (start, end)


def _with_white_space(text: str, start: int, end: int) -> Span:
    """Extend a span over the white space after it or, if there is none, over that before it."""
    if (further := class_end(text, end, bigword_class, BLANK)) > end:
        return start, further
    return class_start(text, start, bigword_class, BLANK), end


def _quoted(text: str, point: int, quote: str, around: bool) -> Span:
    """Return the span of the quoted string at or after `point`.

    With `around`, the span includes the quotes and the white space next to them.
    """
    marks = [i for i, c in enumerate(text) if c == quote and text[i - 1 : i] != "\\"]
    for start, end in zip(marks[::2], marks[1::2], strict=False):
        if point <= end:
            return _with_white_space(text, start, end + 1) if around else (start + 1, end)
    raise CommandRefused


def _bracketed(text: str, point: int, count: int, pair: str, around: bool) -> Span:
    """Return the span inside the `count`th pair of brackets that encloses `point`.

    With `around`, the span includes the brackets.
    """
    opened = []
    enclosing = []
    for index, character in enumerate(text):
        if character == pair[0]:
            opened.append(index)
        elif character == pair[1] and opened and (start := opened.pop()) <= point <= index:
            enclosing.append((start, index + 1) if around else (start + 1, index))
    if len(enclosing) < count:
        raise CommandRefused
    return enclosing[count - 1]


def vi_text_object(editor: Editor, call: Call) -> None:
    """Select a word, string, bracket pair or the entry: `i` for its inside, `a` for all of it."""
    text = editor.line.text
    point = editor.line.point
    around = call.keys.startswith("a")
    count = max(call.count, 1)
    if call.key == "e":
        span = 0, len(text)
    elif point >= len(text):
        raise CommandRefused
    elif call.key in _BRACKETS:
        span = _bracketed(editor.code_at_cursor(), point, count, _BRACKETS[call.key], around)
    elif call.key in _QUOTES:
        span = _quoted(text, point, call.key, around)
    else:
        span = _words(text, point, count, around, bigword_class if call.key == "W" else word_class)
    editor.line.select(*span)
