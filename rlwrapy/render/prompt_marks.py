"""This module writes prompt marks (OSC 133), by which a terminal finds prompts and output.

A prompt is marked only when its entry is echoed, and the mark for output follows at once. The
reason is that kitty treats a window whose last mark is a prompt's as an idle shell, and closes it
without asking.
"""

from .display import Display

# With redraw=0, kitty does not erase the prompt at a resize.
_PROMPT = "\x1b]133;A;redraw=0\a"
_ENTRY = "\x1b]133;B\a"
_OUTPUT = b"\x1b]133;C\a"
# The end mark carries no exit status, because a wrapper does not know one.
_END = b"\x1b]133;D\a"
_ANY_MARK = (b"\x1b]133;", b"\x1b]633;")


class PromptMarks:
    """This class puts marks around the prompt and around the echo of each entry's first line.

    Further lines count as output, because the command may work for long before it reads them.
    """

    def __init__(self, display: Display) -> None:
        self._display = display
        # True once the child has written marks of its own. We then add none.
        self.is_childs_job = False
        # True at a prompt that is to be marked if a line is sent.
        self.is_at_prompt = False
        # True if the prompt has been marked and the mark for output is still to come.
        self.is_in_entry = False
        # True if output has been marked as started, and not yet as ended.
        self.is_in_output = False
        self._is_echo_due = False

    def note_line_sent(self) -> None:
        """Record that a line was sent, so that its prompt is marked when the echo arrives."""
        self._is_echo_due = self._is_echo_due or self.is_at_prompt

    def in_output(self, data: bytes) -> bytes:
        """Return the child's output `data`, with the mark for output added after an entry's echo.

        If `data` starts that echo, the prompt is first drawn again with its marks.
        """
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
        """Write the mark for output if it is still due, without waiting for the echo to end."""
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
        """Record that the entry's output has begun, and return the mark that says so."""
        self.is_in_entry = False
        self.is_in_output = True
        return _OUTPUT
