"""This module decides what -l logs: all output except the echo of possible passwords.

Only an echo is left out, and never output that happens to resemble a secret. The tty's echo of a
line is the first row that ends with the line after it has been sent. A child with its own editor
may echo the line again, in a row that holds only a prompt and the line.
"""

import re
from collections import Counter
from collections.abc import Callable

from ...text import decode, encode, without_escapes
from ..relay.questions import asks_for_password
from ..relay.secret_policy import Verdict

_WIDEST_PROMPT = 200
_MOST_PROMPTS = 100


class SessionLog:
    """A SessionLog passes the child's output on to the log file, without the echo of secrets."""

    def __init__(self, append: Callable[[bytes], None], prompt: Callable[[], str]) -> None:
        """Make a log that writes through `append`.

        `prompt` returns the child's current prompt if that is its usual one, and otherwise "".
        """
        self._append = append
        self._prompt = prompt
        # While a line awaits its verdict, output (bytes) and such lines (str) are held in order.
        self._held: list[bytes | str] = []
        self._unfinished_row = b""
        # Texts are compared without white space, which an editor adds where it wraps.
        self._prompts = {""}
        # This counts the echoes that the tty has yet to send for each secret line.
        self._echoes_due: Counter[str] = Counter()
        # Secret lines are watched for until the user enters a line at the usual prompt.
        self._secrets: set[str] = set()
        # These lines contain a password, and are left out wherever they appear.
        self._statements: set[str] = set()

    def note_line_sent(self, line: str, verdict: Verdict) -> None:
        """Record that `line` was sent to the child, and by `verdict` whether to hide its echo.

        If the verdict is pending, output is held back until `release` is called.
        """
        if (prompt := self._prompt()) and len(self._prompts) < _MOST_PROMPTS:
            self._prompts.add(_without_spaces(prompt))
        if verdict is Verdict.PENDING:
            self._held.append(line)
        elif verdict in (Verdict.DROP, Verdict.SECRET):
            self._expect_echo(line)
        elif verdict is Verdict.HIDDEN:
            self._secrets.add(_without_spaces(line))
        elif prompt:
            self._secrets.clear()
            self._echoes_due.clear()

    def release(self, is_dropped: bool) -> None:
        """Log the output that was held while lines awaited their verdict.

        If `is_dropped`, the echo of those lines is left out.
        """
        held, self._held = self._held, []
        for item in held:
            if isinstance(item, bytes):
                self.write(item)
            elif is_dropped:
                self._expect_echo(item)

    def conceal_statement(self, entry: str) -> None:
        """Keep the lines of `entry`, which contains a password, out of the log from here on."""
        self._statements.update(filter(None, map(_without_spaces, entry.split("\n"))))

    def write(self, data: bytes) -> None:
        """Log a piece of the child's output, or hold it while it may be the echo of a secret."""
        if self._held:
            self._held.append(data)
            return
        data = self._unfinished_row + data
        self._unfinished_row = b""
        if self._secrets or self._statements:
            *rows, self._unfinished_row = data.split(b"\n")
            data = b"".join(self._without_echo(row) + b"\n" for row in rows)
        self._append(data)

    def finish(self) -> None:
        """Log whatever is still held at the end of the session, without any possible secret."""
        # If the terminal has gone, lines may still await a verdict. Treat them as secret.
        self.release(is_dropped=True)
        if self._unfinished_row:
            self._append(self._without_echo(self._unfinished_row))

    def _expect_echo(self, text: str) -> None:
        """Treat each line of `text` as a secret whose echo is still to come."""
        lines = list(filter(None, map(_without_spaces, text.split("\n"))))
        self._secrets.update(lines)
        self._echoes_due.update(lines)

    def _without_echo(self, row: bytes) -> bytes:
        """Return a row of output unchanged, or without the secret if it is the echo of one.

        Of an echo, only the prompt is kept, and only if the row has no escape sequences.
        """
        shown = without_escapes(decode(row))
        text = _without_spaces(shown)
        for start in range(min(len(text), _WIDEST_PROMPT)):
            if self._is_echo(text[:start], text[start:]):
                prompt = re.match(rf"\s*(?:\S\s*){{{start}}}", shown)
                return encode(prompt[0] + "\r") if prompt and b"\x1b" not in row else b"\r"
        return row

    def _is_echo(self, before: str, line: str) -> bool:
        """Return True if `line`, after the text `before` in its row, is the echo of a secret.

        If it is an echo that was expected from the tty, it is counted as having arrived.
        """
        if line in self._statements:
            return True
        if self._echoes_due[line] > 0:
            self._echoes_due[line] -= 1
            return True
        if line not in self._secrets:
            return False
        return before in self._prompts or before.endswith(">") or asks_for_password(before)


def _without_spaces(text: str) -> str:
    return "".join(text.split())
