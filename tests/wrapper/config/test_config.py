import json
import re

import pytest
from platformdirs.unix import Unix

from rlwrapy.wrapper.config import paths
from rlwrapy.wrapper.config.options import Options
from tests.support.terminal import sink

CONFIG = ".config/rlwrapy/config.toml"


def in_force(home, *arguments):
    done = home.run(*arguments)
    assert done.stderr == ""
    return {
        key: (value, origin)
        for key, value, origin in re.findall(r"(?m)^(\S+) = (.*?) +# (.*)$", done.stdout)
    }


def test_flags_beat_the_users_file_which_beats_the_profile(home):
    path = home.write(
        CONFIG, "histsize = 5\nmenu = true\n[command.sqlite3]\nremember = false\nhistsize = 7"
    )
    settings = in_force(home, "--no-menu", "--show-config", "sqlite3")
    assert settings["no-children"] == ("true", "bundled profile sqlite3")
    assert settings["remember"] == ("false", f"{path} [command.sqlite3]")
    assert settings["histsize"] == ("7", f"{path} [command.sqlite3]")
    assert settings["menu"] == ("false", "command line")
    assert settings["suggest"] == ("true", "default")
    assert in_force(home, "--show-config", "other")["histsize"] == ("5", str(path))


@pytest.mark.parametrize(("value", "shown"), [("true", "Code> ab"), ('"PIN:"', "Code> **")])
def test_bare_always_readline_replaces_the_general_prompt_and_another_adds(home, value, shown):
    home.write(CONFIG, f'always-readline = "Code>"\n[command.sh]\nalways-readline = {value}')
    home.wrap(*sink("Code> ")).send("ab").shows(shown)


def test_show_config_names_the_files(home):
    words = home.write(".sqlite3_completions", "")
    shown = home.run("--show-config", "sqlite3").stdout
    assert f"# history: {home.path}/.local/state/rlwrapy/sqlite3_history (not there yet)\n" in shown
    assert f"# word list: {words}\n" in shown
    assert f"# inputrc: {home.path}/inputrc\n" in shown


def test_plain_ignores_profile_and_config(home):
    home.write(CONFIG, "this is not even TOML")
    assert in_force(home, "--plain", "--show-config", "sqlite3")["remember"] == ("false", "default")


