"""Each example in docs/plugins.md is run, and does what the text says."""

import re
from pathlib import Path

import pytest

from tests.support.terminal import needs, repl

GUIDE = (Path(__file__).parents[3] / "docs/plugins.md").read_text()
EXAMPLES = re.findall(r"(?s)```python\n(.*?)```", GUIDE)
F1 = "\x1bOP"


def example(function):
    """Return the one example that defines this function."""
    (source,) = (each for each in EXAMPLES if f"def {function}(" in each)
    return source


def with_example(home, function, *flags):
    home.write("mine.py", example(function))
    return home.wrap("-H", "h", "--plugin", "mine.py", *flags, *repl(), columns=120)


def test_every_example_has_a_test():
    tests = Path(__file__).read_text()
    names = [re.findall(r"def (?!setup)(\w+)", source)[0] for source in EXAMPLES]
    assert names and [name for name in names if f'"{name}"' not in tests] == []


@needs("sqlite3")
@pytest.mark.parametrize(
    "flags", [["--plugin", "count.py", "--continue", "sqlite3"], []], ids=["flag", "config"]
)
def test_first_plugin(home, flags):
    folder = "." if flags else ".config/rlwrapy"
    home.write(f"{folder}/count.py", example("expand_count"))
    home.write(f"{folder}/config.toml", re.findall(r"(?s)```toml\n(.*?)```", GUIDE)[0])
    t = home.wrap(*flags, "sqlite3", prompt="sqlite>")
    t.enter("count", "sqlite_master;").ends_with("0", "sqlite>")
    t.enter(".print hi").ends_with("hi", "sqlite>")


def test_input_is_stopped_and_remembered_as_typed(home):
    t = with_example(home, "confirm_drop").enter("drop table a;").sees("not sent")
    t.enter("drop table a; -- sure").got("drop table a; -- sure")
    assert home.read("h") == "drop table a;\ndrop table a; -- sure\n"


def test_history_is_changed_and_input_is_not(home):
    with_example(home, "forget_tokens").enter("my token", " a").got("my token", " a")
    assert home.read("h") == "a\n"


def test_prompt_and_output(home):
    t = with_example(home, "show_folder").shows(f"[{home.path.name}] >")
    t.enter("an error").has_colours(0, ("error", "red"))


def test_completions(home):
    with_example(home, "sizes_after_order").type("or\tm\t\r").got("order medium ")


def test_menu_keeps_the_order_and_shows_the_descriptions(home):
    t = with_example(home, "sizes_after_order", "--menu").type("order \t")
    t.until(lambda: re.search("small.*250 ml.*medium.*400 ml.*large.*600 ml", "".join(t.lines())))


def test_hint_and_documentation(home):
    t = with_example(home, "hint_for_set").send("set ").sees("set NAME VALUE")
    t.send(F1).sees("set stores a value under a name.")


def test_key(home):
    t = with_example(home, "insert_date").send("\x18d")
    t.until(lambda: re.fullmatch(r"> \d{4}-\d\d-\d\d", t.lines()[-1]))


def test_thread(home):
    with_example(home, "send_later").enter("now", "later 0 .tables").got("now", ".tables")


def test_report_of_a_mistake(home):
    (report,) = re.findall("(?m)^rlwrapy: plugin .*", GUIDE)
    home.write("count.py", example("expand_count").replace("entry.rstrip", "entri.rstrip"))
    home.wrap("--plugin", "count.py", *repl(), columns=120).enter("a").sees(report).got("a")


def test_import_of_a_module_beside_the_plugin(home):
    (advice,) = re.findall(r"`(sys\.path.*)`", GUIDE)
    home.write("lib/beside.py", "def setup(session): session.on_input(str.upper)")
    home.write("lib/mine.py", f"import os, sys\n{advice}\nfrom beside import setup")
    home.wrap("--plugin", "lib/mine.py", *repl()).enter("a").got("A")
