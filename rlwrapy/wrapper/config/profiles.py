"""This module finds a command's profile: the TOML file with the default settings for a program.

Profiles are in the user's config folder and in `bundled/profiles`, and the user's win. A profile
serves the command of its file's name, or else those in its `names`, with or without a version.
Only the files that may serve the command are parsed, so a mistake in another does no harm.
"""

import os
import re
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from functools import cache

from ... import bundled
from ...textfile import read_text
from . import paths
from .options import BUNDLED, UsageError, nearest
from .profile_file import ProfileFile
from .tables import Layer

_SUFFIX = ".toml"
# This finds the text of `names`, up to the next key, in a file that has not been parsed.
_NAMES = r"(?m)^[ \t]*names[ \t]*=([^=]*)"
_QUOTED = r"""(["'])([^"'\n]+)\1"""


class Profile:
    """A Profile joins one profile file with those that it extends.

    - `layers` holds their settings. A key replaces the same key of a file that is extended.
    - `files` lists their paths, the most specific first.
    - `bundled_name` is the first of their names that one of our own profiles has. A REPL's helper
      scripts are chosen by it.
    - `word_list` is the path of the words to complete, if there is one.
    - `language` is the language that a [language] table describes, if there is one.
    """

    def __init__(self, chain: list[ProfileFile], bundled_names: Container[str]) -> None:
        """Join the files of `chain`, each of which extends the next. Raises UsageError."""
        self._chain = chain
        self.files = [file.path for file in chain]
        self.bundled_name = next((file.name for file in chain if file.name in bundled_names), None)
        self.word_list = next((f.word_list for f in chain if f.word_list is not None), "") or None
        self.language = next((file.language for file in chain if file.language), None)
        self.layers: list[Layer] = []
        replaced: set[str] = set()
        for file in chain:
            table = {key: value for key, value in file.table.items() if key not in replaced}
            replaced.update(table)
            origin = f"{BUNDLED} {self.bundled_name}" if _is_bundled(file.path) else file.path
            self.layers.insert(0, Layer(table, origin, os.path.dirname(file.path), in_profile=True))

    def serves(self, command: str) -> bool:
        """Return True if this profile, or one that it extends, is for a program of this name."""
        return any(file.serves(command) for file in self._chain)


def find_profile(command: str, warn: Callable[[str], object]) -> Profile | None:
    """Return the profile for the command of this name, or None. Raises UsageError."""
    users = files_in(paths.profile_folder())
    ours = files_in(_bundled_folder())
    file = _serving(command, users, listed_names(users), warn)
    file = file or _serving(command, ours, _bundled_names(), warn)
    if file is None:
        return None
    if _is_bundled(file.path) and file.name in users:
        # The user's file takes the place of ours under all of our names, unless it lists its own.
        replacement = ProfileFile(users[file.name], warn)
        file = file if replacement.has_own_names else replacement
    chain = [file]
    while name := chain[-1].extends:
        chain.append(ProfileFile(_extended(name, chain, users, ours), warn))
    return Profile(chain, ours)


def _serving(
    command: str,
    files: dict[str, str],
    other_names: Iterable[tuple[str, str]],
    warn: Callable[[str], object],
) -> ProfileFile | None:
    """Return the file among `files` that serves the command, or None.

    `other_names` gives each name that a file lists in its `names`, with that file's own name.
    """
    # A version may start anywhere but at a letter.
    ends = (end for end in range(len(command), 0, -1) if not command[end : end + 1].isalpha())
    names = [command[:end] for end in ends]
    listing = [(name, owner) for name, owner in other_names if name in names]
    for name in names:
        for owner in [name, *(owner for listed, owner in listing if listed == name)]:
            if owner in files and (file := ProfileFile(files[owner], warn)).serves(command):
                return file
    return None


def listed_names(files: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Yield each name in the `names` of these files, with the file's own, without parsing them."""
    for owner, path in files.items():
        with suppress(OSError):
            names = "".join(re.findall(_NAMES, read_text(path)))
            yield from ((name, owner) for _, name in re.findall(_QUOTED, names) if name != owner)


def _bundled_names() -> list[tuple[str, str]]:
    """Return what `listed_names` gives for the bundled files, from a list that is made ahead."""
    rows = read_text(bundled.path("profiles", "other-names.txt")).splitlines()
    return [(name, owner) for name, owner in map(str.split, rows)]


def _extended(
    name: str, chain: list[ProfileFile], users: dict[str, str], ours: dict[str, str]
) -> str:
    """Return the path of the profile `name`, which the last file of `chain` extends.

    A bundled profile extends only bundled ones. So does a user's file that names itself.
    """
    last = chain[-1]
    is_ours = _is_bundled(last.path) or (name == last.name and name in ours)
    files = ours if is_ours else ours | users
    if name not in files:
        advice = f"; nearest is {meant}" if (meant := nearest(name, list(files))) else ""
        raise UsageError(f"{last.path}: extends: there is no profile {name}{advice}")
    if any(file.path == files[name] for file in chain):
        raise UsageError(f"{last.path}: extends: {name} leads back to this profile")
    return files[name]


def files_in(folder: str) -> dict[str, str]:
    """Return the path of each profile in a folder, by its name. An editor's own files are left out.

    Raises UsageError if the folder exists and cannot be read.
    """
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        if not os.path.lexists(folder):
            return {}
        raise UsageError(f"cannot read {folder}: {error.strerror}") from None
    return {
        name.removesuffix(_SUFFIX): os.path.join(folder, name)
        for name in names
        if name.endswith(_SUFFIX) and not name.startswith(".")
    }


@cache
def _bundled_folder() -> str:
    return bundled.path("profiles")


def _is_bundled(path: str) -> bool:
    return os.path.dirname(path) == _bundled_folder()
