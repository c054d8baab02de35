"""This module builds the text that options such as --help and --show-config print."""

import json
import os
import re
from typing import Any

from ... import __version__, bundled
from ...editor import inputrc
from ...editor.editor import Editor
from ...history.entries import History
from ...languages.simple import SimpleLanguage
from ...text import visible
from . import paths
from .options import ALL, COMMAND_LINE, GROUP_TITLES, Option, Options
from .values import HistorySize, PromptDelay

RLWRAP_VERSION = "0.48"

_USAGE = """\
Usage: rlwrapy [options] command [arguments...]
Run a program with line editing, history and completion. For example:
  rlwrapy sqlite3 shop.db              many programs need no options
  rlwrapy -a gdb ./a.out               -a is for one with its own line editor
  rlwrapy -r -f words.txt ed           complete words from the output or a file
  name=$(rlwrapy -S 'Name? ' -o cat)   ask for one line in a shell script
"""
_CLOSING = """\
An argument in [brackets] is optional, and must be attached, as in -pRed.
To undo an option that a profile or the config file sets, give --no-OPTION.
For the keys, profiles, examples and troubleshooting, run rlwrapy --manual."""
_SUMMARY_COLUMN = 35


def version(program: str) -> str:
    """Return the line that --version prints when we were started under the name `program`."""
    # Launchers that check the version of `rlwrap` read the first two words.
    if os.path.basename(program) == "rlwrap":
        return f"rlwrap {RLWRAP_VERSION} (rlwrapy {__version__})"
    return f"rlwrapy {__version__} (a drop-in for rlwrap {RLWRAP_VERSION})"


def long_name(option: Option[Any]) -> str:
    """Return the long name to show for an option: its opposite, if it is on by default."""
    return option.opposite if option.default is True else option.name


def long_form(option: Option[Any]) -> str:
    """Return the option's long name and argument as --help shows them, such as "--file FILE"."""
    name = long_name(option)
    if option.bare is not None:
        return f"--{name}[={option.metavar}]"
    return f"--{name} {option.metavar}".rstrip()


def help_text() -> str:
    rows = [_USAGE]
    for option in ALL:
        if option.name in GROUP_TITLES:
            rows.append(f"{GROUP_TITLES[option.name]}:")
        short = f"-{option.letter}," if option.letter else ""
        flags = f" {short:3} {long_form(option)}"
        rows.append(f"{flags:<{_SUMMARY_COLUMN - 1}}  {option.summary}")
    return "\n".join([*rows, "", _CLOSING])


def manual() -> str:
    with open(bundled.path("manual.txt"), encoding="ascii") as file:
        return file.read()


def settings_in_force(options: Options) -> list[tuple[str, str]]:
    """Return each setting as a line of a config file, with its origin."""
    rows = []
    for option in ALL:
        if option.is_action:
            continue
        settings = options.settings.get(option, [])
        # The first setting only cleared the values of earlier layers, so it is not shown.
        if len(settings) > 1 and settings[0].text is False:
            settings = settings[1:]
        for setting in settings:
            is_bare = setting.text == "" and option.bare == ""
            rows.append((f"{option.name} = {_toml(is_bare or setting.text)}", setting.origin))
        if option not in options.settings:
            cause = options.implied_by.get(option)
            origin = f"implied by --{cause.name}" if cause else "default"
            rows.append((f"{option.name} = {_toml(_unset_value(options, option))}", origin))
    return rows


def _unset_value(options: Options, option: Option[Any]) -> object:
    """Return the value in force for an option that nothing has set, as one would write it."""
    if option is Options.break_chars:
        return options.default_break_chars
    if option is Options.line_ending:
        return "cr"
    value = options.values.get(option, option.default)
    return str(value) if isinstance(value, HistorySize | PromptDelay) else value


def _toml(value: object) -> str:
    """Format a value as TOML. None becomes false, and a string of digits becomes a number."""
    if isinstance(value, str) and value.removeprefix("-").isdecimal():
        return value
    return json.dumps(False if value is None else value, ensure_ascii=False)


def configuration(options: Options) -> str:
    """Return the report of --show-config: each setting with its origin, then the files in use."""
    rows = [f"{setting:<40} # {origin}" for setting, origin in settings_in_force(options)]
    inputrcs = list(filter(os.path.exists, inputrc.candidates(Editor())))[:1]
    is_unread = options.plain and options.settings[Options.plain][-1].origin == COMMAND_LINE
    files = {
        "config": [] if is_unread else list(filter(None, [paths.config_file()])),
        "profile": options.profile_files,
        "history": [paths.history_file(options)],
        "word list": [
            *paths.word_lists(options),
            *filter(None, [paths.bundled_word_list(options)]),
            *(each.path for each in options.file),
        ],
        "inputrc": inputrcs,
    }
    rows.append("")
    if isinstance(language := options.own_language, SimpleLanguage):
        rules = language.rules._asdict().items()
        rows += [f"# language, {name.replace('_', ' ')}: {_toml(value)}" for name, value in rules]
    has_extensions = options.plugin_files or options.filter
    if has_extensions and options.continue_ and options.is_from_profile(Options.continue_):
        rows.append(
            "# continue: a profile's setting gives way if a plugin or filter rewrites input"
        )
    rows += [f"# completion rule: after {_toml(r.after)}, from {r.origin}" for r in options.rules]
    for kind, found in files.items():
        notes = [path + ("" if os.path.exists(path) else " (not there yet)") for path in found]
        rows += [f"# {kind}: {note}" for note in notes or ["none"]]
    return "\n".join(map(visible, rows))


def numbered_history(history: History) -> str:
    """Return the report of --show-history: each entry after its number."""
    rows = []
    for number, entry in enumerate(history, history.base):
        first, *further = map(visible, entry.split("\n"))
        rows += [f"{number:5}  {first}", *(f"{'':5}  {line}" for line in further)]
    return "\n".join(rows)


def plain_history(history: History, newline_substitute: str | None, is_for_terminal: bool) -> str:
    """Return the report of --export-history: the entries as they were sent, one after another.

    For a terminal, control characters other than tabs and newlines are made visible.
    """
    text = "\n".join(history).replace(newline_substitute or "\n", "\n")
    return re.sub(r"[^\t\n]+", lambda run: visible(run[0]), text) if is_for_terminal else text
