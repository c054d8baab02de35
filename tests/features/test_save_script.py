"""Saving entries as a script, from this run's list and from the history picker."""

import errno

import pytest

from rlwrapy.features import save_script
from tests.support.terminal import needs, sh

SAVE = "\x18s"
CHILD = sh("""while printf '> '; IFS= read -r line; do case $line in
    bad*) echo "oops: $line";;
    ask) printf 'Name? '; read name;; login) printf 'Password: '; read x;;
    esac; done""")
FLAGS = ["-H", "h", "-M", "kv", "--error-output", "oops"]


def session(home, *entries, flags=()):
    t = home.wrap(*FLAGS, *flags, *CHILD)
    for entry in entries:
        t.run(entry, ">", "> >", "Name?", "Password:")
    return t


def saved(t, name="day.kv"):
    t.send("\r").sees("to:").send(name).sees(name).send("\r").sees("rlwrapy: appended")
    return t.home.read(name)


def test_all_but_errors_and_answers_are_marked_and_saved_in_order(home):
    t = session(home, "one", "bad", "ask", "Ann", "one", "one").send("half" + SAVE)
    t.sees("4 marked").ends_with(
        ">*one", " *one", "  Ann", " *ask", "  bad", " *one", t.lines()[-1]
    )
    assert saved(t) == "one\nask\none\none\n"
    t.ends_with("rlwrapy: appended 4 entries to day.kv", "> half")


def test_tab_marks_or_unmarks_one_and_a_query_narrows_the_list(home):
    t = session(home, "one", "bad", "two").send(SAVE).sees("2 marked").send("\t").sees("1 marked")
    assert saved(t.send("ba").sees("> bad").send("\t").sees("2 marked")) == "one\nbad\n"


def test_echo_of_an_entry_is_no_error(home):
    assert saved(session(home, "say oops").send(SAVE).sees("1 marked")) == "say oops\n"


def test_ctrl_a_unmarks_or_marks_all(home):
    t = session(home, "one", "bad").send(SAVE).sees("1 marked").send("\x01").sees("0 marked")
    assert saved(t.send("\x01").sees("2 marked")) == "one\nbad\n"


def test_entry_is_saved_as_it_was_sent(home):
    home.write("p.py", "def setup(s): s.on_input(lambda line: line + ';')")
    t = session(home, "a \\ b", flags=["-m", "--plugin", "p.py"])
    assert saved(t.send(SAVE).sees("1 marked")) == "a\nb;\n"


def test_entry_that_was_kept_out_of_the_history_is_never_saved(home):
    flags = ["-g", "private", "--password-statement", "^auth"]
    t = session(home, "one", "private", "auth x", "login", "hun", "regret", flags=flags)
    t.send("\x1b[A\x18k").ends_with(">").send("unseen\x0f").ends_with("> unseen", ">")
    t.send(SAVE).sees("4 entries kept out of the history")
    assert saved(t.sees("2 marked")) == "one\nlogin\n"
    t.send("\x18rauth").sees("> auth x").send("\t\r").ends_with("> auth x")


def test_what_a_history_hook_has_cut_out_is_not_saved(home):
    home.write("p.py", "def setup(s): s.on_history(lambda line: line.replace('hun', 'xxx'))")
    t = session(home, "key hun", flags=["--plugin", "p.py"])
    assert saved(t.send(SAVE).sees("1 marked")) == "key xxx\n"


def test_name_gets_the_extension_and_is_completed_and_the_file_is_appended_to(home):
    home.write("notes/old work.kv", "earlier")
    t = session(home, "one").send(SAVE).sees("1 marked").send("\r").sees("to: session.kv")
    t.send("new").sees("to: new.kv").send("\r").sees("appended")
    t.send(SAVE).sees("1 marked").send("\r").sees("to: session").send("no\t").sees("to: notes/")
    t.send("\t").sees("old work.kv").send("\r").sees("appended 1 entry to notes/old work.kv")
    assert (home.read("new.kv"), home.read("notes/old work.kv")) == ("one\n", "earlier\none\n")


@pytest.mark.parametrize(
    ("name", "cause"), [("no/x.kv", "No such file"), ("shop.db", "it is not a plain text file")]
)
def test_failure_gives_one_line_and_the_marks_stay(home, name, cause):
    home.write("shop.db", b"SQLite format 3\0")
    t = session(home, "one", "two").send(SAVE).sees("2 marked").send("\t").sees("1 marked")
    t.send("\r").sees("to:").send(name).sees(name).send("\r")
    t.sees(f"rlwrapy: cannot write to {name}: {cause}").send("\x07").sees("1 marked")
    assert (saved(t), home.read("shop.db")) == ("one\n", "SQLite format 3\0")


def test_full_disk_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    def write_half(fd, data):
        save_script.os.write(fd, data[:2])
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(save_script, "write_all", write_half)
    (tmp_path / "old").write_text("kept\n")
    for name in "old", "new":
        with pytest.raises(OSError, match="full"):
            save_script.append_text(str(tmp_path / name), "more\n")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("old", "kept\n")]


def test_history_picker_marks_and_saves_too(home):
    home.write("h", "one\ntwo\x1fn  more\nthree\n")
    t = session(home).send("\x18r").sees("> three").send("\t").sees("1 marked").send("\t")
    assert saved(t.sees("2 marked")) == "two\n  more\nthree\n"


@pytest.mark.parametrize("keys", [SAVE, "\x18p"])
def test_inert_at_a_password_prompt_that_has_echo_on(home, keys):
    home.env["PAGER"] = "touch paged"
    t = session(home, "bad", "login").send(keys + "x").ends_with("Password: x")
    assert b"\a" in t.output
    assert not (home.path / "paged").exists()


def test_plain_has_no_key_for_it_until_one_is_bound(home):
    session(home, "one", flags=["--plain"]).send(SAVE + "!").ends_with("> !")
    home.write("inputrc", 'set editing-mode vi\n"\\C-t": save-session')
    assert saved(session(home, "one", flags=["--plain"]).send("\x14").sees("1 marked")) == "one\n"


@needs("sbcl")
def test_entries_that_enter_or_leave_the_debugger_are_not_marked(home):
    t = home.wrap("sbcl", "--noinform", "--no-userinit", prompt="* ")
    t.run("(print 1)", "*").run("(car 1)", "0]")
    t.run("0", "*").run("(print 2)", "*")
    assert saved(t.send(SAVE).sees("2 marked"), "x.lisp") == "(print 1)\n(print 2)\n"


MORE = sh("""trap 'p="> "' INT; p='> '; while printf %s "$p"; do IFS= read -r line || continue
    case $line in *';') p='> ';; *) p='...> ';; esac; done""")


def test_statement_that_was_interrupted_or_is_unfinished_is_not_marked(home):
    t = home.wrap("-H", "h", "--continue-prompt", r"\.\.\.> $", *MORE)
    t.run("one", "...>").run(";", ">").idle().send("\x03").sees("^C")
    t.run("delete", "...>").idle().send("\x03").until(lambda: "C>" in t.lines()[-1])
    t.run("two;", ">").run("half", "...>")
    assert saved(t.send(SAVE).sees("2 marked")) == "one\n;\ntwo;\n"


@needs("sbcl")
def test_lines_of_a_form_that_were_sent_one_by_one_are_one_entry_to_save(home):
    t = home.wrap("--no-continue", "sbcl", "--noinform", "--no-userinit", prompt="* ")
    t.enter("(list 1").type("\r").enter("2)").ends_with("(1 2)", "*")
    assert saved(t.send(SAVE).sees("1 marked"), "x.lisp") == "(list 1\n\n2)\n"
