"""Every option, declared once. The parser, --help and the config file's keys derive from this."""

import os
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar, overload

from ... import languages
from . import values

T = TypeVar("T")

# As the argument of --plugin, this switches on the built-in completion for sqlite3. That was once a
# plugin file, whose path means the same.
SQL_PLUGIN = "builtin:sqlite3"
_OLD_SQL_PLUGIN = "rlwrapy/bundled/plugins/sqlite3.py"
_DEFAULT_BREAKS = "(){}[],'+-=&^%$#@\";|\\"


class UsageError(Exception):
    """A mistake on the command line or in a config file; the message says which."""


class Option(Generic[T]):
    """With no `metavar` it is a switch. With `bare`, its argument is optional."""

    def __init__(
        self,
        letter: str,
        default: T,
        summary: str,
        metavar: str = "",
        parse: Callable[[str], Any] = str,
        *,
        bare: str | None = None,
        is_action: bool = False,
        release: int = 1,
    ) -> None:
        self.letter, self.default, self.summary = letter, default, summary
        self.metavar, self.parse, self.bare, self.is_action = metavar, parse, bare, is_action
        self.name, self.release = "", release  # an older option has first claim to a prefix

    def __set_name__(self, owner: type, attribute: str) -> None:
        self._attribute = attribute
        self.name = attribute.strip("_").replace("_", "-")

    @overload
    def __get__(self, holder: "Options", owner: type) -> T: ...
    @overload
    def __get__(self, holder: "Setting | None", owner: type) -> "Option[T]": ...
    def __get__(self, holder: object, owner: type) -> Any:
        if not isinstance(holder, Options):
            return self
        # From now on it is a plain attribute, as a cached property is.
        value = vars(holder)[self._attribute] = holder.values.get(self, self.default)
        return value

    @property
    def is_list(self) -> bool:
        return type(self.default) is tuple

    @property
    def opposite(self) -> str:
        """The name that turns the option off."""
        return self.name[3:] if self.name.startswith("no-") else f"no-{self.name}"


class Setting(NamedTuple):
    """One mention of an option."""

    option: Option[Any]
    text: str | bool  # its argument, True for a switch, or False to turn it off
    origin: str

    def mistake(self, cause: str) -> UsageError:
        where = "--" if self.origin == COMMAND_LINE else f"{self.origin}: "
        return UsageError(f"{where}{self.option.name}: {cause}")


class WordFile(NamedTuple):
    path: str
    break_chars: str | None  # those in force when it was named


class Rule(NamedTuple):
    """Says what may be completed where the text before the word matches `after`."""

    origin: str
    after: str = ""
    words: list[str] | None = None
    files: str | None = None  # a pattern for their names
    run: list[str] | None = None
    append: str | None = None
    quote: str | None = None


Switch, Text, Texts = Option[bool], Option[str | None], Option[tuple[str, ...]]