@pytest.mark.parametrize("name", ["sqlite3", "sqlplus", "clisp", "guile", "swipl", "tclsh", "node"])
def test_all_that_a_profile_sets_can_be_turned_off(home, name):
    keys = [
        k for k, (_, origin) in in_force(home, "--show-config", name).items() if "profile" in origin
    ]
    home.write(CONFIG, "".join(f"{key} = false\n" for key in keys))
    settings = in_force(home, "--show-config", name)
    assert {settings[key][0] for key in keys} == {"false"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("remembr = true", ": unknown key remembr; nearest is remember"),
        ("[command.x]\nsugest = 1", " [command.x]: unknown key sugest; nearest is suggest"),
        ("[commands.x]\nmenu = true", ": unknown key commands; nearest is command"),
        ("colour-of-the-sky = 1", ": unknown key colour-of-the-sky\n"),
        ('[command.x]\nextends = "sbcl"', " [command.x]: extends belongs in a file in "),
        ('continue = "profile"', ": continue: x has no profile with a [language] table"),
        ('menu = "yes"', ": menu: must be true or false"),
        ('histsize = "big"', ": histsize: 'big' is not a whole number"),
        ("file = [1.5]", ": file: must be a FILE, as on the command line, or false"),
        ("command = 1", ": command: must hold tables such as [command.sqlite3]"),
        ("menu = ", ": Invalid value"),
    ],
)
def test_mistake_names_the_file_and_key(home, text, message):
    path = home.write(CONFIG, text)
    done = home.run("--show-config", "x")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith(f"rlwrapy: {path}{message}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_file_as_people_save_it(home, encoding):
    home.write(CONFIG, '[command.demo]\r\nsubstitute-prompt = "é> "'.encode(encoding))
    t = home.wrap("-C", "demo", *sink(), columns=300).ends_with("é>")
    assert len(t.lines()) == 1 + (encoding == "latin-1")  # a guess is owned up to


def test_relative_paths_start_at_the_config_folder_not_the_current_one(home):
    home.write(CONFIG, 'file = ["words"]\nbreak-chars = ""\nno-suggest = true')
    home.write(".config/rlwrapy/words", "alpha-beta")
    home.write("words", "altogether")
    home.wrap(*sink()).send("al\t\r").got("alpha-beta ")


def test_file_that_says_plain_is_still_named(home):
    path = home.write(".config/rlwrapy/config.toml", "plain = true")
    assert f"# config: {path}" in home.run("--show-config", "cat").stdout
    assert "# config: none" in home.run("--plain", "--show-config", "cat").stdout


@pytest.mark.parametrize(
    ("state_home", "folder"),
    [("/elsewhere", "/elsewhere"), ("relative", "/me/.local/state"), ("", "/me/.local/state")],
)
def test_xdg_variable_counts_only_if_it_is_absolute(monkeypatch, state_home, folder):
    monkeypatch.setenv("HOME", "/me")
    monkeypatch.setenv("XDG_STATE_HOME", state_home)
    monkeypatch.delenv("RLWRAP_HOME", raising=False)
    assert paths.history_file(Options(["cat"], [])) == f"{folder}/rlwrapy/cat_history"


def test_usual_folders_are_those_of_platformdirs(monkeypatch):
    monkeypatch.setenv("HOME", "/me")
    for name in "XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME", "RLWRAP_HOME":
        monkeypatch.delenv(name, raising=False)
    theirs = Unix("rlwrapy")
    assert paths.config_file() == f"{theirs.user_config_dir}/config.toml"
    assert paths.history_file(Options(["cat"], [])) == f"{theirs.user_state_dir}/cat_history"
    assert paths.cache_folder() == theirs.user_cache_dir


def test_always_readline_is_shown_once_and_as_it_would_be_written(home):
    rows = home.run("--show-config", "sqlite3").stdout.split("\n")
    assert [row.split()[2] for row in rows if row.startswith("always-readline")] == ["true"]


def test_show_config_gives_true_origins_and_real_defaults(home):
    sbcl = in_force(home, "--show-config", "sbcl")
    assert sbcl["clear-on-interrupt"] == ("true", "implied by --continue")
    plain = in_force(home, "--plain", "--show-config", "sbcl")
    assert plain["suggest"] == plain["prompt-marks"] == ("false", "implied by --plain")
    assert plain["break-chars"] == (json.dumps("(){}[],'+-=&^%$#@\";|\\/."), "default")
    assert "/" not in in_force(home, "-c", "--show-config", "x")["break-chars"][0]
    assert plain["line-ending"] == ('"cr"', "default")


def test_command_name_in_the_file_chooses_the_profile(home):
    home.write(CONFIG, '[command.mylisp]\ncommand-name = "sbcl"\nremember = false')
    settings = in_force(home, "--show-config", "mylisp")
    assert settings["continue"] == ('"common-lisp"', "bundled profile sbcl")
    assert settings["remember"][0] == "false"


def test_command_name_that_has_no_profile_leaves_the_commands_own(home):
    home.write(CONFIG, '[command.sqlite3]\ncommand-name = "work"')
    assert in_force(home, "--show-config", "sqlite3")["continue"][0] == '"sqlite3"'


def test_show_config_says_that_a_plugin_may_override_continue(home):
    def has_note(*flags):
        return "# continue: " in home.run(*flags, "--show-config", "sqlite3").stdout

    assert has_note("--plugin", "p.py")
    assert not has_note() and not has_note("--plugin", "p.py", "--continue", "sql")


def test_turning_off_a_profiles_prompts_includes_its_debuggers(home):
    home.write(CONFIG, "repl-prompt = false")
    assert in_force(home, "--show-config", "sbcl")["debugger-prompt"][0] == "false"
    settings = in_force(home, "--debugger-prompt=x", "--no-repl-prompt", "--show-config", "sbcl")
    assert settings["debugger-prompt"][0] == '"x"'
