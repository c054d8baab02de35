"""This module scans the child's output for terminal modes, queries and the prompt."""

import re

from ....text import decode, without_escapes
from .key_modes import KEY_MODE_CODE, ChildKeyModes
from .last_line import QUERY, split_unfinished

BSD_EOF_ECHO = "^D\b\b"
_RECENT = 1024
_REPLY_TIME = 0.5  # A terminal that takes more seconds than this does not know the query.
_CODE = rb"\x1b(?:(%b)|\[\?([0-9;]+)([hl])|([=>c]))|%b" % (KEY_MODE_CODE, QUERY.encode())

_PASTE = b"2004"
_ALTERNATE_SCREENS = {b"47", b"1047", b"1049"}
_REPORTS = {b"1000", b"1002", b"1003", b"1004", b"1006"}  # These report the mouse and focus.
_CURSOR_KEYS = b"1"
_CURSOR_SHOWN = b"25"
_KEYPAD = b"="
_TRACKED = {_PASTE, _CURSOR_KEYS, _CURSOR_SHOWN, *_ALTERNATE_SCREENS, *_REPORTS}
_OTHER_SWITCH = {b"h": b"l", b"l": b"h"}


def _usual_switch(mode: bytes) -> bytes:
    """Return the state in which a shell expects a terminal mode: b"h" for on, b"l" for off.

    Of the modes that are tracked, only the cursor's visibility is expected to be on.
    """
    return b"h" if mode == _CURSOR_SHOWN else b"l"


