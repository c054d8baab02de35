"""The bytes that show an editor, hide it and act on its events. The host writes them."""

import re

from ..editor.editor import Editor
from ..editor.events import Bell, ClearScreen, Event, Output, Redraw
from ..editor.keymap import Macro
from ..editor.view import View
from ..terminal import capabilities
from ..terminal.modes import Modes, special_key
from ..terminal.tty import Drawing
from ..text import PASTE_MODE, decode, encode, visible
from . import layout
from .layout import Frame
from .painter import DumbPainter, Painter
from .prompt import Prompt, parse_prompt
from .reflow import rows_above_cursor

_KEYPAD_MODE = "\x1b[?1h\x1b=", "\x1b[?1l\x1b>"
_META_MODE = "\x1b[?1034h", "\x1b[?1034l"
# kitty erases a prompt with this mark at a resize.
_CHILDS_PROMPT_MARK = r"\x1b\]133;A[^\a\x1b]*(?:\a|\x1b\\)"
_TTY_COMMANDS = {
    "VERASE": ("backward-delete-char", "backward-delete-char"),
    "VKILL": ("unix-line-discard", "unix-line-discard"),
    "VWERASE": ("unix-word-rubout", "vi-unix-word-rubout"),
    "VLNEXT": ("quoted-insert", "quoted-insert"),
}


def bind_tty_keys(editor: Editor, modes: Modes) -> None:
    """Give the keys chosen with stty their meaning. As in Readline, these beat the inputrc."""
    editor.eof_key = decode(special_key(modes, "VEOF"))
    if editor.settings.bind_tty_special_chars:
        for role, (emacs, vi) in _TTY_COMMANDS.items():
            if key := decode(special_key(modes, role)):
                for keymap, name in (
                    (editor.keymaps["emacs"], emacs),
                    (editor.keymaps["vi-insert"], vi),
                ):
                    if not isinstance(keymap.get(key), Macro):
                        keymap[key] = name


