"""This package holds data files: word lists, the manual, and the scripts that list names."""


def path(*names: str) -> str:
    """Return the path of a bundled file, which can be read or handed to another program."""
    # This is slow to import, and not needed before the first paint.
    from importlib.resources import files

    return str(files(__name__).joinpath("/".join(names)))
