"""Under sudo, root may have another user's home. What it makes there must be that user's."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def leaving_to_owner(path: str) -> Iterator[None]:
    """Hand over `path`, and the folders above it, if they are made meanwhile in such a home."""
    missing, home = [], os.environ.get("HOME", "")
    if os.geteuid() == 0 and home and not os.path.lexists(path):
        folder, name = os.path.split(os.path.abspath(path))
        path, home = os.path.join(os.path.realpath(folder), name), os.path.realpath(home)
        while path.startswith(os.path.join(home, "")) and not os.path.lexists(path):
            missing.append(path)
            path = os.path.dirname(path)
    try:
        yield
    finally:
        for each in missing:
            with suppress(OSError):
                owner = os.stat(path)  # of the nearest folder that was there
                os.lchown(each, owner.st_uid, owner.st_gid)
