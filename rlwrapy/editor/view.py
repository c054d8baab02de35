"""What an editor looks like, with no thought for how it is drawn."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ..text import visible, without_escapes

if TYPE_CHECKING:
    from .editor import Editor

Span = tuple[str, str]  # the escape codes that set a style, and the text in that style
Style = tuple[int, int, str]  # where it starts and ends in some text, and its escape codes


def no_colours(text: str) -> Sequence[Style]:
    return ()


class View:
    """A snapshot for drawing. Redisplay hooks may change any part of it."""

    __slots__ = (
        "below", "colours_of", "continuation_style", "cursor", "hint", "is_aligned", "prompt",
        "styles", "text",
    )  # fmt: skip

    def __init__(self, prompt: str = "", text: str = "", cursor: int = 0) -> None:
        self.prompt = prompt  # may hold escape codes; all other text is shown literally
        self.text = text
        self.cursor = cursor
        self.styles: list[Style] = []  # over `text`
        # Gives the styles under those, in order. They stay when the line is left on screen.
        self.colours_of: Callable[[str], Sequence[Style]] = no_colours
        self.is_aligned = False  # whether further lines start under the first
        self.continuation_style: str | None = None  # of a mark before them, in the prompt's place
        self.hint: Span = ("", "")  # follows the text
        self.below: list[Sequence[Span]] = []  # rows under the line, cut at the screen's edge


def snapshot(editor: Editor) -> View:
    line, settings = editor.line, editor.settings
    view = View(_prompt(editor), line.text, line.point)
    if line.mark_active and settings.enable_active_region:
        start, end = line.region
        view.styles.append((start, end, settings.active_region_start_color))
        if settings.active_region_end_color != type(settings).active_region_end_color:
            view.styles.append((end, len(line), settings.active_region_end_color))
    return view


def _prompt(editor: Editor) -> str:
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
        # A wrapped program with a Readline of its own has put in the mode that it starts in.
        is_vi = settings.editing_mode == "vi"
        theirs = settings.vi_ins_mode_string if is_vi else settings.emacs_mode_string
        theirs = theirs.replace("\x01", "").replace("\x02", "")
        if without_escapes(last_line).startswith(without_escapes(theirs)):
            last_line = last_line.replace(theirs, "", 1)
        elif len(theirs) > 1 and theirs in last_line:  # behind output that has not ended its row
            output, _, prompt = last_line.rpartition(theirs)
            return editor.prompt[:start] + output + marks + prompt
    return editor.prompt[:start] + marks + last_line


def replace_text(view: View, text: str, cursor: int | None = None) -> None:
    """Show other text, without the line's styles and hint. By default the cursor follows it."""
    view.text = text
    view.cursor = len(text) if cursor is None else cursor
    view.styles, view.hint = [], ("", "")


def with_last_line(prompt: str, last_line: str) -> str:
    return prompt[: prompt.rfind("\n") + 1] + last_line
