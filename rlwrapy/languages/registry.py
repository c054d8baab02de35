"""This module maps the name of each language to its class."""

from .language import Language
from .lisp.syntax import Clojure, CommonLisp, Scheme
from .ml.syntax import OCaml, StandardMl
from .plain import Parens, Plain
from .prolog.syntax import Prolog
from .sh import Sh
from .sql import AnySql, Mysql, Oracle, Postgresql, Sqlite
from .tcl.syntax import Tcl

_CLASSES: dict[str, type[Language]] = {
    "common-lisp": CommonLisp,
    "scheme": Scheme,
    "clojure": Clojure,
    "ocaml": OCaml,
    "sml": StandardMl,
    "prolog": Prolog,
    "tcl": Tcl,
    "sh": Sh,
    "sqlite3": Sqlite,
    "postgresql": Postgresql,
    "mysql": Mysql,
    "oracle": Oracle,
    "sql": AnySql,
}


def make_language(name: str | None, quotes: str | None) -> Language:
    """Return the language called `name`, or plain text with `quotes` if the name is unknown."""
    if name in _CLASSES:
        return _CLASSES[name]()
    return Parens(quotes) if name == "parens" else Plain(quotes)
