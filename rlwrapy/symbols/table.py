"""This module looks up completions, signature hints and documentation for the cursor's position."""

import re
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from ..languages.calls import marked
from ..languages.definitions import DefinitionReader, WrittenName
from ..languages.language import TokenKind
from ..languages.source import Source
from ..languages.symbol import ALIAS, FILE, Symbol
from .index import SymbolIndex

_LOCAL = "in this entry"
_LONGEST_ENTRY = 20_000  # Local names are looked for in this many characters before the cursor.

# This is a query to the running REPL. It takes a qualifier, and a name or the start of one.
Ask = Callable[[str, str], list[Symbol]]


class SymbolMatch(NamedTuple):
    """A match is one name that completes the word at the cursor, with its kind."""

    text: str
    kind: str
    is_whole: bool = True  # This is False for a qualifier, which a name must follow.


class SymbolMatches(NamedTuple):
    """These are the names that complete the word that begins at index `start`.

    `found` has the session's own names first. `is_complete` is True if no other word can fit,
    because the word's namespace is known. `is_qualified` is True if the word has a qualifier.
    """

    start: int
    found: list[SymbolMatch]
    is_complete: bool
    is_qualified: bool

    @property
    def qualifiers(self) -> tuple[str, ...]:
        """Return the text of those matches that are qualifiers and not whole names."""
        return tuple(match.text for match in self.found if not match.is_whole)


