"""What is code, a string, a comment or a bracket in each language, and what follows from that."""

from __future__ import annotations

from ..light_stdlib import TYPE_CHECKING, import_module

if TYPE_CHECKING:
    from .language import Language

# Each name, with its module and class. They load when they are first needed.
NAMES = {
    "common-lisp": "lisp.CommonLisp",
    "scheme": "lisp.Scheme",
    "clojure": "lisp.Clojure",
    "ocaml": "ml.OCaml",
    "sml": "ml.StandardMl",
    "prolog": "prolog.Prolog",
    "tcl": "tcl.Tcl",
    "sh": "sh.Sh",
    "sqlite3": "sql.Sqlite",
    "postgresql": "sql.Postgresql",
    "mysql": "sql.Mysql",
    "oracle": "sql.Oracle",
    "sql": "sql.AnySql",
    "parens": "plain.Parens",
}
# Those whose definitions and calls `names` can read.
WITH_NAMES = ("common-lisp", "scheme", "clojure", "ocaml", "sml", "prolog", "tcl")


def named(name: str | None, quotes: str | None = None) -> Language:
    """`quotes` are the user's own, which count where no real language is named."""
    module, class_name = NAMES.get(name or "", "plain.Plain").split(".")
    make = getattr(import_module(f"{__name__}.{module}"), class_name)
    language: Language = make(quotes) if module == "plain" else make()
    return language
