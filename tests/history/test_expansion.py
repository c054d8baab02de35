import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy import Expander, ExpansionError, History

HISTORY = ["cp /src/main.c /tmp/a.bak", "echo foo foo food", "grep 'a b' x >out 2>&1"]


@pytest.fixture
def expander():
    return Expander(History(HISTORY))


@pytest.mark.parametrize(
    ("line", "expanded"),
    [
        ("!!", HISTORY[2]),
        ("!1", HISTORY[0]),
        ("!-2", HISTORY[1]),
        ("!ec;", None),
        ("!ec ;", HISTORY[1] + " ;"),
        ("!?main?:%", "/src/main.c"),
        ("a b !#:1", "a b b"),
        ("!^ !$", "'a b' 2>&1"),
        ("!2*", "foo foo food"),
        ("!2:1-2 !2:-1 !2:2* !2:1-", "foo foo echo foo foo food foo foo"),
        ("!1:1:h !1:1:t !1:1:r !1:1:e", "/src main.c /src/main .c"),
        ("!2:s/foo/[&]/", "echo [foo] foo food"),
        ("!2:gs/foo/\\&", "echo & & &d"),
        ("!2:Gs/o/0/", "ech0 f0o f0o f0od"),
        ("!2:s/foo/x/:&", "echo x x food"),
        ("!2:q !2:1-2:x", "'echo foo foo food' 'foo' 'foo'"),
        ("^out^log^ now", "grep 'a b' x >log 2>&1 now"),
        ("'!!' \\!! a != b! \"x!\"", "'!!' \\!! a != b! \"x!\""),
        ("\"'!1:0'\"", "\"'cp'\""),
    ],
)
def test_references(expander, line, expanded):
    if expanded is None:
        with pytest.raises(ExpansionError):
            expander.expand(line)
    else:
        assert expander.expand(line).text == expanded


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("!9", "!9: event not found"),
        ("x !no y", "!no: event not found"),
        ("!1:7", "!1:7: bad word specifier"),
        ("!!:z", "!!:z: unrecognized history modifier"),
        ("^zz^y", "^zz^y: substitution failed"),
        ("!!:&", "!!:&: no previous substitution"),
        ("a" + " !#" * 40, "expansion is longer than 4,000,000 characters"),
        ("!2" + ":gs/o/oooooooo/" * 20, "expansion is longer than 4,000,000 characters"),
    ],
)
def test_failures_say_why(expander, line, message):
    with pytest.raises(ExpansionError) as failure:
        expander.expand(line)
    assert str(failure.value) == message


def test_result_tells_what_was_found(expander):
    assert expander.expand("a !1:0:p b") == ("a cp b", ["!1:0:p"], True)


def test_variables(expander):
    expander.expansion_char, expander.substitution_char, expander.comment_char = "%", "=", "#"
    expander.search_delimiters, expander.no_expand_chars = ";", " ("
    assert expander.expand("%cp; %( !! # %%").text == HISTORY[0] + "; %( !! # %%"
    assert expander.expand("=grep=ag").text.startswith("ag ")
    assert expander.expand("%1' %1:0", quote="'").text == "%1' cp"
    expander.inhibit = lambda line, index: index == 0
    expander.shell_quoting = False
    assert expander.expand("%1 '%1:0'").text == "%1 'cp'"


def test_tokenize(expander):
    assert expander.tokenize('a&&b "c d"$(e f)|g') == ["a", "&&", "b", '"c d"$(e f)', "|", "g"]


@given(st.lists(st.sampled_from([*"!^:$*%-?#&/\\'\" \n019shtgGpqxe", "!!", "oo", "9" * 5000])))
def test_any_line_expands_or_fails_with_a_reason(pieces):
    line = "".join(pieces)
    try:
        expansion = Expander(History(HISTORY)).expand(line)
    except ExpansionError as error:
        assert str(error)
    else:
        assert expansion.references or expansion.text == line


def test_only_a_range_that_leaves_out_the_last_word_may_be_empty(expander):
    assert expander.expand("[!2:3-]").text == "[]"
    with pytest.raises(ExpansionError, match="bad word specifier"):
        expander.expand("!2:2-1")
