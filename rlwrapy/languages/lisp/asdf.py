"""This module reads an ASDF system's definition, to learn its source files and dependencies."""

import os
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..source import Source
from .common_lisp import designated
from .definitions import Form, top_forms

_MAX_DEPTH = 20


class SystemDefinition(NamedTuple):
    """This is what a `defsystem` form says. Its paths are relative to the folder of its file."""

    folder: str
    files: list[str]
    dependencies: list[str]


def systems(source: Source) -> dict[str, SystemDefinition]:
    """Return the systems that the text of an .asd file defines, by name."""
    found = {}
    for form in top_forms(source):
        parts = _unconditional(form.parts)
        if len(parts) > 1 and parts[0].word.lower().rpartition(":")[2] == "defsystem":
            options = _options(parts)
            folder = options[":pathname"].string if ":pathname" in options else ""
            files = list(_files(options, folder, 0))
            dependencies = list(map(_dependency, _listed(options, ":depends-on")))
            found[designated(parts[1])] = SystemDefinition(folder, files, dependencies)
    return found


def inferred_dependencies(source: Source) -> list[str]:
    """Return the systems that a file of a package-inferred system depends on.

    They are the packages that its first form, which defines its own package, takes names from.
    """
    packages: list[Form] = []
    for option in (option for form in top_forms(source)[:1] for option in form.parts):
        keyword = option.first_word.lower()
        if keyword in (":use", ":mix", ":reexport", ":use-reexport", ":mix-reexport"):
            packages += option.parts[1:]
        elif keyword in (":import-from", ":shadowing-import-from"):
            packages += option.parts[1:2]
    return list(map(designated, packages))


def _files(options: dict[str, Form], folder: str, depth: int) -> Iterator[str]:
    """Yield the paths of the Lisp files among the components of a system or a module."""
    for component in _listed(options, ":components"):
        parts = _unconditional(component.parts)
        if len(parts) < 2:
            continue
        own = _options(parts)
        name = own[":pathname"].string if ":pathname" in own else _file_name(parts[1])
        path = os.path.join(folder, name)
        if ":components" in own and depth < _MAX_DEPTH:
            yield from _files(own, path, depth + 1)
        elif parts[0].word.lower() in (":file", ":cl-source-file"):
            yield path


def _file_name(form: Form) -> str:
    """Return a component's name. A string keeps its case, and a symbol is put in lower case."""
    return form.string or designated(form)


def _dependency(form: Form) -> str:
    """Return the system that is meant by a name, `(:version name ...)` or `(:feature ... name)`."""
    if not (parts := form.parts):
        return designated(form)
    return designated(parts[:2][-1] if form.first_word.lower() == ":version" else parts[-1])


def _options(parts: list[Form]) -> dict[str, Form]:
    """Map each keyword among `parts` to the form that follows it."""
    return {key.word.lower(): value for key, value in pairwise(parts) if key.word.startswith(":")}


def _listed(options: dict[str, Form], keyword: str) -> list[Form]:
    return _unconditional(options[keyword].parts) if keyword in options else []


def _unconditional(parts: list[Form]) -> list[Form]:
    """Return `parts` without feature tests such as `#+sbcl`, or the `#p` before a path."""
    return [part for part in parts if not part.text.lower().startswith(("#+", "#-", "#p"))]
