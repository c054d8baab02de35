"""--highlight: on screen, while typing and after Enter."""

import os

import pytest

from rlwrapy.features.highlight.lexer import Colourer
from tests.support.terminal import RLWRAPY, needs, python, repl, sh, sink
from tests.support.typist import END_PASTE, PASTE, VI

KEYWORD, STRING, NUMBER, COMMENT = "magenta", "green", "cyan", "red"
SELECT = ("select", KEYWORD)


def loaded(home, *arguments, row=0, **options):
    t = home.wrap("--highlight=sql", "--no-suggest", *arguments, **options)
    return t.send("select").until(lambda: SELECT in t.colours(row))


@pytest.mark.parametrize("inputrc", ["", VI])
def test_line_is_coloured_and_stays_so_and_the_child_gets_plain_text(home, inputrc):
    home.write("inputrc", inputrc)
    t = loaded(home, "-l", "log", *repl()).send(" 'a', 12 as b -- c")
    colours = SELECT, ("'a'", STRING), ("12", NUMBER), ("as", KEYWORD), ("-- c", COMMENT)
    t.has_colours(0, *colours).send("\r").got("select 'a', 12 as b -- c")
    t.shows("> select 'a', 12 as b -- c", ">").has_colours(0, *colours)
    assert "\x1b" not in home.read("log")


def test_string_is_coloured_before_it_is_closed_and_across_lines(home):
    t = loaded(home, *repl()).send(" 'a from").has_colours(0, SELECT, ("'a from", STRING))
    t.send("\x1b\rwhere'\r").shows("> select 'a from", "> where'", ">")
    t.has_colours(1, ("where'", STRING))


def test_answer_that_is_not_the_echo_stays_plain(home):
    t = loaded(home, *sh("printf '> '; exec cat")).send("\r").shows("> select", "select")
    assert (t.colours(0), t.colours(1)) == ([SELECT], [])


@needs("sqlite3")
@pytest.mark.parametrize("text", ["a", "é", "a" * 90, "é" * 90])
def test_colours_stay_on_the_echo_of_an_editor(home, text):
    t = home.wrap("sqlite3", ":memory:", prompt="sqlite>").ends_with("sqlite>")
    row = t.cursor()[0]
    t.send("select").has_colours(row, SELECT).send(f" length('{text}');\r")
    t.ends_with(str(len(text)), "sqlite>")
    assert "".join(t.lines()[row:-2]) == f"sqlite> select length('{text}');"
    assert t.colours(row)[0] == SELECT


def test_colours_stay_when_we_echo_for_the_child(home):
    t = loaded(home, "-E", *sh("stty -echo; printf '> '; read x; printf '> '; read x"))
    t.send("\r").shows("> select", ">").has_colours(0, SELECT)


def test_colour_that_the_prompt_leaves_on_comes_back_after_a_token(home):
    t = loaded(home, *repl("\x1b[34m> ")).send(" x\r").shows("> select x", ">")
    t.has_colours(0, ("> ", "blue"), SELECT, (" x", "blue"))


def test_output_hook_has_the_last_word_on_the_echo(home):
    home.write("p.py", "def setup(s):\n    s.on_output(lambda text: text.replace('12', '##'))")
    loaded(home, "--plugin", "p.py", *repl()).send(" 12\r").shows("> select ##", ">")


def test_region_suggestion_and_listing_go_with_the_colours(home):
    home.write("h", "select 1 from t\n")
    home.write("words", "aa ab")
    t = loaded(home, "--suggest", "-H", "h", "-f", "words", *repl()).shows("> select 1 from t")
    t.has_colours(0, SELECT, (" 1 from t", "808080"))
    t.send(f" {PASTE}7{END_PASTE}").has_colours(0, SELECT, ("7", NUMBER))
    assert t.screen.buffer[0][9].reverse
    t.type(" a\t\t").shows("> select 7 a", "aa  ab", "> select 7 a")
    assert t.colours(0) == t.colours(2) == [SELECT, ("7", NUMBER)]


def test_password_and_very_long_entry_are_not_coloured(home):
    t = loaded(home, "-aPIN:", *sh("printf '> '; read x; printf PIN:; read x; printf '> '; cat"))
    t.send("\r").ends_with("PIN:").send("12").ends_with("PIN:**").has_colours(1)
    t.send("\r").ends_with(">").send(PASTE + "select " * 1800 + END_PASTE + "end").sees("end")
    assert not any(map(t.colours, range(2, 24)))


