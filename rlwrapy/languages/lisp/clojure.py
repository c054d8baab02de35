"""This module reads the definitions in Clojure code."""

from collections.abc import Iterator
from itertools import pairwise
from typing import ClassVar

from ..symbol import ALIAS, LOAD, NOTE, USE, Symbol
from .definitions import Form, LispDefinitions, first_string, signature

_FUNCTIONS = {"defn": "function", "defn-": "function", "defmacro": "macro"}
_OTHERS = {
    "def": "variable", "defmulti": "multimethod", "defprotocol": "protocol", "defrecord": "type",
    "deftype": "type",
}  # fmt: skip


class ClojureDefinitions(LispDefinitions):
    """This reader finds Clojure's `def` forms, namespaces and required libraries."""

    letter = r"[^\s()\[\]{}'\"`,;@#^~\\]"
    separator = "/"
    namespace_kind = "namespace"
    extensions = (".clj", ".cljc")
    wrappers = ("do", "let")
    first_namespace = ("user",)
    ranks: ClassVar = {"type": -1, "definition": -2}

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        """Return the new fact about a name. A method only gives its multimethod a signature."""
        if learnt.kind == NOTE:
            return known._replace(signatures=known.signatures or learnt.signatures)
        return learnt

    def namespace_entered(self, head: str, parts: list[Form]) -> str | None:
        return parts[0].word if head in ("ns", "in-ns") else None

    def facts_of(self, head: str, parts: list[Form], namespace: str) -> Iterator[Symbol]:
        name = parts[0].word
        rest = parts[1:]
        if head == "load-file":
            yield Symbol("", parts[0].string, LOAD)
        elif head in ("require", "use"):
            yield from _required(parts, namespace, is_used=head == "use")
        elif head == "alias" and rest:
            yield Symbol(rest[0].word, name, ALIAS)
        elif head == "refer":
            yield Symbol(name, namespace, USE)
        elif head in ("ns", "in-ns"):
            yield Symbol(name, name, ALIAS)
            for clause in rest:
                if clause.first_word in (":require", ":use"):
                    yield from _required(clause.parts[1:], namespace, clause.first_word == ":use")
        elif head in _FUNCTIONS:
            yield _function(name, rest, _FUNCTIONS[head], namespace)
        elif head == "defmethod":
            yield _function(name, rest[1:], NOTE, namespace)
        elif head.startswith("def") and not name.startswith(":"):
            doc = first_string((rest if head == "defprotocol" else rest[:-1])[:1])
            yield Symbol(namespace, name, _OTHERS.get(head, "definition"), "", doc)
            if head in ("defrecord", "deftype") and rest:
                yield Symbol(namespace, f"->{name}", "function", signature(f"->{name}", rest[0]))
                yield Symbol(namespace, f"map->{name}", "function", f"(map->{name} m)")
            elif head == "defprotocol":
                yield from (_of_protocol(each, namespace) for each in rest if each.bracket)


def _of_protocol(method: Form, namespace: str) -> Symbol:
    """Return the symbol for a protocol's method, which has a vector for each arity, then a doc."""
    name = method.first_word
    signatures = "\n".join(signature(name, part) for part in method.parts if part.bracket == "[")
    return Symbol(namespace, name, "function", signatures, first_string(method.parts))


def _function(name: str, rest: list[Form], kind: str, namespace: str) -> Symbol:
    """Return the symbol for a function or a macro, given the forms after its name.

    Those hold either one vector of parameters or a list for each arity.
    """
    vectors = [part for part in rest if part.bracket == "["][:1]
    vectors = vectors or [p.parts[0] for p in rest if p.bracket == "(" and p.parts]
    signatures = "\n".join(signature(name, vector) for vector in vectors)
    return Symbol(namespace, name, kind, signatures, first_string(rest[:1]))


def _required(libraries: list[Form], user: str, is_used: bool) -> Iterator[Symbol]:
    """Yield the files, aliases and imports that a `require` or `use` in `user` implies."""
    for library in libraries:
        if (namespace := library.first_word).startswith(":"):
            continue
        path = namespace.replace(".", "/").replace("-", "_")
        yield from (Symbol("", each, LOAD) for each in (path, f"src/{path}"))
        yield Symbol(namespace, namespace, ALIAS)
        options = {a.word: b.word for a, b in pairwise(library.parts)}
        if ":as" in options:
            yield Symbol(namespace, options[":as"], ALIAS)
        if is_used or ":refer" in options:
            yield Symbol(namespace, user, USE)
