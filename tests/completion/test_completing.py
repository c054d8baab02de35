import os
import pwd

import pytest

from rlwrapy import Completer
from rlwrapy.completion.words import WordList
from tests.support.typist import Typist, typed

WORDS = ["select", "selection", "set", "Show_all", "update"]
MENU = 'TAB: menu-complete\n"\\e[Z": menu-complete-backward\n'


@pytest.mark.parametrize(
    ("inputrc", "keys", "shown"),
    [
        ("", "up\t", "update |"),
        ("", "sel\t", "select|"),
        ("", "zz\t", "zz|"),
        ("", "up x\x02\x02\t", "update| x"),
        ("", "sel\x1b*", "select selection |"),
        ("", "updte\x02\x02\t", "update|te"),
        ("set skip-completed-text on", "update\x02\x02\x02\t", "update |"),
        ("set completion-ignore-case on", "sho\t", "Show_all |"),
        ("set completion-ignore-case on\nset completion-map-case on", "show-\t", "Show_all |"),
        ("set disable-completion on", "up\t", "up\t|"),
        (MENU, "se\t\t", "selection |"),
        (MENU, "se\x1b[Z", "set |"),
        (MENU, "se\t\t\t\t", "se|"),
        (MENU + "set menu-complete-display-prefix on", "sel\t", "select|"),
        ("TAB: old-menu-complete\nset menu-complete-display-prefix on", "sel\t", "select |"),
        ("TAB: delete-char-or-list", "ab\x01\t", "|b"),
    ],
)
def test_words(inputrc, keys, shown):
    assert typed(keys, inputrc=inputrc, words=WORDS) == shown


@pytest.mark.parametrize(
    ("inputrc", "keys", "listed"),
    [
        ("", "se\t", ""),
        ("", "se\t\t", "select     selection  set\n"),
        ("set show-all-if-ambiguous on", "sel\t", "select     selection\n"),
        ("set show-all-if-unmodified on", "sel\t", ""),
        ("set show-all-if-unmodified on", "se\t", "select     selection  set\n"),
        ("set completion-display-width 23", "se\x1b?", "select     set\nselection\n"),
        (
            "set completion-display-width 23\nset print-completions-horizontally on",
            "se\x1b?",
            "select     selection\nset\n",
        ),
        ("set completion-prefix-display-length 2", "sel\x1b?", "select  ...ion\n"),
        (
            "set colored-completion-prefix on",
            "sel\x1b?",
            "\x1b[01;35mselect\x1b[0m     \x1b[01;35mselect\x1b[0mion\n",
        ),
    ],
)
def test_listing(inputrc, keys, listed):
    assert Typist(inputrc, words=WORDS).type(keys).printed == listed


def test_long_list_asks_first_and_is_paged():
    words = [f"w{number:03}" for number in range(300)]
    typist = Typist("set completion-display-width 0", words=words).type("w\x1b?")
    assert typist.editor.view().prompt == "Display all 300 possibilities? (y or n)"
    assert typist.type("y").printed.split()[-1] == "w022"
    assert typist.editor.view().prompt == "--More--"
    assert typist.type("\r").printed.split()[-1] == "w023"
    assert typist.type(" ").printed.split()[-1] == "w046"
    assert (typist.type("q").editor.view().prompt, typist.shown) == ("> ", "w|")


def test_escape_codes_in_matches_are_shown_not_obeyed():
    assert Typist(words=["a\x1b[2J", "a\a"]).type("a\x1b?").printed == "a^G     a^[[2J\n"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "docs").mkdir()
    for name in "docs/a.txt", "docs/.hidden", "run.sh", "my notes":
        (tmp_path / name).touch()
    os.chmod("run.sh", 0o755)
    os.symlink("docs", "link")
    return tmp_path


@pytest.mark.parametrize(
    ("inputrc", "keys", "shown"),
    [
        ("", "do\ta\t", "docs/a.txt |"),
        ("set mark-directories off", "do\t", "docs|"),
        ("", "li\t", "link|"),
        ("", "li\t\t", "link/|"),
        ("set mark-symlinked-directories on", "li\t", "link/|"),
        ("", "docs/\t", "docs/|"),
        ("set match-hidden-files off", "docs/\t", "docs/a.txt |"),
        ("", "~/do\t", "~/docs/|"),
        ("set expand-tilde on", "~/do\t", "HOME/docs/|"),
    ],
)
def test_file_names(files, inputrc, keys, shown):
    assert typed(keys, inputrc=inputrc, completer=Completer()) == shown.replace("HOME", str(files))


def test_user_names():
    user = pwd.getpwuid(0).pw_name
    assert typed(f"~{user[:-1]}\t", completer=Completer()) == f"~{user}/|"


