"""This module writes prompt marks (OSC 133), by which a terminal finds prompts and output.

A prompt is marked only when its entry is echoed, and the mark for output follows at once. kitty
takes a cursor behind a prompt's mark for an idle shell, and closes such a window without asking.
"""

from .display import Display

# With redraw=0, kitty does not erase the prompt at a resize. A wrapper knows no exit status.
_PROMPT = "\x1b]133;A;redraw=0\a"
_ENTRY = "\x1b]133;B\a"
_OUTPUT = b"\x1b]133;C\a"
_END = b"\x1b]133;D\a"
_ANY_MARK = (b"\x1b]133;", b"\x1b]633;")


class PromptMarks:
    """This puts marks around the prompt and the echo of each entry's first line.

    Further lines count as output, because the command may work for long before it reads them.
    """

    def __init__(self, display: Display) -> None:
        self._display = display
        self.is_childs_job = False
        self.is_at_prompt = False  # at one that is to be marked if a line is sent now
        self.is_in_entry = False  # the mark for output is still owed
        self.is_in_output = False
        self._is_echo_due = False

    def note_line_sent(self) -> None:
        self._is_echo_due = self._is_echo_due or self.is_at_prompt

    def in_output(self, data: bytes) -> bytes:
        """Return the child's output, with a mark behind the echo of an entry."""
        if b"\x1b" in data and any(mark in data for mark in _ANY_MARK):
            self.is_childs_job = True
        if self._is_echo_due and not self.is_childs_job:
            self._mark_prompt()
        self.is_at_prompt = False
        self._is_echo_due = False
        if self.is_in_entry and (end := data.find(b"\n") + 1):
            return data[:end] + self._start_output() + data[end:]
        return data

    def end_entry(self) -> None:
        """Stop waiting for the end of the echo."""
        if self.is_in_entry:
            self._display.write(self._start_output())

    def end(self) -> None:
        """Mark the end of the last entry's output."""
        self.end_entry()
        if self.is_in_output:
            self._display.write(_END)
        self.is_in_output = False
        self._is_echo_due = False

    def _mark_prompt(self) -> None:
        self.end()
        self._display.mark_prompt(_PROMPT, _ENTRY)
        self._display.hide()
        self.is_in_entry = True

    def _start_output(self) -> bytes:
        self.is_in_entry = False
        self.is_in_output = True
        return _OUTPUT
