import os
import re
import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.wrapper.config import posix_regex
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.mistakes import UsageError
from rlwrapy.wrapper.config.options import ALL, Options
from rlwrapy.wrapper.config.posix_regex import compile_extended
from rlwrapy.wrapper.config.reports import long_form, long_name
from tests.support.terminal import RLWRAPY, needs

ROOT = Path(__file__).parents[3]


def parsed(*arguments):
    flags, command = parse_arguments(list(arguments))
    return Options(command, flags)


def test_every_letter_of_rlwrap_is_an_option():
    assert sorted(o.letter for o in ALL if o.letter) == sorted(
        "aAbcCDeEfghHiIlmMnNoOpPqrRsStUvwWXz"
    )


def test_parsing_is_getopts_and_stops_at_the_command():
    options = parsed("-irc", "-s", "-100", "-aPass:", "--set-terminal", "vt", "cmd", "-n", "--help")
    assert (options.case_insensitive, options.remember, options.complete_filenames) == (True,) * 3
    assert (options.histsize, options.always_readline) == ((100, True), ("Pass:",))
    assert (options.set_term_name, options.command) == ("vt", ["cmd", "-n", "--help"])
    assert not options.no_warnings


def test_optional_argument_must_be_attached():
    options = parsed("-cAr", "-m", "--always-readline", "--", "-x")
    assert (options.ansi_colour_aware, options.remember) == ("r", False)
    assert (options.multi_line, options.always_readline, options.command) == (" \\ ", ("",), ["-x"])


@pytest.mark.parametrize(
    ("prefix", "name"),
    [("no-w", "no-warnings"), ("no-c", "no-children"), ("mi", "mirror-arguments")],
)
def test_abbreviations_that_rlwrap_takes_are_not_made_ambiguous(prefix, name):
    assert parse_arguments([f"--{prefix}"])[0][0].option.name == name


def test_any_option_can_be_turned_off_again():
    options = parsed(
        "-Nra", "-f", "a", "--no-always-readline", "--children", "--no-file", "-f", "b"
    )
    assert (options.edits_always, options.no_children, options.remember) == (False, False, True)
    assert [each.path for each in options.file] == ["b"]


def test_flags_given_with_plain_still_apply():
    assert (parsed("--plain").suggest, parsed("--plain").history_expansion) == (False, "off")
    assert parsed("--history-expansion=gnu", "--plain").history_expansion == "gnu"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "no command to run (see --help)"),
        (["-Y", "x"], "unknown option -Y (see --help)"),
        (["--bogus", "x"], "unknown option --bogus (see --help)"),
        (["--remmber", "x"], "unknown option --remmber; nearest is --remember"),
        (["--always", "x"], "--always could be --always-readline or --always-echo"),
        (["--remember=1", "x"], "--remember takes no argument"),
        (["-H"], "-H needs an argument"),
        (["-s", "many", "x"], "--histsize: 'many' is not a whole number"),
        (["-D", "3", "x"], "--history-no-dupes: '3' is not one of 0, 1, 2"),
        (["-e", "ab", "x"], "--extra-char-after-completion: 'ab' is more than one character"),
        (["-g", "(", "x"], "--forget-matching: '(' is not a regular expression: ( is not closed"),
        (["-C", "5", "x"], "--command-name: the command has fewer than 5 words"),
        (["-ppink", "x"], "--prompt-colour: 'pink' is not a colour such as red, Blue or '1;31'"),
        (["-p", "Green", "x"], "the colour must be attached to its option: -pGreen"),
    ],
)
def test_mistake_is_one_line_and_status_2(home, arguments, message):
    done = home.run(*arguments)
    assert (done.returncode, done.stdout, done.stderr) == (2, "", f"rlwrapy: {message}\n")


def test_missing_command_that_may_be_a_detached_prompt_gets_advice_and_status_127(home):
    done = home.run("-a", "Pass:", "x")
    message = "rlwrapy: Pass: is no command; a prompt must be attached to its option: -aPass:\n"
    assert (done.returncode, done.stderr) == (127, message)


@given(st.lists(st.text("-=aspwCgDe1(h", max_size=5), max_size=5))
def test_any_command_line_is_understood_or_refused(arguments):
    try:
        command = parsed(*arguments).command
    except UsageError as error:
        assert "\n" not in str(error)
    else:
        assert command == arguments[len(arguments) - len(command) :]


def test_help_names_every_option_within_80_columns(home):
    text = home.run("--help").stdout
    assert [option.name for option in ALL if long_form(option) not in text] == []
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    ("flags", "name", "value"),
    [
        (["-D", "02"], "history_no_dupes", "2"),
        (["-D", " -0"], "history_no_dupes", "0"),
        (["-H", ""], "history_filename", os.devnull),
        (["-s", " -5"], "histsize", (5, True)),
        (["-s", "9" * 20], "histsize", (10**12, False)),
        (["-w", " 5"], "wait_before_prompt", (0.005, False)),
        (["-p1; 31"], "prompt_colour", "\x1b[1;31m"),
        (["-pESC[1m\x1b[31m"], "prompt_colour", "\x1b[1m\x1b[31m"),
    ],
)
def test_values_are_read_as_loosely_as_rlwrap_reads_them(flags, name, value):
    assert getattr(parsed(*flags, "x"), name) == value


