"""This module turns the state of an editor into the bytes that show it on a terminal.

The renderer does no I/O. `Display` collects bytes, and the host (the wrapper or the console)
fetches them with `take_drawing` and writes them. Each redraw has three steps, and a resize adds a
fourth:

1. View (editor/view.py). The editor describes what to show: the prompt, the text, the cursor,
   styles, a hint and any rows below. Features may change the view. It knows nothing of rows and
   columns.
2. Layout (layout.py). Pure functions turn the view and the window's size into a `Frame`: rows of
   styled text, and the cursor's row and column. A prompt may hold any escape codes, so prompt.py
   first reduces it to the text that it shows.
3. Painter (painter.py). The painter remembers the frame that is on screen, compares the new one
   with it, and returns the codes that change one into the other. A key typed at the end of the
   line usually costs just that character. row_changes.py finds what to write in each row.
4. Reflow (reflow.py). When the window's width changes, some terminals wrap the old rows again and
   others cut them off, so the remembered frame is wrong. The display estimates how far above the
   cursor the frame starts, erases from there down, and paints from scratch. In doubt it erases
   too little, because a stale row is better than lost output.

The renderer never asks where the cursor is, and it does not own the screen: other output stands
above the frame. So every move is relative, and nothing else may write while a frame is shown.

Between frames the editor is hidden, and the cursor's line holds the "resting text". That is nothing
or, under the wrapper, the child's own prompt. Before the host passes on the child's output, it
takes the editor off the screen (`hide`). Afterwards it reports the new resting text (`rest_on`),
and the next `show` paints the difference from that text.
"""

import re

from ..editor.editor import Editor
from ..editor.events import Bell, ClearScreen, Event, Output, Redraw
from ..editor.keymap import Macro
from ..editor.printable import is_shown_as_bytes, printable_form
from ..editor.view import View
from ..terminal import capabilities
from ..terminal.modes import Modes, special_key
from ..terminal.tty import Drawing
from ..text import PASTE_MODE, decode, encode
from . import layout
from .layout import Frame
from .painter import DumbPainter, Painter
from .prompt import Prompt, parse_prompt
from .reflow import rows_above_cursor

# Each mode is a pair of codes: one turns it on, and the other turns it off.
_KEYPAD_MODE = "\x1b[?1h\x1b=", "\x1b[?1l\x1b>"
_META_MODE = "\x1b[?1034h", "\x1b[?1034l"
# This matches a prompt mark (OSC 133) from the child. kitty erases such a prompt at a resize.
_CHILDS_PROMPT_MARK = r"\x1b\]133;A[^\a\x1b]*(?:\a|\x1b\\)"
# Each special character of the tty has a command for emacs mode and one for vi's insert mode.
_TTY_COMMANDS = {
    "VERASE": ("backward-delete-char", "backward-delete-char"),
    "VKILL": ("unix-line-discard", "unix-line-discard"),
    "VWERASE": ("unix-word-rubout", "vi-unix-word-rubout"),
    "VLNEXT": ("quoted-insert", "quoted-insert"),
}


