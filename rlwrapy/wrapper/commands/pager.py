"""This module provides page-output, which shows what the last entry printed in the user's pager."""

import os
import re
import subprocess
from collections.abc import Callable
from contextlib import AbstractContextManager

from ... import limits
from ...editor.editor import Editor
from ...text import encode
from ..relay.transcript import Transcript

_DEFAULT_PAGER = "less -SR"
# This matches a command that gives less its -R or -r option, with which it shows colours.
_SHOWS_COLOURS = r"\bless\b.* (-[a-zA-Z]*[Rr]|--RAW|--raw)"
_CUT = f"only the last {limits.LAST_OUTPUT // 1_000_000} MB of the output were kept"
_CANNOT_RUN = (126, 127)


def page_output(
    editor: Editor, transcript: Transcript, terminal_lent: Callable[[], AbstractContextManager[int]]
) -> None:
    """Pipe the last entry's output to $PAGER. No file is made, and the edited line is kept.

    The child's output is not read meanwhile, so it waits in the pty and is shown afterwards.
    """
    pager = os.environ.get("PAGER", "").strip() or _DEFAULT_PAGER
    text = transcript.last_output(with_colours=bool(re.search(_SHOWS_COLOURS, pager)))
    if not text.strip():
        editor.print("rlwrapy: the last entry printed nothing")
        return
    is_cut = transcript.cut_bytes > 0
    data = encode(f"[rlwrapy: {_CUT}]\n{text}" if is_cut else text)
    try:
        with terminal_lent() as fd:
            done = subprocess.run(pager, shell=True, input=data, stdout=fd, stderr=fd, check=False)
    except OSError as error:
        editor.print(f"rlwrapy: cannot run the pager: {error.strerror}")
        return
    if done.returncode in _CANNOT_RUN:
        editor.print(f"rlwrapy: cannot run the pager {pager}; set PAGER to another")
    elif is_cut:
        editor.print(f"rlwrapy: {_CUT}")
