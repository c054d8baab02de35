"""This module reads the declarations and calls of OCaml and Standard ML.

Declarations are found in source code, in interface files and in the REPL's output.
"""

import re
import textwrap
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import ClassVar

from ..calls import CallSite, Span, levels, spaced_call
from ..definitions import DefinitionReader, WrittenName, forms, one_line, unquoted
from ..expressions import Expression
from ..language import TokenKind
from ..source import Source
from ..symbol import ALIAS, LOAD, USE, Symbol
from .syntax import Ml as MlLanguage

_VALUES = ("let", "val", "fun", "external")
_MODULES = ("module", "structure")
_TYPES = ("type", "datatype")
_KEYWORDS = frozenset(
    """and andalso begin case do done downto else end fn for fun function handle if in let match mod
    of orelse raise rec struct then to try val when while with""".split()
)
_ANSWER = (
    r"(?m)^[#=\- ]*((?:val|external|module|structure|type|datatype|exception) .*(?:\n[ \t].*)*)"
)
# The last alternative skips any other path, so that it is not tried again from each dot.
_LOCAL_OPEN = r"\blet open!? +([\w.]+)|\b([A-Z][\w.]*)\.\(|\b[A-Z][\w.]*"
_COMMENT_OR_ATTRIBUTES = r"(?s)(?:(?<!\s)\s+)?\(\*.*?(?:\*\)\s*|\Z)|\[@@.*"
_ARROW_OR_BRACKET = r"->|[(\[{<]|[)\]}>]"
_MAX_DEPTH = 20
_MAX_LOOKBACK = 2000

Parts = list[Expression]