class Options:
    """The settings in force for one command."""

    # Editing
    always_readline = Texts(
        "a", (), "edit in raw mode too; hide input at PROMPT", "PROMPT", bare=""
    )
    no_children = Switch("N", False, "with -a, stand aside for pagers and editors")
    self_editing = Switch("", False, "with -a, quote controls for its own editor")
    line_ending = Text(
        "", None, "end lines in raw mode with cr, lf or crlf", "END", values.line_ending, release=4
    )
    always_echo = Switch("E", False, "show input even when echo is off")
    multi_line = Text(
        "m", None, "send TEXT (' \\ ') as a newline", "TEXT", values.not_empty, bare=" \\ "
    )
    multi_line_ext = Option(
        "M", "", "extension of the file that C-^ edits", "EXT", values.extension
    )
    continue_ = Text(
        "", None, "Enter continues an unfinished entry", "LANGUAGE", values.one_of(*languages.NAMES)
    )
    repl_prompt = Texts(
        "", (), "a prompt at which code is read", "REGEX", values.python_pattern, release=3
    )
    first_prompt = Switch("", True, "read code at --repl-prompt alone", release=3)
    continuation_prompt = Texts(
        "", (), "a prompt for the rest of a statement", "REGEX", values.python_pattern, release=4
    )
    debugger_prompt = Texts(
        "", (), "a prompt of the REPL's debugger", "REGEX", values.python_pattern, release=4
    )
    prompt_command = Texts(
        "", (), "a line that changes the REPL's prompt", "REGEX", values.python_pattern, release=4
    )
    script_arguments = Texts(
        "",
        (),
        "arguments that run a script, not the REPL",
        "REGEX",
        values.python_pattern,
        release=4,
    )
    pairs = Switch("", False, "close brackets and quotes as they are typed", release=3)
    quote_characters = Option("q", "\"'", "what starts and ends a string", "CHARS")
    pre_given = Text("P", None, "start with TEXT in the line", "TEXT")
    one_shot = Switch("o", False, "send end of file after the first line")
    suggest = Switch("", True, "do not suggest from history")
    clear_on_interrupt = Switch("", False, "at a prompt, Ctrl-C only clears text", release=2)
    highlight = Text(
        "", None, "colour the line as LANGUAGE", "LANGUAGE", values.not_empty, release=2
    )
    highlight_style = Text("", None, "use a Pygments style", "STYLE", values.not_empty, release=2)

    # History
    history_filename = Text("H", None, "keep history in FILE", "FILE", values.history_file)
    histsize = Option(
        "s",
        values.HistorySize(100_000),
        "keep N entries; -N leaves the file alone",
        "N",
        values.history_size,
    )
    history_no_dupes = Option(
        "D", "1", "drop no (0), adjacent (1) or all (2) repeats", "N", values.repeats_to_drop
    )
    forget_matching = Option[values.Test | None](
        "g", None, "never remember lines that match", "REGEX", values.line_pattern
    )
    forget_passwords = Switch("", False, "never store SQL with a password", release=2)
    share_history = Switch("", False, "recall what other wrappers store", release=2)
    import_history = Text(
        "", None, "start a new history from FILE", "FILE", values.not_empty, release=2
    )
    history_expansion = Option(
        "", "auto", "how ! works: auto, gnu or off", "MODE", values.one_of("auto", "gnu", "off")
    )
    command_name = Text(
        "C", None, "use NAME's history, words and profile", "NAME", values.not_empty
    )

    # Completion
    file = Option[tuple[WordFile, ...]](
        "f", (), "complete the words in FILE", "FILE", values.not_empty
    )
    remember = Switch("r", False, "complete words seen in input and output")
    complete_filenames = Switch("c", False, "complete file names")
    case_insensitive = Switch("i", False, "complete words in any case")
    break_chars = Text("b", None, "what separates words", "CHARS")
    extra_char_after_completion = Option(
        "e", " ", "what follows a completed word", "CHAR", values.one_character
    )
    child_completion = Switch("", False, "with -a, ask the command's own editor", release=2)
    menu = Switch("", False, "offer matches in a menu")
    hints = Switch("", True, "show no signature under the entry", release=3)
    live = Switch("", False, "have sbcl or guile answer for its names", release=3)

    # Prompts
    substitute_prompt = Text("S", None, "show TEXT in place of the prompt", "TEXT")
    prompt_colour = Text("p", None, "colour the prompt", "COLOUR", values.colour, bare="Red")
    ansi_colour_aware = Text("A", None, "with !, strip the prompt's colours", "!", bare="")
    only_cook = Option[values.PromptPattern | None](
        "O", None, "change only prompts that match", "REGEX", values.prompt_pattern
    )
    prompt_marks = Switch("", True, "do not mark prompts for the terminal", release=3)
    wait_before_prompt = Option(
        "w",
        values.PromptDelay(0.04),
        "silence (40) after which a line is a prompt",
        "MS",
        values.wait,
    )

    # The command
    filter = Text("z", None, "run an rlwrap filter", "COMMAND", values.not_empty)
    plugin = Texts("", (), "load a Python plugin", "FILE", values.not_empty)
    send = Texts("", (), "send LINE once the command is ready", "LINE", release=2)
    logfile = Text("l", None, "append the session to FILE", "FILE", values.not_empty)
    set_term_name = Text("t", None, "set the command's TERM", "NAME")
    pass_sigint_as_sigterm = Switch("I", False, "turn Ctrl-C into SIGTERM")
    mirror_arguments = Switch("U", False, "hide from ps what the command hides")
    polling = Switch("W", False, "check the command's modes every -w MS")
    renice = Switch("R", False, "run at a lower priority than the command")
    skip_setctty = Switch("X", False, "leave the command in this session")

    # rlwrapy itself
    plain = Switch("", False, "as rlwrap: no profile, config or extras")
    no_warnings = Switch("n", False, "print no warnings")
    debug_log = Text(
        "", None, "append details for a bug report to FILE", "FILE", values.not_empty, release=4
    )
    show_config = Text(
        "", None, "print COMMAND's settings and files", "COMMAND", values.not_empty, is_action=True
    )
    show_history = Text(
        "", None, "print COMMAND's numbered history", "COMMAND", values.not_empty, is_action=True
    )
    completions = Text(
        "",
        None,
        "print completions for bash, zsh or fish",
        "SHELL",
        values.one_of("bash", "zsh", "fish"),
        is_action=True,
        release=2,
    )
    manual = Switch("", False, "show the manual", is_action=True, release=2)
    help = Switch("h", False, "print this help", is_action=True)
    version = Switch("v", False, "print the version", is_action=True)

    def __init__(self, command: list[str], settings: list[Setting]) -> None:
        """Later settings override earlier ones; lists add up. Raises UsageError."""
        self.command = command
        self.profile: str | None = None  # the bundled one that is in force
        self.runs_script = False  # the command line runs a script, and not the program's REPL
        self.rules: list[Rule] = []  # for completion, which only config files and profiles give
        self.values: dict[Option[Any], Any] = {}
        self.settings: dict[Option[Any], list[Setting]] = {}  # those that had the last word
        for setting in settings:
            self._apply(setting)
        # Turning continuation off leaves the language, for brackets and `!`.
        named = [s.text for s in settings if s.option is Options.continue_ and s.text]
        self.language = str(named[-1]) if named else None
        self.name = self._name()  # what history, word lists and profile are filed under
        if self.continue_:
            self.values.setdefault(Options.clear_on_interrupt, True)
        if self.plain:
            self.values.setdefault(Options.suggest, False)
            self.values.setdefault(Options.hints, False)
            self.values.setdefault(Options.history_expansion, "off")

    def _apply(self, setting: Setting) -> None:
        option, text = setting.option, setting.text
        adds = option.is_list and text is not False
        self.settings[option] = [*self.settings.get(option, []), setting] if adds else [setting]
        if isinstance(text, bool):
            self.values[option] = option.default if option.metavar else text
            if option is Options.history_expansion:
                self.values[option] = "off"
            return
        try:
            value = option.parse(text)
        except ValueError as error:
            raise setting.mistake(str(error)) from None
        if option is Options.file:
            value = WordFile(value, self.values.get(Options.break_chars))
        self.values[option] = (*self.values.get(option, ()), value) if adds else value

    def _name(self) -> str:
        name = self.show_config or self.show_history or "".join(self.command[:1])
        chosen = self.command_name or name
        if self.command_name and _is_count(chosen):
            if int(chosen) > len(self.command):
                raise UsageError(f"--command-name: the command has fewer than {chosen} words")
            chosen = self.command[-int(chosen)]
        return os.path.basename(chosen.rstrip("/"))

    @property
    def edits_always(self) -> bool:
        return bool(self.always_readline) or self.pre_given is not None

    @property
    def stands_aside_for_children(self) -> bool:
        return self.edits_always and self.no_children

    @property
    def plugin_files(self) -> list[str]:
        return [each for each in self.plugin if not each.endswith((SQL_PLUGIN, _OLD_SQL_PLUGIN))]

    @property
    def completes_sql(self) -> bool:
        return len(self.plugin_files) < len(self.plugin)

    def is_from_profile(self, option: Option[Any]) -> bool:
        return all(each.origin.startswith(PROFILE) for each in self.settings.get(option, []))

    def is_on_by_user(self, option: Option[Any]) -> bool:
        """Whether the option is on because of a flag or the config file, and not a profile."""
        return bool(self.values.get(option)) and not self.is_from_profile(option)

    def texts_by_user(self, option: Option[Any]) -> list[str]:
        """Return the values of a list option that do not come from a profile."""
        settings = self.settings.get(option, [])
        users = (each.text for each in settings if not each.origin.startswith(PROFILE))
        return [text for text in users if isinstance(text, str)]

    def word_breaks(self, break_chars: str | None) -> str:
        """All the characters that end a word, given the argument of -b."""
        if break_chars is None:
            break_chars = _DEFAULT_BREAKS if self.complete_filenames else _DEFAULT_BREAKS + "/."
        if break_chars.startswith("precisely:"):
            return "\r\n" + break_chars.removeprefix("precisely:")
        return " \t\r\n" + break_chars


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < 10 and int(text) > 0


COMMAND_LINE, PROFILE = "command line", "bundled profile"
ALL: list[Option[Any]] = [each for each in vars(Options).values() if isinstance(each, Option)]
GROUP_TITLES = {
    "always-readline": "Editing",
    "history-filename": "History",
    "file": "Completion",
    "substitute-prompt": "Prompts",
    "filter": "The command",
    "plain": "rlwrapy itself",
}

# Each long name, with its option and whether it turns that on.
LONG_NAMES: dict[str, tuple[Option[Any], bool]] = {
    **{option.opposite: (option, False) for option in ALL if not option.is_action},
    **{option.name: (option, True) for option in ALL},
    "set-terminal-name": (Options.set_term_name, True),
}


def nearest(word: str, candidates: list[str], likeness: float = 0) -> str:
    """Nothing if none is as like the word as that."""
    from difflib import get_close_matches

    return "".join(get_close_matches(word[:100], candidates, n=1, cutoff=likeness))
