"""This module finds a command's profile: the TOML file with the default settings for a program.

Profiles are in the user's config folder and in `bundled/profiles`, and the user's win. A profile
serves the command of its file's name, or else those in its `names`, with or without a version.
Only the files that may serve the command are parsed, so a mistake in another does no harm.
"""

import os
import re
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import suppress
from itertools import chain

from ... import bundled
from ...bundled.profile_names import OTHER_NAMES, PROFILES
from ...textfile import read_text
from . import paths
from .mistakes import UsageError, nearest
from .options import BUNDLED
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

    def __init__(self, extending: list[ProfileFile]) -> None:
        """Join these files, each of which extends the next. Raises UsageError."""
        self._extending = extending
        self.files = [file.path for file in extending]
        self.bundled_name = next((file.name for file in extending if file.name in PROFILES), None)
        word_lists = (file.word_list for file in extending if file.word_list is not None)
        self.word_list = next(word_lists, "") or None
        self.language = next((file.language for file in extending if file.language), None)
        self.layers: list[Layer] = []
        replaced: set[str] = set()
        for file in extending:
            table = {key: value for key, value in file.table.items() if key not in replaced}
            replaced.update(table)
            origin = f"{BUNDLED} {self.bundled_name}" if _is_bundled(file) else file.path
            self.layers.insert(0, Layer(table, origin, os.path.dirname(file.path), in_profile=True))

    def serves(self, command: str) -> bool:
        """Return True if this profile, or one that it extends, is for a program of this name."""
        return any(file.serves(command) for file in self._extending)


def find_profile(command: str, warn: Callable[[str], object]) -> Profile | None:
    """Return the profile for the command of this name, or None. Raises UsageError."""
    users = files_in(paths.profile_folder())
    candidates = chain(
        (users[name] for name in _candidates(command, users, listed_names(users))),
        map(_bundled_file, _candidates(command, PROFILES, OTHER_NAMES)),
    )
    files = (ProfileFile(path, warn) for path in candidates)
    file = next((each for each in files if each.serves(command)), None)
    if file is None:
        return None
    if _is_bundled(file) and file.name in users:
        # The user's file takes the place of ours under all of our names, unless it lists its own.
        replacement = ProfileFile(users[file.name], warn)
        file = file if replacement.has_own_names else replacement
    extending = [file]
    while name := extending[-1].extends:
        extending.append(ProfileFile(_extended(name, extending, users, warn), warn))
    return Profile(extending)


def _candidates(
    command: str, profiles: Container[str], other_names: Iterable[tuple[str, str]]
) -> Iterator[str]:
    """Yield those of `profiles` that may serve the command, first those for its longest name.

    `other_names` pairs each name that a profile lists in its `names` with the profile's own.
    """
    # A version may start anywhere but at a letter.
    ends = (end for end in range(len(command), 0, -1) if not command[end : end + 1].isalpha())
    names = [command[:end] for end in ends]
    listed = [pair for pair in other_names if pair[0] in names]
    for name in names:
        if name in profiles:
            yield name
        yield from (owner for other, owner in listed if other == name)


def listed_names(files: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Yield each name in the `names` of these files, with the file's own, without parsing them."""
    for owner, path in files.items():
        with suppress(OSError):
            names = "".join(re.findall(_NAMES, read_text(path)))
            yield from ((name, owner) for _, name in re.findall(_QUOTED, names) if name != owner)


def _extended(
    name: str, extending: list[ProfileFile], users: dict[str, str], warn: Callable[[str], object]
) -> str:
    """Return the path of the profile `name`, which the last file of `extending` extends.

    A bundled profile extends only bundled ones. So does a user's file that names itself. A
    bundled profile may be given by any name that it serves.
    """
    last = extending[-1]
    if _is_bundled(last) or name == last.name or name not in users:
        if name in PROFILES:
            return _bundled_file(name)
        for path in map(_bundled_file, _candidates(name, PROFILES, OTHER_NAMES)):
            if ProfileFile(path, warn).serves(name):
                return path
    if name not in users:
        advice = f"; nearest is {meant}" if (meant := nearest(name, [*PROFILES, *users])) else ""
        raise UsageError(f"{last.path}: extends: there is no profile {name}{advice}")
    if any(file.path == users[name] for file in extending):
        raise UsageError(f"{last.path}: extends: {name} leads back to this profile")
    return users[name]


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


def _bundled_file(name: str) -> str:
    return bundled.path("profiles", name + _SUFFIX)


def _is_bundled(file: ProfileFile) -> bool:
    return file.name in PROFILES and file.path == _bundled_file(file.name)
