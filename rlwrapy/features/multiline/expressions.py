"""This module holds the commands that move over, kill and transpose expressions.

An expression is a word, a string, or a pair of brackets with all that is between them.
"""

from ...editor.commands.killing import kill_to
from ...editor.editor import Editor
from ...editor.registry import Call, CommandRefused
from ...languages.expressions import Expression, expressions
from ...languages.language import TokenKind
from .syntax import Syntax


def _around_cursor(syntax: Syntax, editor: Editor) -> tuple[Expression | None, list[Expression]]:
    """Return the innermost bracketed expression around the cursor, and the expressions in it.

    Outside all brackets, return None and the expressions at the top level.
    """
    line = editor.line
    source = syntax.read(line.text)
    outer = None
    level = expressions(source.code_between(0, len(line)), source.language.prefixes)
    while inner := next((each for each in level if each.holds(line.point)), None):
        outer = inner
        level = inner.inside
    return outer, level


def _position(syntax: Syntax, editor: Editor, count: int) -> int:
    """Return the index that is `count` expressions away from the cursor.

    That is the end of an expression after the cursor or, if `count` is negative, the start of one
    before it. Raise CommandRefused if there is none.
    """
    point = editor.line.point
    level = _around_cursor(syntax, editor)[1]
    if count >= 0:
        places = [each.end for each in level if each.end > point]
    else:
        places = [each.start for each in reversed(level) if each.start < point]
    if not places or not count:
        raise CommandRefused
    return places[: abs(count)][-1]


def forward_expression(syntax: Syntax, editor: Editor, call: Call) -> None:
    """Move to the end of the next expression."""
    editor.line.point = _position(syntax, editor, call.count)


def backward_expression(syntax: Syntax, editor: Editor, call: Call) -> None:
    """Move to the start of the previous expression."""
    editor.line.point = _position(syntax, editor, -call.count)


def kill_expression(syntax: Syntax, editor: Editor, call: Call) -> None:
    """Kill from the cursor to the end of the next expression."""
    kill_to(editor, _position(syntax, editor, call.count))


def backward_kill_expression(syntax: Syntax, editor: Editor, call: Call) -> None:
    """Kill from the cursor back to the start of the previous expression."""
    kill_to(editor, _position(syntax, editor, -call.count))


def backward_up_expression(syntax: Syntax, editor: Editor, call: Call) -> None:
    """Move back to the opening bracket that encloses the cursor."""
    for _ in range(abs(call.count)):
        if (outer := _around_cursor(syntax, editor)[0]) is None:
            raise CommandRefused
        editor.line.point = outer.head.start if call.count > 0 else outer.end


def down_expression(syntax: Syntax, editor: Editor, call: Call) -> None:
    """Move forward to just inside the next opening bracket."""
    for _ in range(call.count):
        ahead = (
            each.head for each in _around_cursor(syntax, editor)[1] if each.end > editor.line.point
        )
        if (opener := next((head for head in ahead if head.kind is TokenKind.OPEN), None)) is None:
            raise CommandRefused
        editor.line.point = opener.end


def transpose_expressions(syntax: Syntax, editor: Editor, call: Call) -> None:
    """Swap the expressions around the cursor, or the last two at the end; commas stay in place."""
    line = editor.line
    for _ in range(call.count):
        level = [
            each for each in _around_cursor(syntax, editor)[1] if each.head.text not in (",", ";")
        ]
        index = min(sum(each.start < line.point for each in level), len(level) - 1)
        if index < 1 or not level[index].is_closed:
            raise CommandRefused
        first = level[index - 1]
        second = level[index]
        text = line.text
        between = text[first.end : second.start]
        swapped = text[second.start : second.end] + between + text[first.start : first.end]
        line.replace(first.start, second.end, swapped)
