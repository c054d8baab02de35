"""These vi commands are motions: they move the cursor, or give an operator its span of text.

Word motions sort characters into classes, and a word is a run of one class. A "bigword" is any run
of characters other than white space.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...text import is_word_character, next_boundary, previous_boundary, run_end, run_start, step
from ..brackets import CLOSERS, OPENERS, find_partner
from ..commands.moving import occurrences, read_text_key
from ..keyboard import Reading
from ..keyreading import is_text
from ..registry import Call, CommandAborted, CommandGroup, CommandRefused
from .state import ViState

if TYPE_CHECKING:
    from ..editor import Editor

commands = CommandGroup("vi: motions")

BLANK, WORD, OTHER = range(3)
Classifier = Callable[[str], int]

# An operator includes the character that these motions land on. It excludes it for other motions.
INCLUSIVE = {"vi-end-word", "vi-end-bigword", "vi-eWord", "vi-eword", "vi-match"}
NEXT_WORD = {"vi-next-word", "vi-forward-word", "vi-forward-bigword", "vi-fWord", "vi-fword"}


def word_class(character: str) -> int:
    """Return BLANK for white space, WORD for a letter, digit or underscore, and else OTHER."""
    if character in " \t\n":
        return BLANK
    return WORD if character == "_" or is_word_character(character) else OTHER


def bigword_class(character: str) -> int:
    """Return BLANK for white space, and WORD for any other character."""
    return BLANK if character in " \t\n" else WORD


def class_end(text: str, index: int, classify: Classifier, kind: int) -> int:
    """Return the end of the run of characters of class `kind` that starts at `index`."""
    return run_end(text, index, lambda character: classify(character) == kind)


def class_start(text: str, index: int, classify: Classifier, kind: int) -> int:
    """Return the start of the run of characters of class `kind` that ends at `index`."""
    return run_start(text, index, lambda character: classify(character) == kind)


def _next_start(text: str, index: int, classify: Classifier) -> int:
    """Return the start of the next word after `index`, where `w` moves to."""
    if index < len(text):
        index = class_end(text, index, classify, classify(text[index]))
    return class_end(text, index, classify, BLANK)


def _previous_start(text: str, index: int, classify: Classifier) -> int:
    """Return the start of the word before `index`, where `b` moves to."""
    start = _word_start(text, index, classify)
    return 0 if start == 1 else start  # Readline also goes to 0 instead of 1.


def _word_start(text: str, index: int, classify: Classifier) -> int:
    """Return the nearest start of a word before `index`, or 0 if there is none."""
    index = class_start(text, index, classify, BLANK)
    if not index:
        return 0
    return class_start(text, index, classify, classify(text[previous_boundary(text, index)]))


def _next_end(text: str, index: int, classify: Classifier) -> int:
    """Return the position of the next word end after `index`, where `e` moves to."""
    following = class_end(text, next_boundary(text, index), classify, BLANK)
    if following < len(text):
        following = class_end(text, following, classify, classify(text[following]))
    return max(previous_boundary(text, following), index)


def _by_words(
    editor: Editor, count: int, move: Callable[[str, int, Classifier], int], big: bool
) -> None:
    """Move the cursor by `count` words, using `move` for each. A negative count turns it around.

    With `big`, only white space separates words.
    """
    line = editor.line
    if count < 0:
        move = _next_start if move is _previous_start else _previous_start
    for _ in range(abs(count)):
        if move is _next_start and line.point >= len(line) - 1 and not editor.in_vi_command_mode:
            break
        start = line.point
        line.point = move(line.text, line.point, classifier(big))
        if line.point == start:
            break


def first_print(editor: Editor) -> int:
    """Return the position of the first character on the cursor's line that is not white space."""
    start, end = editor.line_bounds()
    return min(class_end(editor.line.text, start, word_class, BLANK), end)


def classifier(big: bool) -> Classifier:
    """Return the function that classifies characters for bigwords if `big`, or else for words."""
    return bigword_class if big else word_class


@commands
def vi_next_word(editor: Editor, call: Call) -> None:
    """Move to the start of the next word; on an upper-case key, only white space ends a word."""
    _by_words(editor, call.count, _next_start, call.key.isupper())


@commands
def vi_prev_word(editor: Editor, call: Call) -> None:
    """Move to the previous start of a word; on an upper-case key, only white space ends a word."""
    _by_words(editor, call.count, _previous_start, call.key.isupper())


@commands
def vi_end_word(editor: Editor, call: Call) -> None:
    """Move to the end of the word; on an upper-case key, only white space ends a word."""
    _by_words(editor, max(call.count, 0), _next_end, call.key.isupper())


