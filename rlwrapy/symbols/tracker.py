"""This module learns names from what is entered, the files that it loads, and the REPL's output."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress

from ..languages import named
from ..languages.definitions import DefinitionReader
from ..languages.lisp.clojure import ClojureDefinitions
from ..languages.lisp.common_lisp import CommonLispDefinitions
from ..languages.lisp.scheme import SchemeDefinitions
from ..languages.ml import definitions
from ..languages.ml.syntax import Ml
from ..languages.prolog.definitions import PrologDefinitions
from ..languages.source import Source
from ..languages.symbol import FILE, LOAD, Symbol
from ..languages.tcl.definitions import TclDefinitions
from ..text import without_escapes
from ..textfile import read_text
from .table import SymbolTable

_LARGEST_TEXT = 1_000_000  # A longer entry or file is not read.
_MOST_FILES = 100  # At most this many files are read for one entry.


class SymbolTracker:
    """A tracker follows a REPL session, and adds the names that it defines to `table`."""

    def __init__(self, language: str, directory: Callable[[], str]) -> None:
        """Track a session in `language`. `directory` returns the REPL's working directory."""
        self._language = named(language)
        self._directory = directory
        self._dialect = self._dialect_of(language)
        self.table = SymbolTable(self._dialect)

    def _dialect_of(self, name: str) -> DefinitionReader:
        if isinstance(self._language, Ml):
            return (
                definitions.OCamlDefinitions(self._language)
                if name == "ocaml"
                else definitions.StandardMlDefinitions(self._language)
            )
        dialects = {
            "common-lisp": CommonLispDefinitions,
            "scheme": SchemeDefinitions,
            "clojure": ClojureDefinitions,
        }
        return (dialects | {"tcl": TclDefinitions, "prolog": PrologDefinitions})[name]()

    def read_entry(self, text: str) -> None:
        """Record the names that an entry defines, and those in the files that it loads."""
        if len(text) <= _LARGEST_TEXT:
            self._add_facts(self._dialect.facts(Source(self._language, text), False), [], set())

    def read_arguments(self, arguments: Iterable[str]) -> None:
        """Record the names in source files on the REPL's command line, which it will load."""
        files = (each for each in arguments if each.endswith(self._dialect.extensions))
        self._add_facts((Symbol("", file, LOAD) for file in files), [], set())

    def read_output(self, text: str) -> None:
        """Record the names that the REPL reports in its output."""
        for name in self._dialect.facts_in_output(without_escapes(text).replace("\r", "")):
            self.table.own.add(name)

    def _add_facts(self, facts: Iterable[Symbol], folders: list[str], seen: set[str]) -> None:
        """Add `facts` to the table, and read each file that they load unless it is in `seen`."""
        for fact in facts:
            if fact.kind != LOAD:
                self.table.own.add(fact)
                continue
            path = self._find(fact.text, [*folders, self._directory()])
            if path is not None and path not in seen:
                self._load(path, fact.namespace, seen)

    def _load(self, path: str, namespace: str, seen: set[str]) -> None:
        """Record the names that the file at `path` defines, inside `namespace` if one is given."""
        seen.add(path)
        with suppress(OSError):
            if len(seen) <= _MOST_FILES and os.path.getsize(path) <= _LARGEST_TEXT:
                facts = self._dialect.facts(Source(self._language, read_text(path)), True)
                if namespace:
                    self.table.own.add(Symbol("", namespace, "module"))
                    facts = (
                        f._replace(namespace=f"{namespace}.{f.namespace}".rstrip("."))
                        for f in facts
                    )
                self._add_facts(facts, [os.path.dirname(path)], seen)

    def _find(self, name: str, folders: list[str]) -> str | None:
        """Return the real path of the source file that `name` refers to, or None.

        Only a regular file counts, because reading a pipe would take input meant for the REPL.
        """
        paths = (
            os.path.join(folder, os.path.expanduser(name) + extension)
            for folder in folders
            for extension in ("", *self._dialect.extensions)
        )
        of_library = self.table.library.find(FILE, name)
        found = filter(os.path.isfile, [*paths, of_library.doc] if of_library else paths)
        return next(map(os.path.realpath, found), None)
