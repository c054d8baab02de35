"""This module reads the definitions in Scheme code, including Guile's and Racket's forms."""

import re
import textwrap
from collections.abc import Iterator
from itertools import pairwise
from typing import ClassVar

from ..definitions import WrittenName, one_line
from ..source import Source
from ..symbol import EXPORT, LOAD, NOTE, USE, Symbol
from .definitions import Form, LispDefinitions, first_string, signature, top_forms

_LOADING = ("load", "primitive-load", "include", "require", "enter!")
_DOCUMENTED = r"\f(\S+)\s+--? Scheme Procedure: ([^\n\f]*)\n([^\f]*)"
_MACROS = ("define-syntax", "define-syntax-rule", "define-macro")
# These forms add to a procedure or declare it, and do not replace it.
_ADDITIONS = {
    "define-method": "method", "define-generic": "generic", "define-accessor": "generic",
    "define-compiler-syntax": "definition", "define-record-printer": "definition",
    "define-specialization": "definition", "define-type": "definition",
}  # fmt: skip
_EXPORTING = ("export", "export-syntax", "re-export", "re-export-syntax", "replace")
# These are the comma commands of Guile, CHICKEN and Racket that load a file, with abbreviations.
_LOADING_COMMANDS = ("load", "l", "ln", "ld", "require", "req", "r", "enter", "en")
# Guile writes (@ (module) name) for a name in another module, or @@ if it is not exported.
_IN_MODULE = r"\((@@?)\s+(\([^()]*\))\s+([^\s()]*)\)?\Z"
_MAX_LOOKBACK = 200
# These match the start of a form, up to the bracket of a module's name in it. A form of the first
# kind only wraps the name, as in (only (a b) c) and ((a b) #:select (c)).
_AROUND_MODULE = r"[(\[]\s*(?:(?:only|except|prefix|rename)\s+)?"
_BEFORE_MODULE = r"""(?sx)
    \( (?:use-modules|import) \s.* | \( @@? \s+ | \( define-module \s.* :(?:use-module|autoload) \s+
    | \s* ,(?:use|import) \s.* | \s* ,(?:module|m|reload|re|in) \s+
"""


