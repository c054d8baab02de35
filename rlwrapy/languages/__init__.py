"""What is code, a string, a comment or a bracket in each language, and what follows from that."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .language import Language

# The `names` package can read the definitions and calls of these languages.
WITH_NAMES = ("common-lisp", "scheme", "clojure", "ocaml", "sml", "prolog", "tcl")
SQL_DIALECTS = ("sqlite3", "postgresql", "mysql", "oracle", "sql")
NAMES = (*WITH_NAMES, "sh", *SQL_DIALECTS, "parens")


def named(name: str | None, quotes: str | None = None) -> Language:
    """Return the language of that name. The user's `quotes` apply if it is not a real one."""
    from .registry import make_language  # a launch needs only the names

    return make_language(name, quotes)
