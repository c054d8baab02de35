"""This module gives files that root creates in another user's home directory to that user.

Under sudo, root may run with another user's HOME. That user can change anything there while we
work, so owners are changed through open descriptors, and never by a path that could have become a
symlink.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

_NO_LINK = os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK | os.O_NOCTTY


@contextmanager
def leaving_to_owner(path: str) -> Iterator[None]:
    """Give `path` to the owner of $HOME, if the block creates it there while running as root.

    Any parent folders that the block creates are given to that user too.
    """
    user = _other_user_at(path)
    if user is None:
        yield
        return
    folder = os.path.realpath(path)
    missing: list[str] = []
    while not os.path.lexists(folder):
        folder, name = os.path.split(folder)
        missing.insert(0, name)
    try:
        yield
    finally:
        if missing:
            with suppress(OSError):
                _hand_over(folder, missing, user)


def only_root_can_change(path: str) -> bool:
    """Return True if only root can rewrite or replace `path`, or as much of it as exists.

    Pass a real path, because a symlink on the way counts as unsafe.
    """
    with suppress(FileNotFoundError):
        status = os.lstat(path)
        is_shared = status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
        # In a sticky folder such as /tmp, others can add files but cannot replace root's.
        is_sticky = stat.S_ISDIR(status.st_mode) and status.st_mode & stat.S_ISVTX
        if status.st_uid != 0 or stat.S_ISLNK(status.st_mode) or (is_shared and not is_sticky):
            return False
    parent = os.path.dirname(path)
    return parent == path or only_root_can_change(parent)


def _other_user_at(path: str) -> int | None:
    """Return the uid of $HOME's owner if we are root, they are not, and `path` is inside it.

    Otherwise return None.
    """
    home = os.environ.get("HOME", "")
    if os.geteuid() != 0 or not home:
        return None
    with suppress(OSError):
        for resolve in (os.path.abspath, os.path.realpath):
            if resolve(path).startswith(os.path.join(resolve(home), "")):
                return os.stat(home).st_uid or None
    return None


def _hand_over(folder: str, names: list[str], user: int) -> None:
    """Make `user` the owner of each component of the path `names` below `folder`.

    Nothing changes unless `folder` belongs to that user.
    """
    with ExitStack() as opened:
        fd = os.open(folder, _NO_LINK | os.O_DIRECTORY)
        opened.callback(os.close, fd)
        owner = os.fstat(fd)
        if owner.st_uid != user:
            return
        for name in names:
            fd = os.open(name, _NO_LINK, dir_fd=fd)
            opened.callback(os.close, fd)
            status = os.fstat(fd)
            # A file with a second hard link is not one that we created.
            is_plain_file = stat.S_ISREG(status.st_mode) and status.st_nlink == 1
            if status.st_uid == 0 and (is_plain_file or stat.S_ISDIR(status.st_mode)):
                os.fchown(fd, owner.st_uid, owner.st_gid)
