"""This package holds data files: profiles, word lists, the manual, and scripts that list names."""

from importlib.resources import files


def path(*names: str) -> str:
    """Return the path of a bundled file, which can be read or handed to another program."""
    return str(files(__name__).joinpath("/".join(names)))
