"""Where a command's files are."""

import os

from .options import Options

_BUNDLED = os.path.join(os.path.dirname(os.path.dirname(os.path.dirname(__file__))), "bundled")
_USUAL_FOLDERS = {"config": ".config", "state": ".local/state", "cache": ".cache"}
_RLWRAP_PREFIXES = ("~/.local", "/usr/local", "/opt/homebrew", "/opt/local", "/usr/pkg", "/usr")


def _in_folder(kind: str, *names: str) -> str:
    """A path in an XDG folder, which terminal users expect on macOS too; none without a home."""
    home = os.environ.get("HOME", "")
    is_chosen = os.path.isabs(os.environ.get(f"XDG_{kind.upper()}_HOME", ""))
    if os.path.isabs(home) and not is_chosen:  # platformdirs would add a quarter to a launch
        return os.path.join(home, _USUAL_FOLDERS[kind], "rlwrapy", *names)
    from platformdirs.unix import Unix

    try:
        folder: str = getattr(Unix("rlwrapy"), f"user_{kind}_dir")
    except RuntimeError:
        return ""
    return os.path.join(folder, *names) if os.path.isabs(folder) else ""


def config_file() -> str:
    return _in_folder("config", "config.toml")


def cache_folder(*names: str) -> str:
    return _in_folder("cache", *names)


def bundled(kind: str, name: str) -> str:
    return os.path.join(_BUNDLED, kind, name)


def _program_folders() -> list[str]:
    """As `os.get_exec_path`, which would load `warnings`."""
    return os.environ.get("PATH", os.defpath).split(os.pathsep)


def program_paths(name: str) -> list[str]:
    """Where a shell would look for a program, in order."""
    if "/" in name:
        return [name]
    return [os.path.join(folder, name) for folder in _program_folders() if name]


def find_program(name: str) -> str | None:
    """`shutil.which` would load three compression libraries at every launch."""
    return next(filter(os.path.isfile, program_paths(name)), None)


def rlwraps_file(name: str, kind: str) -> str:
    """rlwrap's dot-file for a command: its "history" or its "completions"."""
    return os.path.join(os.path.expanduser("~"), f".{name}_{kind}")


def _in_rlwrap_home(name: str, kind: str) -> str:
    home = os.environ.get("RLWRAP_HOME")
    return os.path.join(home, f"{name}_{kind}") if home else ""


def history_file(options: Options) -> str:
    return (
        options.history_filename
        or _in_rlwrap_home(options.name, "history")
        or _in_folder("state", f"{options.name}_history")
        or os.devnull
    )


def rlwrap_folders(kind: str) -> list[str]:
    """The "filters" or "completions" folders of installed rlwraps."""
    prefixes = [os.path.dirname(folder) for folder in _program_folders() if os.path.isabs(folder)]
    prefixes += map(os.path.expanduser, _RLWRAP_PREFIXES)
    folders = (os.path.join(prefix, "share", "rlwrap", kind) for prefix in prefixes)
    return list(filter(os.path.isdir, dict.fromkeys(folders)))


def word_lists(options: Options) -> list[str]:
    """The lists that exist for the command, apart from those named with -f."""
    name = options.name
    own = [
        _in_folder("config", "completions", name),
        _in_rlwrap_home(name, "completions") or rlwraps_file(name, "completions"),
    ]
    system = (os.path.join(folder, name) for folder in rlwrap_folders("completions"))
    found = list(filter(os.path.isfile, own)) or list(filter(os.path.isfile, system))[:1]
    ours = bundled("completions", options.profile or name)
    return [*found, ours] if not options.plain and os.path.isfile(ours) else found
