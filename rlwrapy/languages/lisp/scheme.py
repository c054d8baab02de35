"""This module reads the definitions in Scheme code, including Guile's and Racket's forms."""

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
    """This reader finds Scheme's `define` forms, records, imports and loaded files."""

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
        """Yield the procedures in `text`, Guile's documentation of those that are written in C."""
        for name, usage, doc in re.findall(_DOCUMENTED, text):
            usage = usage.replace("[", "#:optional ", 1).replace("[", "").replace("]", "")
            doc = textwrap.dedent(re.sub(r"(?m)^ ?--? .*\n", "", doc)).strip()
            yield Symbol(namespace, name, NOTE, f"({one_line(usage)})", doc)


def _imported(modules: list[Form]) -> Iterator[Symbol]:
    """Yield a USE fact for each imported module, and a LOAD fact for its file."""
    for module in modules:
        # A module with options, such as #:select, is wrapped in another list.
        while module.parts and module.parts[0].bracket:
            module = module.parts[0]
        yield Symbol(one_line(module.text), "", USE)
        if path := "/".join(part.word for part in module.parts):
            yield Symbol("", path, LOAD)


def _definition(head: str, target: Form, rest: list[Form], namespace: str) -> Symbol:
    """Return the symbol that a `define` form defines. `target` is the form after `head`."""
    kind = "macro" if head in _MACROS else "procedure"
    # A curried definition has its name in a nested list.
    while target.parts and target.parts[0].bracket:
        target = target.parts[0]
    if target.bracket:
        usage = one_line(f"({' '.join(part.text for part in target.parts)})")
        return Symbol(namespace, target.first_word, kind, usage, first_string(rest[:-1][:1]))
    value = rest[0].parts if rest else []
    if len(value) > 1 and value[0].word in ("lambda", "lambda*", "λ"):
        usage = signature(target.word, value[1])
        return Symbol(namespace, target.word, kind, usage, first_string(value[2:-1][:1]))
    return Symbol(namespace, target.word, "macro" if head in _MACROS else "variable")


def _of_record(parts: list[Form], namespace: str) -> Iterator[Symbol]:
    """Yield the procedures that a `define-record-type` defines, in SRFI 9 or R6RS style."""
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
    """Yield the procedures that Racket's `struct` or `define-struct` defines."""
    name = parts[0].first_word
    fields = next((part.parts for part in parts[1:] if part.bracket), [])
    constructor = name if head == "struct" else f"make-{name}"
    return _procedures(name, constructor, [field.first_word for field in fields], namespace)


def _procedures(name: str, constructor: str, fields: list[str], namespace: str) -> Iterator[Symbol]:
    """Yield the constructor, predicate and field accessors of the record type `name`."""
    yield Symbol(namespace, constructor, "procedure", f"({' '.join([constructor, *fields])})")
    for procedure in f"{name}?", *(f"{name}-{field}" for field in fields):
        yield Symbol(namespace, procedure, "procedure", f"({procedure} {name})")
