"""Lines that are entered at a continuation prompt, and answers that are not remembered."""

import pytest

from rlwrapy.history.file import HistoryFile
from tests.simulation.puppet import Puppet
from tests.simulation.world import blind
from tests.support.terminal import needs, python_3_13

MORE = b"...> "


def repl(*flags, **options):
    world = Puppet("--continue-prompt", r"^\.\.\.> $", *flags, **options).run(seconds=1)
    world.keeps_reading = True
    return world


def statement(world, *lines):
    """Type each line. The child asks for more after each but the last."""
    for number, line in enumerate(lines, 1):
        world.types(line if line.endswith("\x0f") else line + "\r")
        world.prints(b"> " if number == len(lines) else MORE).run(seconds=0.1)
    return world


def test_each_line_is_sent_and_saved_at_once_and_they_are_one_entry():
    world = statement(repl(), "first").types("a\r").prints(MORE)
    assert world.file == ["first", "a"]
    world.types("b\r")
    assert (world.sent, world.file) == (b"first\na\nb\n", ["first", "a\nb"])
    statement(world.prints(MORE), "", "c")
    assert world.file == world.history == ["first", "a\nb\n\nc"]


@pytest.mark.parametrize(
    ("duplicates", "entries"),
    [("0", ["a", "a\nb", "a\nb"]), ("1", ["a", "a\nb"]), ("2", ["a", "a\nb"])],
)
def test_earlier_entries_that_are_alike_are_not_touched(duplicates, entries):
    world = statement(repl("-D", duplicates), "a")
    statement(statement(world, "a", "b"), "a", "b")
    assert world.file[: len(entries)] == world.history == entries


@pytest.mark.parametrize(
    "flags",
    [["--password-statement", "hun"], ["--password-statement", r"a\nhun"], ["-g", "^hun"]],
)
@pytest.mark.parametrize("lines", [("a", "hun", "c"), ("x", "a", "hun")])
def test_password_in_any_line_keeps_the_whole_statement_out_of_the_file(flags, lines):
    world = statement(statement(repl(*flags), "first"), *lines)
    assert statement(world, "last").file == ["first", "last"]


def test_sql_password_that_is_spread_over_lines():
    world = statement(repl("--forget-passwords"), "alter user u", "identified by", "hun", ";")
    assert (world.file, world.history) == ([], ["alter user u\nidentified by\nhun\n;"])


@pytest.mark.parametrize("lines", [("a\x0f", "b", "c"), ("a", "b\x0f", "c")])
def test_line_that_is_forgotten_takes_its_statement_with_it(lines):
    world = statement(statement(repl(), "first"), *lines)
    assert world.file == world.history == ["first"]


def test_line_that_starts_with_a_space_is_not_saved_under_a_pattern_for_that():
    world = statement(statement(repl("-g", "^ "), "a", "b"), "c", " private", "d")
    assert world.file == ["a\nb"]


def test_empty_line_that_is_typed_ahead_does_not_cost_the_rest_of_the_statement():
    world = repl().types("a\r").run(seconds=0.3).types("\r").prints(MORE)
    assert statement(world, "b").file == ["a\nb"]


def pasted_ahead():
    """The second line of the statement is pending, since it followed a line that went ahead."""
    world = repl(view=blind).gets("x\ry\r").run(seconds=0.5).prints(b"> ").types("a\r")
    return world.prints(MORE).gets("b\rc\r").run(seconds=0.5)


def test_start_stays_in_the_file_while_a_pasted_line_is_pending():
    world = pasted_ahead()
    assert world.file == ["x", "y", "a"]
    assert world.prints(b"> ").run(seconds=3).file == ["x", "y", "a\nb", "c"]


def test_typed_line_does_not_store_the_pending_one_that_it_joins():
    world = pasted_ahead().prints(MORE).types("d\r")
    assert (world.history[-1], world.file) == ("c\nd", ["x", "y", "a"])
    assert world.prints(b"Password: ").run(seconds=3).file == ["x", "y"]


def test_profiles_pattern_does_not_join_the_input_of_a_program_that_the_repl_runs():
    world = Puppet(command="dash", prompt=b"$ ").run(seconds=1)
    world.keeps_reading = True
    world.types("./quiz\r").prints(b"> ").types("42\r").prints(b"$ ")
    world.types("echo 'a\n").prints(b"> ").types("b'\r")
    assert world.file == ["./quiz", "42", "echo 'a\nb'"]


def test_answer_to_a_named_question_is_not_remembered_and_does_not_end_the_statement():
    world = repl("--question-prompt", r"\(y or n\) $").types("define f\r")
    statement(world.prints(b"Redefine? (y or n) ").types("y\r").prints(MORE), "end")
    assert (world.sent, world.file) == (b"define f\ny\nend\n", ["define f\nend"])


@pytest.mark.parametrize(
    ("before", "new", "after"),
    [
        (b"a\n", ["a\nb"], b"a\x1fnb\n"),
        (b"a\nxa\n", ["a\nb"], b"xa\na\x1fnb\n"),
        (b"a\nx\na\nother\n", ["a\nb"], b"a\nx\nother\na\x1fnb\n"),
        (b"x\na\n", [], b"x\n"),
        (b"x\r\na\r\n", ["a\nb"], b"x\r\na\x1fnb\r\n"),
        (b"x\n", ["a\nb"], b"x\na\x1fnb\n"),
    ],
)
def test_amending_replaces_only_the_newest_copy(tmp_path, before, new, after):
    (path := tmp_path / "h").write_bytes(before)
    HistoryFile(path).amend("a", new)
    assert path.read_bytes() == after


def test_amending_the_last_entry_does_not_copy_the_file(tmp_path):
    (path := tmp_path / "h").write_text("x\na\n")
    before = path.stat().st_ino
    HistoryFile(path).amend("a", ["a\nb"])
    assert path.stat().st_ino == before


@pytest.mark.parametrize(
    ("command", "prompt", "lines"),
    [
        *((python, ">>>", ["def g(x):", "    return x", ""]) for python in python_3_13()),
        pytest.param("ocaml", "#", ["let y = 2", "", "+ 3;;"], marks=needs("ocaml")),
        pytest.param("sqlite3", "sqlite>", ["select 2", "", "+ 3;"], marks=needs("sqlite3")),
        pytest.param("lua5.4", ">", ["for i = 1, 2 do", "print(i)", "end"], marks=needs("lua5.4")),
        pytest.param("gdb", "(gdb)", ["define f", "print 1", "end"], marks=needs("gdb")),
    ],
)
def test_profile_joins_the_lines_of_a_statement(home, command, prompt, lines):
    t = home.wrap("-a", "-H", "h", command, prompt=prompt).ends_with(prompt)
    for line in lines:
        (t.idle().enter(line) if line else t.type("\r")).idle()
        while t.pump():
            pass
    t.ends_with(prompt)
    assert [entry.split() for entry in HistoryFile(home.path / "h").read()] == [
        " ".join(lines).split()
    ]
