"""This package holds data files: profiles, word lists, the manual, and scripts that list names."""


def path(*names: str) -> str:
    """Return the path of a bundled file, which can be read or handed to another program."""
    # This is slow to import, and a command that has no profile does not need it at launch.
    from importlib.resources import files

    return str(files(__name__).joinpath("/".join(names)))