class SchemeDefinitions(LispDefinitions):
    """This reader finds Scheme's `define` forms, records, imports and loaded files."""

    letter = r"[^\s()\[\]{}'\"`,;|@]"
    extensions = (".scm", ".ss", ".rkt")
    wrappers = ("begin", "eval-when", "library", "define-library", "module")
    keyword_prefix = "#:"
    first_namespace = ("(guile-user)", "(#f)")  # CHICKEN leaves a module with `,m #f`.
    ranks: ClassVar = {"method": -1, "generic": -2, "definition": -3}

    def __init__(self) -> None:
        super().__init__()
        self._prefixes: dict[str, str] = {}  # This maps each prefix of an import to its module.

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        """Return the new fact about a name. A further method keeps the documentation."""
        return learnt._replace(doc=learnt.doc or known.doc) if learnt.kind == "method" else learnt

    def reference(self, word: str) -> WrittenName:
        """Split `word`, which may be an `@` form or have an import's prefix, from its module.

        For `@@` the qualifier ends in a colon, which shows that all the module's names are wanted.
        """
        if found := re.match(_IN_MODULE, word):
            return WrittenName(one_line(found[2]) + (":" if found[1] == "@@" else ""), found[3])
        for prefix, module in self._prefixes.copy().items():
            if word.startswith(prefix):
                return WrittenName(module, word.removeprefix(prefix))
        return WrittenName(None, word)

    def reference_before(self, source: Source, point: int) -> WrittenName | None:
        before = source.text[max(point - _MAX_LOOKBACK, 0) : point]
        if re.fullmatch(r"\s*,[\w-]*", before):
            return None  # The word lists have the comma commands.
        found = None if before.endswith(")") else re.search(_IN_MODULE, before)
        return self.reference(found[0]) if found else super().reference_before(source, point)

    def library_before(self, source: Source, point: int) -> str | None:
        starts = [0, *(frame.opener.start for frame in source.state_at(point).frames), point]
        *outer, name = (source.text[start:end] for start, end in pairwise(starts))
        while outer and re.fullmatch(_AROUND_MODULE, outer[-1]):
            outer.pop()
        if outer and re.fullmatch(_BEFORE_MODULE, outer[-1]) and re.fullmatch(r"\([-\w\s]*", name):
            return re.sub(r"\s+", "/", name[1:].lstrip())
        return None

    def is_name(self, form: Form) -> bool:
        is_in_module = form.text.endswith(")") and re.match(_IN_MODULE, form.text)
        return bool(form.word or is_in_module)

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        if is_file or not source.text.lstrip().startswith(","):
            return super().facts(source, is_file)
        return self._of_command(top_forms(source), self._current)

    def _of_command(self, found: list[Form], namespace: str) -> Iterator[Symbol]:
        """Yield the facts of a comma command, such as `,use`, that is run in `namespace`."""
        while len(found) > 2 and found[0].word == "in":
            namespace = self.stored_as(_module_name(found[1].parts))
            found = found[2:]
        command = found[0].word if found else ""
        arguments = found[1:]
        if command in ("use", "import"):
            yield from self._imported(arguments, namespace)
        elif command in ("module", "m", "reload", "re") and arguments:
            module = _module_name(arguments[0].parts or arguments)
            yield _file_of(module)
            if command in ("module", "m"):
                yield self.enter(module)
        elif command in ("reload", "re") and namespace:
            yield _file_of(namespace)
        elif command in _LOADING_COMMANDS:
            yield from (Symbol("", each.string or each.word, LOAD) for each in arguments)
        else:
            yield from self.facts_in(found, namespace, is_local=True)

    def namespace_entered(self, head: str, parts: list[Form]) -> str | None:
        return _module_name(parts[0].parts) if head == "define-module" else None

    def facts_of(self, head: str, parts: list[Form], namespace: str) -> Iterator[Symbol]:
        if head in _LOADING and parts[0].string:
            yield Symbol("", parts[0].string, LOAD)
        elif head in ("use-modules", "import"):
            yield from self._imported(parts, namespace)
        elif head == "define-module":
            for option, value in pairwise(parts):
                keyword = option.word.lstrip("#:")
                if keyword == "use-module":
                    yield from self._imported([value], namespace)
                elif keyword in _EXPORTING:
                    yield from _exported(value.parts, namespace)
        elif head in _EXPORTING and namespace:
            yield from _exported(parts, namespace)
        elif head == "define-record-type":
            yield from _of_record(parts, namespace)
        elif head in ("struct", "define-struct"):
            yield from _of_struct(head, parts, namespace)
        elif head == "define-values":
            yield from (Symbol(namespace, part.word, "variable") for part in parts[0].parts)
        elif re.match(r"define\b", head) and head != "define-library":
            yield (defined := _definition(head, parts[0], parts[1:], namespace))
            if head.endswith("-public") and namespace:
                yield Symbol(namespace, defined.text, EXPORT)

    def _imported(self, imports: list[Form], namespace: str) -> Iterator[Symbol]:
        """Yield the facts that each module is loaded, and that `namespace` uses it."""
        for form in imports:
            prefix = ""
            # The module may be wrapped, as in ((a b) #:prefix p:) or (prefix (a b) p:).
            while inner := next((part for part in form.parts[:2] if part.bracket), None):
                if {"prefix", "#:prefix"} & {part.word for part in form.parts}:
                    prefix = next((p.word for p in form.parts if p.word.endswith((":", "/"))), "")
                form = inner
            if not form.parts:
                continue
            module = _module_name(form.parts)
            yield _file_of(module)
            if prefix:
                self._prefixes[prefix] = module
            else:
                yield Symbol(module, namespace, USE)

    def documented(self, text: str, namespace: str) -> Iterator[Symbol]:
        """Yield the procedures in `text`, Guile's documentation of those that are written in C."""
        for name, usage, doc in re.findall(_DOCUMENTED, text):
            usage = usage.replace("[", "#:optional ", 1).replace("[", "").replace("]", "")
            doc = textwrap.dedent(re.sub(r"(?m)^ ?--? .*\n", "", doc)).strip()
            yield Symbol(namespace, name, NOTE, f"({one_line(usage)})", doc)


def _module_name(words: list[Form]) -> str:
    """Return the name of a module as Guile writes it, for which (srfi 1) is (srfi srfi-1)."""
    name = " ".join(part.word for part in words)
    return "(" + re.sub(r"^srfi :?(\d+).*", r"srfi srfi-\1", name) + ")"


def _file_of(module: str) -> Symbol:
    """Return the fact that the file which holds `module` is loaded."""
    return Symbol("", module.strip("()").replace(" ", "/"), LOAD)


def _exported(names: list[Form], namespace: str) -> Iterator[Symbol]:
    """Yield the facts that `namespace` exports `names`. A pair gives the exported name last."""
    return (Symbol(namespace, (name.parts or [name])[-1].word, EXPORT) for name in names)


def _definition(head: str, target: Form, rest: list[Form], namespace: str) -> Symbol:
    """Return the symbol that a `define` form defines. `target` is the form after `head`."""
    kind = _ADDITIONS.get(head, "macro" if head in _MACROS else "procedure")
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
    return Symbol(namespace, target.word, "variable" if kind == "procedure" else kind)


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