class MlDefinitions(DefinitionReader):
    """This is the base of the readers for OCaml and Standard ML, which declare names alike."""

    letter = r"[\w'.]"
    separator = "."
    extensions = (".ml", ".sml")
    starters: tuple[str, ...]  # These keywords start a declaration.
    ranks: ClassVar = {"field": -1, "type": -2}

    def __init__(self, language: MlLanguage) -> None:
        self._language = language

    def reference(self, word: str) -> WrittenName:
        qualifier, text, _ = super().reference(word.removeprefix("Stdlib."))
        is_record = qualifier is not None and not qualifier.rpartition(".")[2][:1].isupper()
        return WrittenName(None, text, "field") if is_record else WrittenName(qualifier, text)

    def reference_before(self, source: Source, point: int) -> WrittenName | None:
        start = self.word_around(source.text, point)[0]
        if source.text.endswith(("~", "?"), 0, start):
            return WrittenName(None, source.text[start:point], "keyword")
        return super().reference_before(source, point)

    def used_in(self, entry: str) -> list[str]:
        found = re.findall(_LOCAL_OPEN, entry[-_MAX_LOOKBACK:])
        return ["".join(each) for each in found if any(each)]

    def keywords(self, signature: str) -> list[str]:
        labels = (_label(signature[start:end]) for start, end in _parameters(signature))
        return list(filter(None, labels))

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        """Return the new fact about a name, with the known documentation if it has none itself.

        The REPL reports the type of a name, but only the source has its documentation.
        """
        return learnt._replace(doc=learnt.doc or known.doc)

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        parts = forms(source)
        for directive, path in pairwise(parts):
            if directive.head.text in ("use", "mod_use") and path.head.kind is TokenKind.STRING:
                file = unquoted(source.text[path.start : path.end])
                stem = file.rpartition("/")[2].partition(".")[0]
                module = stem[:1].upper() + stem[1:] if directive.head.text == "mod_use" else ""
                yield Symbol(module, file, LOAD)
        yield from self._declared(source.text, parts, "")

    def facts_in_output(self, text: str) -> Iterator[Symbol]:
        for answer in re.findall(_ANSWER, text):
            yield from self.documented(answer, "")

    def documented(self, text: str, namespace: str) -> Iterator[Symbol]:
        return self._declared(text, forms(Source(self._language, text)), namespace)

    def _declared(self, text: str, parts: Parts, namespace: str) -> Iterator[Symbol]:
        """Yield the symbols that the declarations in `parts` add to `namespace`."""
        keyword = ""
        for first, *rest in self._declarations(parts):
            keyword = keyword if first.head.text == "and" else first.head.text
            rest = [part for part in rest if part.head.text not in ("rec", "nonrec", "!")]
            if not rest:
                continue
            doc = _doc(text, first.start, rest[-1].end, is_before=keyword in ("let", "fun"))
            if keyword in _VALUES and not _is_local(rest):
                yield from _value(text, rest, namespace, doc)
            elif keyword in _TYPES:
                yield from _type(rest, namespace, doc)
            elif keyword == "exception":
                yield Symbol(namespace, rest[0].head.text, "exception", "", doc)
            elif keyword == "open" and not namespace:
                yield Symbol(_path(text, rest[0].start), "", USE)
            elif keyword in _MODULES and rest[0].head.text[0].isupper():
                yield from self._module(text, rest, namespace, doc)

    def _declarations(self, parts: Parts) -> Iterator[Parts]:
        """Split `parts` into declarations, each of which starts with its keyword."""
        declaration: Parts = []
        depth = 0
        last = ";;"
        blocks = self._language.blocks
        for part in parts:
            word = part.head.text
            if depth == 0 and (word in (";;", "#") or self._starts_declaration(word, last)):
                if declaration:
                    yield declaration
                declaration = []
            if word in blocks:
                depth += 1
            elif word in blocks.values():
                depth = max(depth - 1, 0)
            if declaration or word in self.starters:
                declaration.append(part)
            last = word
        if declaration:
            yield declaration

    def _starts_declaration(self, word: str, last: str) -> bool:
        """Return True if `word` starts a declaration when it follows the word `last`."""
        return word in self.starters and last not in ("module", "with", "let")

    def _module(self, text: str, rest: Parts, namespace: str, doc: str) -> Iterator[Symbol]:
        """Yield a declared module, then its members or the module that it is an alias for.

        `rest` is the declaration after its keyword.
        """
        name = rest[0].head.text
        words = [part.head.text for part in rest]
        path = f"{namespace}.{name}" if namespace else name
        yield Symbol(namespace, name, "module", "", doc)
        at = next((n for n, word in enumerate(words) if word in ("sig", "struct")), None)
        if at is not None and "functor" not in words[:at] and path.count(".") < _MAX_DEPTH:
            end = len(words) - words[::-1].index("end") - 1 if "end" in words else len(words)
            yield from self._declared(text, rest[at + 1 : end], path)
        elif words[1:2] == ["="] and words[2:3] not in ([], [name]) and "(" not in words:
            yield Symbol(_path(text, rest[2].start), path, ALIAS)

    def calls(self, source: Source, point: int) -> Iterator[CallSite]:
        text = source.text
        for _, _, parts in levels(source, point):
            if applied := list(takewhile(_is_argument, reversed(parts)))[::-1]:
                if _is_directive(source, applied[0].start):
                    continue
                texts = [text[applied[0].start : applied[0].end]]
                for before, part in pairwise(applied):
                    is_bracketed = "(" in (part.head.text, texts[-1][0])
                    touches = before.end == part.start and not is_bracketed
                    if touches or texts[-1].endswith((".", ":")):
                        texts[-1] += text[part.start : part.end]
                    else:
                        texts.append(text[part.start : part.end])
                yield spaced_call(texts, applied[-1], point)

    def parameter(self, signature: str, call: CallSite) -> Span | None:
        if not call.arguments:
            return None
        spans = _parameters(signature)
        labels = {_label(signature[start:end]): (start, end) for start, end in spans}
        if call.arguments[-1].startswith(("~", "?")):
            return labels.get(_label(call.arguments[-1]))
        plain = [(start, end) for start, end in spans if not _label(signature[start:end])]
        index = sum(not each.startswith(("~", "?")) for each in call.arguments) - 1
        return plain[index] if index < len(plain) else None


class OCamlDefinitions(MlDefinitions):
    """This reader finds the declarations and calls in OCaml code."""

    starters = tuple("let val external module type exception open and include class".split())

    def reference_before(self, source: Source, point: int) -> WrittenName | None:
        if _is_directive(source, self.word_around(source.text, point)[0]):
            return None  # The word lists have the directives.
        return super().reference_before(source, point)

    def _starts_declaration(self, word: str, last: str) -> bool:
        """Return True if `word` starts a declaration when it follows the word `last`.

        Where an expression is expected, `let` is part of that expression and starts none.
        """
        expects_expression = last != ";;" and (
            last in _KEYWORDS - {"end", "done"} or last[-1] in "=>;|&@"
        )
        return super()._starts_declaration(word, last) and not (
            word == "let" and expects_expression
        )


class StandardMlDefinitions(MlDefinitions):
    """This reader finds the declarations and calls in Standard ML code."""

    starters = tuple("val fun structure signature functor datatype type exception open and".split())


