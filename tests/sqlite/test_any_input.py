"""No input switches SQL completion off, and no amount of it makes a key wait."""

import os
import random
import threading

import pytest

from rlwrapy.sqlite import assistant, completer, connection
from rlwrapy.sqlite.script import PartKind, ScriptReader, around_cursor
from rlwrapy.sqlite.steps import StepQueue
from rlwrapy.wrapper.config.arguments import parse_arguments
from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.sources import sql
from tests.support.typist import IDLE_CHILD, make_core

COMMANDS = """complete possible-completions insert-completions export-completions menu-complete
    menu-complete-backward old-menu-complete delete-char-or-list completion-menu""".split()
PIECES = """select from where join on as with insert into values create table view trigger begin end
    alter drop add attach pragma savepoint rollback to t zebra main. . , ; ( ) ' " ` [ ] -- /* */
    * = # / go \\ é ² ~ | <<E --csv --skip --colsep --rowsep --schema - file://[ file:%00 \0
    \udcff""".split()
STARTS = ". .tables .open .read .import .mode .cd .help .separator".split()


class Session:
    """A session for sqlite3 without a terminal, whose background work waits until it is run."""

    def __init__(self):
        self.work = []
        flags = ["--no-suggest", "-H", os.devnull, "--menu", "--plugin", "builtin:sqlite3"]
        options = Options(["sqlite3"], parse_arguments(flags)[0])
        environ = {"TERM": "xterm", "HOME": os.getcwd()}
        self.core = make_core(options, IDLE_CHILD, environ=environ, when_idle=self.work.append)
        self.editor = self.core.editor

    def enter(self, text):
        for observer in self.core.observers.entry:
            observer(text)

    def run_background_work(self):
        while self.work:
            self.work.pop()()

    def press(self, command, text, point=None):
        """Run a command, and leave any question or menu. Return the text that results."""
        editor = self.editor
        editor.configure(f'"\\C-t": {command}')
        editor.start("sqlite> ")
        editor.line.text = text
        editor.line.point = len(text) if point is None else point
        editor.feed(b"\x14\x07\x07")
        while editor.next_event() is not None:
            pass
        return editor.line.text


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sql, "save_traceback", lambda error: pytest.fail(repr(error)))
    return Session()


def random_entry(rng):
    words = rng.choices([*PIECES, *(f"\n{start}" for start in STARTS), "\n"], k=rng.randrange(7))
    start = rng.choice([rng.choice(STARTS), rng.choice(PIECES), "select", "create table"])
    return start + "".join(rng.choice(["", " ", " "]) + word for word in words)


@pytest.mark.parametrize("seed", range(4))
def test_every_completion_command_at_every_position_leaves_completion_on(session, seed):
    rng = random.Random(seed)
    session.enter("create table zebra(stripes);")
    for text in ".tables", "attach 'file://[' as a;", *(random_entry(rng) for _ in range(5)):
        for point in range(len(text) + 1):
            for command in COMMANDS:
                session.press(command, text, point)
    for _ in range(300):
        session.enter(random_entry(rng) + "\n*/ ';' \";\" `;` ];")
    session.run_background_work()
    assert session.press("complete", "sel") == "select "


def test_completion_at_the_end_of_an_inner_line_gets_its_space(session):
    assert session.press("complete", "sel\n'a", 3) == "select \n'a"
    assert session.press("complete", "sel 1\n", 3) == "select 1\n"


def test_tab_leaves_what_it_has_no_time_for_to_the_background(session, monkeypatch):
    monkeypatch.setattr(assistant, "_PATIENCE", 0)
    session.enter("create table zebra(stripes);")
    assert session.press("complete", "drop table z") == "drop table z"
    session.run_background_work()
    assert session.press("complete", "drop table z") == "drop table zebra "


def test_script_is_followed_while_the_shell_reads_it(session, monkeypatch, tmp_path):
    monkeypatch.setattr(assistant, "_PATIENCE", 0)
    (tmp_path / "dump.sql").write_text("create table zebra(stripes);")
    session.core.observers.entry[-1].__self__.note_prompt()
    session.run_background_work()
    session.enter(".read dump.sql")
    session.run_background_work()
    assert session.press("complete", "drop table z") == "drop table zebra "


def test_rows_of_a_dump_are_skipped_many_at_a_time():
    rows = "INSERT INTO t VALUES(1,'create table; it''s\nso',-2.5);\n" * 5000
    parts = list(ScriptReader().read(f"{rows}create table t(a);\n"))
    assert [text for kind, text in parts if kind is PartKind.STATEMENT] == ["create table t(a)"]
    assert 50 < len(parts) < 200


def test_huge_statement_is_read_in_many_steps_and_parsed_only_in_part(session, monkeypatch):
    statement = "create table big as select 1 as n, " + "(1, 'a'), " * 50_000 + "2;"
    assert len(list(ScriptReader().read(statement + "\n"))) > 100
    lengths = []
    apply = connection.apply
    monkeypatch.setattr(connection, "apply", lambda t, c: lengths.append(len(t)) or apply(t, c))
    session.enter(statement)
    session.press("complete", "sel")
    session.run_background_work()
    assert session.press("complete", "select big.n") == "select big.n "
    assert max(lengths) < len(statement) / 20


def test_tab_in_a_huge_entry_reads_the_statements_start_and_what_is_near(session, monkeypatch):
    lengths = []
    suggest = completer.suggest
    monkeypatch.setattr(
        completer, "suggest", lambda t, *r: lengths.append(len(t)) or suggest(t, *r)
    )
    session.enter("create table zebra(stripes);")
    text = "select 1;\n" * 900 + "delete from zebra where 1 in (" + "'a;b', -- it's\n" * 2000
    assert session.press("complete", text + "2) or stri") == text + "2) or stripes "
    assert max(lengths) < 6000


@pytest.mark.parametrize("shift", range(16))
def test_long_text_is_never_cut_inside_a_quote_or_a_comment(shift):
    text = "select " + "'a;b', -- it's\n" * 2000 + " " * shift + "1"
    kept, cursor = around_cursor(text, len(text))
    assert cursor == len(kept) < len(text)
    parts = ScriptReader().read(f"create {kept};\n")
    assert [part.text for part in parts if part.text] == [f"create {kept}"]


def test_waiting_thread_gets_its_turn_while_another_has_endless_work():
    queue = StepQueue()
    has_begun = threading.Event()
    has_had_turn = threading.Event()

    def endless():
        while not has_had_turn.is_set():
            has_begun.set()
            yield

    queue.add(endless())
    worker = threading.Thread(target=queue.run, daemon=True)
    worker.start()
    has_begun.wait()
    with queue.paused_after(0):
        assert worker.is_alive()
        has_had_turn.set()
    worker.join()
