import pytest

from tests.support.terminal import sh, sink

CONFIG = ".config/rlwrapy/config.toml"
RULES = r"""
[[completion]]
after = '^paint '
words = ["wrong"]
[[command.demo.completion]]
after = '^paint '
words = ["red", "dark-red"]
[[command.demo.completion]]
after = '\(load "$'
files = "*.lisp"
[[command.demo.completion]]
after = '^open '
files = true
append = ","
[[command.demo.completion]]
after = '^to $'
run = ["sh", "-c", 'echo north $# "$(pwd -P | tail -c 4)"; echo south']
[[command.demo.completion]]
after = '^slow '
run = ["sleep", "60"]
[[command.demo.completion]]
after = '^gone '
run = ["no-such-program"]
[[command.demo.completion]]
after = '^fails '
run = ["false"]
"""


@pytest.fixture
def demo(home):
    home.write(CONFIG, RULES)
    home.write("words", "read")
    for name in "plan.lisp", "plan.txt", "src/a b.lisp":
        home.write(f"sub/{name}", "")
    return home.wrap("-C", "demo", "-f", "words", *sh("cd sub; printf '> '; exec cat >../got"))


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        ("paint re\t", "paint red "),
        ("paint dark-r\t", "paint dark-red "),
        ("paint rea\t", "paint rea"),
        ("re\t", "read "),
        ('(load "pl\t', '(load "plan.lisp"'),
        ('(load "sr\ta\t', '(load "src/a b.lisp"'),
        ('(load "x") re\t', '(load "x") read '),
        ("open plan.t\t", "open plan.txt,"),
        ("to no\t", "to north 0 sub "),
    ],
)
def test_first_rule_that_fits_gives_the_matches(demo, keys, line):
    demo.type(keys + "\r").got(line)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("slow a\t", "sleep took more than 1 s"),
        ("gone a\t", "cannot run no-such-program"),
        ("fails a\t", "false failed with status 1"),
    ],
)
def test_program_that_fails_is_one_line_and_the_text_stays(demo, keys, message):
    demo.send(keys).sees(f"rlwrapy: {message}").send("\r").got(keys[:-1])


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("aftr = ''", "unknown key aftr; nearest is after"),
        ("after = 'a'", "needs exactly one of words, files and run"),
        ("words = 'a'", "words: must be a list of strings"),
        ("run = []", "run: must be a list of strings"),
        ("files = 1", "files: must be true or a string"),
        ("words = []\nquote = 'shell'", 'quote: must be "shell", and goes with files'),
        ("files = true\nafter = '('", "after: '(' is not a regular expression"),
        ("files = true\nafter = '[[:space:]]'", "after: '[[:space:]]' is not a regular expression"),
    ],
)
def test_mistake_names_the_file_and_the_rule(home, rule, message):
    path = home.write(CONFIG, f"[[command.x.completion]]\n{rule}")
    done = home.run("--show-config", "x")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith(f"rlwrapy: {path} [command.x]: completion rule 1: {message}")


def test_profiles_rules_can_be_dropped(home):
    assert "completion rule" in home.run("--show-config", "ed").stdout
    home.write(CONFIG, "[command.ed]\ncompletion = false")
    assert "completion rule" not in home.run("--show-config", "ed").stdout


@pytest.mark.parametrize(
    ("name", "keys", "line"),
    [
        ("dash", "cat my\t", r"cat my\ n"),
        ("dash", "cat my\to\t", r"cat my\ notes\ \(1\) "),
        ("dash", "cat 'my no\t", "cat 'my notes (1)' "),
        ("dash", 'cat <"my ne\t', r'cat <"my new\$" '),
        ("dash", "./my\\ ne\t", r"./my\ new\$ "),
        ("dash", "do expo\t", "do export "),
        ("ed", "r my ne\t", "r my new$"),
        ("ed", "a\t", "a\t"),
        ("ocaml", '#use "my ne\t', '#use "my new$"'),
        ("tclsh", "source my ne\t", "source my new$ "),
        ("guile", '(load "my ne\t', '(load "my new$"'),
        ("sbcl", "(cl:string-upc\t", "(cl:string-upcase "),
    ],
)
def test_rules_of_the_profiles(home, name, keys, line):
    for file in "my notes (1)", "my new$":
        home.write(file, "")
    home.wrap("-C", name, *sink()).type(keys).send("\n").got(line)