class OutputScanner:
    """Tracks what the child's output shows: its terminal modes, its queries and its prompt.

    - `prompt` is the visible text of an unfinished line that began after the last line was sent.
    - `last_output_at` is the time of the latest output.
    - `has_asked` is True if the child has ever sent a query, or asked for mouse or focus reports.
    """

    def __init__(self) -> None:
        self._unfinished = b""
        self._recent = b""  # This is the end of the output since the last line was sent.
        self._is_echo_due = False  # If True, the first line of `_recent` is an echo.
        self._has_line_ended = True
        self.prompt = ""
        self._is_prompt_kept = False
        self.last_output_at = 0.0
        self._changed_modes: set[bytes] = set()  # These differ from what a shell expects.
        self._key_modes = ChildKeyModes()
        self._unanswered = 0
        self._asked_at = 0.0
        self.has_asked = False

    def on_output(self, data: bytes, now: float) -> None:
        """Scan more of the child's output, and update the modes, the queries and the prompt."""
        self.last_output_at = now
        if b"\n" in data:
            self._has_line_ended = True
            self._is_prompt_kept = False
        self._recent = (self._recent + data[-_RECENT:])[-_RECENT:]
        if self._unfinished or b"\x1b" in data:
            whole, self._unfinished = split_unfinished(self._unfinished + data)
            for key_mode, numbers, switch, letter in re.findall(_CODE, whole):
                if key_mode:
                    self._key_modes.follow(b"\x1b" + key_mode, self.is_on_alternate_screen)
                else:
                    self._record_code(numbers, switch, letter, now)
        if self._has_line_ended and not self._is_prompt_kept:
            self.prompt = self._unfinished_line()

    def _record_code(self, numbers: bytes, switch: bytes, letter: bytes, now: float) -> None:
        """Record one escape code: a mode change, a reset, a keypad switch or a query."""
        if numbers:
            for number in _TRACKED.intersection(numbers.split(b";")):
                self._set(number, is_changed=switch != _usual_switch(number))
                self.has_asked = self.has_asked or number in _REPORTS
        elif letter == b"c":
            self._changed_modes.clear()
            self._key_modes = ChildKeyModes()
        elif letter:
            self._set(_KEYPAD, letter == _KEYPAD)
        else:
            self._unanswered = self._unanswered + 1 if self.expects_reply(now) else 1
            self._asked_at = now
            self.has_asked = True

    def _set(self, mode: bytes, is_changed: bool) -> None:
        if is_changed:
            self._changed_modes.add(mode)
        else:
            self._changed_modes.discard(mode)

    @property
    def wants_paste(self) -> bool:
        """True if the child has switched on bracketed paste."""
        return _PASTE in self._changed_modes

    @property
    def has_key_mode(self) -> bool:
        """True if the child has switched on kitty's keyboard protocol or modifyOtherKeys."""
        return self._key_modes.is_any_on(self.is_on_alternate_screen)

    @property
    def is_on_alternate_screen(self) -> bool:
        return not self._changed_modes.isdisjoint(_ALTERNATE_SCREENS)

    def mode_codes(self, restoring: bool) -> bytes:
        """Return the codes that undo the child's terminal modes or, if `restoring`, redo them."""
        codes = []
        for mode in sorted(self._changed_modes - {_PASTE}):  # The display handles bracketed paste.
            if mode == _KEYPAD:
                codes.append(b"\x1b=" if restoring else b"\x1b>")
            else:
                usual = _usual_switch(mode)
                codes.append(b"\x1b[?" + mode + (_OTHER_SWITCH[usual] if restoring else usual))
        return self._key_modes.around(b"".join(codes), restoring)

    def expects_reply(self, now: float, timeout: float = _REPLY_TIME) -> bool:
        """Return True if a query from the child is unanswered and under `timeout` seconds old."""
        return self._unanswered > 0 and now < self._asked_at + timeout

    def note_reply(self) -> None:
        """Record that the terminal has answered one of the child's queries."""
        self._unanswered = max(self._unanswered - 1, 0)

    def note_line_sent(self, is_echoed: bool) -> None:
        """Forget the prompt and the recent output, because the child has been sent a line."""
        self._is_echo_due = is_echoed
        self._recent = b""
        self.prompt = ""
        self._has_line_ended = not is_echoed  # With no echo, a prompt may follow at once.
        self._is_prompt_kept = False

    def keep_prompt(self) -> None:
        """Keep `prompt` as it is until the child ends the current line.

        An interrupted Readline prints ^C after its prompt, and goes on waiting at the same one.
        """
        self._is_prompt_kept = bool(self.prompt)

    def _unfinished_line(self) -> str:
        """Return the visible text of the output's last line, or "" if it is only white space."""
        line = self._recent.removesuffix(self._unfinished).rpartition(b"\n")[2]
        text = without_escapes(decode(line)).strip("\r")
        # clisp prints backspaces, and so does macOS after its echo of Ctrl-D.
        if "\b" in text:
            text = re.sub(".\b", "", text.replace(BSD_EOF_ECHO, ""))
        return text if text.strip() else ""

    @property
    def plausible_prompt(self) -> str:
        """The prompt, or "" if it ends in a letter, a digit or a control character.

        Output that has stopped inside a word is unlikely to be a prompt.
        """
        last = self.prompt[-1:]
        return self.prompt if last.isprintable() and not last.isalnum() else ""

    @property
    def message(self) -> str:
        """The last whole lines that the child has printed of its own since it was sent one."""
        return without_escapes(decode(self._own_output.rpartition(b"\n")[0]))

    @property
    def _own_output(self) -> bytes:
        """The recent output since the last line was sent, without the echo of that line."""
        return self._recent.partition(b"\n")[2] if self._is_echo_due else self._recent

    @property
    def has_placed_cursor(self) -> bool:
        """True if the output ends with a code that moves the cursor along its row.

        Node's line editor and linenoise do that after their prompts.
        """
        return bool(re.search(rb"\x1b\[[0-9]+[CG]\Z", self._recent[-10:]))

    @property
    def last_message(self) -> str:
        """The last non-empty line of output since a line was sent, not counting its echo."""
        return without_escapes(decode(self._own_output.rstrip(b"\r\n").rpartition(b"\n")[2]))

    def ends_with(self, prompt: str) -> bool:
        """Return True if the recent output ends with `prompt`, ignoring white space at the ends."""
        return without_escapes(decode(self._recent)).rstrip().endswith(prompt.strip())
