"""This module reads the definitions in Common Lisp code. Names are stored in lower case."""

import os
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import ClassVar

from ..definitions import WrittenName
from ..symbol import ALIAS, EXPORT, LOAD, REEXPORT, REGISTRY, REQUIRE, SYSTEM, USE, Symbol
from .definitions import Form, LispDefinitions, first_string, signature

_FUNCTIONS = {
    "defun": "function", "defgeneric": "function", "defmethod": "method", "defmacro": "macro",
}  # fmt: skip
_OTHERS = {
    "defvar": "variable", "defparameter": "variable", "defconstant": "constant", "deftype": "type",
    "defstruct": "structure", "defclass": "class", "define-condition": "condition",
}  # fmt: skip
_LOADING_SYSTEMS = ("quickload", "load-system", "load-systems", "require-system", "test-system")
_USING = (":use", ":mix", ":reexport", ":use-reexport", ":mix-reexport")


class CommonLispDefinitions(LispDefinitions):
    """This reader finds Common Lisp's `def` forms, packages, exports and loaded files."""

    separator = ":"
    namespace_kind = "package"
    extensions = (".lisp", ".lsp", ".cl")
    ignores_case = True
    wrappers = ("progn", "eval-when", "locally", "let", "let*", "flet", "labels", "load")
    first_namespace = ("cl-user", "common-lisp-user")
    ranks: ClassVar = {
        "function": 2, "macro": 2, "special form": 2, "method": 1, "definition": -1, "symbol": -2,
    }  # fmt: skip

    def __init__(self) -> None:
        super().__init__()
        self._nicknames: dict[str, str] = {}

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        """Return the new fact about a name. Only a new function or macro drops the old doc."""
        is_function = learnt.kind in ("function", "macro")
        return learnt if is_function else learnt._replace(doc=learnt.doc or known.doc)

    def stored_as(self, namespace: str) -> str:
        return super().stored_as(self._nicknames.get(namespace, namespace))

    def reference(self, word: str) -> WrittenName:
        """Split `word`, in lower case, into its package and its name. A keyword has no package.

        In `package::name` the qualifier keeps one colon, which shows that names that are not
        exported are wanted too.
        """
        word = word.lower()
        return WrittenName(None, word) if word.startswith(":") else super().reference(word)

    def namespace_entered(self, head: str, parts: list[Form]) -> str | None:
        return designated(parts[0]) if head == "in-package" else None

    def facts_of(self, head: str, parts: list[Form], namespace: str) -> Iterator[Symbol]:
        if head in ("use-package", "export"):
            package = self.stored_as(designated(parts[1])) if parts[1:] else namespace
            for name in _all_designated(parts[0]):
                is_export = head == "export"
                yield Symbol(package, name, EXPORT) if is_export else Symbol(name, package, USE)
        elif head in ("defpackage", "define-package", "make-package"):
            yield from self._package(designated(parts[0]), parts[1:])
        elif head.startswith("def"):
            qualifier, name, _ = self.reference(parts[0].first_word)
            package = self.stored_as(qualifier.rstrip(":")) if qualifier else namespace
            yield from _definitions(head, name, parts, package)
        else:
            yield from _loaded(head, parts)

    def _package(self, package: str, options: list[Form]) -> Iterator[Symbol]:
        """Yield the names, exports and imports that the definition of `package` gives it."""
        yield Symbol(package, package, ALIAS)
        yield Symbol(package, "", EXPORT)
        for option in options:
            keyword = option.first_word.lower()
            names = list(filter(None, map(designated, option.parts[1:])))
            if keyword == ":export":
                yield from (Symbol(package, name, EXPORT) for name in names)
            elif keyword == ":nicknames":
                self._nicknames |= dict.fromkeys(names, package)
                yield from (Symbol(package, name, ALIAS) for name in names)
            elif keyword == ":local-nicknames":
                for nickname, actual in (p.parts for p in option.parts if len(p.parts) == 2):
                    yield Symbol(self.stored_as(designated(actual)), designated(nickname), ALIAS)
            elif keyword in _USING:
                yield from (Symbol(name, package, USE) for name in names)
                if "reexport" in keyword:
                    yield from (Symbol(name, package, REEXPORT) for name in names)
            elif keyword in (":import-from", ":shadowing-import-from"):
                yield from (Symbol(name, package, USE) for name in names[:1])