def _is_directive(source: Source, start: int) -> bool:
    """Return True if the word at `start` names a directive: it follows a # that starts a phrase."""
    return source.text.endswith("#", 0, start) and not source.state_at(start - 1).stage


def _is_local(rest: Parts) -> bool:
    """Return True if a binding is local, as in `let x = 1 in ...`. `rest` follows its keyword."""
    words = [part.head.text for part in rest]
    return words.count("in") > words.count("let") + words.count("local")


def _value(text: str, rest: Parts, namespace: str, doc: str) -> Iterator[Symbol]:
    """Yield the value or function that a declaration defines. `rest` follows its keyword."""
    name = rest[0].head.text
    words = [part.head.text for part in rest]
    if not name[0].isalpha() or name in ("open", "module", "exception"):
        return
    if words[1:2] == [":"] or (words[1:2] == ["="] and ":" in words):
        type_parts = _before_equals(rest[words.index(":") + 1 :])
        its_type = text[type_parts[0].start : type_parts[-1].end] if type_parts else ""
        its_type = re.sub(_COMMENT_OR_ATTRIBUTES, "", its_type)
        signature = f"{name} : {one_line(its_type)}"
        yield Symbol(namespace, name, "function" if "->" in its_type else "value", signature, doc)
        return
    parameters = _before_equals(rest)
    signature = one_line(text[rest[0].start : parameters[-1].end]) if len(parameters) > 1 else ""
    yield Symbol(namespace, name, "function" if signature else "value", signature, doc)


def _type(rest: Parts, namespace: str, doc: str) -> Iterator[Symbol]:
    """Yield a declared type, its constructors and its fields. `rest` follows the keyword."""
    heading = _before_equals(rest)
    if heading and heading[-1].head.text[0].isalpha():
        yield Symbol(namespace, heading[-1].head.text, "type", "", doc)
    for before, part in pairwise(rest):
        if before.head.text in ("=", "|") and part.head.text[0].isupper():
            yield Symbol(namespace, part.head.text, "constructor")
        for field, sign in pairwise(part.inside if part.head.text == "{" else ()):
            if sign.head.text == ":":
                yield Symbol(namespace, field.head.text, "field")


def _before_equals(parts: Parts) -> Parts:
    return list(takewhile(lambda part: part.head.text != "=", parts))


def _path(text: str, start: int) -> str:
    """Return the dotted module path, such as `Foo.Bar`, that begins at `start`."""
    return "".join(re.compile(r"[\w'.]*").findall(text, start, start + 200)[:1])


def _doc(text: str, start: int, end: int, is_before: bool) -> str:
    """Return the documentation comment of the declaration between `start` and `end`, or "".

    The comment comes before a definition (`is_before`), but after a declaration in an interface.
    """
    if is_before:
        before = text[max(start - 4000, 0) : start]
        found = re.search(r"(?s)\(\*\*?((?:(?!\(\*).)*)\*\)[ \t]*+\n?[ \t]*\Z", before)
    else:
        found = re.compile(r"(?s)[ \t]*+\n?[ \t]*\(\*\*(.*?)\*\)").match(text, end)
    first, _, rest = (found[1] if found else "").strip().partition("\n")
    return f"{first}\n{textwrap.dedent(rest)}".strip()


def _is_argument(part: Expression) -> bool:
    """Return True if `part` can belong to a function application, as function or argument."""
    word = part.head.text
    if part.head.kind is not TokenKind.WORD:
        return True
    is_name = bool(re.match(r"\w", word)) and word not in _KEYWORDS
    return is_name or word in (".", "~", "?", "!", ":")


def _parameters(signature: str) -> list[Span]:
    """Return the span of each parameter in `signature`.

    The spans cover types in `f : int -> int`, and names in a definition such as `f x y`.
    """
    if not re.match(r"\S+ : ", signature):
        return [found.span() for found in re.finditer(r"[~?]?\([^()]*\)|\S+", signature)][1:]
    spans = []
    depth = 0
    start = signature.index(" : ") + 3
    for found in re.finditer(_ARROW_OR_BRACKET, signature):
        if found[0] != "->":
            depth += 1 if found[0] in "([{<" else -1
        elif depth == 0:
            spans.append((start, found.start() - 1))
            start = found.end() + 1
    return spans


def _label(parameter: str) -> str:
    """Return the label of a labelled or optional parameter, or "" if it has none."""
    found = re.match(r"[~?]\(?(\w+)|(\w+):", parameter)
    return (found[1] or found[2]) if found else ""
