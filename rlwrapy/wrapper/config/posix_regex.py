"""This module compiles the POSIX extended regular expressions that -g and -O take."""

import re
from collections.abc import Callable

from .automaton import Atom, Automaton, Group, Part, Repeat

_CLASSES = {
    "alnum": r"[^\W_]", "alpha": r"[^\W\d_]", "blank": r"[ \t]", "cntrl": r"[\x00-\x1f\x7f]",
    "digit": "[0-9]", "graph": r"[^\x00-\x20\x7f]", "lower": "[a-zß-öø-ÿа-я]",
    "print": r"[^\x00-\x1f\x7f]", "punct": r"[!-/:-@\[-`{-~]", "space": r"\s",
    "upper": "[A-ZÀ-ÖØ-ÞА-Я]", "xdigit": "[0-9A-Fa-f]",
}  # fmt: skip
_ANCHORS = {
    "^": r"\A", "$": r"\Z", r"\`": r"\A", r"\'": r"\Z",
    r"\<": r"\b(?=\w)", r"\>": r"\b(?<=\w)", r"\b": r"\b", r"\B": r"\B",
}  # fmt: skip
# This matches a class, a collating symbol or an equivalence class inside brackets.
_NAMED = r"\[:[^\]]{0,40}:\]|\[\..\.\]|\[=.=\]"
_REPEAT = r"[*+?]|\{(?:[0-9]+(?:,[0-9]*)?|,[0-9]+)\}"
_TOKEN = rf"(?s)\[\^?+(?:{_NAMED}|.)(?>(?:{_NAMED}|[^\]])*)\]|{_REPEAT}|\\.|."


def compile_extended(expression: str, flags: re.RegexFlag = re.NOFLAG) -> Callable[[str], object]:
    """Return a function that tests whether a text contains a match for `expression`.

    Raises ValueError, with the cause, if the expression is malformed.
    """
    flags |= re.DOTALL
    try:
        tree = _parse(expression)
        pattern = re.compile(_format_choices(tree), flags)
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        cause = error.msg if isinstance(error, re.error) else error
        raise ValueError(f"{expression!r} is not a regular expression: {cause}") from None
    try:
        return Automaton(tree, flags).search
    # The automaton cannot handle a back-reference or a huge repeat, so `re` does the search.
    except (re.error, OverflowError, RecursionError):
        return pattern.search


def _parse(expression: str) -> Group:
    """Parse a POSIX extended regular expression into a tree. Raises ValueError if malformed."""
    groups = [Group([[]])]
    # Tokens are found one by one, so that the first [ that is not closed ends the search.
    for token in (found[0] for found in re.finditer(_TOKEN, expression)):
        parts = groups[-1].choices[-1]
        if token == "(":
            groups.append(Group([[]]))
            parts.append(groups[-1])
        elif token == ")" and len(groups) > 1:
            groups.pop()
        elif token == "|":
            groups[-1].choices.append([])
        elif re.fullmatch(_REPEAT, token):
            if not parts or parts[-1] == Atom(r"\A", True):
                raise ValueError(f"{token} has nothing to repeat")
            parts[-1] = _repeated(parts[-1], token)
        else:
            parts.append(Atom(_atom(token), token in _ANCHORS))
    if len(groups) > 1:
        raise ValueError("( is not closed")
    return groups[0]


def _repeated(part: Part, token: str) -> Repeat:
    """Return `part` repeated as `token` says, which is *, +, ? or a count in braces."""
    least, comma, most = {"*": "0,", "+": "1,", "?": "0,1"}.get(token, token[1:-1]).partition(",")
    return Repeat(part, int(least or 0), int(most or least) if most or not comma else None)


def _format(part: Part) -> str:
    """Return `part` as a regular expression in Python's syntax."""
    if isinstance(part, Atom):
        return part.pattern
    if isinstance(part, Group):
        return f"({_format_choices(part)})"
    return f"(?:{_format(part.part)}){{{part.least},{'' if part.most is None else part.most}}}"


def _format_choices(group: Group) -> str:
    """Return the group's alternatives in Python's syntax, joined by | without parentheses."""
    return "|".join("".join(map(_format, parts)) for parts in group.choices)


def _atom(token: str) -> str:
    """Translate a token that matches one character or position into Python's syntax."""
    if token in ("[", "\\"):
        raise ValueError("[ is not closed" if token == "[" else "it ends with a backslash")
    if token in _ANCHORS:
        return _ANCHORS[token]
    if token.startswith("["):
        return _bracket(token[1:-1])
    if re.fullmatch(r"\.|\\[wWsS1-9]", token):
        return f"(?:{token})" if token[-1].isdigit() else token
    return re.escape(token[-1])


def _bracket(body: str) -> str:
    """Translate the inside of a bracket expression, such as `^a-z[:digit:]`, to Python's syntax."""
    choices = []
    for low, high in re.findall(rf"(?s)({_NAMED}|.)(?:-({_NAMED}|.))?", body.removeprefix("^")):
        if not low.startswith("[:"):
            ends = (re.escape(end[2] if len(end) > 1 else end) for end in (low, high) if end)
            choices.append(f"[{'-'.join(ends)}]")
        elif low[2:-2] not in _CLASSES:
            raise ValueError(f"{low} is not a class")
        else:
            choices += [_CLASSES[low[2:-2]], *(["-", re.escape(high)] if high else [])]
    either = "|".join(choices)
    return f"(?:(?!{either}).)" if body.startswith("^") else f"(?>{either})"