def test_every_install_has_the_manual_and_the_completions(home):
    assert "-H file, --history-filename file" in home.run("--manual").stdout
    for shell in "bash", "zsh", "fish":
        script = (ROOT / f"completions/rlwrapy.{shell}").read_text()
        assert home.run("--completions", shell).stdout == script
    home.env["PAGER"] = "cat >paged"
    assert home.start(RLWRAPY, "--manual").status() == 0 and "SYNOPSIS" in home.read("paged")


def test_version_under_the_name_rlwrap(home):
    (link := home.path / "rlwrap").symlink_to(RLWRAPY)
    assert subprocess.check_output([link, "-v"], text=True).startswith("rlwrap 0.48 (rlwrapy ")


def test_man_page_has_every_option():
    page = (ROOT / "man/rlwrapy.1").read_text().replace("\\-", "-")
    documented = re.findall(r"(?m)^\.It (?:Fl (\w).*? , )?Fl -([a-z-]+)", page)
    assert sorted(documented) == sorted((option.letter, long_name(option)) for option in ALL)


@needs("mandoc")
def test_man_page_is_clean():
    done = subprocess.run(
        ["mandoc", "-Tlint", ROOT / "man/rlwrapy.1"], capture_output=True, text=True
    )
    assert done.stdout + done.stderr == ""


@needs("bash")
def test_bash_completes_our_flags_and_their_values():
    def offered(*words):
        script = '. completions/rlwrapy.bash; COMP_WORDS=(rlwrapy "$@"); COMP_CWORD=$#; _rlwrapy'
        command = ["bash", "-c", script + '; echo "${COMPREPLY[*]}"', "-", *words]
        return subprocess.check_output(command, text=True, cwd=ROOT).split()

    assert offered("--rem") == ["--remember"]
    assert offered("--history-expansion", "g") == ["gnu"]
    assert offered("--continue", "oc") == ["ocaml"]
    assert "printf" in offered("-H", "file", "print")


@needs("fish")
def test_fish_completes_our_flags(home):
    script = "source completions/rlwrapy.fish; complete -C 'rlwrapy --rem'"
    offered = subprocess.check_output(["fish", "-c", script], text=True, cwd=ROOT, env=home.env)
    assert offered.startswith("--remember\t")


@needs("zsh")
def test_zsh_completes_our_flags(home):
    home.write("functions/_rlwrapy", (ROOT / "completions/rlwrapy.zsh").read_text())
    home.write(".zshrc", "fpath=(~/functions $fpath); autoload compinit; compinit -u; PS1='z> '")
    home.start("zsh", "-d").ready("z> ").send("rlwrapy --rem\t").ends_with("z> rlwrapy --remember")


@pytest.mark.parametrize(
    ("expression", "matching", "other"),
    [
        ("^[[:blank:]]", "\tx", "x "),
        ("[^[:alpha:][:digit:]]", "a-", "aé1"),
        (r"[\d]", "\\", "1"),
        (r"\d", "d", "1"),
        ("[]a-c]$", "x]", "a\n"),
        ("^(ab|c){2,}$", "abcab", "ab"),
        ("^a+?b", "b", "cb"),
        (r"\<pass\>", "a pass.", "passed"),
        (r"(a)\1", "aa", "a"),
        ("a)", "a)", "a"),
    ],
)
def test_posix_expressions(expression, matching, other):
    pattern = compile_extended(expression)
    assert (bool(pattern(matching)), bool(pattern(other))) == (True, False)


@pytest.mark.filterwarnings("error")
@given(
    st.lists(st.sampled_from([*"()[]{}|*+?^$.\\-,:=a19&~", "[:alpha:]", "[.a.]", "{2}"])).map(
        "".join
    )
)
def test_any_expression_compiles_or_is_refused(expression):
    try:
        assert callable(compile_extended(expression))
    except ValueError as error:
        assert "is not a regular expression" in str(error)


@given(
    st.lists(
        st.sampled_from(
            [*"ab.|*+?^$", "(a|b)", "(a*)", "()", "[^a]", "{2}", "{1,2}", r"\b", r"\<"]
        ),
        max_size=7,
    ),
    st.text("ab \n", max_size=6),
)
def test_automaton_agrees_with_pythons_backtracking(tokens, text):
    try:
        matches = compile_extended("".join(tokens))
    except ValueError:
        return
    pattern = posix_regex._format_choices(posix_regex._parse("".join(tokens)))
    assert matches(text) == bool(re.search(pattern, text, re.DOTALL))


@pytest.mark.parametrize("expression", [".*password.*", "(a+)+b", "[a-z]*a.*@"])
def test_expression_that_would_backtrack_for_ever_gives_its_answer(expression):
    assert not compile_extended(expression)("a" * 300_000)
