"""This module declares every option, once.

The command-line parser, --help and the keys of the config file are all derived from it.
"""

import os
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar, overload

from ... import languages
from ...languages.language import Language
from . import values
from .completion_rules import Rule
from .mistakes import UsageError

T = TypeVar("T")

# As the argument of --plugin, this switches on the built-in completion for sqlite3. The path below
# it, which older config files give, means the same.
SQL_PLUGIN = "builtin:sqlite3"
_OLD_SQL_PLUGIN = "rlwrapy/bundled/plugins/sqlite3.py"
# As the argument of --continue, this names the language that the command's profile describes.
OWN_LANGUAGE = "profile"
_DEFAULT_BREAKS = "(){}[],'+-=&^%$#@\";|\\"


class Option(Generic[T]):
    """An Option declares one option. Read from an `Options` object, it gives the option's value.

    - `letter` is the short name, or "" if there is none. `name` is the long name.
    - `summary` is the line that --help shows.
    - `metavar` names the argument. An option without one is a switch.
    - `parse` turns the argument into the value.
    - `bare`, if not None, makes the argument optional, and is used when it is left out.
    - `is_action` is True if the option prints something and exits.
    - `release` counts the release that added the option. An abbreviation that fits several options
      means the oldest.
    """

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
        self.letter = letter
        self.default = default
        self.summary = summary
        self.metavar = metavar
        self.parse = parse
        self.bare = bare
        self.is_action = is_action
        self.name = ""
        self.release = release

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
        # Cache the value as a plain attribute, in the way that `cached_property` does.
        value = vars(holder)[self._attribute] = holder.values.get(self, self.default)
        return value

    @property
    def is_list(self) -> bool:
        """True if the option may be given several times, and collects all of its values."""
        return type(self.default) is tuple

    @property
    def opposite(self) -> str:
        """The long name with the opposite effect: "no-menu" for "menu", and the reverse."""
        return self.name[3:] if self.name.startswith("no-") else f"no-{self.name}"


class Setting(NamedTuple):
    """A Setting is one use of an option, on the command line, in a config file or in a profile."""

    option: Option[Any]
    text: str | bool  # This is the argument, True for a switch, or False to turn the option off.
    origin: str  # This says where the setting came from, for messages and --show-config.
    in_profile: bool = False  # A profile's setting is a default, and not the user's express wish.

    def mistake(self, cause: str) -> UsageError:
        """Return a UsageError that names this setting, where it came from, and `cause`."""
        where = "--" if self.origin == COMMAND_LINE else f"{self.origin}: "
        return UsageError(f"{where}{self.option.name}: {cause}")


class WordFile(NamedTuple):
    """A WordFile is a word list that was named with -f."""

    path: str
    break_chars: str | None  # This is the value that -b had when the file was named.


Switch = Option[bool]
Text = Option[str | None]
Texts = Option[tuple[str, ...]]


class Patterns(Option[tuple[str, ...]]):
    """Patterns declares an option that takes a regular expression, and may be repeated."""

    def __init__(self, summary: str, release: int = 4) -> None:
        super().__init__("", (), summary, "REGEX", values.python_pattern, release=release)


