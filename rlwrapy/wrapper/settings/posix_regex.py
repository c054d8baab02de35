"""POSIX extended regular expressions, translated into Python's."""

import re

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
_NAMED = r"\[:[^\]]*:\]|\[\..\.\]|\[=.=\]"
_REPEAT = r"[*+?]|\{(?:[0-9]+,?[0-9]*|,[0-9]+)\}"
_TOKEN = rf"(?s)\[\^?+(?:{_NAMED}|.)(?:{_NAMED}|[^\]])*+\]|{_REPEAT}|\\.|."


def compile_extended(expression: str, flags: re.RegexFlag = re.NOFLAG) -> re.Pattern[str]:
    """Raises ValueError, with the cause, if the expression is malformed."""
    try:
        return re.compile(_translate(expression), flags | re.DOTALL)
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        cause = error.msg if isinstance(error, re.error) else error
        raise ValueError(f"{expression!r} is not a regular expression: {cause}") from None


def _translate(expression: str) -> str:
    groups: list[list[str]] = [[]]
    for token in re.findall(_TOKEN, expression):
        atoms = groups[-1]
        if token == "(":
            groups.append([])
        elif token == ")" and len(groups) > 1:
            groups.pop()
            groups[-1].append(f"({''.join(atoms)})")
        elif re.fullmatch(_REPEAT, token):
            if not atoms or atoms[-1] in ("|", r"\A"):
                raise ValueError(f"{token} has nothing to repeat")
            atoms[-1] = f"(?:{atoms[-1]}){token}"  # so that a+? is not taken for a lazy repeat
        else:
            atoms.append(_atom(token))
    if len(groups) > 1:
        raise ValueError("( is not closed")
    return "".join(groups[0])


def _atom(token: str) -> str:
    if token in ("[", "\\"):
        raise ValueError("[ is not closed" if token == "[" else "it ends with a backslash")
    if token in _ANCHORS:
        return _ANCHORS[token]
    if token.startswith("["):
        return _bracket(token[1:-1])
    if re.fullmatch(r"[.|]|\\[wWsS1-9]", token):
        return f"(?:{token})" if token[-1].isdigit() else token
    return re.escape(token[-1])


def _bracket(body: str) -> str:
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