class Display:
    """Collects what is to be written until `take_drawing`.

    While the editor is hidden, the cursor's line holds the resting text: nothing or, under the
    wrapper, the child's own prompt.
    """

    def __init__(
        self, editor: Editor, size: tuple[int, int], answers: capabilities.TerminalAnswers
    ) -> None:
        self.editor = editor
        self._modes_on: set[tuple[str, str]] = set()
        self.is_dumb = capabilities.is_dumb(editor.environ)
        self._resting = ""
        self._painter: Painter | None = None  # None: only the resting text is on screen
        self._parsed = "", parse_prompt("", 80)
        self._controls = ""
        self._pending: list[bytes] = []
        self._bell = False
        self._answers = answers
        self._name_in_term = capabilities.name_in_term(editor.environ)
        self.rows, self.columns = 0, 0
        self.resize(size)

    def write(self, data: bytes) -> None:
        self._pending.append(data)

    def take_drawing(self) -> Drawing:
        data, self._pending = b"".join(self._pending), []
        style = self.editor.settings.bell_style if self._bell else "none"
        self._bell = False
        flashes = style == "visible" and not self.is_dumb
        rings = style != "none" and not flashes
        return Drawing(data + b"\a" if rings else data, flashes)

    def rest_on(self, text: str) -> None:
        """Note that the terminal, with the editor hidden, has just been sent `text`."""
        self._resting = text
        self._painter = None

    def come_to_rest_on(self, text: str) -> None:
        """Make `text`, which the terminal has not been sent, the resting text."""
        self.erase()
        self._resting = text

    def switch_to(self, editor: Editor) -> None:
        self.editor = editor

    def follow_modes(self, data: bytes) -> None:
        """Note what another program's output does to the modes that `set_modes` looks after."""
        if b"\x1b" not in data:
            return
        reset = data.rfind(b"\x1bc")
        if reset >= 0:
            self._modes_on.clear()
        on, off = (data.rfind(encode(code), reset + 1) for code in PASTE_MODE)
        if on != off:
            self._modes_on.discard(PASTE_MODE)
        if on > off:
            self._modes_on.add(PASTE_MODE)

    def set_modes(self, editing: bool, paste_anyway: bool = False) -> None:
        """Turn on the terminal modes that editing wants, or turn them off."""
        settings, is_able = self.editor.settings, editing and not self.is_dumb
        wanted = set()
        if paste_anyway or (is_able and settings.enable_bracketed_paste):
            wanted.add(PASTE_MODE)
        if is_able and settings.enable_keypad:
            wanted.add(_KEYPAD_MODE)
        # Without convert-meta, the eighth bit would be taken for broken UTF-8.
        if is_able and settings.convert_meta and settings.enable_meta_key:
            wanted.add(_META_MODE)
        if wanted != self._modes_on:
            for mode in sorted(wanted ^ self._modes_on):
                self._send(mode[0] if mode in wanted else mode[1])
            self._modes_on = wanted

    def show(self) -> None:
        view = self.editor.view()
        is_bare = view.prompt == self._resting and not (view.text or view.hint[1] or view.below)
        if is_bare:
            self.hide()
        else:
            frame = self._frame(view, self.rows)
            if self.terminal_name == "xterm.js":  # it may or may not join wrapped rows at a resize
                frame = frame._replace(rows=[row._replace(wraps=False) for row in frame.rows])
            self._paint(frame)

    def hide(self) -> None:
        """Leave the screen as if the editor had never been shown."""
        if self._painter is not None:
            self._paint(frame := self._resting_frame())
            if all(row.is_exact for row in frame.rows):  # or else it is now wrapped our way
                self._painter = None

    def erase(self) -> None:
        """Remove the resting text too, until the next `show` or `hide`."""
        self._paint(Frame())
        self.start_afresh()

    def mark_prompt(self, before: str, after: str) -> None:
        """Draw it again between two marks: only now is it known to be a prompt."""
        self.erase()
        self._send(before)
        self._paint(self._frame(View(self.editor.view().prompt), self.rows))
        self._send(after)

    def margin_width(self) -> int:
        """Of what stands before an entry's further lines."""
        view = self.editor.view()
        prompt = layout.at_rest(self._parse(view.prompt), self.rows, self.columns)
        return len(layout.margin(view, prompt.cursor[1], self.columns)[1])

    def settle(self, view: View) -> Frame:
        """Draw the whole line for good, without decorations, with the cursor after it."""
        view.cursor, view.styles, view.hint, view.below = len(view.text), [], ("", ""), []
        frame = self._frame(view, self.rows + len(view.text) + len(view.prompt))
        self._paint(frame)
        return frame

    def leave_line(self, view: View | None = None) -> None:
        """Leave the line, or another view, on screen and go to a fresh row."""
        frame = self.settle(view or self.editor.view())
        has_wrapped = len(frame.rows) > 1 and frame.rows[-2].wraps and not frame.cursor[1]
        self._send("" if has_wrapped else "\r\n")
        self.start_afresh(frame.pen)

    def start_afresh(self, pen: str = "") -> None:
        """Note that the cursor is at the start of an empty row."""
        self._painter = self._new_painter(Frame(pen=pen))

    def perform(self, event: Event) -> None:
        if isinstance(event, Bell):
            self._bell = True
        elif isinstance(event, Output):
            if event.keep_line:
                self.leave_line()
            else:
                self.erase()
            self._send(event.text.replace("\n", "\r\n"))
        elif self.is_dumb and isinstance(event, ClearScreen | Redraw):
            self.leave_line()
        elif isinstance(event, ClearScreen):
            self.erase()
            self._send("\x1b[H\x1b[2J\x1b[3J" if event.scrollback else "\x1b[H\x1b[2J")
        elif isinstance(event, Redraw):
            self._wipe(self._current_painter().frame.cursor[0])

    def resize(self, size: tuple[int, int], *, redraws_prompt: bool = False) -> None:
        rows, columns = max(size[0], 1), max(size[1], 2)
        has_changed = (rows, columns) != (self.rows, self.columns)
        if has_changed and redraws_prompt and self._resting:
            self._current_painter()
        self.editor.rows, self.editor.columns = self.rows, self.columns = rows, columns
        self._parsed = "", parse_prompt("", columns)
        if has_changed and self._painter is not None:
            self._wipe(rows_above_cursor(self._painter.frame, columns, self.terminal_name))
            self._send("".join(re.findall(_CHILDS_PROMPT_MARK, self._resting)))

    @property
    def terminal_name(self) -> str:
        return self._answers.name or self._name_in_term

    def _wipe(self, rows_above: int) -> None:
        if self.is_dumb:
            self._send("\r\n")
        else:
            # Erasing down from the top left corner would make tmux save the screen in its history.
            move = f"\x1b[{rows_above}A" if rows_above > 0 else "\n" * -rows_above
            self._send(f"\x1b[0m\r{move}\x1b[K\x1b[C\x1b[J\r")
        self.start_afresh()

    def _frame(self, view: View, height: int) -> Frame:
        settings, prompt = self.editor.settings, self._parse(view.prompt)
        if view.prompt != self._resting and prompt.controls != self._controls:
            self._controls = prompt.controls
            self._send(prompt.controls)
        if self.is_dumb:
            view.hint, view.below = ("", ""), []
            if view.prompt == self._resting:  # it has been printed, and there is no way back up
                prompt = layout.with_hard_breaks(prompt, self.columns)
        lay_out = layout.scrolled if self._is_one_row else layout.wrapped
        return lay_out(
            prompt, view, height, self.columns, visible if settings.output_meta else _ascii
        )

    @property
    def _is_one_row(self) -> bool:
        return self.is_dumb or self.editor.settings.horizontal_scroll_mode or self.rows == 1

    def _resting_frame(self) -> Frame:
        return layout.at_rest(self._parse(self._resting), self.rows, self.columns)

    def _parse(self, text: str) -> Prompt:
        if text != self._parsed[0]:
            self._parsed = text, parse_prompt(text, self.columns)
        return self._parsed[1]

    def _paint(self, frame: Frame) -> None:
        self._send(self._current_painter().paint(frame))

    def _current_painter(self) -> Painter:
        if self._painter is None:
            prompt = self._parse(self._resting)
            self._painter = self._new_painter(layout.as_printed(prompt, self.rows, self.columns))
            self._controls = prompt.controls
        return self._painter

    def _new_painter(self, on_screen: Frame) -> Painter:
        kind = DumbPainter if self.is_dumb else Painter
        return kind(self.columns, on_screen)

    def _send(self, codes: str) -> None:
        if codes:
            self._pending.append(encode(codes))


def _ascii(text: str) -> str:
    return visible(encode(text).decode("ascii", "surrogateescape"))