class SymbolTable:
    """A symbol table holds all the names known in a session, and answers queries about them.

    `own` indexes the names that the session has defined, and `library` those that come with the
    REPL. A method that is given `ask` also queries the running REPL with it.
    """

    def __init__(self, dialect: DefinitionReader) -> None:
        self.dialect = dialect
        self.own = SymbolIndex(dialect)
        self.library = SymbolIndex(dialect)

    def matches(self, source: Source, point: int, ask: Ask | None = None) -> SymbolMatches | None:
        """Return the names that complete the word before `point`, or None if no name fits there.

        If no name starts with the word, it is tried as an abbreviation.
        """
        is_code = source.state_at(point).kind is TokenKind.WORD and not source.is_in_comment(point)
        if is_code and FILE in self.library:
            path = self.dialect.library_before(source, point)
            if path is not None:
                return self._libraries(path, point)
        if not is_code or not (reference := self.dialect.reference_before(source, point)):
            return None
        qualifier, typed, kind = reference
        start = point - len(typed)
        first_part = re.split("(?<=.)[-_]", typed)[0]
        live = [self._match(name) for name in ask(qualifier or "", first_part)] if ask else []
        groups = [*self._candidates(source, start, qualifier), live]
        groups = [[match for match in group if kind in (None, match.kind)] for group in groups]
        found = _fitting(groups, re.escape(typed)) or _fitting(groups, _abbreviation(typed))
        if self.dialect.ignores_case and source.text[start:point].isupper():
            found = [match._replace(text=match.text.upper()) for match in found]
        is_known = qualifier is not None and bool(live or self._namespaces(qualifier))
        return SymbolMatches(start, found, is_known, qualifier is not None)

    def hint(
        self, source: Source, point: int, ask: Ask | None = None
    ) -> tuple[str, str, str] | None:
        """Return the signature of the call at the cursor, or None if there is none to show.

        It is in three parts: the text before the current parameter, that parameter, and the rest.
        Any other signatures that fit the call are added to the last part.
        """
        for call in self.dialect.calls(source, point):
            name = self._find(source, self.dialect.reference(call.name), ask)
            if name and name.signatures:
                every = name.signatures.splitlines()
                spans = {each: self.dialect.parameter(each, call) for each in every}
                first, *others = [each for each in every if spans[each]] or every
                before, current, after = marked(first, spans[first])
                if call.is_on_later_line and (current == "body" or before.endswith("&body ")):
                    # The hint would otherwise be shown under every line of a definition's body.
                    return None
                return before, current, "  ".join([after, *others])
        return None

    def doc(self, source: Source, point: int, ask: Ask | None = None) -> str | None:
        """Return the documentation of the name at the cursor, or else of the call around it."""
        end = self.dialect.word_around(source.text, point)[1]
        calls = (self.dialect.reference(call.name) for call in self.dialect.calls(source, point))
        for reference in (self.dialect.reference_before(source, end), *calls):
            if reference and (name := self._find(source, reference, ask)):
                heading = [line for line in name.signatures.splitlines() if line not in name.doc]
                return "\n".join([f"{name.text}: {name.kind}", *heading, name.doc]).strip()
        return None

    def _find(
        self, source: Source, reference: WrittenName, ask: Ask | None = None
    ) -> Symbol | None:
        """Return the symbol that a written name refers to, or None if it is unknown."""
        qualifier, text, _ = reference
        namespaces = self._searched(source, qualifier)
        # A namespace also gives access to the names that it has from others.
        exporters = (each for each in namespaces if qualifier or self.own.exports(each, text))
        namespaces += [used for each in exporters for used in self._used_by(each)]
        found = (
            index.find(namespace, text)
            for index in (self.own, self.library)
            for namespace in namespaces
        )
        read = max(filter(None, found), key=self.dialect.rank, default=None)
        live = ask(qualifier or "", text)[-1:] if ask and text else []
        # Prefer the live answer only if it has documentation or is the only one. A running Guile
        # says less about a procedure than its source or its manual does.
        return next((name for name in live if not read or name.doc), read)

    def _libraries(self, path: str, point: int) -> SymbolMatches:
        """Return the libraries and folders that complete the last part of `path`."""
        typed = path.rpartition("/")[2]
        suffix = self.dialect.folder_suffix
        matches = []
        for file in self.library.members(FILE, are_exported=False):
            if file.text.startswith(path):
                name, slash, _ = file.text[len(path) - len(typed) :].partition("/")
                folder = SymbolMatch(name + suffix, "libraries", is_whole=not suffix)
                matches.append(folder if slash else SymbolMatch(name, "library"))
        found = _fitting([sorted(matches)], "")
        return SymbolMatches(point - len(typed), found, bool(found), is_qualified=True)

    def _candidates(
        self, source: Source, start: int, qualifier: str | None
    ) -> list[list[SymbolMatch]]:
        """Return three lists of the names in scope: the session's, library and local ones."""
        namespaces = self._searched(source, qualifier)
        # All the names of these namespaces can be reached, and only the exports of any other.
        if qualifier is None:
            opened = ["", *self._namespaces(self.own.current)]
        else:
            opened = namespaces if qualifier.endswith(":") else []
        own, library = (
            [
                self._match(name)
                for namespace in namespaces
                for name in index.members(namespace, are_exported=namespace not in opened)
            ]
            for index in (self.own, self.library)
        )
        if qualifier is None:
            aliases = self.library.aliases | self.own.aliases
            library += (
                self._match(Symbol(namespace, text, ALIAS)) for text, namespace in aliases.items()
            )
            own += (SymbolMatch(keyword, "keyword") for keyword in self._keywords(source, start))
        return [own, library, list(self._local_names(source, start, qualifier))]

    def _keywords(self, source: Source, point: int) -> Iterator[str]:
        """Yield the keyword parameters of the function whose call surrounds `point`."""
        call = next(self.dialect.calls(source, point), None)
        if call and (name := self._find(source, self.dialect.reference(call.name))):
            for signature in name.signatures.splitlines():
                yield from self.dialect.keywords(signature)

    def _local_names(
        self, source: Source, start: int, qualifier: str | None
    ) -> Iterator[SymbolMatch]:
        """Yield the earlier words of the entry, since any may be a parameter or a variable."""
        if qualifier in (None, self.dialect.variables):
            code = source.masked()[max(start - _LONGEST_ENTRY, 0) : start]
            for word in re.findall(f"{self.dialect.letter}+", code):
                if word[0].isalpha() and self.dialect.reference(word).qualifier is None:
                    yield SymbolMatch(self.dialect.reference(word).text, _LOCAL)

    def _match(self, name: Symbol) -> SymbolMatch:
        if name.kind in (ALIAS, "module"):
            return SymbolMatch(
                name.text + self.dialect.separator, self.dialect.namespace_kind, False
            )
        return SymbolMatch(name.text, name.kind)

    def _searched(self, source: Source, qualifier: str | None) -> list[str]:
        """Return the namespaces in which a name with this qualifier is looked for, in order."""
        if qualifier is not None:
            return self._namespaces(qualifier)
        current = self.own.current
        nearest = [*self._namespaces(current), *self._used_by(current)] if current else []
        local = (n for each in self.dialect.used_in(source.text) for n in self._namespaces(each))
        return [*nearest, "", *local, *self._used_by(""), *self.library.used_by("")]

    def _used_by(self, namespace: str) -> list[str]:
        """Return the known namespaces that the session has made `namespace` use."""
        return [each for used in self.own.used_by(namespace) for each in self._namespaces(used)]

    def _namespaces(self, qualifier: str) -> list[str]:
        """Return the known namespaces that `qualifier` may stand for, after resolving aliases."""
        qualifier = qualifier.rstrip(":")
        if self.own.aliases.get(qualifier, qualifier) in self.dialect.first_namespace:
            return [""]
        spellings = [qualifier, *(f"{used}.{qualifier}" for used in self.own.used_by(""))]
        namespaces = (self.own.aliases.get(each, each) for each in spellings)
        namespaces = (self.library.aliases.get(namespace, namespace) for namespace in namespaces)
        found = list(namespaces)
        for namespace in found:  # The list grows, so that a chain of re-exports is followed.
            passed_on = self.own.reexported.get(namespace, [])
            found += sorted({self.own.aliases.get(each, each) for each in passed_on} - {*found})
        return [each for each in found if each and (each in self.own or each in self.library)]


def _abbreviation(typed: str) -> str:
    """Return a pattern for the names that `typed` abbreviates.

    For example, m-v-b is short for multiple-value-bind.
    """
    return re.sub(r"(?<=[^\\])(\\-|_)", r"[^-_]*\1", re.escape(typed))


def _fitting(groups: Iterable[list[SymbolMatch]], pattern: str) -> list[SymbolMatch]:
    """Return the matches that start with `pattern`, once each, sorted within each group."""
    fits = re.compile(pattern).match
    found: dict[str, SymbolMatch] = {}
    for group in groups:
        for match in sorted((each for each in group if fits(each.text)), key=attrgetter("text")):
            found.setdefault(match.text, match)
    return list(found.values())
