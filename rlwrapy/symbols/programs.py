"""This module builds the commands that list a REPL's library, or start it with --live's helper."""

import os
import re
from collections.abc import Sequence
from shutil import which

from .. import bundled

_CHEZ = "--script chez.ss"

# For each REPL, these arguments run a helper script without the user's init files. The name of the
# script comes last.
LISTING = {
    "sbcl": "--noinform --no-sysinit --no-userinit --non-interactive --load names.lisp",
    "ecl": "--norc --shell names.lisp",
    "clisp": "-q -norc names.lisp",
    "guile": "--no-auto-compile -q -s guile.scm",
    "chez": _CHEZ,
    "chezscheme": _CHEZ,
    "petite": _CHEZ,
    "mit-scheme": "--quiet --no-init-file --load mit.scm",
    "csi": "-n -s chicken.scm",
    "racket": "racket.rkt",
    "clojure": "names.clj",
    "ocaml": "-noinit names.ml",
    "tclsh": "names.tcl",
    "swipl": "-f none --no-packs -q -g main -t halt names.pl",
}
# These options must come before all others. Each maps to the number of values that it takes.
_SBCLS_RUNTIME_OPTIONS = {
    "--core": 1, "--dynamic-space-size": 1, "--control-stack-size": 1, "--tls-limit": 1,
    "--noinform": 0, "--disable-ldb": 0, "--lose-on-corruption": 0, "--merge-core-pages": 0,
    "--no-merge-core-pages": 0, "--debug-environment": 0, "--end-runtime-options": 0,
}  # fmt: skip
_GUILES_OPTIONS_WITH_A_VALUE = ("-L", "-C", "-x", "-l")


def listing_command(profile: str, program: str) -> list[str] | None:
    """Return the command that lists a REPL's library, or None if there is none.

    The command runs `program` if that has the profile's name, and otherwise the program of that
    name on the PATH. A shell script that was given by its path is never run, because it may do
    anything, such as log in to another machine.
    """
    is_own = _is_named(program, profile) and not ("/" in program and _is_shell_script(program))
    path = which(program if is_own else profile)
    if path is None:
        return None
    if profile == "scheme":  # Both MIT Scheme and Chez Scheme are installed under this name.
        profile = "mit-scheme" if "mit" in os.path.realpath(path) else "chez"
    if not (arguments := LISTING.get(profile, "").split()):
        return None
    return [os.path.abspath(path), *arguments[:-1], bundled.path("helpers", arguments[-1])]


def live_command(command: Sequence[str]) -> list[str] | None:
    """Return `command` with arguments added that load --live's helper, or None if it cannot."""
    program, *arguments = command
    if _is_shell_script(which(program) or program):
        return None
    if _is_named(program, "sbcl") and "--script" not in arguments:
        at = 0
        while at < len(arguments) and arguments[at] in _SBCLS_RUNTIME_OPTIONS:
            at += 1 + _SBCLS_RUNTIME_OPTIONS[arguments[at]]
        # Unlike --load, this takes the file's name as it is, with any * or [ in it.
        form = f"(cl:load (sb-ext:parse-native-namestring {_helper('names.lisp')}))"
        return [program, *arguments[:at], "--eval", form, *arguments[at:]]
    if _is_named(program, "guile") and _starts_guiles_repl(arguments):
        return [program, "-e", f"(lambda _ (primitive-load {_helper('guile.scm')}))", *arguments]
    return None


def _starts_guiles_repl(arguments: list[str]) -> bool:
    """Return True if these arguments make Guile start its REPL, and not run a script."""
    return all(
        before in _GUILES_OPTIONS_WITH_A_VALUE
        or (word[:1] == "-" and word not in ("-c", "-e", "-s"))
        for before, word in zip(["", *arguments], arguments, strict=False)
    )


def _helper(name: str) -> str:
    """Return the path of the bundled helper script `name`, quoted as a Lisp string."""
    return '"' + re.sub(r'["\\]', r"\\\g<0>", bundled.path("helpers", name)) + '"'


def _is_named(program: str, name: str) -> bool:
    """Return True if the file name of `program` is `name`, apart from any version number."""
    return os.path.basename(program).rstrip("-0123456789.") == name


def _is_shell_script(path: str) -> bool:
    """Return True if the file at `path` starts with #!, or cannot be read.

    OCaml's toplevel does not count, although it starts with #! too.
    """
    try:
        with open(path, "rb") as file:
            start = file.readline(200)
    except OSError:
        return True
    return start.startswith(b"#!") and b"ocamlrun" not in start
