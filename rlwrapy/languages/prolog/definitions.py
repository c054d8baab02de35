"""This module reads the predicates that Prolog code defines, and the calls that it makes.

Predicates that share a name are one symbol, which has a signature for each arity.
"""

import re
import textwrap
from collections.abc import Iterator
from itertools import chain, pairwise

from ..calls import CallSite, Span, bracketed_calls, bracketed_parameters
from ..definitions import DefinitionReader, forms, one_line, unquoted
from ..expressions import Expression
from ..source import Source
from ..symbol import LOAD, NOTE, Symbol

_LOADING = ("consult", "ensure_loaded", "use_module", "load_files", "include", "reexport")
_ASSERTING = ("assert", "asserta", "assertz")
# Only the first module header is tried: if it has no end, no later one has.
_MODULE = r"(?ms)(?>.*?^:- *module\(\s*(\w+)\s*,)(.*?)\)\.$"
_REEXPORT = r"(?m)^:- *reexport\(.*(?:\n[ \t].*)*"
_INDICATOR = r"\b([a-z]\w*)/(\d\d?)\b"
_EXPORT = r"\b([a-z]\w*)\s*(//?)\s*(\d\d?)\b"
_LIBRARY = r"\blibrary\(\s*([\w/]*)\Z"
_MAX_LOOKBACK = 200
# The last alternative skips a functor, so that it is not tried again from each of its letters.
_FILE = r"""('[^']*'|"[^"]*"|[\w/]+\b(?![(\w]))|[\w/]+"""
_COMMENT = r"(?m)((?:^%[!%][ \t].*\n)+)((?:^%(?![!%][ \t]).*\n)*)"
_UNNAMED = r"^\w+\([_, ]*\)$"
_MODE = r"(?m)^%[!%]\s+(([a-z]\w*)(?:\(.*\))?)(?://)?(?:\s+is\b.*|\s*\.?)$"

Parts = list[Expression]


class PrologDefinitions(DefinitionReader):
    """This reader finds Prolog's predicates, their PlDoc comments and the files that are loaded."""

    letter = r"[\w:]"
    separator = ":"
    folder_suffix = "/"
    extensions = (".pl", ".pro", ".prolog")

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        header = re.match(_MODULE, source.text) if is_file else None
        facts = _facts(source, is_file)
        if header is None:
            return facts
        reexported = (
            file
            for clause in re.findall(_REEXPORT, source.text)
            for file in _facts(Source(source.language, clause), is_file)
        )
        declared = (_declared(name, arity) for name, _, arity in _exports(header))
        return chain(reexported, _in_module(chain(declared, facts), header))

    def documented(self, text: str, namespace: str) -> Iterator[Symbol]:
        header = re.match(_MODULE, text)
        return _in_module(_comments(text), header) if header else _comments(text)

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        """Merge two facts about a predicate, keeping all its documentation and arities.

        For each arity, a signature from a comment is preferred because it names the parameters
        best. Failing that, the first that has more than underscores is kept.
        """
        first, second = (learnt, known) if learnt.kind == NOTE else (known, learnt)
        by_arity: dict[int, str] = {}
        signatures = (*first.signatures.splitlines(), *second.signatures.splitlines())
        for signature in sorted(signatures, key=lambda each: bool(re.search(_UNNAMED, each))):
            by_arity.setdefault(len(bracketed_parameters(signature)), signature)
        doc = known.doc if learnt.doc in known.doc else f"{known.doc}\n\n{learnt.doc}".strip()
        return learnt._replace(
            signatures="\n".join(s for _, s in sorted(by_arity.items())), doc=doc
        )

    def library_before(self, source: Source, point: int) -> str | None:
        found = re.compile(_LIBRARY).search(source.text, max(point - _MAX_LOOKBACK, 0), point)
        return found[1] if found else None

    def calls(self, source: Source, point: int) -> Iterator[CallSite]:
        return bracketed_calls(source, point, qualifier=r"\b\w+:")

    def parameter(self, signature: str, call: CallSite) -> Span | None:
        spans = bracketed_parameters(signature)
        return spans[len(call.arguments) - 1] if len(call.arguments) <= len(spans) else None


