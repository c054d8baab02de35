"""The definitions of Scheme, with Guile's and Racket's."""

import re
import textwrap
from collections.abc import Iterator

from ..definitions import one_line
from ..symbol import LOAD, NOTE, USE, Symbol
from .definitions import Form, LispDefinitions, first_string, signature

_LOADING = ("load", "primitive-load", "include", "require", "enter!")
_DOCUMENTED = r"\f(\S+)\s+--? Scheme Procedure: ([^\n\f]*)\n([^\f]*)"
_MACROS = ("define-syntax", "define-syntax-rule", "define-macro")


class SchemeDefinitions(LispDefinitions):
    letter = r"[^\s()\[\]{}'\"`,;|@]"
    extensions = (".scm", ".ss", ".rkt")
    wrappers = ("begin", "eval-when", "library", "define-library", "module")
    keyword_prefix = "#:"

    def namespace_entered(self, head: str, parts: list[Form]) -> str | None:
        return one_line(parts[0].text) if head == "define-module" else None

    def facts_of(self, head: str, parts: list[Form], namespace: str) -> Iterator[Symbol]:
        if head in _LOADING and parts[0].string:
            yield Symbol("", parts[0].string, LOAD)
        elif head in ("use-modules", "import") and not namespace:
            yield from _imported(parts)
        elif head == "define-record-type":
            yield from _of_record(parts, namespace)
        elif head in ("struct", "define-struct"):
            yield from _of_struct(head, parts, namespace)
        elif head == "define-values":
            yield from (Symbol(namespace, part.word, "variable") for part in parts[0].parts)
        elif head.startswith("define") and head not in ("define-module", "define-library"):
            yield _definition(head, parts[0], parts[1:], namespace)

    def documented(self, text: str, namespace: str) -> Iterator[Symbol]:
        """Guile's list of the procedures that are written in C."""
        for name, usage, doc in re.findall(_DOCUMENTED, text):
            usage = usage.replace("[", "#:optional ", 1).replace("[", "").replace("]", "")
            doc = textwrap.dedent(re.sub(r"(?m)^ ?--? .*\n", "", doc)).strip()
            yield Symbol(namespace, name, NOTE, f"({one_line(usage)})", doc)


def _imported(modules: list[Form]) -> Iterator[Symbol]:
    for module in modules:
        while module.parts and module.parts[0].bracket:  # it has a selection
            module = module.parts[0]
        yield Symbol(one_line(module.text), "", USE)
        if path := "/".join(part.word for part in module.parts):
            yield Symbol("", path, LOAD)


def _definition(head: str, target: Form, rest: list[Form], namespace: str) -> Symbol:
    kind = "macro" if head in _MACROS else "procedure"
    while target.parts and target.parts[0].bracket:  # it is curried
        target = target.parts[0]
    if target.bracket:
        spelled = one_line(f"({' '.join(part.text for part in target.parts)})")
        return Symbol(namespace, target.first_word, kind, spelled, first_string(rest[:-1][:1]))
    value = rest[0].parts if rest else []
    if len(value) > 1 and value[0].word in ("lambda", "lambda*", "λ"):
        spelled = signature(target.word, value[1])
        return Symbol(namespace, target.word, kind, spelled, first_string(value[2:-1][:1]))
    return Symbol(namespace, target.word, "macro" if head in _MACROS else "variable")


def _of_record(parts: list[Form], namespace: str) -> Iterator[Symbol]:
    """As SRFI 9 has it, or R6RS."""
    name = parts[0].first_word
    for part in parts[1:]:
        if part.first_word == "fields":
            yield from _procedures(
                name, f"make-{name}", [f.first_word for f in part.parts[1:]], namespace
            )
            return
    for constructor in parts[1:2]:
        yield Symbol(namespace, constructor.first_word, "procedure", one_line(constructor.text))
    words = [part.word for part in parts[2:3]]
    words += [each.word for field in parts[3:] for each in field.parts[1:]]
    yield from (Symbol(namespace, word, "procedure") for word in words)


def _of_struct(head: str, parts: list[Form], namespace: str) -> Iterator[Symbol]:
    name = parts[0].first_word
    fields = next((part.parts for part in parts[1:] if part.bracket), [])
    constructor = name if head == "struct" else f"make-{name}"
    return _procedures(name, constructor, [field.first_word for field in fields], namespace)


def _procedures(name: str, constructor: str, fields: list[str], namespace: str) -> Iterator[Symbol]:
    yield Symbol(namespace, constructor, "procedure", f"({' '.join([constructor, *fields])})")
    for procedure in f"{name}?", *(f"{name}-{field}" for field in fields):
        yield Symbol(namespace, procedure, "procedure", f"({procedure} {name})")
