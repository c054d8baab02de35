"""Profiles as files: which one a command gets, what it can say, and how mistakes are reported."""

import re
import sys
from pathlib import Path

import pytest

import rlwrapy
from rlwrapy.features.highlight.lexer import Colourer
from rlwrapy.wrapper.config import profile_file
from rlwrapy.wrapper.config.config_file import resolve
from rlwrapy.wrapper.config.mistakes import UsageError
from rlwrapy.wrapper.config.options import Options
from tests.support.terminal import repl, sink

ROOT = Path(__file__).parents[3]
BUNDLED = sorted(path.stem for path in Path(rlwrapy.__path__[0]).glob("bundled/profiles/*.toml"))
FOLDER = ".config/rlwrapy/profiles"


@pytest.fixture
def options_for(home, monkeypatch):
    for name in "XDG_CONFIG_HOME", "XDG_STATE_HOME", "SQLITE_HISTORY":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(home.path))
    return lambda *command: resolve(Options(list(command), []), [], pytest.fail)


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_profile_is_valid(home, options_for, name):
    """The user's copy is checked in full, as a bundled file is not at launch."""
    source = Path(rlwrapy.__path__[0], "bundled/profiles", f"{name}.toml").read_text()
    home.write(f"{FOLDER}/copy.toml", re.sub(r"(?m)^names = .*", "", source))
    options = options_for("copy")
    assert options.profile_files[0].endswith("copy.toml")
    assert options.word_list is None or Path(options.word_list).is_file()
    assert Colourer(options.highlight or "c", None, False).colours('x = 12 "a" // b')


@pytest.mark.parametrize(
    ("command", "profile"),
    [
        ("guile-3.0", "guile"), ("ghci-9.4.7", "ghci"), ("python3.13", "python"), ("ed", "ed"),
        ("/usr/bin/tclsh8.6", "tclsh"), ("nc.openbsd", "nc"), ("sqlite3", "sqlite3"),
        ("ed25519", None), ("edit", None), ("guile-config", None), ("common-lisp", None),
        ("clj", "clojure"), ("", None),
    ],
)  # fmt: skip
def test_command_gets_the_profile_of_its_name_and_version(options_for, command, profile):
    assert options_for(command).profile == profile


def test_users_names_and_version(home, options_for):
    home.write(f"{FOLDER}/db.toml", 'names = [\n  "kv",\n  "kvsh"]\nversion = "-beta"\nmenu = true')
    commands = "kv", "kvsh-beta", "kv2", "db"
    assert [options_for(each).menu for each in commands] == [True, True, False, False]


def test_users_profile_replaces_ours_under_all_its_names(home, options_for):
    home.write(f"{FOLDER}/clojure.toml", "menu = true")
    for options in options_for("clojure"), options_for("clj"):
        assert (options.menu, options.continue_) == (True, None)


def test_key_replaces_that_of_the_profile_that_is_extended(home, options_for):
    path = home.write(f"{FOLDER}/sbcl.toml", 'extends = "sbcl"\nrepl-prompt = "lisp> $"')
    home.write(f"{FOLDER}/mine.toml", 'extends = "sbcl"\nword-list = false')
    options = options_for("mine", "--script", "x")
    assert (options.repl_prompt, options.continue_) == (("lisp> $",), "common-lisp")
    assert (options.profile, options.word_list, options.runs_script) == ("sbcl", None, True)
    assert options.settings[Options.repl_prompt][0].origin == str(path)
    assert options.settings[Options.continue_][0].origin == "bundled profile sbcl"


@pytest.mark.parametrize(("name", "profile"), [("clj", "clojure"), ("python3", "python")])
def test_bundled_profile_is_extended_by_any_of_its_names(home, options_for, name, profile):
    home.write(f"{FOLDER}/{name}.toml", f'extends = "{name}"\nmenu = true')
    assert (options_for(name).profile, options_for(name).menu) == (profile, True)


def test_show_config_shows_the_language(home):
    home.write(f"{FOLDER}/kv.toml", "[language]\nblock-comments = [['(*', '*)']]")
    assert '# language, block comments: {"(*": "*)"}' in home.run("--show-config", "kv").stdout


def test_bundled_profile_does_not_extend_the_users(home, options_for):
    home.write(f"{FOLDER}/mysql.toml", "menu = true")
    assert options_for("mariadb").continue_ == "mysql"