def _facts(source: Source, is_file: bool) -> Iterator[Symbol]:
    """Yield what `source` defines, loads and documents.

    A clause in a file defines a predicate, whereas one that is typed at the prompt is a query.
    """
    text = source.text
    for clause in _clauses(forms(source)):
        if clause[0].head.text in (":-", "?-"):
            yield from _of_goals(text, clause[1:])
        elif is_file:
            yield from _predicate(text, clause)
        else:
            yield from _of_goals(text, clause)
    yield from _comments(text)


def _in_module(facts: Iterator[Symbol], header: re.Match[str]) -> Iterator[Symbol]:
    """Yield each name in the module that has this `header`, and its exported arities outside it."""
    exports = set()
    for name, slashes, arity in _exports(header):
        exports.add((name, int(arity)))
        if slashes == "//":  # A grammar rule may be written as a clause with two more arguments.
            exports.add((name, int(arity) + 2))
    for fact in facts:
        if fact.kind != LOAD:
            yield fact._replace(namespace=header[1])
            if (fact.text, len(bracketed_parameters(fact.signatures))) in exports:
                yield fact


def _exports(header: re.Match[str]) -> list[tuple[str, str, str]]:
    """Return the name, the one or two slashes and the arity of each export in a module's header."""
    return re.findall(_EXPORT, re.sub("%.*", "", header[2]))


def _declared(name: str, arity: str) -> Symbol:
    """Return a predicate of which only the name and the arity are known."""
    parameters = ", ".join("_" * int(arity))
    return Symbol("", name, "predicate", f"{name}({parameters})" if parameters else name)


def _clauses(parts: Parts) -> Iterator[Parts]:
    """Split top-level expressions into clauses at each full stop."""
    start = 0
    for index, part in enumerate(parts):
        if part.head.text == ".":
            if index > start:
                yield parts[start:index]
            start = index + 1
    if parts[start:]:
        yield parts[start:]


def _predicate(text: str, clause: Parts) -> Iterator[Symbol]:
    """Yield the predicate that `clause` defines, if any, with its head as the signature."""
    if clause and clause[0].head.text == "(":
        clause = clause[0].inside
    if clause and clause[0].head.text[0].islower():
        name = clause[0]
        end = clause[0].end
        if len(clause) > 1 and clause[1].head.text == "(" and clause[1].start == end:
            end = clause[1].end
        yield Symbol("", name.head.text, "predicate", one_line(text[name.start : end]))


def _of_goals(text: str, goals: Parts) -> Iterator[Symbol]:
    """Yield the files that `goals` load, and the predicates that they assert or declare dynamic."""
    if goals and goals[0].head.text == "[":
        yield from _files(text, goals[0].inside)
    for goal, arguments in pairwise(goals):
        if goal.head.text in _LOADING:
            inside = arguments.inside
            is_list = bool(inside) and inside[0].head.text == "["
            yield from _files(text, inside[0].inside if is_list else inside)
        elif goal.head.text in _ASSERTING:
            yield from _predicate(text, arguments.inside)
        elif goal.head.text == "dynamic":
            for name, arity in re.findall(_INDICATOR, text[goal.end : goals[-1].end]):
                yield _declared(name, arity)


def _files(text: str, parts: Parts) -> Iterator[Symbol]:
    """Yield a LOAD fact for each file that is named in `parts`."""
    listed = text[parts[0].start : parts[-1].end] if parts else ""
    for file in filter(None, re.findall(_FILE, listed)):
        yield Symbol("", unquoted(file) if file[0] in "'\"" else file, LOAD)


def _comments(text: str) -> Iterator[Symbol]:
    """Yield the signatures and documentation that the PlDoc comments in `text` give."""
    for modes, body in re.findall(_COMMENT, text):
        doc = textwrap.dedent(re.sub(r"(?m)^%", " ", body).expandtabs()).strip()
        for signature, name in re.findall(_MODE, modes):
            yield Symbol("", name, NOTE, signature, f"{signature}\n{doc}" if doc else "")
