"""A view describes what an editor should look like. Drawing it is left to the host."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ..text import visible, without_escapes

if TYPE_CHECKING:
    from .editor import Editor

# A span is a pair: the escape codes that set a style, and the text to show in that style.
Span = tuple[str, str]
# A style is a start and an end in some text, and the escape codes to apply between them.
Style = tuple[int, int, str]


def no_colours(text: str) -> Sequence[Style]:
    """Return no styles for any text. This is the default for `View.colours_of`."""
    return ()


class View:
    """A view is a snapshot of the editor for drawing. Redisplay hooks may change any part of it.

    - `prompt` may hold escape codes. All other text is shown literally.
    - `text` is the line, and `cursor` is an index into it.
    - `styles` are highlights over `text`, such as the active region.
    - `colours_of` returns the syntax colours of a text, in order. They lie under `styles`, and stay
      when the line is left on screen.
    - `is_aligned` is True if the later lines of an entry start in the same column as the first.
    - `continuation_style` is the style of a mark drawn under the prompt, before those lines.
    - `hint` is shown after the text.
    - `below` holds rows to show under the line. They are cut off at the edge of the screen.
    """

    __slots__ = (
        "below", "colours_of", "continuation_style", "cursor", "hint", "is_aligned", "prompt",
        "styles", "text",
    )  # fmt: skip

    def __init__(self, prompt: str = "", text: str = "", cursor: int = 0) -> None:
        self.prompt = prompt
        self.text = text
        self.cursor = cursor
        self.styles: list[Style] = []
        self.colours_of: Callable[[str], Sequence[Style]] = no_colours
        self.is_aligned = False
        self.continuation_style: str | None = None
        self.hint: Span = ("", "")
        self.below: list[Sequence[Span]] = []


def snapshot(editor: Editor) -> View:
    """Return a view of the editor's prompt, line and region, before any redisplay hook has run."""
    line = editor.line
    settings = editor.settings
    view = View(_prompt(editor), line.text, line.point)
    if line.mark_active and settings.enable_active_region:
        start, end = line.region
        view.styles.append((start, end, settings.active_region_start_color))
        if settings.active_region_end_color != type(settings).active_region_end_color:
            view.styles.append((end, len(line), settings.active_region_end_color))
    return view


def _prompt(editor: Editor) -> str:
    """Return the prompt to show, with any message, modified-line mark or mode indicator in it."""
    settings = editor.settings
    if editor.message is not None:
        return with_last_line(editor.prompt, visible(editor.message))
    marks = ""
    if settings.mark_modified_lines and editor.recall.in_history and editor.line.modified:
        marks = "*"
    if settings.show_mode_in_prompt:
        if settings.editing_mode == "emacs":
            marks += settings.emacs_mode_string
        elif editor.in_vi_command_mode:
            marks += settings.vi_cmd_mode_string
        else:
            marks += settings.vi_ins_mode_string
    if not marks:
        return editor.prompt
    start = max(editor.prompt.rfind("\n"), editor.prompt.rfind("\r")) + 1
    last_line = editor.prompt[start:]
    if settings.show_mode_in_prompt:
        # A wrapped program that uses Readline itself has already put the indicator of its initial
        # mode in the prompt. Replace that one, so that two are not shown.
        is_vi = settings.editing_mode == "vi"
        initial_mode = settings.vi_ins_mode_string if is_vi else settings.emacs_mode_string
        initial_mode = initial_mode.replace("\x01", "").replace("\x02", "")
        if without_escapes(last_line).startswith(without_escapes(initial_mode)):
            last_line = last_line.replace(initial_mode, "", 1)
        # The prompt follows output that did not end with a newline.
        elif len(initial_mode) > 1 and initial_mode in last_line:
            output, _, prompt = last_line.rpartition(initial_mode)
            return editor.prompt[:start] + output + marks + prompt
    return editor.prompt[:start] + marks + last_line


def replace_text(view: View, text: str, cursor: int | None = None) -> None:
    """Make `view` show `text` in place of the line, without the line's styles and hint.

    By default, the cursor goes to the end of the text.
    """
    view.text = text
    view.cursor = len(text) if cursor is None else cursor
    view.styles = []
    view.hint = ("", "")


def with_last_line(prompt: str, last_line: str) -> str:
    """Return `prompt` with its last line replaced by `last_line`."""
    return prompt[: prompt.rfind("\n") + 1] + last_line