def test_visible_and_coloured_stats(files):
    marked = Typist("set visible-stats on", completer=Completer()).type("\x1b?")
    assert marked.printed == "docs/     link@     my notes  run.sh*\n"
    colours = {"LS_COLORS": "di=34:*.txt=31:*.hidden=\x1b[2J"}
    coloured = Typist("set colored-stats on", completer=Completer(), environ=colours)
    assert coloured.type("docs/\x1b?").printed == ".hidden  \x1b[31ma.txt\x1b[0m\n"


def test_quoting_and_dequoting(files):
    class Quotes(Completer):
        quote_characters, filename_quote_characters = "'", " "

    class Backslashes(Quotes):
        break_characters = " "

        def is_quoted(self, line, index):
            return line[:index].endswith("\\")

        def quote(self, name, completion):
            return name.replace(" ", "\\ ")

        def dequote(self, word, completion):
            return word.replace("\\", "")

    assert typed("my\t", completer=Quotes()) == "'my notes' |"
    assert typed("'my n\t", completer=Quotes()) == "'my notes' |"
    assert typed("my\\ n\t", completer=Backslashes()) == "my\\ notes |"


def test_directory_ignore_and_display_hooks(files):
    shown = []

    class Custom(Completer):
        def rewrite_directory(self, directory):
            return directory.replace("D/", "docs/")

        def rewrite_filename(self, name):
            return name.upper()

        def ignore(self, filenames):
            return [name for name in filenames if "HIDDEN" not in name]

        def display(self, matches, completion):
            shown.append(matches)
            return True

    typist = Typist(completer=Custom()).type("D/\x1b?\t")
    assert (shown, typist.printed, typist.shown) == ([["docs/A.TXT"]], "", "docs/A.TXT |")


def test_source_sees_the_request_and_sets_its_controls():
    seen = []

    def source(completion):
        seen.append((completion.line, completion.word, completion.prompt, completion.action))
        completion.sort, completion.append = False, ","
        return ["$b", "$a"]

    completer = Completer(source)
    completer.special_prefixes = "$"
    assert typed("x=$\t", inputrc=MENU, completer=completer) == "x=$b,|"
    assert seen == [("x=$", "$", "> ", "menu")]


def test_word_list_keeps_one_spelling_when_case_is_ignored():
    words = WordList(" ;", ignore_case=True)
    words.add_text("SELECT Größe", " ")
    words.on_output("select\x1b[1m self")
    words.on_output("ie;\r\n")
    assert words.starting_with("sel") == ["SELECT", "selfie"]
    assert words.starting_with("GRÖ") == ["Größe"]
    words.remove(["selfie"])
    assert words.starting_with("self") == []


def test_only_the_newest_heard_words_stay(monkeypatch):
    monkeypatch.setattr("rlwrapy.limits.REMEMBERED_WORDS", 10)
    words = WordList(" ")
    words.on_output(" ".join(f"w{number}" for number in range(100)) + " " + "w" * 500 + "\n")
    assert words.starting_with("w") == [f"w{number}" for number in range(90, 100)]


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ('x "up\t', 'x "update"|'),
        ("x('up\t", "x('update'|"),
        ('"sel\t', '"select|'),
        ('"to up\t', '"to update|'),
        ('"a" up\t', '"a" update |'),
        ('"a\\"" up\t', '"a\\"" update |'),
        ("don't up\t", "don't update |"),
    ],
)
def test_sole_match_closes_its_string_and_no_space_goes_into_one(keys, shown):
    assert typed(keys, words=WORDS) == shown


def test_map_case_finds_both_spellings_but_keeps_them_apart_in_the_prefix():
    inputrc = "set completion-ignore-case on\nset completion-map-case on"
    words = ["foo_bar", "foo-baz", "Foo-z"]
    assert typed("f\t", inputrc=inputrc, words=words) == "foo|"
    assert typed("foo_\x1b*", inputrc=inputrc, words=words) == "Foo-z foo-baz foo_bar |"


def test_export_completions():
    typist = Typist("C-t: export-completions", words=WORDS).type("é sel\x14")
    assert typist.printed == "3\nsel\n3:6\nselect\nselect\nselection\n"
    assert typist.type("z\x1b2\x14").printed.endswith("0\nselz\n3:7\n") and typist.shown == "|"


def test_program_can_have_every_match_quoted_and_the_typed_name_rewritten(tmp_path):
    def source(completion):
        completion.quote_all = True
        return ["two words"]

    quoting = Completer(source)
    quoting.quote_characters, quoting.filename_quote_characters = '"', " "
    assert typed("t\t", completer=quoting) == '"two words" |'
    (tmp_path / "file").touch()
    rewriting = Completer()
    rewriting.rewrite_word = str.lower
    assert typed(f"{tmp_path}/FI\t", completer=rewriting) == f"{tmp_path}/file |"
