"""Prolog's predicates. Those of one name are one, with a signature for each arity."""

import re
import textwrap
from collections.abc import Iterator
from itertools import pairwise

from ..calls import CallSite, Span, bracketed_calls, bracketed_parameters
from ..definitions import DefinitionReader, forms, one_line, unquoted
from ..expressions import Expression
from ..source import Source
from ..symbol import LOAD, NOTE, Symbol

_LOADING = ("consult", "ensure_loaded", "use_module", "load_files", "include")
_ASSERTING = ("assert", "asserta", "assertz")
# Only the first header is tried: if that has no end, no later one has.
_MODULE = r"(?ms)(?>.*?^:- module\((\w+),)(.*?)\)\.$"
_INDICATOR = r"\b([a-z]\w*)/(\d\d?)\b"
# The last choice passes over a functor, so that it is not tried again from each letter.
_FILE = r"""('[^']*'|"[^"]*"|[\w/]+\b(?![(\w]))|[\w/]+"""
_COMMENT = r"(?m)((?:^%[!%] .*\n)+)((?:^%(?![!%] ).*\n)*)"
_MODE = r"(?m)^%[!%]\s+(([a-z]\w*)(?:\(.*\))?)(?:\s+is\b.*|\s*\.?)$"

Parts = list[Expression]


class PrologDefinitions(DefinitionReader):
    letter = r"[\w:]"
    separator = ":"
    extensions = (".pl", ".pro", ".prolog")

    def facts(self, source: Source, is_file: bool) -> Iterator[Symbol]:
        header = re.match(_MODULE, source.text) if is_file else None
        facts = _facts(source, is_file)
        return _exported(facts, header) if header else facts

    def documented(self, text: str, namespace: str) -> Iterator[Symbol]:
        header = re.match(_MODULE, text)
        return _exported(_comments(text), header) if header else _comments(text)

    def combine(self, known: Symbol, learnt: Symbol) -> Symbol:
        """A comment names the parameters best, and failing that the first clause."""
        first, second = (learnt, known) if learnt.kind == NOTE else (known, learnt)
        by_arity: dict[int, str] = {}
        for signature in (*first.signatures.splitlines(), *second.signatures.splitlines()):
            by_arity.setdefault(len(bracketed_parameters(signature)), signature)
        doc = known.doc if learnt.doc in known.doc else f"{known.doc}\n\n{learnt.doc}".strip()
        return learnt._replace(
            signatures="\n".join(s for _, s in sorted(by_arity.items())), doc=doc
        )

    def calls(self, source: Source, point: int) -> Iterator[CallSite]:
        return bracketed_calls(source, point)

    def parameter(self, signature: str, call: CallSite) -> Span | None:
        spans = bracketed_parameters(signature)
        return spans[len(call.arguments) - 1] if len(call.arguments) <= len(spans) else None


def _facts(source: Source, is_file: bool) -> Iterator[Symbol]:
    text = source.text
    for clause in _clauses(forms(source)):
        if clause[0].head.text in (":-", "?-"):
            yield from _of_goals(text, clause[1:])
        elif is_file:
            yield from _predicate(text, clause)
        else:
            yield from _of_goals(text, clause)
    yield from _comments(text)


def _exported(facts: Iterator[Symbol], header: re.Match[str]) -> Iterator[Symbol]:
    exports = set(re.findall(r"\b(\w+)/", header[2]))
    for name in facts:
        if name.kind != LOAD and name.text in exports:
            yield from (name, name._replace(namespace=header[1]))


def _clauses(parts: Parts) -> Iterator[Parts]:
    start = 0
    for index, part in enumerate(parts):
        if part.head.text == ".":
            if index > start:
                yield parts[start:index]
            start = index + 1
    if parts[start:]:
        yield parts[start:]


def _predicate(text: str, clause: Parts) -> Iterator[Symbol]:
    if clause and clause[0].head.text == "(":
        clause = clause[0].inside
    if clause and clause[0].head.text[0].islower():
        name, end = clause[0], clause[0].end
        if len(clause) > 1 and clause[1].head.text == "(" and clause[1].start == end:
            end = clause[1].end
        yield Symbol("", name.head.text, "predicate", one_line(text[name.start : end]))


def _of_goals(text: str, goals: Parts) -> Iterator[Symbol]:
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
                yield Symbol("", name, "predicate", f"{name}({', '.join('_' * int(arity))})")


def _files(text: str, parts: Parts) -> Iterator[Symbol]:
    listed = text[parts[0].start : parts[-1].end] if parts else ""
    for file in filter(None, re.findall(_FILE, listed)):
        yield Symbol("", unquoted(file) if file[0] in "'\"" else file, LOAD)


def _comments(text: str) -> Iterator[Symbol]:
    """What PlDoc's comments say."""
    for modes, body in re.findall(_COMMENT, text):
        doc = textwrap.dedent(re.sub(r"(?m)^%", " ", body).expandtabs()).strip()
        for signature, name in re.findall(_MODE, modes):
            yield Symbol("", name, NOTE, signature, f"{signature}\n{doc}" if doc else "")