def bind_tty_keys(editor: Editor, modes: Modes) -> None:
    """Bind the editing keys that were chosen with stty, such as erase and kill, in the editor.

    As in Readline, these bindings override those of the inputrc, except for macros.
    """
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
    """A display draws one editor, and collects the bytes to write until `take_drawing` is called.

    While the editor is hidden, the cursor's line holds the resting text: nothing or, under the
    wrapper, the child's own prompt. `rows` and `columns` are the window's size. `is_dumb` is true
    if the terminal understands no escape codes.
    """

    def __init__(
        self, editor: Editor, size: tuple[int, int], answers: capabilities.TerminalAnswers
    ) -> None:
        self.editor = editor
        self._modes_on: set[tuple[str, str]] = set()
        self.is_dumb = capabilities.is_dumb(editor.environ)
        self._resting = ""
        # There is no painter while only the resting text is on screen.
        self._painter: Painter | None = None
        self._parsed = "", parse_prompt("", 80)  # This caches the last prompt that was parsed.
        self._controls = ""  # These invisible codes of a prompt were the last to be sent.
        self._printable = printable_form(editor)  # This made the text of the last frame.
        self._pending: list[bytes] = []
        self._bell = False
        self._answers = answers
        self._name_in_term = capabilities.name_in_term(editor.environ)
        self.rows = 0
        self.columns = 0
        self.resize(size)

    def write(self, data: bytes) -> None:
        """Add `data` to the bytes that the host will write to the terminal."""
        self._pending.append(data)

    def take_drawing(self) -> Drawing:
        """Return the bytes collected so far, with any bell that is due, and forget them."""
        data = b"".join(self._pending)
        self._pending = []
        style = self.editor.settings.bell_style if self._bell else "none"
        self._bell = False
        flashes = style == "visible" and not self.is_dumb
        rings = style != "none" and not flashes
        return Drawing(data + b"\a" if rings else data, flashes)

    def rest_on(self, text: str) -> None:
        """Record that the editor is hidden and that the cursor's line on screen holds `text`."""
        self._resting = text
        self._painter = None

    def come_to_rest_on(self, text: str) -> None:
        """Erase the line and make `text` the resting text, to be drawn when the editor is hidden.

        Unlike `rest_on`, this is for text that has not been sent to the terminal.
        """
        self.erase()
        self._resting = text

    def switch_to(self, editor: Editor) -> None:
        """Draw `editor` from now on, in place of the current editor."""
        self.editor = editor

    def follow_modes(self, data: bytes) -> None:
        """Keep track of terminal modes that another program's output, `data`, turns on or off.

        It looks for bracketed paste and for a full reset, so that `set_modes` knows what to send.
        """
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
        """Turn the terminal modes that editing needs on if `editing` is true, and off otherwise.

        With `paste_anyway`, bracketed paste is on in either case.
        """
        settings = self.editor.settings
        is_able = editing and not self.is_dumb
        wanted = set()
        if paste_anyway or (is_able and settings.enable_bracketed_paste):
            wanted.add(PASTE_MODE)
        if is_able and settings.enable_keypad:
            wanted.add(_KEYPAD_MODE)
        # Without convert-meta, a byte with its eighth bit set would be read as broken UTF-8.
        if is_able and settings.convert_meta and settings.enable_meta_key:
            wanted.add(_META_MODE)
        if wanted != self._modes_on:
            for mode in sorted(wanted ^ self._modes_on):
                self._send(mode[0] if mode in wanted else mode[1])
            self._modes_on = wanted

    def show(self) -> None:
        """Bring the screen up to date with the editor's prompt, text and cursor."""
        view = self.editor.view()
        is_bare = view.prompt == self._resting and not (view.text or view.hint[1] or view.below)
        if is_bare:
            self.hide()
        else:
            frame = self._frame(view, self.rows)
            # xterm.js may or may not join wrapped rows at a resize, so no row is left to wrap.
            if self.terminal_name == "xterm.js":
                frame = frame._replace(rows=[row._replace(wraps=False) for row in frame.rows])
            self._paint(frame)

    def hide(self) -> None:
        """Remove the editor from the screen, and leave only the resting text."""
        if self._painter is not None:
            self._paint(frame := self._resting_frame())
            # If a row's width is uncertain, the text is wrapped our way and not the terminal's. The
            # painter must then be kept, because it knows where the rows break.
            if all(row.is_exact for row in frame.rows):
                self._painter = None

    def erase(self) -> None:
        """Erase both the editor and the resting text, until the next `show` or `hide`."""
        self._paint(Frame())
        self.start_afresh()

    def mark_prompt(self, before: str, after: str) -> None:
        """Draw the prompt again, with the code `before` in front of it and `after` behind it.

        It is drawn again because it was not known to be a prompt when it was first printed.
        """
        self.erase()
        self._send(before)
        self._paint(self._frame(View(self.editor.view().prompt), self.rows))
        self._send(after)

    def margin_width(self) -> int:
        """Return the width of the margin that stands before each line of an entry but the first."""
        view = self.editor.view()
        prompt = layout.at_rest(self._parse(view.prompt), self.rows, self.columns)
        return len(layout.margin(view, prompt.cursor[1], self.columns)[1])

    def settle(self, view: View) -> Frame:
        """Draw `view` in its final form, and return the frame that was drawn.

        All of the text is drawn, with the cursor after it. Syntax colours stay, but other styles,
        the hint and the rows below are removed from `view`.
        """
        view.cursor = len(view.text)
        view.styles = []
        view.hint = ("", "")
        view.below = []
        frame = self._frame(view, self.rows + len(view.text) + len(view.prompt))
        self._paint(frame)
        return frame

    def leave_line(self, view: View | None = None) -> None:
        """Leave the editor's line (or `view`, if given) on screen, and move to a new row."""
        frame = self.settle(view or self.editor.view())
        has_wrapped = len(frame.rows) > 1 and frame.rows[-2].wraps and not frame.cursor[1]
        self._send("" if has_wrapped else "\r\n")
        self.start_afresh(frame.pen)

    def start_afresh(self, pen: str = "") -> None:
        """Record that the cursor is at the start of an empty row, with the style `pen` in force."""
        self._painter = self._new_painter(Frame(pen=pen))

    def perform(self, event: Event) -> None:
        """Carry out an event from the editor: ring the bell, print, clear the screen or redraw."""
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
        """Adopt a new window size, given as (rows, columns), and erase what must be drawn again.

        With `redraws_prompt`, the resting text is erased for redrawing even if the editor is
        hidden.
        """
        rows = max(size[0], 1)
        columns = max(size[1], 2)
        has_changed = (rows, columns) != (self.rows, self.columns)
        if has_changed and redraws_prompt and self._resting:
            self._current_painter()
        self.rows = rows
        self.columns = columns
        self.editor.rows = rows
        self.editor.columns = columns
        self._parsed = "", parse_prompt("", columns)
        if has_changed and self._painter is not None:
            self._wipe(rows_above_cursor(self._painter.frame, columns, self.terminal_name))
            self._send("".join(re.findall(_CHILDS_PROMPT_MARK, self._resting)))

    @property
    def terminal_name(self) -> str:
        """The terminal's name, from its own reply or else from $TERM. It is empty if unknown."""
        return self._answers.name or self._name_in_term

    def _wipe(self, rows_above: int) -> None:
        """Erase the screen from `rows_above` rows above the cursor down to the bottom.

        A dumb terminal cannot erase, so it moves to a new row instead.
        """
        if self.is_dumb:
            self._send("\r\n")
        else:
            # Erasing down from the top left corner would make tmux save the screen in its history.
            move = f"\x1b[{rows_above}A" if rows_above > 0 else "\n" * -rows_above
            self._send(f"\x1b[0m\r{move}\x1b[K\x1b[C\x1b[J\r")
        self.start_afresh()

    def _frame(self, view: View, height: int) -> Frame:
        """Lay out `view` as a frame of at most `height` rows.

        This also sends the prompt's invisible codes, such as a window title, if they are new.
        """
        prompt = self._parse(view.prompt)
        if view.prompt != self._resting and prompt.controls != self._controls:
            self._controls = prompt.controls
            self._send(prompt.controls)
        if self.is_dumb:
            view.hint = ("", "")
            view.below = []
            # The prompt has already been printed, and a dumb terminal cannot move back up.
            if view.prompt == self._resting:
                prompt = layout.with_hard_breaks(prompt, self.columns)
        lay_out = layout.scrolled if self._is_one_row else layout.wrapped
        extras = [text for row in view.below for _, text in row] if view.below else ()
        printable = printable_form(self.editor, view.text, view.hint[1], *extras)
        if printable is not self._printable:
            self._printable = printable
            self._wipe_eight_bit_text()
        return lay_out(prompt, view, height, self.columns, printable)

    def _wipe_eight_bit_text(self) -> None:
        """Erase the frame if it is not all ASCII, because its width may have been misjudged."""
        frame = self._current_painter().frame
        if not all(text.isascii() for row in frame.rows for _, text in row.spans):
            self._wipe(frame.cursor[0])

    @property
    def _is_one_row(self) -> bool:
        """True if a long line scrolls sideways on one row instead of wrapping."""
        return self.is_dumb or self.editor.settings.horizontal_scroll_mode or self.rows == 1

    def _resting_frame(self) -> Frame:
        return layout.at_rest(self._parse(self._resting), self.rows, self.columns)

    def _parse(self, text: str) -> Prompt:
        if text != self._parsed[0]:
            self._parsed = (
                text,
                parse_prompt(text, self.columns, is_shown_as_bytes(self.editor, text)),
            )
        return self._parsed[1]

    def _paint(self, frame: Frame) -> None:
        self._send(self._current_painter().paint(frame))

    def _current_painter(self) -> Painter:
        """Return the painter. If there is none, make one that starts from the resting text."""
        if self._painter is None:
            prompt = self._parse(self._resting)
            self._painter = self._new_painter(layout.as_printed(prompt, self.rows, self.columns))
            self._controls = prompt.controls
        return self._painter

    def _new_painter(self, on_screen: Frame) -> Painter:
        if self.is_dumb:
            return DumbPainter(self.columns, on_screen)
        can_shift = capabilities.can_shift_text(self.editor.environ, self.terminal_name)
        return Painter(self.columns, on_screen, can_shift)

    def _send(self, codes: str) -> None:
        if codes:
            self._pending.append(encode(codes))
