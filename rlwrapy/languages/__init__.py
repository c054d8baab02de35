"""This package holds what rlwrapy knows about the syntax of each language.

A `Language` divides text into code, strings, comments and brackets. From that follow whether an
entry is finished and how far each line is indented. For some languages, a `DefinitionReader` also
finds the names that the code defines and the calls that it makes.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .language import Language

# These languages have a `DefinitionReader`, which reads their definitions and calls.
WITH_NAMES = ("common-lisp", "scheme", "clojure", "ocaml", "sml", "prolog", "tcl")
SQL_DIALECTS = ("sqlite3", "postgresql", "mysql", "oracle", "sql")
NAMES = (*WITH_NAMES, "sh", *SQL_DIALECTS, "parens")


def named(name: str | None, quotes: str | None = None) -> Language:
    """Return the language called `name`.

    `quotes` are the user's quote characters. They apply only to "parens" and to plain text, which
    is what an unknown name gives.
    """
    # This import is delayed because start-up needs only the names of the languages.
    from .registry import make_language

    return make_language(name, quotes)
