"""What -l keeps of the child's output: all but the echo of lines that may hold a password.

Only an echo is left out, and never output that happens to resemble a secret. The tty's echo is the
first row that ends with the line once it has been sent. A child with its own editor may echo it
again, and then the row holds nothing else but a prompt.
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
    """Passes output on to the log's file, without the echo of secrets."""

    def __init__(self, append: Callable[[bytes], None], prompt: Callable[[], str]) -> None:
        """`prompt` gives the child's prompt if it is the usual one, and else nothing."""
        self._append = append
        self._prompt = prompt
        self._held: list[bytes | str] = []  # output and pending lines, in the order that they came
        self._unfinished_row = b""
        # Texts are compared without white space, which an editor adds where it wraps.
        self._prompts = {""}
        self._echoes_due: Counter[str] = Counter()
        self._secrets: set[str] = set()  # until the user enters a line at the usual prompt
        self._statements: set[str] = set()  # these hold a password wherever they turn up

    def note_line_sent(self, line: str, verdict: Verdict) -> None:
        if (prompt := self._prompt()) and len(self._prompts) < _MOST_PROMPTS:
            self._prompts.add(_squeezed(prompt))
        if verdict is Verdict.PENDING:
            self._held.append(line)
        elif verdict in (Verdict.DROP, Verdict.SECRET):
            self._expect_echo(line)
        elif verdict is Verdict.HIDDEN:
            self._secrets.add(_squeezed(line))
        elif prompt:
            self._secrets.clear()
            self._echoes_due.clear()

    def release(self, is_dropped: bool) -> None:
        """Write what was held while lines were pending, without their echo if they are dropped."""
        held, self._held = self._held, []
        for item in held:
            if isinstance(item, bytes):
                self.write(item)
            elif is_dropped:
                self._expect_echo(item)

    def conceal_statement(self, entry: str) -> None:
        """Leave out the lines of a statement that holds a password, wherever they turn up."""
        self._statements.update(filter(None, map(_squeezed, entry.split("\n"))))

    def write(self, data: bytes) -> None:
        if self._held:
            self._held.append(data)
            return
        data, self._unfinished_row = self._unfinished_row + data, b""
        if self._secrets or self._statements:
            *rows, self._unfinished_row = data.split(b"\n")
            data = b"".join(self._without_echo(row) + b"\n" for row in rows)
        self._append(data)

    def finish(self) -> None:
        self.release(is_dropped=True)  # if the terminal has gone, nothing has settled them
        if self._unfinished_row:
            self._append(self._without_echo(self._unfinished_row))

    def _expect_echo(self, text: str) -> None:
        lines = list(filter(None, map(_squeezed, text.split("\n"))))
        self._secrets.update(lines)
        self._echoes_due.update(lines)

    def _without_echo(self, row: bytes) -> bytes:
        """If the row is an echo, keep only a prompt that stands before it in plain text."""
        shown = without_escapes(decode(row))
        text = _squeezed(shown)
        for start in range(min(len(text), _WIDEST_PROMPT)):
            if self._is_echo(text[:start], text[start:]):
                prompt = re.match(rf"\s*(?:\S\s*){{{start}}}", shown)
                return encode(prompt[0] + "\r") if prompt and b"\x1b" not in row else b"\r"
        return row

    def _is_echo(self, before: str, line: str) -> bool:
        if line in self._statements:
            return True
        if self._echoes_due[line] > 0:
            self._echoes_due[line] -= 1
            return True
        if line not in self._secrets:
            return False
        return before in self._prompts or before.endswith(">") or asks_for_password(before)


def _squeezed(text: str) -> str:
    return "".join(text.split())
