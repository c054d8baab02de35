"""This module finds a command's files: its configuration, history and word lists."""

import os
import re
from collections.abc import Callable

from platformdirs.unix import Unix

from ... import bundled
from .options import Options

_RLWRAP_PREFIXES = ("~/.local", "/usr/local", "/opt/homebrew", "/opt/local", "/usr/pkg", "/usr")
# A variable's default may hold one more level of variables.
_VARIABLE = r"\$\{(\w+)(?::-((?>(?:\$\{[^{}]*\}|[^}])*)))?\}"
# Terminal users expect the XDG folders on macOS too, and our files have always been there.
_FOLDERS = Unix("rlwrapy")


def config_folder(*names: str) -> str:
    """Return the path of `names` in our configuration folder, or "" if the user has no home."""
    return _in_folder(lambda: _FOLDERS.user_config_dir, "XDG_CONFIG_HOME", names)


def state_folder(*names: str) -> str:
    """Return the path of `names` in our state folder, or "" if the user has no home."""
    return _in_folder(lambda: _FOLDERS.user_state_dir, "XDG_STATE_HOME", names)


def cache_folder(*names: str) -> str:
    """Return the path of `names` in our cache folder, or "" if the user has no home."""
    return _in_folder(lambda: _FOLDERS.user_cache_dir, "XDG_CACHE_HOME", names)


def _in_folder(find_folder: Callable[[], str], variable: str, names: tuple[str, ...]) -> str:
    """Join the path components `names` to the folder that `find_folder` returns.

    Return "" if there is no such folder. `variable` is the XDG variable that can move it.
    """
    # A relative value is invalid, but older versions of platformdirs obey it.
    value = os.environ.get(variable, "")
    if is_hidden := bool(value) and not os.path.isabs(value):
        del os.environ[variable]
    try:
        folder = find_folder()
    except RuntimeError:
        return ""
    finally:
        if is_hidden:
            os.environ[variable] = value
    return os.path.join(folder, *names) if os.path.isabs(folder) else ""


def config_file() -> str:
    return config_folder("config.toml")


def profile_folder() -> str:
    return config_folder("profiles")


def expand(path: str) -> str:
    """Return `path` with ~, ${NAME} and ${NAME:-default} replaced, as a shell would."""
    # No variable can follow the last closing brace, so only the text up to it is searched.
    closed, brace, rest = path.rpartition("}")
    return os.path.expanduser(_with_variables(closed + brace) + rest)


def _with_variables(text: str) -> str:
    def value(variable: re.Match[str]) -> str:
        return os.environ.get(variable[1]) or _with_variables(variable[2] or "")

    return re.sub(_VARIABLE, value, text)


def rlwraps_file(name: str, kind: str) -> str:
    """Return the path of rlwrap's dot-file for a command. `kind` is "history" or "completions"."""
    return os.path.join(os.path.expanduser("~"), f".{name}_{kind}")


def _in_rlwrap_home(name: str, kind: str) -> str:
    """Return the path of a command's file in $RLWRAP_HOME, or "" if that variable is not set."""
    home = os.environ.get("RLWRAP_HOME")
    return os.path.join(home, f"{name}_{kind}") if home else ""


def history_file(options: Options) -> str:
    """Return the path of the command's history file: from -H, $RLWRAP_HOME or our state folder."""
    return (
        options.history_filename
        or _in_rlwrap_home(options.name, "history")
        or state_folder(f"{options.name}_history")
        or os.devnull
    )


def rlwrap_folders(kind: str) -> list[str]:
    """Return the "filters" or "completions" folders of every installed copy of rlwrap."""
    prefixes = [os.path.dirname(folder) for folder in os.get_exec_path() if os.path.isabs(folder)]
    prefixes += map(os.path.expanduser, _RLWRAP_PREFIXES)
    folders = (os.path.join(prefix, "share", "rlwrap", kind) for prefix in prefixes)
    return list(filter(os.path.isdir, dict.fromkeys(folders)))


def word_lists(options: Options) -> list[str]:
    """Return the paths of the user's word lists for the command, or else of rlwrap's list."""
    name = options.name
    own = [
        config_folder("completions", name),
        _in_rlwrap_home(name, "completions") or rlwraps_file(name, "completions"),
    ]
    system = (os.path.join(folder, name) for folder in rlwrap_folders("completions"))
    found = list(filter(os.path.isfile, own)) or list(filter(os.path.isfile, system))[:1]
    if options.word_list and options.word_list not in [*found, bundled_word_list(options)]:
        found.append(options.word_list)
    return found


def bundled_word_list(options: Options) -> str | None:
    """Return the path of the profile's word list if it is one of ours, and not the user's."""
    path = options.word_list
    return path if path and os.path.dirname(path) == bundled.path("completions") else None