def test_launch_parses_only_the_files_that_it_needs(home, options_for, monkeypatch):
    home.write(f"{FOLDER}/broken.toml", 'extends = "sbcl"\nthis is not TOML')
    parsed = []
    read = profile_file.read_toml
    monkeypatch.setattr(
        profile_file, "read_toml", lambda path, warn: parsed.append(path) or read(path, warn)
    )
    assert (options_for("cat").profile, options_for("sbcl").profile) == (None, "sbcl")
    assert [Path(path).stem for path in parsed] == ["sbcl", "common-lisp"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_profile_as_people_save_it(home, options_for, encoding):
    home.write(f"{FOLDER}/db.toml", 'names = ["kv"]\r\nmenu = true\r\n'.encode(encoding))
    assert options_for("kv").menu


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("repl_prompt = 'x'", ": unknown key repl_prompt; nearest is repl-prompt"),
        ("extend = 'sbcl'", ": unknown key extend; nearest is extends"),
        ("flavour = 'x'", ": unknown key flavour"),
        ("extends = 'sbcll'", ": extends: there is no profile sbcll; nearest is sbcl"),
        ("extends = 'kv'", ": extends: kv leads back to this profile"),
        ("extends = ['sbcl']", ": extends: must be a string"),
        ("names = [1]", ": names: must be a list of strings, none of them empty"),
        ("terminator = ';'", ": terminator belongs under the line [language]"),
        ("language = 'sql'", ": language: must be a table, under the line [language]"),
        ("[language]\ncomment = '#'", " [language]: unknown key comment; nearest is comments"),
        ("[language]\nescape = 'ab'", " [language]: escape: must be one character, or false"),
        ("continue = 'sql'\n[language]", ": continue: cannot be given together with [language]"),
        ("[own-history]\nformat = 'node'", " [own-history]: path: is missing"),
        ("highlight = 'zzzz'", ": highlight: unknown language zzzz"),
    ],
)
def test_mistake_names_the_file_and_key(home, options_for, text, message):
    path = home.write(f"{FOLDER}/kv.toml", text)
    with pytest.raises(UsageError) as raised:
        options_for("kv")
    assert str(raised.value) == f"{path}{message}"


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("[own-history]\nfile = 'x'", " [own-history]: file belongs above the first [table]; this"),
        ("[language]\nblock-comments = ['/*', '*/']", " [language]: block-comments: must be a"),
        ("version = '('", ": version: '(' is not a regular expression"),
        ("[script]\noptions-for-repl = '['", " [script]: options-for-repl: '[' is not a regular"),
        ("[language]\nbrackets = ['(']", " [language]: brackets: must be a list of pairs"),
        (
            "[own-history]\npath = 'x'\nformat = 'csv'",
            " [own-history]: format: 'csv' is not one of",
        ),
    ],
)
def test_bad_value_gives_one_line(home, text, start):
    path = home.write(f"{FOLDER}/kv.toml", text)
    done = home.run("--show-config", "kv")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith(f"rlwrapy: {path}{start}")


@pytest.mark.parametrize(
    ("variable", "files", "imported"),
    [
        (None, [".sqlite_history"], ".sqlite_history"),
        (None, [".sqlite_history", ".local/state/sqlite_history"], ".local/state/sqlite_history"),
        ("named", ["named", ".local/state/sqlite_history"], "named"),
        ("missing", [".sqlite_history", ".local/state/sqlite_history"], None),
    ],
)
def test_own_history_is_the_file_that_the_program_uses(home, variable, files, imported):
    home.env["SQLITE_HISTORY"] = str(home.path / variable) if variable else ""
    for name in files:
        home.write(name, f"{name}\n")
    assert home.run("--show-history", "sqlite3").stdout.split()[1:] == [imported] * bool(imported)


def test_own_history_in_another_format(home):
    home.write(f"{FOLDER}/kv.toml", "[own-history]\npath = '~/old'\nformat = 'reversed'")
    home.write("old", "newer\nolder\n")
    assert home.run("--show-history", "kv").stdout.split() == ["1", "older", "2", "newer"]


def test_remembered_word_completes_behind_a_slash_or_a_dollar_in_nc(home):
    t = home.wrap("-C", "nc", *sink("Invoices HOSTNAME> "), prompt="NAME>")
    t.type("ls /srv/Invo\t$HOSTN\t\r").got("ls /srv/Invoices $HOSTNAME ")


def test_password_statement_is_kept_out_of_the_file_and_the_log(home):
    t = home.wrap("-H", "h", "-l", "log", "--password-statement", "^auth ", *repl())
    t.enter("auth hunter2").sees("not saved").enter("ping").got("auth hunter2", "ping")
    t.send("\x04").status()
    assert (home.read("h"), "hunter2" in home.read("log")) == ("ping\n", False)


def test_example_of_the_guide(home):
    page = (ROOT / "docs/profiles.md").read_text()
    home.write(f"{FOLDER}/kv.toml", "".join(re.findall(r"(?s)```toml\n(.*?)```", page)))
    home.write(f"{FOLDER}/kv.words", re.findall(r"(?s)```text\n(.*?)```", page)[0])
    source = (ROOT / "examples/kv.py").read_text().partition("\n")[2]
    t = home.wrap(home.write("kv", f"#!{sys.executable}\n{source}", executable=True), prompt="kv>")
    t.send("se").sees("kv> se").send("\t").sees("kv> set ").enter(
        "motto # no end;", '"less; is more";'
    ).ends_with("kv>")
    t.send("get mot").sees("get mot").send("\t").sees("get motto").enter(";")
    t.ends_with("less; is more", "kv>").enter("unlock").ends_with("Magic word>")
    t.enter("sesame").ends_with("unlocked", "kv>")
    t.enter('set secret "x";').sees("not saved").enter("quit").status()
    history = home.read(".local/state/rlwrapy/kv_history").split("\n")
    assert history[0] == 'set motto # no end;\x1fn"less; is more";'
    assert history[1:] == ["get motto ;", "unlock", "quit", ""]


def test_ctrl_caret_opens_a_file_with_the_profiles_extension(home):
    home.env["EDITOR"] = "basename >name"
    t = home.wrap("-C", "sqlite3", *sink("sqlite> "))
    t.send("select 1\x1e").got("line.sql", name="name")