@commands
def vi_forward_word(editor: Editor, call: Call) -> None:
    """Move to the start of the next word."""
    _by_words(editor, call.count, _next_start, big=False)


@commands
def vi_backward_word(editor: Editor, call: Call) -> None:
    """Move to the start of the previous word."""
    _by_words(editor, call.count, _previous_start, big=False)


@commands
def vi_forward_bigword(editor: Editor, call: Call) -> None:
    """Move to the start of the next word, where only white space ends a word."""
    _by_words(editor, call.count, _next_start, big=True)


@commands
def vi_backward_bigword(editor: Editor, call: Call) -> None:
    """Move to the start of the previous word, where only white space ends a word."""
    _by_words(editor, call.count, _previous_start, big=True)


@commands
def vi_end_bigword(editor: Editor, call: Call) -> None:
    """Move to the end of the word, where only white space ends a word."""
    _by_words(editor, max(call.count, 0), _next_end, big=True)


# Readline ignores case in these old names, so both spellings mean the bigword motion.
commands.update(dict.fromkeys(("vi-fWord", "vi-fword"), vi_forward_bigword))
commands.update(dict.fromkeys(("vi-bWord", "vi-bword"), vi_backward_bigword))
commands.update(dict.fromkeys(("vi-eWord", "vi-eword"), vi_end_bigword))


@commands
def vi_first_print(editor: Editor, call: Call) -> None:
    """Move to the first character that is not white space."""
    editor.line.point = first_print(editor)


commands["vi-back-to-indent"] = vi_first_print


@commands
def vi_column(editor: Editor, call: Call) -> None:
    """Move to the column that the count gives."""
    start, end = editor.line_bounds()
    editor.line.point = min(step(editor.line.text, start, max(call.count - 1, 0)), end)


@commands
def vi_match(editor: Editor, call: Call) -> None:
    """Move to the bracket that matches the one at or after the cursor."""
    line = editor.line
    text = editor.code_at_cursor()
    brackets = (i for i in range(line.point, len(text)) if text[i] in CLOSERS or text[i] in OPENERS)
    index = next(brackets, None)
    if index is None or (index > line.point and text[index] in OPENERS):
        raise CommandRefused
    found = find_partner(text, index)
    line.point = index if found is None else found
    if found is None:
        raise CommandRefused


def searches_forward(editor: Editor, call: Call) -> bool:
    """Return True if the character search that `call` makes or repeats goes forwards.

    `f` and `t` go forwards, `F` and `T` go backwards, and a comma reverses the last search.
    """
    key = editor.memory(ViState).character_search[0]
    return not key.islower() if call.key == "," else key.islower()


def _read_wanted(editor: Editor) -> Reading[str]:
    """Read and return the character that a motion needs, such as the target of `f`.

    Any other key raises CommandAborted: unlike a search that fails, one that is cancelled must not
    count as a motion.
    """
    if not is_text(key := (yield from editor.read_key())):
        raise CommandAborted
    return key


@commands
def vi_char_search(editor: Editor, call: Call) -> Reading[None]:
    """Move to (f, F) or next to (t, T) a character; `;` repeats that, and `,` reverses it."""
    vi = editor.memory(ViState)
    line = editor.line
    is_again = call.key in ";,"
    if not is_again:
        wanted = vi.character_search[1] if vi.is_repeating else (yield from _read_wanted(editor))
        vi.character_search = call.key, wanted
    key, wanted = vi.character_search
    direction = 1 if searches_forward(editor, call) else -1
    stops_short = key in "tT"
    if found := occurrences(line.text, line.point, wanted, direction * max(call.count, 1)):
        line.point = step(line.text, found[-1], -direction) if stops_short else found[-1]
    if len(found) < call.count:
        raise CommandRefused


@commands
def vi_set_mark(editor: Editor, call: Call) -> Reading[None]:
    """Read a letter, and set the mark of that name at the cursor."""
    if len(letter := (yield from read_text_key(editor))) != 1 or not "a" <= letter <= "z":
        raise CommandRefused
    editor.memory(ViState).marks[letter] = editor.line.point


@commands
def vi_goto_mark(editor: Editor, call: Call) -> Reading[None]:
    """Read a letter, and move to the mark of that name."""
    vi = editor.memory(ViState)
    line = editor.line
    if not vi.is_repeating:
        vi.last_mark = yield from _read_wanted(editor)
    position = line.mark if vi.last_mark == "`" else vi.marks.get(vi.last_mark)
    if position is None:
        raise CommandRefused
    line.point = position