class Options:
    """An Options object holds the settings in force for one command, one attribute per option."""

    # Editing
    always_readline = Texts("a", (), "always edit; hide what is typed at PROMPT", "PROMPT", bare="")
    no_children = Switch("N", False, "with -a, pass keys on to pagers and editors")
    self_editing = Switch("", False, "with -a, send Ctrl-V before control codes")
    line_ending = Text(
        "", None, "with -a, end lines with cr, lf or crlf", "END", values.line_ending, release=4
    )
    always_echo = Switch("E", False, "show input even when echo is off")
    multi_line = Text(
        "m", None, "send TEXT (default ' \\ ') as a newline", "TEXT", values.not_empty, bare=" \\ "
    )
    multi_line_ext = Option(
        "M", "", "extension for edited files and saved scripts", "EXT", values.extension
    )
    continue_ = Text(
        "",
        None,
        "let Enter continue an unfinished entry",
        "LANGUAGE",
        values.one_of(*languages.NAMES, OWN_LANGUAGE),
    )
    repl_prompt = Patterns("prompts at which the program reads code", release=3)
    first_prompt = Switch("", True, "do not assume the first prompt reads code", release=3)
    continue_prompt = Patterns("prompts that ask for the rest of a statement")
    debugger_prompt = Patterns("prompts of the program's debugger")
    prompt_command = Patterns("input that changes the program's prompt")
    script_arguments = Patterns("arguments that make the program run a script")
    error_output = Patterns("output that means that an entry failed")
    pairs = Switch("", False, "close brackets and quotes as they are typed", release=3)
    quote_characters = Option("q", "\"'", "characters that start and end a string", "CHARS")
    pre_given = Text("P", None, "start with TEXT in the line", "TEXT")
    one_shot = Switch("o", False, "send end of file after the first line")
    suggest = Switch("", True, "do not suggest entries from the history")
    clear_on_interrupt = Switch("", False, "at a prompt, Ctrl-C only clears typed text", release=2)
    highlight = Text(
        "", None, "colour the line as LANGUAGE", "LANGUAGE", values.not_empty, release=2
    )
    highlight_style = Text(
        "", None, "highlight with this Pygments style", "STYLE", values.not_empty, release=2
    )

    # History
    history_filename = Text("H", None, "keep history in FILE", "FILE", values.history_file)
    histsize = Option(
        "s",
        values.HistorySize(100_000),
        "keep N entries; if N < 0, never save history",
        "N",
        values.history_size,
    )
    history_no_dupes = Option(
        "D", "1", "drop duplicates: 0 none, 1 adjacent, 2 all", "N", values.repeats_to_drop
    )
    forget_matching = Option[values.Test | None](
        "g", None, "keep matching lines out of the history", "REGEX", values.line_pattern
    )
    forget_passwords = Switch("", False, "do not save SQL that contains a password", release=2)
    password_statement = Patterns("entries that hold a password; not saved")
    password_prompt = Patterns("prompts that ask for a password")
    question_prompt = Patterns("prompts whose answers are not remembered")
    share_history = Switch("", False, "share history with other running sessions", release=2)
    history_scope = Option(
        "",
        "command",
        "recall by command, project or database",
        "SCOPE",
        values.one_of("command", "project", "database"),
        release=4,
    )
    import_history = Text(
        "", None, "if there is no history yet, import FILE", "FILE", values.not_empty, release=2
    )
    history_expansion = Option(
        "",
        "auto",
        "how ! is expanded: auto, gnu or off",
        "MODE",
        values.one_of("auto", "gnu", "off"),
    )
    command_name = Text(
        "C", None, "use NAME's history, word lists and profile", "NAME", values.not_empty
    )

    # Completion
    file = Option[tuple[WordFile, ...]](
        "f", (), "complete the words in FILE", "FILE", values.not_empty
    )
    remember = Switch("r", False, "complete words seen in input and output")
    complete_filenames = Switch("c", False, "complete file names")
    case_insensitive = Switch("i", False, "ignore case when completing words")
    break_chars = Text("b", None, "characters that separate words", "CHARS")
    extra_char_after_completion = Option(
        "e", " ", "add CHAR after a completed word", "CHAR", values.one_character
    )
    child_completion = Switch("", False, "with -a, use the program's own completion", release=2)
    menu = Switch("", False, "offer completions in a menu")
    hints = Switch("", True, "do not show function signatures", release=3)
    live = Switch("", False, "ask the running sbcl or guile for its names", release=3)

    # Prompts
    substitute_prompt = Text("S", None, "show TEXT in place of the prompt", "TEXT")
    prompt_colour = Text("p", None, "colour the prompt", "COLOUR", values.colour, bare="Red")
    ansi_colour_aware = Text("A", None, "with !, strip the prompt's colours", "!", bare="")
    only_cook = Option[values.PromptPattern | None](
        "O", None, "change only the prompts that match", "REGEX", values.prompt_pattern
    )
    prompt_marks = Switch("", True, "do not mark prompts for the terminal", release=3)
    wait_before_prompt = Option(
        "w",
        values.PromptDelay(0.04),
        "wait MS (default 40) to recognise a prompt",
        "MS",
        values.wait,
    )

    # The command
    filter = Text("z", None, "run an rlwrap filter", "COMMAND", values.not_empty)
    plugin = Texts("", (), "load a Python plugin", "FILE", values.not_empty)
    send = Texts("", (), "send LINE once the program is ready", "LINE", release=2)
    logfile = Text("l", None, "append the session to FILE", "FILE", values.not_empty)
    set_term_name = Text("t", None, "set the program's TERM", "NAME")
    pass_sigint_as_sigterm = Switch("I", False, "turn Ctrl-C into SIGTERM")
    mirror_arguments = Switch("U", False, "make ps show the program's current arguments")
    polling = Switch("W", False, "check terminal modes at the interval of -w")
    renice = Switch("R", False, "run at a lower priority than the program")
    skip_setctty = Switch("X", False, "give the program no new controlling terminal")

    # rlwrapy itself
    plain = Switch("", False, "edit as rlwrap does; no profile or config")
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
    export_history = Text(
        "",
        None,
        "print COMMAND's history as plain text",
        "COMMAND",
        values.not_empty,
        is_action=True,
        release=4,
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
        """Apply `settings` in order. Raises UsageError if an argument is invalid.

        A later setting overrides an earlier one, except that list options collect their values.
        """
        self.command = command
        # This names the bundled profile that is in force, or that the user's own profile extends.
        self.profile: str | None = None
        self.profile_files: list[str] = []
        self.word_list: str | None = None  # This is the path of the profile's word list.
        self.own_language: Language | None = None  # The profile's [language] table describes it.
        self.runs_script = False  # This is True if the command runs a script, not a REPL.
        self.rules: list[Rule] = []  # Only config files and profiles give completion rules.
        self.values: dict[Option[Any], Any] = {}
        # For each option, these are the settings that were not overridden.
        self.settings: dict[Option[Any], list[Setting]] = {}
        for setting in settings:
            self._apply(setting)
        # --no-continue does not unset the language, which bracket matching and `!` still need.
        named = [s.text for s in settings if s.option is Options.continue_ and s.text]
        self.language = str(named[-1]) if named else None
        self.name = self._name()  # The history, word lists and profile are found by this name.
        # For each option whose value follows from another, this is that other option.
        self.implied_by: dict[Option[Any], Option[Any]] = {}
        if self.continue_:
            self._imply(Options.continue_, {Options.clear_on_interrupt: True})
        if self.plain:
            switches = Options.suggest, Options.hints, Options.prompt_marks
            self._imply(Options.plain, dict.fromkeys(switches, False))
            self._imply(Options.plain, {Options.history_expansion: "off"})

    def _imply(self, cause: Option[Any], implied: dict[Option[Any], object]) -> None:
        """Give these values to the options that have not been set, because `cause` is on."""
        for option, value in implied.items():
            if option not in self.values:
                self.values[option] = value
                self.implied_by[option] = cause

    def _apply(self, setting: Setting) -> None:
        """Record one setting, and update its option's value. Raises UsageError."""
        option = setting.option
        text = setting.text
        adds = option.is_list and text is not False
        self.settings[option] = [*self.settings.get(option, []), setting] if adds else [setting]
        if isinstance(text, bool):
            self.values[option] = option.default if option.metavar else text
            is_users_reset = option is Options.repl_prompt and not setting.in_profile
            if is_users_reset and self.is_from_profile(Options.debugger_prompt):
                # The debugger's prompts are the REPL's too, so this turns a profile's off.
                self._apply(setting._replace(option=Options.debugger_prompt))
            if option is Options.history_expansion:
                self.values[option] = "off"
            return
        # Our own patterns are checked by the tests, and most are not needed at launch.
        is_trusted = isinstance(option, Patterns) and setting.origin.startswith(BUNDLED)
        try:
            value = text if is_trusted else option.parse(text)
        except ValueError as error:
            raise setting.mistake(str(error)) from None
        if option is Options.file:
            value = WordFile(value, self.values.get(Options.break_chars))
        self.values[option] = (*self.values.get(option, ()), value) if adds else value

    def _name(self) -> str:
        """Return the name under which the command's history, word lists and profile are found.

        It is the program's base name, unless -C gives another. A number given to -C picks a word of
        the command, counting from the end.
        """
        name = self.reported_command or "".join(self.command[:1])
        chosen = self.command_name or name
        if self.command_name and _is_count(chosen):
            if int(chosen) > len(self.command):
                raise UsageError(f"--command-name: the command has fewer than {chosen} words")
            chosen = self.command[-int(chosen)]
        return os.path.basename(chosen.rstrip("/"))

    @property
    def reported_command(self) -> str | None:
        """The command whose settings or history an option asks us to print, if any."""
        return self.show_config or self.show_history or self.export_history

    @property
    def edits_always(self) -> bool:
        """True if we edit lines even while the child's terminal is in raw mode (-a or -P)."""
        return bool(self.always_readline) or self.pre_given is not None

    @property
    def stands_aside_for_children(self) -> bool:
        """True if keys pass straight through to a pager or editor that the child starts (-N)."""
        return self.edits_always and self.no_children

    @property
    def plugin_files(self) -> list[str]:
        """The paths of the plugins to load, which leave out the built-in SQL completion."""
        return [each for each in self.plugin if not each.endswith((SQL_PLUGIN, _OLD_SQL_PLUGIN))]

    @property
    def completes_sql(self) -> bool:
        """True if --plugin has switched on the built-in completion for sqlite3."""
        return len(self.plugin_files) < len(self.plugin)

    def is_from_profile(self, option: Option[Any]) -> bool:
        """Return True if the user has not set the option: it is unset, or set by a profile."""
        return all(each.in_profile for each in self.settings.get(option, []))

    def is_on_by_user(self, option: Option[Any]) -> bool:
        """Return True if a flag or the config file, and not a profile, turned the option on."""
        return bool(self.values.get(option)) and not self.is_from_profile(option)

    def texts_by_user(self, option: Option[Any]) -> list[str]:
        """Return the values of a list option that do not come from a profile."""
        settings = self.settings.get(option, [])
        users = (each.text for each in settings if not each.in_profile)
        return [text for text in users if isinstance(text, str)]

    def make_language(self) -> Language:
        """Return the language of the entries, which is plain text if none has been named."""
        if self.language == OWN_LANGUAGE and self.own_language:
            return self.own_language
        return languages.named(self.language, self.values.get(Options.quote_characters))

    @property
    def default_break_chars(self) -> str:
        """The characters that separate words, besides white space, unless -b is given."""
        return _DEFAULT_BREAKS if self.complete_filenames else _DEFAULT_BREAKS + "/."

    def word_breaks(self, break_chars: str | None) -> str:
        """Return all the characters that separate words, given the argument of -b or None."""
        if break_chars is None:
            break_chars = self.default_break_chars
        if break_chars.startswith("precisely:"):
            return "\r\n" + break_chars.removeprefix("precisely:")
        return " \t\r\n" + break_chars


def _is_count(text: str) -> bool:
    """Return True if `text` is a positive decimal number of at most nine digits."""
    return text.isascii() and text.isdecimal() and len(text) < 10 and int(text) > 0


COMMAND_LINE = "command line"
BUNDLED = "bundled profile"  # The origin of such a setting starts with these words.
ALL: list[Option[Any]] = [each for each in vars(Options).values() if isinstance(each, Option)]
# --help prints each of these titles above the option that is its key.
GROUP_TITLES = {
    "always-readline": "Editing",
    "history-filename": "History",
    "file": "Completion",
    "substitute-prompt": "Prompts",
    "filter": "The command",
    "plain": "rlwrapy itself",
}

# This maps each long name to its option, and to whether the name turns the option on.
LONG_NAMES: dict[str, tuple[Option[Any], bool]] = {
    **{option.opposite: (option, False) for option in ALL if not option.is_action},
    **{option.name: (option, True) for option in ALL},
    "set-terminal-name": (Options.set_term_name, True),
}
