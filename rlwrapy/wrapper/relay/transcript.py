"""Keeps this run's entries and the latest one's output, for saving a script and for the pager.

Output is only collected as it arrives, so that a flood is not slowed. It is searched for errors
when the next entry is made.
"""

import re
from collections import deque
from collections.abc import Sequence

from ... import limits
from ...features.multiline.syntax import Reader
from ...text import ESCAPE_SEQUENCE, STYLE_CODE, decode, without_escapes
from .output.scanner import OutputScanner
from .prompt_detection import PromptDetector

# Errors are looked for in this many bytes at the start of an entry's output, and at its end.
_SEARCHED = 1 << 16
_NEXT_LINE = "\x1bE"  # GHCi ends a line with this code.
_OTHER_THAN_STYLE = f"(?!{STYLE_CODE}){ESCAPE_SEQUENCE}"


class RunEntry:
    """A RunEntry is one entry of this run.

    - `sent` holds what the child was sent for it, and for each line that was joined to it.
    - `in_history` holds what the history list was given for it. "" stands for a part left out.
    - `is_censored` is True if that is not what was entered, because of a hook or a secret line.
    - `is_answer` is True if a program's question asked for it, and not the REPL.
    - `has_failed` is True if the REPL answered it with an error, or it was interrupted.
    - `is_unfinished` is True if the REPL is still waiting for the rest of it.
    """

    def __init__(self, is_answer: bool) -> None:
        self.sent: list[str] = []
        self.in_history: list[str] = []
        self.is_censored = False
        self.is_answer = is_answer
        self.has_failed = False
        self.is_unfinished = False


class Transcript:
    """Lists the entries of this run, and holds what the child has printed since the latest one.

    `error_patterns` are those of --error-output.
    """

    def __init__(
        self, scanner: OutputScanner, prompts: PromptDetector, error_patterns: Sequence[str]
    ) -> None:
        self._scanner = scanner
        self._prompts = prompts
        self._error_patterns = error_patterns
        self._entries: list[RunEntry] = []
        self._latest: RunEntry | None = None  # The output is this entry's.
        self._prompt = ""  # This is the prompt at which it was made.
        self._debugger_level: str | None = None
        # This holds output (bytes) and the lines that were sent (str), in order.
        self._output: deque[bytes | str] = deque()
        self._size = 0
        self.cut_bytes = 0  # This many bytes have been dropped from the start of the output.

    def begin(self) -> RunEntry:
        """Record a new entry, and return it. The output of the one before is dropped."""
        self._judge_latest()
        self._latest = RunEntry(is_answer=self._prompts.reader is Reader.PROGRAM)
        self._entries.append(self._latest)
        self._prompt = self._scanner.prompt
        self._debugger_level = self._prompts.debugger_level
        self._output.clear()
        self._size = self.cut_bytes = 0
        return self._latest

    def open_entry(self) -> RunEntry | None:
        """Return the latest entry if its language says that the REPL waits for the rest of it."""
        is_open = self._prompts.statement.is_open and not self._prompts.is_at_repl_prompt
        return self._latest if is_open else None

    def note_interrupt(self) -> None:
        """Count the latest entry as failed, unless the child has finished it and prompted again."""
        prompts = self._prompts
        has_finished = prompts.is_at_usual_prompt and not prompts.continues_entry
        if self._latest and not has_finished:
            self._latest.has_failed = True

    def note_line_sent(self, line: str) -> None:
        self._output.append(line)

    def note_output(self, data: bytes) -> None:
        self._output.append(data)
        self._size += len(data)
        while (excess := self._size - limits.LAST_OUTPUT) > 0:
            oldest = self._output.popleft()
            if isinstance(oldest, bytes):
                if rest := oldest[excess:]:
                    self._output.appendleft(rest)
                self._size -= len(oldest) - len(rest)
                self.cut_bytes += len(oldest) - len(rest)

    def entries(self) -> list[RunEntry]:
        """Return the entries of this run, oldest first."""
        self._judge_latest()
        return self._entries

    def last_output(self, with_colours: bool) -> str:
        """Return what the latest entry has printed, without its own echo and the next prompt."""
        text = decode(_without_echoes(self._output))
        if self.cut_bytes:
            text = text.partition("\n")[2] or text  # The first row may have been cut anywhere.
        rows, newline, last = _as_text(text, with_colours).rpartition("\n")
        plain = without_escapes(last)
        if self._prompt and plain.endswith(self._prompt):
            last = plain.removesuffix(self._prompt)
        elif self._prompts.is_at_usual_prompt or self._prompts.continues_entry:
            last = ""
        return rows + newline + (last + "\n" if without_escapes(last).strip() else "")

    def _judge_latest(self) -> None:
        """Note whether the REPL has answered the latest entry with an error.

        An entry that enters or leaves the REPL's debugger counts as one that has failed.
        """
        if self._latest is None or self._latest.has_failed:
            return
        prompts = self._prompts
        self._latest.is_unfinished = bool(self.open_entry()) or prompts.continues_entry
        has_moved = prompts.is_at_repl_prompt and prompts.debugger_level != self._debugger_level
        self._latest.has_failed = has_moved or self._has_error()

    def _has_error(self) -> bool:
        if not self._error_patterns:
            return False
        output = _without_echoes(self._output)
        if len(output) > 2 * _SEARCHED:
            output = output[:_SEARCHED] + b"\n" + output[-_SEARCHED:].partition(b"\n")[2]
        rows = _as_text(decode(output), with_colours=False).split("\n")
        return any(any(map(re.compile(each).search, rows)) for each in self._error_patterns)


def _without_echoes(items: Sequence[bytes | str]) -> bytes:
    """Join the output among `items`, and drop each row that is the echo of a line among them."""
    kept: list[bytes] = []
    due: deque[str] = deque()
    row = b""
    for item in items:
        if isinstance(item, str):
            due.append(item)
            continue
        data = row + item
        while due and (end := data.find(b"\n") + 1):
            if not _squeezed(decode(data[:end])).endswith(_squeezed(due.popleft())):
                kept.append(data[:end])
            data = data[end:]
        # An unfinished row may be the prompt that the next echo will follow.
        whole, newline, row = data.rpartition(b"\n")
        if len(row) > _SEARCHED:
            kept.append(data)
            row = b""
        else:
            kept += whole, newline
    return b"".join([*kept, row])


def _squeezed(text: str) -> str:
    """Return `text` without escape codes and white space, in which an echo may differ."""
    return "".join(without_escapes(text).split())


def _as_text(output: str, with_colours: bool) -> str:
    """Return terminal output as lines of text. Of a row that was overwritten, the end remains."""
    output = output.replace(_NEXT_LINE, "\n")
    output = re.sub(_OTHER_THAN_STYLE, "", output) if with_colours else without_escapes(output)
    output = output.replace("\r\n", "\n").replace("\a", "")
    if "\r" not in output:
        return output
    return "\n".join(row.rstrip("\r").rpartition("\r")[2] for row in output.split("\n"))
