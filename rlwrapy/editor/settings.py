"""This module holds Readline's variables, and converts their values from and to inputrc text."""

import re

from .keynames import format_keys, parse_keys

_BELL_STYLES = {"": "audible", "on": "audible", "off": "none"}
_NOT_A_NUMBER = {"history_size": 500}
_SPELLED_AS_KEYS = ("_mode_string", "_color", "_terminators")


class Settings:
    """These are the variables that an inputrc can set, with their default values.

    Each attribute has the variable's name with underscores for hyphens: `completion-ignore-case` is
    `completion_ignore_case`.
    """

    active_region_end_color = "\x1b[27m"
    active_region_start_color = "\x1b[7m"
    bell_style = "audible"
    bind_tty_special_chars = True
    blink_matching_paren = False
    byte_oriented = False
    colored_completion_prefix = False
    colored_stats = False
    comment_begin = "#"
    completion_display_width = -1
    completion_ignore_case = False
    completion_map_case = False
    completion_prefix_display_length = 0
    completion_query_items = 100
    convert_meta = False
    disable_completion = False
    echo_control_characters = True
    editing_mode = "emacs"
    emacs_mode_string = "@"
    enable_active_region = True
    enable_bracketed_paste = True
    enable_keypad = False
    enable_meta_key = True
    expand_tilde = False
    force_meta_prefix = False  # This has no effect, because Meta is always an ESC prefix here.
    history_preserve_point = False
    history_size = -1
    horizontal_scroll_mode = False
    input_meta = True
    isearch_terminators = "\x1b\n"
    keymap = "emacs"
    keyseq_timeout = 500
    mark_directories = True
    mark_modified_lines = False
    mark_symlinked_directories = False
    match_hidden_files = True
    menu_complete_display_prefix = False
    output_meta = True
    page_completions = True
    print_completions_horizontally = False
    revert_all_at_newline = False
    search_ignore_case = False
    show_all_if_ambiguous = False
    show_all_if_unmodified = False
    show_mode_in_prompt = False
    skip_completed_text = False
    vi_cmd_mode_string = "(cmd)"
    vi_ins_mode_string = "(ins)"
    visible_stats = False

    @property
    def meta_flag(self) -> bool:
        """Return `input_meta`, for which this is another name."""
        return self.input_meta

    @meta_flag.setter
    def meta_flag(self, value: bool) -> None:
        self.input_meta = value

    @property
    def prefer_visible_bell(self) -> bool:
        return self.bell_style == "visible"

    @prefer_visible_bell.setter
    def prefer_visible_bell(self, value: bool) -> None:
        self.bell_style = "visible" if value else "audible"


def variable_names() -> list[str]:
    """Return the names of all the variables as an inputrc writes them, sorted."""
    return sorted(name.replace("_", "-") for name in vars(Settings) if not name.startswith("_"))


def _attribute(name: str) -> str:
    """Return the name of the `Settings` attribute for a variable, or raise ValueError."""
    attribute = name.lower().replace("-", "_")
    if "_" in name or attribute.startswith("_") or attribute not in vars(Settings):
        raise ValueError(f"unknown variable {name}")
    return attribute


def format_value(settings: Settings, name: str) -> str:
    """Return the value of the variable `name`, written as in an inputrc."""
    attribute = _attribute(name)
    value = getattr(settings, attribute)
    if isinstance(value, bool):
        return "on" if value else "off"
    return format_keys(value) if attribute.endswith(_SPELLED_AS_KEYS) else str(value)


def assign(settings: Settings, name: str, text: str) -> None:
    """Set the variable `name` from `text`, which is the value in an inputrc's `set` line.

    Raise ValueError if the variable is unknown or the value is not allowed.
    """
    attribute = _attribute(name)
    setattr(settings, attribute, _parse(attribute, type(getattr(settings, attribute)), text))


def _parse(attribute: str, kind: type, text: str) -> object:
    """Convert the value in a `set` line to `kind`, which is the type of the variable."""
    quoted = re.match(r'"((?:\\.|[^"\\])*)"', text)
    text = quoted[1] if quoted else text
    word = "".join(text.split()[:1]).lower()
    if kind is bool:
        return word in ("", "on", "1")
    if kind is int and not word and attribute.startswith("completion_"):
        return getattr(Settings, attribute)
    if kind is int:
        number = re.match(r"[-+]?[0-9]{1,9}", word)
        return int(number[0]) if number else _NOT_A_NUMBER.get(attribute, 0)
    if attribute == "bell_style":
        return _one_of(_BELL_STYLES.get(word, word), "audible", "visible", "none")
    if attribute == "editing_mode":
        # Only the start of the word counts, so "vim" means vi.
        mode = next((mode for mode in ("emacs", "vi") if word.startswith(mode)), word)
        return _one_of(mode, "emacs", "vi")
    if attribute == "isearch_terminators" and not quoted:
        text = text.strip("'") if text.startswith("'") else "".join(text.split()[:1])
    return parse_keys(text) if attribute.endswith(_SPELLED_AS_KEYS) else text


def _one_of(word: str, *choices: str) -> str:
    if word not in choices:
        raise ValueError(f"{word!r} is not one of {', '.join(choices)}")
    return word
