"""This module lets the user edit the entry in their own text editor."""

import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import AbstractContextManager

from ...editor.editor import Editor
from ...text import decode, encode
from ..config.options import Options

_DEFAULT_EDITOR = "vi +%L"


def edit_externally(
    editor: Editor, options: Options, terminal_lent: Callable[[], AbstractContextManager[int]]
) -> None:
    """Open the entry in the user's text editor, and replace it with the text that is saved.

    If the text editor fails, the entry is unchanged. `terminal_lent` hands the terminal over for as
    long as the text editor runs.
    """
    line = editor.line
    substitute = options.multi_line or "\n"
    text, before = (t.replace(substitute, "\n") for t in (line.text, line.text[: line.point]))
    try:
        # A private folder also hides the swap and backup files that editors make.
        with tempfile.TemporaryDirectory(prefix="rlwrapy-") as folder:
            path = os.path.join(folder, "line" + options.multi_line_ext)
            with open(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "wb") as file:
                file.write(encode(text + "\n"))
            with terminal_lent() as fd:
                status = subprocess.call(_command(path, before), shell=True, stdout=fd, stderr=fd)
            with open(path, "rb") as file:
                edited = decode(file.read()).replace("\r\n", "\n").removesuffix("\n")
    except OSError as error:
        editor.print(f"rlwrapy: cannot edit the line: {error.strerror}")
        return
    if status:
        editor.print(f"rlwrapy: the editor ended with status {status}; the line is unchanged")
    else:
        line.text = edited.replace("\n", substitute)


def _command(path: str, before_cursor: str) -> str:
    """Return the shell command that opens the file at `path` in the user's text editor.

    %L, %C and %F in the user's setting become the cursor's line, its column and the file.
    """
    names = ("RLWRAP_EDITOR", "EDITOR", "VISUAL")
    template = next(filter(None, map(os.environ.get, names)), _DEFAULT_EDITOR)
    rows = before_cursor.split("\n")
    values = {"%L": str(len(rows)), "%C": str(len(rows[-1]) + 1), "%F": shlex.quote(path)}
    if "%F" not in template:
        template += " %F"
    return re.sub("%[LCF]", lambda code: values[code[0]], template)
