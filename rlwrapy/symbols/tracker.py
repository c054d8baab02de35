"""Following what is entered, the files that it loads, and what the REPL answers."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress

from ..languages import named
from ..languages.definitions import Dialect
from ..languages.lisp.clojure import Clojure
from ..languages.lisp.common_lisp import CommonLisp
from ..languages.lisp.scheme import Scheme
from ..languages.ml import definitions
from ..languages.ml.syntax import Ml
from ..languages.prolog.definitions import Prolog
from ..languages.source import Source
from ..languages.symbol import FILE, LOAD, Name
from ..languages.tcl.definitions import Tcl
from ..text import without_escapes
from ..textfile import read_text
from .table import Knowledge

_LARGEST_TEXT, _MOST_FILES = 1_000_000, 100  # for one entry


class Learner:
    def __init__(self, language: str, directory: Callable[[], str]) -> None:
        """`directory` gives the REPL's own."""
        self._language, self._directory = named(language), directory
        self._dialect = self._dialect_of(language)
        self.knowledge = Knowledge(self._dialect)

    def _dialect_of(self, name: str) -> Dialect:
        if isinstance(self._language, Ml):
            return (
                definitions.OCaml(self._language)
                if name == "ocaml"
                else definitions.StandardMl(self._language)
            )
        dialects = {"common-lisp": CommonLisp, "scheme": Scheme, "clojure": Clojure}
        return (dialects | {"tcl": Tcl, "prolog": Prolog})[name]()

    def read_entry(self, text: str) -> None:
        if len(text) <= _LARGEST_TEXT:
            self._take(self._dialect.facts(Source(self._language, text), False), [], set())

    def read_arguments(self, arguments: Iterable[str]) -> None:
        """A source file on the command line is there to be loaded."""
        files = (each for each in arguments if each.endswith(self._dialect.extensions))
        self._take((Name("", file, LOAD) for file in files), [], set())

    def read_output(self, text: str) -> None:
        for name in self._dialect.facts_in_output(without_escapes(text).replace("\r", "")):
            self.knowledge.own.add(name)

    def _take(self, facts: Iterable[Name], folders: list[str], seen: set[str]) -> None:
        for fact in facts:
            if fact.kind != LOAD:
                self.knowledge.own.add(fact)
                continue
            path = self._find(fact.text, [*folders, self._directory()])
            if path is not None and path not in seen:
                self._load(path, fact.home, seen)

    def _load(self, path: str, home: str, seen: set[str]) -> None:
        seen.add(path)
        with suppress(OSError):
            if len(seen) <= _MOST_FILES and os.path.getsize(path) <= _LARGEST_TEXT:
                facts = self._dialect.facts(Source(self._language, read_text(path)), True)
                if home:
                    self.knowledge.own.add(Name("", home, "module"))
                    facts = (f._replace(home=f"{home}.{f.home}".rstrip(".")) for f in facts)
                self._take(facts, [os.path.dirname(path)], seen)

    def _find(self, name: str, folders: list[str]) -> str | None:
        """Only a plain file: reading a pipe would take from the REPL what it is to read."""
        paths = (
            os.path.join(folder, os.path.expanduser(name) + extension)
            for folder in folders
            for extension in ("", *self._dialect.extensions)
        )
        of_library = self.knowledge.library.find(FILE, name)
        found = filter(os.path.isfile, [*paths, of_library.doc] if of_library else paths)
        return next(map(os.path.realpath, found), None)
