"""Prompt marks (OSC 133), by which a terminal finds prompts, entries and their output."""

from .display import Display

# With redraw=0, kitty does not erase the prompt at a resize. A wrapper knows no exit status.
_PROMPT, _ENTRY = "\x1b]133;A;redraw=0\a", "\x1b]133;B\a"
_OUTPUT, _END = "\x1b]133;C\a", "\x1b]133;D\a"
_ANY_MARK = (b"\x1b]133;", b"\x1b]633;")


class Marks:
    def __init__(self, display: Display) -> None:
        self._display = display
        self.is_childs_job = False
        self._open = ""  # the last mark that has been sent, until it is ended
        self._echoes_due = 0  # lines, before the output starts
        self._is_entry_sent = False

    def mark_prompt(self) -> None:
        if not self._display.is_prompt_marked:
            self.end()
            self._display.mark_prompt(_PROMPT, _ENTRY)
            self._open, self._echoes_due, self._is_entry_sent = _ENTRY, 0, False

    def note_line_sent(self, is_last: bool) -> None:
        if self._open == _ENTRY:
            self._echoes_due += 1
            self._is_entry_sent = is_last

    def in_output(self, data: bytes) -> bytes:
        """The child's output, with a mark behind the echo of an entry."""
        if b"\x1b" in data and any(mark in data for mark in _ANY_MARK):
            self.is_childs_job, self._open, self._echoes_due = True, "", 0
        end = 0
        while self._echoes_due and (end := data.find(b"\n", end) + 1):
            self._echoes_due -= 1
            if not self._echoes_due and self._is_entry_sent:
                self._open = _OUTPUT
                return data[:end] + _OUTPUT.encode() + data[end:]
        return data

    def end(self) -> None:
        if self._open == _OUTPUT:
            self._display.write(_END.encode())
        self._open, self._echoes_due = "", 0
