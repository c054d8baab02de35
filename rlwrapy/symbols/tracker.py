"""This module learns names from what is entered, the files that it loads, and the REPL's output."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice

from ..languages import named
from ..languages.definitions import DefinitionReader
from ..languages.lisp.clojure import ClojureDefinitions
from ..languages.lisp.common_lisp import CommonLispDefinitions
from ..languages.lisp.definitions import LispDefinitions
from ..languages.lisp.scheme import SchemeDefinitions
from ..languages.ml import definitions
from ..languages.ml.syntax import Ml
from ..languages.prolog.definitions import PrologDefinitions
from ..languages.source import Source
from ..languages.symbol import FILE, LOAD, REGISTRY, REQUIRE, SYSTEM, Symbol
from ..languages.tcl.definitions import TclDefinitions
from ..text import without_escapes
from ..textfile import read_text
from .index import SymbolIndex
from .systems import SystemFinder
from .table import SymbolTable

_LARGEST_TEXT = 1_000_000  # A longer entry or file is not read.
_MOST_FILES = 100  # At most this many files are read for one entry.
_MOST_FILES_OF_A_SYSTEM = 500


class SymbolTracker:
    """A tracker follows a REPL session, and adds the names that it defines to `table`.

    `missed_system` names the first ASDF system whose files could not be found, or is "".
    """

    def __init__(self, language: str, directory: Callable[[], str]) -> None:
        """Track a session in `language`. `directory` returns the REPL's working directory."""
        self._language = named(language)
        self._directory = directory
        self._dialect = self._dialect_of(language)
        self.table = SymbolTable(self._dialect)
        self.missed_system = ""
        # These files were not found, and may be in the library. It is None once that has come.
        self._unfound: list[Symbol] | None = []
        self._systems = deque[Symbol]()
        self._systems_lock = threading.Lock()
        self._known_systems: set[str] = set()
        self._registry: list[str] = []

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
        """Record the names in the source files and Lisp forms on the REPL's command line."""
        for argument in arguments:
            if argument.endswith(self._dialect.extensions):
                self._add_facts([Symbol("", argument, LOAD)], [], set())
            elif argument.startswith("(") and isinstance(self._dialect, LispDefinitions):
                self.read_entry(argument)

    def set_library(self, library: SymbolIndex) -> None:
        """Take the library's names, and read those of its files that were loaded before it came."""
        self.table.library = library
        unfound = self._unfound or []
        self._unfound = None
        self._add_facts((file for file in unfound if library.find(FILE, file.text)), [], set())

    def read_systems(self) -> None:
        """Record the names in the ASDF systems that entries have loaded.

        This may take seconds, so a thread may call it while others call the other methods.
        """
        with self._systems_lock:
            while self._systems:
                self._read_system(self._systems.popleft())

    def _read_system(self, system: Symbol) -> None:
        finder = SystemFinder([*self._registry, self._directory()], self._scanned)
        files = finder.files(system.text, self._known_systems)
        paths = filter(None, (self._find(file, [os.sep]) for file in files))
        is_found = False
        for path in islice(paths, _MOST_FILES_OF_A_SYSTEM):
            is_found = True
            self._load(path, "", set())
        is_built_in = system.kind == REQUIRE or system.text in self.table.library.aliases
        if not (is_found or is_built_in):
            self.missed_system = self.missed_system or system.text

    def read_output(self, text: str) -> None:
        """Record the names that the REPL reports in its output."""
        for name in self._dialect.facts_in_output(without_escapes(text).replace("\r", "")):
            self.table.own.add(name)

    def _add_facts(self, facts: Iterable[Symbol], folders: list[str], seen: set[str]) -> None:
        """Add `facts` to the table, and read each file that they load unless it is in `seen`."""
        for fact in facts:
            if fact.kind in (SYSTEM, REQUIRE):
                if not folders or fact.text not in self._known_systems:
                    self._known_systems.add(fact.text)
                    self._systems.append(fact)
            elif fact.kind == REGISTRY:
                folder = os.path.join(self._directory(), os.path.expanduser(fact.text))
                self._registry.insert(0, folder)
            elif fact.kind != LOAD:
                self.table.own.add(fact)
            elif path := self._find(fact.text, [*folders, self._directory()]):
                self._load(path, fact.namespace, seen)
            elif self._unfound is not None:
                self._unfound.append(fact)

    def _load(self, path: str, namespace: str, seen: set[str]) -> None:
        """Record the names that the file at `path` defines, inside `namespace` if one is given."""
        if path in seen or len(seen) >= _MOST_FILES:
            return
        seen.add(path)
        if source := self._scanned(path):
            facts = self._dialect.facts(source, True)
            if namespace:
                self.table.own.add(Symbol("", namespace, "module"))
                facts = (
                    f._replace(namespace=f"{namespace}.{f.namespace}".rstrip(".")) for f in facts
                )
            self._add_facts(facts, [os.path.dirname(path)], seen)

    def _scanned(self, path: str) -> Source | None:
        """Return the scanned text of a regular file, or None if it is unreadable or too long."""
        with suppress(OSError):
            if os.path.isfile(path) and os.path.getsize(path) <= _LARGEST_TEXT:
                return Source(self._language, read_text(path))
        return None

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