@pytest.mark.parametrize(
    ("flags", "variables", "is_loaded"),
    [
        ([], {}, True),
        (["--no-highlight"], {}, False),
        (["--plain"], {}, False),
        (["--plain", "--highlight=sql"], {}, True),
        ([], {"NO_COLOR": "1"}, False),
        ([], {"TERM": "dumb"}, False),
    ],
)
def test_pygments_loads_after_the_first_paint_and_only_if_wanted(home, flags, variables, is_loaded):
    home.env |= variables
    home.write(
        "p.py",
        "import sys\n"
        "def setup(session):\n"
        "    def tell(editor, call):\n"
        "        yield from editor.pause(0.1)\n"
        "        hooks = any('Highlighter' in repr(each) for each in editor.hooks.redisplay)\n"
        "        editor.line.insert(f'{was_early} {hooks}')\n"
        "    was_early = 'pygments' in sys.modules\n"
        "    session.editor.add_command('tell', tell, r'\\C-t')\n",
    )
    t = home.wrap("-C", "bc", "--plugin", "p.py", *flags, *sink())
    is_checked_at_launch = "--highlight=sql" in flags
    t.send("\x14").shows(f"> {is_checked_at_launch} {is_loaded}")


def test_keys_do_not_wait_for_pygments(home):
    os.mkfifo(home.path / "go")
    home.write(
        "p.py",
        "from rlwrapy.features.highlight.lexer import Colourer\n"
        "def setup(session):\n"
        "    make = Colourer.__init__\n"
        "    Colourer.__init__ = lambda *a: (open('began', 'w'), open('go').read(), make(*a))[2]",
    )
    t = home.wrap("--highlight=sql", "--plugin", "p.py", *sink())
    t.until((home.path / "began").exists).send("select").shows("> select").has_colours(0)
    home.write("go", "")
    t.has_colours(0, SELECT)


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--highlight=pyhton", "--highlight: unknown language pyhton; nearest is python"),
        ("--highlight-style=monoki", "--highlight-style: unknown style monoki; nearest is monokai"),
    ],
)
def test_unknown_name_is_one_line(home, flag, message):
    t = home.start(RLWRAPY, flag, *python("print('ran')"))
    assert (t.status(), t.lines()) == (2, [f"rlwrapy: {message}"])


@pytest.mark.parametrize(
    ("style", "has_true_colour", "codes"),
    [(None, True, "35"), ("monokai", True, "38;2;102;217;239"), ("monokai", False, "38;5;81")],
)
def test_styles_leave_plain_names_plain(style, has_true_colour, codes):
    colours = Colourer("Python", style, has_true_colour).colours("while x")
    assert colours == [(0, 5, f"\x1b[{codes}m")]


def test_names_that_are_keywords_in_some_sql_stay_plain():
    assert Colourer("sql", None, False).colours("from c, t.key, state") == [(0, 4, "\x1b[35m")]


def test_sqlites_own_syntax_is_known():
    colours = Colourer("sql", None, False).colours(".print don't\npragma 1")
    assert [(start, end) for start, end, _ in colours] == [(0, 6), (13, 19), (20, 21)]


def test_search_match_is_shown_over_the_colours_and_a_query_is_plain(home):
    t = loaded(home, *repl()).send(" 12\r").ends_with(">").send("\x122").sees("search")
    assert t.has_colours(1, SELECT, ("12", NUMBER)).screen.buffer[1][t.cursor()[1]].reverse
    t.send("\x07\x18r12").sees("(history) 12").has_colours(1)


@pytest.mark.parametrize(
    ("language", "line"),
    [("sql", "select 'a b', 12 from t /* c d */\n"), ("lisp", '(if "a\nb" 12)\n')],
)
def test_edit_is_lexed_by_itself_and_gives_the_colours_of_the_whole(language, line):
    colourer, text = Colourer(language, None, False), line * 50
    colourer.colours(text)
    for at in range(len(line) * 20, len(line) * 21):
        for key in '7 "':
            edited = text[:at] + key + text[at:]
            if key != '"' or at % 9 == 0:
                assert colourer.colours(edited) == Colourer(language, None, False).colours(edited)
                colourer.colours(text)
    lexed, tokens = [], colourer._tokens
    colourer._tokens = lambda *where: (lexed.append(each) or each for each in tokens(*where))
    colourer.colours(line * 20 + "7 " + line * 30)
    assert 0 < len(lexed) < 20
