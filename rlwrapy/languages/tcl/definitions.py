"""This module reads the definitions and calls in Tcl code.

Variables are kept in the namespace `$`. A command's options are kept in a namespace whose name is
that of the command followed by ` -`.
"""

import re
from collections.abc import Iterator

from ..calls import CallSite, Span, levels, spaced_call
from ..definitions import DefinitionReader, WrittenName, forms, one_line
from ..expressions import Expression
from ..source import Source
from ..symbol import LOAD, Symbol

_VARIABLES = "$"
_VARIABLE_COMMANDS = ("set", "variable", "append", "lappend", "incr", "global", "unset", "foreach")
_PARAMETER = r"\?[^?]*\?+|\{(?:[^{}]|\{[^{}]*\})*\}|\S+"
_MAX_DEPTH = 20

Word = list[Expression]  # A Tcl word is a run of expressions with no space between them.


class TclDefinitions(DefinitionReader):
    """This reader finds Tcl's procedures, variables, classes, ensembles and loaded files."""

    letter = r"[\w:-]"
    variables = _VARIABLES
    extensions = (".tcl",)

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        return _facts(source.text, forms(source), "")

    def reference(self, word: str) -> WrittenName:
        """Split `word` into a qualifier and a name, dropping any leading `::`.

        The name of a call may be an ensemble followed by a subcommand, as in `string length`. The
        ensemble is then the qualifier.
        """
        return super().reference(word.removeprefix("::"))

    def reference_before(self, source: Source, point: int) -> WrittenName | None:
        start = self.word_around(source.text, point)[0]
        typed = source.text[start:point].removeprefix("::")
        if source.text.endswith(("$", "${", "$::"), 0, point - len(typed)):
            return WrittenName(_VARIABLES, typed)
        call = next(_commands_at(source, start), None)
        if call is None:
            return WrittenName(None, typed)
        words = [call.name, *call.arguments[:-1]]
        if typed.startswith("-"):
            return WrittenName(" ".join([*words[: 2 if call.name == "string" else 1], "-"]), typed)
        if words[0] in _VARIABLE_COMMANDS and len(words) == 1:
            return WrittenName(_VARIABLES, typed)
        return WrittenName(" ".join(words), typed)

    def calls(self, source: Source, point: int) -> Iterator[CallSite]:
        for name, arguments, _ in filter(None, _commands_at(source, point)):
            # Ensembles can be nested, so up to two arguments may be part of the command's name.
            for count in reversed(range(min(len(arguments), 2) + 1)):
                yield CallSite(" ".join([name, *arguments[:count]]), arguments[count:])

    def parameter(self, signature: str, call: CallSite) -> Span | None:
        found = list(re.finditer(_PARAMETER, signature))[len(call.name.split()) :]
        options = [each for each in found if each[0].startswith("?-")]
        if not call.arguments:
            return None
        if options and call.arguments[-1].startswith("-"):
            return options[0].span()
        others = [each for each in found if not each[0].startswith("?-")]
        index = sum(not (options and each.startswith("-")) for each in call.arguments) - 1
        for at, each in enumerate(others):
            if at == index or each[0].endswith(("...?", "...")):
                return each.span()
        return None


def _commands(text: str, parts: list[Expression]) -> list[list[Word]]:
    """Split `parts` into commands at semicolons and newlines. Each is a list of words."""
    commands: list[list[Word]] = [[]]
    end = parts[0].start if parts else 0
    for part in parts:
        gap = text[end : part.start]
        words = commands[-1]
        if part.head.text == ";" or "\n" in gap.replace("\\\n", ""):
            commands.append(words := [])
        if part.head.text not in (";", "\\"):
            words.append([*words.pop(), part] if words and not gap else [part])
            end = part.end
    return commands


def _text_of(text: str, word: Word) -> str:
    return text[word[0].start : word[-1].end]


def _commands_at(source: Source, point: int) -> Iterator[CallSite | None]:
    """Yield the command at each level of brackets around `point`, innermost first.

    Yield None for a level at which no command has been started yet.
    """
    text = source.text
    for _, _, parts in levels(source, point):
        words = _commands(text, parts)[-1]
        last = words[-1][-1] if words else None
        if last is None or (last.is_closed and "\n" in text[last.end : point].replace("\\\n", "")):
            yield None
        else:
            yield spaced_call([_text_of(text, word) for word in words], last, point)


def _facts(text: str, parts: list[Expression], namespace: str) -> Iterator[Symbol]:
    """Yield what the commands in `parts` define and load, in the given Tcl namespace."""
    for words in filter(None, _commands(text, parts)):
        command, *rest = (_text_of(text, word) for word in words)
        if command == "source" and rest:
            yield Symbol("", rest[-1].strip('"{}'), LOAD)
        elif [command, *rest[:1]] == ["package", "require"] and len(rest) > 1:
            is_exact = rest[1] == "-exact" and len(rest) > 2
            yield Symbol("", rest[2] if is_exact else rest[1], LOAD)
        elif command.endswith("oo::class") and rest[:1] == ["create"] and len(rest) > 1:
            yield Symbol("", _qualified(namespace, rest[1]), "class")
        elif command in _VARIABLE_COMMANDS and rest and re.fullmatch(r"[\w:]+(\(.*)?", rest[0]):
            yield Symbol(_VARIABLES, _qualified(namespace, rest[0].partition("(")[0]), "variable")
        elif command == "proc" and len(rest) > 1:
            name = _qualified(namespace, rest[0])
            usage = _usage(rest[1])
            doc = _comment_before(text, words[0][0].start)
            yield Symbol("", name, "procedure", one_line(f"{name} {usage}"), doc)
            # The namespace may be made into an ensemble, with this procedure as a subcommand.
            if namespace:
                yield Symbol(
                    namespace,
                    rest[0],
                    "subcommand",
                    one_line(f"{namespace} {rest[0]} {usage}"),
                    doc,
                )
        elif [command, *rest[:1]] == ["namespace", "eval"] and len(rest) > 2:
            if namespace.count("::") < _MAX_DEPTH:
                yield from _facts(text, words[-1][0].inside, _qualified(namespace, rest[1]))
        elif [command, *rest[:2]] == ["namespace", "ensemble", "create"]:
            yield Symbol("", namespace, "ensemble")


def _qualified(namespace: str, name: str) -> str:
    """Return the full name of `name` as seen from a namespace, without a leading `::`."""
    return (
        f"{namespace}::{name}"
        if namespace and not name.startswith("::")
        else name.removeprefix("::")
    )


def _usage(parameters: str) -> str:
    """Format a procedure's parameter list as Tcl's usage messages do: `a ?b? ?arg ...?`."""
    inside = parameters[1:-1] if parameters.startswith("{") else parameters
    usage = re.sub(r"\{\s*([^\s{}]+)\s(?:[^{}]|\{[^{}]*\})*\}", r"?\1?", inside)
    return re.sub(r"\bargs\s*$", "?arg ...?", usage)


def _comment_before(text: str, start: int) -> str:
    """Return the text of the comment lines directly above the line that contains `start`."""
    lines = text[max(start - 4000, 0) : start].split("\n")[:-1]
    comment: list[str] = []
    while lines and lines[-1].lstrip().startswith("#"):
        comment.append(lines.pop().lstrip().lstrip("#").removeprefix(" "))
    return "\n".join(reversed(comment)).strip()
