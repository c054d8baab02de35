"""This module stands in for `rlwrap` when a launcher script that we wrap runs it.

It runs the command that rlwrap was given, without line editing and with the original PATH.
"""

import os
import sys

from .config.arguments import parse_arguments
from .config.mistakes import UsageError
from .process.execution import CannotRun, become
from .process.inspection import for_this_system


def main(own_path: str, arguments: list[str]) -> None:
    """Replace this process with the command in rlwrap's `arguments`.

    `own_path` is the stand-in script, whose folder is first removed from the PATH.
    """
    environment = for_this_system().original_environment()
    environment.pop(b"RLWRAPY_PYTHON", None)
    folders = [folder for folder in os.get_exec_path() if folder != os.path.dirname(own_path)]
    os.environ["PATH"] = os.pathsep.join(folders)
    environment[b"PATH"] = os.environb[b"PATH"]
    try:
        command = parse_arguments(arguments)[1]
    except UsageError:
        command = []
    # Without a command, as for `rlwrap --version`, run the real rlwrap.
    command = command or ["rlwrap", *arguments]
    try:
        become(command, environment)
    except OSError as error:
        failure = CannotRun(command[0], error.errno or 0)
        print(f"rlwrapy: {failure}", file=sys.stderr)
        sys.exit(failure.status)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
