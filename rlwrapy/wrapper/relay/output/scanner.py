"""What the child's output says about it: the modes it has set, its queries, and its prompt."""

import re

from ....text import decode, without_escapes
from .key_modes import KEY_MODE_CODE, ChildKeyModes
from .last_line import QUERY, split_unfinished

BSD_EOF_ECHO = "^D\b\b"
_RECENT = 1024
_REPLY_TIME = 0.5  # a terminal that takes longer does not know the query
_CODE = rb"\x1b(?:(%b)|\[\?([0-9;]+)([hl])|([=>c]))|%b" % (KEY_MODE_CODE, QUERY.encode())

_PASTE = b"2004"
_ALTERNATE_SCREENS = {b"47", b"1047", b"1049"}
_REPORTS = {b"1000", b"1002", b"1003", b"1004", b"1006"}  # of the mouse and the focus
_CURSOR_KEYS, _CURSOR_SHOWN, _KEYPAD = b"1", b"25", b"="
_FOLLOWED = {_PASTE, _CURSOR_KEYS, _CURSOR_SHOWN, *_ALTERNATE_SCREENS, *_REPORTS}
_OTHER_SWITCH = {b"h": b"l", b"l": b"h"}


def _usual_switch(mode: bytes) -> bytes:
    """Of the modes that are followed, a shell expects only the cursor to be on."""
    return b"h" if mode == _CURSOR_SHOWN else b"l"


class OutputScanner:
    def __init__(self) -> None:
        self._unfinished = b""
        self._recent = b""  # the end of the output since the last line was sent
        self._is_echo_due = False  # so that the first line of `_recent` is not the child's own
        self._has_line_ended = True
        self.prompt = ""  # what can be seen of a line that has begun since the last one was sent
        self._is_prompt_kept = False
        self.last_output_at = 0.0
        self._changed_modes: set[bytes] = set()  # those that are not as a shell expects them
        self._key_modes = ChildKeyModes()
        self._unanswered, self._asked_at = 0, 0.0
        self.has_asked = False  # ever, for a reply or for reports

    def on_output(self, data: bytes, now: float) -> None:
        self.last_output_at = now
        if b"\n" in data:
            self._has_line_ended, self._is_prompt_kept = True, False
        self._recent = (self._recent + data[-_RECENT:])[-_RECENT:]
        if self._unfinished or b"\x1b" in data:
            whole, self._unfinished = split_unfinished(self._unfinished + data)
            for key_mode, numbers, switch, letter in re.findall(_CODE, whole):
                if key_mode:
                    self._key_modes.follow(b"\x1b" + key_mode, self.is_on_alternate_screen)
                else:
                    self._obey(numbers, switch, letter, now)
        if self._has_line_ended and not self._is_prompt_kept:
            self.prompt = self._unfinished_line()

    def _obey(self, numbers: bytes, switch: bytes, letter: bytes, now: float) -> None:
        if numbers:
            for number in _FOLLOWED.intersection(numbers.split(b";")):
                self._set(number, is_changed=switch != _usual_switch(number))
                self.has_asked = self.has_asked or number in _REPORTS
        elif letter == b"c":
            self._changed_modes.clear()
            self._key_modes = ChildKeyModes()
        elif letter:
            self._set(_KEYPAD, letter == _KEYPAD)
        else:
            self._unanswered = self._unanswered + 1 if self.expects_reply(now) else 1
            self._asked_at, self.has_asked = now, True

    def _set(self, mode: bytes, is_changed: bool) -> None:
        if is_changed:
            self._changed_modes.add(mode)
        else:
            self._changed_modes.discard(mode)

    @property
    def wants_paste(self) -> bool:
        return _PASTE in self._changed_modes

    @property
    def has_key_mode(self) -> bool:
        return self._key_modes.is_any_on(self.is_on_alternate_screen)

    @property
    def is_on_alternate_screen(self) -> bool:
        return not self._changed_modes.isdisjoint(_ALTERNATE_SCREENS)

    def mode_codes(self, restoring: bool) -> bytes:
        """The codes that undo the child's changes to the terminal or, if `restoring`, redo them."""
        codes = []
        for mode in sorted(self._changed_modes - {_PASTE}):  # the display looks after that one
            if mode == _KEYPAD:
                codes.append(b"\x1b=" if restoring else b"\x1b>")
            else:
                usual = _usual_switch(mode)
                codes.append(b"\x1b[?" + mode + (_OTHER_SWITCH[usual] if restoring else usual))
        return self._key_modes.around(b"".join(codes), restoring)

    def expects_reply(self, now: float, timeout: float = _REPLY_TIME) -> bool:
        return self._unanswered > 0 and now < self._asked_at + timeout

    def note_reply(self) -> None:
        self._unanswered = max(self._unanswered - 1, 0)

    def note_line_sent(self, is_echoed: bool) -> None:
        self._is_echo_due = is_echoed
        self._recent, self.prompt = b"", ""
        self._has_line_ended = not is_echoed  # with no echo, a prompt may follow at once
        self._is_prompt_kept = False

    def keep_prompt(self) -> None:
        """Until the line ends. An interrupted Readline adds ^C to it, and goes on waiting."""
        self._is_prompt_kept = bool(self.prompt)

    def _unfinished_line(self) -> str:
        line = self._recent.removesuffix(self._unfinished).rpartition(b"\n")[2]
        text = without_escapes(decode(line)).strip("\r")
        if "\b" in text:  # clisp backs up, and so does macOS after its echo of Ctrl-D
            text = re.sub(".\b", "", text.replace(BSD_EOF_ECHO, ""))
        return text if text.strip() else ""

    @property
    def plausible_prompt(self) -> str:
        """The prompt, unless the output has stopped inside a word."""
        last = self.prompt[-1:]
        return self.prompt if last.isprintable() and not last.isalnum() else ""

    @property
    def has_printed_message(self) -> bool:
        """Whether the child has printed a whole line of its own since it was last sent one."""
        return bool(without_escapes(decode(self._own_output.rpartition(b"\n")[0])).strip())

    @property
    def _own_output(self) -> bytes:
        return self._recent.partition(b"\n")[2] if self._is_echo_due else self._recent

    @property
    def has_placed_cursor(self) -> bool:
        """As node's editor and linenoise do after their prompts."""
        return bool(re.search(rb"\x1b\[[0-9]+[CG]\Z", self._recent[-10:]))

    @property
    def last_message(self) -> str:
        """The last line of output that is not empty, unless it is the echo of a line of ours."""
        return without_escapes(decode(self._own_output.rstrip(b"\r\n").rpartition(b"\n")[2]))

    def ends_with(self, prompt: str) -> bool:
        """Whether that was the last thing that the child said, blanks and newlines aside."""
        return without_escapes(decode(self._recent)).rstrip().endswith(prompt.strip())
