"""This module reads the definitions in Common Lisp code. Names are stored in lower case."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..definitions import WrittenName
from ..symbol import ALIAS, EXPORT, LOAD, USE, Symbol
from .definitions import Form, LispDefinitions, first_string, signature

_FUNCTIONS = {
    "defun": "function", "defgeneric": "function", "defmethod": "function", "defmacro": "macro",
}  # fmt: skip
_OTHERS = {
    "defvar": "variable", "defparameter": "variable", "defconstant": "constant", "deftype": "type",
    "defstruct": "structure", "defclass": "class", "define-condition": "condition",
}  # fmt: skip


class CommonLispDefinitions(LispDefinitions):
    """This reader finds Common Lisp's `def` forms, packages, exports and loaded files."""

    separator = ":"
    namespace_kind = "package"
    extensions = (".lisp", ".lsp", ".cl")
    ignores_case = True
    wrappers = ("progn", "eval-when", "locally", "let", "let*", "flet", "labels", "load")

    def reference(self, word: str) -> WrittenName:
        """Split `word`, in lower case, into its package and its name. A keyword has no package.

        In `package::name` the qualifier keeps one colon, which shows that names that are not
        exported are wanted too.
        """
        word = word.lower()
        return WrittenName(None, word) if word.startswith(":") else super().reference(word)

    def namespace_entered(self, head: str, parts: list[Form]) -> str | None:
        if head != "in-package":
            return None
        package = _designated(parts[0])
        return "" if package in ("cl-user", "common-lisp-user") else package

    def facts_of(self, head: str, parts: list[Form], namespace: str) -> Iterator[Symbol]:
        name = parts[0].first_word.lower()
        rest = parts[1:]
        if head in ("load", "compile-file") and (path := first_string(parts[:2])):
            yield Symbol("", re.sub(r"\.(fasl|fas)$", "", path), LOAD)
        elif head == "use-package" and not namespace:
            yield Symbol(_designated(parts[0]), "", USE)
        elif head == "export":
            yield from (
                Symbol(namespace, _designated(p), EXPORT) for p in parts[0].parts or parts[:1]
            )
        elif head == "defpackage":
            package = _designated(parts[0])
            yield Symbol(package, package, ALIAS)
            exports = (
                p for each in rest if each.first_word.lower() == ":export" for p in each.parts
            )
            yield from (Symbol(package, text, EXPORT) for text in ("", *map(_designated, exports)))
            for nickname in _option(rest, ":nicknames"):
                yield Symbol(package, _designated(nickname), ALIAS)
        elif head in _FUNCTIONS and parts[0].word:
            at = next((n for n, part in enumerate(rest) if part.bracket), len(rest))
            # A string that comes last is the return value, not a docstring.
            before_body = rest[at + 1 : -1][:2]
            doc = first_string([*before_body, *_option(rest, ":documentation")])
            usage = "".join(signature(name, part).lower() for part in rest[at : at + 1])
            yield Symbol(namespace, name, _FUNCTIONS[head], usage, doc)
        elif head.startswith("def") and head not in _FUNCTIONS:
            before_doc = 0 if head == "defstruct" else 1
            doc = first_string(rest[before_doc:]) or first_string(_option(rest, ":documentation"))
            yield Symbol(namespace, name, _OTHERS.get(head, "definition"), "", doc)
            if head == "defstruct":
                yield from _of_structure(name, parts[0].parts, rest, namespace)
            elif head in ("defclass", "define-condition") and len(rest) > 1:
                yield from _accessors(name, rest[1].parts, namespace)


def _designated(form: Form) -> str:
    """Return the lower-case name that a designator such as "FOO", :foo or #:foo stands for."""
    return (form.string or form.word.lstrip("#:")).lower()


def _option(options: list[Form], keyword: str) -> list[Form]:
    """Return the rest of the first list in `options` that starts with `keyword`, or []."""
    return next((each.parts[1:] for each in options if each.first_word.lower() == keyword), [])


def _of_structure(
    name: str, options: list[Form], rest: list[Form], namespace: str
) -> Iterator[Symbol]:
    """Yield the constructor, predicate, copier and accessors that a `defstruct` defines."""
    slots = [slot.first_word.lower() for slot in rest if slot.first_word]
    prefix = "".join(map(_designated, _option(options, ":conc-name"))) or f"{name}-"
    prefix = "" if prefix == "nil" else prefix
    make = f"make-{name}"
    yield Symbol(namespace, make, "function", f"({make} &key {' '.join(slots)})")
    for function in f"{name}-p", f"copy-{name}", *(prefix + slot for slot in slots):
        yield Symbol(namespace, function, "function", f"({function} {name})")


def _accessors(name: str, slots: list[Form], namespace: str) -> Iterator[Symbol]:
    """Yield the accessor and reader functions that the slots of the class `name` define."""
    for slot in slots:
        for option, value in pairwise(part.word.lower() for part in slot.parts):
            if option in (":accessor", ":reader"):
                yield Symbol(namespace, value, "function", f"({value} {name})")