def designated(form: Form) -> str:
    """Return the lower-case name that a designator such as "FOO", :foo or #:foo stands for."""
    return (form.string or form.word.rpartition(":")[2]).lower()


def _all_designated(form: Form) -> list[str]:
    """Return the names in a designator, or in a list of them that is quoted or made by `list`."""
    is_call = form.text.startswith("(")
    if is_call and form.first_word.lower() != "list":
        return []
    return list(filter(None, map(designated, form.parts[is_call:] or [form])))


def _loaded(head: str, parts: list[Form]) -> Iterator[Symbol]:
    """Yield the files and systems that a form loads, and the folders that it tells ASDF about."""
    path = first_string(parts[:2])
    if head in ("load", "load-asd") and path.endswith(".asd"):
        yield Symbol("", os.path.dirname(path), REGISTRY)
    elif head in ("load", "compile-file") and path:
        yield Symbol("", re.sub(r"\.(fasl|fas)$", "", path), LOAD)
    elif head in ("push", "pushnew") and any("*central-registry*" in p.word.lower() for p in parts):
        yield Symbol("", path or first_string(parts[0].parts), REGISTRY)
    elif head in ("require", "make"):
        yield from (Symbol("", name, REQUIRE) for name in _all_designated(parts[0]))
    elif head in (*_LOADING_SYSTEMS, "operate", "oos"):
        named = parts[1:2] if head in ("operate", "oos") else parts[:1]
        for form in parts if head == "load-systems" else named:
            # A name that is computed is reported as it stands, as a system that cannot be found.
            yield from (Symbol("", name, SYSTEM) for name in _all_designated(form) or [form.text])


def _definitions(head: str, name: str, parts: list[Form], package: str) -> Iterator[Symbol]:
    """Yield what a form whose head starts with `def` defines. `name` is that of its first part."""
    rest = parts[1:]
    if head in _FUNCTIONS and parts[0].word:
        at = next((n for n, part in enumerate(rest) if part.bracket), len(rest))
        # A string that comes last is the return value, not a docstring.
        before_body = rest[at + 1 : -1][:2]
        doc = first_string([*before_body, *_option(rest, ":documentation")])
        usage = "".join(signature(name, part).lower() for part in rest[at : at + 1])
        yield Symbol(package, name, _FUNCTIONS[head], usage, doc)
    elif head not in _FUNCTIONS and not name.startswith(":"):
        before_doc = 0 if head == "defstruct" else 1
        doc = first_string(rest[before_doc:]) or first_string(_option(rest, ":documentation"))
        yield Symbol(package, name, _OTHERS.get(head, "definition"), "", doc)
        if head == "defstruct":
            yield from _of_structure(name, parts[0].parts, rest, package)
        elif head in ("defclass", "define-condition") and len(rest) > 1:
            yield from _accessors(name, rest[1].parts, package)


def _option(options: list[Form], keyword: str) -> list[Form]:
    """Return the rest of the first list in `options` that starts with `keyword`, or []."""
    return next((each.parts[1:] for each in options if each.first_word.lower() == keyword), [])


def _of_structure(
    name: str, options: list[Form], rest: list[Form], namespace: str
) -> Iterator[Symbol]:
    """Yield the constructor, predicate, copier and accessors that a `defstruct` defines."""
    slots = [slot.first_word.lower() for slot in rest if slot.first_word]
    prefix = "".join(map(designated, _option(options, ":conc-name"))) or f"{name}-"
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
                yield Symbol(namespace, value, "method", f"({value} {name})")
